"""Exact rationals: reading them from users, writing them out, and clearing denominators."""

from __future__ import annotations

import numbers
import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import Any, SupportsFloat

import gmpy2
from gmpy2 import mpq, mpz

from certify.values.errors import InputError
from checkers import Limits

_DECIMAL = re.compile(r"([+-]?)([0-9]*)(?:\.([0-9]*))?(?:[eE]([+-]?[0-9]+))?")
_SHORT = 10**40
_FRACTION = re.compile(r"([+-]?[0-9]+)\s*/\s*([0-9]+)")
# People write up to this many decimal places. 33/32 needs more, and is clearer as a fraction.
_PLACES = 4
_EXPECTED = 'expected an integer, a decimal or "p/q"'


# Whatever `rational` reads. The rationals of other libraries all convert to float.
Number = str | SupportsFloat


def quoted(value: object) -> str:
    """A value as an error message shows it: escaped, and cut if it is long."""
    try:
        shown = str(mpz(value)) if type(value) is int else repr(value)
    except (ValueError, RecursionError):  # it holds a huge integer, or is nested deeply
        shown = f"a {type(value).__name__}"
    return shown if len(shown) <= 60 else shown[:57] + "..."


def rational(value: Any, place: str = "") -> mpq:
    """Read a number exactly. A float is read by its shortest decimal form, so 0.1 is 1/10."""
    if isinstance(value, str):
        return _parse(value.strip(), place)
    if type(value) is int and -_SHORT < value < _SHORT:
        return mpq(value)
    if isinstance(value, bool):
        raise InputError(place, f"{_EXPECTED}, found {value}")
    if isinstance(value, mpq | mpz):
        number = mpq(value)
    elif isinstance(value, numbers.Integral):
        number = mpq(int(value))
    elif isinstance(value, numbers.Rational):
        number = mpq(int(value.numerator), int(value.denominator))
    else:
        return _parse(_decimal_form(value, place), place)
    if number.denominator >= _SHORT or abs(number.numerator) >= _SHORT:
        written = str(number)
        _require_digits(len(written), written, place)
    return number


def _decimal_form(value: Any, place: str) -> str:
    if isinstance(value, float):
        return float.__repr__(value)
    is_sympy_float = getattr(value, "is_Float", False) is True
    if not (is_sympy_float or isinstance(value, Decimal | numbers.Real)):
        raise InputError(place, f"{_EXPECTED}, found {quoted(value)}")
    # gmpy2 and sympy print a double with 17 and 15 digits, and neither is its shortest form.
    bits = value._prec if is_sympy_float else getattr(value, "precision", None)
    if bits == 53 and type(value)(float(value)) == value:
        return repr(float(value))
    return str(value)


def nonnegative(value: Any, place: str = "") -> mpq:
    """Read a number that may not be negative."""
    number = rational(value, place)
    if number < 0:
        raise InputError(place, f"must not be negative, found {show(number)}")
    return number


def whole(value: Any, place: str, *, least: int = 0, most: int | None = None) -> int:
    """Read a count. By default it may be as large as the checker allows."""
    number = rational(value, place)
    if number.denominator != 1 or number < least:
        raise InputError(place, f"must be a whole number, at least {least}, found {show(number)}")
    if most is not None and number > most:
        raise InputError(place, f"must be at most {most}, found {show(number)}")
    if most is None and number > 1000 and number > (limit := Limits.from_environment().count):
        cause = f"must be at most {limit}, found {show(number)}"
        raise InputError(place, f"{cause}; CERTIFY_MAX_COUNT raises that limit")
    return int(number)


def _parse(written: str, place: str) -> mpq:
    if len(written) < 19 and written.isascii() and written.isdigit():
        return mpq(int(written))
    _require_digits(len(written), written, place)
    if fraction := _FRACTION.fullmatch(written):
        if not mpz(fraction[2]):
            raise InputError(place, f"{quoted(written)} divides by zero")
        return mpq(mpz(fraction[1].lstrip("+")), mpz(fraction[2]))
    decimal = _DECIMAL.fullmatch(written)
    if not decimal or not (decimal[2] or decimal[3]):
        raise InputError(place, f"{_EXPECTED}, found {quoted(written)}")
    sign, before, after, exponent = decimal.groups("")
    power = mpz(exponent.lstrip("+") or 0) - len(after)
    _require_digits(int(abs(power)) + len(sign + before + after) + 2, written, place)
    if len(exponent.lstrip("+-")) > 9:  # zeros in front, which the checker would not read
        raise InputError(place, f"the exponent of {quoted(written)} has more than 9 digits")
    return mpz(sign.lstrip("+") + before + after) * mpq(10) ** int(power)


def _require_digits(digits: int, written: str, place: str) -> None:
    if digits > 100 and digits > (limit := Limits.from_environment().digits):
        cause = f"{quoted(written)} has more than {limit} digits"
        raise InputError(place, f"{cause}; CERTIFY_MAX_DIGITS raises that limit")


def text(value: mpq | mpz | int) -> str:
    """A number as certificates write it: in lowest terms, such as "16/15" or "-3"."""
    return str(mpq(value))


def texts(values: Iterable[mpq | mpz | int]) -> list[str]:
    """`text` of each value."""
    return [str(mpq(value)) for value in values]


def approximate(value: mpq | mpz | int, digits: int = 6) -> str:
    """A short decimal, at any magnitude."""
    if not value:
        return "0"
    rounded = format(gmpy2.mpfr(value, 128), f".{digits}g")
    return rounded.removesuffix(".0")


def exact_decimal(value: mpq) -> str | None:
    """The decimal that equals `value`, if there is one."""
    places = value.denominator.bit_length() - 1
    return _decimal(value, places) if mpz(10) ** places % value.denominator == 0 else None


def rounded_decimal(value: mpq) -> str:
    """A decimal with no exponent: about six digits, and at least two places."""
    magnitude = len(str(abs(value.numerator))) - len(str(value.denominator))
    magnitude += abs(value) >= mpq(10) ** magnitude
    return _decimal(value, max(2, 6 - magnitude))


def _decimal(value: mpq, places: int) -> str:
    units, rest = divmod(round(abs(value) * mpz(10) ** places), mpz(10) ** places)
    digits = f"{units}.{str(rest).zfill(places)}".rstrip("0").rstrip(".")
    return "-" + digits if value < 0 else digits


def show(value: mpq | mpz | int | str) -> str:
    """A number for people: a decimal if that is exact and short, or else as `fraction` gives it."""
    number = mpq(value)
    length = len(str(number))
    decimal = exact_decimal(number) if length <= 100 else None
    if decimal and (10**_PLACES % number.denominator == 0 or len(decimal) <= length):
        return decimal
    return fraction(number)


def fraction(value: mpq | mpz | int | str) -> str:
    """A ratio for people: exact, with a decimal beside a fraction. Very long ones are cut."""
    number = mpq(value)
    exact = str(number)
    if len(exact) > 100:
        return f"{exact[:12]}...{exact[-12:]} ({approximate(number)})"
    return exact if number.denominator == 1 else f"{exact} ({approximate(number)})"


def common_scale(values: Sequence[mpq]) -> tuple[list[int], mpq]:
    """Integers with no common factor, and the unit: `values[i] == integers[i] * unit`."""
    denominator = gmpy2.lcm(1, *{value.denominator for value in values})
    scaled = [value.numerator * (denominator // value.denominator) for value in values]
    factor = gmpy2.gcd(0, *scaled) or mpz(1)
    return [int(value // factor) for value in scaled], mpq(factor, denominator)
