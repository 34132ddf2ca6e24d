"""Workbooks: the cells as the user sees them, with exact numbers.

python-calamine reads xls and ods. It tells nothing of formulas, number formats or hidden rows, so
xlsx is read by openpyxl, which does.
"""

from __future__ import annotations

import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cache, partial
from typing import Any

from certify.inputs.cells.grid import Cell, Grid
from certify.inputs.cells.typed import align_clocks
from certify.inputs.columns.header_search import best_header
from certify.inputs.formats.sheet_errors import marked_ods, xls_errors
from certify.inputs.formats.sheet_values import error_cell, ods_text, shown_value
from certify.inputs.options import Format, ReadOptions
from certify.values.display import counted, listing
from certify.values.errors import InputError
from certify.values.names import suggestion
from certify.values.numbers import quoted
from checkers import Limits

_UNSAVED = "is a formula with no saved value: open the workbook in a spreadsheet and save it"
_NEVER_COMPUTED = re.compile(rb"""fullCalcOnLoad=["'](?:1|true)""")


@dataclass
class _Cells:
    """A sheet's filled cells by row and column from 1. `merged` has first row, last row, column."""

    rows: dict[int, dict[int, str]] = field(default_factory=dict)
    merged: Iterable[tuple[int, int, int]] = ()
    hidden: Iterable[int] = ()
    remarks: list[str] = field(default_factory=list)

    def put(self, row: int, column: int, shown: str) -> None:
        if shown:
            self.rows.setdefault(row, {})[column] = shown


@dataclass(frozen=True)
class _Sheet:
    title: str
    visible: bool
    cells: Callable[[], _Cells]


def read_workbook(content: bytes, form: Format, options: ReadOptions) -> Grid:
    """The sheet that --sheet names, or the only visible one that holds a table."""
    sheets = _sheets(content, form)
    if options.sheet is not None:
        candidates = [_named(sheets, str(options.sheet))]
    else:
        candidates = [sheet for sheet in sheets if sheet.visible]
    grids = {sheet.title: _grid(sheet.cells(), options) for sheet in candidates}
    titles = [title for title, grid in grids.items() if grid.rows]
    if len(titles) > 1:
        scores = {title: min(best_header(grids[title], options)[0], 2) for title in titles}
        titles = [title for title in titles if scores[title] == max(scores.values())]
    if len(titles) != 1:
        names = listing([quoted(title) for title in titles or [s.title for s in sheets]], 100)
        cause = f"the sheets {names} each hold a table" if titles else f"no data shows in {names}"
        raise InputError("", f"{cause}; --sheet NAME picks one")
    grid = grids[titles[0]]
    others = f" of {len(sheets)} (--sheet picks another)" if len(sheets) > 1 else ""
    grid.remarks.insert(0, f"sheet {quoted(titles[0])}{others}")
    return grid


def visible_sheets(content: bytes, form: Format) -> dict[str, Grid]:
    """Every sheet that shows, by its title."""
    return {s.title: _grid(s.cells(), ReadOptions()) for s in _sheets(content, form) if s.visible}


def _sheets(content: bytes, form: Format) -> list[_Sheet]:
    return _xlsx_sheets(content) if form == "xlsx" else _other_sheets(content, form)


def _named(sheets: list[_Sheet], wanted: str) -> _Sheet:
    known = {str(number): sheet for number, sheet in enumerate(sheets, 1)}
    known |= {sheet.title.strip().casefold(): sheet for sheet in sheets}
    if (key := wanted.strip().casefold()) not in known:
        titles = [sheet.title for sheet in sheets]
        hint = suggestion(wanted, titles) or f"; the sheets are {listing(titles)}"
        raise InputError("--sheet", f"there is no sheet {quoted(wanted)}{hint}")
    return known[key]


def _grid(cells: _Cells, options: ReadOptions) -> Grid:
    rows, remarks = cells.rows, cells.remarks
    for first, last, column in cells.merged:
        # A name that is merged downwards belongs to each row. Would a number, or is it shared?
        if top := rows.get(first, {}).get(column):
            if isinstance(top, Cell) and top.number:
                top = Cell(top, None, "is merged over several rows; give each row its own number")
            for number in rows.keys() & range(first + 1, last + 1):
                rows[number][column] = top
    if hidden := [number for number in cells.hidden if number in rows]:
        fate = "left out" if options.skip_hidden else "included (--skip-hidden leaves them out)"
        remarks.append(f"{counted(len(hidden), 'hidden row')} {fate}")
        for number in hidden if options.skip_hidden else ():
            del rows[number]
    numbers = sorted(rows)
    table = [[rows[n].get(c, "") for c in range(1, max(rows[n]) + 1)] for n in numbers]
    align_clocks(table)
    return Grid(table, numbers, typed=True, remarks=remarks)


@contextmanager
def _parsing(form: Format) -> Iterator[None]:
    """Both libraries let through whatever their parsers raise, and a panic is no Exception."""
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions
            yield
    except (InputError, MemoryError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:
        advice = "; if it has a password, save it without" if form == "xls" else ""
        cause = f"is no readable {form} workbook: {quoted(str(error))}{advice}"
        raise InputError("", cause) from None


def _member(content: bytes, name: str, form: Format) -> bytes:
    """One file of a zipped workbook, once the whole is known to be within the limit on size."""
    with _parsing(form), zipfile.ZipFile(io.BytesIO(content)) as archive:
        members = {member.filename: member.file_size for member in archive.infolist()}
        if sum(members.values()) > (limit := Limits.from_environment().bytes):
            raise InputError("", f"unpacks to over {limit} bytes; CERTIFY_MAX_BYTES raises that")
        if not (found := [member for member in members if re.fullmatch(name, member)]):
            raise InputError("", "is an archive but no xlsx workbook; save it as xlsx or CSV")
        return archive.read(found[0])


def _xlsx_sheets(content: bytes) -> list[_Sheet]:
    import openpyxl

    @cache
    def book(*, values: bool) -> Any:
        with _parsing("xlsx"):
            return openpyxl.load_workbook(io.BytesIO(content), data_only=values, keep_links=False)

    computed = not _NEVER_COMPUTED.search(_member(content, r"xl/workbook\w*\.xml", "xlsx"))

    def cells(sheet: Any) -> _Cells:
        found = _Cells()
        found.merged = [(m.min_row, m.max_row, m.min_col) for m in sheet.merged_cells.ranges]
        found.hidden = [number for number, size in sheet.row_dimensions.items() if size.hidden]
        formulas = []
        # iter_rows would make a million empty rows for one formatted cell at the sheet's end.
        for cell in sheet._cells.values():
            if cell.data_type == "f":
                formulas.append(cell)
            elif cell.value is not None:
                found.put(cell.row, cell.column, _xlsx_cell(cell, found.remarks))
        if formulas:
            _put_results(found, formulas, book(values=True)[sheet.title], computed)
        return found

    sheets = book(values=False).worksheets
    return [_Sheet(s.title, s.sheet_state == "visible", partial(cells, s)) for s in sheets]


def _put_results(found: _Cells, formulas: list[Any], saved: Any, computed: bool) -> None:
    """A program that cannot compute saves 0 for each formula, and asks the spreadsheet to."""
    results = [saved.cell(cell.row, cell.column) for cell in formulas]
    with_values = {result.column for result in results if result.value}
    for cell, result in zip(formulas, results):
        stand_in = result.value == 0 and not computed and cell.column not in with_values
        if stand_in or (result.value is None and result.data_type == "n"):
            formula = str(getattr(cell.value, "text", cell.value))
            found.put(cell.row, cell.column, Cell(formula, None, _UNSAVED, broken=True))
        elif result.value is not None:
            found.put(cell.row, cell.column, _xlsx_cell(result, found.remarks))


def _xlsx_cell(cell: Any, remarks: list[str]) -> str:
    if cell.data_type == "e":
        return error_cell(cell.value)
    return shown_value(cell.value, cell.number_format, remarks)


def _other_sheets(content: bytes, form: Format) -> list[_Sheet]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    xml = _member(content, "content.xml", form) if form == "ods" else b""
    with _parsing(form):
        book = CalamineWorkbook.from_filelike(io.BytesIO(marked_ods(content, xml)))
        errors = dict(zip(book.sheet_names, xls_errors(content))) if form == "xls" else {}
    unseen = _unseen_in_ods(xml)

    def cells(title: str) -> _Cells:
        with _parsing(form):
            sheet = book.get_sheet_by_name(title)
            rows, merged = sheet.to_python(skip_empty_area=False), sheet.merged_cell_ranges
        found = _Cells(remarks=list(unseen))
        found.merged = [(top + 1, end + 1, left + 1) for (top, left), (end, _) in merged or ()]
        for number, row in enumerate(rows, 1):
            for column, value in enumerate(row, 1):
                shown = ods_text(value) if xml and isinstance(value, str) else None
                found.put(number, column, shown or shown_value(value, None, found.remarks))
        for (number, column), error in errors.get(title, {}).items():
            found.put(number, column, error_cell(error))
        return found

    return [
        _Sheet(s.name, s.visible == SheetVisibleEnum.Visible, partial(cells, s.name))
        for s in book.sheets_metadata
        if s.typ == SheetTypeEnum.WorkSheet
    ]


def _unseen_in_ods(xml: bytes) -> list[str]:
    remarks = {
        rb'number-rows-spanned="(?!1")': "merged cells in their first row only (in xlsx, in each)",
        rb'<table:table-row [^>]*visibility="(?:collapse|filter)': "hidden rows included",
    }
    return [remark for sign, remark in remarks.items() if re.search(sign, xml)]
