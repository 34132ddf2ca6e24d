"""Bounded integer variables, and rows that every solution below the claimed bound satisfies."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NamedTuple

from checkers.reading.nodes import Node
from checkers.refusals import Malformed

# An int or, in a proof for all k, a Polynomial.
Number = Any
Terms = dict[int, Number]


class Row(NamedTuple):
    """The sum of coefficient × variable is at most `limit`."""

    terms: Terms
    limit: Number


def negated(terms: Terms) -> Terms:
    return {variable: -coefficient for variable, coefficient in terms.items()}


def room_for(*numbers: Number) -> int:
    """As how many coefficients these count: a long one as several."""
    return sum(1 + number.bit_length() // 128 for number in numbers)


def require_room(node: Node, coefficients: int) -> None:
    """A short file can describe a huge program, so the limit on bytes bounds that as well."""
    if coefficients > (most := node.limits.bytes // 16):
        message = f"needs over {most} coefficients; CERTIFY_MAX_BYTES raises that limit"
        raise Malformed("limit-program", node, message)


class Program:
    """Choice c runs from 0 to `most[c]`. The objective comes next, and runs up to `threshold`."""

    def __init__(self, most: list[Number], threshold: Number) -> None:
        self.objective = len(most)
        self.high = [*most, threshold]
        self.low: list[Number] = [0] * len(self.high)
        self.rows = [Row({self.objective: -1}, 0)]

    def least(self, terms: Terms) -> Number:
        low, high = self.low, self.high
        return sum(a * (low[v] if a > 0 else high[v]) for v, a in terms.items())

    def add_range(self, terms: Terms, least: Number, most: Number) -> None:
        self.rows += Row(terms, most), Row(negated(terms), -least)

    def add_equation(self, terms: Terms, value: Number) -> None:
        self.add_range(terms, value, value)

    def add_total(self, terms: Terms) -> int:
        """A new variable, equal to a sum of earlier ones."""
        variable = len(self.low)
        self.low.append(self.least(terms))
        self.high.append(-self.least(negated(terms)))
        self.add_equation({**terms, variable: -1}, 0)
        return variable

    def add_load(self, terms: Terms, target: Number, *, one_sided: bool) -> None:
        """The objective is at least the load's excess over its target, and its shortfall."""
        self.rows.append(Row({**terms, self.objective: -1}, target))
        if not one_sided:
            self.rows.append(Row({**negated(terms), self.objective: -1}, -target))

    def add_sum(self, parts: Iterable[tuple[int, int]]) -> None:
        """Add up rows, given by number, each with a factor that is not negative."""
        terms: Terms = {}
        limit = 0
        for number, factor in parts:
            limit += factor * self.rows[number].limit
            for variable, coefficient in self.rows[number].terms.items():
                terms[variable] = terms.get(variable, 0) + factor * coefficient
        self.rows.append(Row(terms, limit))
