"""How many copies of each row there are."""

from __future__ import annotations

import re

from certify.ground.errors import InputError
from certify.ground.numbers import quoted
from certify.inputs.cells.grid import Cell
from certify.inputs.cells.numerals import is_missing, numeral
from certify.inputs.options import Mark
from certify.inputs.tables.table import Table

_PIECES = re.compile(r"(?i)\A[x×] ?| ?(?:[x×]|pcs?|pieces?|ea|off|stk?|stück|szt|шт|个|本)\.?\Z")
_MOST_COPIES = 10**12


def count_in(cell: str, mark: Mark | None = None) -> int | None:
    """The whole number in a cell such as 12, 12.0, 12x or 12 pcs. 1,000 is a thousand."""
    found = numeral((cell.number or "") if isinstance(cell, Cell) else _PIECES.sub("", cell))
    if not found or found.symbol:
        return None
    if isinstance(cell, Cell):
        mark = "point"
    elif not mark and found.is_ambiguous:
        if "." in cell and cell.endswith(".000"):
            return None  # one, or a thousand
        mark = "point" if "," in cell else "comma"
    try:
        number = found.value(mark)
    except InputError:  # too many digits
        return None
    return int(number) if number.denominator == 1 and 0 <= number <= _MOST_COPIES else None


def read_counts(table: Table, *, gaps: bool) -> list[int | None]:
    """With `gaps`, a cell may be empty."""
    cells = table.cells["count"]
    known = {cell: count_in(cell, table.options.decimal) for cell in set(cells)}
    counts = list(map(known.__getitem__, cells))
    for at in (at for at, count in enumerate(counts) if count is None):
        found = quoted(str(cells[at]))
        if is_missing(cells[at]):
            if not gaps:
                raise table.error(at, "count", "the count is missing", "write 0 for none")
        elif not table.options.decimal and count_in(cells[at], "comma") is not None:
            how = "--decimal comma reads it as thousands, and --decimal point as a decimal"
            raise InputError(table.place(at, "count"), f"{found} is ambiguous: {how}")
        else:
            cause = f"expected a whole number of copies from 0 to 10^12, found {found}"
            raise InputError(table.place(at, "count"), cause)
    return counts
