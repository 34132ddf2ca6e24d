"""Rows that the programs of several kinds have. Choice `part × n + e` puts element e in a part."""

from __future__ import annotations

from collections.abc import Sequence

from gmpy2 import mpq

from checkers.proofs.trees.program import Program, Row, negated
from checkers.reading.instances import Choices, Limit, MatroidInstance
from checkers.reading.nodes import Node
from checkers.reading.units import in_units

# Parts that are alike may be numbered by their first element among this many.
LEADERS = 40


def add_placements(program: Program, parts: int, n: int) -> None:
    """Every element is in one part."""
    for e in range(n):
        program.add_equation({part * n + e: 1 for part in range(parts)}, 1)


def add_numbering(program: Program, part: int, order: Sequence[int]) -> None:
    """A part that is like the one before it gets a leader only if that one has an earlier."""
    n, leaders = len(order), order[:LEADERS]
    for at, e in enumerate(leaders):
        earlier = {(part - 1) * n + other: -1 for other in leaders[:at]}
        program.rows.append(Row({part * n + e: 1, **earlier}, 0))


def add_limit(program: Program, limit: Limit, unit: mpq) -> None:
    """The entries are multiples of the unit, so the limits may be rounded inwards."""
    terms = in_units(limit.entries, unit)
    if limit.upper is not None:
        program.rows.append(Row(terms, int(limit.upper // unit)))
    if limit.lower is not None:
        program.rows.append(Row(negated(terms), int(-limit.lower // unit)))


def add_ranks(program: Program, ranks: Node, instance: Choices | None, parts: int = 1) -> None:
    """A part holds no more of a listed set than its rank. Without a matroid, none is listed."""
    if not (isinstance(instance, MatroidInstance) and instance.matroid):
        ranks.items(0)
        return
    for rank in ranks.items():
        part, names = rank.items(2)
        first, members = part.index(parts) * instance.size, names.names(instance.index)
        program.rows.append(Row({first + e: 1 for e in members}, instance.matroid.rank(members)))
