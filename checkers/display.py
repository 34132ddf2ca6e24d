"""Values in messages: short, and harmless on a terminal."""

from __future__ import annotations

from collections.abc import Sequence

from gmpy2 import mpq, mpz

# People write up to this many decimal places. 33/32 needs more, and is clearer as a fraction.
PLACES = 4
# A verdict lists this many names of a set; the certificate has them all.
MOST_NAMES = 12


def quoted(value: object) -> str:
    """A name or other JSON value. Lists and objects are only named."""
    if isinstance(value, list | dict):
        return "a list" if isinstance(value, list) else "an object"
    written = str(mpz(value)) if type(value) is int else repr(value)
    return written if len(written) <= 60 else written[:57] + "..."


def _shortened(integer: str) -> str:
    digits = len(integer.lstrip("-"))
    return integer if digits <= 50 else f"{integer[:12]}...{integer[-12:]}[{digits} digits]"


def _decimal(number: mpq, places: int) -> str:
    units, rest = divmod(round(abs(number) * 10**places), 10**places)
    digits = f"{units}.{str(rest).zfill(places)}".rstrip("0").rstrip(".")
    return "-" + digits if number < 0 else digits


def shown(value: mpq | mpz | int) -> str:
    """A rational: as a decimal if that is exact and short, or else as `fraction` gives it."""
    number = mpq(value)
    length = len(str(number))
    if length <= 100 and mpz(10) ** (4 * length) % number.denominator == 0:
        decimal = _decimal(number, 4 * length)
        if 10**PLACES % number.denominator == 0 or len(decimal) <= length:
            return decimal
    return fraction(number)


def fraction(value: mpq | mpz | int) -> str:
    """A rational, with a decimal beside a fraction. The middle of a very long one is left out."""
    number = mpq(value)
    exact = str(number)
    if len(exact) > 100:  # each side on its own, or a small fraction would look like a huge integer
        exact = "/".join(map(_shortened, exact.split("/")))
    if number.denominator == 1 or not mpq(1, 10**4) <= abs(number) < 10**12:
        return exact
    return f"{exact} ({_decimal(number, 6)})"


def listed(names: Sequence[str]) -> str:
    """Names, in their order. Those past the first few are only counted."""
    rest = len(names) - MOST_NAMES
    return ", ".join(map(quoted, names[:MOST_NAMES])) + (f" and {rest} more" if rest > 0 else "")


def counted(count: int, noun: str, plural: str = "") -> str:
    """A count with its noun: "1 part", "2 parts"."""
    return f"{count} {noun if count == 1 else plural or noun + 's'}"
