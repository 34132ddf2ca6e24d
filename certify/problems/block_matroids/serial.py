"""The search for a serial symmetric exchange, and the case tree of a search that failed."""

from __future__ import annotations

import random
from collections.abc import Iterable, Iterator, Sequence

from certify.models.matroids import Dual, Graphic, Matroid
from certify.problems.block_matroids.forests import exchange_forests
from certify.values.budget import Budget
from certify.values.errors import LimitReached

# The element that leaves the first basis, and the one that enters it.
Swap = tuple[int, int]
# The branches of one case: the side that turns dependent, or the number of the next case.
Case = list[str | int]

# Every dead end is held in memory.
MOST_DEAD_ENDS = 5_000_000
# The first descent gives up after so many dead ends, and each later one after one in so many more:
# early restarts escape a poor swap, and long descents repeat less of the way down.
FIRST_PATIENCE, PATIENCE_DIVISOR = 50, 10


class SerialSearch:
    """Turn `basis` into `other` and back at once, by single swaps that keep both bases.

    The orders must begin with `leaving` and `entering`. A state is the bit mask of the elements
    that have changed sides.
    """

    def __init__(
        self,
        matroid: Matroid,
        basis: Iterable[int],
        other: Iterable[int],
        leaving: Sequence[int] = (),
        entering: Sequence[int] = (),
        budget: Budget | None = None,
    ) -> None:
        self._matroid, self._budget = matroid, budget or Budget()
        self._basis, self._other = set(basis), set(other)
        self._going = sorted(self._basis - self._other)
        self._coming = sorted(self._other - self._basis)
        self._leaving, self._entering = leaving, entering
        self._dead: set[int] = set()

    def find(self) -> list[Swap] | None:
        """The swaps in order, or None if there are none. Raises LimitReached."""
        self._budget.check()
        if not self._leaving and not self._entering:
            swaps = _constructed(self._matroid, self._basis, self._other, self._budget)
            if swaps is not None:
                return swaps
        # A poor early swap can hide under a huge subtree, so start afresh now and then.
        # Dead ends are remembered, so no work is lost and the search stays complete.
        going, patience = list(self._going), FIRST_PATIENCE
        while 0 not in self._dead:
            if (swaps := self._descend(going, patience)) is not None:
                return swaps
            if len(self._dead) > MOST_DEAD_ENDS:
                raise LimitReached(f"the search met more than {MOST_DEAD_ENDS:,} dead ends")
            self._budget.report(f"searching for exchanges, {len(self._dead):,} dead ends")
            random.Random(patience).shuffle(going)
            patience += patience // PATIENCE_DIVISOR
        return None

    def _descend(self, going: list[int], patience: int) -> list[Swap] | None:
        """Search depth-first, and give up after `patience` new dead ends."""
        first = self._matroid.independent_set(sorted(self._basis))
        second = self._matroid.independent_set(sorted(self._other))

        def moves(state: int) -> Iterator[Swap]:
            coming = set(_permitted(state, self._coming, self._entering))
            for out in _permitted(state, going, self._leaving):
                partners = sorted(coming.intersection(second.circuit(out) or ()))
                for into in sorted(first.replacements(out, partners)):
                    if state | 1 << out | 1 << into not in self._dead:
                        yield out, into

        state, pending = 0, [moves(0)]
        swaps: list[Swap] = []
        while len(swaps) < len(going):
            self._budget.check()
            if swap := next(pending[-1], None):
                out, into = swap
                swaps.append(swap)
                pending.append(moves(state | 1 << out | 1 << into))
            else:
                self._dead.add(state)
                patience -= 1
                if not swaps or not patience:
                    return None
                into, out = swaps.pop()
                pending.pop()
            first.swap(into, out)
            second.swap(out, into)
            state ^= 1 << out | 1 << into
        return swaps

    def case_tree(self) -> list[Case]:
        """After `find` gave None: every reachable state with its branches, level by level."""
        number = {0: 0}
        states = [0]
        cases: list[Case] = []
        for state in states:
            self._budget.check()
            moved = {e for e in self._going + self._coming if state >> e & 1}
            branches: Case = []
            for out in _permitted(state, self._going, self._leaving):
                for into in _permitted(state, self._coming, self._entering):
                    after = state | 1 << out | 1 << into
                    if after not in self._dead:
                        first = self._basis ^ moved ^ {out, into}
                        branches.append("other" if self._matroid.is_independent(first) else "basis")
                        continue
                    if after not in number:
                        number[after] = len(states)
                        states.append(after)
                    branches.append(number[after])
            cases.append(branches)
        return cases


def _permitted(state: int, side: list[int], prescribed: Sequence[int]) -> list[int]:
    step = state.bit_count() // 2
    return [prescribed[step]] if step < len(prescribed) else [e for e in side if not state >> e & 1]


def _constructed(
    matroid: Matroid, basis: set[int], other: set[int], budget: Budget
) -> list[Swap] | None:
    """The swaps for a graph or its dual, which need no search."""
    if isinstance(matroid, Dual):
        # The complement of `other` loses and gains the same elements as `basis`.
        ground = set(range(matroid.size))
        return _constructed(matroid.inner, ground - other, ground - basis, budget)
    return exchange_forests(matroid, basis, other, budget) if isinstance(matroid, Graphic) else None
