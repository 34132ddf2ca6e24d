"""Lagrange's bound: price some rows into the objective, and solve what is left exactly."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from math import inf

import numpy
from gmpy2 import mpq

from certify.engines import tariffs
from certify.engines.arrays import Array, exact_type
from certify.engines.exact.model import IntegerProgram, combined
from certify.engines.exact.proof import Fact, Step, Sum
from certify.engines.exact.subproblems import Box, FixedChoices, Least, Subproblem
from certify.engines.improving.matrix import Matrix
from certify.engines.improving.subsets import SLOWER_IF_LONG
from certify.engines.work import Effort

# Multipliers are rounded to this fraction of the objective's unit.
PRECISION = 2**14
# How much of the last direction is kept, which damps the zigzag of subgradients.
MOMENTUM = 0.6
# The weight of each new point in the running mean, which estimates the LP's solution.
MEAN_WEIGHT = 0.08
# Steps are these multiples of Polyak's, at first and at the least.
FIRST_STEP, SHORTEST_STEP = 1.0, 0.01
# They aim past the threshold by this share of the way to it, or they would never get there.
OVERSHOOT = 0.1
# A step counts as progress if it gains this share of the way that is left.
LEAST_GAIN = 0.01
# An excess of this share of the aim is clear of rounding, and closes the case.
CLEAR = 0.001
# Floats within this of a limit count as keeping it; integers then decide.
TOLERANCE = 1e-9


@dataclass(frozen=True)
class Ascent:
    """`excess` is the bound less what the threshold allows, in floats; above 0 it closes the case.

    `points` are those met on the way that keep every priced row, as far as floats can tell.
    """

    multipliers: Array
    excess: float
    mean: Array
    points: list[Array]


@dataclass(frozen=True)
class Proved:
    """`step` closes the case if `excess`, a multiple of `1/slope` units, is above 0."""

    step: Step
    excess: int
    slope: int
    form: Array
    least: Least | None


class Lagrangian:
    """`guide` adds up rows that bound the objective. `priced` rows get multipliers."""

    def __init__(
        self,
        model: IntegerProgram,
        guide: Sequence[tuple[int, int]],
        priced: Sequence[int],
        subproblem: Subproblem,
    ) -> None:
        self.model, self.guide, self.priced, self.subproblem = model, guide, priced, subproblem
        terms = combined((model.rows[row].terms, factor) for row, factor in guide)
        self.slope = -terms.pop(model.objective)
        self.limit = sum(model.rows[row].limit * factor for row, factor in guide)
        self.costs = [terms.get(choice, 0) for choice in range(model.objective)]
        self.scale = max([1, *map(abs, self.costs)])
        self.float_costs = numpy.array([cost / self.scale for cost in self.costs])
        self.matrix = Matrix([model.rows[row].terms for row in priced], model.objective)
        self.limits = [model.rows[row].limit for row in priced]
        self.float_limits = self.matrix.scaled(self.limits)
        equations = set(model.equations)
        self.floors = numpy.array([-inf if row in equations else 0.0 for row in priced])

    def allowed(self, threshold: int) -> float:
        return float(mpq(self.limit + self.slope * threshold, self.scale))

    def form(self, multipliers: Array) -> Array:
        matrix = self.matrix
        form = matrix.column_sums(multipliers[matrix.rows] * matrix.floats)
        form += self.float_costs
        return form

    def ascend(self, box: Box, start: Array, patience: int, effort: Effort) -> Ascent:
        """Polyak's steps, aimed past the threshold and halved after `patience` idle ones."""
        matrix, allowed = self.matrix, self.allowed(box.case.threshold)
        multipliers, direction, step = start, numpy.zeros(len(start)), FIRST_STEP
        aim = float(mpq(self.slope, self.scale))
        best, mean, points, idle = (-inf, start), numpy.zeros(matrix.width), [], 0
        while step > SHORTEST_STEP:
            least = box.least(self.form(multipliers))
            if least is None:
                return Ascent(multipliers, inf, mean, [])
            effort.spend(tariffs.SUBGRADIENT_STEP(least.work, len(matrix.floats)))
            excess = least.value - multipliers @ self.float_limits - allowed
            if best[0] == -inf:
                aim, mean = max(aim, -excess * OVERSHOOT), 1.0 * least.point
            mean += MEAN_WEIGHT * (least.point - mean)
            idle = 0 if excess - best[0] > LEAST_GAIN * (aim - excess) else idle + 1
            if excess > best[0]:
                best = excess, multipliers
            if idle >= patience:
                step, idle = step / 2, 0
            slope = matrix.row_sums(matrix.floats * least.point[matrix.columns]) - self.float_limits
            if (numpy.where(self.floors < 0, abs(slope), slope) < TOLERANCE).all():
                points.append(least.point)
            slope[(multipliers <= self.floors) & (slope < 0)] = 0
            direction = slope + MOMENTUM * direction
            if excess > aim * CLEAR or effort.exhausted or not slope.any() or not direction.any():
                break
            length = step * (aim - excess) / (direction @ direction)
            multipliers = numpy.maximum(multipliers + length * direction, self.floors)
        return Ascent(best[1], best[0], mean, points)

    def prove(self, box: Box, multipliers: Array, effort: Effort) -> Proved:
        """The same bound in integers."""
        matrix = self.matrix
        factor = -(-PRECISION * max([1, *matrix.scales]) // self.slope)
        whole = [
            int(mpq(multiplier) * factor * self.scale / scale)
            for multiplier, scale in zip(multipliers.tolist(), matrix.scales)
        ]
        reach = sum(abs(w) * r for w, r in zip(whole, matrix.reach))
        # A table of worths adds up to a few such sums.
        dtype = exact_type(
            8 * (reach + max([0, *map(abs, whole)]) + factor * self.scale * matrix.width)
        )
        entries = numpy.array(whole, dtype)[matrix.rows] * matrix.values.astype(dtype)
        form = numpy.array(self.costs, dtype) * factor + matrix.column_sums(entries)
        parts: list[tuple[Fact, int]] = [(row, times * factor) for row, times in self.guide]
        parts += [(row, times) for row, times in zip(self.priced, whole) if times]
        limit = factor * (self.limit + self.slope * box.case.threshold)
        limit += sum(times * limit for times, limit in zip(whole, self.limits))
        least = box.least(form)
        slowness = SLOWER_IF_LONG if dtype is object else 1
        effort.spend(
            tariffs.EXACT_BOUND(len(whole), matrix.width, slowness * (least.work if least else 0))
        )
        excess = 1 if least is None else int(least.value) - limit
        return Proved(box.leaf(Sum(parts)), excess, factor * self.slope, form, least)

    def everything(self, threshold: int) -> Box:
        """The subproblem in which no choice is fixed."""
        ones = numpy.zeros(self.matrix.width, bool)
        return self.subproblem(FixedChoices(ones, ~ones, threshold))
