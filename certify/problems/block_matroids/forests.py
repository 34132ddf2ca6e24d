"""A serial symmetric exchange between two spanning forests, built without any search.

Two forests have a vertex with only two or three edges. Take it out, solve the rest, put it back.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from certify.models.matroids import Graphic
from certify.values.budget import Budget


class _Removal(NamedTuple):
    """`vertex` had the edge `single` in one forest and the edges `rest` in the other, `side`.

    Two such edges were joined into the new edge `joined`.
    """

    vertex: int
    side: int
    single: int
    rest: list[int]
    joined: int | None


class _Components:
    def __init__(self, edges: Iterable[tuple[int, int]]) -> None:
        self._leader: dict[int, int] = {}
        for u, v in edges:
            self._leader[self.of(u)] = self.of(v)

    def of(self, vertex: int) -> int:
        leader = self._leader
        while (above := leader.get(vertex, vertex)) != vertex:
            leader[vertex] = vertex = leader.get(above, above)
        return vertex


def exchange_forests(
    graph: Graphic, basis: set[int], other: set[int], budget: Budget
) -> list[tuple[int, int]]:
    """Swaps (from `basis`, from `other`) that keep both spanning forests, in quadratic time."""
    shared = _Components((graph.tails[e], graph.heads[e]) for e in sorted(basis & other))
    ends = [(shared.of(u), shared.of(v)) for u, v in zip(graph.tails, graph.heads)]

    def far_end(edge: int, vertex: int) -> int:
        return sum(ends[edge]) - vertex

    incident: dict[int, tuple[set[int], set[int]]] = defaultdict(lambda: (set(), set()))
    for side, edges in enumerate((basis - other, other - basis)):
        for e in sorted(edges):
            for vertex in ends[e]:
                incident[vertex][side].add(e)

    removals = []
    candidates = list(incident)
    while candidates:
        vertex = candidates.pop()
        own = incident[vertex]
        if not 0 < len(own[0]) + len(own[1]) <= 3:
            continue
        side = int(len(own[1]) > len(own[0]))
        (single,), rest = own[1 - side], sorted(own[side])
        for e in [single, *rest]:
            candidates.append(far_end(e, vertex))
            for end in ends[e]:
                incident[end][side if e != single else 1 - side].remove(e)
        joined = len(ends) if len(rest) == 2 else None
        if joined is not None:
            ends.append((far_end(rest[0], vertex), far_end(rest[1], vertex)))
            for end in ends[joined]:
                incident[end][side].add(joined)
        removals.append(_Removal(vertex, side, single, rest, joined))

    # orders[s] lists the edges of forest s in the order in which they leave it.
    orders: tuple[list[int], list[int]] = ([], [])
    for vertex, side, single, rest, joined in reversed(removals):
        budget.check()
        ours, theirs = orders[side], orders[1 - side]
        at = len(ours) if joined is None else ours.index(joined)
        if joined is not None:
            # Without the joined edge its forest falls in two. The single edge takes the place of
            # the edge that leads to the same half.
            halves = _Components(ends[e] for e in theirs[:at] + ours[at + 1 :])
            if halves.of(far_end(rest[0], vertex)) != halves.of(far_end(single, vertex)):
                rest.reverse()
        ours[at : at + 1] = rest
        theirs.insert(at, single)
    return list(zip(*orders))
