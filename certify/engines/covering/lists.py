"""A list of parts in the order of options. A set of them is an integer, with a bit for each."""

from __future__ import annotations

from bisect import bisect_right
from functools import cached_property
from typing import Any

import numpy as np
from gmpy2 import mpz

from certify.engines.arrays import Array, Indices, Mask
from certify.engines.covering.parts import Parts
from certify.engines.covering.prices import Filter
from certify.engines.covering.puzzle import Puzzle
from certify.models.splits.model import Part

# A ladder forgets its sets when they have so many bits in all.
REMEMBERED_BITS = 2**25


def bits_of(mask: Mask) -> mpz:
    return mpz(int.from_bytes(np.packbits(mask, bitorder="little").tobytes(), "little"))


def places_of(bits: mpz) -> Indices:
    written = int(bits).to_bytes((bits.bit_length() + 7) // 8, "little")
    return np.flatnonzero(np.unpackbits(np.frombuffer(written, np.uint8), bitorder="little"))


class Ladder(dict[int, mpz]):
    """For any limit, the parts whose value is at most that. Only those at `places` have one."""

    def __init__(self, values: Array, places: Indices, count: int) -> None:
        order = np.argsort(values, kind="stable")
        self._values, self._places, self._count = values[order].tolist(), places[order], count
        self._by_rank: dict[int, mpz] = {}

    def __missing__(self, limit: int) -> mpz:
        if len(self) * (self._count + 1000) > REMEMBERED_BITS:
            self.clear()
            self._by_rank.clear()
        if (rank := bisect_right(self._values, limit)) not in self._by_rank:
            mask = np.ones(self._count, bool)
            mask[self._places[rank:]] = False
            self._by_rank[rank] = bits_of(mask)
        self[limit] = found = self._by_rank[rank]
        return found


class PartList:
    """All but `parts` is derived when it is first needed, and does not travel to a worker."""

    def __init__(self, puzzle: Puzzle, parts: Parts) -> None:
        self.puzzle, self.parts, self.everything = puzzle, parts, (mpz(1) << len(parts)) - 1
        self._excesses: dict[Filter, tuple[list[int], Ladder]] = {}
        self._addable: dict[int, list[int]] = {}
        self._known: dict[int, Part] = {}

    def __reduce__(self) -> tuple[Any, ...]:
        return PartList, (self.puzzle, self.parts)

    def part(self, p: int) -> Part:
        if p not in self._known:
            self._known[p] = self.parts.part(p)
        return self._known[p]

    def addable(self, p: int) -> list[int]:
        if p not in self._addable:
            self._addable[p] = self.puzzle.addable(self.part(p))
        return self._addable[p]

    @cached_property
    def by_copies(self) -> dict[int, Ladder]:
        """For each element that some part holds."""
        places, columns = np.nonzero(self.parts.copies)
        order = np.argsort(elements := self.parts.elements[places, columns], kind="stable")
        places, copies = places[order], self.parts.copies[places, columns][order]
        held, starts = np.unique(elements[order], return_index=True)
        runs = map(slice, starts.tolist(), [*starts[1:].tolist(), None])
        count = len(self.parts)
        return {e: Ladder(copies[run], places[run], count) for e, run in zip(held.tolist(), runs)}

    @cached_property
    def holding(self) -> dict[int, mpz]:
        return {e: self.everything ^ ladder[0] for e, ladder in self.by_copies.items()}

    @cached_property
    def outside(self) -> list[mpz]:
        """For each class, the parts of the others."""
        return [bits_of(self.parts.own != c) for c in range(len(self.puzzle.shapes))]

    @cached_property
    def sums(self) -> list[Array]:
        return [self.puzzle.values(own, self.parts) for own in self.puzzle.sums]

    @cached_property
    def by_value(self) -> list[tuple[list[int | None], Ladder, Ladder]]:
        """For each measure of a spread: the values, their ladder, and that of their negatives."""
        found, count = [], len(self.parts)
        for gauge in self.puzzle.spreads:
            values = self.puzzle.values(gauge, self.parts)
            places = np.flatnonzero(seen := np.isin(self.parts.own, list(gauge.scales)))
            listed = [own if is_seen else None for own, is_seen in zip(values.tolist(), seen)]
            up, down = (Ladder(sign * values[places], places, count) for sign in (1, -1))
            found.append((listed, up, down))
        return found

    def by_excess(self, sieve: Filter) -> tuple[list[int], Ladder]:
        if sieve not in self._excesses:
            excess, count = sieve.excess(self.parts, self.sums), len(self.parts)
            if len(self._excesses) > 64:  # most are of cases that are closed
                self._excesses.clear()
            self._excesses[sieve] = excess.tolist(), Ladder(excess, np.arange(count), count)
        return self._excesses[sieve]
