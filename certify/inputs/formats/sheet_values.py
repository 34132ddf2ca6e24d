"""A workbook's values as the cells that the user sees, with exact numbers."""

from __future__ import annotations

import datetime
import math
import re
from decimal import Decimal
from typing import Any

import gmpy2

from certify.inputs.cells.grid import BLANKS, Cell, Percentage
from certify.inputs.cells.typed import cell_of, clock_of
from certify.inputs.formats.sheet_errors import MARK

_NOISE = "binary noise past 15 digits dropped"
_ESCAPE = re.compile(r"_x(00[01][0-9A-Fa-f])_")
_FRACTION_STYLE = re.compile(r"[?#0] ?/ ?[?#0-9]")
_LONG_DURATION = re.compile(r"P(?:(\d{1,6})D)?T(\d{1,7})H(\d\d?)M(\d\d?(?:\.\d{1,9})?)S")
# Fractions with larger denominators match 15 digits by chance too often.
_LARGEST_DENOMINATOR = 10**4


def error_cell(shown: str) -> Cell:
    return Cell(shown, None, "is a spreadsheet error", broken=True)


def ods_text(text: str) -> str | None:
    """Errors come as text, and so do durations of a day or more."""
    if text.startswith(MARK):
        return error_cell(text.removeprefix(MARK))
    if not (found := _LONG_DURATION.fullmatch(text)):
        return None
    days, hours, minutes, seconds = map(float, found.groups("0"))
    return clock_of(datetime.timedelta(days=days, hours=hours, minutes=minutes, seconds=seconds))


def shown_value(value: Any, style: str | None, remarks: list[str]) -> str:
    """`style` is the cell's number format, if that is known."""
    if isinstance(value, bool):
        return Cell(str(value).upper(), None, "is a truth value, not a number")
    if isinstance(value, int | float):
        return _number(value, style, remarks)
    if isinstance(value, datetime.time | datetime.timedelta):
        return clock_of(value, with_seconds="s" in (style or "").lower())
    if isinstance(value, datetime.date):
        return Cell(cell_of(value), None, "is a date: format the cell as a number and retype it")
    return _ESCAPE.sub(lambda code: chr(int(code[1], 16)), str(value)).strip(BLANKS)


def _number(value: int | float, style: str | None, remarks: list[str]) -> Cell:
    written = repr(value).removesuffix(".0")
    if isinstance(value, float) and math.isfinite(value):
        # Spreadsheets show 15 digits: 0.1 + 0.2 is stored as 0.30000000000000004 and means 0.3.
        short = f"{value:.15g}"
        is_long = len(Decimal(short).normalize().as_tuple().digits) > 12
        may_be_fraction = (
            is_long and abs(value) < 100 if style is None else _FRACTION_STYLE.search(style)
        )
        if may_be_fraction and (fraction := _fraction(value)):
            written = fraction
            if style is None and not any("as the fraction" in said for said in remarks):
                remarks.append(f"{short} as the fraction {fraction}")
        elif float(short) != value and not is_long:
            written = short
            remarks += {_NOISE}.difference(remarks)
    if style and style.endswith("%"):
        return Percentage(written, written)
    padded = written.isdigit() and style and re.fullmatch("0+", style)
    return Cell(written.zfill(len(style or "")) if padded else written, written)


def _fraction(value: float) -> str | None:
    """The simple fraction that has this value to 15 digits, if there is one."""
    fraction = gmpy2.mpq(gmpy2.f2q(value, abs(value) * 1e-14))
    return str(fraction) if 1 < fraction.denominator <= _LARGEST_DENOMINATOR else None
