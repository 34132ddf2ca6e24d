"""A linear program in rationals, and the three answers it can have."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from gmpy2 import mpq

Exact = int | mpq
Sparse = dict[int, mpq]

ZERO = mpq(0)
ONE = mpq(1)


@dataclass(frozen=True)
class Constraint:
    """lower <= sum of entries[j] * x[j] <= upper, where None is no limit."""

    entries: Mapping[int, mpq]
    lower: mpq | None = None
    upper: mpq | None = None


def reduced_costs(
    costs: Iterable[mpq], rows: Iterable[Constraint], duals: Iterable[mpq]
) -> list[mpq]:
    """The costs less each row times its multiplier."""
    reduced = list(costs)
    for row, dual in zip(rows, duals, strict=True):
        for column, entry in row.entries.items() if dual else ():
            reduced[column] -= dual * entry
    return reduced


@dataclass(frozen=True)
class Optimal:
    """An optimal vertex, with one multiplier per row whose `dual_bound` is `objective`.

    A positive multiplier prices its row's lower limit and a negative one the upper limit.
    `pivots` counts the exact pivots that HiGHS's answer still needed.
    """

    values: list[mpq]
    duals: list[mpq]
    objective: mpq
    pivots: int


@dataclass(frozen=True)
class Infeasible:
    """Farkas multipliers, one per row: with zero costs their `dual_bound` is positive."""

    duals: list[mpq]


@dataclass(frozen=True)
class Unbounded:
    """A feasible point, and a direction in which it stays feasible while the cost falls."""

    values: list[mpq]
    ray: list[mpq]


Outcome = Optimal | Infeasible | Unbounded


@dataclass
class Program:
    """Minimise costs . x subject to the rows and lower <= x <= upper."""

    costs: list[mpq] = field(default_factory=list)
    lower: list[mpq | None] = field(default_factory=list)
    upper: list[mpq | None] = field(default_factory=list)
    rows: list[Constraint] = field(default_factory=list)

    def dual_bound(self, duals: Sequence[mpq], *, with_costs: bool = True) -> mpq | None:
        """The lower bound on the cost that the multipliers prove; None for no finite one."""
        costs = self.costs if with_costs else [ZERO] * len(self.costs)
        reduced = reduced_costs(costs, self.rows, duals)
        terms = [(dual, row.lower, row.upper) for row, dual in zip(self.rows, duals)]
        total = ZERO
        for slope, lower, upper in (*terms, *zip(reduced, self.lower, self.upper, strict=True)):
            if slope:
                limit = lower if slope > 0 else upper
                if limit is None:
                    return None
                total += slope * limit
        return total


@dataclass(frozen=True)
class Start:
    """A guess at the optimal basis. Variables are the columns, then one per row.

    Any guess is allowed: the simplex method repairs one that is singular or of the wrong size.
    """

    basic: frozenset[int]
    at_upper: frozenset[int]


@dataclass(frozen=True)
class Vertex:
    """An optimal vertex on the free elements, and a multiplier for each link of each chain."""

    values: Sparse
    duals: list[mpq]
