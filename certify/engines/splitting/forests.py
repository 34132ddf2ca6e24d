"""Covering a graph by k forests, or packing them into it, in nearly linear time.

Once each vertex holds at most k edges, dealing them to different parts leaves each part with at
most one cycle per component. Dealt at random, there are few cycles, so few edges need a search.
"""

from __future__ import annotations

import random
from functools import cached_property
from itertools import filterfalse

from certify.engines.splitting.edmonds import Union, augment
from certify.engines.splitting.orientation import orient
from certify.models.matroids import Graphic
from certify.models.matroids.forest import Forest, packed
from certify.values.budget import Budget


def cover_by_forests(graph: Graphic, k: int, budget: Budget) -> list[list[int]]:
    """k forests that cover a graph without loops."""
    union, left_over = deal_forests(graph, k, budget)
    return union.cover(left_over, budget)


def deal_forests(graph: Graphic, k: int, budget: Budget) -> tuple[ForestUnion, list[int]]:
    """k disjoint forests that are nearly as large as can be, and the other edges to offer them."""
    dealt_to = packed([-1] * graph.size)
    shuffle = random.Random(0).shuffle
    turn = 0
    for edges in orient(graph, k, budget):
        shuffle(edges)
        for e in edges[:k]:
            dealt_to[e] = turn % k
            turn += 1
    dealt: list[list[int]] = [[] for _ in range(k + 1)]
    for e, home in enumerate(dealt_to):
        dealt[home].append(e)
    surplus = dealt.pop()
    union = ForestUnion(graph, list(map(graph.greedy, dealt)))
    # A search ends at the first gap between two trees, and a small tree is hard to find from afar.
    # So the edges that close short cycles, as in small trees, wait until the wide gaps are closed.
    cycles = [
        (len(forest.circuit(e) or ()), e)
        for forest, edges in zip(union.forests, dealt)
        for e in filterfalse(forest.members.__contains__, edges)
    ]
    return union, [e for _, e in sorted(cycles, reverse=True)] + surplus


class ForestUnion(Union):
    """Forests that start as `parts`. The ends of a closed set of edges become one vertex."""

    def __init__(self, graph: Graphic, parts: list[list[int]]) -> None:
        self._graph = graph
        self._tails, self._heads = packed(graph.tails), packed(graph.heads)
        order = len(graph.vertices)
        self.forests = [Forest(self._tails, self._heads, order, edges) for edges in parts]
        self._owner = [-1] * graph.size
        for home, edges in enumerate(parts):
            for e in edges:
                self._owner[e] = home

    def parts(self) -> list[list[int]]:
        return [sorted(forest.members) for forest in self.forests]

    def offer(self, element: int) -> list[int] | None:
        """Edmonds' search, walking no tree path twice.

        The edges reached in a forest form one subtree. Each edge is queued after an edge that
        shares its near end, so only the path from its far end to that subtree is new.
        """
        start = self._tails[element]
        if start == self._heads[element]:
            return []
        subtrees = [_Subtree(forest, start) for forest in self.forests]
        pusher: dict[int, int] = {}
        queue = [(element, self._heads[element])]
        joined = {start}
        for current, far_end in queue:
            if far_end in joined:
                continue
            joined.add(far_end)
            for home, subtree in enumerate(subtrees):
                if far_end in subtree.vertices:
                    continue
                path = subtree.grow_to(far_end)
                if path is None:
                    augment(self.forests, self._owner, pusher, current, home)
                    return None
                for pushed, _ in path:
                    pusher[pushed] = current
                queue += path
        self._contract(joined, [subtree.top for subtree in subtrees])
        return list(pusher)

    @cached_property
    def _incident(self) -> list[list[int]]:
        return [edges[:] for edges in self._graph.incident]

    def _contract(self, vertices: set[int], tops: list[int]) -> None:
        """Merge vertices that every forest connects into the one with the most edges."""
        tails, heads, incident = self._tails, self._heads, self._incident
        kept = max(vertices, key=lambda v: len(incident[v]))
        for forest, top in zip(self.forests, tops):
            forest.parent[kept], forest.via[kept] = forest.parent[top], forest.via[top]
        for vertex in vertices - {kept}:
            for e in incident[vertex]:
                other = tails[e] + heads[e] - vertex
                if tails[e] == heads[e] or other in vertices:
                    tails[e] = heads[e] = kept
                    continue
                tails[e], heads[e] = kept, other
                incident[kept].append(e)
                if self._owner[e] >= 0 and (forest := self.forests[self._owner[e]]).via[other] == e:
                    forest.parent[other] = kept


class _Subtree:
    """A connected piece of one tree, with its highest vertex."""

    def __init__(self, forest: Forest, start: int) -> None:
        self._forest = forest
        self.vertices = {start}
        self.top = start

    def grow_to(self, target: int) -> list[tuple[int, int]] | None:
        """The path's edges with their far ends, outwards; None if `target` is in another tree."""
        parent, via, inside = self._forest.parent, self._forest.via, self.vertices
        # Climb from the target and from the top in turns, until the first climb enters the
        # subtree or the two meet above it.
        low, high = target, self.top
        seen = {low}
        while True:
            if low >= 0:
                low = parent[low]
                if low in inside or (low in seen and low >= 0):
                    meeting = low
                    break
                seen.add(low)
            if high >= 0:
                high = parent[high]
                if high in seen and high >= 0:
                    meeting = high
                    break
                seen.add(high)
            elif low < 0:
                return None
        path = []
        if meeting not in inside:
            while self.top != meeting:
                path.append((via[self.top], parent[self.top]))
                self.top = parent[self.top]
        descent = []
        while target != meeting:
            descent.append((via[target], target))
            target = parent[target]
        path += reversed(descent)
        inside.update([vertex for _, vertex in path])
        return path
