"""Weighted matroid intersection, and the splitting of the weights that proves it.

Each matroid has a share of the weights, and a heaviest independent set for its share. One of the
two sets lies inside the other. Shortest paths remove the difference, an element at a time, and
shift weight between the shares as they go. In the end the two are one set.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from heapq import heappop, heappush

from certify.models.matroids.base import Matroid
from certify.values.budget import Budget


@dataclass(frozen=True)
class Common:
    """`members` is a heaviest independent set of the first matroid for `splitting`, and of the
    second for the rest of the weights."""

    members: set[int]
    splitting: list[int]


def heaviest_common(
    first: Matroid, second: Matroid, weights: Sequence[int], budget: Budget
) -> Common:
    """A heaviest set that is independent in two matroids on the same indices."""
    if first.cocircuit_cost < second.cocircuit_cost:
        search = _Search(first, second, weights, budget)
        return Common(search.run(), search.outer_share)
    search = _Search(second, first, weights, budget)
    return Common(search.run(), search.inner_share)


class _Search:
    """The outer set starts as the greedy choice for all the weight, and the inner one empty."""

    def __init__(
        self, outer: Matroid, inner: Matroid, weights: Sequence[int], budget: Budget
    ) -> None:
        self._budget = budget
        self.outer_share, self.inner_share = list(weights), [0] * len(weights)
        useful = [e for e, weight in enumerate(weights) if weight > 0]
        # Among equal weights, those first that the other matroid would take too.
        liked = set(inner.greedy(useful)) if len(set(weights)) < len(weights) else set()
        self._start = outer.greedy(sorted(useful, key=lambda e: (-weights[e], e not in liked)))
        self._outer = outer.independent_set(self._start)
        self._inner = inner.independent_set(inner.greedy(self._start))

    def run(self) -> set[int]:
        surplus = [e for e in self._start if e not in self._inner.members]
        for done, element in enumerate(surplus):
            self._budget.report(f"intersecting: {len(surplus) - done:,} conflicts left")
            self._exchange(*self._shortest_path(element))
        return self._inner.members

    def _shortest_path(self, source: int) -> tuple[list[int], bool]:
        """A path from `source`, and whether its last element joins the inner set or is dropped.

        An element enters the inner set and pushes one out; that leaves the outer set too, and one
        from outside takes its place; and so on. Among paths that lose the least weight, one with
        the fewest steps has no shortcut, so all its exchanges can be made together.
        """
        outer, inner = self._outer, self._inner
        ours, theirs = self.outer_share, self.inner_share
        labels = {source: (0, 0)}
        before: dict[int, int] = {}
        queue = [(0, 0, source)]
        best, last, joins = (ours[source], 1), source, False
        while queue and queue[0] < best:
            loss, steps, element = heappop(queue)
            if labels[element] != (loss, steps):
                continue
            self._budget.check()
            arcs = []
            if element not in inner.members:
                base = loss - theirs[element]
                circuit = inner.circuit(element)
                if circuit is None and (base, steps) < best:
                    best, last, joins = (base, steps), element, True
                arcs = [(base + theirs[e], e) for e in circuit or ()]
            if element in outer.members:
                base = loss + ours[element]
                if (base, steps) < best:
                    best, last, joins = (base, steps), element, False
                if best[0] > loss:
                    arcs += [(base - ours[e], e) for e in outer.cocircuit(element, len(ours))]
            for distance, e in arcs:
                if distance <= best[0] and (label := (distance, steps + 1)) < labels.get(e, best):
                    labels[e], before[e] = label, element
                    heappush(queue, (*label, e))

        # Make the path's exchanges free, and no exchange a gain.
        for e, (distance, _) in labels.items():
            if distance < best[0]:
                ours[e] -= best[0] - distance
                theirs[e] += best[0] - distance
        path = [last]
        while path[-1] != source:
            path.append(before[path[-1]])
        return path[::-1], joins

    def _exchange(self, path: list[int], joins: bool) -> None:
        source, *rest = path
        leaving = [e for e in rest if e in self._inner.members]
        entering = [e for e in rest if e not in self._inner.members]
        source_stays = rest[0] in self._inner.members if rest else joins
        if not source_stays:
            self._outer.remove(source)
        for side in self._outer, self._inner:
            for element in leaving:
                side.remove(element)
            for element in entering:
                side.add(element)
        if source_stays:
            self._inner.add(source)
