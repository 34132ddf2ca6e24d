"""Lengths of time: 1:30, 1:02:30, 1h 30m, PT1H30M, and columns that mix them."""

from __future__ import annotations

import re
from collections.abc import Collection
from typing import NamedTuple

from gmpy2 import mpq

from certify.values.numbers import rational
from certify.values.written import Notation

CLOCKS = "h:mm", "h:mm:ss"
_WORDS = {
    mpq(86400): "d day days",
    mpq(3600): "h hr hrs hour hours std",
    mpq(60): "m min mins minute minutes",
    mpq(1): "s sec secs second seconds",
    mpq(1, 10**3): "ms",
    mpq(1, 10**6): "us µs μs",
    mpq(1, 10**9): "ns",
}
_UNITS = {word: seconds for seconds, words in _WORDS.items() for word in words.split()}
_COUNTED_IN = {3600: "hours", 60: "minutes", 1: "seconds"}
# What 1 stands for under each symbol of a numeral. "1h 30m" is 90 with the symbol "in minutes".
SECONDS = (
    _UNITS
    | {"h:mm": mpq(60), "h:mm:ss": mpq(1)}
    | {f"in {name}": mpq(seconds) for seconds, name in _COUNTED_IN.items()}
)
_CLOCK = re.compile(
    r"(?:([0-9]{1,9}) days?,? )?([0-9]{1,9}):([0-5][0-9])(?::([0-5][0-9]))?([.,][0-9]{1,9})?"
)
_PART = re.compile(r"([0-9]{1,12}(?:\.[0-9]{1,12})?) ?([a-zµμ]+|$),? ?")
_ISO = re.compile(r"p([0-9]+d)?t((?:[0-9.]+[hms])+)")


def clock(cell: str) -> tuple[str, str] | None:
    """The count and the symbol of 1:30 or 0:01:30. With decimals, 1:30.5 ends in seconds."""
    if not (found := _CLOCK.fullmatch(cell)):
        return None
    days, first, second, third, part = found.groups("")
    if days and not third:
        return None
    count = 60 * (24 * int(days or 0) + int(first)) + int(second)
    count = 60 * count + int(third) if third else count
    return f"{count}{part.replace(',', '.')}", "h:mm:ss" if third or part else "h:mm"


def compound(cell: str) -> tuple[str, str] | None:
    """The count and the symbol of 1h 30m, 1h30 or PT90M. Its units must go from large to small."""
    text = cell[:100].lower()
    if iso := _ISO.fullmatch(text):
        text = "".join(iso.groups(""))
    if not text[:1].isdigit() or _PART.sub("", text):
        return None
    parts = _PART.findall(text)
    words = [word for _, word in parts]
    if words == ["h", ""] and re.fullmatch("[0-5][0-9]", parts[1][0]):
        words = ["h", "m"]
    if len(parts) < (1 if iso else 2) or not set(words) <= _UNITS.keys():
        return None
    units = [_UNITS[word] for word in words]
    if units != sorted(set(units), reverse=True):
        return None
    total = sum(rational(count) * unit for (count, _), unit in zip(parts, units))
    unit = _counted_in(units)
    return str(total / unit), f"in {_COUNTED_IN[unit]}"


def _counted_in(units: Collection[mpq]) -> int:
    return next((seconds for seconds in _COUNTED_IN if seconds <= min(units)), 1)


class Scale(NamedTuple):
    """One unit for a column: a numeral's value is multiplied by the factor of its symbol."""

    factors: dict[str, mpq]
    notation: Notation
    remark: str


def timescale(symbols: Collection[str], heading: str) -> Scale | None:
    """None unless the symbols are all of time, and more than one plain unit such as "h"."""
    if not symbols or not set(symbols) <= SECONDS.keys():
        return None
    seconds = {symbol: SECONDS[symbol] for symbol in symbols}
    if set(symbols) == {"h:mm"}:
        return Scale({}, Notation(duration="h:mm", seconds=60), "minutes (1:30 as 90)")
    if set(symbols) <= set(CLOCKS):
        example = "0:01:30 as 90"
        if "h:mm" in symbols:
            # Players and stopwatches leave the hours out, and timesheets the seconds.
            in_hours = re.search(r"hour|\bhrs?\b|stunde|heure|h:mm", heading.casefold())
            seconds["h:mm"] = mpq(60 if in_hours else 1)
            example = f"1:30 as {'1:30:00' if in_hours else '0:01:30'}"
        return Scale(seconds, Notation(duration="h:mm:ss"), f"seconds ({example})")
    if "h:mm" in symbols or (len(symbols) == 1 and set(symbols) <= _UNITS.keys()):
        return None
    unit = _counted_in(seconds.values())
    factors = {symbol: each / unit for symbol, each in seconds.items()}
    days = " (a day as 24 hours)" if unit == 3600 or max(seconds.values()) > 3600 else ""
    return Scale(factors, Notation(duration="units", seconds=unit), _COUNTED_IN[unit] + days)
