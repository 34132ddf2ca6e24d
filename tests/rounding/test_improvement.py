"""After the theorem, a search lowers the discrepancy and keeps every guarantee."""

import pytest
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

import certify
from benchmarks.rounding import assignment, graph, shared_jobs, vector, with_degrees
from certify.engines.work import Effort
from certify.problems.rounding import improve
from tests.support import EXAMPLES
from tests.support.matroids import TYPES
from tests.support.rounding import by_name, points, prefix_discrepancy, solutions


@pytest.fixture(autouse=True)
def little_work(monkeypatch):
    monkeypatch.setattr(improve, "FULL_WORK", 250_000)


@settings(max_examples=60)
@given(st.sampled_from([*TYPES, "cube"]).flatmap(points), st.booleans(), st.data())
def test_a_few_elements_get_the_least_discrepancy_at_no_more_cost(instance, prefix, data):
    size = len(instance["elements"])
    instance["weights"] = data.draw(st.lists(st.integers(0, 50), min_size=size, max_size=size))
    instance["costs"] = data.draw(st.lists(st.integers(-9, 9), min_size=size, max_size=size))
    x, weights, costs = (by_name(instance, key) for key in ("x", "weights", "costs"))

    def error(chosen):
        if prefix:
            return prefix_discrepancy(instance, chosen)
        return abs(sum(weights[e] * ((e in chosen) - x[e]) for e in x))

    rivals = [
        chosen
        for chosen in solutions(instance)
        if sum(costs[e] for e in chosen) <= sum(costs[e] * x[e] for e in x)
        and all(abs((e in chosen) - x[e]) < 1 for e in x)
    ]
    result = certify.round(instance, prefix=prefix)
    assert sorted(result.chosen) in rivals
    assert result.discrepancy == min(map(error, rivals))


def in_groups(instance, size):
    names = instance["elements"]
    groups = [
        {"elements": names[at : at + size], "capacity": 1} for at in range(0, len(names), size)
    ]
    return instance | {"matroid": {"type": "partition", "groups": groups}, "x": [f"1/{size}"] * 60}


MEDIUM = {
    "jobs": (shared_jobs(5, 40, 5, 10_000), False, 20),
    "jobs with two choices": (shared_jobs(6, 40, 2, 1000), False, 3),
    "jobs from capacities": (assignment(5, 40), False, 2),
    "vector": (vector(60, 3, 3, 1000), False, 20),
    "half": (vector(60, 3, 3, 1000, half=True), False, 20),
    "groups": (in_groups(vector(60, 3, 3, 1000), 4), False, 5),
    "tree": (with_degrees(graph(12, 40)), False, 2),
    "prefixes of jobs": (shared_jobs(5, 40, 5, 1000), True, 2),
    "prefixes of a half": (vector(60, 1, 1, 1000, half=True), True, 2),
    "prefixes of a tree": (graph(12, 40), True, 2),
}


@pytest.mark.parametrize(("instance", "prefix", "gain"), MEDIUM.values(), ids=MEDIUM)
def test_the_search_goes_far_below_the_theorem(instance, prefix, gain):
    first = certify.round(instance, prefix=prefix, improve=False)
    result = certify.round(instance, prefix=prefix)
    assert gain * result.discrepancy <= first.discrepancy
    assert result.cost <= result.fractional_cost and result.bound == first.bound
    assert result.certificate.proof["rounds"] == first.certificate.proof["rounds"]
    assert "then a change of" in result.verdict.statements[-1]


def test_the_same_input_gives_the_same_answer():
    instance = shared_jobs(4, 20, 3, 1000)
    assert certify.round(instance).certificate == certify.round(instance).certificate


def test_numbers_beyond_floats_are_still_improved_within_the_cost():
    instance = vector(30, 1, 1, 1000)
    del instance["rows"]
    for key in "weights", "costs":
        instance[key] = [value * 10**400 + at for at, value in enumerate(instance[key])]
    first, result = certify.round(instance, improve=False), certify.round(instance)
    assert result.discrepancy < first.discrepancy and result.cost <= result.fractional_cost


def test_the_search_stops_when_no_row_can_be_nearer(monkeypatch):
    spent = []
    monkeypatch.setattr(Effort, "spend", lambda self, work: spent.append(work))
    result = certify.round(certify.Uniform(range(40), 20), x=["1/2"] * 40, weights=range(1, 81, 2))
    assert result.discrepancy == 0 and sum(spent) < 30_000


@pytest.mark.parametrize("prefix", [False, True])
def test_ctrl_c_keeps_the_best_answer_so_far(prefix, monkeypatch):
    spend = Effort.spend

    def interrupted(self, work):
        spend(self, work)
        if self.spent > 25_000:
            raise KeyboardInterrupt

    monkeypatch.setattr(Effort, "spend", interrupted)
    instance = shared_jobs(5, 40, 5, 10_000)
    first = certify.round(instance, prefix=prefix, improve=False)
    assert certify.round(instance, prefix=prefix).discrepancy < first.discrepancy


def test_an_overfilled_machine_points_to_optimise():
    assert (
        "overfills 1 machine. `certify optimise`" in certify.round(EXAMPLES / "jobs.json").summary()
    )
    assert "optimise" not in certify.round(EXAMPLES / "rota.json").summary()


def test_max_degree_gives_a_graph_its_rows():
    star = certify.Graphic([(0, 1), (0, 2), (0, 3), (1, 2), (2, 3)])
    tree = certify.round(star, weights=[1, 1, 1, 5, 7], max_degree=2)
    assert (tree.cost, tree.discrepancy) == (7, 0) and "taken as costs" in tree.summary()
    assert certify.relax(star, costs=[1, 1, 1, 5, 7], max_degree=3).cost == mpq(3)
    with pytest.raises(certify.InputError, match="is for graphs"):
        certify.round(EXAMPLES / "jobs.json", max_degree=2)
    with pytest.raises(certify.InputError, match="cannot be used with x"):
        certify.round(star, x=["3/5"] * 5, max_degree=2)
