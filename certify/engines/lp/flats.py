"""The connected flats that the greedy algorithm passes, which are the likeliest tight sets."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from certify.engines.lp.placement import Mass
from certify.models.matroids import Graphic, Matroid


@dataclass(frozen=True)
class Cut:
    """No independent set holds more than `most` of `members`."""

    members: frozenset[int]
    most: int


@dataclass
class _Flat:
    basis: list[int]
    members: list[int]
    load: int

    def cut(self) -> Cut:
        return Cut(frozenset(self.members), len(self.basis))


class _Growth:
    """The components of the span of a basis's first elements, as more of them are taken."""

    def __init__(
        self, matroid: Matroid, basis: list[int], others: Sequence[int], fixed: int, mass: Mass
    ) -> None:
        """The first `fixed` elements of `basis` are contracted."""
        self._mass = mass
        self._basis = basis[fixed:]
        self.flats = [_Flat([at], [e], mass.get(e, 0)) for at, e in enumerate(self._basis)]
        self.loops: list[int] = []
        self._spanned: list[list[tuple[int, list[int]]]] = [[] for _ in self._basis]
        time = {e: at for at, e in enumerate(basis, -fixed)}
        independent = matroid.independent_set(basis)
        for e in others:
            if e not in time and (circuit := independent.circuit(e)) is not None:
                times = list(map(time.__getitem__, circuit))
                if (last := max(times, default=-1)) < 0:
                    self.loops.append(e)
                else:
                    self._spanned[last].append(
                        (e, [t for t in times if t >= 0] if fixed else times)
                    )

    def steps(self) -> Iterator[_Flat]:
        """The component of each basis element, at the moment when it is taken."""
        flats = self.flats
        for at, spanned in enumerate(self._spanned):
            for other in {t for _, times in spanned for t in times}:
                if flats[other] is not flats[at]:
                    small, large = sorted((flats[other], flats[at]), key=lambda f: len(f.members))
                    large.basis += small.basis
                    large.members += small.members
                    large.load += small.load
                    for t in small.basis:
                        flats[t] = large
            flats[at].members += [e for e, _ in spanned]
            flats[at].load += sum(self._mass.get(e, 0) for e, _ in spanned)
            yield flats[at]


def connected_flats(matroid: Matroid, subset: Sequence[int]) -> list[Cut]:
    """The components of the closure of `subset`, with their ranks. These cuts imply its own."""
    growth = _Growth(matroid, matroid.greedy(subset), range(matroid.size), 0, {})
    for _ in growth.steps():
        pass
    flats = [flat.cut() for at, flat in enumerate(growth.flats) if flat.basis[0] == at]
    return flats + [Cut(frozenset([e]), 0) for e in growth.loops]


def overfull_flats(
    matroid: Matroid, contracted: list[int], order: list[int], mass: Mass, scale: int, margin: int
) -> list[Cut]:
    """The components of the closures of `order`'s prefixes that carry `margin` over their rank.

    The cuts hold for independent sets that contain `contracted`. When `order` is by the reduced
    costs of the optimal multipliers, these flats are the only rank inequalities that the LP needs.
    """
    if isinstance(matroid, Graphic):
        return list(_overfull_clusters(matroid, contracted, order, mass, scale, margin))
    growth = _Growth(matroid, matroid.greedy(contracted + order), order, len(contracted), mass)
    cuts = [flat.cut() for flat in growth.steps() if flat.load > len(flat.basis) * scale + margin]
    if sum(mass.get(e, 0) for e in growth.loops) > margin:
        cuts.append(Cut(frozenset(growth.loops), 0))
    return cuts


def _overfull_clusters(
    graph: Graphic, contracted: list[int], order: list[int], mass: Mass, scale: int, margin: int
) -> Iterator[Cut]:
    """`overfull_flats` by Kruskal's algorithm, which needs no circuits."""
    tails, heads, fixed = graph.tails, graph.heads, set(contracted)
    leaving: list[list[int]] = [[] for _ in graph.vertices]
    for e in order:
        leaving[tails[e]].append(e)
    carrying: list[list[tuple[int, int]]] = [[] for _ in graph.vertices]
    for e, amount in mass.items():
        carrying[tails[e]].append((heads[e], amount))
        carrying[heads[e]].append((tails[e], amount))
    # Here `members` are vertices, `basis` omits the contracted, and `load` is net of the rank.
    home = [_Flat([], [vertex], 0) for vertex in range(len(graph.vertices))]
    for e in graph.greedy(contracted + order):
        small, large = sorted((home[tails[e]], home[heads[e]]), key=lambda f: len(f.members))
        between = sum(a for v in small.members for other, a in carrying[v] if home[other] is large)
        large.load += small.load + between - scale
        large.members += small.members
        large.basis += small.basis if e in fixed else [*small.basis, e]
        for vertex in small.members:
            home[vertex] = large
        if large.load > margin:
            edges = (f for v in large.members for f in leaving[v] if home[heads[f]] is large)
            yield Cut(frozenset(edges), len(large.basis))
