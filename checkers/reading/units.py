"""Sums of given rationals are whole numbers of one unit, so bounds can be proved in integers."""

from __future__ import annotations

from collections.abc import Mapping
from functools import reduce
from operator import attrgetter

from gmpy2 import gcd, lcm, mpq


def unit_of(values: list[mpq]) -> mpq:
    """The largest rational of which all the values are multiples; 1 if they are all zero."""
    numerator = reduce(gcd, map(attrgetter("numerator"), values), 0)
    return mpq(numerator or 1, reduce(lcm, map(attrgetter("denominator"), values), 1))


def units_below(bound: mpq, unit: mpq) -> int:
    """The greatest whole number of units that is less than `bound`."""
    return -int(-bound // unit) - 1


def in_units(entries: Mapping[int, mpq], unit: mpq) -> dict[int, int]:
    """Each entry must be a multiple of the unit."""
    return {key: int(entry / unit) for key, entry in entries.items()}
