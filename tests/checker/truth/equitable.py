"""Partitions and schedules."""

from functools import cache

from gmpy2 import mpq

from tests.checker.truth.common import bases_of, by_name, distinct, family_of, numbers, weigh
from tests.support.matroids import rank_of


def load_ranges(instance, k, allowed):
    """The pairs (least load, greatest load) of all partitions into k of the `allowed` sets."""
    weights = by_name(instance, "weights")

    @cache
    def ranges(left, count):
        if not count:
            return set() if left else {()}
        if not left:
            return {(mpq(0), mpq(0))} if frozenset() in allowed else set()
        parts = [part for part in allowed if min(left) in part and part <= left]
        every = ((weigh(weights, p), *rest) for p in parts for rest in ranges(left - p, count - 1))
        return {(min(loads), max(loads)) for loads in every}

    return ranges(frozenset(instance["elements"]), k)


def least_makespan(instance, k, allowed):
    """None if there is no partition."""
    return min((most for _, most in load_ranges(instance, k, allowed)), default=None)


def allowed_parts(instance, k, said):
    """The parts of the splits among which a verdict compares."""
    groups = instance["matroid"]["groups"] if instance["matroid"]["type"] == "quota" else []

    def is_even(part):
        shared = (set(group["elements"]) for group in [instance, *groups])
        return all(abs(k * len(part & group) - len(group)) < k for group in shared)

    def meets_minimums(part):
        return all(len(part & set(group["elements"])) >= group["minimum"] for group in groups)

    tests = [is_even] * ("with even" in said) + [meets_minimums] * ("that meet the" in said)
    return {part for part in family_of(instance) if all(test(part) for test in tests)}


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
    if "lower_bound" in claim or "is optimal" in said:
        allowed = allowed_parts(instance, claim["k"], said)
        assert all(frozenset(part) in allowed for part in claim["parts"])
        optimum = min(most - least for least, most in load_ranges(instance, claim["k"], allowed))
        assert mpq(claim["lower_bound"]) <= optimum
        assert "is optimal" not in said or mpq(claim["spread"]) == optimum
    if claim.get("fewest") or "No fewer" in said:
        assert claim["k"] == 1 or not load_ranges(instance, claim["k"] - 1, family_of(instance))


def exact_schedule(instance, claim, said):
    makespan = max(_loads(instance, claim, claim["m"]))
    allowed = allowed_parts(instance, claim["m"], said)
    assert all(frozenset(part) in allowed for part in claim["parts"])
    optimum = least_makespan(instance, claim["m"], allowed)
    assert mpq(claim["lower_bound"]) <= optimum <= makespan == mpq(claim["makespan"])
    assert "is optimal" not in said or makespan == optimum


def schedule(instance, claim, said):
    _equitable(instance, claim, claim["m"], said)
    exact_schedule(instance, claim, said)


def bin_packing(instance, claim, said):
    most, lower = mpq(claim["max_load"]), claim["lower_bound"]
    assert mpq(claim["makespan"]) == max(_loads(instance, claim, claim["m"])) <= most
    assert "No fewer" not in said or lower == claim["m"]
    fewer = least_makespan(instance, lower - 1, family_of(instance)) if lower > 1 else None
    assert fewer is None or fewer > most


def no_bin_packing(instance, claim, said):
    assert by_name(instance, "weights")[claim["job"]] > mpq(claim["max_load"])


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
    "bin-packing": bin_packing,
    "no-bin-packing": no_bin_packing,
}
