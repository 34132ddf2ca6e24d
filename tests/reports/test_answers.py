"""What a page says before its proof."""

import json
import re
from itertools import combinations, pairwise

import networkx
import pytest

import certify
from certify.reports.drawing.forests import Panel, forests
from certify.reports.views.gadgets import repetition
from tests.reports.reading import lead, plain, shapes
from tests.support import CERTIFICATES

STAFF = [
    {"name": name, "weight": weight, "group": group}
    for name, weight, group in zip("ABCDEF", "1.25 2 3 4 5 6.5".split(), ["Sales"] * 4 + ["IT"] * 2)
]


def stored(name):
    return certify.report(CERTIFICATES / f"{name}.json")


def test_teams_come_with_decimal_totals_and_their_groups_by_name(tmp_path):
    result = certify.partition(STAFF, k=2)
    result.certificate.save(tmp_path / "c.json")
    for text in lead(certify.report(result)), lead(certify.report(tmp_path / "c.json")):
        assert text.startswith("2 teams The totals run from 10.75 to 11, so they differ by 0.25.")
        assert "This is the best possible" in text and "basis" not in text
        assert "| 10.75 | 3 |" in text and "team | Sales | IT | 1 | 2 | 1 | 2 | 2 | 1 |" in text


def test_an_impossible_split_names_the_group():
    with pytest.raises(certify.Impossible) as proof:
        certify.partition(STAFF, k=2, capacity=1)
    text = lead(certify.report(proof.value.certificate))
    assert re.search("no split into 2 teams Sales .* members, and 2 teams can take 2 ", text)


def test_durations_stay_durations():
    text = lead(certify.report(certify.schedule({"a": "1h 30m", "b": "45m", "c": "50m"}, m=2)))
    assert "a greatest load of 1h 35m" in text and "| 1h 30m | 1 | a |" in text


def test_profits_stay_profits(tmp_path):
    (tmp_path / "jobs.csv").write_text("machine,job,size,profit\np,a,1,5\nq,a,1,7\n")
    text = lead(certify.report(certify.optimise(tmp_path / "jobs.csv")))
    assert "at a profit of 7" in text and "earns more than 7" in text and "-7" not in text


def test_the_names_of_columns_stay_text():
    data = (CERTIFICATES / "teams.json").read_text()
    for name in "skill", "gender", "F", "Ann":
        data = data.replace(f'"{name}"', json.dumps(f'"><i x="{name}'))
    page = certify.report(certify.Certificate.of(json.loads(data)))
    assert "<i " not in page.html and 'Each team by "><i x="gender' in lead(page)


def test_only_a_proved_optimum_is_called_the_best():
    data = json.loads((CERTIFICATES / "partition-by-counting.json").read_text())
    assert "This is the best possible" in lead(certify.report(certify.Certificate.of(data)))
    del data["proof"]["bound"]
    data["claim"]["lower_bound"] = "1"
    assert "is within 4 of the best possible" in lead(certify.report(certify.Certificate.of(data)))
    del data["claim"]["lower_bound"]
    text = lead(certify.report(certify.Certificate.of(data)))
    assert "not ruled out" in text and "best" not in text


def test_each_machine_has_its_jobs_and_its_load_against_its_capacity():
    text = lead(stored("optimum-assignment"))
    assert "capacity | cost | jobs | p | 6 | 10 | 9 | a, e | q | 9 | 10 | 14 | b, c, d |" in text
    assert "over by" not in text


def test_a_load_over_its_capacity_is_shown():
    edges = [{"machine": m, "job": "a", "size": 4} for m in "pq"]
    shop = {"machines": ["p", "q"], "jobs": ["a"], "edges": edges, "capacities": {"p": 3, "q": 3}}
    for edge in edges:
        edge["x"] = "1/2"
    assert "| 4 | 3 | 1 | a |" in lead(certify.report(certify.round(shop)))


@pytest.mark.parametrize(
    "name, copies, picture, count",
    [
        ("carpool-4", 4, "matrix", 12),
        ("morell-skutella-4", 4, "network", 15),
        ("hunted-carpool-gadget", 93, "matrix", 12),
        ("hunted-morell-skutella-gadget", 102, "network", 28),
    ],
)
def test_a_counterexample_shows_one_gadget_and_the_hub(name, copies, picture, count):
    page = stored(name)
    assert lead(page).startswith("A counterexample") and f"has {copies} copies" in lead(page)
    kinds = ("solid", "cell") if picture == "matrix" else ("arc", "mark")
    assert sum(len(shapes(page.pictures[picture], kind)) for kind in kinds) == count
    assert ">hub<" in page.pictures[picture]
    conditions = re.findall(r'<summary>(.*?)</summary>|"leaf">(.*)', page.html)
    assert not [c for c in map("".join, conditions) if plain(c).startswith("[total")]


def test_copies_are_found_by_their_numbers_and_not_their_names():
    def triangles(amounts):
        pairs = (("centre", 1), (1, 2), (2, "centre"))
        return [
            (*(end if end == "centre" else (n, end) for end in ends), amount)
            for n, amount in enumerate(amounts)
            for ends in pairs
        ]

    assert repetition(triangles([5] * 4), focus=7) == (["centre"], 4, 0, [6, 7, 8])
    assert repetition(triangles([1, 2, 3, 4]), focus=7) is None


def test_a_large_graph_is_drawn_forest_by_forest(large):
    svg = certify.export(large[0], svg="graph")
    assert len(shapes(svg, "trees")) == 6 and not shapes(svg, "edge")


def test_no_two_edges_of_a_drawn_tree_cross():
    ends = [(str(u), str(v)) for u, v in networkx.random_labeled_tree(120, seed=1).edges]
    [path] = shapes(forests("", [Panel("tree", ends, "red")]).wide, "trees")
    lines = [list(map(float, re.split("[L,]", line))) for line in path.get("d").split("M")[1:]]
    assert len(lines) == len(ends)
    levels = set(pairwise(sorted({y for line in lines for y in line[1::2]})))
    assert all((y, v) in levels for _, y, _, v in lines)
    assert all(
        (a[0] - b[0]) * (a[2] - b[2]) >= 0 for a, b in combinations(lines, 2) if a[1] == b[1]
    )
