"""Matroids that ask others: dual, minor, truncation, direct sum, and the user's oracle."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from checkers.reading.matroids.base import Matroid, Stepwise


class Dual(Matroid):
    """X is independent when the elements outside X span the inner matroid."""

    def __init__(self, inner: Matroid, size: int) -> None:
        self._inner = inner
        self._outside = set(range(size))

    def extend(self, elements: Iterable[int]) -> list[int]:
        if not (offered := list(elements)):
            return []  # and spare a pass over the whole ground set
        self.spend(len(self._outside))
        # An element can go exactly when the later ones and the other outsiders span it.
        needed = set(self._inner.greedy([*self._outside.difference(offered), *offered[::-1]]))
        taken = [element for element in offered if element not in needed]
        self._outside.difference_update(taken)
        return taken

    def retract(self, pushed: list[int]) -> None:
        self._outside.update(pushed)


class Minor(Matroid):
    """Element e is the inner matroid's `kept[e]`. The contracted stay on the inner stack."""

    def __init__(self, inner: Matroid, contracted: list[int], kept: list[int]) -> None:
        inner.extend(contracted)
        self._inner, self._kept = inner, kept
        self._own = {theirs: ours for ours, theirs in enumerate(kept)}

    def extend(self, elements: Iterable[int]) -> list[int]:
        return [self._own[e] for e in self._inner.extend([self._kept[e] for e in elements])]

    def retract(self, pushed: list[int]) -> None:
        self._inner.retract([self._kept[e] for e in pushed])


class Truncation(Matroid):
    def __init__(self, inner: Matroid, rank: int) -> None:
        self._inner, self._room = inner, rank

    def extend(self, elements: Iterable[int]) -> list[int]:
        taken = self._inner.extend(elements)
        self._inner.retract(taken[self._room :])
        taken = taken[: self._room]
        self._room -= len(taken)
        return taken

    def retract(self, pushed: list[int]) -> None:
        self._inner.retract(pushed)
        self._room += len(pushed)


class Sum(Matroid):
    """`homes[e]` is element e's summand, and its index there."""

    def __init__(self, summands: list[Matroid], homes: dict[int, tuple[int, int]]) -> None:
        self._summands, self._homes = summands, homes

    def _split(self, elements: list[int]) -> dict[int, list[int]]:
        shares: dict[int, list[int]] = {}
        for summand, inner in map(self._homes.__getitem__, elements):
            shares.setdefault(summand, []).append(inner)
        return shares

    def extend(self, elements: Iterable[int]) -> list[int]:
        offered = list(elements)
        shares = self._split(offered).items()
        taken = {(s, inner) for s, share in shares for inner in self._summands[s].extend(share)}
        return [element for element in offered if self._homes[element] in taken]

    def retract(self, pushed: list[int]) -> None:
        for summand, share in self._split(pushed).items():
            self._summands[summand].retract(share)


class Oracle(Stepwise):
    def __init__(self, test: Callable[[frozenset[str]], bool], names: list[str]) -> None:
        self._test, self._names = test, names
        self._stack: list[str] = []

    def push(self, element: int) -> bool:
        if independent := bool(self._test(frozenset([*self._stack, self._names[element]]))):
            self._stack.append(self._names[element])
        return independent

    def pop(self, element: int) -> None:
        self._stack.pop()
