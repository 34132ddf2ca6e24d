"""The kind `rounded-numbers`: a column or a table, rounded so that it still adds up."""

from __future__ import annotations

from typing import NamedTuple

from gmpy2 import mpq

from checkers.display import quoted, shown
from checkers.reading.instances import ZERO
from checkers.reading.nodes import Document, Node
from checkers.reading.rosters import Roster
from checkers.refusals import Invalid

HALF = mpq(1, 2)


class Table(NamedTuple):
    height: int
    width: int
    exact_total: mpq
    keeps_lines: bool  # whether no row's or column's total changes
    tied: list[str]  # in one column, the rows with equal remainders of which only some go up


def check_numbers(document: Document) -> Table:
    """Numbers are counted in steps here. The lines of a table are its rows, then its columns."""
    roster, proof = Roster(document.instance), document.proof.only("prices")
    claim = document.claim.only("step", "rounded", "total", "distance", "in_proportion")
    if (step := claim["step"].rational()) <= 0:
        raise Invalid("numbers-step", claim["step"], f"must be positive, found {shown(step)}")
    height, width = roster.size, len(roster.scores)
    factor = (_proportion(claim["total"], roster) if claim.asks("in_proportion") else 1) / step
    exact = [[value * factor for value in score.values] for score in roster.scores]
    cells = [column.items(height) for column in claim["rounded"].items(width)]
    rounded = [[cell.rational() / step for cell in column] for column in cells]
    given = [price.rational() for price in proof["prices"].items(height + width + 1)]
    *prices, total_price = proof["prices"].summable(given)

    distance = ZERO
    for j, column in enumerate(cells):
        for i, cell in enumerate(column):
            _require_best(cell, "it", exact[j][i], rounded[j][i], 1, prices[i] + prices[height + j])
            distance += abs(rounded[j][i] - exact[j][i])
    claim["distance"].must_equal(distance * step, "the sum of the changes")
    total, exact_total = (sum(map(sum, table), ZERO) for table in (rounded, exact))
    claim["total"].must_equal(total * step, "the total")
    if total != (exact_total + HALF) // 1:
        message = f"is not the nearest to the exact total, {shown(exact_total * step)}"
        raise Invalid("numbers-total", claim["total"], message)

    # The least gain in the lines then outweighs any loss in the cells.
    count = height * width
    priority = count * claim.common_denominator((v for column in exact for v in column), count)
    names = [*roster.elements, *(score.name for score in roster.scores)]
    lines = list(zip(_totals(exact, height), _totals(rounded, height)))
    for line, (wanted, found) in enumerate(lines):
        what, price = f"the total of {quoted(names[line])}", prices[line]
        price += total_price if line < height else 0
        _require_best(claim["rounded"], what, wanted, found, priority, -price)
    tied = _tied(roster.elements, exact[0], rounded[0]) if width == 1 else []
    return Table(height, width, exact_total * step, all(a == b for a, b in lines), tied)


def _proportion(total: Node, roster: Roster) -> mpq:
    """What the numbers are multiplied by, so that they add up to the total."""
    values = [value for score in roster.scores for value in score.values]
    if not any(values) or min(values) < 0:
        message = "cannot be shared out among numbers that are all 0, or of which one is negative"
        raise Invalid("numbers-proportion", total, message)
    return total.rational() / sum(values, ZERO)


def _tied(names: list[str], exact: list[mpq], rounded: list[mpq]) -> list[str]:
    up = {x % 1 for x, y in zip(exact, rounded) if y > x}
    down = {x % 1 for x, y in zip(exact, rounded) if y < x}
    both = up & down
    return [name for name, x in zip(names, exact) if x % 1 in both]


def _totals(columns: list[list[mpq]], height: int) -> list[mpq]:
    rows = [sum((column[i] for column in columns), ZERO) for i in range(height)]
    return [*rows, *(sum(column, ZERO) for column in columns)]


def _require_best(node: Node, what: str, exact: mpq, found: mpq, weight: int, price: mpq) -> None:
    """Of floor and ceiling, `found` has the least weight × distance + price × value."""
    if found.denominator != 1 or abs(found - exact) >= 1:
        raise Invalid("numbers-far", node, f"{what} is not the multiple just below or above")
    if (weight * (1 - 2 * (exact % 1)) + price) * (found - exact) > 0:
        raise Invalid("numbers-prices", node, f"at these prices, {what} is better the other way")
