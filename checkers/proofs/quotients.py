"""Quotients of polynomials in two variables s, t ≥ 0, and a test of inequalities between them."""

from __future__ import annotations

from collections import defaultdict
from typing import NamedTuple

from gmpy2 import mpq

from checkers.refusals import Invalid

# The coefficient of s to the first power of the pair, times t to the second.
_Terms = dict[tuple[int, int], int]
_ONE = {(0, 0): 1}


def _products(*pairs: tuple[_Terms, _Terms]) -> _Terms:
    """The sum of the pairs' products."""
    terms: _Terms = defaultdict(int)
    for left, right in pairs:
        for (s, t), a in left.items():
            for (more_s, more_t), b in right.items():
                terms[s + more_s, t + more_t] += a * b
    return terms


class Quotient:
    """`under` has no negative coefficient and a positive constant, so it is always positive."""

    def __init__(self, over: _Terms, under: _Terms = _ONE) -> None:
        self.over, self.under = over, under

    def __add__(self, other: Quotient) -> Quotient:
        over = _products((self.over, other.under), (other.over, self.under))
        return Quotient(over, _products((self.under, other.under)))

    def __mul__(self, other: Quotient) -> Quotient:
        return Quotient(_products((self.over, other.over)), _products((self.under, other.under)))

    def __sub__(self, other: Quotient) -> Quotient:
        return self + other * constant(-1)

    def is_nonnegative(self) -> bool:
        """A test that suffices for all s and t."""
        return min(self.over.values()) >= 0

    def divided(self, other: Quotient, place: object) -> Quotient:
        if not other.is_nonnegative() or other.over[0, 0] == 0:
            raise Invalid("denominator-sign", place, "its denominator is not seen to be positive")
        return self * Quotient(other.under, other.over)


def constant(value: mpq | int) -> Quotient:
    return Quotient({(0, 0): int(value.numerator)}, {(0, 0): int(value.denominator)})


S, T = Quotient({(0, 0): 0, (1, 0): 1}), Quotient({(0, 0): 0, (0, 1): 1})


class Region(NamedTuple):
    """j and k in terms of s and t, which then reach all the pairs that `words` describes."""

    j: Quotient
    k: Quotient
    words: str

    def require(self, small: Quotient, large: Quotient, place: object, rule: str) -> None:
        if not (large - small).is_nonnegative():
            raise Invalid("rule-open", place, f"for {self.words}, it is not seen that {rule}")
