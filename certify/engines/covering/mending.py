"""Better answers where the whole is too large: the same search, on a few parts at a time."""

from __future__ import annotations

from random import Random

import numpy as np

from certify.engines import tariffs
from certify.engines.arrays import Floats
from certify.engines.covering.cases import CoverCase
from certify.engines.covering.parts import Parts
from certify.engines.covering.puzzle import Puzzle
from certify.engines.covering.rows import Ends
from certify.engines.covering.trees import Tree
from certify.engines.work import Effort
from certify.models.splits.model import Part

# The work on one choice of parts, at first; and its growth with each that fails for want of it.
FIRST_WORK, GROWTH = 12_000, 1.04
# One in so many of the parts is chosen to make up for the others, and at least two are.
BALANCING = 4


class Mending:
    """Brings every part within fixed windows. Each step splits afresh one that is not, with others.

    The kinds of `parts` are classes, and none repeats.
    """

    def __init__(self, parts: list[Part], random: Random) -> None:
        self.parts, self.random = parts, random
        self._count, self._work = 3.0, float(FIRST_WORK)

    def mend(self, puzzle: Puzzle, effort: Effort) -> bool:
        """Whether `parts` are now a solution."""
        ranges = self._ranges(puzzle)
        while not effort.exhausted:
            table = Parts.of(self.parts)
            effort.spend(tariffs.JUDGING_PARTS(len(table)))
            offsets, is_outside = self._offsets(puzzle, table, ranges)
            if not is_outside.any():
                return True
            while not (
                effort.exhausted
                or self._resplit(puzzle, table, ranges, offsets, is_outside, effort)
            ):
                pass
        return False

    def _ranges(self, puzzle: Puzzle) -> tuple[Ends, ...]:
        """A window is about the mean value, and as near to the present values as that allows."""
        table, ranges = Parts.of(self.parts), []
        for gauge in puzzle.spreads:
            values = puzzle.values(gauge, table[np.isin(table.own, list(gauge.scales))]).tolist()
            low, high = min(values, default=0), max(values, default=0)
            least = sum(values) // max(1, len(values)) - gauge.cap // 2
            if high - low <= gauge.cap:
                least = max(high - gauge.cap, min(low, least))
            elif len(steps := {own[1:] for own in gauge.scales.values()}) == 1 and not gauge.mean:
                step, origin = steps.pop()
                least += step // 2
                least -= (least - origin) % step
            ranges.append((least, least))
        return tuple(ranges)

    def _offsets(
        self, puzzle: Puzzle, table: Parts, ranges: tuple[Ends, ...]
    ) -> tuple[Floats, Floats]:
        """How far each part is from a good value in each measure; and which are outside."""
        offsets, is_outside = [], np.zeros(len(table), bool)
        for gauge in puzzle.gauges:
            values, (low, high) = puzzle.values(gauge, table), gauge.window(ranges)
            is_seen = np.isin(table.own, list(gauge.scales))
            is_outside |= is_seen & (values > high)
            if low is None:
                low = high = values[is_seen].min(initial=gauge.cap)
            else:
                is_outside |= is_seen & (values < low)
            offset = (2 * values - low - high) * is_seen
            offsets.append((offset / max(1, abs(offset).max())).astype(float))
        return np.column_stack(offsets), is_outside

    def _chosen(self, offsets: Floats, is_outside: Floats) -> list[int]:
        random, count = self.random, min(len(offsets), int(self._count))
        chosen = [random.choice(np.flatnonzero(is_outside).tolist())]
        others = random.sample(range(len(offsets)), min(len(offsets), 100 + 10 * count))
        others.remove(chosen[0] if chosen[0] in others else others[-1])
        balancing = min(count - 1, max(2, count // BALANCING))
        chosen += [others.pop() for _ in range(count - 1 - balancing)]
        others = others[: max(balancing, len(others) // 2)]
        for _ in range(balancing):
            misses = ((offsets[others] + offsets[chosen].sum(axis=0)) ** 2).sum(axis=1)
            chosen.append(others.pop(int(misses.argmin())))
        return chosen

    def _resplit(
        self,
        puzzle: Puzzle,
        table: Parts,
        ranges: tuple[Ends, ...],
        offsets: Floats,
        is_outside: Floats,
        effort: Effort,
    ) -> bool:
        chosen = self._chosen(offsets, is_outside)
        kept = table[places := np.setdiff1d(np.arange(len(table)), chosen)]
        most = puzzle.most.copy()
        np.subtract.at(most, kept.elements, kept.copies)
        counts = tuple(
            own.parts - int((kept.own == c).sum()) for c, own in enumerate(puzzle.shapes)
        )
        spent = tuple(int(puzzle.values(own, kept).sum()) for own in puzzle.sums)
        effort.spend(tariffs.MENDING(len(table)))
        tree = Tree(CoverCase(puzzle, most, counts, ranges, spent))
        tree.grow(effort.share(int(self._work)))
        if tree.solution:
            fresh = (own._replace(repeats=1) for own in tree.solution for _ in range(own.repeats))
            self.parts = [*map(self.parts.__getitem__, places.tolist()), *fresh]
        elif tree.open and not (tree.stored or tree.is_abandoned):  # even the list takes longer
            self._count, self._work = max(2, self._count * 0.93), self._work * 1.5
        elif tree.open:
            self._count, self._work = max(2, self._count * 0.93), self._work * GROWTH
        else:
            self._count = min(len(table), self._count * 1.05)
        return tree.solution is not None
