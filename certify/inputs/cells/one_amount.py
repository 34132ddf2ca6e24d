"""An amount that an option gives, such as a greatest load, in the units of a table's column."""

from __future__ import annotations

import datetime
import re
from typing import Any

from gmpy2 import mpq

from certify.inputs.cells.durations import SECONDS
from certify.inputs.cells.measures import factor
from certify.inputs.cells.numerals import numeral
from certify.inputs.cells.typed import clock_of
from certify.values.errors import InputError
from certify.values.numbers import quoted, rational
from certify.values.written import Notation

_LISTED = re.compile(r"[1-9][0-9]*(?: ?[a-zA-Z]+)?")


def read_amount(value: Any, notation: Notation | None, place: str) -> mpq:
    """Text such as "1h 30m", "12,5" or "2.4 m". A Python number is in the column's unit already."""
    notation = notation or Notation()
    if isinstance(value, datetime.timedelta):
        value = clock_of(value, with_seconds=True)
    if not isinstance(value, str):
        return rational(value, place)
    found = numeral(value.strip())
    if found and found.is_ambiguous and "," in value and not notation.decimal_comma:
        raise InputError(place, f"{quoted(value)} is ambiguous; write it without a comma")
    if not (found and found.symbol.startswith("in ")):  # but 1 hour, 5 minutes is one amount
        _require_one(value, notation, place)
    if not found:
        return rational(value, place)
    try:
        number = found.value("comma" if notation.decimal_comma else "point")
    except InputError as error:
        raise error.within(place) from None
    return in_unit(number, found.symbol, notation, place, value)


def _require_one(text: str, notation: Notation, place: str) -> None:
    """5000,6000 is two lengths far more often than it is 5000.6."""
    pieces = [piece.strip() for piece in text.split(",")]
    if len(pieces) < 2 or not all(map(_LISTED.fullmatch, pieces)):
        return
    whole, part = (len(re.sub("[^0-9]", "", piece)) for piece in pieces[:2])
    may_be_decimal = min(whole, part) < 3 if notation.decimal_comma else part == 1
    if may_be_decimal and numeral(text.strip()):
        return
    cause = f"{quoted(text)} may be several amounts, but one is expected; write it without a comma"
    if place.endswith("load"):
        table = "--parts FILE" if place.startswith("--") else "--parts FILE (parts in Python)"
        cause += f", or give {table} a table with a row for each max load"
    raise InputError(place, cause)


def in_unit(number: mpq, symbol: str, notation: Notation, place: str, written: str) -> mpq:
    """`number` of `symbol`, counted as the column of this notation is."""
    unit = notation.unit or ("" if notation.duration else notation.headed)
    needs_unit = notation.duration or notation.mixed or notation.unit == "%"
    if symbol in (unit, "") and (symbol or not needs_unit or not number):
        return number
    if each := factor(symbol, unit):
        return number * each
    # A lone "m" may be metres, and 1:30 is hours only where the column's own are.
    seconds = notation.seconds if notation.duration else unit != "m" and SECONDS.get(unit)
    if seconds and symbol in SECONDS and (symbol != "h:mm" or notation.duration == "h:mm"):
        return number * SECONDS[symbol] / seconds
    if seconds:
        expected = "a duration with its units, such as 90min, 1h 30m or 1:30:00, like the weights"
    elif notation.mixed:
        expected = f"a number with its unit, such as {unit}, since the weights are in several"
    else:
        expected = f"a number {f'in {unit}' if unit else 'without a unit'}, like the weights"
    raise InputError(place, f"expected {expected}; found {quoted(written)}")
