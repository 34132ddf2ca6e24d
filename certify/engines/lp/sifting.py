"""Wide programs that take one element from each group: solve a few likely columns, price the rest.

Floats guess the core of columns. Its optimum counts only if exact pricing finds nothing better.
"""

from collections.abc import Callable, Sequence

import numpy
from gmpy2 import mpq

from certify.engines.lp.program import ZERO, Constraint, Infeasible, Vertex, reduced_costs

# The core starts with so many of each group: more are likelier to hold the optimum, but slower.
PER_GROUP = 3
# Subgradient steps, each this share of the last. The final one is about 1/500 of the first.
STEPS, DECAY = 150, 0.96
# A core that still grows after so many solves was a poor guess, and the whole program is solved.
MOST_SOLVES = 4

Groups = Sequence[Sequence[int]]


def sift(
    groups: Groups,
    costs: Sequence[mpq],
    rows: Sequence[Constraint],
    solve: Callable[[list[int], list[Constraint]], Vertex | Infeasible],
) -> Vertex | None:
    """The optimum under rows with upper limits alone, or None if the guess was poor.

    `solve` gets some of the elements, and the rows on those.
    """
    try:
        with numpy.errstate(all="raise", under="ignore"):
            core = _likely_columns(groups, costs, rows)
    except (OverflowError, FloatingPointError):
        return None
    for _ in range(MOST_SOLVES):
        cut = [
            Constraint({e: w for e, w in row.entries.items() if e in core}, None, row.upper)
            for row in rows
        ]
        answer = solve(sorted(core), cut)
        if isinstance(answer, Infeasible):
            return None
        reduced = reduced_costs(costs, rows, answer.duals)
        better: set[int] = set()
        for group in groups:
            least = min(reduced[e] for e in group if e in core)
            better.update(e for e in group if reduced[e] < least)
        if not better:
            answer.values.update((e, ZERO) for group in groups for e in group if e not in core)
            return answer
        core |= better
    return None


def _likely_columns(groups: Groups, costs: Sequence[mpq], rows: Sequence[Constraint]) -> set[int]:
    """Each group's cheapest elements, under prices for the rows found by subgradient steps."""
    size, longest = len(costs), max(map(len, groups))
    # The element numbered `size` pads short groups, at an infinite cost.
    members = numpy.array([[*group, *[size] * (longest - len(group))] for group in groups])
    row_of = numpy.repeat(numpy.arange(len(rows)), [len(row.entries) for row in rows])
    column_of = numpy.array([e for row in rows for e in row.entries], dtype=int)
    entries = numpy.array([float(w) for row in rows for w in row.entries.values()])
    limits = numpy.array([numpy.inf if row.upper is None else float(row.upper) for row in rows])
    plain = numpy.array([*map(float, costs), numpy.inf])
    # The first step may raise a typical element's cost by about what sets it apart from others.
    step = (plain[:size].std() or 1.0) / entries.mean()
    prices, reduced = numpy.zeros(len(rows)), plain
    for _ in range(STEPS):
        reduced = plain + numpy.bincount(column_of, prices[row_of] * entries, size + 1)
        taken = numpy.zeros(size + 1)
        taken[members[numpy.arange(len(groups)), reduced[members].argmin(axis=1)]] = 1
        excess = numpy.bincount(row_of, taken[column_of] * entries, len(rows)) - limits
        excess[(prices == 0) & (excess < 0)] = 0
        if not excess.any():
            break
        prices = numpy.maximum(0, prices + step * excess / abs(excess).max())
        step *= DECAY
    cheapest = reduced[members].argsort(axis=1, kind="stable")[:, :PER_GROUP]
    return set(numpy.take_along_axis(members, cheapest, axis=1).ravel().tolist()) - {size}
