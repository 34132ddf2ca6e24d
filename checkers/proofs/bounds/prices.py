"""The rule of prices: the most that the items in one part can be worth, by a knapsack recursion.

Makespans, spreads and assignments all argue alike: every item is in some part, so together the
items are worth no more than the parts can hold.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from checkers.reading.budget import cells_of
from checkers.reading.nodes import Node
from checkers.refusals import Malformed

# A size, which is not negative, and a price.
Item = tuple[int, int]
# The loads that sets have, rising, each with the most that such a set is worth.
Table = list[tuple[int, int]]
# Tables are forgotten after so many steps, which bounds their memory.
REMEMBERED = 10**6
# An entry of a table that outgrows the processor's caches takes a step more for each doubling.
CACHED_BITS = 16
# An entry is a pair, and a table is copied as it grows.
CELLS_PER_ENTRY = 4


class Range(NamedTuple):
    least: int
    most: int


class Knapsacks:
    """Those of one proof. `alike` says how many, the next included, will cost at least as much."""

    def __init__(self) -> None:
        self._steps = self._started = 0
        self.alike = 1
        # Tables serve again for the same items in less room, as neighbouring cases often ask.
        self._known: dict[object, tuple[int, list[list[Table]]]] = {}
        self._built = 0

    def most_worth(
        self, node: Node, items: tuple[Item, ...], loads: Range, counts: Range | None = None
    ) -> int | None:
        """Of the sets whose load and count are in these ranges; None if there is no such set.

        Each half of the items gets its own tables, so n long numbers take 2^(n/2) entries.
        """
        longest = max([loads.most, *(abs(price) for _, price in items)]).bit_length()
        cost, self._started = cells_of(longest), self._steps
        node.budget.spend(node, len(items) * cost)
        key = items, loads.least, counts
        if key not in self._known or self._known[key][0] < loads.most:
            if self._steps - self._built > REMEMBERED:
                self._known, self._built = {}, self._steps
            halves = [self._tables(node, items[h::2], loads, counts, cost) for h in (0, 1)]
            self._known[key] = loads.most, halves
        first, second = self._known[key][1]
        least, most = counts or (0, 0)
        worths = []
        for count, table in enumerate(first):
            for other in second[max(0, least - count) : most - count + 1]:
                self._spend(node, cost * (len(table) + len(other) + 1))
                worths.append(max(_joined(table, other, loads), default=None))
        return max((worth for worth in worths if worth is not None), default=None)

    def _tables(
        self, node: Node, items: Sequence[Item], loads: Range, counts: Range | None, cost: int
    ) -> list[Table]:
        """A table for each count or, without `counts`, one for all."""
        tables: list[Table] = [[(0, 0)]]
        for size, price in items:
            self._spend(node, cost * (sum(map(len, tables)) + len(tables)))
            if counts and len(tables) <= counts.most and tables[-1]:
                tables.append([])
            room = loads.most - size
            for count in reversed(range(bool(counts), len(tables))):
                source = tables[count - bool(counts)]
                grown = [(load + size, worth + price) for load, worth in source if load <= room]
                tables[count] = _merged(tables[count] + grown, loads.least > 0)
        return tables

    def _spend(self, node: Node, entries: int) -> None:
        steps, budget = entries * max(1, entries.bit_length() - CACHED_BITS), node.budget
        self._steps += steps
        foreseen = (self.alike - 1) * (self._steps - self._started)
        if not budget.affords(steps + foreseen) or entries > budget.most_cells // CELLS_PER_ENTRY:
            message = (
                f"prices may take {budget.most_steps} steps,"
                f" in tables of {budget.most_cells // CELLS_PER_ENTRY} entries;"
                " CERTIFY_MAX_STEPS and CERTIFY_MAX_BYTES raise those limits"
            )
            raise Malformed("limit-prices", node, message)
        budget.spend(node, steps)


def doubling(copies: int) -> Iterator[int]:
    """1, 2, 4, ... and the remainder: some of them add up to any number from 0 to `copies`."""
    bundle = 1
    while copies > 0:
        yield min(bundle, copies)
        copies, bundle = copies - bundle, 2 * bundle


def _merged(entries: Table, has_least_load: bool) -> Table:
    """The best entry of each load. With no least load, a heavier set must also be worth more."""
    entries.sort()
    kept = entries[:1]
    for entry in entries:
        if entry[0] == kept[-1][0]:
            kept[-1] = entry
        elif has_least_load or entry[1] > kept[-1][1]:
            kept.append(entry)
    return kept


def _joined(first: Table, second: Table, loads: Range) -> Iterator[int]:
    """For each entry of `first`, its worth with the best entry of `second` that completes it."""
    waiting = second[::-1]
    # The entries of `second` that fit, lightest first, each worth more than those behind it.
    fitting: deque[tuple[int, int]] = deque()
    for load, worth in reversed(first):
        while waiting and load + waiting[-1][0] <= loads.most:
            other = waiting.pop()
            while fitting and fitting[-1][1] <= other[1]:
                fitting.pop()
            fitting.append(other)
        while fitting and load + fitting[0][0] < loads.least:
            fitting.popleft()
        if fitting:
            yield worth + fitting[0][1]
