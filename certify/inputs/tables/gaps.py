"""Cells that lack their number: filled on request, or refused with what would help."""

from __future__ import annotations

from itertools import filterfalse

from gmpy2 import mpq

from certify.inputs.cells.grid import Cell
from certify.inputs.cells.numerals import is_missing, numeral
from certify.inputs.options import plain_role
from certify.inputs.tables.table import Table
from certify.values.display import counted, listing
from certify.values.errors import InputError
from certify.values.numbers import quoted, rational, show

WEIGHTS = "weight", "size"


def is_gap(cell: str) -> bool:
    """Whether a weight is missing: an empty cell, or a word such as "absent"."""
    is_word = not isinstance(cell, Cell) and not any(map(str.isnumeric, cell))
    is_word &= not cell.startswith("#")  # a spreadsheet's error
    return is_missing(cell) or (
        is_word and cell.casefold().strip("+-") not in ("inf", "infinity", "∞")
    )


def require_some_number(table: Table, role: str) -> None:
    """A column of words has no gaps to fill. It may be categories."""
    cells = table.cells[role]
    if all(map(is_gap, cells)) and (word := next(filterfalse(is_missing, cells), None)):
        column = table.layout.argument(table.columns[role])
        cause = f"expected a number, found {quoted(word)}, and no cell of this column holds one"
        how = f"--group-column {column} spreads its values in place of the weights"
        raise InputError(table.place(cells.index(word), role), f"{cause}; {how}")


def fill(table: Table, role: str, numbers: list[mpq], gaps: list[int]) -> None:
    filler, known = table.options.missing_weight, [n for n in numbers if n is not None]
    if filler == "mean" and not known:
        raise InputError(table.place(gaps[0], role), "is missing, and the column has no mean")
    value = sum(known) / len(known) if filler == "mean" else rational(filler, "--missing-weight")
    for at in gaps:
        numbers[at] = value
    what = counted(len(gaps), f"missing {plain_role(role)}")
    mean = f", the mean of {table.layout.title(table.columns[role])}" * (filler == "mean")
    names = listing([table.label(table.rows[at]) for at in gaps])
    table.remarks.append(f"{what} as {show(value)}{mean} ({names})")


def no_number(table: Table, at: int, role: str) -> InputError:
    cell, plain = table.cells[role][at], plain_role(role)
    remedies = []
    if isinstance(cell, Cell):
        cause = f"{quoted(str(cell))} {cell.fault}"
    elif is_missing(cell):
        cause = f"the {plain} is missing" + (f" (found {quoted(cell)})" if cell else "")
    elif numeral(cell):
        cause = f"{quoted(cell)} is no number with --decimal {table.options.decimal}"
    else:
        cause = f"expected a number, found {quoted(cell)}"
    if plain in WEIGHTS and is_gap(cell):
        remedies = [
            "--missing-weight mean fills such gaps with the column's mean",
            "--missing-weight VALUE with a number",
            "--missing-weight skip drops them",
        ]
    if plain not in (*WEIGHTS, "flow", "entry"):
        remedies = [f"--ignore-column {table.columns[role] + 1} leaves the column out"]
    if not is_missing(cell) and (plain in WEIGHTS or getattr(cell, "broken", False)):
        # Leaving the row out would lose an item that is only spelt in an unknown way.
        if isinstance(cell, Cell) or numeral(cell):
            return InputError(table.place(at, role), cause)
        if any(map(str.isdigit, cell)):
            spellings = "write it like 12, 1.5, 1/3, 3 kg, 1:30 or 1h 30m"
            return InputError(table.place(at, role), f"{cause}; {spellings}")
    return table.error(at, role, cause, *remedies)
