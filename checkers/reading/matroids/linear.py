"""Linearly independent vectors, over the rationals or a prime field."""

from __future__ import annotations

from gmpy2 import is_strong_prp, mpz, pack

from checkers.reading.budget import cells_of
from checkers.reading.matroids.base import Stepwise
from checkers.reading.nodes import Node
from checkers.refusals import Malformed

# No composite below 2^64 passes the strong test to all of these bases (Sorenson and Webster, 2017).
WITNESSES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37)


def is_prime(number: int) -> bool:
    return number in WITNESSES or all(number % a and is_strong_prp(number, a) for a in WITNESSES)


def read_linear(node: Node, index: dict[str, int]) -> Stepwise:
    field = node.only("type", "field", "columns")["field"]
    prime = 0 if field.value == "Q" else field.integer(2, 2**64)
    if prime and not is_prime(prime):
        raise Malformed("not-prime", field, f"{prime} is not a prime")
    columns = node["columns"].items(len(index))
    height = len(columns[0].items()) if columns else 0
    if not prime:
        return Linear([_scaled(column, height, len(columns)) for column in columns], prime)
    residues: dict[str, mpz] = {}
    vectors = [_reduced(column, height, prime, residues) for column in columns]
    return Binary(vectors) if prime == 2 else Linear(vectors, prime)


def _scaled(column: Node, height: int, width: int) -> list[mpz]:
    entries = [entry.rational() for entry in column.items(height)]
    scale = column.common_denominator(entries, height * width)
    return [(entry * scale).numerator for entry in entries]


def _reduced(column: Node, height: int, prime: int, residues: dict[str, mpz]) -> list[mpz]:
    """`residues` keeps those of the spellings met so far, since a small field has few."""
    spellings = column.texts(height)
    if not residues.keys() >= set(spellings):
        for entry in column.each():
            if (number := entry.rational()).denominator != 1:
                raise Malformed("fraction-in-field", column, "entries over GF(p) must be integers")
            residues[entry.value] = number.numerator % prime
    return list(map(residues.__getitem__, spellings))


class Binary(Stepwise):
    """Over GF(2) a vector is the bits of one integer, and adding two is their exclusive or."""

    def __init__(self, vectors: list[list[mpz]]) -> None:
        # gmpy2 2.2 crashes on an empty list.
        self._vectors = [int(pack([*vector, 0], 1)) for vector in vectors]
        # The stack, reduced so that no two vectors have the same highest bit; by that bit.
        self._echelon: dict[int, int] = {}

    def push(self, element: int) -> bool:
        vector, sums = self._vectors[element], 0
        while (highest := vector.bit_length()) in self._echelon:
            vector, sums = vector ^ self._echelon[highest], sums + 1
        self.spend(sums * (1 + self._vectors[element].bit_length() // 2048))
        if vector:
            self._echelon[highest] = vector
        return bool(vector)

    def pop(self, element: int) -> None:
        self._echelon.popitem()


class Linear(Stepwise):
    """The stack is kept in echelon form, by Bareiss's elimination: its divisions are exact."""

    def __init__(self, vectors: list[list[mpz]], prime: int) -> None:
        self._vectors, self._prime = vectors, prime
        # For each vector on the stack: where its first nonzero entry is, that entry, the others.
        self._echelon: list[tuple[int, mpz, list[mpz]]] = []

    def push(self, element: int) -> bool:
        vector, previous = list(self._vectors[element]), mpz(1)
        if len(self._echelon) == len(vector):
            return False
        self.spend(len(self._echelon) + len(vector) // 8)
        for at, lead, rest in self._echelon:
            factor = vector.pop(at)
            if factor or (lead != previous and not self._prime):
                self.spend(len(vector) * cells_of(lead.bit_length()))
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
