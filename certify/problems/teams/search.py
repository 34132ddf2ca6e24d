"""From a first split to a good one, by the improving search."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from math import inf
from typing import NamedTuple

import numpy as np

from certify.engines.arrays import Floats, Indices
from certify.engines.improving.descent import SECOND, Effort, descend
from certify.engines.improving.goals import Windows, whole_units
from certify.engines.improving.levelling import Levelling
from certify.engines.improving.placements import Placement
from certify.engines.improving.twins import Twins
from certify.problems.teams.goals import COUNT_TOLERANCE, EvenCounts, LeastSquares, LevelTotals
from certify.problems.teams.request import Request, Split

# The work of a search, which grows with the people: a compromise between waiting and level teams.
WORK, WORK_PER_PERSON, MOST_WORK = 9 * SECOND // 4, 200, 20 * SECOND
# The work without a better answer after which a stage ends: for each pair of people, and at most.
PATIENCE, MOST_PATIENCE = 400, SECOND
# The search holds a number for each part and feature, in a few copies.
MOST_ROWS = 5_000_000
# From this many parts on, mending one at a time is too slow a way to begin.
MANY_PARTS = 20
# A column's unit is never taken as less than this share of the coarsest column's.
LEAST_UNIT = 1e-30


class _Feature(NamedTuple):
    """What some bundles add to a part, and the window for each part's sum of that."""

    amounts: dict[int, int]
    windows: Sequence[tuple[float, float]]
    hard: bool


def full_work(request: Request) -> int:
    return min(MOST_WORK, WORK + WORK_PER_PERSON * request.size)


class TeamSearch:
    """The items are the bundles. The features are the scores, then the size, then the groups."""

    def __init__(self, request: Request) -> None:
        self.request, count = request, len(request.bundles)
        self._columns = [whole_units(amounts) for amounts in request.amounts]
        self._patience = min(MOST_PATIENCE, PATIENCE * count**2)
        self._layout: Placement | None = None
        features = self._features()
        if request.k > 1 and count and len(features) * request.k <= MOST_ROWS:
            odds = np.array([list(map(float, request.shares))]).clip(LEAST_UNIT)
            slots, amounts = _in_slots(features, count)
            counts = np.vstack([slots, amounts])[
                np.tile(np.arange(len(slots)) >= len(self._columns), 2)
            ]
            self._kinds = np.unique(counts, axis=1, return_inverse=True)[1].ravel()
            self._layout = Placement(
                slots, amounts[:, :, None], odds, None, np.zeros(count, np.intp)
            )
            ends = np.array([feature.windows for feature in features], dtype=float)
            low, high = (np.append(ends[:, :, side].T, 0) for side in (0, 1))
            hard = np.append(np.tile([feature.hard for feature in features], request.k), False)
            self._windows = Windows(low, high, np.where(hard, COUNT_TOLERANCE, 1), hard)

    def _features(self) -> list[_Feature]:
        request, k = self.request, self.request.k

        def counting(people: Sequence[int]) -> dict[int, int]:
            return Counter(request.bundle_of[e] for e in people)

        free, at_most_one = [(-inf, inf)] * k, [(0, 1)] * k
        features = [_Feature(dict(enumerate(units)), free, False) for units, _ in self._columns]
        features.append(_Feature(counting(range(request.size)), request.sizes, True))
        for people in (group.people for group in request.apart if group.people[1:]):
            features.append(_Feature(counting(people), at_most_one, True))
        for people in (g.people for column in request.categories for g in column if g.people[1:]):
            features.append(_Feature(counting(people), request.windows(len(people)), False))
        return features

    def with_even_counts(self, split: Split, effort: Effort) -> Split:
        """Each bundle joins its first member. Sizes and staying apart come before categories."""
        state = self._state(split)
        if (layout := self._layout) is None:
            return self._split(state)
        layout.reset(state)
        return self._searched(Levelling(layout, EvenCounts(self._windows)), effort)

    def with_level_totals(self, split: Split, effort: Effort) -> Split:
        """Bring all totals near, and then the worst. No count gets worse."""
        request, layout = self.request, self._layout
        if layout is None or not self._columns:
            return split
        layout.reset(self._state(split))
        low = np.minimum(self._windows.low, layout.values)
        high = np.maximum(self._windows.high, layout.values)
        windows = Windows(low, high, np.full(len(low), COUNT_TOLERANCE), np.isfinite(low))
        rows = np.arange(len(self._columns))[:, None] + layout.feature_count * np.arange(request.k)
        totals = [sum(units) for units, _ in self._columns]
        targets = np.array([[float(share * total) for share in request.shares] for total in totals])
        nearest = np.array(list(map(request.nearest_loads, totals)), dtype=float)
        coarsest = max(unit for _, unit in self._columns)
        units = np.array([float(unit / coarsest) for _, unit in self._columns]).clip(LEAST_UNIT)
        if request.k >= MANY_PARTS:
            amounts = np.array([own for own, _ in self._columns]) * units[:, None]
            twins = Twins(amounts, self._kinds, targets * units[:, None], layout.state)
            descend([twins.sweep], effort.share((effort.left or 0) // 2), lambda: False)
            layout.reset(twins.state)
        columns = windows, rows, targets, nearest, units
        half = effort.share((effort.left or 0) // 2)
        layout.reset(self._state(self._searched(Levelling(layout, LeastSquares(*columns)), half)))
        return self._searched(Levelling(layout, LevelTotals(*columns)), effort)

    def _state(self, split: Split) -> Indices:
        return np.array([split[bundle[0]] for bundle in self.request.bundles], dtype=np.intp)

    def _split(self, state: Indices) -> Split:
        parts: Split = state[self.request.bundle_of].tolist()
        return parts

    def _searched(self, search: Levelling, effort: Effort) -> Split:
        search.run(effort, self._patience)
        return self._split(search.best.state)


def _in_slots(features: Sequence[_Feature], size: int) -> tuple[Indices, Floats]:
    """Each feature takes the first slot that is free in all of its bundles."""
    numbers: list[Indices] = []
    amounts: list[Floats] = []
    for number, feature in enumerate(features):
        own = list(feature.amounts)
        slot = next((s for s, taken in enumerate(numbers) if taken[own].max() < 0), len(numbers))
        if slot == len(numbers):
            numbers.append(np.full(size, -1))
            amounts.append(np.zeros(size))
        numbers[slot][own], amounts[slot][own] = number, list(feature.amounts.values())
    # A bundle with nothing in a slot adds 0 to one of that slot's features.
    return np.array([np.where(taken < 0, taken.max(), taken) for taken in numbers]), np.array(
        amounts
    )
