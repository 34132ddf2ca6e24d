"""Lets rationals take format specifications: `f"{result.spread:.2f}"`.

gmpy2's `mpq` refuses every specification and cannot be subclassed. Results must stay `mpq`, and
so must whatever a user computes from them, so the type itself is given the missing method. Only
calls that raised `TypeError` behave differently.
"""

from __future__ import annotations

import decimal
import gc
import re
import sys
from contextlib import suppress

from gmpy2 import mpq

_ENDING = re.compile(r"(?:\.(?P<places>[0-9]+))?(?P<style>[a-zA-Z%]?)\Z")
_DEFAULT_PLACES = 6  # as for a float


def formatted(value: mpq, specification: str) -> str:
    """As a float would be formatted, but "f" and "%" round the exact value, half to even."""
    ending = _ENDING.search(specification)
    places, style = (ending["places"], ending["style"]) if ending else (None, "")
    numerator, denominator = int(value.numerator), int(value.denominator)
    if denominator == 1 and (style == "d" or not (style or places)):
        return format(numerator, specification) if specification else str(value)
    if not (style or places):
        aligned = re.match(r".?[<>^]", specification)
        return format(str(value), specification if aligned else ">" + specification)
    if style not in ("f", "F", "%"):
        return format(float(value), specification)
    if places is None:
        places, specification = _DEFAULT_PLACES, f"{specification[:-1]}.{_DEFAULT_PLACES}{style}"
    digits = int(places) + (2 if style == "%" else 0)
    rounded = tuple(map(int, str(round(abs(value) * 10**digits))))
    return format(decimal.Decimal((value < 0, rounded, -digits)), specification)


def teach_rationals() -> None:
    """Give `mpq` the method, unless it has one: a later gmpy2 may bring its own.

    This leans on how CPython keeps types. Where that differs, `mpq` stays as it was, and only the
    user's own format specifications miss it: certify uses none.
    """
    with suppress(Exception):
        # Python remembers where it found a type's methods.
        forget = getattr(sys, "_clear_internal_caches", None) or sys._clear_type_cache
        (attributes,) = gc.get_referents(vars(mpq))  # the dictionary behind the read-only view
        if type(attributes) is dict and attributes == vars(mpq):
            attributes.setdefault("__format__", formatted)
            forget()
