"""Results 1 to 8: equitable partitions, blocks, schedules and EF1; and Gabow's conjecture."""

from functools import cache
from itertools import pairwise, product

import pytest
from gmpy2 import mpq

import certify
from certify import Dual, Impossible, Partition, Uniform
from certify.inputs import load
from certify.problems.block_matroids.serial import SerialSearch
from certify.problems.rounding import membership
from certify.problems.splits import find_exchange
from certify.values.budget import Budget
from tests.support.matroids import subsets
from tests.support.theorems import EVERYTHING, dot, on, verified


def partition_into_bases(case, **options):
    k = len(case.names) // len(case.bases[0])
    result = certify.partition(case.instance, k=k, bases=True, **options)
    parts = verified(result.certificate, "partition")["parts"]
    assert len(parts) == k and sorted(name for part in parts for name in part) == sorted(case.names)
    assert all(frozenset(part) in case.bases for part in parts)
    return parts, result.certificate.proof


@on("partitionable")
def test_theorem_1_rebalancing_is_equitable(case):
    parts, proof = partition_into_bases(case, method="rebalance")
    loads, k = list(map(case.weigh, parts)), len(parts)
    assert "rebalances" in proof and max(loads) - min(loads) <= case.largest
    assert all(abs(load - sum(loads) / k) <= (1 - mpq(1, k)) * case.largest for load in loads)


@pytest.mark.parametrize("method", ["sweep", "rebalance"])
@pytest.mark.parametrize("k", [2, 3, 7])
def test_theorem_1_is_tight_in_rank_one(k, method):
    result = certify.partition(
        Uniform(range(k), 1), weights=[5] + [0] * (k - 1), k=k, method=method
    )
    assert verified(result.certificate, "partition")["spread"] == "5"
    assert max(result.loads) - mpq(5, k) == (1 - mpq(1, k)) * 5


@on("block")
def test_theorem_2_block_weights_have_small_gaps(case):
    truth = sorted(set(map(case.weigh, case.blocks)))
    ladder = list(
        map(mpq, verified(certify.blocks(case.instance).certificate, "blocks")["weights"])
    )
    assert set(ladder) <= set(truth) and (ladder[0], ladder[-1]) == (truth[0], truth[-1])
    assert all(0 < upper - lower <= case.largest for lower, upper in pairwise(ladder))


@on("block")
def test_theorem_2_no_split_is_separated_by_more_than_one(case):
    truth = sorted(set(map(case.weigh, case.blocks)))
    assert certify.blocks(case.instance, all=True).weights == truth
    gaps = list(pairwise(truth))
    for below, above in case.rng.sample(gaps, min(len(gaps), 4 if EVERYTHING else 1)):
        result = certify.separation(case.instance, split=below)
        gamma = mpq(verified(result.certificate, "separation")["gamma"])
        assert (above - below) / case.largest <= gamma <= 1


@on("block")
def test_theorem_3_an_exchange_exists(case):
    ground, matroid = frozenset(case.names), load(case.instance).matroid
    pairs = [
        (b, s) for b, s in product(case.blocks, subsets(case.names)) if 2 * len(b & s) > len(s)
    ]
    case.rng.shuffle(pairs)
    for at, (block, subset) in enumerate(pairs if EVERYTHING else pairs[:50]):
        if at < 3:
            result = certify.exchange(case.instance, basis=block, subset=subset)
            exchanged = set(verified(result.certificate, "exchange")["exchanged"])
        else:
            first, second, s = (matroid.indices(x, "") for x in (block, ground - block, subset))
            sets = matroid.independent_set(first), matroid.independent_set(second)
            found = find_exchange(*sets, s.__contains__, Budget())
            exchanged = set(matroid.names(found.given + found.taken))
        (t,) = exchanged - subset
        assert t not in block and block ^ exchanged in case.blocks


@on("block")
def test_corollary_4_a_block_is_near_every_point(case):
    x = case.mean_of(case.blocks)
    chosen = verified(certify.blocks(case.instance, x=x).certificate, "blocks")["chosen"]
    assert frozenset(chosen) in case.blocks
    assert 2 * abs(case.weigh(chosen) - dot(case.instance["weights"], x)) <= case.largest


def test_corollary_4_is_tight_on_two_parallel_elements():
    result = certify.blocks(Uniform("ab", 1), weights=[1, 0], x=["1/2", "1/2"])
    assert verified(result.certificate, "blocks")["distance"] == "1/2"


@pytest.mark.parametrize("n", [4, 6, 8, 12])
def test_corollary_4_fails_for_two_general_matroids_on_an_even_cycle(n):
    # Edge e joins the vertices e and e + 1. Each matroid allows one edge at every other vertex.
    left, right = (
        Partition(range(n), [([e, (e + 1) % n], 1) for e in range(start, n, 2)]) for start in (0, 1)
    )
    weights, x = [1 - e % 2 for e in range(n)], [mpq(1, 2)] * n
    for matroid in left, right:
        verified(membership(matroid, x=x).certificate, "inside-polytope")
    halves = (s for s in subsets(range(n)) if 2 * len(s) == n)
    matchings = [s for s in halves if left.is_independent(s) and right.is_independent(s)]
    misses = [abs(sum(weights[e] for e in matching) - dot(weights, x)) for matching in matchings]
    assert misses == [mpq(n, 4)] * 2 and min(misses) > mpq(1, 2)
    # With its own dual in place of the second matroid, the first meets the bound.
    assert 2 * certify.blocks(Dual(left), weights=weights, x=x).distance <= 1


@on("partitionable")
def test_theorem_5_the_sweep_is_equitable_after_few_repairs(case):
    parts, proof = partition_into_bases(case)
    loads = list(map(case.weigh, parts))
    assert max(loads) - min(loads) <= case.largest
    assert len(proof["repairs"]) <= len(parts) * len(parts[0]) ** 2


def schedule_and_optimum(case):
    """The makespan found and the least one, on few machines; None if there is no schedule."""
    m = -(-len(case.names) // max(len(case.bases[0]), 1)) + case.rng.randint(0, 1) or 1
    loads = {part: case.weigh(part) for basis in case.bases for part in subsets(basis)}

    @cache
    def least(rest, machines):
        if not rest or not machines:
            return None if rest else 0
        first = min(rest)
        options = [(p, least(rest - p, machines - 1)) for p in loads if first in p and p <= rest]
        return min(
            (max(loads[p], later) for p, later in options if later is not None), default=None
        )

    optimum = least(frozenset(case.names), m)
    if optimum is None:
        with pytest.raises(Impossible) as caught:
            certify.schedule(case.instance, m=m)
        violated = frozenset(verified(caught.value.certificate, "no-partition")["violated_set"])
        assert len(violated) > m * max(len(violated & basis) for basis in case.bases)
        return None
    claim = verified(certify.schedule(case.instance, m=m).certificate, "schedule")
    assert sorted(name for part in claim["parts"] for name in part) == sorted(case.names)
    assert len(claim["parts"]) == m and mpq(claim["lower_bound"]) <= optimum
    return m, max(loads[frozenset(part)] for part in claim["parts"]), optimum


@on("any")
def test_theorem_6_the_makespan_is_within_a_job_of_the_optimum(case):
    if found := schedule_and_optimum(case):
        m, makespan, optimum = found
        assert optimum <= makespan <= optimum + (1 - mpq(1, m)) * case.largest


@on("any")
def test_corollary_7_the_makespan_is_within_a_factor_of_the_optimum(case):
    if found := schedule_and_optimum(case):
        m, makespan, optimum = found
        assert makespan <= (2 - mpq(1, m)) * optimum


@on("partitionable")
def test_theorem_8_the_sweep_is_envy_free_up_to_one_good(case):
    parts, _ = partition_into_bases(case)
    for mine, theirs in product(parts, parts):
        assert any(case.weigh(mine) >= case.weigh(set(theirs) - {good}) for good in theirs)


@on("block")
def test_gabows_conjecture_holds_for_every_block(case):
    matroid, known = load(case.instance).matroid, set(case.blocks)
    verified(certify.gabow(case.instance, basis=case.blocks[0]).certificate, "serial-exchange")
    for block in case.blocks:
        rest = frozenset(case.names) - block
        current = block
        for swap in SerialSearch(
            matroid, matroid.indices(block, ""), matroid.indices(rest, "")
        ).find():
            current ^= set(matroid.names(swap))
            assert current in known
        assert current == rest
