"""Rows over 0/1 choices as arrays: exact for deciding, and scaled floats for guiding."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy

from certify.engines.arrays import Array, exact_type


class Matrix:
    """Entry i is `values[i]`, in row `rows[i]` and column `columns[i]`. Rows are contiguous.

    `floats` has each row divided by its `scales`, its largest entry.
    """

    def __init__(self, rows: Sequence[Mapping[int, int]], width: int) -> None:
        self.height, self.width = len(rows), width
        lengths = list(map(len, rows))
        self.starts = numpy.cumsum([0, *lengths])
        self.rows = numpy.repeat(numpy.arange(len(rows)), lengths)
        self.columns = numpy.array([column for row in rows for column in row], int)
        self.scales = [max([1, *map(abs, row.values())]) for row in rows]
        self.reach = [sum(map(abs, row.values())) for row in rows]
        # With room for a few sums and differences of rows and their limits.
        self.dtype = exact_type(4 * max(self.reach, default=0))
        self.values = numpy.array([a for row in rows for a in row.values()], self.dtype)
        scaled = (a / scale for row, scale in zip(rows, self.scales) for a in row.values())
        self.floats = numpy.fromiter(scaled, float, len(self.values))

    def clipped(self, limits: Sequence[int]) -> list[int]:
        """Limits that say the same, and fit the arrays."""
        return [max(-r - 1, min(limit, r + 1)) for limit, r in zip(limits, self.reach)]

    def scaled(self, limits: Sequence[int]) -> Array:
        return numpy.array([limit / s for limit, s in zip(self.clipped(limits), self.scales)])

    def row_sums(self, entries: Array) -> Array:
        sums = numpy.zeros(self.height, entries.dtype)
        numpy.add.at(sums, self.rows, entries)
        return sums

    def column_sums(self, entries: Array) -> Array:
        sums = numpy.zeros(self.width, entries.dtype)
        numpy.add.at(sums, self.columns, entries)
        return sums

    def entries(self, row: int) -> slice:
        return slice(self.starts[row], self.starts[row + 1])
