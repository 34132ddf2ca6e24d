"""A partition that is being improved, and the record of a change to it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from gmpy2 import mpq

from certify.models.matroids import IndependentSet, Matroid


@dataclass(frozen=True)
class Step:
    """The parts of `pair` exchange the elements `moved`. A repair also has its τ and t."""

    pair: tuple[int, int]
    moved: list[int]
    tau: mpq | None = None
    t: int | None = None


class Allocation:
    """Independent sets with integer weights. A part's circuit structure is built on first use."""

    def __init__(self, matroid: Matroid, weights: list[int], parts: list[list[int]]) -> None:
        self.matroid, self.weights = matroid, weights
        self.members = [set(part) for part in parts]
        self.loads = [sum(map(weights.__getitem__, part)) for part in parts]
        self.owner = [0] * len(weights)
        for home, part in enumerate(parts):
            for element in part:
                self.owner[element] = home
        self._sets: dict[int, IndependentSet] = {}

    def part(self, index: int) -> IndependentSet:
        if index not in self._sets:
            self._sets[index] = self.matroid.independent_set(sorted(self.members[index]))
        return self._sets[index]

    def exchange(self, i: int, j: int, given: Sequence[int], taken: Sequence[int]) -> None:
        """Move `given` from part i to part j and `taken` back. Both must end independent."""
        for home, leaving, entering in (i, given, taken), (j, taken, given):
            part = self.part(home)
            for element in leaving:
                part.remove(element)
                self.members[home].remove(element)
                self.loads[home] -= self.weights[element]
            for element in entering:
                part.add(element)
                self.members[home].add(element)
                self.loads[home] += self.weights[element]
                self.owner[element] = home
