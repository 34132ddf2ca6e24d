"""Membership, the LP over a base polytope and snapping, against enumerated bases."""

import random

import pytest
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

from certify.engines.lp import Infeasible, LinearProgram
from certify.models.matroids import Graphic, Uniform
from certify.problems import rounding
from certify.problems.rounding.snapping import simplest_between
from certify.values.errors import Impossible
from tests.support.matroids import TYPES, independent_sets, rank_of, subsets
from tests.support.rounding import by_name, cost_lists, points, row_lists, solutions, value

per_class = settings(max_examples=settings().max_examples // 6)
TINY = mpq(1, 10**30)


def is_inside(instance, x):
    if "matroid" not in instance:
        return all(0 <= share <= 1 for share in x.values())
    family = independent_sets(instance["elements"], instance["matroid"])
    within = all(sum(x[e] for e in members) <= rank_of(family, members) for members in subsets(x))
    return within and sum(x.values()) == rank_of(family, x)


@pytest.mark.parametrize("kind", [*TYPES, "cube"])
@per_class
@given(data=st.data())
def test_membership_is_decided_both_ways(kind, data):
    instance = data.draw(points(kind, min_size=2))
    x = by_name(instance, "x")
    mixture = rounding.membership(instance).bases
    assert all(weight > 0 and sorted(basis) in solutions(instance) for weight, basis in mixture)
    assert sum(weight for weight, _ in mixture) == 1
    assert {e: sum(weight for weight, basis in mixture if e in basis) for e in x} == x

    gaining, losing, *_ = data.draw(st.permutations(instance["elements"]))
    x[gaining] += data.draw(st.sampled_from([TINY, TINY, mpq(1, 3)]))
    x[losing] -= data.draw(st.sampled_from([TINY, TINY, mpq(1, 3)]))
    try:
        rounding.membership(instance, x=x)
    except Impossible as proof:
        assert not is_inside(instance, x)
        if kind != "cube":
            family = independent_sets(instance["elements"], instance["matroid"])
            over = [a for a in subsets(x) if sum(x[e] for e in a) > rank_of(family, a)]
            assert frozenset(proof.violated_set) in over if over else proof.violated_set is None
    else:
        assert is_inside(instance, x)


@pytest.mark.parametrize("kind", TYPES)
@per_class
@given(data=st.data())
def test_the_optimum_is_that_over_enumerated_bases(kind, data):
    instance = data.draw(points(kind))
    x = by_name(instance, "x")
    del instance["x"]
    instance["costs"] = data.draw(cost_lists(len(x)))
    rows = instance["rows"] = data.draw(row_lists(instance["elements"]))
    for row in rows:
        row["upper"] = value(row["entries"], x) - data.draw(st.sampled_from([0, 0, 0, TINY]))

    bases, mixtures = solutions(instance), LinearProgram()
    for basis in bases:
        mixtures.add_column(value(by_name(instance, "costs"), basis))
    mixtures.add_row(dict.fromkeys(range(len(bases)), 1), 1, 1)
    for row in rows:
        loads = {j: value(row["entries"], basis) for j, basis in enumerate(bases)}
        mixtures.add_row(loads, upper=row["upper"])
    expected = mixtures.solve(guided=False)
    if isinstance(expected, Infeasible):
        with pytest.raises(Impossible):
            rounding.relax(instance)
        return
    result = rounding.relax(instance)
    assert result.cost == expected.objective
    # A vertex has at most two fractional entries for each row.
    assert sum(0 < share < 1 for share in result.x) <= 2 * len(rows)


@pytest.mark.parametrize("kind", [*TYPES, "cube"])
@per_class
@given(data=st.data())
def test_snapping_ends_inside_and_nearby(kind, data):
    instance = data.draw(points(kind))
    noise = data.draw(st.sampled_from([mpq(1, 1000), mpq(1, 10**16)]))
    x = [mpq(share) + noise * data.draw(st.integers(-1, 1)) for share in instance["x"]]
    result = rounding.round(instance, x=x, snap=True)
    assert is_inside(instance, dict(zip(instance["elements"], result.x)))
    moved = max((abs(a - b) for a, b in zip(x, result.x)), default=0)
    assert moved == (result.snapped or 0) <= 2 * len(x) * noise
    assert (moved == 0) == is_inside(instance, dict(zip(instance["elements"], x)))


@given(st.integers(0, 200), st.integers(0, 40))
def test_the_simplest_fraction_has_the_least_denominator(start, width):
    low, high = mpq(start, 97), mpq(start + width, 97)
    found = simplest_between(low, high)
    assert low <= found <= high
    smaller = (mpq(p, q) for q in range(1, found.denominator) for p in range(3 * q))
    assert not any(low <= other <= high for other in smaller)


def test_a_large_graph_gets_a_short_proof_and_a_tiny_violation_is_found():
    rng = random.Random(0)
    ends = [(v, v + 1) for v in range(39)] + [tuple(rng.sample(range(40), 2)) for _ in range(160)]
    graph = Graphic(ends, range(len(ends)))
    x = [mpq(0)] * graph.size
    inner = [e for e, pair in enumerate(ends) if max(pair) < 20]
    for _ in range(12):
        order = rng.sample(range(graph.size), graph.size)
        for e in graph.greedy(sorted(order, key=lambda e: e not in inner)):
            x[e] += mpq(1, 12)
    result = rounding.membership(graph, x=x)
    assert len(result.certificate.proof["membership"]["arrivals"]) == 40
    assert [sum(w for w, basis in result.bases if e in basis) for e in (0, 50)] == [x[0], x[50]]

    x[next(e for e in inner if 0 < x[e] < 1)] += TINY
    x[next(e for e in range(graph.size) if e not in inner and x[e])] -= TINY
    with pytest.raises(Impossible) as caught:
        rounding.membership(graph, x=x)
    claim = caught.value.certificate.claim
    assert mpq(claim["value"]) - mpq(claim["limit"]) == TINY


def test_a_uniform_matroid_gets_a_proof_of_linear_size():
    x = [share for e in range(500) for share in (mpq(e, 997), 1 - mpq(e, 997))]
    random.Random(0).shuffle(x)
    result = rounding.membership(Uniform(range(1000), 500), x=x)
    steps = result.certificate.proof["membership"]["bases"]
    assert sum(len(step["add"]) + len(step["remove"]) for step in steps) <= 3000
