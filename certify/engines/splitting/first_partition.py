"""The first partition into independent sets, by the quickest method for the matroid's class."""

from __future__ import annotations

from collections.abc import Sequence
from operator import ne

from certify.engines.splitting.edmonds import Overfull, cover_by_paths
from certify.engines.splitting.forests import cover_by_forests
from certify.models.matroids import Graphic, Laminar, Matroid, Quota
from certify.values.budget import Budget


def cover(
    matroid: Matroid, k: int, budget: Budget, weights: Sequence[int] | None = None
) -> list[list[int]]:
    """k independent sets that cover the matroid. Raises `Overfull` if there are none.

    With `weights`, heavy and light elements are spread, which leaves the sweep little to repair.
    """
    budget.check()
    budget.report("first partition")
    require_no_loop(matroid)
    if isinstance(matroid, Graphic) and k < matroid.size:
        return cover_by_forests(matroid, k, budget)
    order = list(range(matroid.size))
    if weights is not None:
        order.sort(key=weights.__getitem__, reverse=True)
    if k >= matroid.size:
        return _deal(order, k)
    if isinstance(matroid, Laminar):
        return _deal(_by_nesting(matroid, k, order), k)
    if isinstance(matroid, Quota):
        return _deal(_by_quota(matroid, k, order), k)
    return cover_by_paths(matroid, k, order, budget)


def require_no_loop(matroid: Matroid) -> None:
    """Raise `Overfull` for an element that no independent set holds."""
    if isinstance(matroid, Graphic):
        usable = map(ne, matroid.tails, matroid.heads)
    else:
        usable = map(matroid.empty_set().can_add, range(matroid.size))
    for element, is_usable in enumerate(usable):
        if not is_usable:
            raise Overfull([element])


def _deal(order: list[int], k: int) -> list[list[int]]:
    """Dealing in turn splits every run of consecutive elements evenly."""
    return [order[part::k] for part in range(k)]


def _by_nesting(matroid: Laminar, k: int, order: list[int]) -> list[int]:
    """An order in which every group is a run."""
    for members, capacity in zip(matroid.groups, matroid.capacities):
        if len(members) > k * capacity:
            raise Overfull(members)
    return sorted(order, key=lambda e: matroid.chains[e][::-1])


def _by_quota(matroid: Quota, k: int, order: list[int]) -> list[int]:
    """An order in which every group is a run, and so are together those that need open seats."""
    reserved = 0
    beyond_minimum = {-1}
    for g, members in enumerate(matroid.groups):
        if len(members) > k * matroid.maximums[g]:
            raise Overfull(members)
        if len(members) > k * matroid.minimums[g]:
            beyond_minimum.add(g)
        else:
            reserved += matroid.minimums[g]
    crowd = [e for e, g in enumerate(matroid.group_of) if g in beyond_minimum]
    if len(crowd) > k * (matroid.total - reserved):
        raise Overfull(crowd)
    return sorted(order, key=lambda e: (matroid.group_of[e] in beyond_minimum, matroid.group_of[e]))
