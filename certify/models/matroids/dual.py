"""The dual of a matroid."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from certify.answers.certificate import Json
from certify.models.matroids.base import IndependentSet, Matroid


class Dual(Matroid):
    """The bases are the complements of the bases of `matroid`.

    >>> from certify import Uniform
    >>> Dual(Uniform("abcde", 2)).rank()
    3
    """

    cocircuit_cost = 0

    def __init__(self, matroid: Matroid) -> None:
        super().__init__(matroid.labels, matroid.elements)
        self.inner = matroid
        self.oracle = matroid.oracle

    def attribute(self, key: str) -> list[Any]:
        return self.inner.attribute(key)

    def empty_set(self) -> IndependentSet:
        return _Coindependent(self.inner, ())

    def independent_set(self, members: Iterable[int] = ()) -> IndependentSet:
        return _Coindependent(self.inner, members)

    def greedy(self, order: Iterable[int]) -> list[int]:
        # What the greedy basis leaves out when it takes these elements last, and backwards.
        listed = list(order)
        others = sorted(set(range(self.size)).difference(listed))
        basis = set(self.inner.greedy(others + listed[::-1]))
        return [e for e in listed if e not in basis]

    def to_json(self) -> Json:
        return {"type": "dual", "of": self.inner.to_json()}


class _Coindependent(IndependentSet):
    """Keeps a basis of the inner matroid that avoids the members; `_spare` is everything else."""

    def __init__(self, inner: Matroid, members: Iterable[int]) -> None:
        super().__init__()
        self.members.update(members)
        outside = [e for e in range(inner.size) if e not in self.members]
        self._basis = inner.independent_set(inner.greedy(outside))
        self._spare = set(outside) - self._basis.members

    def can_add(self, element: int) -> bool:
        return element in self._spare or bool(self._basis.replacements(element, self._spare))

    def circuit(self, element: int) -> list[int] | None:
        return None if self.can_add(element) else self._basis.replacements(element, self.members)

    def add(self, element: int) -> None:
        freed = element
        if element not in self._spare:
            freed = self._basis.replacements(element, self._spare)[0]
            self._basis.swap(freed, element)
        self._spare.remove(freed)
        self.members.add(element)

    def remove(self, element: int) -> None:
        self.members.remove(element)
        self._spare.add(element)

    def cocircuit(self, member: int, size: int) -> list[int]:
        return self._basis.circuit(member) or []

    def replacements(self, member: int, candidates: Iterable[int]) -> list[int]:
        freed = set(self._basis.circuit(member) or ())
        return [e for e in candidates if e in freed or self.can_add(e)]
