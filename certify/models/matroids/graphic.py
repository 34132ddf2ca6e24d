"""Graphic matroids: a set of edges is independent when it holds no cycle."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property
from typing import Any

from certify.answers.certificate import Json
from certify.models.matroids.base import Matroid
from certify.models.matroids.forest import Forest, Numbers, packed
from certify.values.errors import InputError
from certify.values.names import name_of
from certify.values.numbers import quoted

# The abstract class is slow to test for, so it comes last.
_SEQUENCES = tuple, list, Sequence


def edge_names(pairs: Iterable[tuple[str, str]]) -> list[str]:
    """Distinct names for edges: "u-v", then "u-v#2" and so on for repeats."""
    repeats: dict[str, int] = {}
    for u, v in pairs:
        name = stem = f"{u}-{v}"
        while name in repeats:
            repeats[stem] += 1
            name = f"{stem}#{repeats[stem]}"
        repeats[name] = 1
    return list(repeats)


class Graphic(Matroid):
    """The forests of a networkx graph, or of a list of pairs. Directions are ignored.

    Results name a graph's edges as networkx does: (u, v), or (u, v, key) in a multigraph.
    `elements` gives other labels, one per edge.

    >>> Graphic([("a", "b"), ("b", "c"), ("a", "c")]).rank()
    2
    """

    cocircuit_cost = 2

    def __init__(self, graph: Any, elements: Iterable[Hashable] | None = None) -> None:
        self._attributes: list[dict[str, Any]] | None = None
        multigraph = False
        if hasattr(graph, "is_multigraph"):
            multigraph = graph.is_multigraph()
            listed = list(graph.edges(data=True, **({"keys": True} if multigraph else {})))
            edges: list[Sequence[Hashable]] = [edge[:-1] for edge in listed]
            self._attributes = [edge[-1] for edge in listed]
        else:
            edges = [_pair(edge, e) for e, edge in enumerate(graph)]

        number: dict[Hashable, int] = {}
        self.tails = [number.setdefault(edge[0], len(number)) for edge in edges]
        self.heads = [number.setdefault(edge[1], len(number)) for edge in edges]
        self.vertices = [name_of(vertex) for vertex in number]
        self._require_distinct_names(number)

        if elements is not None:
            super().__init__(elements)
            self.require_one_each(edges, "edges")
            return
        ends = [(self.vertices[u], self.vertices[v]) for u, v in zip(self.tails, self.heads)]
        if multigraph:
            ends = [(u, f"{v}#{name_of(edge[2])}") for (u, v), edge in zip(ends, edges)]
        super().__init__(map(tuple, edges), edge_names(ends))

    def _require_distinct_names(self, vertices: Iterable[Hashable]) -> None:
        owner: dict[str, Hashable] = {}
        for name, vertex in zip(self.vertices, vertices):
            if owner.setdefault(name, vertex) is not vertex:
                both = f"{quoted(owner[name])} and {quoted(vertex)}"
                raise InputError("edges", f"the vertices {both} would have the same name")

    @cached_property
    def ends(self) -> tuple[Numbers, Numbers]:
        """`tails` and `heads`, for loops that visit edges in no order."""
        return packed(self.tails), packed(self.heads)

    @cached_property
    def incident(self) -> list[list[int]]:
        """The edges at each vertex."""
        incident: list[list[int]] = [[] for _ in self.vertices]
        for e, (u, v) in enumerate(zip(self.tails, self.heads)):
            incident[u].append(e)
            incident[v].append(e)
        return incident

    def attribute(self, key: str) -> list[Any]:
        if self._attributes is None:
            return super().attribute(key)
        for label, values in zip(self.labels, self._attributes):
            if key not in values:
                raise InputError(f"edge {quoted(label)}", f"has no attribute {quoted(key)}")
        return [values[key] for values in self._attributes]

    def position(self, label: Hashable, place: str) -> int:
        if isinstance(label, tuple) and len(label) > 1 and label not in self._label_positions:
            turned = (label[1], label[0], *label[2:])
            label = turned if turned in self._label_positions else label
        return super().position(label, place)

    def empty_set(self) -> Forest:
        return self.independent_set()

    def independent_set(self, members: Iterable[int] = ()) -> Forest:
        return Forest(*self.ends, len(self.vertices), members, lambda: self.incident)

    @cached_property
    def _alone(self) -> Numbers:
        return packed(list(range(len(self.vertices))))

    def greedy(self, order: Iterable[int]) -> list[int]:
        leader, (tails, heads) = self._alone[:], self.ends
        taken = []
        for e in order:
            u, v = tails[e], heads[e]
            while leader[u] != u:
                leader[u] = u = leader[leader[u]]
            while leader[v] != v:
                leader[v] = v = leader[leader[v]]
            if u != v:
                leader[u] = v
                taken.append(e)
        return taken

    def to_json(self) -> Json:
        names = self.vertices
        edges = [[names[u], names[v]] for u, v in zip(self.tails, self.heads)]
        return {"type": "graphic", "edges": edges}


def _pair(edge: Any, position: int) -> Sequence[Hashable]:
    if not isinstance(edge, _SEQUENCES) or len(edge) != 2:
        raise InputError(f"edges[{position}]", f"expected two vertices, found {quoted(edge)}")
    return edge
