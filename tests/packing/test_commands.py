"""`pack` and `intersect` as users meet them."""

import csv
import json
from itertools import combinations
from pathlib import Path

import networkx as nx
import pytest

import certify
import checkers
from tests.support import EXAMPLES

CABLES, CONTRACTORS = EXAMPLES / "cables.csv", EXAMPLES / "contractors.csv"
SHIFTS = "name,person,day,weight\na,Ann,Mon,2\nb,Ann,Tue,5\nc,Bo,Tue,2\n"


def written(name, content):
    Path(name).write_text(content)
    return name


def claim(outcome):
    assert outcome.code == 0, outcome.err
    return json.loads(outcome.out)


def test_k12_has_six_trees_and_a_triangle_one():
    five = certify.pack(nx.complete_graph(12), k=5)
    assert all(nx.is_tree(nx.Graph(part)) and len(part) == 11 for part in five.parts)
    assert len(five.left_over) == 11 and five.loads is five.spread is five.cost is None
    assert certify.pack(nx.complete_graph(12), k="most").k == 6
    assert len(certify.pack(nx.cycle_graph(3), k=1).left_over) == 1


def test_the_bottleneck_is_named(cli):
    edges = [*combinations("abcdef", 2), ("a", "z")]
    graph = written("g.csv", "source,target\n" + "".join(f"{u},{v}\n" for u, v in edges))
    outcome = cli("pack", graph, "-k", 2, "-o", "no.json")
    assert outcome.code == 3
    assert "Each needs this 1 edge, which is enough for 1:\n  a-z" in outcome.out
    assert "--unit-weights" not in outcome.out
    assert checkers.check_file("no.json").kind == "no-packing"


def test_a_lone_cost_column_is_minimised_and_the_table_comes_back(cli):
    assert claim(cli("pack", CABLES, "-k", 2, "--json", "--csv", "out.csv"))["cost"] == "44"
    rows = list(csv.DictReader(Path("out.csv").read_text("utf-8-sig").splitlines()))
    assert list(rows[0]) == ["name", "from", "to", "cost", "part"]
    assert [row["name"] for row in rows if not row["part"]] == ["C1", "C2"]


def test_spare_elements_even_out_the_parts():
    """Of the first four, no two pairs are equal; with the fifth, 1 + 20 = 8 + 13."""
    result = certify.pack(certify.Uniform("abcde", 2), k=2, weights=[1, 8, 13, 100, 20])
    assert (result.spread, result.left_over) == (0, ["d"])


def test_weights_are_minimised_only_when_asked(cli):
    links = EXAMPLES / "links.csv"
    assert "--lightest does that" in cli("pack", links, "-k", 1).out
    assert "Total weight 10; no choice of as many" in cli("pack", links, "-k", 1, "--lightest").out
    with pytest.raises(certify.InputError, match="minimised already"):
        certify.pack(links, k=1, costs=range(8), lightest=True)


def test_a_graph_in_pieces_says_so():
    graph = nx.complete_graph(4)
    graph.add_node("alone")
    assert "falls into 2 pieces" in certify.pack(graph, k=2).summary()


def test_many_teams_from_a_long_list():
    groups = [(range(g, 3000, 3), 2) for g in range(3)]
    people = certify.Laminar(range(3000), [*groups, (range(3000), 5)])
    result = certify.pack(people, k=400, costs=[e // 3 + 2000 * (e % 3) for e in range(3000)])
    assert len(result.left_over) == 1000 and result.verdict


def test_one_table_can_be_both_files(cli):
    shifts = written("shifts.csv", SHIFTS)
    both = shifts, shifts, "--group-column", "person", "--other-group-column", "day", "--json"
    assert claim(cli("intersect", *both))["chosen"] == ["b"]
    assert claim(cli("intersect", *both, "--largest"))["chosen"] == ["a", "c"]
    assert claim(cli("intersect", *both, "--capacity", 2, "--capacity", 1))["weight"] == "7"
    assert claim(cli("intersect", *both, "--capacity", 2, "--size", 2))["weight"] == "7"
    in_python = certify.intersect(shifts, shifts, group_column="person", other_group_column="day")
    assert in_python.labels == [False, True, False]


def test_the_second_file_may_bring_the_numbers(cli):
    assert claim(cli("intersect", CONTRACTORS, CABLES, "--json"))["cost"] == "25"


def test_two_oracles_need_both_to_be_checked():
    first = certify.Oracle("abc", lambda chosen: len(chosen & {"a", "b"}) <= 1)
    second = certify.Oracle("cba", lambda chosen: len(chosen & {"b", "c"}) <= 1)
    data = certify.intersect(first, second).certificate.data
    assert data["claim"]["chosen"] == ["a", "c"]
    assert checkers.check(data, oracle=(first.oracle, second.oracle))
    assert checkers.check(data, oracle=first.oracle).reason == "oracle-needed"
    assert certify.intersect(certify.Uniform("abc", 1), second).weight == 1


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["pack", CABLES, "-k", "all"], 'expected a whole number or "most"'),
        (["pack", CABLES, "-k", 0], "at least 1"),
        (["pack", CONTRACTORS, "-k", 2, "--size", 2, "--lightest"], "needs weights"),
        (["pack", CONTRACTORS, "-k", 2], "--size: is needed"),
        (["pack", CONTRACTORS, "-k", "most", "--size", 0], "any number of empty parts"),
        (["intersect", CABLES, "short.csv"], "'A2' is in the first input but not in the second"),
        (["intersect", "short.csv", CABLES], "'A2' is in the second input but not in the first"),
        (["intersect", "short.csv", "heavy.csv"], "'A1' has 1 in the first and 2 in the second"),
        (["intersect", CABLES, CABLES, "--capacity", 1], "neither input has a group column"),
        (["intersect", CABLES, CONTRACTORS, *["--capacity", 1] * 3], "one for each input"),
        (["intersect", "-", "-"], "only once"),
        (["intersect", CABLES, "short.csv", "--csv", "short.csv"], "would be overwritten"),
    ],
)
def test_bad_input_is_named(cli, arguments, message):
    written("short.csv", "name,weight,group\nA1,1,g\n")
    written("heavy.csv", "name,weight,group\nA1,2,g\n")
    outcome = cli(*arguments)
    assert outcome.code == 2 and message in outcome.err


@pytest.mark.parametrize("command", [["pack", CABLES, "-k", 2], ["intersect", CABLES, CONTRACTORS]])
def test_a_time_limit_is_exit_4(cli, command):
    assert cli(*command, "--time-limit", 0).code == 4
