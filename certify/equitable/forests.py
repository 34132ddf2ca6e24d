"""Covering a graph by k forests in nearly linear time.

Once each vertex holds at most k edges, dealing them to different parts leaves each part with at
most one cycle per component. Dealt at random, there are few cycles, so few edges need a search.
"""

from __future__ import annotations

import random

from certify.budget import Budget
from certify.equitable.edmonds import Overfull, augment
from certify.equitable.orientation import orient
from certify.matroids import Graphic
from certify.matroids.forest import Forest


def cover_by_forests(graph: Graphic, k: int, budget: Budget) -> list[list[int]]:
    """k forests that cover a graph without loops."""
    dealt: list[list[int]] = [[] for _ in range(k)]
    shuffle = random.Random(0).shuffle
    turn = 0
    for edges in orient(graph, k, budget):
        shuffle(edges)
        for e in edges[:k]:
            dealt[turn % k].append(e)
            turn += 1
    parts = [graph.greedy(edges) for edges in dealt]
    owner = [-1] * graph.size
    for home, edges in enumerate(parts):
        for e in edges:
            owner[e] = home
    left_over = [e for e, home in enumerate(owner) if home < 0]
    if not left_over:
        return parts
    forests = [graph.independent_set(edges) for edges in parts]
    for done, e in enumerate(left_over):
        budget.check()
        budget.report(f"first partition: {len(left_over) - done} edges to place")
        _insert(graph, forests, owner, e)
    return [sorted(forest.members) for forest in forests]


def _insert(graph: Graphic, forests: list[Forest], owner: list[int], edge: int) -> None:
    """Edmonds' search, walking no tree path twice.

    The edges reached in a forest form one subtree. Each edge is queued after an edge that shares
    its near end, so only the path from its far end to that subtree is new.
    """
    start = graph.tails[edge]
    subtrees = [_Subtree(forest, start) for forest in forests]
    pusher = {edge: -1}
    queue = [(edge, graph.heads[edge])]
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
                return augment(forests, owner, pusher, current, home)
            for pushed, _ in path:
                pusher[pushed] = current
            queue += path
    raise Overfull(list(pusher))


class _Subtree:
    """A connected piece of one tree, with its highest vertex."""

    def __init__(self, forest: Forest, start: int) -> None:
        self._forest = forest
        self.vertices = {start}
        self._top = start

    def grow_to(self, target: int) -> list[tuple[int, int]] | None:
        """The path's edges with their far ends, outwards; None if `target` is in another tree."""
        parent, via, inside = self._forest.parent, self._forest.via, self.vertices
        # Climb from the target and from the top in turns, until the first climb enters the
        # subtree or the two meet above it.
        low, high = target, self._top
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
            while self._top != meeting:
                path.append((via[self._top], parent[self._top]))
                self._top = parent[self._top]
        descent = []
        while target != meeting:
            descent.append((via[target], target))
            target = parent[target]
        path += reversed(descent)
        inside.update([vertex for _, vertex in path])
        return path
