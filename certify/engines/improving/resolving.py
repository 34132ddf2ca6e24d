"""Solving a 0/1 program again on a few of its choices, by HiGHS's MIP, which only suggests."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import highspy
import numpy

from certify.engines import tariffs
from certify.engines.arrays import Array
from certify.engines.highs import silent_highs
from certify.engines.improving.matrix import Matrix
from certify.engines.work import Effort

INFINITY = highspy.kHighsInf
# Whole coefficients help HiGHS to cut and to prune, while they are this short.
LONGEST_UNSCALED = 10**6
# What breaking a row by its largest entry costs in the LP, where the dearest choice costs 1.
PENALTY = 1e5
# Rounds of adding rows that a suggestion broke, before its neighbourhood is given up.
MOST_ROUNDS = 30


class Limit(NamedTuple):
    """The terms add up to at most `most`, or with `equal` to exactly that."""

    terms: Mapping[int, int]
    most: int
    equal: bool = False


class Suggestion(NamedTuple):
    """`complete` if the neighbourhood holds nothing better."""

    point: Array | None
    complete: bool


class Resolver:
    """Minimises `costs`. They have one for each choice, and one more for a free variable.

    `broken` gives rows that hold for every solution and that a point breaks.
    """

    def __init__(
        self, limits: Sequence[Limit], costs: Sequence[int], broken: Callable[[Array], list[Limit]]
    ) -> None:
        self.limits, self.broken, self.size = list(limits), broken, len(costs) - 1
        self.cost_scale = max([1, *map(abs, costs)])
        self.costs = numpy.array([cost / self.cost_scale for cost in costs])
        self._tables: list[tuple[Matrix, Array, Array]] = []
        self._add(limits)

    def _add(self, limits: Sequence[Limit]) -> None:
        matrix = Matrix([limit.terms for limit in limits], self.size + 1)
        upper = matrix.scaled([limit.most for limit in limits])
        lower = numpy.where([limit.equal for limit in limits], upper, -INFINITY)
        self._tables.append((matrix, lower, upper))

    def _highs(self, free: Array, effort: Effort, *, whole: bool) -> highspy.Highs:
        """The program on the `free` choices, with the others at 0."""
        highs = silent_highs()
        if (seconds := effort.budget.remaining()) is not None:
            highs.setOptionValue("time_limit", seconds)
        kept = numpy.append(free, True)
        number, count = numpy.cumsum(kept, dtype=numpy.int32) - 1, int(kept.sum())
        columns = numpy.arange(count, dtype=numpy.int32)
        highs.addVars(count, numpy.zeros(count), numpy.append(numpy.ones(count - 1), INFINITY))
        factor = self.cost_scale if whole and self.cost_scale < LONGEST_UNSCALED else 1
        highs.changeColsCost(count, columns, self.costs[kept] * factor)
        if whole:
            highs.changeColsIntegrality(count, columns, numpy.ones(count, numpy.uint8))
        for matrix, lower, upper in self._tables:
            factors = numpy.array(
                [s if whole and s < LONGEST_UNSCALED else 1 for s in matrix.scales]
            )
            entries = kept[matrix.columns]
            rows = matrix.rows[entries]
            starts = numpy.searchsorted(rows, numpy.arange(matrix.height)).astype(numpy.int32)
            values = matrix.floats[entries] * factors[rows]
            ends = lower * factors, upper * factors
            highs.addRows(
                matrix.height, *ends, len(rows), starts, number[matrix.columns[entries]], values
            )
            effort.spend(tariffs.PICKING_COLUMNS(len(entries)))
        return highs

    def prices(self, effort: Effort) -> Array | None:
        """The LP's multiplier for each of the first limits, with rows and costs scaled to 1.

        Rows may be broken at a high price, so those of an infeasible LP show why it is.
        """
        everything = numpy.ones(self.size, bool)
        highs = self._highs(everything, effort, whole=False)
        for row, limit in enumerate(self.limits):
            if not limit.equal:
                highs.addCol(PENALTY, 0, INFINITY, 1, [row], [-1.0])
        highs.run()
        effort.spend(tariffs.LP(highs.getNumNz(), highs.getInfo().simplex_iteration_count))
        if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return None
        return -numpy.array(highs.getSolution().row_dual[: len(self.limits)])

    def solve(self, free: Array, start: Array | None, nodes: int, effort: Effort) -> Suggestion:
        """The best point among the `free` choices that so many nodes find, perhaps from a start."""
        for _ in range(MOST_ROUNDS):
            if effort.exhausted:
                break
            highs = self._highs(free, effort, whole=True)
            highs.setOptionValue("mip_rel_gap", 0.0)
            highs.setOptionValue("mip_max_nodes", nodes)
            if start is not None:
                solution = highspy.HighsSolution()
                solution.col_value = [*start[free].astype(float), 0.0]
                highs.setSolution(solution)
            highs.run()
            info, status = highs.getInfo(), highs.getModelStatus()
            steps, nodes = max(0, info.simplex_iteration_count), max(0, info.mip_node_count)
            effort.spend(tariffs.MIP(highs.getNumNz(), steps, nodes))
            complete = status in (
                highspy.HighsModelStatus.kOptimal,
                highspy.HighsModelStatus.kInfeasible,
            )
            if info.primal_solution_status != highspy.kSolutionStatusFeasible:
                return Suggestion(None, complete)
            point = numpy.zeros(self.size, bool)
            point[free] = numpy.array(highs.getSolution().col_value[:-1]) > 0.5
            if not (broken := self.broken(point)):
                return Suggestion(point, complete)
            self._add(broken)
        return Suggestion(None, False)
