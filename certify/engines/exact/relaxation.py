"""HiGHS suggests a combination of rows and a variable to split on. It decides nothing.

The LP minimises the worst violation of any row. Whatever its dual values are, rounded to integers
they give a valid inequality, which the search then tests exactly.
"""

from __future__ import annotations

from dataclasses import dataclass

import highspy
import numpy

from certify.engines.exact.model import combined
from certify.engines.exact.presolve import Inequality, System
from certify.engines.exact.proof import Sum
from certify.engines.highs import silent_highs
from certify.values.budget import Budget

# Dual values are good to about six digits, and more bits would only lengthen the proof.
MULTIPLIER_BITS = 20
# A value this near to an integer is not split on: ten times the error that HiGHS allows itself.
TOLERANCE = 1e-6


@dataclass(frozen=True)
class Advice:
    """A valid inequality that is tight here, and a fractional variable with its nearest value."""

    row: Inequality | None = None
    split: tuple[int, int] | None = None

    @property
    def summands(self) -> int:
        return len(self.row.fact.parts) if self.row and isinstance(self.row.fact, Sum) else 0


class ScaledRelaxation:
    """Columns are scaled to [0, 1] and rows by powers of two, so that numbers of any size fit."""

    def __init__(self, system: System, budget: Budget) -> None:
        self.model, self.variables, self.budget = system.model, system.variables, budget
        self.column = {variable: at for at, variable in enumerate(self.variables)}
        self.span = {v: max(1, self.model.high[v] - self.model.low[v]) for v in self.variables}
        self.shifts: list[int] = []
        self.influence = numpy.zeros(len(self.variables))
        self.threshold: int | None = None
        self.indices = numpy.arange(len(self.variables), dtype=numpy.int32)
        self.is_choice = numpy.array([v < self.model.objective for v in self.variables])
        self.widths = numpy.array(
            [self.span[v] if v < self.model.objective else 1 for v in self.variables]
        )
        self.highs = silent_highs(presolve="off")
        count = len(self.variables)
        self.highs.addVars(count, numpy.zeros(count), numpy.ones(count))
        self.highs.addVar(-highspy.kHighsInf, highspy.kHighsInf)
        self.highs.changeColCost(len(self.variables), 1)

    def _add_row(self, row: Inequality) -> None:
        spans = [a * self.span[v] for v, a in row.terms.items()]
        shift = max((span.bit_length() for span in spans), default=0)
        columns = [self.column[v] for v in row.terms]
        values = [span / (1 << shift) for span in spans]
        self.shifts.append(shift)
        self.influence[columns] += numpy.abs(values)
        self.highs.addRow(
            -highspy.kHighsInf,
            0,
            len(columns) + 1,
            numpy.array([*columns, len(self.variables)], dtype=numpy.int32),
            numpy.array([*values, -1.0]),
        )

    def _set_limits(self, rows: list[Inequality], first: int, threshold: int) -> None:
        for number in self.budget.timed(range(first, len(rows))):
            row, scale = rows[number], 1 << self.shifts[number]
            room = row.room(threshold) - sum(a * self.model.low[v] for v, a in row.terms.items())
            reach = scale * (len(row.terms) + 1)
            limit = max(-reach, min(room, reach)) / scale
            self.highs.changeRowBounds(number, -highspy.kHighsInf, limit)

    def advise(self, rows: list[Inequality], bounds: list[int], threshold: int) -> Advice:
        """Solve the LP of one case. `rows` only ever grows; `bounds` is as in `Branching`."""
        known = len(self.shifts)
        for row in self.budget.timed(rows[known:]):
            self._add_row(row)
        self._set_limits(rows, known if threshold == self.threshold else 0, threshold)
        self.threshold = threshold
        low, span = self.model.low, self.span
        lower = numpy.array([(bounds[2 * v] - low[v]) / span[v] for v in self.variables])
        upper = numpy.array([(-bounds[2 * v + 1] - low[v]) / span[v] for v in self.variables])
        self.highs.changeColsBounds(len(self.variables), self.indices, lower, upper)
        if (seconds := self.budget.remaining()) is not None:
            # Its clock runs on from one solve to the next.
            self.highs.setOptionValue("time_limit", self.highs.getRunTime() + seconds)
        self.highs.run()
        self.budget.check()
        if self.highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return Advice()
        solution = self.highs.getSolution()
        values = numpy.array(solution.col_value[:-1]) * self.widths
        distance = numpy.abs(values - numpy.round(values)) * self.is_choice * (lower < upper)
        best = int(numpy.argmax((distance > TOLERANCE) * distance * self.influence))
        split = (self.variables[best], round(values[best])) if distance[best] > TOLERANCE else None
        return Advice(self._combination(rows, solution.row_dual), split)

    def _combination(self, rows: list[Inequality], duals: list[float]) -> Inequality | None:
        scale = 1 << MULTIPLIER_BITS
        weights = {at: round(-dual * scale) for at, dual in enumerate(duals) if dual * scale < -1}
        if not weights:
            return None
        top = max(self.shifts[at] for at in weights)
        parts = [(rows[at], weight << top - self.shifts[at]) for at, weight in weights.items()]
        return Inequality(
            combined((row.terms, factor) for row, factor in parts),
            sum(row.limit * factor for row, factor in parts),
            sum(row.slope * factor for row, factor in parts),
            Sum([(row.fact, factor) for row, factor in parts]),
        )
