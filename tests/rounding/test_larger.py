"""Instances large enough for several rounds, many cuts, and bounds that could fail."""

import random

import pytest
from gmpy2 import mpq

from benchmarks.rounding import assignment, float_relaxation, graph, with_degrees
from certify import Dual, Graphic, Linear, Transversal, Truncation, Uniform
from certify.problems import rounding
from tests.support.rounding import by_name, prefix_discrepancy, value

SIZE = 80


def network(rng):
    return Graphic([rng.sample(range(25), 2) for _ in range(SIZE)], range(SIZE))


def sparse_vectors(rng):
    columns = [[rng.choice([0, 0, 0, 1, 2]) for _ in range(10)] for _ in range(SIZE)]
    return Linear(range(SIZE), columns, field=3)


MATROIDS = {
    "graphic": network,
    "cographic": lambda rng: Dual(network(rng)),
    "truncated cographic": lambda rng: Truncation(Dual(network(rng)), 50),
    "linear": sparse_vectors,
    "transversal": lambda rng: Transversal(
        range(SIZE), [rng.sample(range(30), 2) for _ in range(SIZE)]
    ),
    "uniform": lambda rng: Uniform(range(SIZE), 30),
}


@pytest.mark.parametrize("offset", [0, 10**40], ids=["small", "40 digits"])
@pytest.mark.parametrize("kind", MATROIDS)
def test_rows_and_prefixes(kind, offset):
    rng = random.Random(kind)
    matroid, x = MATROIDS[kind](rng), [mpq(0)] * SIZE
    for _ in range(7):
        for e in matroid.greedy(rng.sample(range(SIZE), SIZE)):
            x[e] += mpq(1, 7)
    weights, costs = ([offset + rng.randint(5, 9) for _ in x] for _ in range(2))
    rows = [
        {"name": str(i), "entries": {str(e): weights[e] for e in range(i, SIZE, 6)}}
        for i in range(6)
    ]
    instance = {"elements": matroid.elements, "matroid": matroid.to_json(), "x": x}
    instance |= {"weights": weights, "costs": costs, "rows": rows}
    point, prices = by_name(instance, "x"), by_name(instance, "costs")

    chosen = rounding.round(instance, improve=False).chosen
    assert value(prices, chosen) <= value(prices, point)
    errors = [value(row["entries"], chosen) - value(row["entries"], point) for row in rows]
    assert max(map(abs, errors)) <= 2 * max(weights)

    result = rounding.round(instance, method="prefix-log", improve=False)
    assert value(prices, result.chosen) <= value(prices, point)
    rounds = len(result.certificate.proof["rounds"])
    assert prefix_discrepancy(instance, result.chosen) <= 3 * rounds * max(weights)


def test_the_exact_bound_is_the_float_optimum():
    instance = assignment(5, 60)
    result = rounding.round(instance, improve=False)
    assert float(result.lower_bound) == pytest.approx(float_relaxation(instance)[1])
    assert result.cost <= result.lower_bound and result.discrepancy <= 100


def test_a_trace_lists_each_fixed_element_once_and_repeats_byte_for_byte():
    instance = with_degrees(graph(30, 200))
    certificate = rounding.round(instance, improve=False).certificate
    rounds = certificate.proof["rounds"]
    fixed = [e for step in rounds for key in ("zeros", "ones") for e in step.get(key, ())]
    assert sorted(fixed) == [e for e, x in enumerate(instance["x"]) if 0 < mpq(x) < 1]
    assert certificate.to_text() == rounding.round(instance, improve=False).certificate.to_text()
