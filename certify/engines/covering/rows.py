"""The rows of a puzzle, as a proof by parts numbers them."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np
from gmpy2 import mpq

from certify.engines.arrays import Array, Indices, Mask

# The first two columns of `entries`.
SIZE, NOTHING = 0, 1
# From a to b, where None is no end.
Ends = tuple[int | None, int | None]


class PartLine(NamedTuple):
    """A part's total of a column is within the limits. `row` is its number in a proof."""

    row: int
    column: int
    least: int | None
    most: int | None

    def keeps(self, totals: Array) -> Mask:
        kept = np.ones(len(totals), bool) if self.least is None else totals >= self.least
        return kept if self.most is None else kept & (totals <= self.most)


class PartScale(NamedTuple):
    """A part's value is step × its total of the column + constant."""

    column: int
    step: int
    constant: int

    def line(self, row: int, window: Ends, size: int = 1) -> PartLine:
        """The totals at which the value is in the window; with a `size`, the mean's."""
        low, high = (None if end is None else (end - self.constant) * size for end in window)
        least = None if low is None else -(-low // self.step)
        return PartLine(row, self.column, least, None if high is None else high // self.step)


class PartGauge(NamedTuple):
    """A measure, by class. That of a spread has the range `ranges[spread]` in a case.

    Classes with equal `likeness` are seen with the same entries and factor.
    """

    row: int
    unit: mpq
    scales: dict[int, PartScale]
    mean: bool
    cap: int
    spread: int | None
    likeness: dict[int, Hashable]

    def window(self, ranges: Sequence[Ends]) -> Ends:
        a, b = (None, 0) if self.spread is None else ranges[self.spread]
        return a, None if b is None else b + self.cap


class SumOverParts(NamedTuple):
    """The values of all parts, in `unit`. Of `misses`, a part has the positive ones of several."""

    row: int
    unit: mpq
    least: int | None
    most: int | None
    scales: dict[int, PartScale]
    misses: dict[int, list[list[PartScale]]]


class PartShape(NamedTuple):
    """A class. `each` has the most copies in one part, and `lines` begins with the size."""

    parts: int
    optional: bool
    holds: Mask
    each: Indices
    lines: list[PartLine]
    or_zero: list[PartLine]
