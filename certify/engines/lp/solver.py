"""The exact LP solver: HiGHS suggests, and rational arithmetic tests and corrects."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

from gmpy2 import mpq

from certify.engines.lp.program import ONE, Constraint, Exact, Infeasible, Outcome, Program, Start
from certify.engines.lp.simplex import Simplex
from certify.values.budget import Budget

if TYPE_CHECKING:
    from certify.engines.lp.guide import Guide


def _limits(lower: Exact | None, upper: Exact | None) -> tuple[mpq | None, mpq | None]:
    if lower is not None and upper is not None and lower > upper:
        raise ValueError(f"the lower limit {mpq(lower)} is above the upper limit {mpq(upper)}")
    return None if lower is None else mpq(lower), None if upper is None else mpq(upper)


class LinearProgram(Program):
    """A minimisation problem that can be solved, changed and solved again from its last basis.

    >>> program = LinearProgram()
    >>> x, y = program.add_column(-1), program.add_column(-1)
    >>> _ = program.add_row({x: 3, y: 1}, upper=1), program.add_row({x: 1, y: 3}, upper=1)
    >>> print(program.solve().objective)
    -1/2
    """

    _guide: "Guide | None" = None
    # The last exact run and its number of rows, for as long as rows have only been added.
    _last: tuple[Simplex, int] | None = None

    def add_column(
        self, cost: Exact = 0, lower: Exact | None = 0, upper: Exact | None = None
    ) -> int:
        """Add a variable and return its index. None is no bound."""
        low, high = _limits(lower, upper)
        self.costs.append(mpq(cost))
        self.lower.append(low)
        self.upper.append(high)
        self._guide = self._last = None
        return len(self.costs) - 1

    def add_row(
        self, entries: Mapping[int, Exact], lower: Exact | None = None, upper: Exact | None = None
    ) -> int:
        """Add lower <= sum of entries[j] * x[j] <= upper and return its index."""
        if entries and not 0 <= min(entries) <= max(entries) < len(self.costs):
            raise ValueError(f"a row names a column outside 0 to {len(self.costs) - 1}")
        nonzeros = {column: mpq(entry) for column, entry in entries.items() if entry}
        self.rows.append(Constraint(nonzeros, *_limits(lower, upper)))
        return len(self.rows) - 1

    def add_count(
        self, columns: Iterable[int], lower: Exact | None = None, upper: Exact | None = None
    ) -> None:
        """`add_row` for a plain sum of existing columns, with less work for each."""
        self.rows.append(Constraint(dict.fromkeys(sorted(columns), ONE), *_limits(lower, upper)))

    def set_bounds(self, column: int, lower: Exact | None, upper: Exact | None) -> None:
        """Change a variable's bounds."""
        self.lower[column], self.upper[column] = _limits(lower, upper)
        if self._guide:
            self._guide.rebound(column)

    def remove_rows(self, indices: Iterable[int]) -> None:
        """Remove rows; the later ones move up."""
        gone = set(indices)
        self._last = None
        self.rows = [row for index, row in enumerate(self.rows) if index not in gone]
        if self._guide:
            self._guide.remove_rows(gone)

    @property
    def guide(self) -> "Guide":
        """The floating-point copy, for callers that want cheap estimates before an exact solve."""
        if self._guide is None:
            from certify.engines.lp.guide import Guide  # HiGHS is slow to import

            self._guide = Guide(self)
        return self._guide

    def solve(self, budget: Budget | None = None, *, guided: bool = True) -> Outcome:
        """An optimal vertex with its duals, Farkas multipliers, or an unbounded ray.

        With `guided=False`, HiGHS is not asked: exact pivots go on from the last exact basis.
        """
        budget = budget or Budget(None)
        start = None
        if guided and self.costs and self.rows:
            self.guide.run(budget.remaining())
            budget.check()
            start = self.guide.start()
            for duals in self.guide.farkas_guesses():
                bound = self.dual_bound(duals, with_costs=False)
                if bound is not None and bound > 0:
                    return Infeasible(duals)
        simplex = Simplex(self, start or self._own_start(), budget.check)
        self._last = simplex, len(self.rows)
        return simplex.solve()

    def _own_start(self) -> Start:
        width = len(self.costs)
        cheap = frozenset(column for column, cost in enumerate(self.costs) if cost < 0)
        start, rows = (
            (self._last[0].basis(), self._last[1]) if self._last else (Start(frozenset(), cheap), 0)
        )
        return Start(start.basic.union(range(width + rows, width + len(self.rows))), start.at_upper)
