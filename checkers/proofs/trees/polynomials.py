"""Integer polynomials in k, which compare only when the answer is the same for every k ≥ 4."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import zip_longest

from gmpy2 import mpq

from checkers.display import shown
from checkers.refusals import Invalid

FIRST_K = 4


class Polynomial:
    """`coefficients[i]` goes with k to the power i; the last is not zero."""

    def __init__(self, coefficients: Iterable[int]) -> None:
        self.coefficients = list(coefficients)
        while self.coefficients and not self.coefficients[-1]:
            self.coefficients.pop()

    def __add__(self, other: Polynomial | int) -> Polynomial:
        pairs = zip_longest(self.coefficients, _coefficients(other), fillvalue=0)
        return Polynomial(a + b for a, b in pairs)

    def __mul__(self, other: Polynomial | int) -> Polynomial:
        product = Polynomial([])
        for power, factor in enumerate(_coefficients(other)):
            product += Polynomial([0] * power + [factor * a for a in self.coefficients])
        return product

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> Polynomial:
        return self * -1

    def __sub__(self, other: Polynomial | int) -> Polynomial:
        return self + -other

    def at(self, k: int) -> int:
        return sum(a * k**power for power, a in enumerate(self.coefficients))

    def bit_length(self) -> int:
        return sum(a.bit_length() for a in self.coefficients)

    def __bool__(self) -> bool:
        return bool(self.coefficients)

    def __gt__(self, other: Polynomial | int) -> bool:
        """Put k = FIRST_K + t. With coefficients of one sign, every t ≥ 0 gives that sign."""
        difference, shifted = self - other, Polynomial([])
        for coefficient in reversed(difference.coefficients):
            shifted = shifted * (K + FIRST_K) + coefficient
        if all(coefficient <= 0 for coefficient in shifted.coefficients):
            return False
        if shifted.coefficients[0] > 0 and min(shifted.coefficients) >= 0:
            return True
        message = f"{difference} is not seen to have one sign for all k ≥ {FIRST_K}"
        raise Invalid("sign-varies", "proof", message)

    def __str__(self) -> str:
        terms = [
            shown(a) + ("k" if power else "") + (f"^{power}" if power > 1 else "")
            for power, a in enumerate(self.coefficients)
            if a
        ]
        return " + ".join(reversed(terms)).replace("+ -", "- ") or "0"


K = Polynomial([0, 1])


def _coefficients(value: Polynomial | int) -> list[int]:
    return value.coefficients if isinstance(value, Polynomial) else [value]


def written(value: Polynomial | mpq | int) -> str:
    """A number or a polynomial, for a message."""
    return str(value) if isinstance(value, Polynomial) else shown(value)
