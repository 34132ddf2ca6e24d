"""A table with a row for each kind of part: rooms, classes, machines or lengths of stock."""

from __future__ import annotations

from typing import Any, NamedTuple

from gmpy2 import mpq

from certify.inputs.cells.grid import Cell, Grid
from certify.inputs.cells.measures import unit_in_heading
from certify.inputs.cells.numerals import Numeral, decide_mark, is_missing, numeral
from certify.inputs.cells.one_amount import in_unit
from certify.inputs.columns.headings import words
from certify.inputs.formats.values import grid_of
from certify.inputs.options import Mark
from certify.inputs.side_files import Readings, opened, part_name, require_sound
from certify.values.errors import InputError
from certify.values.names import suggestion
from certify.values.numbers import nonnegative, quoted, rational, show, whole
from certify.values.written import Notation

# The first heading of each is the one that messages offer.
_HEADINGS = {
    "name": ("name", "part", "team", "class", "room", "machine", "bin"),
    "count": ("count", "quantity", "qty"),
    "min_size": ("min size", "minimum size"),
    "max_size": ("max size", "maximum size", "places"),
    "max_load": ("max load", "maximum load", "length", "capacity"),
    "cost": ("cost", "price"),
    "speed": ("speed",),
}
_FIELDS = {h.replace(" ", ""): field for field, headings in _HEADINGS.items() for h in headings}
_SEARCHED_ROWS = 10


class PartRow(NamedTuple):
    """None stands for an absent column or an empty cell."""

    name: str | None = None
    count: int | None = None  # type: ignore[assignment]  # hides tuple.count, which nothing uses
    min_size: int | None = None
    max_size: int | None = None
    max_load: mpq | None = None
    cost: mpq | None = None
    speed: mpq | None = None


def read_parts(source: Any, notation: Notation | None) -> list[PartRow]:
    """The rows of a file, a DataFrame or a list of dicts, with loads in the weights' `notation`.

    A row whose count is 0 offers no part, and is left out.
    """
    with opened(source, "parts") as data:
        if not isinstance(data, Readings):
            data = Readings([grid_of(data, first=0)])
        return _PartTable(data.best(_score), notation or Notation()).parts()


def _field(heading: str) -> str | None:
    found = words(heading)
    if unit_in_heading(heading) and "".join(found) not in _FIELDS:  # "length mm", "length in mm"
        found = found[:-2] if found[-2:-1] == ("in",) else found[:-1]
    return _FIELDS.get("".join(found))


def _header(grid: Grid) -> int:
    """The row with the most known headings. Only titles, of one cell, may stand above it."""
    rows = grid.rows[:_SEARCHED_ROWS]
    last = next((at for at, row in enumerate(rows) if sum(map(bool, row)) > 1), len(rows))
    known = [sum(map(bool, map(_field, row))) for row in rows[: last + 1]]
    return known.index(max(known))


def _score(grid: Grid) -> tuple[int, ...]:
    fields = [_field(heading) for heading in grid.rows[_header(grid)] if heading]
    known = sum(map(bool, fields))
    # Under one heading, a comma is part of a number.
    return (1, all(fields), known, -len(grid.rows[0])) if known else (0,)


class _PartTable:
    def __init__(self, grid: Grid, notation: Notation) -> None:
        start = _header(grid) + 1
        self.grid, self.notation, self.headings = grid, notation, grid.rows[start - 1]
        self.rows, self.numbers = grid.rows[start:], grid.numbers[start:]
        self.columns = self._columns()
        self.mark = self._mark()
        self.currencies: set[str] = set()

    def _columns(self) -> dict[str, int]:
        columns: dict[str, int] = {}
        for c, heading in enumerate(self.headings):
            if not heading:
                if at := next((at + 1 for at, row in enumerate(self.rows) if row[c]), 0):
                    cause = f"{quoted(str(self.rows[at - 1][c]))} is under no heading"
                    raise InputError(f"{self._row(at - 1)}, column {c + 1}", cause)
            elif not (field := _field(heading)):
                usual = [headings[0] for headings in _HEADINGS.values()]
                hint = suggestion(heading, [*usual, "length", "capacity"])
                hint = hint or f"; the columns of parts are {', '.join(usual)}"
                raise InputError(f"column {c + 1}", f"unknown column {quoted(heading)}{hint}")
            elif columns.setdefault(field, c) != c:
                both = f"{quoted(self.headings[columns[field]])} and {quoted(heading)}"
                raise InputError(f"column {c + 1}", f"{both} both give the {_HEADINGS[field][0]}")
        return columns

    def _mark(self) -> Mark | None:
        """None if the table leaves the decimal mark open, and the items' file does too."""
        numeric = [c for field, c in self.columns.items() if field != "name"]
        texts = {row[c] for row in self.rows for c in numeric if not isinstance(row[c], Cell)}
        numerals = {text: found for text in sorted(texts) if (found := numeral(text))}
        try:
            return decide_mark(numerals, (), self.grid.delimiter, [], str)
        except InputError:
            return "comma" if self.notation.decimal_comma else None

    def _row(self, at: int) -> str:
        return f"{self.grid.unit} {self.numbers[at]}"

    def _place(self, at: int, field: str) -> str:
        return f"{self._row(at)}, column {quoted(self.headings[self.columns[field]])}"

    def parts(self) -> list[PartRow]:
        parts, first = [], dict[str, int]()
        for at in range(len(self.rows)):
            part = PartRow(**{field: self._value(at, field) for field in self.columns})
            if part.name is not None and first.setdefault(part.name, at) != at:
                cause = f"duplicate name {quoted(part.name)}, also in {self._row(first[part.name])}"
                raise InputError(self._place(at, "name"), cause)
            if part.name and words(part.name) in (("total",), ("sum",)) and at:
                cause = f"{quoted(part.name)} looks like a total; remove the row, or rename it"
                raise InputError(self._place(at, "name"), cause)
            if part.max_size is not None and (part.min_size or 0) > part.max_size:
                cause = f"{part.min_size} is above the max size, {part.max_size}"
                raise InputError(self._place(at, "min_size"), cause)
            parts += [part] * (part.count != 0)
        if not parts:
            raise InputError("", "offers no part")
        return parts

    def _value(self, at: int, field: str) -> Any:
        cell, place = self.rows[at][self.columns[field]], self._place(at, field)
        require_sound(cell, place)
        if field == "name":
            return part_name(cell) or None
        if is_missing(cell):
            return None
        number, symbol = self._number(cell, place)
        if field == "max_load":
            return nonnegative(self._load(number, symbol, place, str(cell)), place)
        if field == "cost":
            self.currencies |= {symbol} - {""}
            if len(self.currencies) > 1:
                raise InputError(place, "the costs are in different units; write all in one")
            return nonnegative(number, place)
        if symbol and (field, symbol) != ("speed", "%"):
            raise InputError(place, f"expected a number without a unit, found {quoted(cell)}")
        if field != "speed":
            return whole(number, place)
        if number <= 0:
            raise InputError(place, f"must be positive, found {show(number)}")
        return number

    def _number(self, cell: str, place: str) -> tuple[mpq, str]:
        if isinstance(cell, Cell):
            if cell.number is None:
                raise InputError(place, f"{quoted(str(cell))} {cell.fault}")
            return rational(cell.number, place), ""
        found: Numeral | None = numeral(cell)
        if not found:
            raise InputError(place, f"expected a number, found {quoted(cell)}")
        if found.is_ambiguous and not self.mark:
            point, comma = found.plain.values()
            cause = f"{quoted(cell)} may be {point} or {comma}"
            raise InputError(place, f"{cause}; write it without thousands, or with more decimals")
        try:
            return found.value(self.mark), found.symbol
        except InputError as error:
            raise error.within(place) from None

    def _load(self, number: mpq, symbol: str, place: str, written: str) -> mpq:
        """A heading's unit counts only beside weights that have one too."""
        notation = self.notation
        if not symbol and (notation.unit or notation.headed or notation.duration):
            symbol = unit_in_heading(self.headings[self.columns["max_load"]])
        return in_unit(number, symbol, notation, place, written)
