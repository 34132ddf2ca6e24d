"""Each theorem's bound and cost promise, on every class, measured without the library."""

from collections import Counter
from itertools import product

import pytest
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

from certify.problems import rounding
from certify.values.errors import Impossible
from tests.support.matroids import TYPES, weight_lists
from tests.support.rounding import (
    assignments,
    by_name,
    cost_lists,
    machine_errors,
    points,
    prefix_discrepancy,
    row_lists,
    solutions,
    value,
)

KINDS = [*TYPES, "cube"]
per_class = settings(max_examples=settings().max_examples // 6)


def with_costs(data, instance):
    return instance | {"costs": data.draw(cost_lists(len(instance["elements"])))}


def row_bound(instance):
    entries = [(e, mpq(w)) for row in instance["rows"] for e, w in row["entries"].items() if mpq(w)]
    delta = max(Counter(e for e, _ in entries).values(), default=0)
    return (2 if "matroid" in instance else 1) * delta * max((w for _, w in entries), default=0)


def assert_solution_keeps_cost(instance, result):
    costs = by_name(instance, "costs")
    assert sorted(result.chosen) in solutions(instance)
    assert result.cost == value(costs, result.chosen) <= value(costs, by_name(instance, "x"))


@pytest.mark.parametrize("kind", KINDS)
@per_class
@given(data=st.data())
def test_rows_stay_close_to_x(kind, data):
    instance = with_costs(data, data.draw(points(kind)))
    instance["rows"] = data.draw(row_lists(instance["elements"]))
    result = rounding.round(instance)
    assert result.theorem == ("Theorem 9" if kind == "cube" else "Theorem 10")
    assert_solution_keeps_cost(instance, result)
    x = by_name(instance, "x")
    errors = [value(r["entries"], result.chosen) - value(r["entries"], x) for r in instance["rows"]]
    assert result.errors == errors
    assert max(map(abs, errors)) == result.discrepancy <= result.bound == row_bound(instance)


@pytest.mark.parametrize("kind", KINDS)
@per_class
@given(data=st.data())
def test_limits_alone_beat_every_solution_that_meets_them(kind, data):
    instance = with_costs(data, data.draw(points(kind)))
    x, costs = by_name(instance, "x"), by_name(instance, "costs")
    del instance["x"]
    rows = instance["rows"] = data.draw(row_lists(instance["elements"]))
    for row in rows:
        target = value(row["entries"], x) + data.draw(st.sampled_from([0, 0, 0, 1, -1]))
        row |= dict.fromkeys(
            data.draw(st.sampled_from(["upper", "lower", "lower upper"])).split(), str(target)
        )

    def excess(chosen):
        loads = [(value(row["entries"], chosen), row) for row in rows]
        return max(max(mpq(r.get("lower", v)) - v, v - mpq(r.get("upper", v)), 0) for v, r in loads)

    feasible = [basis for basis in solutions(instance) if not excess(basis)]
    try:
        result = rounding.round(instance)
    except Impossible as proof:
        assert proof.certificate.kind == "infeasible-limits"
        assert not feasible and excess(x)
        return
    assert sorted(result.chosen) in solutions(instance)
    assert excess(result.chosen) == result.discrepancy <= result.bound == row_bound(instance)
    assert value(costs, result.chosen) <= result.lower_bound
    assert all(result.lower_bound <= value(costs, basis) for basis in feasible)


@pytest.mark.parametrize("kind", KINDS)
@per_class
@given(data=st.data())
def test_prefixes_in_any_matroid(kind, data):
    instance = with_costs(data, data.draw(points(kind)))
    size = len(instance["elements"])
    instance["weights"] = data.draw(weight_lists(size))
    result = rounding.round(instance, method="theorem-14")
    assert_solution_keeps_cost(instance, result)
    assert prefix_discrepancy(instance, result.chosen) == result.discrepancy <= result.bound
    assert len(result.certificate.proof["rounds"]) <= size.bit_length()
    assert result.bound == 3 * size.bit_length() * max(map(mpq, instance["weights"]), default=0)

    unit = data.draw(st.sampled_from([1, 10**40]))
    instance["weights"] = [data.draw(st.sampled_from([unit, unit, 0])) for _ in range(size)]
    result = rounding.round(instance, method="proposition-15")
    assert_solution_keeps_cost(instance, result)
    assert prefix_discrepancy(instance, result.chosen) == result.discrepancy < unit


@given(st.sampled_from(["uniform", "cube"]).flatmap(points), st.data())
def test_prefixes_in_a_uniform_matroid(instance, data):
    instance["weights"] = data.draw(weight_lists(len(instance["elements"])))
    largest = max(map(mpq, instance["weights"]), default=0)
    result = rounding.round(instance, prefix=True)
    assert (result.theorem, result.bound) == ("Theorem 16", largest)
    assert sorted(result.chosen) in solutions(instance)
    assert prefix_discrepancy(instance, result.chosen) == result.discrepancy <= largest
    if "matroid" in instance:
        decisions = dict(rounding.round_stream(zip(instance["weights"], instance["x"])))
        own = rounding.round(instance, prefix=True, improve=False).chosen
        assert [e for at, e in enumerate(instance["elements"]) if decisions[at]] == own

    instance = with_costs(data, instance)
    for method in None, "lemma-13":
        result = rounding.round(instance, prefix=True, method=method)
        assert_solution_keeps_cost(instance, result)
        assert prefix_discrepancy(instance, result.chosen) <= result.bound <= 2 * largest


def assignment_cost(instance, chosen):
    return sum(mpq(e["cost"]) for e in instance["edges"] if chosen[e["job"]] == e["machine"])


@given(assignments())
def test_assignments_from_shares(instance):
    edges = instance["edges"]
    largest = max((mpq(edge["size"]) for edge in edges), default=0)
    for options, factor in ({}, 1), ({"method": "corollary-11"}, 2), ({"prefix": True}, None):
        result = rounding.round(instance, **options)
        assert list(result.chosen) == instance["jobs"]
        assert assignment_cost(instance, result.chosen) == result.cost
        assert result.cost <= sum(mpq(edge["cost"]) * mpq(edge["x"]) for edge in edges)
        errors = [machine_errors(instance, result.chosen, m) for m in instance["machines"]]
        measured = [error for own in errors for error in (own[-1:] if factor else own)]
        assert max(map(abs, measured)) == result.discrepancy <= result.bound
        if factor:
            assert result.bound == factor * largest
        else:
            assert result.theorem.startswith("Lemma 12")


@settings(max_examples=settings().max_examples // 2)
@given(assignments().filter(lambda a: 0 < len(a["jobs"]) < 7), st.sampled_from([0, 0, 1]))
def test_assignments_from_capacities(instance, shortfall):
    capacities = dict.fromkeys(instance["machines"], 0)
    for edge in instance["edges"]:
        capacities[edge["machine"]] += mpq(edge["size"]) * mpq(edge.pop("x"))
    instance["capacities"] = capacities = {m: max(c - shortfall, 0) for m, c in capacities.items()}

    def excess(chosen):
        loads = Counter()
        for edge in instance["edges"]:
            loads[edge["machine"]] += mpq(edge["size"]) * (chosen[edge["job"]] == edge["machine"])
        return max(0, *(loads[machine] - capacities[machine] for machine in capacities))

    options = [[e["machine"] for e in instance["edges"] if e["job"] == j] for j in instance["jobs"]]
    everything = (dict(zip(instance["jobs"], choice)) for choice in product(*options))
    feasible = [chosen for chosen in everything if not excess(chosen)]
    try:
        results = [rounding.round(instance, method=method) for method in (None, "degree-bounded")]
    except Impossible:
        assert shortfall and not feasible
        return
    for factor, result in enumerate(results, 1):
        assert excess(result.chosen) == result.discrepancy
        assert result.discrepancy <= factor * max(mpq(edge["size"]) for edge in instance["edges"])
        assert assignment_cost(instance, result.chosen) <= result.lower_bound
        assert all(result.lower_bound <= assignment_cost(instance, other) for other in feasible)
