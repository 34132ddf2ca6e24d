"""What the improving search wants of teams: first even counts, then level totals."""

from __future__ import annotations

from copy import deepcopy
from dataclasses import dataclass

import numpy as np

from certify.engines.arrays import Floats, Indices
from certify.engines.improving.goals import Goal, Merit, Windows

# A count that is off by this much weighs like a total that is off by the whole spread.
COUNT_TOLERANCE = 0.3
# A turn works on the worst column with these odds, and else on any other, in case that is stuck.
WORST_FIRST = 0.6
# The spread of the totals is about this many times their typical error.
LARGEST_OVER_TYPICAL = 4
# Errors of unequal shares are not whole, so equal ones may differ by this much in floats.
NOISE = 1e-6
# Spreads are rounded to the digits of NOISE, and a better one is less by clearly more than that.
DIGITS, LEAST_GAIN = 6, 10 * NOISE
# A turn that aims at this share of the error, or less, asks for even counts outright.
BOLD = 0.5


@dataclass(frozen=True)
class EvenCounts(Goal):
    """The hard `windows` hold, and then the others are missed by little, and seldom."""

    windows: Windows

    def merit(self, values: Floats) -> Merit:
        excess, hard = self.windows.excess(values), self.windows.hard
        return float(excess[hard].sum()), float(excess[~hard].max()), float(excess.sum())

    def is_met(self, merit: Merit) -> bool:
        return not any(merit)

    def aim(self, best: Floats, ambition: float, random: np.random.Generator) -> Windows:
        broken, worst, _ = self.merit(best)
        low, high, tolerance, hard = self.windows
        room = np.inf if broken else worst - 1
        margin = np.where(hard | (ambition <= BOLD), 0, room)
        return Windows(low - margin, high + margin, tolerance, hard)


@dataclass(frozen=True)
class LevelTotals(Goal):
    """Inside the hard `windows`, the columns' scaled spreads are least, from the worst one down.

    Row `rows[c, p]` is the total of column c in part p, and should be `targets[c, p]`. A unit of
    that column counts `units[c]`. No totals are better than `nearest`.
    """

    windows: Windows
    rows: Indices
    targets: Floats
    nearest: Floats
    units: Floats

    def _ends(self, totals: Floats) -> tuple[Floats, Floats]:
        errors = totals - self.targets
        return errors.min(axis=1), errors.max(axis=1)

    def _levels(self, values: Floats) -> Floats:
        """Each column's scaled spread; 0 if it can be no less."""
        (low, high), (floor, ceiling) = self._ends(values[self.rows]), self._ends(self.nearest)
        spreads = np.round(high - low, DIGITS)
        return np.where(spreads > ceiling - floor + NOISE, spreads * self.units, 0)

    def merit(self, values: Floats) -> Merit:
        broken = float(self.windows.excess(values).sum())
        return broken, *sorted(self._levels(values).tolist(), reverse=True)

    def is_met(self, merit: Merit) -> bool:
        return not any(merit)

    def aim(self, best: Floats, ambition: float, random: np.random.Generator) -> Windows:
        """One column is to get better. Worse ones stay as they are, and the rest below its goal."""
        levels = self._levels(best)
        level = levels.max() if random.random() < WORST_FIRST else random.choice(levels[levels > 0])
        (low, high), (floor, ceiling) = self._ends(best[self.rows]), self._ends(self.nearest)
        goal = np.minimum(ambition * level / self.units, level / self.units - LEAST_GAIN)
        width = np.where(levels > level, high - low, np.maximum(goal, ceiling - floor))
        # A narrower window gives way at its lower end, its upper end, or both.
        lower_end = random.choice([0, 1, 0.5, random.random()], len(levels))
        start = low + (high - low - width) * np.where(width > high - low, 0.5, lower_end)
        start = np.maximum(np.minimum(start, floor), ceiling - width)
        start = np.where(levels > level, low, start)
        bottom = self.targets + (start - NOISE)[:, None]
        top = self.targets + (start + width + NOISE)[:, None]
        return self._with_totals(np.ceil(bottom), np.floor(top), level)

    def _with_totals(self, low: Floats, high: Floats, level: float) -> Windows:
        """The windows of the counts, and these for the totals, whose error is now about `level`."""
        windows = deepcopy(self.windows)
        windows.low[self.rows], windows.high[self.rows] = low, high
        windows.tolerance[self.rows] = np.maximum(1, level / self.units)[:, None]
        return windows


class LeastSquares(LevelTotals):
    """The sum of the squared scaled errors. Unlike a spread, it shows each part's progress."""

    def _errors(self, values: Floats) -> Floats:
        totals = values[self.rows]
        miss = totals - np.clip(totals, np.floor(self.targets), np.ceil(self.targets))
        scaled: Floats = miss * self.units[:, None]
        return scaled

    def merit(self, values: Floats) -> Merit:
        return float(self.windows.excess(values).sum()), float((self._errors(values) ** 2).sum())

    def aim(self, best: Floats, ambition: float, random: np.random.Generator) -> Windows:
        level = LARGEST_OVER_TYPICAL * np.sqrt((self._errors(best) ** 2).mean())
        return self._with_totals(np.floor(self.targets), np.ceil(self.targets), level)
