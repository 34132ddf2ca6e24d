"""Iterative relaxation: Theorem 9 (Beck and Fiala), and Theorem 10 with Corollary 11."""

from certify.engines.lp.membership import contradiction
from certify.engines.lp.program import Constraint
from certify.problems.rounding.model import dot
from certify.problems.rounding.walk import Walk


def round_rows(walk: Walk, few: int) -> None:
    """Move to a cheapest vertex, drop the rows with at most `few` free entries, and repeat.

    A dropped row can then change by no more than those few entries.
    """
    rows = dict(enumerate(walk.model.rows))
    # A point that the LP found is a vertex already. A given one keeps all rows for a round.
    at_vertex = walk.model.x is None
    while walk.face.free:
        rows = {index: _on_free(row, walk) for index, row in rows.items()}
        rows = {index: row for index, row in rows.items() if row.entries}
        counts = {index: len(row.entries) for index, row in rows.items() if at_vertex}
        dropped = [[index, count] for index, count in counts.items() if count <= few]
        if at_vertex and rows and not dropped:
            raise contradiction(walk.model.matroid, "at a vertex no row can be dropped")
        for index, _ in dropped:
            del rows[index]
        walk.optimise(
            [{i: row} for i, row in rows.items()], {"dropped": dropped} if dropped else {}
        )
        if not rows and walk.face.free:
            raise contradiction(walk.model.matroid, "a vertex of the polytope is fractional")
        at_vertex = True


def _on_free(row: Constraint, walk: Walk) -> Constraint:
    free = {e: row.entries[e] for e in walk.fractional(row.entries)}
    used = dot({e: w for e, w in row.entries.items() if e not in free}, walk.point)
    return Constraint(
        free, *(None if end is None else end - used for end in (row.lower, row.upper))
    )
