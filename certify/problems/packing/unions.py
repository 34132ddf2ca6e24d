"""Disjoint bases out of a larger set, by the greedy algorithm in the union of k copies."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from certify.engines.splitting.edmonds import PathUnion, Union
from certify.engines.splitting.forests import ForestUnion, deal_forests
from certify.models.matroids import Graphic, Laminar, Matroid, Quota
from certify.values.budget import Budget


class Bottleneck(Exception):
    """Edmonds' set A: the elements outside it are too few to complete k bases."""

    def __init__(self, elements: Sequence[int]) -> None:
        super().__init__()
        self.elements = sorted(elements)


@dataclass(frozen=True)
class Cheapest:
    """Each part is a cheapest basis at `prices`, which exceed the costs only on used elements."""

    parts: list[list[int]]
    prices: list[int]


def disjoint_bases(matroid: Matroid, k: int, budget: Budget) -> list[list[int]]:
    """Any k disjoint bases. Raises `Bottleneck` if there are none."""
    _require_enough(matroid, k)
    union: Union
    if isinstance(matroid, Graphic):
        union, waiting = deal_forests(matroid, k, budget)
    else:
        union, waiting = _empty_union(matroid, k, budget), list(range(matroid.size))
        if isinstance(union, PathUnion):
            waiting = [element for element in waiting if not union.deal(element)]
    _fill(union, waiting, k * matroid.rank() - (matroid.size - len(waiting)), budget)
    return union.parts()


def most_bases(matroid: Matroid, budget: Budget) -> tuple[list[list[int]], list[int]]:
    """As many disjoint bases as there are, and Edmonds' set for one more. The rank is positive."""
    violated: list[int] = []
    while True:
        # Each set is the most violated one for its k, so this is Newton's method.
        k = (matroid.size - len(violated)) // (matroid.rank() - matroid.rank(violated))
        try:
            return disjoint_bases(matroid, k, budget), violated
        except Bottleneck as bottleneck:
            violated = bottleneck.elements


def cheapest_bases(matroid: Matroid, k: int, costs: Sequence[int], budget: Budget) -> Cheapest:
    """k disjoint bases of least total cost. Raises `Bottleneck` if there are none."""
    _require_enough(matroid, k)
    union = _empty_union(matroid, k, budget)
    order = sorted(range(matroid.size), key=costs.__getitem__)
    closed_by = _fill(union, order, k * matroid.rank(), budget)
    parts = union.parts()
    # A used element is priced as the cheapest unused one that could stand in for it.
    used = [e for part in parts for e in part]
    dearest = max(map(costs.__getitem__, used), default=0)
    prices = list(costs)
    for e in used:
        prices[e] = costs[closed_by[e]] if e in closed_by else dearest
    return Cheapest(parts, prices)


def _require_enough(matroid: Matroid, k: int) -> None:
    if matroid.size < k * matroid.rank():
        raise Bottleneck([])


def _empty_union(matroid: Matroid, k: int, budget: Budget) -> Union:
    if isinstance(matroid, Graphic):
        return ForestUnion(matroid, [[] for _ in range(k)])
    if isinstance(matroid, Laminar | Quota):
        return _CountedUnion(matroid, k)
    return PathUnion(matroid, k, budget)


def _fill(union: Union, order: list[int], missing: int, budget: Budget) -> dict[int, int]:
    """Offer elements until `missing` are taken. Returns whose refusal closed each element."""
    closed_by: dict[int, int] = {}
    for element in order:
        if not missing:
            break
        budget.check()
        if (closed := union.offer(element)) is None:
            missing -= 1
            budget.report(f"packing: {missing:,} elements to find")
        else:
            closed_by.update(dict.fromkeys([element, *closed], element))
    if missing:
        raise Bottleneck(list(closed_by))
    return closed_by


class _CountedUnion(Union):
    """Limits on counts are simply multiplied by k, and the members dealt out group by group."""

    def __init__(self, matroid: Laminar | Quota, k: int) -> None:
        self._matroid, self._k = matroid, k
        self._taken, self._closed = matroid.empty_union(k), matroid.empty_union(k)

    def offer(self, element: int) -> list[int] | None:
        if not self._closed.can_add(element):
            return []
        if (circuit := self._taken.circuit(element)) is None:
            self._taken.add(element)
            return None
        closed = [member for member in circuit if member not in self._closed.members]
        for member in closed:
            self._closed.add(member)
        return closed

    def parts(self) -> list[list[int]]:
        matroid, members = self._matroid, sorted(self._taken.members)
        if isinstance(matroid, Quota):
            members.sort(key=matroid.group_of.__getitem__)
        else:
            members.sort(key=lambda e: matroid.chains[e][::-1])
        return [members[part :: self._k] for part in range(self._k)]
