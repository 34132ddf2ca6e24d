"""From any split to a valid one, and from there to a better one in one objective."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from gmpy2 import mpq

from certify.engines.arranging.arrangement import Arrangement
from certify.engines.arranging.extremes import Greatest, Spread
from certify.engines.arranging.gauges import DARING, TOLERANCE, Aim, Gauge, Misses, SumGauge, View
from certify.engines.arrays import Floats, Indices, Mask
from certify.engines.improving.descent import descend
from certify.engines.improving.goals import Goal, Merit, RowRanges
from certify.engines.improving.layouts import Random
from certify.engines.improving.levelling import Levelling
from certify.engines.improving.twins import Twins
from certify.engines.splitting.capped import Capped
from certify.engines.splitting.levels import nearest_ends
from certify.engines.work import SECOND, Effort
from certify.models.splits.model import ONE, ZERO, Answer, Column, Overall, Rule, Term

# The work without a better answer after which a stage ends: for each pair of items, and at most.
PATIENCE, MOST_PATIENCE = 400, SECOND
# From this many parts on, mending one at a time is too slow a way to begin.
MANY_PARTS = 20
# The part to be emptied is the least full, after fullness is blurred by up to this factor.
BLUR = 1.5


class Arranging:
    """A search for a question. Raises `TooLarge` if its model cannot be laid out."""

    def __init__(self, question: Capped, start: Answer, seed: int = 0) -> None:
        self.question, self.seed, model = question, seed, question.model
        self.arrangement = arrangement = Arrangement(model, start)
        self.gauges = [self._gauge(j) for j in range(len(model.objectives))]
        rules = list(arrangement.hard_rules())
        self.limits = Misses(arrangement, [rule for rule in rules if isinstance(rule, Rule)])
        self.sums = [
            SumGauge.of_rule(arrangement, own) for own in rules if isinstance(own, Overall)
        ]
        self.optional = np.array([model.kinds[kind].optional for kind in arrangement.kinds])
        self.has_means = any(m.mean for own in model.objectives for m in own.measures)
        size = None
        if self.optional.any() or self.has_means or not arrangement.has_features:
            size = arrangement.place(Term(Column.dense("size", [ONE] * model.size)))
        self.layout = arrangement.layout(start)
        self.size_rows = None if size is None else arrangement.rows(size)
        for gauge in self.limits, *self.sums, *self.gauges:
            gauge.locate(arrangement, self.layout.sum_rows)

    def _gauge(self, j: int) -> Gauge:
        question, arrangement = self.question, self.arrangement
        _, objective_type, measures, rules = question.model.objectives[j]
        if objective_type == "total":
            return SumGauge(arrangement, measures[0].terms)
        if not measures:
            return Misses(arrangement, rules, summed=objective_type == "misses")
        is_last = j == len(question.caps)
        ends = [nearest_ends(question, m, question.unit) if is_last else None for m in measures]
        return (Spread if objective_type == "spread" else Greatest)(arrangement, measures, ends)

    def view(self, values: Floats) -> View:
        sizes = None if self.size_rows is None else values[self.size_rows]
        has_unused = sizes is not None and self.optional.any()
        return View(
            values, sizes, (values[self.size_rows] > 0) | ~self.optional if has_unused else None
        )

    def improved(self, effort: Effort, lower: mpq = ZERO) -> Answer:
        """It keeps the rules if the search could, and is no worse in any earlier objective."""
        layout, gauges = self.layout, self.gauges
        for gauge in gauges[:-1]:
            gauge.hold(self.view(layout.values))
        last = gauges[-1] if gauges else None
        goal = _Goal(self, [self.limits, *self.sums, *gauges[:-1]], last, lower)
        start = layout.state.copy(), goal.merit(layout.values)
        if isinstance(last, Spread) and last.has_ends and not goal.is_met(start[1]):
            self._swap_twins(last, effort.share((effort.left or 0) // 2))
            last.aim_at_targets(self.view(layout.values))
            self._level(goal, effort.share((effort.left or 0) // 2))
            last.aim_at_targets(None)
        self._level(goal, effort)
        # Least squares may give up a little of the spread.
        is_better = goal.merit(layout.values) <= start[1]
        return self.arrangement.answer(layout.state if is_better else start[0])

    def _level(self, goal: Goal, effort: Effort) -> None:
        search = Levelling(self.layout, goal, self.seed)
        search.run(effort, min(MOST_PATIENCE, PATIENCE * self.layout.size**2))
        self.layout.reset(search.best.state)

    def _swap_twins(self, spread: Spread, effort: Effort) -> None:
        layout = self.layout
        if layout.parts < MANY_PARTS or (spread.factors != 1).any():
            return
        if (alike := layout.twins(spread.rows[:, 0] % layout.feature_count)) is not None:
            units, targets = spread.units[:, None], spread.targets(self.view(layout.values))
            twins = Twins(alike[0] * units, alike[1], targets * units, layout.state, self.seed)
            descend([twins.sweep], effort, lambda: False)
            layout.reset(twins.state)


@dataclass(frozen=True)
class _Goal(Goal):
    """The `held` gauges come first, and then the `pressed` one is to come down to `lower`."""

    search: Arranging
    held: Sequence[Gauge]
    pressed: Gauge | None
    lower: mpq

    def _broken(self, view: View) -> float:
        return sum(gauge.broken(view) for gauge in self.held)

    def merit(self, values: Floats) -> Merit:
        view = self.search.view(values)
        return self._broken(view), *(self.pressed.merit(view) if self.pressed else ())

    def is_met(self, merit: Merit) -> bool:
        return not merit[0] and (not self.pressed or self.pressed.is_met(merit[1:], self.lower))

    def aim(self, best: Floats, ambition: float, random: Random) -> RowRanges:
        search, view, count = self.search, self.search.view(best), len(best)
        is_valid = not self._broken(view)
        used = None if view.used is None else self._used(view, view.used, is_valid, random)
        sizes = self._sizes(view, used, random) if search.has_means else None
        free = (
            np.full(count, -np.inf),
            np.full(count, np.inf),
            np.ones(count),
            np.zeros(count, bool),
        )
        aim = Aim(RowRanges(*free), view, used, sizes, random)
        for gauge in self.held:
            gauge.keep(aim)
        pressed = self.pressed
        if pressed and is_valid:
            pressed.press(aim, ambition, self.lower)
        self._ask_sizes(aim, is_valid)
        return aim.windows

    def _ask_sizes(self, aim: Aim, is_valid: bool) -> None:
        search = self.search
        if (rows := search.size_rows) is None:
            return
        tolerance = np.full(len(rows), TOLERANCE)
        if aim.sizes is not None and is_valid:
            aim.ask(rows, (aim.sizes, aim.sizes), tolerance, hard=True)
        if aim.used is not None:
            features, closed = search.layout.feature_count, np.flatnonzero(~aim.used)
            inside = (closed[:, None] * features + np.arange(features)).ravel()
            aim.windows.low[inside], aim.windows.high[inside] = -np.inf, np.inf
            nothing = np.zeros(len(closed))
            aim.ask(rows[closed], (nothing, nothing), tolerance[closed], hard=True)

    def _used(self, view: View, now: Mask, is_valid: bool, random: Random) -> Mask:
        """To lower a cost of use, empty a part or two, and perhaps open a cheaper one."""
        pressed, used, optional = self.pressed, now.copy(), self.search.optional
        open_parts, unused = np.flatnonzero(now & optional), np.flatnonzero(~now)
        emptiest = open_parts[np.argsort(self._fullness(view, random)[open_parts])]
        if is_valid and isinstance(pressed, SumGauge) and (costs := pressed.constants).any():
            if pressed.has_items and random.random() > DARING:
                return used
            closed = emptiest[: 1 + (costs.min() < costs.max() and random.random() < DARING)]
            cheaper = unused[costs[unused] < costs[closed].sum()]
            used[closed] = False
            if len(cheaper) and (len(closed) > 1 or random.random() > DARING):
                used[random.choice(cheaper)] = True
        elif not any(isinstance(own, SumGauge) and own.constants.any() for own in self.held):
            if len(unused) and random.random() > DARING:
                used[random.choice(unused)] = True
            elif random.random() < DARING:
                used[emptiest[:1]] = False
        return used

    def _fullness(self, view: View, random: Random) -> Floats:
        limits, parts = self.search.limits, len(self.search.optional)
        shares = view.values[limits.rows] / np.maximum(limits.high, 1)
        fullness: Floats = np.zeros(parts)
        np.maximum.at(fullness, limits.parts, np.where(limits.high > 1, shares, 0))
        if not fullness.any() and view.sizes is not None:
            fullness = view.sizes
        return fullness * random.uniform(1, BLUR, parts)

    def _sizes(self, view: View, used: Mask | None, random: Random) -> Floats | None:
        """A mean is linear at a known size. Now and then, one part grows at another's cost."""
        if view.sizes is None or (used is not None and (used != view.used).any()):
            return None
        sizes, search = view.sizes.copy(), self.search
        ranges = np.array([search.question.sizes[kind] for kind in search.arrangement.kinds], float)
        takers: Indices = np.flatnonzero((sizes < ranges[:, 1]) & (sizes > 0))
        givers: Indices = np.flatnonzero(sizes > np.maximum(1, ranges[:, 0]))
        if len(takers) and len(givers) and random.random() < DARING:
            sizes[random.choice(takers)] += 1
            sizes[random.choice(givers)] -= 1
        return sizes
