"""Brings the rows of a layout as near to a goal as a counted search can.

Every neighbourhood aims at windows a little better than the best answer, and mends one row that is
outside at a time: by a single move, or by deciding a region afresh. A row that stays outside gains
weight, until others give way to it.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from certify.engines import tariffs
from certify.engines.arrays import Floats, Indices
from certify.engines.improving.beam import beam_search, closing_order
from certify.engines.improving.descent import Neighbourhood, descend
from certify.engines.improving.goals import BARELY, Goal, Merit, RowRanges
from certify.engines.improving.layouts import Layout, Way
from certify.engines.work import Effort

# The neighbourhood that has lately gained fastest gets a turn this many times the shortest, and
# the others in proportion. A rate keeps this share of itself from one turn to the next.
SHORTEST_TURN, LONGEST_FACTOR, RATE_MEMORY = 15_000, 8, 0.5
# The error that a turn aims at, as a share of the best one's: each failure takes the next.
AMBITIONS = 0.5, 0.85, BARELY
# Being outside at all counts like a miss by this share of the tolerance.
STEP = 0.1
# A moved item rests for a number of steps from this range, so that the move is not just undone.
REST = 2, 6
# What a row's weight gains when a step fails, and what all then keep of their earlier gains.
GAIN, MEMORY = 0.3, 0.995
# A step looks at two of the rows that are outside, and at one more for each so many of them.
FEW = 16
# Beams start narrow. They widen by this factor whenever one fails, and narrow when one helps.
NARROWEST, WIDEST, WIDENING = 32, 2048, 1.2

# Tries to mend a row, under these weights. Says whether all rows together became better.
Step = Callable[[int, RowRanges, Floats, Effort], bool]


class BestState(NamedTuple):
    state: Indices
    values: Floats
    merit: Merit


class Levelling:
    """A search from the layout's state. `best` is always the best that it has seen.

    A neighbourhood that has looked at every answer sets `exhaustive`.
    """

    def __init__(self, layout: Layout, goal: Goal, seed: int = 0) -> None:
        self.layout, self.goal = layout, goal
        self.random = np.random.default_rng(seed)
        self.best = BestState(layout.state.copy(), layout.values.copy(), goal.merit(layout.values))
        self.exhaustive = False
        self._improved_at = 0
        self._widths: dict[Way, float] = {}
        self._steps = 0
        self._resting_until = np.zeros(len(layout.state) + 1, dtype=np.intp)

    def run(self, effort: Effort, patience: int, others: Sequence[Neighbourhood] = ()) -> None:
        """Give up after `patience` without a better answer, plus as long as the best one took."""
        steps: list[Step] = [self._move]
        steps += [partial(self._recombine, way) for way in self.layout.regions()]
        lines = [_Line(self, step) for step in steps]
        shortest = min(patience, SHORTEST_TURN)

        def take_turns(effort: Effort) -> bool:
            for other in others:
                other(effort)
            for line in lines:
                if effort.spent > 2 * self._improved_at + patience:
                    return False
                lead = line.rate / (max(own.rate for own in lines) or 1)
                line.go_on(int(shortest * max(1, LONGEST_FACTOR * lead)), effort)
            return True

        self._improved_at = effort.spent
        descend([take_turns], effort, self.is_optimal)

    def is_optimal(self) -> bool:
        return self.exhaustive or self.goal.is_met(self.best.merit)

    def record(self, effort: Effort) -> None:
        """Keep the layout's state if it is the best so far."""
        layout = self.layout
        if (merit := self.goal.merit(layout.values)) < self.best.merit:
            self.best = BestState(layout.state.copy(), layout.values.copy(), merit)
            self._improved_at = effort.spent

    def _move(self, row: int, windows: RowRanges, weights: Floats, effort: Effort) -> bool:
        """Make the best move that helps a row, even if it is worse for all together."""
        layout = self.layout
        sign = 1 if layout.values[row] < windows.low[row] else -1
        items, rows, deltas, work = layout.moves(row, sign, self.random)
        effort.spend(tariffs.JUDGING_MOVES(work, deltas.size))
        self._steps += 1
        own, values = windows.on(rows), layout.values[rows]
        change = _penalty(own, values + deltas) - _penalty(own, values)
        change = (change * weights[rows]).sum(axis=0)
        change[(self._resting_until[np.maximum(items, -1)] > self._steps).any(axis=1)] = np.inf
        if change.min(initial=np.inf) == np.inf:
            return False
        moved = items[change.argmin()]
        layout.make(*moved.tolist())
        self._resting_until[moved[moved >= 0]] = self._steps + self.random.integers(*REST)
        return bool(change.min() < 0)

    def _recombine(
        self, way: Way, row: int, windows: RowRanges, weights: Floats, effort: Effort
    ) -> bool:
        """Decide a region around a row afresh, if a beam finds a better way."""
        region = way(row, windows, self.random)
        effort.spend(tariffs.CHOOSING_A_REGION(len(self.layout.state)))
        if region is None:
            return False
        own, values = windows.on(region.rows), self.layout.values[region.rows]
        weight = weights[region.rows]
        wanted = own._replace(tolerance=own.tolerance / np.sqrt(weight))
        room = np.where(own.hard, own.excess(values), np.inf)
        allowed = own._replace(low=own.low - room, high=own.high + room)
        order = closing_order(region.options, wanted.tolerance)
        effort.spend(tariffs.ORDERING_A_REGION(region.work, len(order)))
        options = region.options.in_order(order)
        width = self._widths.get(way, NARROWEST)
        ends = beam_search(options, region.start, wanted, allowed, int(width), effort)
        penalties = (_penalty(own, ends.values) * weight).sum(axis=1)
        if penalties.min(initial=np.inf) >= (_penalty(own, values) * weight).sum() * BARELY:
            self._widths[way] = min(WIDEST, width * WIDENING)
            return False
        self._widths[way] = max(NARROWEST, width / WIDENING)
        region.take(ends.choices[penalties.argmin()][np.argsort(order)])
        return True


def _penalty(windows: RowRanges, values: Floats) -> Floats:
    miss = windows.excess(values) / windows.tolerance
    return miss * (1 + miss) + STEP * (miss > 0)


class _Line:
    """One neighbourhood's own line of search, which goes on from turn to turn.

    It starts again from the best answer when another has bettered that.
    """

    def __init__(self, search: Levelling, step: Step) -> None:
        self._search, self._step = search, step
        self._failures, self.rate = 0, 0.0
        self._state, _, self._merit = search.best
        self._weights = np.ones(len(search.layout.values))

    def go_on(self, length: int, effort: Effort) -> None:
        search, layout, weights = self._search, self._search.layout, self._weights
        if effort.exhausted or search.is_optimal():
            return
        before, begun = search.best.merit, effort.spent
        layout.reset(self._state if self._merit == before else search.best.state)
        ambition = AMBITIONS[min(self._failures, len(AMBITIONS) - 1)]
        windows = search.goal.aim(search.best.values, ambition, search.random)
        while effort.spent <= begun + length and not effort.exhausted and not search.is_optimal():
            excess = windows.excess(layout.values)
            outside = excess.nonzero()[0]
            effort.spend(tariffs.LEVELLING_STEP(len(excess)))
            if not len(outside):
                windows = search.goal.aim(search.best.values, ambition, search.random)
                continue
            # The worst of a few rows: the worst of all would soon be the same one each time.
            few = outside[search.random.integers(len(outside), size=2 + len(outside) // FEW)]
            row = few[(excess[few] / windows.tolerance[few]).argmax()]
            if not self._step(int(row), windows, weights, effort):
                weights[:] = 1 + (weights - 1) * MEMORY
                weights[outside] += GAIN
            search.record(effort)
        self._state, self._merit = layout.state.copy(), search.best.merit
        falls = ((old, new) for old, new in zip(before, self._merit) if new < old)
        gain = next(((old - new) / max(abs(old), abs(new)) for old, new in falls), 0)
        self._failures = max(0, self._failures - 1) if gain else self._failures + 1
        self.rate = RATE_MEMORY * self.rate + gain / max(1, effort.spent - begun)
