"""A forest as rooted trees, so that a fundamental circuit costs only its own length."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable

from certify.matroids.base import IndependentSet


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
        tails: list[int],
        heads: list[int],
        order: int,
        edges: Iterable[int],
        incident: Callable[[], list[list[int]]] | None = None,
    ) -> None:
        super().__init__()
        self._tails, self._heads, self._incident = tails, heads, incident
        self.members.update(edges)
        # Thousands of small forests in one large graph must not each pay for all its vertices.
        sparse = order > 16 * len(self.members) + 2000
        self.parent: list[int] | _Sparse = _Sparse() if sparse else [-1] * order
        self.via: list[int] | _Sparse = _Sparse() if sparse else [-1] * order
        self._hang_trees()

    def _hang_trees(self) -> None:
        """Peel leaves. The last vertex of each tree, its centre, is the root: paths stay short."""
        degree: dict[int, int] = defaultdict(int)
        # The XOR of a vertex's remaining edges is, at a leaf, its one edge.
        remaining: dict[int, int] = defaultdict(int)
        tails, heads = self._tails, self._heads
        for e in self.members:
            u, v = tails[e], heads[e]
            degree[u] += 1
            degree[v] += 1
            remaining[u] ^= e
            remaining[v] ^= e
        leaves = [v for v, count in degree.items() if count == 1]
        for leaf in leaves:
            if degree[leaf]:
                e = self.via[leaf] = remaining[leaf]
                above = self.parent[leaf] = tails[e] + heads[e] - leaf
                remaining[above] ^= e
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

    def easy_swaps(self, other: IndependentSet) -> list[tuple[int, int]]:
        """A vertex that is a leaf of both forests can trade its two edges."""
        if not isinstance(other, Forest):
            return []
        return [(self.via[v], other.via[v]) for v in sorted(self._leaves() & other._leaves())]

    def _leaves(self) -> set[int]:
        hanging = set(map(self._lower_end, self.members))
        return hanging.difference(map(self.parent.__getitem__, hanging))
