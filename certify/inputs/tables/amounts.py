"""The numeric columns of a table, read exactly and with one decimal mark."""

from __future__ import annotations

import re
from collections.abc import Collection
from dataclasses import replace
from itertools import filterfalse

from gmpy2 import mpq

from certify.inputs.cells.durations import timescale
from certify.inputs.cells.grid import Cell, Percentage
from certify.inputs.cells.measures import common_unit, few_bytes, is_data, unit_in_heading
from certify.inputs.cells.numerals import Numeral, decide_mark, decimal_remark, is_missing, numeral
from certify.inputs.columns.headings import KEYS
from certify.inputs.options import Mark, plain_role
from certify.inputs.tables.gaps import WEIGHTS, fill, is_gap, no_number, require_some_number
from certify.inputs.tables.table import Table
from certify.values.errors import InputError
from certify.values.numbers import quoted, rational, show
from certify.values.written import Notation

_SIGNED = "x", "cost", "entry"
# Given for a machine or a terminal, so most rows may leave them empty.
_SPARSE = "capacity", "demand"
_BARE = re.compile(r"-?[0-9]{1,30}(?:\.[0-9]{1,30})?")
_LIKE_THOUSANDS = re.compile(r"-?[1-9][0-9]{0,2}\.[0-9]{3}")


class AmountsByRole(dict[str, list[mpq]]):
    """The numbers of each numeric role, how they were written, and the first negative weight."""

    def __init__(self) -> None:
        super().__init__()
        self.notations: dict[str, Notation] = {}
        self.negative_weight: InputError | None = None


def read_amounts(table: Table) -> AmountsByRole:
    """Only an empty capacity or demand is None, or a machine that a job cannot go to."""
    options = table.options
    weights = [role for role in table.layout.numeric_roles if plain_role(role) in WEIGHTS]
    for role in weights:
        require_some_number(table, role)
    if weights and options.missing_weight == "skip":
        missing = {at for r in weights for at, cell in enumerate(table.cells[r]) if is_gap(cell)}
        table.drop(missing, f"no {weights[0]}")
        if not table.rows:
            raise InputError("", f"no {table.grid.unit} has a {weights[0]}")
    _ignore_unfit_costs(table)
    roles = table.layout.numeric_roles
    amounts = AmountsByRole()
    if all(_is_whole(table.cells[role]) for role in roles):
        for role in roles:
            values = {cell: mpq(int(cell)) for cell in set(table.cells[role])}
            amounts[role] = list(map(values.__getitem__, table.cells[role]))
            amounts.notations[role] = Notation()
    else:
        values, numerals = _values(table, roles)
        for role in roles:
            amounts.notations[role], rescaled = _notation(table, role, values, numerals)
            amounts[role] = _column(table, role, values | rescaled if rescaled else values)
            _notice_negative(table, role, amounts)
        if not options.decimal:
            _notice_thousands(table, roles, values)
    for role in roles:
        headed = unit_in_heading(table.layout.heading(role))
        amounts.notations[role] = replace(amounts.notations[role], headed=headed)
    if options.maximise and not (options.costs and table.layout.row_is == "job"):
        _negate_profits(table, amounts)
    if table.layout.row_is == "edge" and "size" not in amounts and not options.unit_weights:
        amounts["size"] = [mpq(1)] * len(table)
        table.remarks.append("every size 1")
    if options.unit_weights:
        amounts["size" if table.kind == "assignment" else "weight"] = [mpq(1)] * len(table)
        table.remarks.append("every weight 1")
    return amounts


def _negate_profits(table: Table, amounts: AmountsByRole) -> None:
    """Solvers minimise, so profits become negative costs. Without any, the weights are profits."""
    role = "cost" if "cost" in amounts else "weight"
    if role not in amounts:
        raise InputError("--maximise", "no column holds profits; --column cost=NAME names one")
    if role == "weight":
        table.remarks.append("the weights as profits")
    amounts["cost"] = [profit and -profit for profit in amounts[role]]
    amounts.notations["cost"] = replace(amounts.notations[role], profits=True)


def _ignore_unfit_costs(table: Table) -> None:
    """Only shares make costs matter, so a gap in a column of prices must not stop a partition."""
    spare = table.kind in ("items", "graph") and "cost" in table.cells and "x" not in table.cells
    if spare and not table.options.maximise and "cost" not in table.options.named_columns():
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
    is_digits = joined.isascii() and joined.isdigit() and all(cells) and max(map(len, cells)) < 19
    return is_digits and set(map(type, cells)) == {str}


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


def _values(table: Table, roles: list[str]) -> tuple[dict[str, mpq], dict[str, Numeral]]:
    """The value of each distinct text that is a number, and the numerals of the less plain."""
    texts: dict[str, None] = {}
    for role in roles:
        cells = table.cells[role]
        if table.grid.typed:
            cells = [cell for cell in cells if not isinstance(cell, Cell)]
        texts.update(dict.fromkeys(cells))

    def place(cell: str) -> str:
        role = next(role for role in roles if cell in table.cells[role])
        return table.place(table.cells[role].index(cell), role)

    given: Mark | None = table.options.decimal
    if given != "point" and (values := _with_decimal_commas(texts)):
        table.remarks.append("decimal commas")
        return values, {}
    plain = [] if given == "comma" else list(filter(_BARE.fullmatch, texts))
    point_is_proved = any("." in text and not _LIKE_THOUSANDS.fullmatch(text) for text in plain)
    if not given and not (point_is_proved and "," not in "".join(texts)):
        plain = list(filterfalse(_LIKE_THOUSANDS.fullmatch, plain))
    values = dict(zip(plain, map(_bare_value, plain)))
    numerals = {text: n for text in texts if text not in values and (n := numeral(text))}
    if any(is_data(n.symbol) for n in numerals.values()):
        small = {text: pair for text in texts if (pair := few_bytes(text))}
        numerals |= {t: Numeral({"point": n, "comma": n}, b) for t, (n, b) in small.items()}
    if given:
        table.remarks.append(f"decimal {given}s")
        numerals = {text: n for text, n in numerals.items() if given in n.plain}
    mark = given or decide_mark(numerals, plain, table.grid.delimiter, table.remarks, place)
    for text, found in numerals.items():
        try:
            values[text] = found.value(mark)
        except InputError as error:
            raise error.within(place(text)) from None
    return values, numerals


def _notation(
    table: Table, role: str, values: dict[str, mpq], numerals: dict[str, Numeral]
) -> tuple[Notation, dict[str, mpq]]:
    """How a column is written, and new values for the cells that are in another unit."""
    cells = table.cells[role]
    typed = (cell.number or "" if isinstance(cell, Cell) else cell for cell in cells)
    joined = "".join(typed if table.grid.typed else cells)
    comma = "," in joined and any(said.startswith("decimal commas") for said in table.remarks)
    notation = Notation(fractions="/" in joined and _has_fractions(cells), decimal_comma=comma)
    first = _first_of_each_unit(cells, numerals) if numerals else {}
    if scale := timescale(first, table.layout.heading(role)) or common_unit(first):
        table.remarks.append(f"{plain_role(role)} in {scale.remark}")
        units = {cell: numerals[cell].symbol for cell in cells if cell in numerals}
        rescaled = {cell: values[cell] * scale.factors.get(unit, 1) for cell, unit in units.items()}
        return replace(scale.notation, decimal_comma=comma), rescaled
    if len(first) > 1:
        one, other = (cells[at] for at in list(first.values())[:2])
        cause = f"{quoted(other)} and {quoted(one)} are in different units; write both in one"
        raise InputError(table.place(list(first.values())[1], role), cause)
    if table.grid.typed and any(isinstance(cell, Percentage) for cell in cells) and not first:
        return replace(notation, unit="%"), {}
    if unit := "".join(first):
        table.remarks.append(f"{plain_role(role)} in {'hundredths (%)' if unit == '%' else unit}")
    return replace(notation, unit=unit), {}


def _has_fractions(cells: list[str]) -> bool:
    texts = {cell.number or "" if isinstance(cell, Cell) else cell for cell in cells}
    return any("/" in text and not is_missing(text) for text in texts)


def _first_of_each_unit(cells: list[str], numerals: dict[str, Numeral]) -> dict[str, int]:
    """Beside a measure, a bare number other than 0 counts as in the unit ""."""
    first: dict[str, int] = {}
    for at, cell in enumerate(cells):
        if cell in numerals and numerals[cell].symbol:
            first.setdefault(numerals[cell].symbol, at)
    if any(numerals[cells[at]].is_measure for at in first.values()):
        for at, cell in enumerate(cells):
            bare = numerals.get(cell) or numeral(cell)
            if bare and not bare.symbol and cell.strip("0.,"):
                first.setdefault("", at)
    return first


def _column(table: Table, role: str, values: dict[str, mpq]) -> list[mpq]:
    cells = table.cells[role]
    numbers = list(map(values.get, cells))
    if table.grid.typed:
        known: dict[str | None, mpq | None] = {None: None}
        for at, cell in enumerate(cells):
            if isinstance(cell, Cell):
                try:
                    if cell.number not in known:
                        known[cell.number] = rational(cell.number)
                except InputError as error:
                    raise error.within(table.place(at, role)) from None
                numbers[at] = known[cell.number]
    gaps = [at for at, number in enumerate(numbers) if number is None]
    plain, filler = plain_role(role), table.options.missing_weight
    # In an assignment, a weight is its job's, and need be written only once.
    may_be_empty = role in _SPARSE or (table.kind == "assignment" and plain in ("entry", "weight"))
    gaps = [
        at
        for at in gaps
        if not (is_missing(cells[at]) and (may_be_empty or _is_side_row(table, at)))
    ]
    for at in gaps:
        if not (is_gap(cells[at]) and plain in WEIGHTS and filler is not None):
            raise no_number(table, at, role)
    if gaps:
        fill(table, role, numbers, gaps)
    return numbers


def _notice_negative(table: Table, role: str, amounts: AmountsByRole) -> None:
    """Whether a weight may be negative is for the solver to say. A size or a flow may not."""
    numbers = amounts[role]
    signed = plain_role(role) in _SIGNED and (table.layout.row_is != "job" or table.options.costs)
    if signed or min(filter(None, numbers), default=0) >= 0:
        return
    at = next(at for at, number in enumerate(numbers) if number and number < 0)
    found = table.cells[role][at][:60]
    place = "--missing-weight" if is_gap(found) else table.place(at, role)
    found = show(numbers[at]) if is_gap(found) else found
    refusal = InputError(place, f"must not be negative, found {found}")
    if plain_role(role) != "weight":
        raise refusal
    amounts.negative_weight = amounts.negative_weight or refusal


def _is_side_row(table: Table, at: int) -> bool:
    """A row that only gives a machine's capacity or a terminal's demand."""
    sparse = any(table.cells[role][at] for role in _SPARSE if role in table.cells)
    return sparse and not all(table.cells[role][at] for role in KEYS[table.kind][:2])
