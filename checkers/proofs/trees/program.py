"""Bounded integer variables, and rows that every solution below the claimed bound satisfies."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NamedTuple

# An int or, in a proof for all k, a Polynomial.
Number = Any
Terms = dict[int, Number]
# What a row takes besides its coefficients, in cells of the budget.
CELLS_PER_ROW = 4


class Row(NamedTuple):
    """The sum of coefficient × variable is at most `limit`."""

    terms: Terms
    limit: Number


def negated(terms: Terms) -> Terms:
    return {variable: -coefficient for variable, coefficient in terms.items()}


def room_for(*numbers: Number) -> int:
    """As how many coefficients these count: a long one as several."""
    return len(numbers) + sum([number.bit_length() // 128 for number in numbers])


class Program:
    """Choice c runs from 0 to `most[c]`. The objective comes next, and runs up to `threshold`."""

    def __init__(self, most: list[Number], threshold: Number) -> None:
        self.objective = len(most)
        self.high = [*most, threshold]
        self.low: list[Number] = [0] * len(self.high)
        self.rows = [Row({self.objective: -1}, 0)]
        self._row_cells: dict[int, int] = {}
        # The cells of the longest bound that a variable has had, where that is more than one.
        self._long: dict[int, int] = {}
        for variable, bound in enumerate(self.high):
            self.note_bound(variable, bound)

    def note_bound(self, variable: int, bound: Number) -> None:
        if bound.bit_length() >= 128:
            self._long[variable] = max(room_for(bound), self._long.get(variable, 0))

    def cells(self, row: int) -> int:
        if row not in self._row_cells:
            terms, limit = self.rows[row]
            self._row_cells[row] = room_for(limit, *terms.values())
        return self._row_cells[row]

    def long_products(self, terms: Terms) -> int:
        """The steps that long bounds add to a pass over these terms."""
        return sum(self._long[v] * room_for(terms[v]) for v in self._long.keys() & terms.keys())

    def steps(self, row: int) -> int:
        """Of finding a row's least value."""
        return self.cells(row) + (self.long_products(self.rows[row].terms) if self._long else 0)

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
        self.note_bound(variable, self.low[variable])
        self.note_bound(variable, self.high[variable])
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
