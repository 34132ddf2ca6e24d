"""The most that one part can be worth at given prices, and sets that come close."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from math import inf
from typing import NamedTuple

import numpy

from certify.engines.arrays import Array
from certify.engines.improving.descent import Effort
from certify.engines.improving.splitting import Range
from certify.engines.improving.subsets import Listing

# Below every sum of prices, and safe to add prices to.
NEVER = -(2**61)
# Prices are about 1 for a full part, and are rounded to this many steps of that.
FINE, COARSE = 10**8, 4000
# Sets returned by one call. More make for fewer, but slower, linear programs.
MOST_SETS = 40


class Priced(NamedTuple):
    """At the whole `prices`, no set is worth more than `worth`; that is None if there is no set."""

    prices: Array
    worth: int | None
    sets: list[list[int]]


class Knapsack(ABC):
    """Of the sets with a load within `loads`, and a size within `sizes` if those are given."""

    scale = FINE

    def __init__(self, weights: Sequence[int], loads: Range, sizes: Range | None) -> None:
        self.weights, self.loads, self.sizes = weights, loads, sizes

    @property
    def allows_nothing(self) -> bool:
        return self.loads.least <= 0 and (self.sizes is None or self.sizes.least <= 0)

    def whole(self, prices: Array, scale: int | None = None) -> Array:
        return numpy.array(numpy.rint(prices * (scale or self.scale)), numpy.int64)

    @abstractmethod
    def best(self, prices: Array, items: list[int], effort: Effort) -> Priced:
        """Among the sets of `items`, at whole prices."""


class Listed(Knapsack):
    """For numbers of any length, when the sets are few."""

    def __init__(
        self, weights: Sequence[int], loads: Range, sizes: Range | None, listing: Listing
    ) -> None:
        super().__init__(weights, loads, sizes)
        self.listing = listing

    def best(self, prices: Array, items: list[int], effort: Effort) -> Priced:
        members = self.listing.members
        effort.spend(60 + members.size // 100)
        # The entries at −1 serve the filling of short rows.
        present = numpy.zeros(len(prices) + 1, bool)
        present[[*items, -1]] = True
        possible = numpy.flatnonzero(present[members].all(axis=1))
        worths = numpy.append(prices, 0)[members].sum(axis=1)
        if not len(possible):
            return Priced(prices, None, [])
        top = possible[numpy.argsort(-worths[possible], kind="stable")[: 2 * MOST_SETS]]
        sets = Listing(members[top], worths[top], complete=False).sets()
        return Priced(prices, int(worths[top[0]]), sets)


# From the table of sets that end in one item, and its offset: the best worth, its row and column.
Pick = Callable[[Array, int], tuple[int, int, int] | None]


class _Tabled(Knapsack):
    def _sweep(
        self,
        steps: list[tuple[int, int, int]],
        width: int,
        pick: Pick,
        effort: Effort,
    ) -> tuple[int | None, list[list[int]]]:
        """Each step is an item, how far it moves along the table, and what it gains.

        Taking for each item the best set that ends in it gives sets that differ widely.
        """
        down = int(self.sizes is not None)
        height = 1 + (min(self.sizes.most, len(steps)) if self.sizes else 0)
        table = numpy.full((height, width), NEVER)
        table[0, 0] = 0
        taken = numpy.zeros((len(steps), height, width), bool)
        effort.spend(100 + len(steps) * (8 + table.size // 900))
        ends = []
        for at, (_, move, gain) in enumerate(steps):
            if move < width and height > down:
                offer, target = table[: height - down, : width - move] + gain, table[down:, move:]
                if end := pick(offer, move):
                    ends.append((*end, at))
                numpy.greater(offer, target, out=taken[at, down:, move:])
                numpy.maximum(target, offer, out=target)
        ends.sort(reverse=True)
        sets = []
        for _, row, column, at in ends[:MOST_SETS]:
            members = [steps[at][0]]
            while len(earlier := numpy.flatnonzero(taken[:at, row, column])):
                at = int(earlier[-1])
                members.append(steps[at][0])
                row, column = row - down, column - steps[at][1]
            effort.spend(5 * len(members))
            sets.append(members)
        worths = [end[0] for end in ends[:1]] + [0] * self.allows_nothing
        return max(worths, default=None), sets + [[]] * self.allows_nothing


class ByLoad(_Tabled):
    """For short numbers: the best worth of every load."""

    @staticmethod
    def cells(count: int, loads: Range, sizes: Range | None) -> int:
        return count * (loads.most + 1) * (1 + (min(sizes.most, count) if sizes else 0))

    def best(self, prices: Array, items: list[int], effort: Effort) -> Priced:
        first_row = max(0, self.sizes.least - 1) if self.sizes else 0

        def pick(offer: Array, move: int) -> tuple[int, int, int] | None:
            first = max(0, self.loads.least - move)
            fitting = offer[first_row:, first:]
            if not fitting.size:
                return None
            row, column = divmod(int(fitting.argmax()), fitting.shape[1])
            worth = int(fitting[row, column])
            return (worth, row + first_row, column + first) if worth > NEVER // 2 else None

        listed = prices.tolist()
        steps = [
            (e, self.weights[e], listed[e]) for e in sorted(items, key=self.weights.__getitem__)
        ]
        return Priced(prices, *self._sweep(steps, self.loads.most + 1, pick, effort))


class ByPrice(_Tabled):
    """For long numbers: the least load of every worth. It knows no least load and no sizes."""

    scale = COARSE

    def __init__(self, weights: Sequence[int], most_load: int) -> None:
        super().__init__(weights, Range(0, most_load), None)

    def best(self, prices: Array, items: list[int], effort: Effort) -> Priced:
        prices = numpy.maximum(prices, 0)
        listed, room, most_worth = prices.tolist(), self.loads.most, 0
        for e in sorted(items, key=lambda e: self.weights[e] / listed[e] if listed[e] else inf):
            most_worth, room = most_worth + listed[e], room - self.weights[e]
            if room < 0:
                break

        def pick(offer: Array, move: int) -> tuple[int, int, int] | None:
            fitting = numpy.flatnonzero(offer[0] >= -self.loads.most)
            return (int(fitting[-1]) + move, 0, int(fitting[-1])) if len(fitting) else None

        steps = [
            (e, listed[e], -self.weights[e]) for e in sorted(items, key=self.weights.__getitem__)
        ]
        return Priced(prices, *self._sweep(steps, most_worth + 1, pick, effort))
