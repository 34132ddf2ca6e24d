"""The rows of a rounding in floats. Errors are counted in shares of the first discrepancy."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate
from math import inf

import numpy as np
from gmpy2 import mpq

from certify.engines.arrays import Floats, Indices
from certify.engines.improving.goals import LeastExcess, RowRanges, whole_units
from certify.engines.lp.program import Constraint
from certify.problems.rounding.model import dot

# Limits and units are cut off here, so that floats hold their squares.
HUGE = 10**30
# A row's possible sums are listed if that takes at most this many operations on bits.
MOST_BITS = 10**8


class FreeRows:
    """Rows on the free elements, in whole units, with what the fixed ones leave of their limits."""

    def __init__(self, free: Sequence[int], y: Sequence[mpq], discrepancy: mpq) -> None:
        self._place = {e: at for at, e in enumerate(free)}
        self._y, self._discrepancy = y, discrepancy
        self._entries: list[tuple[Sequence[int] | Indices, Sequence[int] | Indices]] = []
        self._limits: list[tuple[float, float, float, bool, float]] = []
        self._floor = 0.0

    def add(self, row: Constraint, *, hard: bool = False) -> None:
        own = [e for e in row.entries if e in self._place]
        used = dot({e: w for e, w in row.entries.items() if e not in self._place}, self._y)
        amounts, unit = whole_units([row.entries[e] for e in own])
        low = -inf if row.lower is None else clipped((row.lower - used) / unit)
        high = inf if row.upper is None else clipped((row.upper - used) / unit)
        limits: tuple[float, float, float, bool, float]
        if hard:
            limits = np.ceil(low), np.floor(high), max(1.0, float(np.std(amounts or [0]))), True, 0
        else:
            limits = low, high, 1, False, self._share(unit)
            self._floor = max(self._floor, self._share(unit) * _least_miss(amounts, low, high))
        self._entries.append(([self._place[e] for e in own], amounts))
        self._limits.append(limits)

    def add_prefixes(self, weights: Sequence[mpq], x: Sequence[mpq]) -> None:
        """A row for each prefix of the free elements."""
        amounts, unit = whole_units([weights[e] for e in self._place])
        targets = accumulate(amount * x[e] for amount, e in zip(amounts, self._place))
        row = np.array(amounts)
        for count, target in enumerate(map(float, targets), 1):
            self._entries.append((np.arange(count), row[:count]))
            self._limits.append((target, target, 1, False, self._share(unit)))

    def add_running(self, line: Sequence[int], weights: Sequence[mpq]) -> None:
        """A row for the error of a line, if the share of each element is taken off as it passes."""
        own = [e for e in line if e in self._place]
        amounts, unit = whole_units([weights[e] for e in own])
        self._entries.append(([self._place[e] for e in own], amounts))
        self._limits.append((0, 0, 1, False, self._share(unit)))

    def _share(self, unit: mpq) -> float:
        return max(clipped(unit / self._discrepancy), 1 / HUGE)

    def goal(self) -> LeastExcess:
        low, high, tolerance, hard, unit = (np.array(column) for column in zip(*self._limits))
        limits = RowRanges(low.astype(float), high.astype(float), tolerance.astype(float), hard)
        return LeastExcess(limits, np.where(hard, 1, unit), self._floor)

    def matrix(self) -> Floats:
        matrix = np.zeros((len(self._entries), len(self._place)))
        for row, (places, amounts) in zip(matrix, self._entries):
            row[places] = amounts
        return matrix


def clipped(number: mpq) -> float:
    return float(max(-HUGE, min(HUGE, number)))


def _least_miss(amounts: list[int], low: float, high: float) -> float:
    """How near to its limits a row can come if nothing else counts."""
    total = sum(amounts)
    if low <= 0 or high >= total:
        return max(0, low - total, -high)
    middle = int((low + high) / 2)
    below, above = middle, middle + 1
    if total * len(amounts) <= MOST_BITS:
        sums = 1
        for amount in amounts:
            sums |= sums << amount
        below, higher = (sums & ((2 << middle) - 1)).bit_length() - 1, sums >> above
        above += (higher & -higher).bit_length() - 1
    return max(0, min(low - below, above - high))
