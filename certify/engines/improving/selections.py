"""Chosen elements: any set, so many of each group, or a basis of a matroid."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from certify.engines import tariffs
from certify.engines.arrays import Floats, Indices
from certify.engines.improving.beam import Options
from certify.engines.improving.goals import RowRanges
from certify.engines.improving.layouts import (
    Layout,
    Moves,
    Random,
    Region,
    Way,
    finest_moves,
    sample,
)
from certify.models.matroids import Matroid

# A step weighs so many entries, in at least and at most so many moves, of so many first elements.
STEP_ENTRIES, FEWEST_MOVES, MOST_MOVES, MOST_FIRST = 20_000, 60, 500, 24
# The finest swaps are sought among this many entries.
FINE_ENTRIES = 60_000
# The sizes of regions: a beam finds the best of the smallest, and gains little beyond the largest.
REGION_ITEMS = 16, 32, 64, 100
# A step asks a matroid for this many circuits.
MOST_CIRCUITS = 40
# A region asks for more, since it keeps only the finest swaps that go together.
REGION_CIRCUITS = 4 * MOST_CIRCUITS


class Subset(Layout):
    """A chosen element e adds `matrix[:, e]` to the rows.

    With `groups`, a move keeps the count of each. Rows must hold those counts too, for the regions.
    """

    def __init__(self, matrix: Floats, state: Indices, groups: Indices | None = None) -> None:
        # Element -1 is a blank, so a single change is a pair with it.
        self._matrix = np.pad(matrix, ((0, 0), (0, 1)))
        self._groups = groups
        self._rows = np.arange(len(matrix))
        self._most_moves = min(MOST_MOVES, max(FEWEST_MOVES, STEP_ENTRIES // len(matrix)))
        self.reset(state)

    def reset(self, state: Indices) -> None:
        self.state = state.copy()
        self.values = self._matrix[:, :-1] @ state

    def _signs(self) -> Indices:
        """What a change of each element does to its 0 or 1."""
        return np.append(1 - 2 * self.state, 0)

    def _flip(self, elements: Indices) -> None:
        self.values += self._matrix[:, elements] @ (1 - 2 * self.state[elements])
        self.state[elements] ^= 1

    def make(self, first: int, second: int) -> None:
        self._flip(np.array([first, second] if second >= 0 else [first]))

    def _as_moves(self, first: Indices, second: Indices, work: int) -> Moves:
        signs, matrix = self._signs(), self._matrix
        deltas = matrix.take(first, axis=1) * signs[first]
        deltas += matrix.take(second, axis=1) * signs[second]
        items = np.column_stack([first, second])
        return Moves(items, self._rows[:, None], deltas, tariffs.SELECTION_MOVES(work, deltas.size))

    def _pairs(self, first: Indices, most: int, random: Random) -> tuple[Indices, Indices]:
        """Some of the moves of these elements."""
        if self._groups is None:
            partners = random.integers(len(self.state), size=most)
            ones = first[random.integers(len(first), size=most)] if len(first) else first
            distinct = ones != partners[: len(ones)]
            blanks = np.full(len(first), -1)
            return np.append(first, ones[distinct]), np.append(
                blanks, partners[: len(ones)][distinct]
            )
        possible = self._groups[first, None] == self._groups
        possible &= self.state[first, None] != self.state
        at, second = np.divmod(sample(possible.ravel().nonzero()[0], most, random), len(self.state))
        return first[at], second

    def moves(self, row: int, sign: float, random: Random) -> Moves:
        helpful = (sign * self._matrix[row] * self._signs() > 0).nonzero()[0]
        pairs = self._pairs(sample(helpful, MOST_FIRST, random), self._most_moves, random)
        return self._as_moves(*pairs, 60 + len(self.state) // 10)

    def regions(self) -> list[Way]:
        return [self._finest_swaps, self._few_rows]

    def _finest_swaps(self, row: int, windows: RowRanges, random: Random) -> Region | None:
        first = sample(self._matrix[row].nonzero()[0], REGION_ITEMS[-1], random)
        pairs = self._pairs(first, FINE_ENTRIES // len(self._rows), random)
        return finest_moves(self, self._as_moves(*pairs, 0), windows, random)

    def _few_rows(self, row: int, windows: RowRanges, random: Random) -> Region | None:
        """The elements of a row, and of rows that share elements with it."""
        wanted = min(random.choice(REGION_ITEMS), len(self.state))
        inside = self._matrix[row, :-1] != 0
        for _ in range(wanted):
            if not 0 < inside.sum() < wanted:
                break
            near = self._matrix[:, random.choice(inside.nonzero()[0])] != 0
            near = (near & ~windows.hard).nonzero()[0]
            inside |= self._matrix[random.choice(near) if len(near) else row, :-1] != 0
        elements = sample(inside.nonzero()[0], wanted, random)
        if self._groups is not None:
            mates = np.isin(self._groups, self._groups[elements])
            mates[elements] = False
            elements = np.append(elements, sample(mates.nonzero()[0], wanted // 2, random))
        return self._region(elements) if len(elements) else None

    def _region(self, elements: Indices) -> Region:
        rows = np.flatnonzero(self._matrix[:, elements].any(axis=1))
        deltas = np.zeros((len(elements), 2, len(rows)))
        deltas[:, 1] = self._matrix[rows[:, None], elements].T
        start = self.values[rows] - self.state[elements] @ deltas[:, 1]
        options = Options(deltas, np.ones((len(elements), 2)))
        return Region(
            rows, start, options, lambda y: self._flip(elements[y != self.state[elements]])
        )


class BasisSubset(Subset):
    """The chosen of the matroid's `elements`, with all of `kept`, are a basis after every move."""

    def __init__(
        self,
        matrix: Floats,
        state: Indices,
        matroid: Matroid,
        elements: Sequence[int],
        kept: Sequence[int],
    ) -> None:
        self._matroid, self._kept = matroid, list(kept)
        self._elements: Indices = np.array(elements)
        self._place = np.full(matroid.size, -1)
        self._place[self._elements] = np.arange(len(elements))
        super().__init__(matrix, state)

    def reset(self, state: Indices) -> None:
        super().reset(state)
        members = [*self._kept, *self._elements[state > 0].tolist()]
        self._basis = self._matroid.independent_set(members)

    def make(self, first: int, second: int) -> None:
        self._basis.swap(int(self._elements[first]), int(self._elements[second]))
        super().make(first, second)

    def _circuit(self, element: int) -> list[int]:
        return self._basis.circuit(int(self._elements[element])) or []

    def _exchanges(self, entering: Indices) -> tuple[Indices, Indices, int]:
        circuits = [self._circuit(e) for e in entering.tolist()]
        first = np.repeat(entering, list(map(len, circuits)))
        second = self._place[[e for circuit in circuits for e in circuit]]
        return first[second >= 0], second[second >= 0], tariffs.EXCHANGES(len(circuits), len(first))

    def moves(self, row: int, sign: float, random: Random) -> Moves:
        effect = sign * self._matrix[row] * self._signs()
        outside = random.permutation(np.flatnonzero(self.state == 0))
        in_row = effect[outside] != 0
        entering = np.append(outside[in_row][: MOST_CIRCUITS // 2], outside[~in_row])
        first, second, work = self._exchanges(entering[:MOST_CIRCUITS])
        helpful = sample(
            (effect[first] + effect[second] > 0).nonzero()[0], self._most_moves, random
        )
        return self._as_moves(first[helpful], second[helpful], work)

    def regions(self) -> list[Way]:
        return [self._finest_swaps]

    def _finest_swaps(self, row: int, windows: RowRanges, random: Random) -> Region | None:
        """Any of these swaps can be made together: none removes a member of an earlier circuit."""
        outside = sample(np.flatnonzero(self.state == 0), REGION_CIRCUITS, random)
        first, second, _ = self._exchanges(outside)
        some = sample(np.arange(len(first)), FINE_ENTRIES // len(self._rows), random)
        needed: set[int] = set()

        def compatible(entering: int, leaving: int) -> bool:
            if self._elements[leaving] in needed:
                return False
            needed.update(self._circuit(entering))
            return True

        moves = self._as_moves(first[some], second[some], 0)
        return finest_moves(self, moves, windows, random, compatible)
