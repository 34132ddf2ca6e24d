"""A list of parts. A set of its parts is an integer, with a bit for each."""

from __future__ import annotations

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from gmpy2 import mpq, mpz, xmpz

from checkers.proofs.splits.parts.rows import LimitRow, MeasureRow, Members, SumRow
from checkers.reading.nodes import Node

# A ladder has at most about this many rungs, and at least so many parts between two.
MOST_RUNGS, LEAST_STRIDE = 256, 4
# A set of so many parts takes a cell of memory, and a step to combine with another.
PARTS_PER_CELL, PARTS_PER_STEP = 512, 8192


class Part:
    """A used part of class `own`. It has a value in each measure of a `spread` that sees it."""

    __slots__ = ("addable", "members", "own", "sums", "totals", "values")

    def __init__(self, own: int, members: Members, values: tuple[int | None, ...]) -> None:
        self.own, self.members, self.values = own, members, values
        # Few parts of a list are ever asked for these, which are kept once they are known.
        self.totals: tuple[int, ...] | None = None
        self.sums: tuple[mpq, ...] | None = None
        self.addable: mpz | None = None


class Charge(NamedTuple):
    """That of a part of one class: a constant, so much for each copy, and multiples of misses."""

    constant: int
    each: list[int]
    misses: list[tuple[mpq, SumRow]]

    def of(self, part: Part) -> int:
        charge = self.constant + sum(map(self.each.__getitem__, part.members))
        for factor, row in self.misses:
            charge += int(factor * row.value(part.own, part.members))
        return charge


class Filter(NamedTuple):
    """For each class, the charge less its least; and the row that was its knapsack, if any."""

    excess: dict[int, Charge]
    knapsacks: dict[int, LimitRow | MeasureRow]
    length: int  # the steps of one excess, for each copy


def ones(bits: mpz) -> Iterator[int]:
    at = bits.bit_scan1()
    while at is not None:
        yield at
        at = bits.bit_scan1(at + 1)


def set_of(positions: Iterable[int]) -> mpz:
    bits = xmpz()
    for at in positions:
        bits[at] = 1
    return mpz(bits)


class Ladder:
    """Finds the parts whose value is within limits, and perhaps a few just outside them.

    A part without a value is within any limits.
    """

    def __init__(self, values: Sequence[int | None], everything: mpz) -> None:
        ranked = sorted((value, at) for at, value in enumerate(values) if value is not None)
        stride = max(LEAST_STRIDE, len(ranked) // MOST_RUNGS)
        self._rungs: list[int] = []
        below, so_far, due = [], xmpz(), 0
        for place, (value, at) in enumerate(ranked):
            if place >= due and (not place or value > ranked[place - 1][0]):
                self._rungs.append(value)
                below.append(mpz(so_far))
                due = place + stride
            so_far[at] = 1
        without = everything ^ mpz(so_far)
        self._up_to = [bits | without for bits in below] + [everything]
        self._from = [everything] + [everything ^ bits for bits in below]

    def at_most(self, limit: int) -> mpz:
        return self._up_to[bisect_right(self._rungs, limit)]

    def at_least(self, limit: int) -> mpz:
        return self._from[bisect_right(self._rungs, limit)]


class PartList:
    """`parts` are in the order of options. `fewer[e][c]` has those with at most c copies of e."""

    def __init__(
        self, node: Node, parts: list[Part], spreads: int, filters: Sequence[Filter]
    ) -> None:
        self.parts, self.everything = parts, (mpz(1) << len(parts)) - 1
        self.cells, self.steps = 1 + len(parts) // PARTS_PER_CELL, 1 + len(parts) // PARTS_PER_STEP
        copies = sum(len(part.members) + 1 for part in parts)
        ladders, rungs = spreads + len(filters), min(len(parts) // LEAST_STRIDE, 2 * MOST_RUNGS) + 2
        charging = copies * (5 + sum(own.length for own in filters))
        node.budget.spend(node, charging + ladders * (20 * len(parts) + 50))
        holders: dict[tuple[int, int], list[int]] = defaultdict(list)
        of_class: dict[int, list[int]] = defaultdict(list)
        for at, part in enumerate(parts):
            of_class[part.own].append(at)
            previous, earlier = -1, 0
            for e in part.members:
                previous, earlier = e, earlier + 1 if e == previous else 0
                holders[e, earlier].append(at)
        sets = 2 * len(holders) + len(of_class) + 2 * ladders * rungs
        node.budget.hold(node, sets * self.cells + len(parts) // 8)
        self.outside = {own: self.everything ^ set_of(found) for own, found in of_class.items()}
        self.holding = {e: set_of(found) for (e, earlier), found in holders.items() if not earlier}
        self.fewer: dict[int, list[mpz]] = {e: [] for e in self.holding}
        # A first copy is met before a second, so the keys of an element are in that order.
        for (e, earlier), found in holders.items():
            self.fewer[e].append(self.everything ^ (set_of(found) if earlier else self.holding[e]))
        self.by_value = [
            Ladder([part.values[at] for part in parts], self.everything) for at in range(spreads)
        ]
        self.by_excess = [
            Ladder([own.excess[part.own].of(part) for part in parts], self.everything)
            for own in filters
        ]
