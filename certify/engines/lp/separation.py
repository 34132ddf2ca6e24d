"""Find rank inequalities that a point of the unit cube violates, by the matroid's own structure."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from certify.engines.lp.flats import Cut, connected_flats
from certify.engines.lp.mixture import Mixture
from certify.engines.lp.placement import Mass, Spreading, arrivals
from certify.models.matroids import (
    DirectSum,
    Dual,
    Graphic,
    Laminar,
    Matroid,
    Minor,
    Quota,
    Transversal,
    Truncation,
)
from certify.values.budget import Budget

# A rough point lies on this grid: coarse, and yet exact for every denominator up to 6.
ROUGH_SCALE = 120


@dataclass(frozen=True)
class Separator:
    """Works on integer amounts, of which `scale` make one.

    It finds a cut exactly when there is one. With `rough` it is quicker and may miss cuts or
    offer ones that hold, which suits a point that came from floats. Either way its cuts are valid.
    """

    scale: int
    budget: Budget
    rough: bool = False

    def cuts(self, matroid: Matroid, mass: Mass) -> list[Cut]:
        """Violated inequalities; `mass` lists the positive coordinates."""
        found = dict.fromkeys(self._candidates(matroid, mass))
        return [cut for cut in found if self.excess(cut, mass) > 0]

    def excess(self, cut: Cut, mass: Mass) -> int:
        """By how much the point violates the cut."""
        return sum(map(mass.__getitem__, mass.keys() & cut.members)) - cut.most * self.scale

    def _candidates(self, matroid: Matroid, mass: Mass) -> Iterator[Cut]:
        everything = frozenset(range(matroid.size))
        match matroid:
            case Laminar():
                yield from map(Cut, map(frozenset, matroid.groups), matroid.capacities)
            case Quota():
                yield from self._quota(matroid, mass)
            case Graphic():
                yield from self._graphic(matroid, mass)
            case Transversal():
                yield from self._transversal(matroid, mass)
            case Minor():
                yield from self._minor(matroid, mass)
            case DirectSum():
                yield from self._sum(matroid, mass)
            case Truncation():
                yield Cut(everything, matroid.limit)
                yield from self.cuts(matroid.inner, mass)
            case Dual() if self.rough or sum(mass.values()) == matroid.rank() * self.scale:
                rest = {e: left for e in everything if (left := self.scale - mass.get(e, 0))}
                for cut in self.cuts(matroid.inner, rest):
                    most = matroid.rank() - len(cut.members) + cut.most
                    yield Cut(everything - cut.members, most)
            case _:
                yield from self._by_exchanges(matroid, mass)

    def _quota(self, matroid: Quota, mass: Mass) -> Iterator[Cut]:
        yield from map(Cut, map(frozenset, matroid.groups), matroid.maximums)
        others, seats = set(range(matroid.size)), matroid.total
        for group, minimum in zip(matroid.groups, matroid.minimums, strict=True):
            if sum(mass.get(e, 0) for e in group) < minimum * self.scale:
                short = frozenset(range(matroid.size)).difference(group)
                yield Cut(short, matroid.total - minimum)
                others.difference_update(group)
                seats -= minimum
        yield Cut(frozenset(others), seats)

    def _graphic(self, graph: Graphic, mass: Mass) -> Iterator[Cut]:
        leaving: dict[int, list[int]] = defaultdict(list)
        for edge, tail in enumerate(graph.tails):
            leaving[tail].append(edge)
        for arrival in arrivals(graph, mass, self.scale, range(len(graph.vertices))):
            self.budget.check()
            if inside := set(arrival.crowded):
                edges = [
                    e for vertex in inside for e in leaving[vertex] if graph.heads[e] in inside
                ]
                yield Cut(frozenset(edges), len(inside) - 1)

    def _transversal(self, matroid: Transversal, mass: Mass) -> Iterator[Cut]:
        placement = Spreading(matroid.neighbours.__getitem__, self.scale)
        for element, amount in mass.items():
            self.budget.check()
            full = set(placement.place(element, amount))
            if full or not matroid.neighbours[element]:
                trapped = (
                    e for e, posts in enumerate(matroid.neighbours) if full.issuperset(posts)
                )
                yield Cut(frozenset(trapped), len(full))

    def _minor(self, minor: Minor, mass: Mass) -> Iterator[Cut]:
        lifted = dict.fromkeys(minor.contracted_basis, self.scale)
        lifted.update((minor.kept[e], amount) for e, amount in mass.items())
        for cut in self.cuts(minor.inner, lifted):
            members = frozenset(minor.own_index[e] for e in cut.members if e in minor.own_index)
            yield Cut(members, cut.most - len(cut.members.intersection(minor.contracted_basis)))

    def _sum(self, matroid: DirectSum, mass: Mass) -> Iterator[Cut]:
        pieces: dict[int, dict[int, int]] = defaultdict(dict)
        for element, amount in mass.items():
            summand, inner = matroid.homes[element]
            pieces[summand][inner] = amount
        for summand, piece in pieces.items():
            for cut in self.cuts(matroid.summands[summand], piece):
                yield Cut(frozenset(matroid.own_index[summand, e] for e in cut.members), cut.most)

    def _by_exchanges(self, matroid: Matroid, mass: Mass) -> Iterator[Cut]:
        scale = self.scale
        if self.rough:
            # Few distinct amounts mean few bases. Rounding down invents no violation.
            mass = {e: a for e, amount in mass.items() if (a := amount * ROUGH_SCALE // scale)}
            scale = ROUGH_SCALE
        obstacle = Mixture(matroid, mass, scale, self.budget).obstacle()
        if obstacle is not None:
            yield from connected_flats(matroid, obstacle)
