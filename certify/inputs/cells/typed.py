"""A value that has a type, from a workbook, JSON or Python, as a cell of a table."""

from __future__ import annotations

import datetime
import numbers
from decimal import Decimal
from typing import Any

from certify.inputs.cells.fields import WrittenNumber
from certify.inputs.cells.grid import Cell
from certify.values.errors import InputError
from certify.values.names import name_of
from certify.values.numbers import rational


class Clock(str):
    """A duration as h:mm, or as h:mm:ss."""


def cell_of(value: Any) -> str:
    """Text stays text, and so do whole numbers, since no decimal mark changes them."""
    if type(value) is str:
        return value
    if type(value) is int:
        return name_of(value)
    if isinstance(value, WrittenNumber):
        return str.__str__(value) if value.isdigit() else _written(str.__str__(value))
    if isinstance(value, str):
        return str.__str__(value)
    if isinstance(value, float):
        return _written(float.__repr__(value).removesuffix(".0"))
    kind = type(value).__name__
    if value is None or kind in ("NAType", "NaTType", "MaskedConstant"):
        return ""
    if kind in ("bool", "bool_"):
        return Cell(str(value), None, "is a truth value, not a number")
    if kind in ("timedelta64", "datetime64"):
        return cell_of(value.astype(f"{kind}[us]").item())
    if isinstance(value, datetime.time | datetime.timedelta):
        return clock_of(value)
    if isinstance(value, datetime.date):
        return Cell(str(value).removesuffix(" 00:00:00"), None, "is a date, not a number")
    if isinstance(value, numbers.Real | Decimal) or hasattr(value, "is_Float"):
        try:
            exact = str(rational(value))
        except InputError:
            return _written(str(value))
        return _written(str(value) if "." in str(value) and len(str(value)) < 17 else exact)
    return Cell(str(value), None, f"is a {kind}, not a number")


def _written(number: str) -> str:
    if number.lower() == "nan":
        return ""
    return number if number.isdigit() else Cell(number, number)


def clock_of(value: datetime.time | datetime.timedelta, *, with_seconds: bool = False) -> str:
    if isinstance(value, datetime.time):
        naive = value.replace(tzinfo=None)
        value = datetime.datetime.combine(datetime.date.min, naive) - datetime.datetime.min
    if value < datetime.timedelta(0):
        return Cell(str(value), None, "is a negative duration")
    seconds = value.days * 86400 + value.seconds
    nanoseconds = 1000 * value.microseconds + getattr(value, "nanoseconds", 0)
    clock = f"{seconds // 3600}:{seconds // 60 % 60:02}"
    if with_seconds or seconds % 60 or nanoseconds:
        clock += f":{seconds % 60:02}" + f".{nanoseconds:09}".rstrip("0").rstrip(".")
    return Clock(clock)


def align_clocks(rows: list[list[str]]) -> None:
    """Give seconds to every duration of a column that has any: beside them, 1:30 means 0:01:30."""
    clocks = [(row, c) for row in rows for c, cell in enumerate(row) if type(cell) is Clock]
    precise = {c for row, c in clocks if row[c].count(":") == 2}
    for row, c in clocks:
        row[c] = f"{row[c]}:00" if c in precise and row[c].count(":") == 1 else str.__str__(row[c])
