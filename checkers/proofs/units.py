"""Sums of given rationals are whole numbers of one unit, so bounds can be proved in integers."""

from __future__ import annotations

from collections.abc import Mapping

from gmpy2 import gcd, lcm, mpq


def unit_of(values: list[mpq]) -> mpq:
    """The largest rational of which all the values are multiples; 1 if they are all zero."""
    numerator = gcd(*(value.numerator for value in values))
    return mpq(numerator or 1, lcm(*(value.denominator for value in values)))


def units_below(bound: mpq, unit: mpq) -> int:
    """The greatest whole number of units that is less than `bound`."""
    return -int(-bound // unit) - 1


def in_units(entries: Mapping[int, mpq], unit: mpq) -> dict[int, int]:
    """Each entry must be a multiple of the unit."""
    return {key: int(entry / unit) for key, entry in entries.items()}
