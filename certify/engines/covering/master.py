"""Gilmore and Gomory's linear program, with a row for each element, class and sum."""

from __future__ import annotations

import highspy
import numpy as np

from certify.engines import tariffs
from certify.engines.arrays import Floats, Indices, Mask
from certify.engines.covering.cases import CoverCase
from certify.engines.covering.parts import Parts, TooManyParts
from certify.engines.covering.prices import Filter
from certify.engines.highs import silent_highs
from certify.engines.work import Effort

# A little above HiGHS's own tolerance.
TOLERANCE = 2e-7
# What a row costs for each unit by which it is missed, where a part costs about 1.
PENALTY = 30.0
# Prices are about 1 for a full part, and are rounded to the first of these steps that will do.
SCALES = 12, 1000, 20_000, 10**6, 10**9
# No price or value is larger, so that all charges fit into 64 bits.
LARGEST = 2**58


class Master:
    """It serves a case and all that follow from it, with the same list or with none.

    It lowers the last objective if that is a sum, or else the number of parts if emptying one loses
    nothing. Without a list its parts keep one knapsack, as the checker's do, unless it is `strict`.
    """

    def __init__(self, case: CoverCase, *, strict: bool = False) -> None:
        self.puzzle, self.strict, self.listed = case.puzzle, strict, case.listed
        puzzle = self.puzzle
        in_list = list(case.listed.holding) if case.listed else []
        self.held = np.union1d(np.flatnonzero(case.most), in_list).astype(int)
        self._row_of = np.zeros(puzzle.size, int)
        self._row_of[self.held] = np.arange(len(self.held))
        self._first_sum = len(self.held) + len(puzzle.shapes)
        self.rows = self._first_sum + len(puzzle.sums)
        self.counts_parts = puzzle.is_downward and not puzzle.adds_up
        self.norms = [self._norm(case, at) for at in range(len(puzzle.sums))]
        self._largest = LARGEST // (2 + max(0, *(own.lines[0].most or 0 for own in puzzle.shapes)))
        if max(self.norms, default=0) * 100 * len(self.norms) > self._largest:
            raise TooManyParts
        self.knapsack_rows: tuple[tuple[int, ...], bool] = (), False
        self.pool, self.places = Parts.of([]), np.zeros(0, int)
        self._known: set[tuple[tuple[int, int], ...]] = set()
        self._highs = highs = silent_highs(presolve="off", simplex_strategy=0)
        rows, none = self.rows, np.zeros(0, np.int32)
        highs.addRows(rows, np.zeros(rows), np.zeros(rows), 0, none, none, np.zeros(0))
        self._has_cost = puzzle.adds_up or self.counts_parts
        costs = np.full(2 * rows, PENALTY if self._has_cost else 1.0)
        indices = np.arange(2 * rows, dtype=np.int32)
        ends = np.zeros(2 * rows), np.full(2 * rows, np.inf)
        signs = np.repeat([1.0, -1.0], rows)
        highs.addCols(2 * rows, costs, *ends, 2 * rows, indices, indices % rows, signs)

    @property
    def elements(self) -> int:
        return len(self.held)

    def serves(self, case: CoverCase) -> bool:
        return bool(np.count_nonzero(case.most[self.held]) == np.count_nonzero(case.most))

    def learn_allowed(self, case: CoverCase, parts: Parts) -> None:
        parts = parts[parts.within(case.most)]
        for c in case.live:
            self.learn(case.puzzle.allowed(c, parts[parts.own == c], case.ranges))

    def _norm(self, case: CoverCase, at: int) -> int:
        """About the largest value of a part in a sum."""
        if self.listed:
            return max(1, int(abs(self.listed.sums[at]).max(initial=0)))
        entries, norm = self.puzzle.entries, 1
        for c, (column, step, constant) in self.puzzle.sums[at].scales.items():
            size = min(self.puzzle.shapes[c].lines[0].most or 0, int(case.most.sum()))
            norm = max(norm, abs(constant) + step * int(abs(entries[column]).max()) * size)
        return norm

    def _columns(self, parts: Parts) -> tuple[Floats, Indices, Floats]:
        """Their costs, and the rows and values of their entries, with padding."""
        count, puzzle = len(parts), self.puzzle
        sums = [puzzle.values(own, parts) / norm for own, norm in zip(puzzle.sums, self.norms)]
        costs = sums[-1] if puzzle.adds_up else np.full(count, self.counts_parts)
        of_sums = np.tile(np.arange(self._first_sum, self.rows), (count, 1))
        rows = np.column_stack([self._row_of[parts.elements], len(self.held) + parts.own, of_sums])
        values = np.column_stack([parts.copies, np.ones(count), *sums])
        return costs.astype(float), rows, values.astype(float)

    def learn(self, parts: Parts, places: Indices | None = None) -> int:
        """Adds those that are new, and says how many. Those of the list have `places` in it."""
        if places is None:
            fresh = []
            rows = zip(parts.own.tolist(), parts.elements.tolist(), parts.copies.tolist())
            for p, key in enumerate(_key(*row) for row in rows):
                if key not in self._known:
                    self._known.add(key)
                    fresh.append(p)
            parts = parts[fresh]
        else:
            self.places = np.append(self.places, places)
        costs, indices, values = self._columns(parts)
        kept, count = values != 0, len(parts)
        starts = (np.cumsum(lengths := kept.sum(axis=1)) - lengths).astype(np.int32)
        ends = np.zeros(count), np.full(count, np.inf)
        entries = indices[kept].astype(np.int32), values[kept]
        self._highs.addCols(count, costs, *ends, len(entries[0]), starts, *entries)
        self.pool = Parts.joined([self.pool, parts])
        return count

    def _drop(self, unwanted: Mask) -> None:
        gone = self.pool[unwanted]
        rows = zip(gone.own.tolist(), gone.elements.tolist(), gone.copies.tolist())
        self._known.difference_update(_key(*row) for row in rows)
        columns = (np.flatnonzero(unwanted) + 2 * self.rows).astype(np.int32)
        self._highs.deleteCols(len(columns), columns)
        self.pool = self.pool[~unwanted]

    def _pose(self, case: CoverCase, usable: Mask, nudge: Floats) -> None:
        puzzle, inf = self.puzzle, np.inf
        is_cover = puzzle.is_downward and not self.listed
        low = (case.least[self.held] - nudge).tolist()
        high = [inf] * len(low) if is_cover else case.most[self.held].tolist()
        for c, count in enumerate(case.counts):
            low.append(-inf if self.counts_parts or not case.need(c) else case.need(c))
            high.append(inf if self.counts_parts and len(puzzle.shapes) == 1 else count)
        for own, spent, norm in zip(puzzle.sums, case.spent, self.norms):
            is_free = (own is puzzle.sums[-1] and puzzle.adds_up) or (
                own.misses and not self.listed
            )
            low.append(-inf if is_free or own.least is None else _float(own.least - spent, norm))
            high.append(inf if is_free or own.most is None else _float(own.most - spent, norm))
        for row, ends in enumerate(zip(low, high)):
            self._highs.changeRowBounds(row, *ends)
        columns = np.arange(len(usable), dtype=np.int32) + 2 * self.rows
        upper = np.where(usable, inf, 0)
        self._highs.changeColsBounds(len(usable), columns, np.zeros(len(usable)), upper)

    def _run(self, effort: Effort) -> tuple[float, Floats, Floats] | None:
        """The least cost, the amounts and the duals."""
        highs = self._highs
        if (seconds := effort.budget.remaining()) is not None:
            highs.setOptionValue("time_limit", highs.getRunTime() + seconds)
        size = self.rows + len(self.pool)
        per_step = tariffs.SIMPLEX_STEP(self.rows, size)
        steps = 10**9 if effort.left is None else 1 + effort.left // per_step
        highs.setOptionValue("simplex_iteration_limit", min(10**9, steps))
        highs.run()
        info, solution = highs.getInfo(), highs.getSolution()
        effort.spend(tariffs.MIXTURE_LP(size, max(0, info.simplex_iteration_count) * per_step))
        if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return None
        amounts, duals = np.array(solution.col_value), np.array(solution.row_dual)
        return info.objective_function_value, amounts, duals

    def _allowance(self, case: CoverCase) -> float:
        """The most that a mixture may cost."""
        if self.puzzle.adds_up:
            return _float(case.puzzle.cap - case.spent[-1], self.norms[-1])
        return sum(case.counts) * self.counts_parts

    def reduced_costs(self, parts: Parts, duals: Floats) -> Floats:
        costs, rows, values = self._columns(parts)
        return np.asarray(costs - (duals[rows] * values).sum(axis=1))

    def _scale(self, scale: int) -> int:
        norm = self.norms[-1] if self.puzzle.adds_up else 1
        return norm * max(1, min(scale, self._largest // 1000) // norm)

    def _whole(self, duals: Floats, scale: int = SCALES[-1]) -> Filter:
        puzzle, scale = self.puzzle, self._scale(scale)
        prices, factors = np.zeros(puzzle.size, int), []
        rounded = np.rint(np.clip(duals, -2 * PENALTY, 2 * PENALTY) * scale)
        prices[self.held] = rounded[: len(self.held)]
        for own, norm, dual in zip(puzzle.sums, self.norms, rounded[self._first_sum :]):
            factor = -round(int(dual) / norm)
            if own is puzzle.sums[-1] and puzzle.adds_up:
                factor = scale // norm
            has_limit = (own.most if factor > 0 else own.least) is not None
            factors.append(factor * (has_limit and bool(self.listed or not own.misses)))
        return Filter(prices, tuple(factors), {}, *self.knapsack_rows)


def _key(own: int, elements: list[int], copies: list[int]) -> tuple[tuple[int, int], ...]:
    return (-1, own), *sorted(pair for pair in zip(elements, copies) if pair[1])


def _float(amount: int, norm: int) -> float:
    return max(-(10**15) * norm, min(10**15 * norm, amount)) / norm
