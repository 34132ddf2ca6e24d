"""Packings of bases, and intersections."""

from gmpy2 import mpq

from tests.checker.truth.common import bases_of, by_name, distinct, family_of, numbers, weigh
from tests.support.matroids import rank_of


def unions_of_bases(instance, k):
    """Every set that k disjoint bases make up."""
    bases, unions = bases_of(instance), {frozenset()}
    for _ in range(min(k, len(instance["elements"]) + 1)):
        unions = {used | basis for used in unions for basis in bases if not used & basis}
    return unions


def packing(instance, claim, said):
    parts, k = claim["parts"], claim["k"]
    used = [name for part in parts for name in part]
    assert len(parts) == k >= 1 and all(distinct(part) in bases_of(instance) for part in parts)
    assert sorted(used + claim["left_over"]) == sorted(instance["elements"])
    if claim["most"] or "There are no" in said:
        assert not unions_of_bases(instance, k + 1)
    if "cost" in claim or "s less" in said:
        costs = by_name(instance, "costs" if "costs" in instance else "weights")
        least = min(weigh(costs, union) for union in unions_of_bases(instance, k))
        assert mpq(claim["cost"]) == weigh(costs, used) == least
    if "loads" in claim:
        weights = by_name(instance, "weights" if "weights" in instance else "costs")
        loads = [weigh(weights, part) for part in parts]
        assert numbers(claim["loads"]) == loads
        allowed = max(weights.values(), default=0) - min([0, *weights.values()])
        assert mpq(claim["spread"]) == max(loads) - min(loads) <= allowed


def no_packing(instance, claim, said):
    assert not unions_of_bases(instance, claim["k"])
    inside, family = distinct(claim["violated_set"]), family_of(instance)
    assert claim["needed"] == min(len(basis - inside) for basis in bases_of(instance))
    assert len(instance["elements"]) - len(inside) < claim["k"] * claim["needed"]
    assert claim["needed"] == rank_of(family, instance["elements"]) - rank_of(family, inside)


def intersection(instance, claim, said):
    assert sorted(instance["elements"]) == sorted(instance["other"]["elements"])
    chosen, common = distinct(claim["chosen"]), family_of(instance) & family_of(instance["other"])
    assert chosen in common
    if claim["largest"] or "is larger" in said:
        assert len(chosen) == max(map(len, common))
        common = [rival for rival in common if len(rival) == len(chosen)]
    weights = dict.fromkeys(instance["elements"], 1)
    if "weights" in instance:
        weights = by_name(instance, "weights")
    assert mpq(claim["weight"]) == weigh(weights, chosen)
    if "cost" in claim:
        costs = by_name(instance, "costs")
        assert mpq(claim["cost"]) == weigh(costs, chosen) == min(weigh(costs, s) for s in common)
    else:
        assert weigh(weights, chosen) == max(weigh(weights, rival) for rival in common)


JUDGES = {"packing": packing, "no-packing": no_packing, "intersection": intersection}
