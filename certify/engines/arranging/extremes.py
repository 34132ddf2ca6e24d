"""The greatest value of some measures, and their spreads, as a levelling search sees them."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Sequence

import numpy as np
from gmpy2 import mpq

from certify.engines.arranging.arrangement import Arrangement
from certify.engines.arranging.gauges import TOLERANCE, Aim, Gauge, View, finite
from certify.engines.arrays import Floats, Indices, Mask
from certify.engines.improving.goals import Merit
from certify.engines.splitting.levels import Ends
from certify.models.splits.model import Measure

# A turn works on the worst measure with these odds, and else on any other, in case that is stuck.
WORST_FIRST = 0.6
# The spread of the values is about this many times their typical error.
LARGEST_OVER_TYPICAL = 4
# Values with constants or factors are not whole, so equal ones may differ by this much in floats.
NOISE = 1e-6
# Spreads are rounded to the digits of NOISE, and a better one is less by clearly more than that.
DIGITS, LEAST_GAIN = 6, 10 * NOISE
# A measure's unit is never taken as less than this share of the coarsest one's.
LEAST_UNIT = 1e-30


class Values(Gauge):
    """Row `rows[m, p]` is part p's total in measure m. Its value counts in `units[m]` × `scale`."""

    def __init__(
        self, arrangement: Arrangement, measures: Sequence[Measure], ends: Sequence[Ends | None]
    ) -> None:
        self._places = [list(map(arrangement.place, own.terms)) for own in measures]
        shape = len(measures), len(arrangement.kinds)
        self.factors, self.offsets, self._typical = np.ones(shape), np.zeros(shape), np.ones(shape)
        self._seen = np.zeros(shape, dtype=bool)
        self._means = np.array([own.mean for own in measures])
        self._ends = np.full((2, len(measures)), np.nan)
        scales = []
        for m, (measure, places) in enumerate(zip(measures, self._places)):
            steps = [term.factor * own.amounts.unit for term, own in zip(measure.terms, places)]
            scales.append(scale := min(steps, default=mpq(1)))
            for term, (parts, _, amounts), step in zip(measure.terms, places, steps):
                self.factors[m, parts], self._seen[m, parts] = finite(step / scale), True
                self.offsets[m, parts] = finite(term.constant / scale)
                self._typical[m, parts] = amounts.typical
            if (known := ends[m]) is not None:
                self._ends[:, m] = finite(known.low / scale), finite(known.high / scale)
        self.scale = max(scales)
        self.units = np.array([float(scale / self.scale) for scale in scales]).clip(LEAST_UNIT)
        self.has_ends = not np.isnan(self._ends).any()
        self._sees_all = bool(self._seen.all())

    def locate(self, arrangement: Arrangement, sums: Indices) -> None:
        self.rows = np.zeros(self._seen.shape, dtype=np.intp)
        for rows, places in zip(self.rows, self._places):
            for place in places:
                rows[place.parts] = arrangement.rows(place)

    def _factors(self, sizes: Floats | None) -> Floats:
        if sizes is None or not self._means.any():
            return self.factors
        return self.factors / np.where(self._means[:, None], np.maximum(sizes, 1), 1)

    def _visible(self, used: Mask | None) -> Mask:
        return self._seen if used is None else self._seen & used

    def _values(self, view: View) -> Floats:
        values: Floats = view.values[self.rows] * self._factors(view.sizes) + self.offsets
        return values

    def _extremes(self, view: View) -> tuple[Floats, Floats]:
        values = self._values(view)
        if self._sees_all and view.used is None:
            return values.min(axis=1), values.max(axis=1)
        visible = self._visible(view.used)
        low = values.min(axis=1, where=visible, initial=np.inf)
        high = values.max(axis=1, where=visible, initial=-np.inf)
        return np.where(low > high, 0, low), np.where(low > high, 0, high)

    def _nearest(self, view: View) -> tuple[Floats, Floats]:
        """Ends that every answer reaches or, where none are known, the present mean."""
        visible = self._visible(view.used)
        mean = self._values(view).sum(axis=1, where=visible) / np.maximum(1, visible.sum(axis=1))
        low, high = np.where(np.isnan(self._ends), mean, self._ends)
        return low, high

    def _ask(self, aim: Aim, ends: tuple[Floats, Floats], error: float | None) -> None:
        """Each measure's values are to be within its ends. Without an `error`, they must."""
        sizes = aim.best.sizes if aim.sizes is None else aim.sizes
        factors, visible = self._factors(sizes), self._visible(aim.used)
        low, high = ((end[:, None] - self.offsets) / factors for end in ends)
        tolerance = TOLERANCE * self._typical
        if error is not None:
            tolerance = np.maximum(1, (error / self.units)[:, None] / factors)
        window = np.ceil(low - NOISE)[visible], np.floor(high + NOISE)[visible]
        aim.ask(self.rows[visible], window, tolerance[visible], hard=error is None)

    @abstractmethod
    def _level(self, view: View) -> float:
        """The objective's value, over `scale`."""

    def hold(self, view: View) -> None:
        self._cap = self._level(view)

    def broken(self, view: View) -> float:
        return max(0.0, self._level(view) - self._cap) / float(self._typical.max())


class Greatest(Values):
    def _highs(self, view: View) -> Floats:
        highs: Floats = np.round(self._extremes(view)[1], DIGITS) * self.units
        return highs

    def _level(self, view: View) -> float:
        return float(self._highs(view).max())

    def _below(self, level: float) -> tuple[Floats, Floats]:
        return np.full(len(self.units), -np.inf), level / self.units

    def keep(self, aim: Aim) -> None:
        self._ask(aim, self._below(self._cap), None)

    def merit(self, view: View) -> Merit:
        level = self._level(view)
        near = self._values(view) >= (level / self.units - NOISE)[:, None]
        return level, float((near & self._visible(view.used)).sum())

    def is_met(self, merit: Merit, lower: mpq) -> bool:
        return merit[0] <= finite(lower / self.scale) + NOISE

    def press(self, aim: Aim, ambition: float, lower: mpq) -> None:
        level, bound = self._level(aim.best), finite(lower / self.scale)
        goal = bound + ambition * (level - bound)
        low, high = self._below(goal)
        self._ask(aim, (low, np.minimum(high, level / self.units - LEAST_GAIN)), level - bound)


class Spread(Values):
    """The spreads are to be least, from the worst one down.

    With `by_squares`, the squared errors are instead. Unlike a spread, they show each part's gain.
    """

    by_squares = False

    def _spreads(self, view: View) -> Floats:
        low, high = self._extremes(view)
        return np.round(high - low, DIGITS)

    def _level(self, view: View) -> float:
        return float((self._spreads(view) * self.units).max())

    def _levels(self, view: View) -> Floats:
        """Each measure's scaled spread; 0 if it can be no less."""
        spreads, least = self._spreads(view), np.nan_to_num(self._ends[1] - self._ends[0])
        return np.where(spreads > least + NOISE, spreads * self.units, 0)

    def targets(self, view: View) -> Floats:
        """The totals at which all values would be equal."""
        weights = 1 / self.factors
        level = (self._values(view) * weights).sum(axis=1) / weights.sum(axis=1)
        targets: Floats = np.round((level[:, None] - self.offsets) * weights, DIGITS)
        return targets

    def aim_at_targets(self, view: View | None) -> None:
        self.by_squares = view is not None
        if view is not None:
            targets = self.targets(view)
            self._around = np.floor(targets), np.ceil(targets)

    def _errors(self, view: View) -> Floats:
        totals = view.values[self.rows]
        errors: Floats = (totals - np.clip(totals, *self._around)) * self.factors
        errors *= self.units[:, None]
        return errors

    def keep(self, aim: Aim) -> None:
        (low, high), width = self._extremes(aim.best), self._cap / self.units
        start = low - np.maximum(0, width - (high - low)) * aim.random.random(len(low))
        self._ask(aim, (start, start + width), None)

    def merit(self, view: View) -> Merit:
        if self.by_squares:
            return (float((self._errors(view) ** 2).sum()),)
        return tuple(sorted(self._levels(view).tolist(), reverse=True))

    def is_met(self, merit: Merit, lower: mpq) -> bool:
        is_alone = len(self.units) == 1 and not self.by_squares
        return merit[0] <= (finite(lower / self.scale) + NOISE if is_alone else 0)

    def press(self, aim: Aim, ambition: float, lower: mpq) -> None:
        """One measure is to get better. Worse ones stay, and the rest keep below its goal."""
        best, random = aim.best, aim.random
        if self.by_squares:
            error = LARGEST_OVER_TYPICAL * np.sqrt((self._errors(best) ** 2).mean())
            tolerance = np.maximum(1, (error / self.units)[:, None] / self.factors)
            return aim.ask(self.rows, self._around, tolerance, hard=False)
        levels = self._levels(best)
        level = levels.max() if random.random() < WORST_FIRST else random.choice(levels[levels > 0])
        (low, high), (floor, ceiling) = self._extremes(best), self._nearest(best)
        goal = np.minimum(ambition * level / self.units, level / self.units - LEAST_GAIN)
        width = np.where(levels > level, high - low, np.maximum(goal, ceiling - floor))
        # A narrower window gives way at its lower end, its upper end, or both.
        lower_end = random.choice([0, 1, 0.5, random.random()], len(levels))
        start = low + (high - low - width) * np.where(width > high - low, 0.5, lower_end)
        start = np.maximum(np.minimum(start, floor), ceiling - width)
        start = np.where(levels > level, low, start)
        return self._ask(aim, (start, start + width), float(level))
