"""xlsx workbooks, through openpyxl: the cells as the user sees them, with exact numbers."""

from __future__ import annotations

import datetime
import io
import re
import warnings
import zipfile
from decimal import Decimal
from typing import Any

from certify.display import counted, listing
from certify.errors import InputError
from certify.inputs.grid import BLANKS, Cell, Grid
from certify.inputs.header_row import best_header
from certify.inputs.options import ReadOptions
from certify.names import suggestion
from certify.numbers import quoted
from checkers import Limits

_NOISE = "binary noise past 15 digits dropped"
_UNSAVED = "is a formula with no saved value: open the workbook in a spreadsheet and save it"
_ESCAPE = re.compile(r"_x(00[01][0-9A-Fa-f])_")


def read_workbook(content: bytes, options: ReadOptions) -> Grid:
    """The sheet that --sheet names, or the only visible one that holds a table."""
    book = _open(content, values=False)
    sheets = book.worksheets
    if options.sheet is not None:
        candidates = [_named(sheets, str(options.sheet))]
    else:
        candidates = [sheet for sheet in sheets if sheet.sheet_state == "visible"]
    formulas = any(cell.data_type == "f" for sheet in candidates for cell in _filled(sheet))
    saved = _open(content, values=True) if formulas else book
    grids = {sheet.title: _grid(sheet, saved[sheet.title], options) for sheet in candidates}
    titles = [title for title, grid in grids.items() if grid.rows]
    if len(titles) > 1:
        scores = {title: min(best_header(grids[title], options)[0], 2) for title in titles}
        titles = [title for title in titles if scores[title] == max(scores.values())]
    if len(titles) != 1:
        names = listing([quoted(title) for title in titles or book.sheetnames], 100)
        cause = f"the sheets {names} each hold a table" if titles else f"no data shows in {names}"
        raise InputError("", f"{cause}; --sheet NAME picks one")
    grid = grids[titles[0]]
    others = f" of {len(sheets)} (--sheet picks another)" if len(sheets) > 1 else ""
    grid.remarks.insert(0, f"sheet {quoted(titles[0])}{others}")
    return grid


def _open(content: bytes, *, values: bool) -> Any:
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            members = {member.filename: member.file_size for member in archive.infolist()}
        if sum(members.values()) > (limit := Limits.from_environment().bytes):
            raise InputError("", f"unpacks to over {limit} bytes; CERTIFY_MAX_BYTES raises that")
        if "[Content_Types].xml" not in members:
            raise InputError("", "is an archive but no xlsx workbook; save it as xlsx or CSV")
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions
            return openpyxl.load_workbook(io.BytesIO(content), data_only=values, keep_links=False)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # openpyxl lets through whatever its parsers raise
        raise InputError("", f"is no readable xlsx workbook: {str(error)[:200]}") from None


def _named(sheets: list[Any], wanted: str) -> Any:
    known = {str(number): sheet for number, sheet in enumerate(sheets, 1)}
    known |= {sheet.title.strip().casefold(): sheet for sheet in sheets}
    if (key := wanted.strip().casefold()) not in known:
        titles = [sheet.title for sheet in sheets]
        hint = suggestion(wanted, titles) or f"; the sheets are {listing(titles)}"
        raise InputError("--sheet", f"there is no sheet {quoted(wanted)}{hint}")
    return known[key]


def _filled(sheet: Any) -> list[Any]:
    # iter_rows would make a million empty rows for one formatted cell at the sheet's end.
    return [cell for cell in sheet._cells.values() if cell.value is not None]


def _grid(sheet: Any, saved: Any, options: ReadOptions) -> Grid:
    remarks: list[str] = []
    rows: dict[int, dict[int, str]] = {}
    for cell in _filled(sheet):
        if cell.data_type != "f":
            shown = _shown(cell, remarks)
        elif (result := saved.cell(cell.row, cell.column)).value is not None:
            shown = _shown(result, remarks)
        elif result.data_type == "n":
            shown = Cell(str(getattr(cell.value, "text", cell.value)), None, _UNSAVED, broken=True)
        else:
            continue
        if shown:
            rows.setdefault(cell.row, {})[cell.column] = shown
    for merged in sheet.merged_cells.ranges:
        # A name that is merged downwards belongs to each row. Would a number, or is it shared?
        if top := rows.get(merged.min_row, {}).get(merged.min_col):
            if isinstance(top, Cell) and top.number:
                top = Cell(top, None, "is merged over several rows; give each row its own number")
            for number in rows.keys() & range(merged.min_row + 1, merged.max_row + 1):
                rows[number][merged.min_col] = top
    if hidden := [n for n, size in sheet.row_dimensions.items() if size.hidden and n in rows]:
        fate = "left out" if options.skip_hidden else "included (--skip-hidden leaves them out)"
        remarks.append(f"{counted(len(hidden), 'hidden row')} {fate}")
        for number in hidden if options.skip_hidden else ():
            del rows[number]
    numbers = sorted(rows)
    cells = [[rows[n].get(c, "") for c in range(1, max(rows[n]) + 1)] for n in numbers]
    return Grid(cells, numbers, from_workbook=True, remarks=remarks)


def _shown(cell: Any, remarks: list[str]) -> str:
    value = cell.value
    if cell.data_type == "e":
        return Cell(value, None, "is a spreadsheet error", broken=True)
    if isinstance(value, bool):
        return Cell(str(value).upper(), None, "is a truth value, not a number")
    if isinstance(value, int | float):
        return _number(value, cell.number_format, remarks)
    if isinstance(value, datetime.time | datetime.timedelta):
        return _duration(value, cell.number_format)
    if isinstance(value, datetime.date):
        shown = str(value).removesuffix(" 00:00:00")
        return Cell(shown, None, "is a date: format the cell as a number and retype it")
    return _ESCAPE.sub(lambda code: chr(int(code[1], 16)), str(value)).strip(BLANKS)


def _duration(value: datetime.time | datetime.timedelta, style: str) -> str:
    """As a CSV of the sheet would have it: h:mm, or h:mm:ss if seconds show."""
    if isinstance(value, datetime.time):
        value = datetime.datetime.combine(datetime.date.min, value) - datetime.datetime.min
    seconds, rest = divmod(value, datetime.timedelta(seconds=1))
    if rest or seconds < 0:
        return Cell(str(value), None, "is no whole count of seconds: format the cell as a number")
    clock = f"{seconds // 3600}:{seconds // 60 % 60:02}"
    return f"{clock}:{seconds % 60:02}" if seconds % 60 or "s" in style.lower() else clock


def _number(value: int | float, style: str, remarks: list[str]) -> Cell:
    written = repr(value).removesuffix(".0")
    if isinstance(value, float):
        # Spreadsheets show 15 digits: 0.1 + 0.2 is stored as 0.30000000000000004 and means 0.3.
        short = f"{value:.15g}"
        if float(short) != value and len(Decimal(short).normalize().as_tuple().digits) <= 12:
            written = short
            if _NOISE not in remarks:
                remarks.append(_NOISE)
    padded = written.isdigit() and re.fullmatch("0+", style)
    return Cell(written.zfill(len(style)) if padded else written, written)
