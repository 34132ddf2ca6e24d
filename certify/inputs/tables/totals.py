"""Rows that sum up the others. Read as data, one would double the total weight."""

from __future__ import annotations

import re
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate

from gmpy2 import mpq

from certify.inputs.cells.grid import Cell
from certify.inputs.cells.numerals import numeral
from certify.inputs.columns.header_search import trimmed
from certify.inputs.columns.headings import KEYS
from certify.inputs.tables.amounts import AmountsByRole
from certify.inputs.tables.table import Table
from certify.values.errors import InputError
from certify.values.numbers import quoted, rational

_WORDS = (
    "total|totals|totale|totaal|totalt|subtotal|sum|summe|gesamt|gesamtsumme|gesamtergebnis|"
    "insgesamt|zwischensumme|somme|suma|summa|soma|razem|celkem|toplam|итого|всего|合计|总计|"
    "合計|総計|합계|σ|∑|totaux|σύνολο|összesen|yhteensä|ukupno|spolu|разом|overall"
)
_STATISTIC = re.compile(r"\W*(?:average|avg|mean|median|count|min|max|minimum|maximum)\W*")
_MENTION = re.compile(rf"(?<![^\W_])(?:{_WORDS})(?![^\W_])")
_LABEL = re.compile(rf"\W*(?:(?:grand|sub|overall)\W)?(?:{_WORDS}|average|mean|avg|median)\W*")


def settle_totals(table: Table) -> None:
    """Drop the rows that are labelled as totals, keep them, or ask, as --totals says."""
    numeric = [table.cells[role] for role in table.layout.numeric_roles]
    is_graph_file = table.grid.header is not None and not table.grid.typed
    if table.options.totals == "keep" or is_graph_file or not numeric:
        return
    sums = _Sums(numeric[0])
    found = _labelled(table, sums)
    if table.options.totals == "drop":
        last = len(table) - 1
        table.drop(found or [last] * sums.totals(last, 0, last), "totals")
        if not table.rows:
            raise InputError("", "has no rows but totals")
    elif found:
        raise _question(table, found[0], "")


def notice_unlabelled_total(table: Table, amounts: AmountsByRole) -> None:
    """A last weight that equals the sum of the others may be chance, unless its row stands out."""
    weights = amounts.get("weight", [])
    if table.options.totals or table.options.unit_weights or table.kind != "items":
        return
    if table.grid.header is not None:  # nobody adds a total to a list in a program
        return
    if len(weights) < 3 or weights[-1] <= 0 or weights[-1] != sum(weights[:-1]):
        return
    groups = table.cells.get("group", [])
    spaced = (
        table.numbers[-1] - table.numbers[0]
        == len(table)
        == (table.numbers[-2] - table.numbers[0] + 2)
    )
    everything = "name" in table.cells and table.cells["name"][-1].casefold() in ("all", "everyone")
    if spaced or everything or (groups and not groups[-1] and all(groups[:-1])):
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


def _labelled(table: Table, sums: _Sums) -> list[int]:
    keys = [table.cells[role] for role in KEYS[table.kind][:2] or ["name"] if role in table.cells]
    last = len(table) - 1
    while keys and last and _STATISTIC.fullmatch(keys[0][last].casefold()):
        last -= 1
    statistics = range(last + 1, len(table))
    suspects = {last, *statistics}
    for names in keys:
        joined = "\n".join(names).casefold()
        if any(word in joined for word in _WORDS.split("|")):
            suspects.update(at for at, n in enumerate(names) if _MENTION.search(n.casefold()))
    found: list[int] = []
    for at in sorted(suspects):
        names = [cells[at].casefold() for cells in keys]
        start = found[-1] + 1 if found else 0
        # Max is a person, unless he follows a total or stands among other statistics.
        follows = at in statistics and (start == at or len(statistics) > 2)
        if follows or _is_total(table, sums, at, names, start, is_last=at >= last):
            found.append(at)
    return found


def _is_total(
    table: Table, sums: _Sums, at: int, names: list[str], start: int, *, is_last: bool
) -> bool:
    if not any(table.cells[role][at] for role in table.layout.numeric_roles):
        return False
    mentioned = any(map(_MENTION.search, names))
    if not at:  # some reports put the total on top
        return mentioned and len(table) > 2 and sums.totals(0, 1, len(table))
    if not any(names):
        labelled = any(_LABEL.fullmatch(cell.casefold()) for cell in trimmed(table.rows[at]))
        return labelled or (bool(names) and (sums.totals(at, start, at) or sums.totals(at, 0, at)))
    if len(names) == 2:
        # A vertex or a job may be called "sum", but then its row is complete.
        return mentioned and (not all(names) or (is_last and sums.totals(at, 0, at)))
    if _LABEL.fullmatch(names[0]) and (is_last or "total" in names[0]):
        return True
    # "Sales total" is one, and "Total Recall" is not.
    return mentioned and (sums.totals(at, start, at) or (is_last and sums.totals(at, 0, at)))


@dataclass
class _Sums:
    """Running sums of a column under each decimal mark, since the mark is not yet known."""

    cells: list[str]

    @cached_property
    def _running(self) -> list[list[mpq]]:
        readings = {cell: _readings(cell) for cell in set(self.cells)}
        columns = zip(*map(readings.__getitem__, self.cells))
        return [list(accumulate(column, initial=mpq(0))) for column in columns]

    def totals(self, at: int, start: int, end: int) -> bool:
        """Whether the cell is, up to rounding, the sum of those from `start` to before `end`."""
        for running in self._running:
            total = running[at + 1] - running[at]
            if total and abs(running[end] - running[start] - total) * 200 <= abs(total):
                return True
        return False


def _readings(cell: str) -> tuple[mpq, mpq]:
    with suppress(InputError):  # a bad number gets its message later, with its place
        if isinstance(cell, Cell):
            return rational(cell.number or 0), rational(cell.number or 0)
        if found := numeral(cell):
            return found.value("point"), found.value("comma")
    return mpq(0), mpq(0)
