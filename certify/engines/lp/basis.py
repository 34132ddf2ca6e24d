"""A simplex basis of A x - s = 0, in which variable `width + i` is the value s[i] of row i."""

from collections.abc import Callable, Iterable

from gmpy2 import mpq

from certify.engines.lp.factors import Factors
from certify.engines.lp.program import ONE, ZERO, Program, Sparse

# Each update makes every later solve longer, and a fresh factoring costs many solves.
UPDATES_PER_FACTORING = 30


def subtract(vector: Sparse, multiple: mpq, entries: Iterable[tuple[int, mpq]]) -> None:
    """vector -= multiple * entries, keeping only nonzeros."""
    for place, entry in entries:
        if value := vector.get(place, ZERO) - multiple * entry:
            vector[place] = value
        else:
            vector.pop(place, None)


class SimplexBasis:
    """Factors of the tight rows on the basic columns, and the exchanges made since."""

    def __init__(self, program: Program, guess: Iterable[int], check: Callable[[], None]) -> None:
        self._rows = program.rows
        self._width = len(program.costs)
        self._check = check
        self.members = set(guess)
        self._factor()

    def _factor(self) -> None:
        self._restricted = [
            {column: row.entries[column] for column in sorted(row.entries.keys() & self.members)}
            for row in self._rows
        ]
        tight = {
            index: dict(row)
            for index, row in enumerate(self._restricted)
            if self._width + index not in self.members
        }
        self._factors = Factors(tight, self._check)
        self._slack = set(range(len(self._rows))) - {index for index, _ in self._factors.pivots}
        self.members = {column for _, column in self._factors.pivots}
        self.members.update(self._width + index for index in self._slack)
        self._exchanges: list[tuple[int, int, Sparse]] = []

    def column(self, variable: int) -> Sparse:
        """The variable's coefficients, by row."""
        if variable >= self._width:
            return {variable - self._width: -ONE}
        rows = enumerate(self._rows)
        return {index: row.entries[variable] for index, row in rows if variable in row.entries}

    def express(self, vector: Sparse) -> Sparse:
        """The combination of basic variables' columns that gives `vector`."""
        solution = self._factors.solve(vector)
        for index in self._slack:
            total = -vector.get(index, ZERO)
            for column, entry in self._restricted[index].items():
                if column in solution:
                    total += entry * solution[column]
            if total:
                solution[self._width + index] = total
        for leaving, entering, direction in self._exchanges:
            if leaving in solution:
                step = solution[leaving] / direction[leaving]
                subtract(solution, step, direction.items())
                solution[entering] = step
        return solution

    def prices(self, costs: Sparse) -> Sparse:
        """The row multipliers under which each basic variable's column is worth its cost."""
        costs = dict(costs)
        for leaving, entering, direction in reversed(self._exchanges):
            total = costs.pop(entering, ZERO)
            for variable in costs.keys() & direction.keys():
                total -= costs[variable] * direction[variable]
            if total:
                costs[leaving] = total / direction[leaving]
        prices = {v - self._width: -cost for v, cost in costs.items() if v >= self._width}
        for index, price in prices.items():
            subtract(costs, price, self._restricted[index].items())
        return prices | self._factors.solve_transposed(costs)

    def exchange(self, leaving: int, entering: int, direction: Sparse) -> None:
        """Swap two variables; `direction` expresses the entering column in the old basis."""
        self.members ^= {leaving, entering}
        self._exchanges.append((leaving, entering, direction))
        if len(self._exchanges) >= UPDATES_PER_FACTORING:
            self._factor()
