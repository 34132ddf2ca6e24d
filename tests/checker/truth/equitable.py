"""Partitions and schedules."""

from functools import cache

from gmpy2 import mpq

from tests.checker.truth.common import bases_of, by_name, distinct, family_of, numbers, weigh
from tests.support.matroids import rank_of


def least_makespan(instance, k, allowed):
    """Over all partitions into at most k of the `allowed` sets; None if there is none."""
    weights = by_name(instance, "weights")

    @cache
    def least(left, count):
        if not left or not count:
            return None if left else mpq(0)
        first = min(left)
        parts = [part for part in allowed if first in part and part <= left]
        tries = [(weigh(weights, part), least(left - part, count - 1)) for part in parts]
        return min((max(loads) for loads in tries if None not in loads), default=None)

    return least(frozenset(instance["elements"]), k)


def _loads(instance, claim, k):
    parts, weights = claim["parts"], by_name(instance, "weights")
    assert len(parts) == k and min(weights.values(), default=0) >= 0
    assert sorted(name for part in parts for name in part) == sorted(instance["elements"])
    assert all(frozenset(part) in family_of(instance) for part in parts)
    loads = [weigh(weights, part) for part in parts]
    assert numbers(claim["loads"]) == loads
    assert mpq(claim["spread"]) == max(loads) - min(loads)
    return loads


def _equitable(instance, claim, k, said):
    loads, weights = _loads(instance, claim, k), by_name(instance, "weights")
    largest = max(weights.values(), default=0)
    assert max(loads) - min(loads) <= largest
    assert all(abs(k * load - sum(loads)) <= (k - 1) * largest for load in loads)
    ef1 = all(
        not part or any(weigh(weights, part) - weights[e] <= load for e in part)
        for part in claim["parts"]
        for load in loads
    )
    assert claim["ef1"] is ef1 is ("are EF1" in said)
    if "Every part meets" in said:
        for group in instance["matroid"]["groups"]:
            assert min(_counts(claim, group["elements"])) >= group["minimum"]


def _counts(claim, group):
    return [len(set(part) & set(group)) for part in claim["parts"]]


def partition(instance, claim, said):
    _equitable(instance, claim, claim["k"], said)
    if claim["bases"] or "is a basis" in said:
        assert all(frozenset(part) in bases_of(instance) for part in claim["parts"])
    if claim["even"] or "at most one" in said:
        matroid = instance["matroid"]
        for group in [instance, *(matroid["groups"] if matroid["type"] == "quota" else ())]:
            counts = _counts(claim, group["elements"])
            assert max(counts) - min(counts) <= 1


def exact_schedule(instance, claim, said):
    makespan = max(_loads(instance, claim, claim["m"]))
    optimum = least_makespan(instance, claim["m"], family_of(instance))
    assert mpq(claim["lower_bound"]) <= optimum <= makespan == mpq(claim["makespan"])
    assert "is optimal" not in said or makespan == optimum


def schedule(instance, claim, said):
    _equitable(instance, claim, claim["m"], said)
    exact_schedule(instance, claim, said)


def no_partition(instance, claim, said):
    family, k = family_of(instance), claim["k"]
    subset = distinct(claim.get("violated_set", instance["elements"]))
    assert subset <= set(instance["elements"]) and claim["rank"] == rank_of(family, subset)
    if "violated_set" in claim:
        assert len(subset) > k * claim["rank"]
    if "independent set" in said or not claim["bases"]:
        assert least_makespan(instance, k, family) is None
    else:
        assert len(subset) != k * claim["rank"]


JUDGES = {
    "partition": partition,
    "schedule": schedule,
    "exact-schedule": exact_schedule,
    "no-partition": no_partition,
}
