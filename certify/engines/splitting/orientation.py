"""Orienting a graph so that no vertex holds more than k edges."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import accumulate, chain

from certify.models.matroids import Graphic
from certify.models.matroids.forest import packed
from certify.values.budget import Budget


def orient(graph: Graphic, k: int, budget: Budget) -> list[list[int]]:
    """The edges, but loops, that each vertex holds: over k only if k forests cannot cover them."""
    seats = _Seats(graph, k, budget)
    held = list(seats.by_vertex())
    for e in seats.standing:
        held[graph.tails[e]].append(e)
    return held


class _Seats:
    """Each vertex has seats for k of its edges. As many edges as possible are given one.

    A vertex of greatest degree has none: as the root of k trees it needs none, and trees around it
    start out large. The seats of vertex v are from `_first[v]` on, and the free ones come first.
    """

    def __init__(self, graph: Graphic, k: int, budget: Budget) -> None:
        self._tails, self._heads = graph.ends
        undecided = packed([0] * len(graph.vertices))
        for vertex in chain(*graph.ends):
            undecided[vertex] += 1
        room = self._room = packed([min(k, degree) for degree in undecided])
        if room:
            room[undecided.index(max(undecided))] = 0
        first = self._first = packed([0, *accumulate(room)])
        # For each seat, its edge and that edge's other end.
        edge, across = self._edge, self._across = packed([0] * first[-1]), packed([0] * first[-1])
        self.standing: list[int] = []
        for e, (u, v) in enumerate(zip(*graph.ends)):
            undecided[u] -= 1
            undecided[v] -= 1
            if u == v:
                continue
            # The end that needs the larger share of its remaining edges takes this one.
            if room[u] * (undecided[v] + 1) < room[v] * (undecided[u] + 1):
                u, v = v, u
            if room[u]:
                room[u] -= 1
                seat = first[u] + room[u]
                edge[seat], across[seat] = e, v
            else:
                self.standing.append(e)
        while self._seat_some():
            budget.check()

    def by_vertex(self) -> Iterator[list[int]]:
        """The seated edges of each vertex."""
        for start, free, end in zip(self._first, self._room, self._first[1:]):
            yield list(self._edge[start + free : end])

    def _seat_some(self) -> bool:
        """Grow disjoint trees from all standing edges, and move edges up to a free seat in each."""
        first, room, across = self._first, self._room, self._across
        # For a vertex that is reached: from which standing edge, and by which seat's edge.
        origin = packed([-1] * len(room))
        entered_by = origin[:]
        queue = []
        seated: set[int] = set()
        for e in self.standing:
            for vertex in self._tails[e], self._heads[e]:
                if origin[vertex] < 0:
                    origin[vertex] = e
                    queue.append(vertex)
        for vertex in queue:
            root = origin[vertex]
            if root in seated:
                continue
            for seat in range(first[vertex], first[vertex + 1]):
                reached = across[seat]
                if origin[reached] < 0:
                    origin[reached], entered_by[reached] = root, seat
                    if room[reached]:
                        self._move_up(root, reached, entered_by)
                        seated.add(root)
                        break
                    queue.append(reached)
        self.standing = [e for e in self.standing if e not in seated]
        return bool(seated)

    def _move_up(self, standing: int, vertex: int, entered_by: Sequence[int]) -> None:
        """Each edge on the path takes a seat at its other end, and so frees one for the next."""
        self._room[vertex] -= 1
        free = self._first[vertex] + self._room[vertex]
        while True:
            left = entered_by[vertex]
            e = standing if left < 0 else self._edge[left]
            vertex = self._tails[e] + self._heads[e] - vertex
            self._edge[free], self._across[free] = e, vertex
            if left < 0:
                return
            free = left
