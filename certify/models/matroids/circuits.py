"""Matroids given by the list of their circuits."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from functools import reduce
from itertools import combinations
from operator import or_

from certify.answers.certificate import Json
from certify.models.matroids.base import IndependentSet
from certify.models.matroids.listed import ListedMatroid, lowest_bit
from certify.values.errors import InputError


class Circuits(ListedMatroid):
    """The sets that hold none of the listed `circuits`, which must satisfy the circuit axioms.

    >>> Circuits("abcd", ["abc"]).rank()
    3
    """

    def __init__(
        self, elements: Iterable[Hashable], circuits: Iterable[Iterable[Hashable]]
    ) -> None:
        super().__init__(elements, circuits, "circuits")
        self.through: list[list[int]] = [[] for _ in range(self.size)]
        for c, circuit in enumerate(self.sets):
            if not circuit:
                raise InputError(f"circuits[{c}]", "not a matroid: a circuit is never empty")
            for e in circuit:
                self.through[e].append(c)
        self._require_axioms()

    def _require_axioms(self) -> None:
        circuits = [frozenset(circuit) for circuit in self.sets]
        within: dict[frozenset[int], int] = {}
        for e, through in enumerate(self.through):
            for c, d in combinations(through, 2):
                union = circuits[c] | circuits[d]
                if union not in within:
                    outside = (mask for f, mask in enumerate(self.holding) if f not in union)
                    within[union] = self.every_set & ~reduce(or_, outside, 0)
                if union in (circuits[c], circuits[d]):
                    problem = "are nested"
                elif not within[union] & ~self.holding[e]:
                    problem = f"share {self.elements[e]}, but their other elements hold no circuit"
                else:
                    continue
                pair = f"{self.braced(self.sets[c])} and {self.braced(self.sets[d])}"
                raise InputError(f"circuits[{d}]", f"not a matroid: {pair} {problem}")

    def empty_set(self) -> IndependentSet:
        return _Shortfalls(self)

    def to_json(self) -> Json:
        return {"type": "circuits", "circuits": [self.names(circuit) for circuit in self.sets]}


class _Shortfalls(IndependentSet):
    """Counts how many elements each circuit lacks; `_nearly` masks those that lack just one."""

    def __init__(self, matroid: Circuits) -> None:
        super().__init__()
        self._matroid = matroid
        self._lacking = [len(circuit) for circuit in matroid.sets]
        self._nearly = sum(1 << c for c, count in enumerate(self._lacking) if count == 1)

    def circuit(self, element: int) -> list[int] | None:
        closed = self._nearly & self._matroid.holding[element]
        if not closed:
            return None
        return [e for e in self._matroid.sets[lowest_bit(closed)] if e != element]

    def _shift(self, element: int, change: int) -> None:
        for c in self._matroid.through[element]:
            if 1 in (self._lacking[c], self._lacking[c] + change):
                self._nearly ^= 1 << c
            self._lacking[c] += change

    def add(self, element: int) -> None:
        self.members.add(element)
        self._shift(element, -1)

    def remove(self, element: int) -> None:
        self.members.remove(element)
        self._shift(element, 1)
