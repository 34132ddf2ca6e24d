"""A forest as rooted trees, so that a fundamental circuit costs only its own length."""

from __future__ import annotations

from array import array
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from itertools import islice
from typing import TypeAlias

from certify.models.matroids.base import IndependentSet

# From so many entries on, a list of numbers no longer fits the processor's cache. An array, a
# tenth of its size, is then quicker to jump about in, though it is slower otherwise.
PACKED_FROM = 20_000
# Two of so many swaps can be chosen in ten million ways, which is choice enough.
MOST_EASY_SWAPS = 5_000
# Dictionaries are slower to read than lists, but cost nothing to set up. A forest uses them if the
# graph has more vertices than so many for each of its edges, and so many besides.
SPARSE_PER_EDGE, SPARSE_FROM = 16, 2000

Numbers: TypeAlias = "list[int] | array[int]"


def packed(values: list[int]) -> Numbers:
    """A copy of some indices, in whichever form is quicker at random places."""
    return array("i", values) if len(values) >= PACKED_FROM else values[:]


class _Sparse(dict[int, int]):
    """Stands in for a list that is nearly all −1."""

    def __missing__(self, vertex: int) -> int:
        return -1


class Forest(IndependentSet):
    """`parent[v]` is −1 at a root; otherwise `via[v]` is the edge from v to its parent.

    `incident` gives the graph's edges at each vertex, which only cocircuits need.
    """

    def __init__(
        self,
        tails: Sequence[int],
        heads: Sequence[int],
        order: int,
        edges: Iterable[int],
        incident: Callable[[], list[list[int]]] | None = None,
    ) -> None:
        super().__init__()
        self._tails, self._heads, self._incident = tails, heads, incident
        self.members.update(edges)
        # Thousands of small forests in one large graph must not each pay for all its vertices.
        sparse = order > SPARSE_PER_EDGE * len(self.members) + SPARSE_FROM
        self.parent: Numbers | _Sparse = _Sparse() if sparse else packed([-1] * order)
        self.via: Numbers | _Sparse = _Sparse() if sparse else packed([-1] * order)
        self._hang_trees(None if sparse else order)

    def _hang_trees(self, order: int | None) -> None:
        """Peel leaves. The last vertex of each tree, its centre, is the root: paths stay short."""
        # The XOR of a vertex's remaining edges is, at a leaf, its one edge; so too for neighbours.
        degree, edges, neighbours = (
            defaultdict[int, int](int) if order is None else packed([0] * order) for _ in range(3)
        )
        tails, heads, parent, via = self._tails, self._heads, self.parent, self.via
        for e in self.members:
            u, v = tails[e], heads[e]
            degree[u] += 1
            degree[v] += 1
            edges[u] ^= e
            edges[v] ^= e
            neighbours[u] ^= v
            neighbours[v] ^= u
        leaves = [v for v in (degree if order is None else range(order)) if degree[v] == 1]
        for leaf in leaves:
            if degree[leaf]:
                e = via[leaf] = edges[leaf]
                above = parent[leaf] = neighbours[leaf]
                edges[above] ^= e
                neighbours[above] ^= leaf
                degree[above] -= 1
                if degree[above] == 1:
                    leaves.append(above)

    def meeting_point(self, u: int, v: int) -> int:
        """The lowest common ancestor, or −1 for vertices of different trees."""
        if u == v:
            return u
        parent = self.parent
        seen = {u, v}
        # Climbing in turns stops near the meeting point, however deep that lies.
        while u >= 0 or v >= 0:
            if u >= 0:
                u = parent[u]
                if u in seen:
                    return u
                seen.add(u)
            u, v = v, u
        return -1

    def can_add(self, element: int) -> bool:
        return self.meeting_point(self._tails[element], self._heads[element]) < 0

    def circuit(self, element: int) -> list[int] | None:
        ends = self._tails[element], self._heads[element]
        top = self.meeting_point(*ends)
        if top < 0:
            return None
        parent, via = self.parent, self.via
        path = []
        for vertex in ends:
            while vertex != top:
                path.append(via[vertex])
                vertex = parent[vertex]
        return path

    def add(self, element: int) -> None:
        """Join two trees, turning over the shorter of the two paths to their roots."""
        parent, via = self.parent, self.via
        vertex = u = self._tails[element]
        above = v = self._heads[element]
        while u >= 0 and v >= 0:
            u, v = parent[u], parent[v]
        if u >= 0:
            vertex, above = above, vertex
        edge = element
        while vertex >= 0:
            parent[vertex], via[vertex], above, edge, vertex = (
                above,
                edge,
                vertex,
                via[vertex],
                parent[vertex],
            )
        self.members.add(element)

    def _lower_end(self, edge: int) -> int:
        tail = self._tails[edge]
        return tail if self.via[tail] == edge else self._heads[edge]

    def remove(self, element: int) -> None:
        self.members.remove(element)
        child = self._lower_end(element)
        self.parent[child] = self.via[child] = -1

    def replacements(self, member: int, candidates: Iterable[int]) -> list[int]:
        parent = self.parent
        child = self._lower_end(member)
        root_of = {child: child}

        def root(vertex: int) -> int:
            trail = []
            while vertex not in root_of and parent[vertex] >= 0:
                trail.append(vertex)
                vertex = parent[vertex]
            found = root_of.get(vertex, vertex)
            if trail:
                root_of.update(dict.fromkeys(trail, found))
            return found

        return [e for e in candidates if root(self._tails[e]) != root(self._heads[e])]

    def cocircuit(self, member: int, size: int) -> list[int]:
        """The edges that leave the subtree below `member`."""
        if self._incident is None:
            return super().cocircuit(member, size)
        incident, via, tails, heads = self._incident(), self.via, self._tails, self._heads
        below = [self._lower_end(member)]
        leaving = []
        for vertex in below:
            for e in incident[vertex]:
                other = tails[e] + heads[e] - vertex
                if via[other] == e:
                    below.append(other)
                elif via[vertex] != e:
                    leaving.append((e, other))
        inside = set(below)
        return [e for e, other in leaving if other not in inside]

    def partner(self, member: int, other: IndependentSet) -> int | None:
        """The other forest's path between the ends of `member` crosses its cut: bisect it."""
        if not isinstance(other, Forest):
            return None
        child = self._lower_end(member)
        ends = child, self.parent[child]
        if (top := other.meeting_point(*ends)) < 0:
            return None
        up, down = (other._climb(end, top) for end in ends)
        path = [*up, top, *reversed(down)]
        below, above = 0, len(path) - 1
        while above - below > 1:
            # Most cuts are small, so look near the child first.
            middle = min(2 * below + 1, (below + above) // 2)
            vertex, parent = path[middle], self.parent
            while vertex != child and vertex >= 0:
                vertex = parent[vertex]
            below, above = (middle, above) if vertex == child else (below, middle)
        return other.via[path[below if below < len(up) else above]]

    def _climb(self, vertex: int, top: int) -> list[int]:
        trail, parent = [], self.parent
        while vertex != top:
            trail.append(vertex)
            vertex = parent[vertex]
        return trail

    def easy_swaps(self, other: IndependentSet) -> list[tuple[int, int]]:
        """A vertex that is a leaf of both forests can trade its two edges."""
        if not isinstance(other, Forest):
            return []
        ours, theirs = self.via, other.via
        inner = {*self._parents(), *other._parents()}
        vertices = sorted(ours) if isinstance(ours, dict) else range(len(ours))
        leaves = (v for v in vertices if v not in inner and ours[v] >= 0 and theirs[v] >= 0)
        return [(ours[v], theirs[v]) for v in islice(leaves, MOST_EASY_SWAPS)]

    def _parents(self) -> Iterable[int]:
        return self.parent.values() if isinstance(self.parent, dict) else self.parent
