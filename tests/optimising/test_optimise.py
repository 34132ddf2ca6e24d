"""`optimise`: against brute force, on known optima, and as a command."""

import csv
import json
import math
from itertools import combinations
from pathlib import Path
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import certify
from certify.engines.costing import search
from certify.engines.exact import subproblems
from certify.engines.improving import filling
from certify.exports.outlines import outline
from certify.problems.splits.released import optima
from tests.checker.truth import require_true
from tests.support import EXAMPLES, ROOT
from tests.support.matroids import TYPES, matroid_instances
from tests.support.vipr_reader import verify

PUBLIC = ROOT.parent / "shared" / "public" / "assignment"


def assignment(random, machines, jobs, most=9, *, costs=True, tightness=None, density=1.0):
    names = [f"m{i}" for i in range(machines)], [f"j{j}" for j in range(jobs)]
    edges = [
        {"machine": machine, "job": job, "size": random.randint(0, most)}
        | ({"cost": random.randint(-most // 3, most)} if costs else {})
        for machine in names[0]
        for job in names[1]
        if random.random() < density
    ]
    instance = {"machines": names[0], "jobs": names[1], "edges": edges}
    if tightness is not None:
        capacity = most * jobs * tightness // (200 * max(1, machines))
        instance["capacities"] = dict.fromkeys(names[0], capacity)
    return instance


def judged(problem, **options):
    """The exact answer, or None if there is no solution; brute force confirms either."""
    try:
        result = certify.optimise(problem, exact=True, **options)
    except certify.Impossible as proof:
        require_true(proof.certificate.data, proof.certificate.verdict.statements)
        return None
    require_true(result.certificate.data, result.verdict.statements)
    assert result.optimal and result.gap == 0
    return result


@pytest.fixture(params=["usual", "prices alone"])
def any_search(request, monkeypatch):
    """Small instances end at the root; this leaves all of the work to the tree by prices."""
    if request.param == "prices alone":
        monkeypatch.setattr(search, "FEW_CHOICES", -1)
        monkeypatch.setattr(search, "ROOT_WORK", 0)
        monkeypatch.setattr(search, "descend", lambda *arguments: None)


@pytest.mark.parametrize("most", [9, 10**7, 10**30])
def test_assignments_against_brute_force(most, any_search, monkeypatch):
    for module in subproblems, filling:
        monkeypatch.setattr(module, "MOST_STEPS", 20)
    monkeypatch.setattr(subproblems, "MOST_CELLS", 100)
    random, solved = Random(most), 0
    for _ in range(14):
        has_costs = random.random() < 0.6
        instance = assignment(
            random,
            random.randint(1, 3),
            random.randint(0, 6),
            most,
            costs=has_costs,
            tightness=random.choice([None, 60, 90, 130]),
            density=random.choice([1, 0.8]),
        )
        solved += judged(instance) is not None
    assert 4 <= solved < 14


@pytest.mark.parametrize("kind", [*TYPES, "free"])
@settings(max_examples=8)
@given(data=st.data(), seed=st.integers(0, 99))
def test_bases_against_brute_force(kind, data, seed):
    instance = data.draw(
        matroid_instances(None if kind == "free" else kind, min_size=1, max_size=7)
    )
    random, names = Random(seed), instance["elements"]
    if kind == "free":
        del instance["matroid"]
    rows = [
        {"name": name, "entries": {e: f"{random.randint(0, 9)}/2" for e in names}, side: limit}
        for name, side, limit in [("u", "upper", random.randint(3, 12)), ("l", "lower", seed % 7)]
    ]
    judged(instance | {"costs": [random.randint(-5, 9) for _ in names], "rows": rows})


def test_trees_of_bounded_degree_against_brute_force(any_search):
    random = Random(0)
    for _ in range(6):
        edges = random.sample(list(combinations(range(6), 2)), 9)
        judged(certify.Graphic(edges), costs=[random.randint(1, 20) for _ in edges], max_degree=2)


def plane(count):
    random = Random(count)
    points = [(random.randint(0, 1000), random.randint(0, 1000)) for _ in range(count)]
    edges = list(combinations(range(count), 2))
    return certify.Graphic(edges), [round(math.dist(points[a], points[b])) for a, b in edges]


@pytest.mark.parametrize(("count", "degree"), [(60, 3), (20, 2)])
def test_trees_in_the_plane(count, degree):
    graph, costs = plane(count)
    result = certify.optimise(graph, costs=costs, max_degree=degree)
    ends = [end for edge in result.chosen for end in edge]
    assert result.optimal and len(ends) == 2 * (count - 1) and max(map(ends.count, ends)) <= degree


@pytest.mark.parametrize("name", ["gap3-3", "gap8-1", "gap12-0", "c05100"])
def test_public_optima(name):
    if not PUBLIC.exists():
        pytest.skip("the public files are not beside the checkout")
    with (PUBLIC / "best.csv").open() as best:
        known = next(int(row["best_cost"]) for row in csv.DictReader(best) if row["file"] == name)
    result = certify.optimise(PUBLIC / name, maximise=False)
    assert result.cost == result.lower_bound == known


def hard(random):
    """Small jobs are dear, so costs and capacities pull against each other."""
    instance = assignment(random, 8, 60, 100, tightness=80)
    for edge in instance["edges"]:
        edge["cost"] = 111 - edge["size"] + random.randint(-10, 10)
    return instance


def test_counted_work_gives_a_gap_and_the_same_bytes(monkeypatch):
    monkeypatch.setattr(optima, "PRICING_WORK", 150_000)
    first, second = (certify.optimise(hard(Random(0))) for _ in range(2))
    assert 0 < first.gap < 2 and not first.undecided and "--exact closes it" in first.summary()
    assert first.certificate.to_text() == second.certificate.to_text()


def test_ctrl_c_keeps_the_best_so_far(monkeypatch):
    def interrupt(self, effort):
        if self.incumbent.point is not None:
            raise KeyboardInterrupt

    monkeypatch.setattr(search.Search, "_price", interrupt)
    result = certify.optimise(hard(Random(0)), exact=True)
    assert result.undecided and result.lower_bound < result.cost


def test_a_memory_limit_ends_an_exact_search():
    result = certify.optimise(hard(Random(0)), exact=True, memory_limit=1)
    assert result.undecided and "A limit ended" in result.summary()


def test_the_command_and_its_table(cli):
    for name in "optimise", "optimize":
        outcome = cli(name, EXAMPLES / "jobs.json", "--csv", "plan.csv", "-o", "c.json")
        assert outcome.code == 0 and "capacity" in outcome.out and "gap 0%" in outcome.out
    assert cli("check", "c.json", "--instance", EXAMPLES / "jobs.json").code == 0
    assert Path("plan.csv").read_text().count("\n") > 3


def test_nothing_found_in_time_is_exit_4(cli):
    outcome = cli("optimise", EXAMPLES / "jobs.json", "--time-limit", 0, "-o", "c.json")
    assert outcome.code == 4 and "nor ruled out" in outcome.err and not Path("c.json").exists()


def test_a_job_that_fits_nowhere_is_named(cli):
    instance = assignment(Random(0), 2, 3, tightness=300)
    for edge in instance["edges"]:
        edge["size"] = 99 if edge["job"] == "j1" else 1
    Path("in.json").write_text(json.dumps(instance))
    outcome = cli("optimise", "in.json", "-o", "c.json")
    assert outcome.code == 3 and "No machine can take j1" in outcome.out
    assert cli("check", "c.json").code == 0


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["costly-flow.json"], "this is a flow"),
        (["jobs.json", "--max-degree", 2], "is for graphs"),
        (["jobs.csv"], "nothing limits the choice"),
        (["k4.json", "--max-degree", -1], "max_degree"),
    ],
)
def test_bad_input(cli, arguments, words):
    outcome = cli("optimise", EXAMPLES / arguments[0], *arguments[1:])
    assert outcome.code == 2 and words in outcome.err


def test_the_tree_is_shown_and_exported():
    graph, costs = plane(7)
    jobs = certify.optimise(EXAMPLES / "jobs.json")
    for result in jobs, certify.optimise(graph, costs=costs, max_degree=2):
        assert verify(certify.export(result, vipr=True))[:2] == (result.cost, result.cost)
        assert outline(result.certificate).leaves >= 1


def test_numbers_past_what_python_prints():
    instance = assignment(Random(1), 2, 4, 10**5000, tightness=200)
    assert "optimal" in certify.optimise(instance, exact=True).summary()


def test_time_kept_for_checking_never_costs_the_first_solution(monkeypatch):
    monkeypatch.setattr("certify.engines.costing.relaxation.CHOICE_CHECKING", 10**9)
    assert certify.optimise(hard(Random(0)), time_limit=600).gap < 5
