"""A knapsack table for each place in an order, so that a listing has no dead ends."""

from __future__ import annotations

from bisect import bisect_left

from checkers.proofs.bounds.prices import doubling
from checkers.proofs.splits.parts.packed import Line
from checkers.reading.budget import cells_of
from checkers.reading.nodes import Node

# An entry is a short integer and a pointer to it.
ENTRIES_PER_CELL = 4


class Completions:
    """The most that the elements from a place on can take off a charge, for each load.

    An entry is load × `_scale` − gain. A table has rising loads, and with them rising gains.
    """

    def __init__(
        self, node: Node, order: list[int], bounds: dict[int, int], load: Line, charge: Line
    ) -> None:
        gains = {e: -charge.values[e] for e in order if charge.values.get(e, 0) < 0}
        self._scale = scale = 1 + sum(gain * bounds[e] for e, gain in gains.items())
        heaviest = (load.most or 0) * scale
        length, tables = cells_of(heaviest.bit_length() + scale.bit_length()), [[0]]
        for e in reversed(order):
            table = tables[-1]
            for copies in doubling(bounds[e]) if e in gains else ():
                node.budget.spend(node, 2 * len(table) * length)
                node.budget.require_room(node, len(table) * length)
                added = copies * (load.values.get(e, 0) * scale - gains[e])
                grown = [
                    entry + added for entry in table[: bisect_left(table, heaviest - added + 1)]
                ]
                table = self._undominated(sorted(table + grown))
            if e in gains:
                node.budget.hold(node, len(table) * length // ENTRIES_PER_CELL)
            tables.append(table)
        self._tables = tables[::-1]

    def _gain(self, entry: int) -> int:
        return -entry % self._scale

    def _undominated(self, entries: list[int]) -> list[int]:
        kept, best, scale = [], -1, self._scale
        for entry in entries:
            if (gain := -entry % scale) > best:
                best = gain
                kept.append(entry)
        return kept

    def least_load(self, place: int, gain: int) -> int | None:
        """With which the elements from this place on gain so much; None if they cannot."""
        table = self._tables[place]
        at = bisect_left(table, gain, key=self._gain)
        return -(-table[at] // self._scale) if at < len(table) else None
