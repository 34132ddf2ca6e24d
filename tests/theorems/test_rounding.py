"""Results 9 to 16 and 19: rounding with rows, on prefixes, and at no more cost."""

from itertools import accumulate

from gmpy2 import mpq
from hypothesis import given
from hypothesis import strategies as st

import certify
from certify.problems.rounding import round_keeping_cost
from tests.support.matroids import weight_lists
from tests.support.theorems import dot, many, on, verified


def rounded(instance, **options):
    """The theorem's own answer, which a search could only flatter."""
    return verified(certify.round(instance, improve=False, **options).certificate, "rounding")


def errors(instance, chosen):
    return [(name in chosen) - mpq(x) for name, x in zip(instance["elements"], instance["x"])]


def prefix_error(instance, chosen):
    weighted = (mpq(w) * error for w, error in zip(instance["weights"], errors(instance, chosen)))
    return max(map(abs, accumulate(weighted)), default=0)


def row_error(instance, chosen):
    error = dict(zip(instance["elements"], errors(instance, chosen)))
    return max(
        abs(sum(w * error[e] for e, w in row["entries"].items())) for row in instance["rows"]
    )


def keeps_cost(instance, chosen):
    return dot(instance["costs"], errors(instance, chosen)) <= 0


def sparse_rows(names, rng):
    """Rows, and Δ times their largest entry."""
    delta = rng.randint(1, 3)
    rows = [{"name": f"row {i}", "entries": {}} for i in range(rng.randint(delta, delta + 2))]
    for name in names:
        for row in rng.sample(rows, delta):
            row["entries"][name] = rng.randint(1, 9)
    return rows, delta * max((w for row in rows for w in row["entries"].values()), default=0)


def fractional(case):
    return {**case.instance, "x": case.mean_of(case.bases), "costs": case.numbers(-9, 9)}


@st.composite
def points(draw):
    """Up to 30 weighted elements with costs, and an x in the unit cube whose sum is whole."""
    x = draw(st.lists(st.integers(0, 12).map(lambda a: mpq(a, 12)), min_size=4, max_size=29))
    x.append(-sum(x) % 1)
    costs = draw(st.lists(st.integers(0, 20), min_size=len(x), max_size=len(x)))
    names = [f"e{i}" for i in range(len(x))]
    return {"elements": names, "x": x, "costs": costs, "weights": draw(weight_lists(len(x)))}


def uniform(point):
    return {**point, "matroid": {"type": "uniform", "rank": int(sum(point["x"]))}}


@st.composite
def assignments(draw, sizes):
    machines = list("pqrs"[: draw(st.integers(2, 4))])
    jobs, edges = [f"j{i}" for i in range(draw(st.integers(1, 14)))], []
    for job in jobs:
        allowed = draw(st.lists(st.sampled_from(machines), min_size=1, unique=True))
        shares = [draw(st.integers(1, 6)) for _ in allowed]
        for machine, share in zip(allowed, shares):
            numbers = {"size": draw(sizes), "cost": draw(st.integers(-9, 9))}
            edges.append({"machine": machine, "job": job, "x": mpq(share, sum(shares)), **numbers})
    return {"machines": machines, "jobs": jobs, "edges": edges}


def load_errors(instance, chosen):
    """For each machine, the error of its load after each of its jobs; the cost must be kept."""
    steps, extra_cost = {machine: [0] for machine in instance["machines"]}, 0
    for edge in instance["edges"]:
        error = (chosen[edge["job"]] == edge["machine"]) - edge["x"]
        steps[edge["machine"]].append(edge["size"] * error)
        extra_cost += edge["cost"] * error
    assert extra_cost <= 0
    return [list(accumulate(own)) for own in steps.values()]


def largest_size(instance):
    return max(edge["size"] for edge in instance["edges"])


@many
@given(points(), st.randoms(use_true_random=False))
def test_theorem_9_beck_fiala(point, rng):
    point["rows"], unit = sparse_rows(point["elements"], rng)
    claim = rounded(point, method="theorem-9")
    assert row_error(point, claim["chosen"]) <= mpq(claim["bound"]) == unit


@on("any")
def test_theorem_10_degree_bounded_bases(case):
    instance = fractional(case)
    instance["rows"], unit = sparse_rows(case.names, case.rng)
    claim = rounded(instance, method="theorem-10")
    assert frozenset(claim["chosen"]) in case.bases and keeps_cost(instance, claim["chosen"])
    assert row_error(instance, claim["chosen"]) <= mpq(claim["bound"]) == 2 * unit


@many
@given(points(), st.randoms(use_true_random=False))
def test_theorem_10_on_rows_long_enough_to_bind(point, rng):
    instance = uniform(point)
    instance["rows"], unit = sparse_rows(point["elements"], rng)
    chosen = rounded(instance, method="theorem-10")["chosen"]
    assert len(chosen) == sum(point["x"]) and keeps_cost(instance, chosen)
    assert row_error(instance, chosen) <= 2 * unit


@many
@given(assignments(st.integers(0, 20)))
def test_corollary_11_assignments_and_the_sharper_remark(instance):
    for method, factor in ("corollary-11", 2), ("shmoys-tardos", 1):
        claim = rounded(instance, method=method)
        worst = max(abs(own[-1]) for own in load_errors(instance, claim["chosen"]))
        assert worst <= mpq(claim["bound"]) <= factor * largest_size(instance)


@many
@given(assignments(st.sampled_from([7, 7, 0])), assignments(st.integers(0, 20)))
def test_lemma_12_prefix_bases_give_prefix_assignments_at_twice_the_error(binary, general):
    logarithmic = 3 * len(general["edges"]).bit_length()
    for instance, method, c in (binary, "proposition-15", 1), (general, "theorem-14", logarithmic):
        claim = rounded(instance, method=method)
        worst = max(abs(error) for own in load_errors(instance, claim["chosen"]) for error in own)
        assert worst <= mpq(claim["bound"]) == 2 * c * largest_size(instance)


@many
@given(points())
def test_lemma_13_uniform_matroids_keep_the_cost_at_twice_the_error(point):
    chosen = rounded(uniform(point), method="lemma-13")["chosen"]
    assert len(chosen) == sum(point["x"]) and keeps_cost(point, chosen)
    assert prefix_error(point, chosen) <= 2 * max(map(mpq, point["weights"]))


@on("any")
def test_theorem_14_prefixes_within_a_logarithm(case):
    instance = fractional(case)
    claim = rounded(instance, method="theorem-14")
    assert frozenset(claim["chosen"]) in case.bases and keeps_cost(instance, claim["chosen"])
    bound = 3 * len(case.names).bit_length() * case.largest
    assert prefix_error(instance, claim["chosen"]) <= mpq(claim["bound"]) == bound


@many
@given(st.integers(0, 2**32), st.integers(120, 200))
def test_theorem_14_where_the_cheapest_basis_breaks_the_bound(seed, half):
    # The cheapest basis is the first half, whose prefix is off by at least 5 · 60 > 27 · 9.
    weights = [5 + (seed >> e % 29 & 3) + e % 2 for e in range(2 * half)]
    instance = uniform({"elements": list(map(str, range(2 * half))), "x": [mpq(1, 2)] * 2 * half})
    instance |= {"weights": weights, "costs": list(range(2 * half))}
    claim = rounded(instance, method="theorem-14")
    assert keeps_cost(instance, claim["chosen"])
    cheapest = set(instance["elements"][:half])
    bound = mpq(claim["bound"])
    assert prefix_error(instance, set(claim["chosen"])) <= bound < prefix_error(instance, cheapest)


@on("any")
def test_proposition_15_binary_weights_are_within_one(case):
    instance = {**fractional(case), "weights": [min(w, 1) for w in case.numbers(0, 3)]}
    chosen = rounded(instance, method="proposition-15")["chosen"]
    assert frozenset(chosen) in case.bases and keeps_cost(instance, chosen)
    assert prefix_error(instance, chosen) < 1


@many
@given(points())
def test_theorem_16_uniform_matroids_are_within_one_weight(point):
    chosen = rounded(uniform(point), method="theorem-16")["chosen"]
    assert len(chosen) == sum(point["x"])
    assert prefix_error(point, chosen) <= max(map(mpq, point["weights"]))


@on("any")
def test_theorem_19_a_rounding_that_keeps_faces_can_keep_costs(case):
    # On 0/1 weights, Proposition 15 promises each face a basis within 1. Costs play no part in it.
    instance = {**fractional(case), "weights": [min(w, 1) for w in case.numbers(0, 3)]}

    def nearest_on_the_face(point):
        value = dict(zip(case.names, point))
        tight = [(s, r) for s, r in case.ranks.items() if sum(value[e] for e in s) == r]
        face = [b for b in case.bases if all(len(b & s) == r for s, r in tight)]
        return sorted(min(face, key=lambda basis: prefix_error({**instance, "x": point}, basis)))

    result = round_keeping_cost(instance, nearest_on_the_face)
    chosen = verified(result.certificate, "rounding")["chosen"]
    assert frozenset(chosen) in case.bases and keeps_cost(instance, chosen)
    assert prefix_error(instance, chosen) <= 2
