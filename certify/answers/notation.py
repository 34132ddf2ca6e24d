"""Numbers written as the user wrote them: decimals, money, durations and profits."""

from __future__ import annotations

import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass

from gmpy2 import mpq, mpz

from certify.values.display import in_full
from certify.values.numbers import exact_decimal, fraction, rounded_decimal, show
from certify.values.written import Notation

# A decimal with more places and more digits than these is shortened.
MOST_PLACES, MOST_DIGITS = 6, 10


def notation_of(notations: Mapping[str, Notation], role: str = "weight") -> Notation | None:
    """How a role's column was written. Assignments and flows have other words for weights."""
    roles = ("weight", "size", "demand", "flow") if role == "weight" else (role,)
    return next((notations[role] for role in roles if role in notations), None)


def in_notation(value: mpq | mpz | int | str, notation: Notation | None) -> str:
    """A number for people. One that no short decimal gives exactly begins with "about"."""
    number = mpq(value)
    if len(str(number)) > 100 or (notation is None and not _is_long(exact_decimal(number))):
        return show(number)
    notation = notation or Notation()
    if notation.fractions:
        return fraction(number)
    sign, unit = "-" if number < 0 else "", notation.unit
    size = abs(number) * (notation.seconds if notation.duration else 100 if unit == "%" else 1)
    exact = exact_decimal(size)
    exact = None if _is_long(exact) else exact
    digits = exact or rounded_decimal(size)
    if notation.duration:
        digits = _duration(mpq(digits), notation.duration)
    elif unit and unicodedata.category(unit[-1]) == "Sc":
        cents = "0" if digits[-2:-1] == "." else ""
        digits = unit + digits + cents
    elif unit:
        digits += unit if unit == "%" else f" {unit}"
    return ("" if exact else "about ") + sign + digits


def _is_long(decimal: str | None) -> bool:
    """Sums of measured times have many digits that nobody reads. --full keeps them."""
    if decimal is None or in_full():
        return False
    return len(decimal.partition(".")[2]) > MOST_PLACES and len(decimal.lstrip("-0.")) > MOST_DIGITS


def _duration(seconds: mpq, style: str) -> str:
    minutes, rest = divmod(seconds, 60)
    hours, minutes = divmod(int(minutes), 60)
    if style != "units":
        clock = f"{hours}:{minutes:02}"
        shows_seconds = rest or style == "h:mm:ss"
        return f"{clock}:{'0' * (rest < 10)}{exact_decimal(rest)}" if shows_seconds else clock
    if 0 < seconds < 1:
        return f"{exact_decimal(seconds * 1000)}ms"
    amounts = (hours, "h"), (minutes, "m"), (rest, "s")
    return " ".join(f"{exact_decimal(mpq(n))}{unit}" for n, unit in amounts if n) or "0s"


@dataclass(frozen=True)
class CostWords:
    """The words for an instance's costs. Profits are stored negated, and shown as profits again."""

    notation: Notation | None
    noun: str = "cost"
    verb: str = "costs"
    best: str = "cheapest"
    bounded: str = "at least"
    better: str = "less"
    sign: int = 1

    @classmethod
    def of(cls, notation: Notation | None) -> CostWords:
        if notation and notation.profits:
            return cls(notation, "profit", "earns", "most profitable", "at most", "more", -1)
        return cls(notation)

    def amount(self, cost: mpq | int | str) -> str:
        """A total, or a bound on one, as the user counts it."""
        return in_notation(self.sign * mpq(cost), self.notation)
