"""A matroid given by the user's own independence test."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from typing import Any

from certify.answers.certificate import Json
from certify.models.matroids.base import IndependentSet, Matroid
from certify.values.errors import InputError


class Oracle(Matroid):
    """`is_independent` takes a frozenset of `elements`. It is trusted to define a matroid.

    A certificate cannot hold the function, so the checker needs it too, as a test on sets of
    names: pass `oracle=matroid.oracle`.

    >>> Oracle("abc", lambda chosen: len(chosen) <= 2).rank()
    2
    """

    def __init__(
        self, elements: Iterable[Hashable], is_independent: Callable[[frozenset[Any]], bool]
    ) -> None:
        super().__init__(elements)
        self._test = is_independent
        self.oracle = self._test_names
        if not is_independent(frozenset()):
            raise InputError("is_independent", "not a matroid: it refuses the empty set")

    def _test_names(self, names: frozenset[str]) -> bool:
        return self.is_independent(self.index[name] for name in names)

    def is_independent(self, subset: Iterable[int]) -> bool:
        return bool(self._test(frozenset(self.labels[e] for e in subset)))

    def empty_set(self) -> IndependentSet:
        return _Queried(self)

    def to_json(self) -> Json:
        return {"type": "oracle"}


class _Queried(IndependentSet):
    def __init__(self, matroid: Oracle) -> None:
        super().__init__()
        self._independent = matroid.is_independent

    def can_add(self, element: int) -> bool:
        return self._independent([*self.members, element])

    def circuit(self, element: int) -> list[int] | None:
        """Halve the members: a block meets the one circuit when dropping it ends the dependence."""
        if self.can_add(element):
            return None
        dependent = self.members | {element}
        found = []
        blocks = [sorted(self.members)] if self.members else []
        while blocks:
            block = blocks.pop()
            if not self._independent(dependent.difference(block)):
                continue
            if len(block) == 1:
                found.append(block[0])
            else:
                blocks += block[len(block) // 2 :], block[: len(block) // 2]
        return found
