"""Linear matroids over the rationals and over prime fields."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from functools import cached_property
from itertools import compress
from operator import mul
from typing import Any, TypeVar

import gmpy2
from gmpy2 import mpq, mpz

from certify.answers.certificate import Json
from certify.models.matroids.base import IndependentSet, Matroid
from certify.values.errors import InputError
from certify.values.numbers import common_scale, quoted, rational, show, text, texts, whole

T = TypeVar("T")

# Below this, the checker's primality test is a proof.
LARGEST_FIELD = 2**64


class Linear(Matroid):
    """Linearly independent sets of `columns`, one vector per element, over "Q" or a prime.

    >>> fano = Linear("abcdefg", [[n & 1, n >> 1 & 1, n >> 2] for n in range(1, 8)], field=2)
    >>> fano.rank([2, 4, 5])
    2
    """

    def __init__(
        self, elements: Iterable[Hashable], columns: Iterable[Iterable[Any]], field: str | int = "Q"
    ) -> None:
        super().__init__(elements)
        self.prime = 0 if field == "Q" else _prime(field)
        # A matrix has few distinct entries, so each spelling is read, reduced and written once.
        self._numbers: dict[int | str, mpq] = {}
        self._spellings = [self._spelt(list(column), e) for e, column in enumerate(columns)]
        self.require_one_each(self._spellings, "columns")
        self.height = len(self._spellings[0]) if self._spellings else 0
        for e, column in enumerate(self._spellings):
            if len(column) != self.height:
                cause = f"has {len(column)} entries, but columns[0] has {self.height}"
                raise InputError(f"columns[{e}]", cause)
        if self.prime:
            self.vectors = self._each_entry(lambda number: int(number) % self.prime)
        else:
            self.vectors = [common_scale(column)[0] for column in self.columns]

    def _spelt(self, column: list[Any], e: int) -> list[int | str]:
        """The column as keys of `_numbers`. As keys, True and 1.0 would pass for 1."""
        if not all(kind is int or issubclass(kind, str) for kind in set(map(type, column))):
            column = texts(rational(entry, f"columns[{e}][{i}]") for i, entry in enumerate(column))
        if not self._numbers.keys() >= set(column):
            for i, entry in enumerate(column):
                number = self._numbers[entry] = rational(entry, f"columns[{e}][{i}]")
                if self.prime and number.denominator != 1:
                    cause = f"must be an integer over GF({self.prime}), found {show(number)}"
                    raise InputError(f"columns[{e}][{i}]", cause)
        return column

    def _each_entry(self, convert: Callable[[mpq], T]) -> list[list[T]]:
        converted = {spelling: convert(number) for spelling, number in self._numbers.items()}
        return [list(map(converted.__getitem__, column)) for column in self._spellings]

    @cached_property
    def columns(self) -> list[list[mpq]]:
        return self._each_entry(mpq)

    def empty_set(self) -> IndependentSet:
        return _Bits(self) if self.prime == 2 else _Inverse(self)

    @cached_property
    def supports(self) -> list[list[int]]:
        """Where each vector is not zero."""
        return [list(compress(range(self.height), vector)) for vector in self.vectors]

    @cached_property
    def bit_rows(self) -> list[mpz]:
        """Over GF(2), bit e of row i is entry i of vector e."""
        return [gmpy2.pack(list(row), 1) for row in zip(*self.vectors)]

    def to_json(self) -> Json:
        return {"type": "linear", "field": self.prime or "Q", "columns": self._each_entry(text)}


def _prime(field: str | int) -> int:
    try:
        prime = whole(field, "field", most=LARGEST_FIELD)
    except InputError:
        prime = 0
    if not gmpy2.is_prime(prime):
        raise InputError("field", f'expected "Q" or a prime below 2^64, found {quoted(field)}')
    return prime


class _Bits(IndependentSet):
    """Over GF(2), a row of the whole matrix is one integer. Each member is a unit vector."""

    def __init__(self, matroid: Linear) -> None:
        super().__init__()
        self._free = list(matroid.bit_rows)
        self._rows: dict[int, mpz] = {}

    def can_add(self, element: int) -> bool:
        return any(row.bit_test(element) for row in self._free)

    def circuit(self, element: int) -> list[int] | None:
        if self.can_add(element):
            return None
        return [member for member, row in self._rows.items() if row.bit_test(element)]

    def add(self, element: int) -> None:
        free, rows = self._free, self._rows
        pivot = free.pop(next(i for i, row in enumerate(free) if row.bit_test(element)))
        self._free = [row ^ pivot if row.bit_test(element) else row for row in free]
        self._rows = {e: row ^ pivot if row.bit_test(element) else row for e, row in rows.items()}
        self._rows[element] = pivot
        self.members.add(element)

    def remove(self, element: int) -> None:
        self.members.remove(element)
        self._free.append(self._rows.pop(element))

    def cocircuit(self, member: int, size: int) -> list[int]:
        return [e for e in gmpy2.xmpz(self._rows[member]).iter_set() if e != member]


class _Inverse(IndependentSet):
    """The inverse of a basis of the whole space, in which some vectors are the members.

    A product with it gives a vector's coordinates, and so its circuit. A removed member stays in
    the basis as a filler. Over Q the inverse is scaled by its determinant, which keeps it integral.
    """

    def __init__(self, matroid: Linear) -> None:
        super().__init__()
        self._vectors, self._supports = matroid.vectors, matroid.supports
        self._prime = matroid.prime
        # Row i is `_scale` times a unit row, plus entries in the columns `_pivots` only; so a
        # few members in a tall space cost little.
        self._pivots: list[int] = []
        self._rows: list[list[Any]] = [[] for _ in range(matroid.height)]
        self._untouched = set(range(matroid.height))
        self._scale: Any = mpz(1) if not self._prime else 1
        self._holder = [-1] * matroid.height
        self._latest: tuple[int, list[Any]] = (-1, [])

    def _coordinates(self, element: int) -> list[Any]:
        if self._latest[0] != element:
            vector = self._vectors[element]
            entries = [vector[i] for i in self._pivots]
            if 3 * len(self._supports[element]) < len(entries):  # a column costs three products
                found = [0] * len(self._rows)
                for j in compress(range(len(entries)), entries):
                    found = [value + entries[j] * row[j] for value, row in zip(found, self._rows)]
            else:
                found = [sum(map(mul, row, entries)) for row in self._rows]
            for i in self._untouched:
                found[i] += self._scale * vector[i]
            if self._prime:
                found = [value % self._prime for value in found]
            self._latest = element, found
        return self._latest[1]

    def circuit(self, element: int) -> list[int] | None:
        used = [holder for holder, c in zip(self._holder, self._coordinates(element)) if c]
        return None if -1 in used else used

    def add(self, element: int) -> None:
        column = self._coordinates(element)
        at = next(i for i, c in enumerate(column) if c and self._holder[i] < 0)
        if at in self._untouched:
            self._untouched.remove(at)
            self._pivots.append(at)
            for i, row in enumerate(self._rows):
                row.append(self._scale if i == at else 0)
        self._pivot(at, column)
        self._holder[at] = element
        self._latest = (-1, [])
        self.members.add(element)

    def _pivot(self, at: int, column: list[Any]) -> None:
        rows, prime, lead = self._rows, self._prime, column[at]
        if prime:
            inverse = pow(lead, -1, prime)
            pivot_row = rows[at] = [a * inverse % prime for a in rows[at]]
            for i, c in enumerate(column):
                if c and i != at:
                    rows[i] = [(a - c * b) % prime for a, b in zip(rows[i], pivot_row)]
            return
        pivot_row, scale = rows[at], self._scale
        for i, c in enumerate(column):
            if i != at and (c or lead != scale):
                rows[i] = [(lead * a - c * b) // scale for a, b in zip(rows[i], pivot_row)]
        self._scale = lead

    def remove(self, element: int) -> None:
        self.members.remove(element)
        self._holder[self._holder.index(element)] = -1

    def replacements(self, member: int, candidates: Iterable[int]) -> list[int]:
        free = [i for i, holder in enumerate(self._holder) if holder in (member, -1)]
        return [e for e in candidates if any(self._coordinate(i, e) for i in free)]

    def cocircuit(self, member: int, size: int) -> list[int]:
        at = self._holder.index(member)
        row = [0] * len(self._rows)
        for i, entry in zip(self._pivots, self._rows[at]):
            row[i] = entry
        values = (
            sum(map(mul, map(row.__getitem__, support), map(vector.__getitem__, support)))
            for vector, support in zip(self._vectors, self._supports)
        )
        if self._prime:
            values = (value % self._prime for value in values)
        return [e for e in compress(range(size), values) if e != member]

    def _coordinate(self, i: int, element: int) -> Any:
        vector = self._vectors[element]
        value = sum(map(mul, self._rows[i], map(vector.__getitem__, self._pivots)))
        if i in self._untouched:
            value += self._scale * vector[i]
        return value % self._prime if self._prime else value
