"""Values in messages: short, and harmless on a terminal."""

from __future__ import annotations

from gmpy2 import mpq, mpz


def quoted(value: object) -> str:
    """A name or other JSON value. Lists and objects are only named."""
    if isinstance(value, list | dict):
        return "a list" if isinstance(value, list) else "an object"
    written = str(mpz(value)) if type(value) is int else repr(value)
    return written if len(written) <= 60 else written[:57] + "..."


def _shortened(integer: str) -> str:
    digits = len(integer.lstrip("-"))
    return integer if digits <= 50 else f"{integer[:12]}...{integer[-12:]}[{digits} digits]"


def shown(value: mpq | mpz | int) -> str:
    """A rational, with a decimal beside a fraction. The middle of a very long one is left out."""
    number = mpq(value)
    exact = str(number)
    if len(exact) > 100:  # each side on its own, or a small fraction would look like a huge integer
        exact = "/".join(map(_shortened, exact.split("/")))
    if number.denominator == 1 or not mpq(1, 10**4) <= abs(number) < 10**12:
        return exact
    units, millionths = divmod(round(abs(number) * 10**6), 10**6)
    decimal = f"{units}.{int(millionths):06}".rstrip("0").rstrip(".")
    return f"{exact} ({'-' if number < 0 else ''}{decimal})"


def counted(count: int, noun: str, plural: str = "") -> str:
    """A count with its noun: "1 part", "2 parts"."""
    return f"{count} {noun if count == 1 else plural or noun + 's'}"
