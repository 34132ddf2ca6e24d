"""Small matroids as lists of bases, to be changed an element at a time and summed."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations
from math import comb
from random import Random
from typing import NamedTuple

from certify.answers.certificate import Json
from certify.hunting.floats.load_model import TooLarge
from certify.models.matroids import Linear, Matroid

# Bases are listed, and each is an option of the model. These limits keep that quick: on the bases
# of a summand, the subsets that are tested to find them, and the elements of a given matroid.
MOST_BASES, _MOST_SUBSETS, _MOST_ELEMENTS = 1000, 50_000, 200
_UNIFORM = 0.25  # the odds that a random summand is uniform; the others vary more
_FIELDS = 2, 3, 5  # small, since random vectors over a large field are nearly uniform too

Basis = frozenset[int]


class Summand(NamedTuple):
    """A matroid on any integers."""

    elements: tuple[int, ...]
    bases: tuple[Basis, ...]

    @property
    def rank(self) -> int:
        return len(self.bases[0])

    @property
    def is_uniform(self) -> bool:
        return len(self.bases) == comb(len(self.elements), self.rank)

    def dual(self) -> Summand:
        return Summand(self.elements, tuple(frozenset(self.elements) - b for b in self.bases))

    def deleted(self, element: int) -> Summand:
        bases = [b for b in self.bases if element not in b] or [b - {element} for b in self.bases]
        return Summand(tuple(e for e in self.elements if e != element), tuple(bases))

    def contracted(self, element: int) -> Summand:
        return self.dual().deleted(element).dual()

    def extended(self, new: int, flat: Sequence[int]) -> Summand:
        """A new element, placed freely in the span of `flat`."""
        more = dict.fromkeys(b - {e} | {new} for b in self.bases for e in flat if e in b)
        return Summand((*self.elements, new), (*self.bases, *more))

    def truncated(self) -> Summand:
        bases = dict.fromkeys(b - {e} for b in self.bases for e in sorted(b))
        return Summand(self.elements, tuple(bases) or self.bases)

    def plus(self, other: Summand) -> Summand:
        if len(self.bases) * len(other.bases) > MOST_BASES:
            raise TooLarge
        bases = tuple(ours | theirs for ours in self.bases for theirs in other.bases)
        return Summand(self.elements + other.elements, bases)

    def partitions(self, k: int) -> list[tuple[Basis, ...]]:
        """Every ordered partition of the elements into k bases."""
        if len(self.elements) != k * self.rank:
            return []
        found: list[tuple[Basis, ...]] = [()]
        for _ in range(k):
            found = [(*p, b) for p in found for b in self.bases if all(map(b.isdisjoint, p))]
            if len(found) > 2 * MOST_BASES:
                raise TooLarge
        return found


def uniform(elements: Sequence[int], rank: int) -> Summand:
    if comb(len(elements), rank) > MOST_BASES:
        raise TooLarge
    return Summand(tuple(elements), tuple(map(frozenset, combinations(elements, rank))))


def random_summand(rng: Random, elements: Sequence[int], rank: int) -> Summand:
    """Uniform, or spanned by random vectors over a small field."""
    everything = uniform(elements, rank)
    if rank == 1 or rng.random() < _UNIFORM:
        return everything
    field = rng.choice(_FIELDS)
    columns = [[rng.randrange(field) for _ in range(rank)] for _ in elements]
    matroid, index = Linear(elements, columns, field), {e: at for at, e in enumerate(elements)}
    bases = tuple(b for b in everything.bases if matroid.is_independent(index[e] for e in b))
    return Summand(tuple(elements), bases) if bases else everything


def summands_of(matroid: Matroid) -> Iterator[Summand]:
    """The connected components, which the circuits of any one basis tie together."""
    import networkx

    if matroid.size > _MOST_ELEMENTS:
        raise TooLarge
    basis = matroid.independent_set(matroid.greedy(range(matroid.size)))
    outside = [e for e in range(matroid.size) if e not in basis.members]
    ties = networkx.empty_graph(matroid.size)
    ties.add_edges_from((e, f) for e in outside for f in basis.circuit(e) or ())
    for component in map(sorted, networkx.connected_components(ties)):
        rank = matroid.rank(component)
        if comb(len(component), rank) > _MOST_SUBSETS:
            raise TooLarge
        bases = filter(matroid.is_independent, combinations(component, rank))
        yield Summand(tuple(component), tuple(map(frozenset, bases)))


def sum_as_json(summands: Sequence[Summand], name: Mapping[int, str]) -> Json:
    """The `matroid` field of their direct sum, in the plainest type that fits."""
    listed = [[name[e] for e in name if e in s.elements] for s in summands]
    if len(summands) > 1 and all(summand.is_uniform for summand in summands):
        groups = [{"elements": names, "capacity": s.rank} for s, names in zip(summands, listed)]
        return {"type": "partition", "groups": groups}
    parts: list[Json] = [
        {"type": "uniform", "rank": s.rank}
        if s.is_uniform
        else {"type": "bases", "bases": [[name[e] for e in name if e in b] for b in s.bases]}
        for s in summands
    ]
    if len(parts) == 1:
        return parts[0]
    pairs = [{"elements": names, "matroid": part} for names, part in zip(listed, parts)]
    return {"type": "sum", "summands": pairs}
