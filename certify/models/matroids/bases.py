"""Matroids given by the list of their bases."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from functools import reduce
from operator import or_

from certify.answers.certificate import Json
from certify.models.matroids.base import IndependentSet
from certify.models.matroids.listed import ListedMatroid, lowest_bit
from certify.values.errors import InputError


class Bases(ListedMatroid):
    """The subsets of the listed `bases`, which must satisfy the exchange axiom.

    >>> Bases("abc", ["ab", "ac"]).rank([1, 2])
    1
    """

    def __init__(self, elements: Iterable[Hashable], bases: Iterable[Iterable[Hashable]]) -> None:
        super().__init__(elements, bases, "bases")
        if not self.sets:
            raise InputError("bases", "is empty; a matroid has at least one basis")
        for b, basis in enumerate(self.sets):
            if len(basis) != len(self.sets[0]):
                sizes = f"has {len(basis)} elements, but bases[0] has {len(self.sets[0])}"
                raise InputError(f"bases[{b}]", f"not a matroid: {self.braced(basis)} {sizes}")
        self._require_exchanges()

    def _require_exchanges(self) -> None:
        """Every basis must hold some element that completes B − x, for each basis B and x in B."""
        completions: dict[frozenset[int], list[int]] = {}
        for basis in map(frozenset, self.sets):
            for x in basis:
                completions.setdefault(basis - {x}, []).append(x)
        for rest, options in completions.items():
            missed = self.every_set ^ reduce(or_, (self.holding[x] for x in options))
            if missed:
                first = self.braced(sorted([*rest, options[0]]))
                other = self.braced(self.sets[lowest_bit(missed)])
                name = self.elements[options[0]]
                cause = f"exchange fails: no element of {other} can replace {name} in {first}"
                raise InputError("bases", f"not a matroid: {cause}")

    def empty_set(self) -> IndependentSet:
        return _Extensions(self)

    def to_json(self) -> Json:
        return {"type": "bases", "bases": [self.names(basis) for basis in self.sets]}


class _Extensions(IndependentSet):
    """Keeps, as bit masks, the bases that hold all members and those that lack exactly one."""

    def __init__(self, matroid: Bases) -> None:
        super().__init__()
        self._holding, self._every_basis = matroid.holding, matroid.every_set
        self._lack_none, self._lack_one = matroid.every_set, 0

    def can_add(self, element: int) -> bool:
        return bool(self._lack_none & self._holding[element])

    def circuit(self, element: int) -> list[int] | None:
        if self.can_add(element):
            return None
        nearly = self._lack_one & self._holding[element]
        return [e for e in self.members if nearly & ~self._holding[e]]

    def add(self, element: int) -> None:
        holding = self._holding[element]
        self._lack_one = self._lack_one & holding | self._lack_none & ~holding
        self._lack_none &= holding
        self.members.add(element)

    def remove(self, element: int) -> None:
        self.members.remove(element)
        self._lack_none, self._lack_one = self._every_basis, 0
        for member in self.members:
            self.add(member)
