"""Branch and bound on Lagrange's bound: the search for 0/1 programs with a knapsack or matroid.

A closed case knows, as bits, the fixed choices that it needed. Fixings that nothing needed are left
out of the proof, and a decision that was not needed has no second case.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy

from certify.engines import tariffs
from certify.engines.arrays import SAFE_BITS, Array
from certify.engines.exact.engine import Engine
from certify.engines.exact.lagrange import TOLERANCE, Lagrangian, Proved
from certify.engines.exact.proof import Fork, Step
from certify.engines.exact.subproblems import Box, FixedChoices
from certify.engines.improving.matrix import Matrix
from certify.engines.work import Effort
from certify.values.budget import Budget

# A case starts from its parent's multipliers, so few steps are worth waiting for.
PATIENCE = 2
# After fixing this share of the free choices, the bound is worth raising again before a split.
ENOUGH_FIXED = 0.15
# A choice with this mean is tried at 1 first: that settles more than 0 does.
LIKELY = 0.3
# The checker's work on a leaf that is a plain row.
ROW_CHECKING = 10

# How a case is closed, and the fixed choices that this needs.
Closing = tuple[Step, int]


@dataclass(slots=True)
class _Fixing:
    """`other` closes the case of the other value. A decision has none until it is reversed."""

    choice: int
    value: bool
    other: Closing | None
    multipliers: Array | None = None
    checking: int = ROW_CHECKING


def _bits(flags: Array) -> int:
    return int.from_bytes(numpy.packbits(flags, bitorder="little").tobytes(), "little")


class Pricing(Engine):
    """`is_solution` has the last word on a point.

    `sums` counts the rows that the proof may add, and `checking` the checker's work on it.
    """

    def __init__(
        self,
        bound: Lagrangian,
        multipliers: Array,
        threshold: int,
        is_solution: Callable[[Array], bool],
        budget: Budget,
    ) -> None:
        super().__init__(threshold)
        self.bound, self.multipliers, self.is_solution = bound, multipliers, is_solution
        self.effort, self.sums, self.checking = Effort(None, budget), 0, 0
        self.model = model = bound.model
        size = model.objective
        terms = [{v: a for v, a in row.terms.items() if a and v < size} for row in model.rows]
        self.matrix = matrix = Matrix(terms, size)
        self.positive, self.sizes = matrix.values > 0, abs(matrix.values)
        self.ones, self.free = numpy.zeros(size, bool), numpy.ones(size, bool)
        self.trail: list[_Fixing] = []
        # The equation that lets only one of some choices be 1, if there is such.
        self.rivalry = numpy.full(size, -1)
        for row in model.equations:
            if model.rows[row].limit == 1:
                self.rivalry[matrix.columns[matrix.entries(row)]] = row
        limited = ~numpy.isin(matrix.rows, [r + side for r in model.equations for side in (0, 1)])
        self.influence = matrix.column_sums(abs(matrix.floats) * limited) + TOLERANCE
        self.lower_threshold(threshold)
        self.effort.spend(tariffs.QUICK_PASS(len(matrix.values)))

    def lower_threshold(self, threshold: int) -> None:
        self.threshold, objective = threshold, self.model.objective
        limits = [row.limit - row.terms.get(objective, 0) * threshold for row in self.model.rows]
        self.limits = numpy.array(self.matrix.clipped(limits), self.matrix.dtype)

    def advance(self, until: int) -> list[int] | None:
        found = None
        while self.proof is None and found is None and self.work < until:
            self.effort.budget.check()
            if closing := self._propagate():
                self._close(closing)
            else:
                found = self._examine()
            self.work = self.effort.spent
        return found

    def _fix(self, fixing: _Fixing) -> None:
        self.free[fixing.choice], self.ones[fixing.choice] = False, fixing.value
        self.trail.append(fixing)

    def _by_row(self, row: int, raising: Array) -> Closing:
        entries = self.matrix.entries(row)
        needed = numpy.zeros(len(self.free), bool)
        needed[self.matrix.columns[entries][raising[entries]]] = True
        return row, _bits(needed)

    def _propagate(self) -> Closing | None:
        matrix = self.matrix
        while True:
            self.effort.spend(tariffs.PROPAGATION(len(matrix.values)))
            ones, free = self.ones[matrix.columns], self.free[matrix.columns]
            slack = self.limits - matrix.row_sums(matrix.values * (ones | free & ~self.positive))
            raising = ~free & (ones == self.positive)
            if len(failed := numpy.flatnonzero(slack < 0)):
                return self._by_row(int(failed[0]), raising)
            forced = numpy.flatnonzero(free & (self.sizes > slack[matrix.rows]))
            if not len(forced):
                return None
            reasons: dict[int, Closing] = {}
            listed = (
                column[forced].tolist() for column in (matrix.rows, matrix.columns, self.positive)
            )
            for row, choice, positive in zip(*listed):
                if self.free[choice]:
                    if row not in reasons:
                        reasons[row] = self._by_row(row, raising)
                    self._fix(_Fixing(choice, not positive, reasons[row]))
            self.effort.spend(tariffs.FORCING(len(forced), len(reasons)))

    def _examine(self) -> list[int] | None:
        """Close the case, narrow it, or split it; or return choices within the threshold."""
        bound, effort = self.bound, self.effort
        box = bound.subproblem(FixedChoices(self.ones.copy(), self.free.copy(), self.threshold))
        effort.spend(tariffs.PRICED_NODE(len(self.free)))
        ascent = bound.ascend(box, self.multipliers, PATIENCE, effort)
        self.multipliers = ascent.multipliers
        for point in ascent.points[::-1] + ([] if self.free.any() else [self.ones]):
            choices: list[int] = point.astype(int).tolist()
            if self.is_solution(point) and self.model.value(choices) <= self.threshold:
                return choices
        proved = bound.prove(box, ascent.multipliers, effort)
        needs = _bits(self.ones | ~self.free & box.tempting(proved.form, proved.least))
        self.sums += 1
        self.checking += len(self.free) + box.checking[1] * box.parts
        if proved.excess > 0:
            self._close((proved.step, needs))
            return None
        before = self.free.sum()
        self._narrow(box, proved, needs)
        if self.free.sum() >= before * (1 - ENOUGH_FIXED) and (closing := self._propagate()):
            self._close(closing)
        elif self.free.sum() >= before * (1 - ENOUGH_FIXED):
            doubt = (
                (numpy.minimum(ascent.mean, 1 - ascent.mean) + TOLERANCE)
                * self.influence
                * self.free
            )
            choice = int(doubt.argmax())
            self._fix(_Fixing(choice, bool(ascent.mean[choice] > LIKELY), None, ascent.multipliers))
        return None

    def _narrow(self, box: Box, proved: Proved, needs: int) -> None:
        """Fix each choice whose other value would raise the bound past the threshold."""
        at_zero, at_one = box.rises(proved.form)
        free, spare = box.case.free, -proved.excess
        if at_one.dtype != object:
            spare = min(spare, 2**SAFE_BITS)
        self.effort.spend(tariffs.PROBING(proved.least.work if proved.least else 0, len(free)))
        for choice in numpy.flatnonzero(free & (at_zero > spare)).tolist():
            self._fix(_Fixing(choice, True, (proved.step, needs), checking=sum(box.checking)))
        # A choice at 1 also puts its rivals at 0.
        displaced = numpy.flatnonzero(free & (at_zero > 0) & (self.rivalry >= 0))
        losses = numpy.zeros(len(self.limits) + 1, at_zero.dtype)
        numpy.add.at(losses, self.rivalry[displaced], at_zero[displaced])
        jointly = at_one + numpy.where(self.rivalry >= 0, losses[self.rivalry] - at_zero, 0)
        rivals: dict[int, list[int]] = {}
        for choice in displaced.tolist():
            rivals.setdefault(int(self.rivalry[choice]), []).append(choice)
        taken = numpy.isin(self.rivalry, self.rivalry[self.ones & (self.rivalry >= 0)])
        dropped = numpy.flatnonzero(self.free & ~taken & (jointly > spare)).tolist()
        for choice in dropped:
            step, row = proved.step, int(self.rivalry[choice])
            changed = int(proved.form[choice] < 0)
            if at_one[choice] <= spare:
                changed += len(rivals[row])
                for rival in rivals[row]:
                    step = step if rival == choice else Fork(rival, False, 1, row, step)
            checking = box.checking[0] + changed * box.checking[1]
            self._fix(_Fixing(choice, False, (step, needs), checking=checking))
        self.effort.spend(tariffs.DROPPING(len(dropped)))

    def _close(self, closing: Closing) -> None:
        """The current case is impossible: finish every case that this completes, open the next."""
        step, needs = closing
        while self.trail:
            fixing = self.trail.pop()
            choice, value = fixing.choice, fixing.value
            self.free[choice], self.ones[choice] = True, False
            self.effort.spend(tariffs.CLOSING_A_CASE())
            if not needs >> choice & 1:
                continue
            needs ^= 1 << choice
            if fixing.other is None:
                self._fix(_Fixing(choice, not value, (step, needs)))
                self.multipliers = fixing.multipliers  # type: ignore[assignment]
                return
            step = Fork(choice, not value, int(value), step, fixing.other[0])
            needs |= fixing.other[1]
            self.kept += 2
            self.checking += fixing.checking
        self.proof = step
