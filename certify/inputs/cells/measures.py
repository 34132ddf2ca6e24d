"""Lengths and amounts of data: 1.2 m beside 800 mm, 5' 6", and 30.5gb beside 900mb.

The factors are exact and few. Libraries of units work in floats, and take long to start.
"""

from __future__ import annotations

import re
from collections.abc import Collection

from gmpy2 import mpq

from certify.inputs.cells.durations import SECONDS, Scale
from certify.values.numbers import rational
from certify.values.written import Notation

_METRIC = {"mm": mpq(1), "cm": mpq(10), "m": mpq(1000), "km": mpq(10**6)}
_INCHES = {"in": 1, "ft": 12, "yd": 36, "mi": 63360}
_MILLIMETRES = _METRIC | {unit: inches * mpq(254, 10) for unit, inches in _INCHES.items()}
_PREFIXES = "KMGTP"
# Each symbol's power of 1000 or 1024.
_POWERS = {"B": 0, "b": 0} | {
    spelling: power
    for power, prefix in enumerate(_PREFIXES, 1)
    for spelling in (f"{prefix}B", f"{prefix}iB", f"{prefix}i", f"{prefix.lower()}b")
}
SYNONYMS = {
    word: unit
    for unit, words in {
        "mm": "millimetre millimetres millimeter millimeters",
        "cm": "centimetre centimetres centimeter centimeters",
        "m": "metre metres meter meters",
        "in": "inch inches",
        "ft": "foot feet",
        "B": "byte bytes",
        "KB": "kB",
    }.items()
    for word in words.split()
}
# A bare B or b ends too many names, such as the class 6b, to make a number of them by itself.
SYMBOLS = sorted({*_MILLIMETRES, *_POWERS, *SYNONYMS} - {"B", "b"})

_NUMBER = r"[0-9]{1,9}(?:\.[0-9]{1,9})?"
_FEET_AND_INCHES = re.compile(
    rf"(?:(?P<feet>{_NUMBER}) ?(?:['′]|ft|feet)[ -]{{0,3}})?"
    rf"(?:(?P<inches>{_NUMBER})?(?:(?:^|(?<=\D)|[ -])(?P<part>[0-9]{{1,3}}/[1-9][0-9]{{0,2}}))?"
    r"""(?<=[0-9]) ?(?:["″”]|''|in|inch|inches))?"""
)
_FEW_BYTES = re.compile(r"([0-9]{1,9}) ?([Bb])")
_IN_HEADING = re.compile(r"[(\[](?:in )?(\w+)[)\]]\s*$|(?:^|[ _/,])([^\W_]+)\s*$")


def feet_and_inches(cell: str) -> tuple[str, str] | None:
    """The count and the symbol of 8', 5' 6" or 23 1/2 in."""
    if not cell or not (found := _FEET_AND_INCHES.fullmatch(cell)):
        return None
    if not found["inches"] and not found["part"]:
        return found["feet"], "ft"
    feet, inches, part = map(rational, found.groups("0"))
    if feet and inches >= 12:  # such as 3'45", which is minutes and seconds
        return None
    return str(12 * feet + inches + part), "in"


def few_bytes(cell: str) -> tuple[str, str] | None:
    """The count and the symbol of 230b, for a column that is known to hold amounts of data."""
    return (found[1], found[2]) if (found := _FEW_BYTES.fullmatch(cell)) else None


def is_data(symbol: str) -> bool:
    return symbol in _POWERS


def factor(symbol: str, unit: str) -> mpq | None:
    """How many of `unit` make one of `symbol`, if both are lengths or both amounts of data.

    GiB counts in 1024s and GB in 1000s. The programs that write gb count in 1024s, and beside
    that spelling so does GB.
    """
    if symbol in _MILLIMETRES and unit in _MILLIMETRES:
        return _MILLIMETRES[symbol] / _MILLIMETRES[unit]
    if symbol not in _POWERS or unit not in _POWERS:
        return None
    given, wanted = (
        (1024 if "i" in each or unit.islower() else 1000) ** _POWERS[each]
        for each in (symbol, unit)
    )
    return mpq(given, wanted)


def common_unit(symbols: Collection[str]) -> Scale | None:
    """None unless there are several symbols, all of length or all of data."""
    first = next(iter(symbols), "")
    sizes = {symbol: size for symbol in symbols if (size := factor(symbol, first))}
    if len(sizes) < max(2, len(symbols)):
        return None
    # An inch is a whole number of tenths of a millimetre, but not the other way round.
    unit = min(sizes, key=lambda symbol: (symbol in _INCHES, sizes[symbol], symbol))
    factors = {symbol: factor(symbol, unit) or mpq(1) for symbol in symbols}
    largest = max(factors, key=factors.__getitem__)
    how = f" (1 {largest} as {factors[largest]} {unit})" if is_data(unit) else ""
    return Scale(factors, Notation(unit=unit, mixed=True), unit + how)


def unit_in_heading(heading: str) -> str:
    """The unit of length, data or time that ends a heading, as in "Length (mm)" or "size_gb"."""
    if not (found := _IN_HEADING.search(heading[-40:])):
        return ""
    word = found[1] or found[2]
    # Outside brackets, these are more often a word or a label than a unit.
    if not found[1] and (len(word) == 1 or word == "in") and not heading.endswith(f"_{word}"):
        return ""
    for spelling in word, word.lower():
        unit = SYNONYMS.get(spelling, spelling)
        if unit in _MILLIMETRES or unit in _POWERS or unit in SECONDS:
            return unit
    return ""
