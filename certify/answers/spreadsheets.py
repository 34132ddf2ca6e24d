"""Tables as CSV or xlsx, in which no name can run as a formula or turn into a number."""

from __future__ import annotations

import datetime
import io
import os
import re
import sys
from collections.abc import Collection, Sequence
from typing import Any

from gmpy2 import mpq

from certify.values.errors import InputError
from certify.values.files import PathLike, csv_bytes, spreadsheet_text
from certify.values.numbers import exact_decimal

Rows = Sequence[Sequence[Any]]

# A signed amount, such as -3, +1,5 or -$20. It holds nothing that a formula could call.
_AMOUNT = re.compile(r"[+-][$€£¥]? ?[0-9][0-9.,:]*(?:[eE][+-]?[0-9]+)?(?: ?[%$€£¥])?")
# A number that a workbook shows just as it was written: not 007, nor 16 digits of an account.
_PLAIN = {mark: re.compile(rf"-?(?=.{{,15}}\Z)(0|[1-9][0-9]*)([{mark}][0-9]+)?") for mark in ".,"}
_DATE = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}( [0-9:]{8})?")
_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")
# The limits of the xlsx format: rows, columns, and characters in a cell.
_SHEET_LIMITS = 2**20, 2**14, 2**15 - 1


def ending(path: PathLike) -> str:
    """Such as ".xlsx"."""
    return os.path.splitext(path)[1].lower()


def require_table_name(path: PathLike) -> None:
    """Refuse a name that promises a workbook of a kind that is not written."""
    if ending(path) in (".xls", ".xlsm", ".xlsb", ".ods", ".numbers"):
        cause = f"{ending(path)} cannot be written; a name that ends in .xlsx gets a workbook"
        raise InputError(os.fspath(path), cause)


def table_bytes(
    path: PathLike, rows: Rows, *, semicolons: bool, mark: str, names: Collection[str]
) -> bytes:
    """A table in the format that `path` names. `mark` is its decimal mark.

    In a workbook a column of text that reads as numbers becomes numbers, unless it holds `names`.
    """
    require_table_name(path)
    if ending(path) == ".xlsx":
        return _workbook(os.fspath(path), rows, mark, names)
    delimiter = "\t" if ending(path) == ".tsv" else ";" if semicolons or mark == "," else ","
    return csv_bytes(([_csv_cell(cell, mark) for cell in row] for row in rows), delimiter)


def _csv_cell(cell: Any, mark: str) -> str:
    if isinstance(cell, str):
        return cell if _AMOUNT.fullmatch(cell) else spreadsheet_text(cell)
    if cell is None:
        return ""
    decimal = exact_decimal(mpq(cell))
    # A spreadsheet would take 1/3 for a date.
    return decimal.replace(".", mark) if decimal else f"'{cell}"


def _workbook(place: str, rows: Rows, mark: str, names: Collection[str]) -> bytes:
    from openpyxl import Workbook
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    columns = list(zip(*rows))
    lengths = [max(len(str(cell or "")) for cell in column) for column in columns]
    if any(n > most for n, most in zip((len(rows), len(columns), max(lengths)), _SHEET_LIMITS)):
        raise InputError(place, "the table is too large for a workbook; a .csv file can hold it")
    book = Workbook()
    sheet = book.worksheets[0]
    sheet.freeze_panes = "A2"
    for at, (column, length) in enumerate(zip(columns, lengths), 1):
        sheet.column_dimensions[get_column_letter(at)].width = min(max(length + 2, 9), 50)
        texts = [cell for cell in column[1:] if type(cell) is str and cell]
        numeric = all(map(_PLAIN[mark].fullmatch, texts)) and not (names and {*names} <= {*texts})
        _fill(sheet.cell(1, at), str(column[0]))
        sheet.cell(1, at).font = Font(bold=True)
        for row, cell in enumerate(column[1:], 2):
            if cell is not None and cell != "":
                is_number = numeric and type(cell) is str
                _fill(sheet.cell(row, at), mpq(cell.replace(",", ".")) if is_number else cell)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def _fill(target: Any, cell: Any) -> None:
    """`cell` is a number, a text, or a workbook's own cell, which has `number`."""
    if not isinstance(cell, str) and abs(cell) < sys.float_info.max:
        target.value = int(cell) if cell == int(cell) else float(cell)
    elif number := getattr(cell, "number", None):
        _fill(target, mpq(number))
        if cell.isdigit() and cell != number:
            target.number_format = "0" * len(cell)
    elif hasattr(cell, "number") and _DATE.fullmatch(cell):
        moment = datetime.datetime.fromisoformat(cell)
        target.value = moment if " " in cell else moment.date()
    else:
        target.value = _NOT_IN_XML.sub(lambda found: f"_x{ord(found[0]):04X}_", str(cell))
        target.data_type = "s"  # or openpyxl would store "=1+1" as a formula
        target.quotePrefix = spreadsheet_text(target.value) != target.value
