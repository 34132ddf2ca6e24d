"""Linearly independent vectors, over the rationals or a prime field."""

from __future__ import annotations

from gmpy2 import is_strong_prp, mpz

from checkers.reading.matroids.base import Stepwise
from checkers.reading.nodes import Node
from checkers.refusals import Malformed

# No composite below 2^64 passes the strong test to all of these bases (Sorenson and Webster, 2017).
WITNESSES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37)


def is_prime(number: int) -> bool:
    return number in WITNESSES or all(number % a and is_strong_prp(number, a) for a in WITNESSES)


class Linear(Stepwise):
    """The stack is kept in echelon form, by Bareiss's elimination: its divisions are exact."""

    def __init__(self, node: Node, index: dict[str, int]) -> None:
        field = node.only("type", "field", "columns")["field"]
        self._prime = 0 if field.value == "Q" else field.integer(2, 2**64)
        if self._prime and not is_prime(self._prime):
            raise Malformed("not-prime", field, f"{self._prime} is not a prime")
        columns = node["columns"].items(len(index))
        height = len(columns[0].items()) if columns else 0
        self._vectors = [self._integer_vector(column, height, len(columns)) for column in columns]
        # For each vector on the stack: where its first nonzero entry is, that entry, the others.
        self._echelon: list[tuple[int, mpz, list[mpz]]] = []

    def _integer_vector(self, column: Node, height: int, width: int) -> list[mpz]:
        entries = [entry.rational() for entry in column.items(height)]
        scale = column.common_denominator(entries, height * width)
        if self._prime and scale != 1:
            raise Malformed("fraction-in-field", column, "entries over GF(p) must be integers")
        vector = [(entry * scale).numerator for entry in entries]
        return [entry % self._prime for entry in vector] if self._prime else vector

    def push(self, element: int) -> bool:
        vector, previous = list(self._vectors[element]), mpz(1)
        if len(self._echelon) == len(vector):
            return False
        for at, lead, rest in self._echelon:
            factor = vector.pop(at)
            if self._prime and factor:
                vector = [(lead * a - factor * b) % self._prime for a, b in zip(vector, rest)]
            elif not self._prime and (factor or lead != previous):
                vector = [(lead * a - factor * b) // previous for a, b in zip(vector, rest)]
            previous = lead
        for at, entry in enumerate(vector):
            if entry:
                self._echelon.append((at, vector.pop(at), vector))
                return True
        return False

    def pop(self, element: int) -> None:
        self._echelon.pop()
