"""Items in parts: jobs on machines, or people in teams."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

import numpy as np

from certify.engines import tariffs
from certify.engines.arrays import Floats, Indices, Mask
from certify.engines.improving.beam import Options
from certify.engines.improving.goals import RowRanges
from certify.engines.improving.layouts import (
    Layout,
    Moves,
    Random,
    Region,
    Way,
    finest_moves,
    sample,
)

# A step weighs at most this many moves, between so many items of a part and of the others.
MOST_MOVES, MOST_INSIDE, MOST_OUTSIDE = 500, 24, 120
# Between two parts, the finest swaps are sought among this many items of each, if they have a few.
MOST_PAIRED, FEWEST_PAIRED = 128, 8
# Of their pairs, so many are weighed: more hold finer swaps, and take longer to rank.
MOST_SWAPS = 2000
# Items with different features are sought among more, and only until there are enough pairs.
MOST_OUTSIDE_BY_KIND, ENOUGH_ALIKE = 600, 100
# A part's partner is the best of this many.
PARTNERS = 4
# The sizes of regions: a beam finds the best of the smallest, and gains little beyond the largest.
SMALL_REGIONS, LARGE_REGIONS = (10, 16), (24, 32, 48)


class Placement(Layout):
    """Every part has the same features: feature f of part p is row `p * feature_count + f`.

    In each slot s, item i adds `amounts[s, i, p]` to the feature `features[s, i]` of its part p.
    A feature belongs to one slot. The last rows are the sums of `costs[c, i, p]`, one for each c.
    An item may go only where its `odds[i, p]` are positive. `amounts` may have one entry for all
    parts; `odds` one for all items, if it is positive; and `costs` may be None, for one sum of 0.
    """

    def __init__(
        self, features: Indices, amounts: Floats, odds: Floats, costs: Floats | None, state: Indices
    ) -> None:
        self.size, self.parts = len(state), odds.shape[1]
        self.feature_count = int(features.max()) + 1
        self._priced = costs is not None and bool(costs.any())
        # Item -1 is a blank that may go anywhere, so a shift is a swap with it.
        self._features = np.column_stack([features, features[:, 0]])
        self._mixed = (features != features[:, :1]).any(axis=1)
        blank, shape = ((0, 1), (0, 0)), (self.size + 1, self.parts)
        self._amounts = np.broadcast_to(np.pad(amounts, ((0, 0), *blank)), (len(features), *shape))
        self._costs = np.broadcast_to(0.0, (1, *shape))
        if costs is not None:
            self._costs = np.pad(costs, ((0, 0), *blank))
        self.sum_rows = self.parts * self.feature_count + np.arange(len(self._costs))
        self._odds = np.broadcast_to(odds, (self.size, self.parts))
        allowed = np.pad(odds > 0, blank, constant_values=True)
        self._allowed = np.broadcast_to(True if allowed.all() else allowed, shape)
        self._movable = np.broadcast_to((odds > 0).sum(axis=1) > 1, self.size)
        self._slot_of = np.zeros(self.feature_count, dtype=np.intp)
        self._slot_of[features] = np.arange(len(features))[:, None]
        self._signed = np.zeros(self.feature_count, dtype=bool)
        self._signed[features[(amounts < 0).any(axis=2)]] = True
        self._blanks = np.arange(-self.parts, 0)
        self.reset(state)

    def reset(self, state: Indices) -> None:
        self.state = state.copy()
        self.values = np.zeros(self.sum_rows[-1] + 1)
        self._add(np.arange(self.size), 1)

    def _add(self, items: Indices, sign: int) -> None:
        parts = self.state[items]
        rows = parts * self.feature_count + self._features[:, items]
        np.add.at(self.values, rows, sign * self._amounts[:, items, parts])
        self.values[self.sum_rows[0] :] += sign * self._costs[:, items, parts].sum(axis=1)

    def _put(self, items: Indices, parts: Indices) -> None:
        self._add(items, -1)
        self.state[items] = parts
        self._add(items, 1)

    def _part_of(self, items: Indices) -> Indices:
        """The blank of part p is item p − parts."""
        return np.where(items < 0, items + self.parts, self.state[np.maximum(items, 0)])

    def make(self, first: int, second: int) -> None:
        items = np.array([first, second])
        self._put(items[items >= 0], self._part_of(items)[::-1][items >= 0])

    def _around(self, row: int, random: Random) -> int:
        part = row // self.feature_count
        return part if part < self.parts else int(random.integers(self.parts))

    def _members(self, part: int, most: int, random: Random) -> Indices:
        members = ((self.state == part) & self._movable).nonzero()[0]
        return np.append(sample(members, most, random), part - self.parts)

    def moves(self, row: int, sign: float, random: Random) -> Moves:
        part = self._around(row, random)
        inside = (self.state == part) & self._movable
        outside = (self.state != part) & self._allowed[:-1, part]
        is_cost = row >= self.sum_rows[0]
        if not is_cost and self._mixed[slot := self._slot_of[row % self.feature_count]]:
            # Where amounts have both signs, a row also falls by an item that comes in.
            is_turned = self._signed[row % self.feature_count] and random.random() < 0.5
            givers = inside if (sign < 0) != is_turned else outside
            givers &= self._features[slot, :-1] == row % self.feature_count
        blanks = sample(self._blanks[self._blanks != part - self.parts], MOST_INSIDE, random)
        others, ours = self._candidates(part, outside, inside, random)
        others, ours = np.append(others, blanks), np.append(ours, part - self.parts)
        possible = self._possible(part, ours, others)
        if not is_cost:
            leaving, entering = (self._effect(row, part, items) for items in (ours, others))
            possible &= sign * (entering - leaving[:, None]) > 0
        pairs = np.flatnonzero(possible)
        some = sample(pairs, MOST_MOVES, random)
        if len(some) < len(pairs) and self._mixed.any():
            # Half of the moves are between the items that differ least, and upset the fewest rows.
            differences = self._differences(ours, others)[pairs]
            limit = np.searchsorted(np.bincount(differences).cumsum(), ENOUGH_ALIKE)
            alike = [
                pairs[differences < limit],
                sample(pairs[differences == limit], MOST_MOVES, random),
            ]
            some[: MOST_MOVES // 2] = np.resize(np.concatenate(alike), MOST_MOVES // 2)
        return self._swaps(part, ours, others, some)

    def _candidates(
        self, part: int, outside: Mask, inside: Mask, random: Random
    ) -> tuple[Indices, Indices]:
        """Some of the items that could enter a part, and some of those that could leave it."""
        most = MOST_OUTSIDE_BY_KIND if self._mixed.any() else MOST_OUTSIDE
        entering = sample(np.flatnonzero(outside), most, random)
        return entering, sample(np.flatnonzero(inside), MOST_INSIDE, random)

    def _differences(self, ours: Indices, others: Indices) -> Indices:
        """For each pair, in how many features they differ. A blank differs in one."""
        differences = np.zeros((len(ours), len(others)), dtype=np.int16)
        for features in self._features[self._mixed]:
            differences += features[np.maximum(ours, -1), None] != features[np.maximum(others, -1)]
        differences[-1] = differences[:, others < 0] = 1
        return differences.ravel().astype(np.intp)

    def _effect(self, row: int, part: int, items: Indices) -> Floats:
        """What each of these items would add to a row of this part."""
        items, feature = np.maximum(items, -1), row % self.feature_count
        slot = self._slot_of[feature]
        effect: Floats = self._amounts[slot, items, part] * (self._features[slot, items] == feature)
        return effect

    def _possible(self, part: int, inside: Indices, others: Indices) -> Mask:
        """Which of a part's members, of which the last is its blank, can swap with which others."""
        ours, theirs = np.maximum(inside, -1), np.maximum(others, -1)
        possible: Mask = self._allowed[ours[:, None], self._part_of(others)]
        possible &= self._allowed[theirs, part]
        possible[-1] &= others >= 0
        return possible

    def _swaps(self, part: int, inside: Indices, others: Indices, pairs: Indices) -> Moves:
        """`pairs` are places in a matrix of the members `inside` by the `others`."""
        first, second = np.divmod(pairs, len(others))
        i, j = np.maximum(inside, -1)[first], np.maximum(others, -1)[second]
        home = self._part_of(others)[second]
        of_i, of_j, mixed = self._features[:, i], self._features[:, j], self._mixed
        same = of_i == of_j
        rows, deltas = [], []
        for at, gain in (part, 1), (home, -1):
            out, back = gain * self._amounts[:, i, at], gain * self._amounts[:, j, at]
            rows += [at * self.feature_count + of_i, at * self.feature_count + of_j[mixed]]
            deltas += [back * same - out, (back * ~same)[mixed]]
        if self._priced:
            costs = self._costs
            rows.append(np.repeat(self.sum_rows[:, None], len(i), axis=1))
            deltas.append(
                costs[:, i, home] - costs[:, i, part] + costs[:, j, part] - costs[:, j, home]
            )
        stacked = np.concatenate(deltas)
        work = tariffs.PLACEMENT_MOVES(self.size, len(inside) * len(others), stacked.size)
        items = np.column_stack([inside[first], others[second]])
        return Moves(items, np.concatenate(rows), stacked, work)

    def twins(self, features: Indices) -> tuple[Floats, Indices] | None:
        """Each item's amounts of these features, and a label shared by those alike in all else.

        None if the parts differ.
        """
        slots = self._slot_of[features]
        if self._priced or self._amounts.strides[-1] or self._mixed[slots].any():
            return None
        others = np.setdiff1d(np.arange(len(self._features)), slots)
        allowed = self._allowed[:-1].T if self._allowed.strides[0] else self._allowed[:-1, :0].T
        rest = [self._features[others, :-1], self._amounts[others, :-1, 0], allowed]
        labels = np.unique(np.vstack([*rest, np.zeros(self.size)]), axis=1, return_inverse=True)[1]
        return self._amounts[slots, :-1, 0], labels.ravel()

    def regions(self) -> list[Way]:
        ways: list[Way] = [partial(self._few_parts, own) for own in (SMALL_REGIONS, LARGE_REGIONS)]
        if self.size < FEWEST_PAIRED * self.parts:
            return ways
        # Two large parts are a large region already.
        return [self._finest_swaps, *ways[self.size > LARGE_REGIONS[0] * self.parts :]]

    def _partner(self, parts: list[int], windows: RowRanges, random: Random) -> int | None:
        """Of a few parts that can trade much with these, the one whose errors most oppose."""
        here = np.isin(self.state, parts)
        trade = self._allowed[:-1][sample(here.nonzero()[0], MOST_PAIRED, random)].sum(axis=0)
        trade += np.bincount(
            self.state[self._allowed[:-1, parts].any(axis=1)], minlength=self.parts
        )
        appeal = trade.astype(float) ** 2
        appeal[parts] = 0
        if not appeal.any():
            return None
        some = random.choice(self.parts, PARTNERS, p=appeal / appeal.sum())
        rows = np.append(parts, some)[:, None] * self.feature_count + np.arange(self.feature_count)
        own, values = windows.on(rows), self.values[rows]
        errors = (values - np.clip(values, own.low, own.high)) / own.tolerance
        return int(some[(errors[len(parts) :] @ errors[: len(parts)].sum(axis=0)).argmin()])

    def _finest_swaps(self, row: int, windows: RowRanges, random: Random) -> Region | None:
        part = self._around(row, random)
        if (other := self._partner([part], windows, random)) is None:
            return None
        ours, theirs = (self._members(p, MOST_PAIRED, random) for p in (part, other))
        pairs = np.flatnonzero(self._possible(part, ours, theirs))
        alike = pairs[self._differences(ours, theirs)[pairs] == 0]
        pairs = alike if len(alike) >= ENOUGH_ALIKE and self._mixed.any() else pairs
        moves = self._swaps(part, ours, theirs, sample(pairs, MOST_SWAPS, random))
        if not len(moves.items):
            return None
        present = np.bincount(moves.rows.ravel()) > 0
        rows, places = present.nonzero()[0], (np.cumsum(present) - 1)[moves.rows]
        deltas = np.zeros((len(rows), len(moves.items)))
        for place, delta in zip(places, moves.deltas):
            deltas[place, np.arange(len(delta))] += delta
        shared = Moves(moves.items, rows[:, None], deltas, moves.work)
        return finest_moves(self, shared, windows, random)

    def _few_parts(
        self, sizes: Sequence[int], row: int, windows: RowRanges, random: Random
    ) -> Region | None:
        parts, wanted = [self._around(row, random)], random.choice(sizes)
        items = np.zeros(0, dtype=np.intp)
        while len(items) < wanted and (other := self._partner(parts, windows, random)) is not None:
            parts.append(other)
            free = self._allowed[:-1, parts].sum(axis=1) > 1
            items = (np.isin(self.state, parts) & free).nonzero()[0]
        if not len(items):
            return None
        return self._region(sample(items, LARGE_REGIONS[-1], random), np.array(parts))

    def _region(self, items: Indices, parts: Indices) -> Region:
        """These items, each free to go to any of these parts."""
        odds = self._odds[items[:, None], parts]
        offered = np.argsort(odds <= 0, axis=1, kind="stable")[:, : (odds > 0).sum(axis=1).max()]
        to, item = parts[offered], items[:, None]
        touched = to * self.feature_count + self._features[:, item]
        rows, places = np.unique(np.append(touched, self.sum_rows), return_inverse=True)
        deltas = np.zeros((*to.shape, len(rows)))
        grid = tuple(np.indices(to.shape))
        for place, amounts in zip(places[: touched.size].reshape(touched.shape), self._amounts):
            deltas[(*grid, place)] += amounts[item, to]
        deltas[:, :, -len(self._costs) :] = np.moveaxis(self._costs[:, item, to], 0, -1)
        start = self.values[rows] - deltas[to == self.state[item]].sum(axis=0)
        options = Options(deltas, np.take_along_axis(odds, offered, axis=1))
        return Region(
            rows, start, options, lambda own: self._put(items, to[np.arange(len(own)), own])
        )
