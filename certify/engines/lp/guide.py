"""HiGHS as a guide: it suggests a basis or a Farkas ray, and decides nothing."""

import random
from collections.abc import Sequence
from math import inf

import highspy
import numpy
from gmpy2 import mpq

from certify.engines.highs import silent_highs
from certify.engines.lp.program import ONE, Constraint, Program, Start

# Bounds and scaled costs are cut off here, far below what HiGHS takes for infinite.
LARGEST = mpq(10**12)
LARGEST_COST = mpq(10**7)
# Ties are broken by this share of a typical cost: well above the tolerances, well below the costs.
NOISE = 1e-5
# The typical cost is the median of at most so many.
SAMPLED_COSTS = 999
# A ray is rounded to these grids in turn. 840 is exact for every denominator up to 8.
RAY_GRIDS = 1, 840, 840 * 10**9
OPTIONS: dict[str, float | str] = {
    "solver": "simplex",
    "presolve": "off",
    "primal_feasibility_tolerance": 1e-9,
    "dual_feasibility_tolerance": 1e-9,
}


def _clamped(value: mpq, limit: mpq = LARGEST) -> float:
    return float(value if abs(value) <= limit else limit if value > 0 else -limit)


def _bounds(bounds: Sequence[mpq | None], missing: float) -> list[float]:
    # Most bounds are the same few objects.
    distinct = {id(bound): bound for bound in bounds}
    floats = {key: missing if bound is None else _clamped(bound) for key, bound in distinct.items()}
    return [floats[id(bound)] for bound in bounds]


class Guide:
    """A floating-point copy of a program, scaled so that numbers of any size fit."""

    def __init__(self, program: Program) -> None:
        self._program = program
        self._highs = silent_highs(**OPTIONS)
        # The median, unlike the maximum, keeps one prohibitive cost from erasing the others.
        sizes = sorted(
            abs(cost) for cost in program.costs[:: len(program.costs) // SAMPLED_COSTS + 1] if cost
        )
        unit = sizes[len(sizes) // 2] if sizes else max(map(abs, program.costs), default=ONE) or ONE
        self.costs = [_clamped(cost / unit, LARGEST_COST) for cost in program.costs]
        self.row_units: list[mpq] = []
        self._rows: list[tuple[list[int], list[float]]] = []
        width = len(self.costs)
        lower, upper = _bounds(program.lower, -inf), _bounds(program.upper, inf)
        self._highs.addVars(width, numpy.array(lower), numpy.array(upper))
        self._set_costs(self.costs)

    def _set_costs(self, costs: list[float]) -> None:
        columns = numpy.arange(len(costs), dtype=numpy.int32)
        self._used_costs = costs
        self._highs.changeColsCost(len(costs), columns, numpy.array(costs))

    def break_ties(self) -> None:
        """Disturb the costs a little, and always in the same way."""
        noise = random.Random(0)
        size = NOISE if any(self.costs) else 1.0
        self._set_costs([cost + size * noise.random() for cost in self.costs])

    def _load(self, rows: Sequence[Constraint]) -> None:
        starts: list[int] = []
        columns: list[int] = []
        entries: list[float] = []
        lower, upper = [], []
        for row in rows:
            values = list(row.entries.values())
            starts.append(len(columns))
            columns.extend(row.entries)
            if values.count(ONE) == len(values):
                unit = ONE
                entries.extend([1.0] * len(values))
            else:
                unit = max(map(abs, values))
                entries.extend([float(value / unit) for value in values])
            self.row_units.append(unit)
            self._rows.append((columns[starts[-1] :], entries[starts[-1] :]))
            lower.append(-inf if row.lower is None else _clamped(row.lower / unit))
            upper.append(inf if row.upper is None else _clamped(row.upper / unit))
        self._highs.addRows(
            len(rows),
            numpy.array(lower),
            numpy.array(upper),
            len(columns),
            numpy.array(starts, dtype=numpy.int32),
            numpy.array(columns, dtype=numpy.int32),
            numpy.array(entries),
        )

    def rebound(self, column: int) -> None:
        """Copy a column's new bounds."""
        (lower,) = _bounds([self._program.lower[column]], -inf)
        (upper,) = _bounds([self._program.upper[column]], inf)
        self._highs.changeColBounds(column, lower, upper)

    def remove_rows(self, indices: set[int]) -> None:
        """Forget rows that the program has lost."""
        loaded = sorted(index for index in indices if index < len(self.row_units))
        self._highs.deleteRows(len(loaded), numpy.array(loaded, dtype=numpy.int32))
        self.row_units = [unit for i, unit in enumerate(self.row_units) if i not in indices]
        self._rows = [row for i, row in enumerate(self._rows) if i not in indices]

    def run(self, seconds: float | None) -> bool:
        """Solve from the last basis, and tell whether HiGHS thinks it found an optimum."""
        if rows := self._program.rows[len(self.row_units) :]:
            self._load(rows)
        if seconds is not None:
            self._highs.setOptionValue("time_limit", self._highs.getRunTime() + max(seconds, 0.0))
        self._highs.run()
        return self._highs.getModelStatus() == highspy.HighsModelStatus.kOptimal

    def values(self) -> list[float]:
        """The last run's point."""
        return list(self._highs.getSolution().col_value)

    def slack_rows(self) -> set[int]:
        """The rows whose removal leaves the last basis a basis."""
        _, basic = self._highs.getBasicVariables()  # type: ignore[attr-defined]
        return set((-1 - basic[basic < 0]).tolist())

    def reduced_costs(self, rows: int) -> list[float]:
        """The last run's reduced costs, had only the first `rows` rows a multiplier."""
        costs = self._used_costs.copy()
        for dual, (columns, entries) in zip(self._highs.getSolution().row_dual, self._rows[:rows]):
            if dual:
                for column, entry in zip(columns, entries):
                    costs[column] -= dual * entry
        return costs

    def start(self) -> Start | None:
        """The last run's basis, if it left one."""
        basis = self._highs.getBasis()
        if not basis.valid:
            return None
        statuses = [status.value for status in (*basis.col_status, *basis.row_status)]
        basic, upper = highspy.HighsBasisStatus.kBasic.value, highspy.HighsBasisStatus.kUpper.value
        return Start(
            frozenset(v for v, status in enumerate(statuses) if status == basic),
            frozenset(v for v, status in enumerate(statuses) if status == upper),
        )

    def farkas_guesses(self) -> list[list[mpq]]:
        """HiGHS's proof of infeasibility as rationals, with few digits and then with more."""
        if self._highs.getModelStatus() != highspy.HighsModelStatus.kInfeasible:
            return []
        _, found, ray = self._highs.getDualRay()  # type: ignore[attr-defined]
        peak = float(numpy.abs(ray).max(initial=0.0))
        if not found or not 0 < peak < inf:
            return []
        return [
            [
                round(float(y) / peak * grid) / unit
                for y, unit in zip(ray, self.row_units, strict=True)
            ]
            for grid in RAY_GRIDS
        ]
