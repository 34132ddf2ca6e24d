"""The fewest independent sets that cover a matroid: for a graph, its arboricity."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from certify.engines.splitting.edmonds import Overfull
from certify.engines.splitting.first_partition import cover, require_no_loop
from certify.models.matroids import Graphic, Matroid
from certify.values.budget import Budget


@dataclass(frozen=True)
class FewestParts:
    """`parts` is a cover, and `violated` has more than k − 1 times its rank in elements.

    A matroid without elements gets one empty part and an empty `violated`, which proves nothing.
    """

    parts: list[list[int]]
    violated: list[int]

    @property
    def k(self) -> int:
        return len(self.parts)


def fewest_parts(
    matroid: Matroid, budget: Budget, weights: Sequence[int] | None = None
) -> FewestParts:
    """The least cover, as `cover` would give it. Raises `Overfull` for a loop."""
    require_no_loop(matroid)
    if not matroid.size:
        return FewestParts([[]], [])

    def needed(elements: list[int]) -> int:
        return -(-len(elements) // matroid.rank(elements))

    violated = list(range(matroid.size))
    if isinstance(matroid, Graphic):
        violated = max(violated, _dense_core(matroid), key=needed)
    least = needed(violated)
    best: list[list[int]] = []
    # The bound is usually the answer. If not, try each new bound once more, then take strides
    # of 1, 2, 4 and so on, and then bisect.
    failures = 0
    while len(best) != least:
        k = (least + len(best)) // 2 if best else least + 2**failures // 4
        try:
            best = cover(matroid, k, budget, weights)
        except Overfull as overfull:
            violated, least = overfull.elements, needed(overfull.elements)
            failures += 1
    return FewestParts(best, violated)


def _dense_core(graph: Graphic) -> list[int]:
    """The edges of the densest subgraph met while removing vertices of least degree."""
    tails, heads, incident = graph.tails, graph.heads, graph.incident
    degree = list(map(len, incident))
    by_degree: list[list[int]] = [[] for _ in range(max(degree) + 1)]
    for vertex, count in enumerate(degree):
        by_degree[count].append(vertex)
    removed: dict[int, None] = {}
    edges, lowest = graph.size, 0
    best_edges, best_rank, best_removed = 0, 1, 0
    while edges:
        rank = len(degree) - len(removed) - 1
        if edges * best_rank > best_edges * rank:
            best_edges, best_rank, best_removed = edges, rank, len(removed)
        while not by_degree[lowest]:
            lowest += 1
        # A vertex is filed anew whenever its degree falls, so the later entries are stale.
        if (vertex := by_degree[lowest].pop()) in removed:
            continue
        removed[vertex] = None
        for e in incident[vertex]:
            if (other := tails[e] + heads[e] - vertex) not in removed:
                edges -= 1
                degree[other] -= 1
                by_degree[degree[other]].append(other)
                lowest = min(lowest, degree[other])
    outside = set(list(removed)[:best_removed])
    return [e for e, ends in enumerate(zip(tails, heads)) if outside.isdisjoint(ends)]
