"""Rows that sum up the others. Read as data, one would double the total weight."""

from __future__ import annotations

import re

from gmpy2 import mpq

from certify.errors import InputError
from certify.inputs.amounts import Amounts
from certify.inputs.grid import Cell
from certify.inputs.header_row import trimmed
from certify.inputs.headings import KEYS, NUMERIC
from certify.inputs.numerals import numeral
from certify.inputs.table import Table
from certify.numbers import quoted, rational

_WORDS = (
    "total|totals|totale|totaal|totalt|subtotal|sum|summe|gesamt|gesamtsumme|gesamtergebnis|"
    "insgesamt|zwischensumme|somme|suma|summa|soma|razem|celkem|toplam|итого|всего|合计|总计|"
    "合計|総計|합계|σ|∑"
)
_MENTION = re.compile(rf"(?<![^\W_])(?:{_WORDS})(?![^\W_])")
_LABEL = re.compile(rf"\W*(?:(?:grand|sub|overall)\W)?(?:{_WORDS}|average|mean)\W*")


def settle_totals(table: Table) -> None:
    """Drop the rows that are labelled as totals, keep them, or ask, as --totals says."""
    if table.options.totals == "keep" or table.grid.header is not None:
        return
    found = _labelled(table)
    if table.options.totals == "drop":
        table.drop(found or [len(table) - 1], "totals")
        if not table.rows:
            raise InputError("", "has no rows but totals")
    elif found:
        raise _question(table, found[-1], "")


def notice_unlabelled_total(table: Table, amounts: Amounts) -> None:
    """A last weight that equals the sum of the others may be chance, unless its row stands out."""
    weights = amounts.get("weight", [])
    if table.options.totals or table.options.unit_weights or table.kind != "items":
        return
    if len(weights) < 3 or not weights[-1] or weights[-1] != sum(weights[:-1]):
        return
    groups = table.cells.get("group", [])
    spaced = (
        table.numbers[-1] - table.numbers[0]
        == len(table)
        == (table.numbers[-2] - table.numbers[0] + 2)
    )
    if spaced or (groups and not groups[-1] and all(groups[:-1])):
        raise _question(table, len(table) - 1, ", since its weight is the sum of the others")
    if len(weights) > 3:
        table.remarks.append(
            f"{table.row(-1)} as an item, though its weight is the sum of the others "
            "(--totals drop leaves it out)"
        )


def _question(table: Table, at: int, why: str) -> InputError:
    shown = quoted(", ".join(filter(None, trimmed(table.rows[at]))))
    hint = "--totals drop leaves it out, and --totals keep reads it as data"
    return InputError(table.row(at), f"{shown} looks like a total{why}; {hint}")


def _labelled(table: Table) -> list[int]:
    keys = [table.cells[role] for role in KEYS[table.kind][:2] or ["name"] if role in table.cells]
    last = len(table) - 1
    suspects = {last}
    for names in keys:
        joined = "\n".join(names).casefold()
        if any(word in joined for word in _WORDS.split("|")):
            suspects.update(at for at, n in enumerate(names) if _MENTION.search(n.casefold()))
    found: list[int] = []
    for at in sorted(suspects):
        names = [cells[at].casefold() for cells in keys]
        if _is_total(table, at, names, found[-1] + 1 if found else 0):
            found.append(at)
    return found


def _is_total(table: Table, at: int, names: list[str], start: int) -> bool:
    is_last = at == len(table) - 1
    if not at or not any(table.cells[role][at] for role in NUMERIC if role in table.cells):
        return False
    if not any(names):
        labelled = any(_LABEL.fullmatch(cell.casefold()) for cell in trimmed(table.rows[at]))
        return labelled or (bool(names) and (_sums_up(table, at, start) or _sums_up(table, at, 0)))
    if len(names) == 2:
        # A vertex or a job may be called "sum", but then its row is complete.
        labels = [bool(_MENTION.search(name)) for name in names]
        return any(labels) and (not all(names) or (is_last and _sums_up(table, at, 0)))
    if _LABEL.fullmatch(names[0]) and (is_last or "total" in names[0]):
        return True
    # "Sales total" is one, and "Total Recall" is not.
    mentioned = bool(_MENTION.search(names[0]))
    return mentioned and (_sums_up(table, at, start) or (is_last and _sums_up(table, at, 0)))


def _sums_up(table: Table, at: int, start: int) -> bool:
    """Whether the row's first number is, up to rounding, the sum of those from `start` on."""
    cells = next(table.cells[role] for role in NUMERIC if role in table.cells)

    def value(cell: str, comma: bool) -> mpq:
        if isinstance(cell, Cell):
            return rational(cell.number or 0)
        found = numeral(cell)
        return found.value("comma" if comma else "point") if found else mpq(0)

    for comma in False, True:
        total = value(cells[at], comma)
        above = sum(value(cell, comma) for cell in cells[start:at])
        if total and abs(above - total) * 200 <= abs(total):
            return True
    return False
