"""An amount that an option gives, such as a greatest load, in the units of a table's column."""

from __future__ import annotations

import datetime
from typing import Any

from gmpy2 import mpq

from certify.ground.errors import InputError
from certify.ground.numbers import quoted, rational
from certify.ground.written import Notation
from certify.inputs.cells.durations import SECONDS
from certify.inputs.cells.numerals import numeral
from certify.inputs.cells.typed import clock_of


def read_amount(value: Any, notation: Notation | None, place: str) -> mpq:
    """Text such as "1h 30m", "12,5" or "3 kg". A Python number is in the column's unit already."""
    notation = notation or Notation()
    if isinstance(value, datetime.timedelta):
        value = clock_of(value, with_seconds=True)
    if not isinstance(value, str) or not (found := numeral(value.strip())):
        return rational(value, place)
    if found.is_ambiguous and "," in value and not notation.decimal_comma:
        raise InputError(place, f"{quoted(value)} is ambiguous; write it without a comma")
    try:
        number = found.value("comma" if notation.decimal_comma else "point")
    except InputError as error:
        raise error.within(place) from None
    symbol, unit = found.symbol, notation.unit
    needs_unit = notation.duration or unit == "%"
    if symbol in (unit, "") and (symbol or not needs_unit or not number):
        return number
    # A lone "m" may be metres, and 1:30 is hours only where the column's own are.
    seconds = notation.seconds if notation.duration else unit != "m" and SECONDS.get(unit)
    if seconds and symbol in SECONDS and (symbol != "h:mm" or notation.duration == "h:mm"):
        return number * SECONDS[symbol] / seconds
    if seconds:
        expected = "a duration with its units, such as 90min, 1h 30m or 1:30:00"
    else:
        expected = f"a number in {unit}" if unit else "a number without a unit"
    raise InputError(place, f"expected {expected}, like the weights; found {quoted(value)}")
