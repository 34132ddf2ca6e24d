"""The numeric columns of a table, read exactly and with one decimal mark."""

from __future__ import annotations

import re
from collections.abc import Collection
from itertools import filterfalse

from gmpy2 import mpq

from certify.display import counted
from certify.errors import InputError
from certify.inputs.grid import Cell
from certify.inputs.headings import KEYS, NUMERIC
from certify.inputs.numerals import (
    DURATIONS,
    Numeral,
    decide_mark,
    decimal_remark,
    is_missing,
    numeral,
)
from certify.inputs.options import Mark
from certify.inputs.table import Table
from certify.numbers import nonnegative, quoted, rational, show

WEIGHTS = "weight", "size"
_SIGNED = "x", "cost"
# Given for a machine or a terminal, so most rows may leave them empty.
_SPARSE = "capacity", "demand"
_UNITS = {"%": "hundredths (%)", **DURATIONS}
_BARE = re.compile(r"-?[0-9]{1,30}(?:\.[0-9]{1,30})?")
_LIKE_THOUSANDS = re.compile(r"-?[1-9][0-9]{0,2}\.[0-9]{3}")

Amounts = dict[str, list[mpq]]


def read_amounts(table: Table) -> Amounts:
    """The numbers of each numeric role. Only an empty capacity or demand is None."""
    options = table.options
    weight = next((role for role in WEIGHTS if role in table.cells), None)
    if weight and options.missing_weight == "skip":
        missing = [at for at, cell in enumerate(table.cells[weight]) if is_missing(cell)]
        table.drop(missing, f"no {weight}")
        if not table.rows:
            raise InputError("", f"no {table.grid.unit} has a {weight}")
    _ignore_unfit_costs(table)
    roles = [role for role in NUMERIC if role in table.cells]
    if not table.grid.from_workbook and all(_is_whole(table.cells[role]) for role in roles):
        amounts = {role: list(map(mpq, map(int, table.cells[role]))) for role in roles}
    else:
        values = _values(table, roles)
        amounts = {role: _column(table, role, values) for role in roles}
        if not options.decimal:
            _notice_thousands(table, roles, values)
    if options.unit_weights:
        amounts["size" if table.kind == "assignment" else "weight"] = [mpq(1)] * len(table)
        table.remarks.append("every weight 1")
    return amounts


def _ignore_unfit_costs(table: Table) -> None:
    """Only shares make costs matter, so a gap in a column of prices must not stop a partition."""
    spare = table.kind in ("items", "graph") and "cost" in table.cells and "x" not in table.cells
    if spare and "cost" not in table.options.named_columns():
        texts = {c for c in table.cells["cost"] if not (isinstance(c, Cell) and c.number)}
        found = list(map(numeral, filterfalse(_BARE.fullmatch, texts)))
        if not all(found) or len({n.symbol for n in found if n} - {""}) > 1:
            table.ignore("cost", "not all numbers of one unit")


def _notice_thousands(table: Table, roles: list[str], values: dict[str, mpq]) -> None:
    """1.900 among whole numbers looks like thousands, though another column has decimal points."""
    for role in roles if len(roles) > 1 and table.grid.delimiter else ():
        pointed = (cell for cell in table.cells[role] if "." in cell)
        first = next(pointed, "")
        alike = _LIKE_THOUSANDS.fullmatch(first) and all(map(_LIKE_THOUSANDS.fullmatch, pointed))
        if not alike or values[first] != _bare_value(first):
            continue
        unusual = table.grid.delimiter != "," or first.endswith("0")
        if unusual and any(map(str.isdigit, table.cells[role])):
            table.remarks.append(decimal_remark(first))


def _is_whole(cells: list[str]) -> bool:
    joined = "".join(cells)
    return joined.isascii() and joined.isdigit() and all(cells) and max(map(len, cells)) < 19


def _bare_value(text: str) -> mpq:
    whole, _, part = text.partition(".")
    return mpq(int(whole + part), 10 ** len(part))


def _with_decimal_commas(texts: Collection[str]) -> dict[str, mpq]:
    """The quick way, for cells that are all like 12 or 12,5 and cannot all hold thousands."""
    joined = "\n".join(texts)
    if "," not in joined or "." in joined:
        return {}
    pointed = [text.replace(",", ".") for text in texts]
    proved = any("." in text and not _LIKE_THOUSANDS.fullmatch(text) for text in pointed)
    if not proved or not all(map(_BARE.fullmatch, pointed)):
        return {}
    return dict(zip(texts, map(_bare_value, pointed)))


def _values(table: Table, roles: list[str]) -> dict[str, mpq]:
    """The value of each distinct text that is a number."""
    texts: dict[str, None] = {}
    for role in roles:
        cells = table.cells[role]
        if table.grid.from_workbook:
            cells = [cell for cell in cells if not isinstance(cell, Cell)]
        texts.update(dict.fromkeys(cells))

    def place(cell: str) -> str:
        role = next(role for role in roles if cell in table.cells[role])
        return table.place(table.cells[role].index(cell), role)

    given: Mark | None = table.options.decimal
    if given != "point" and (values := _with_decimal_commas(texts)):
        table.remarks.append("decimal commas")
        return values
    plain = [] if given == "comma" else list(filter(_BARE.fullmatch, texts))
    point_is_proved = any("." in text and not _LIKE_THOUSANDS.fullmatch(text) for text in plain)
    if not given and not (point_is_proved and "," not in "".join(texts)):
        plain = list(filterfalse(_LIKE_THOUSANDS.fullmatch, plain))
    values = dict(zip(plain, map(_bare_value, plain)))
    numerals = {text: n for text in texts if text not in values and (n := numeral(text))}
    if given:
        table.remarks.append(f"decimal {given}s")
        numerals = {text: n for text, n in numerals.items() if given in n.plain}
    mark = given or decide_mark(numerals, plain, table.grid.delimiter, table.remarks, place)
    for text, found in numerals.items():
        try:
            values[text] = found.value(mark)
        except InputError as error:
            raise error.within(place(text)) from None
    if any(found.symbol for found in numerals.values()):
        for role in roles:
            _require_one_unit(table, role, numerals)
    return values


def _require_one_unit(table: Table, role: str, numerals: dict[str, Numeral]) -> None:
    first: dict[str, int] = {}
    for at, cell in enumerate(table.cells[role]):
        if cell in numerals and numerals[cell].symbol:
            first.setdefault(numerals[cell].symbol, at)
    if any(numerals[table.cells[role][at]].is_measure for at in first.values()):
        for at, cell in enumerate(table.cells[role]):
            if (bare := numeral(cell)) and not bare.symbol and cell.strip("0.,"):
                first.setdefault("", at)
    if len(first) > 1:
        one, other = (table.cells[role][at] for at in list(first.values())[:2])
        cause = f"{quoted(other)} and {quoted(one)} are in different units"
        raise table.error(list(first.values())[1], role, cause)
    for symbol in first:
        table.remarks.append(f"{role} in {_UNITS.get(symbol, symbol)}")


def _column(table: Table, role: str, values: dict[str, mpq]) -> list[mpq]:
    cells = table.cells[role]
    numbers = list(map(values.get, cells))
    if table.grid.from_workbook:
        for at, cell in enumerate(cells):
            if isinstance(cell, Cell):
                numbers[at] = cell.number and rational(cell.number, table.place(at, role))
    gaps = [at for at, number in enumerate(numbers) if number is None]
    filled = 0
    for at in gaps:
        if is_missing(cells[at]) and (role in _SPARSE or _is_side_row(table, at)):
            continue
        if is_missing(cells[at]) and role in WEIGHTS and table.options.missing_weight is not None:
            numbers[at] = nonnegative(table.options.missing_weight, "--missing-weight")
            filled += 1
        else:
            raise _no_number(table, at, role)
    if filled:
        value = show(rational(table.options.missing_weight))
        table.remarks.append(f"{counted(filled, f'missing {role}')} as {value}")
    if role not in _SIGNED and min(filter(None, numbers), default=0) < 0:
        at = next(at for at, number in enumerate(numbers) if number and number < 0)
        raise InputError(table.place(at, role), f"must not be negative, found {cells[at][:60]}")
    return numbers


def _is_side_row(table: Table, at: int) -> bool:
    """A row that only gives a machine's capacity or a terminal's demand."""
    sparse = any(table.cells[role][at] for role in _SPARSE if role in table.cells)
    return sparse and not all(table.cells[role][at] for role in KEYS[table.kind][:2])


def _no_number(table: Table, at: int, role: str) -> InputError:
    cell = table.cells[role][at]
    remedies = []
    if isinstance(cell, Cell):
        cause = f"{quoted(str(cell))} {cell.fault}"
    elif is_missing(cell):
        cause = f"the {role} is missing" + (f" (found {quoted(cell)})" if cell else "")
        if role in WEIGHTS:
            remedies = ["--missing-weight VALUE fills such gaps, --missing-weight skip drops them"]
    elif numeral(cell):
        cause = f"{quoted(cell)} is no number with --decimal {table.options.decimal}"
    else:
        cause = f"expected a number, found {quoted(cell)}"
    if role not in (*WEIGHTS, "flow"):
        remedies = [f"--ignore-column {table.columns[role] + 1} leaves the column out"]
    return table.error(at, role, cause, *remedies)
