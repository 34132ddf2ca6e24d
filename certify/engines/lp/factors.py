"""Sparse LU factors in rationals."""

import heapq
from collections import defaultdict
from collections.abc import Callable

from certify.engines.lp.program import ZERO, Sparse


class Factors:
    """Gaussian elimination on a largest nonsingular part of a sparse matrix.

    Exact arithmetic has no stability to protect, so pivots are chosen for sparsity alone:
    a column with one entry if there is one, else the emptiest column of the shortest row.
    """

    def __init__(self, rows: dict[int, Sparse], check: Callable[[], None]) -> None:
        """Eliminate `rows` in place, calling `check` now and then for the time limit."""
        self.pivots: list[tuple[int, int]] = []
        self._upper = rows
        self._lower: dict[int, Sparse] = {}
        self._holders: dict[int, set[int]] = defaultdict(set)
        for index, row in rows.items():
            for column in row:
                self._holders[column].add(index)
        self._shortest = [(len(row), index) for index, row in rows.items()]
        heapq.heapify(self._shortest)
        self._lonely = [column for column, holders in self._holders.items() if len(holders) == 1]
        while pivot := self._choose():
            check()
            self._eliminate(*pivot)

    def _choose(self) -> tuple[int, int] | None:
        while self._lonely:
            column = self._lonely.pop()
            if len(self._holders[column]) == 1:
                return min(self._holders[column]), column
        while self._shortest:
            length, index = heapq.heappop(self._shortest)
            row = self._upper[index]
            if length and length == len(row) and index not in self._lower:
                return index, min(row, key=lambda column: len(self._holders[column]))
        return None

    def _eliminate(self, index: int, column: int) -> None:
        holders = self._holders
        self.pivots.append((index, column))
        pivot = self._upper[index][column]
        rest = [item for item in self._upper[index].items() if item[0] != column]
        multiples = self._lower[index] = {}
        for other in sorted(holders.pop(column) - {index}):
            row = self._upper[other]
            multiple = multiples[other] = row.pop(column) / pivot
            for place, entry in rest:
                if place not in row:
                    row[place] = -multiple * entry
                    holders[place].add(other)
                elif value := row[place] - multiple * entry:
                    row[place] = value
                else:
                    del row[place]
                    holders[place].remove(other)
            heapq.heappush(self._shortest, (len(row), other))
        for place, _ in rest:
            holders[place].remove(index)
            if len(holders[place]) == 1:
                self._lonely.append(place)

    def solve(self, right: Sparse) -> Sparse:
        """The nonzeros of z, by column, for which matrix . z = right on the pivot rows."""
        right = dict(right)
        for index, _ in self.pivots:
            if value := right.get(index):
                for other, multiple in self._lower[index].items():
                    right[other] = right.get(other, ZERO) - multiple * value
        solution: Sparse = {}
        for index, column in reversed(self.pivots):
            row = self._upper[index]
            total = right.get(index, ZERO)
            for place, entry in row.items():
                if place in solution:
                    total -= entry * solution[place]
            if total:
                solution[column] = total / row[column]
        return solution

    def solve_transposed(self, right: Sparse) -> Sparse:
        """The nonzeros of y, by row, for which y . matrix = right on the pivot columns."""
        right = dict(right)
        solution: Sparse = {}
        for index, column in self.pivots:
            if value := right.get(column):
                row = self._upper[index]
                value = solution[index] = value / row[column]
                for place, entry in row.items():
                    right[place] = right.get(place, ZERO) - entry * value
        for index, _ in reversed(self.pivots):
            total = solution.pop(index, ZERO)
            for other, multiple in self._lower[index].items():
                if other in solution:
                    total -= multiple * solution[other]
            if total:
                solution[index] = total
        return solution
