"""Quantities as people write them."""

from __future__ import annotations

import re

from certify.inputs.cells.grid import Cell
from certify.inputs.cells.numerals import numeral
from certify.inputs.options import Mark
from certify.values.errors import InputError

_PIECES = re.compile(r"(?i)\A[x×] ?| ?(?:[x×]|pcs?|pieces?|ea|off|stk?|stück|szt|шт|个|本)\.?\Z")
_MOST_COPIES = 10**12


def count_in(cell: str, mark: Mark | None = None) -> int | None:
    """The whole number in a cell such as 12, 12.0, 12x or 12 pcs. 1,000 is a thousand."""
    if type(cell) is str and cell.isascii() and cell.isdigit() and len(cell) < 13:
        return int(cell)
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
