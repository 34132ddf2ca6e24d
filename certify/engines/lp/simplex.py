"""The bounded-variable simplex method in rationals, from any guess at a basis."""

from collections.abc import Callable

from gmpy2 import mpq

from certify.engines.lp.basis import SimplexBasis, subtract
from certify.engines.lp.program import (
    ONE,
    ZERO,
    Infeasible,
    Optimal,
    Outcome,
    Program,
    Sparse,
    Start,
    Unbounded,
)

# After this many pivots without progress, Bland's least-index rule takes over: it cannot cycle.
PATIENCE = 40


class Simplex:
    """Dual pivots until the point is feasible, then primal pivots until it is optimal."""

    def __init__(self, program: Program, start: Start, check: Callable[[], None]) -> None:
        self._program = program
        self._check = check
        self._width = len(program.costs)
        self._lower = program.lower + [row.lower for row in program.rows]
        self._upper = program.upper + [row.upper for row in program.rows]
        self._basis = SimplexBasis(program, start.basic, check)
        self._pivots = 0
        self._stalled = 0
        self._values = self._basic_solution(start.at_upper)
        self._price()

    def solve(self) -> Outcome:
        """Pivot to one of the three answers."""
        if farkas := self._become_feasible():
            return farkas
        while (entering := self._most_promising()) is not None:
            sign = 1 if self._reduced[entering] < 0 else -1
            if ray := self._advance(entering, sign):
                return ray
        # A variable without bounds must be basic for the point to be a vertex.
        for variable in range(self._width):
            unlimited = self._lower[variable] is None and self._upper[variable] is None
            if unlimited and variable not in self._basis.members and self._advance(variable, 1):
                self._advance(variable, -1)
        values = self._values[: self._width]
        costs = self._program.costs
        objective = sum((costs[j] * value for j, value in enumerate(values) if value), ZERO)
        rows = range(self._width, len(self._values))
        return Optimal(values, [self._reduced.get(v, ZERO) for v in rows], objective, self._pivots)

    def basis(self) -> Start:
        """The current basis, to start from again."""
        at_upper = (v for v, upper in enumerate(self._upper) if self._values[v] == upper)
        return Start(frozenset(self._basis.members), frozenset(at_upper))

    def _basic_solution(self, at_upper: frozenset[int]) -> list[mpq]:
        values = [ZERO] * len(self._lower)
        resting: Sparse = {}
        for variable, (lower, upper) in enumerate(zip(self._lower, self._upper, strict=True)):
            bound = (
                upper if lower is None or (variable in at_upper and upper is not None) else lower
            )
            if bound and variable not in self._basis.members:
                values[variable] = resting[variable] = bound
        right: Sparse = {}
        for index, row in enumerate(self._program.rows):
            used = sum(row.entries[j] * resting[j] for j in row.entries.keys() & resting.keys())
            right[index] = values[self._width + index] - used
        for variable, value in self._basis.express(right).items():
            values[variable] = value
        return values

    def _reduce(self, costs: Sparse) -> Sparse:
        """The nonzero reduced costs of `costs`; a row's variable gets the row's multiplier."""
        members = self._basis.members
        reduced = dict(costs)
        for index, price in self._basis.prices(
            {v: costs[v] for v in costs.keys() & members}
        ).items():
            subtract(reduced, price, self._program.rows[index].entries.items())
            subtract(reduced, price, [(self._width + index, -ONE)])
        return reduced

    def _price(self) -> None:
        self._reduced = self._reduce({j: c for j, c in enumerate(self._program.costs) if c})

    def _helps(self, variable: int, slope: mpq) -> bool:
        """Whether a nonbasic variable has room to lower a function with this slope in it."""
        bound = self._upper[variable] if slope < 0 else self._lower[variable]
        return bound is None or self._values[variable] != bound

    def _most_promising(self) -> int | None:
        helpful = [v for v, slope in self._reduced.items() if self._helps(v, slope)]
        if self._stalled > PATIENCE:
            return min(helpful, default=None)
        return min(helpful, key=lambda v: (-abs(self._reduced[v]), v), default=None)

    def _excesses(self) -> Sparse:
        """How far each basic variable is above its upper bound, or (negative) below its lower."""
        excesses = {}
        for variable in self._basis.members:
            value, lower, upper = (
                self._values[variable],
                self._lower[variable],
                self._upper[variable],
            )
            if lower is not None and value < lower:
                excesses[variable] = value - lower
            elif upper is not None and value > upper:
                excesses[variable] = value - upper
        return excesses

    def _become_feasible(self) -> Infeasible | None:
        excesses = self._excesses()
        if not excesses:
            return None
        # Dual pivots need an optimal basis, so change the costs until this one is. Mirroring
        # a reduced cost, where zero would also do, keeps ties rare.
        for variable, slope in self._reduced.items():
            if self._helps(variable, slope):
                self._reduced[variable] = ZERO if self._helps(variable, -slope) else -slope
        self._reduced = {v: slope for v, slope in self._reduced.items() if slope}
        while excesses:
            leaving = min(excesses)
            if self._stalled <= PATIENCE:
                leaving = min(excesses, key=lambda v: (-abs(excesses[v]), v))
            slopes = self._reduce({leaving: ONE if excesses[leaving] > 0 else -ONE})
            ratios = [
                (abs(self._reduced.get(v, ZERO) / slope), v)
                for v, slope in slopes.items()
                if self._helps(v, slope)
            ]
            if not ratios:
                duals = [slopes.get(v, ZERO) for v in range(self._width, len(self._values))]
                if leaving >= self._width:
                    duals[leaving - self._width] = -ONE if excesses[leaving] > 0 else ONE
                return Infeasible(duals)
            ratio, entering = min(ratios)
            direction = self._basis.express(self._basis.column(entering))
            self._move(entering, excesses[leaving] / direction[leaving], direction)
            self._exchange(leaving, entering, direction, slopes)
            self._stalled = 0 if ratio else self._stalled + 1
            excesses = self._excesses()
        self._stalled = 0
        self._price()
        return None

    def _advance(self, entering: int, sign: int) -> Unbounded | None:
        """Move a nonbasic variable up or down until some variable meets a bound."""
        direction = self._basis.express(self._basis.column(entering))
        rates = {v: -sign * entry for v, entry in direction.items()} | {entering: mpq(sign)}
        stops = []
        for variable, rate in rates.items():
            bound = self._upper[variable] if rate > 0 else self._lower[variable]
            if bound is not None:
                stops.append(((bound - self._values[variable]) / rate, variable))
        if not stops:
            ray = [rates.get(j, ZERO) for j in range(self._width)]
            return Unbounded(self._values[: self._width], ray)
        step, leaving = min(stops)
        self._move(entering, sign * step, direction)
        if leaving != entering:
            self._exchange(leaving, entering, direction, self._reduce({leaving: ONE}))
        self._stalled = 0 if step else self._stalled + 1
        return None

    def _move(self, entering: int, step: mpq, direction: Sparse) -> None:
        self._check()
        self._pivots += 1
        self._values[entering] += step
        for variable, entry in direction.items():
            self._values[variable] -= step * entry

    def _exchange(self, leaving: int, entering: int, direction: Sparse, slopes: Sparse) -> None:
        """`slopes` gives plus or minus the leaving variable in terms of the nonbasic ones."""
        if cost := self._reduced.get(entering):
            subtract(self._reduced, cost / slopes[entering], slopes.items())
            self._reduced[leaving] = -cost / direction[leaving]
        self._basis.exchange(leaving, entering, direction)
