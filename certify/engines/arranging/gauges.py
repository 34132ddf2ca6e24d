"""Rules and objectives as a levelling search measures them, and the windows that they ask for.

A search needs one window for each row. Where a model allows a choice, such as which parts are used,
or whether a total is 0, an `Aim` makes that choice for one turn.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from math import inf
from typing import NamedTuple

import numpy as np
from gmpy2 import mpq

from certify.engines.arranging.arrangement import Arrangement
from certify.engines.arrays import Floats, Indices, Mask
from certify.engines.improving.goals import EXACT, Merit, RowRanges
from certify.engines.improving.layouts import Random
from certify.engines.splitting.capped import ceiling, floor
from certify.models.splits.model import Overall, Rule, Term

# A total that is off by this share of a typical item weighs like a spread that is off in full.
TOLERANCE = 0.3
# A turn that aims at this share of the error, or less, asks for no miss at all.
BOLD = 0.5
# The odds with which a turn makes another choice than the best answer's.
DARING = 0.3


class View(NamedTuple):
    """The rows' values, and each part's size where that matters. `used` is None if all are."""

    values: Floats
    sizes: Floats | None
    used: Mask | None


class Aim(NamedTuple):
    """The windows of a turn from `best`, with the parts that it uses and perhaps their sizes."""

    windows: RowRanges
    best: View
    used: Mask | None
    sizes: Floats | None
    random: Random

    def ask(
        self, rows: Indices, ends: tuple[Floats, Floats], tolerance: Floats, hard: bool
    ) -> None:
        low, high, tolerances, is_hard = self.windows
        (low[rows], high[rows]), tolerances[rows], is_hard[rows] = ends, tolerance, hard


def finite(value: mpq | int) -> float:
    """A limit as a float. No total comes near the ends."""
    return float(max(-4 * EXACT, min(4 * EXACT, value)))


class Gauge(ABC):
    """It is either *held* where `hold` found it, or is the one that is pressed down."""

    @abstractmethod
    def locate(self, arrangement: Arrangement, sums: Indices) -> None:
        """Find its rows, now that the layout is made."""

    @abstractmethod
    def hold(self, view: View) -> None: ...

    @abstractmethod
    def broken(self, view: View) -> float:
        """How far it is beyond where it is held."""

    @abstractmethod
    def keep(self, aim: Aim) -> None: ...

    @abstractmethod
    def merit(self, view: View) -> Merit: ...

    @abstractmethod
    def is_met(self, merit: Merit, lower: mpq) -> bool: ...

    @abstractmethod
    def press(self, aim: Aim, ambition: float, lower: mpq) -> None: ...


class Misses(Gauge):
    """Rules of one part. As an objective, their worst miss or, if `summed`, all misses together."""

    def __init__(
        self, arrangement: Arrangement, rules: Sequence[Rule], summed: bool = False
    ) -> None:
        self.summed = summed
        self._places = list(map(arrangement.place, rules))
        self._scale = max((own.amounts.unit for own in self._places), default=mpq(1))
        data = []
        for rule, (_, _, amounts) in zip(rules, self._places):
            low = -inf if rule.least is None else finite(ceiling(rule.least / amounts.unit))
            high = inf if rule.most is None else finite(floor(rule.most / amounts.unit))
            low = max(low, 0) if rule.column.is_count else low
            data.append(
                (low, high, amounts.typical, float(amounts.unit / self._scale), rule.or_zero)
            )
        repeats = [len(own.parts) for own in self._places]
        spread = np.repeat(np.array(data, dtype=float).reshape(-1, 5), repeats, axis=0).T.copy()
        self.low, self.high, self.typical, self._unit = spread[:4]
        self._or_zero = np.flatnonzero(spread[4])

    def locate(self, arrangement: Arrangement, sums: Indices) -> None:
        none = np.zeros(0, dtype=np.intp)
        self.rows = np.concatenate([none, *map(arrangement.rows, self._places)])
        self.parts = np.concatenate([none, *(own.parts for own in self._places)])

    def _excess(self, view: View) -> Floats:
        totals = view.values[self.rows]
        excess: Floats = np.maximum(np.maximum(totals - self.high, self.low - totals), 0)
        if len(zero := self._or_zero):
            excess[zero] = np.minimum(excess[zero], np.abs(totals[zero]))
        return excess if view.used is None else excess * view.used[self.parts]

    def hold(self, view: View) -> None:
        """No total gets further from its limits."""
        totals = view.values[self.rows]
        if view.used is not None:
            totals = np.where(view.used[self.parts], totals, np.clip(totals, self.low, self.high))
        self.low, self.high = np.minimum(self.low, totals), np.maximum(self.high, totals)

    def broken(self, view: View) -> float:
        return float((self._excess(view) / self.typical).sum())

    def keep(self, aim: Aim) -> None:
        low, high = self.low, self.high
        if len(zero := self._or_zero):
            totals, low, high = aim.best.values[self.rows[zero]], low.copy(), high.copy()
            outside = (totals < low[zero]) | (totals > high[zero])
            # A total that breaks the rule goes either way, and now and then one changes sides.
            is_near = (totals == 0) | (totals == low[zero])
            odds = np.where(outside & (totals != 0), 0.5, is_near * DARING / len(zero))
            emptied = zero[outside ^ (aim.random.random(len(zero)) < odds)]
            low[emptied] = high[emptied] = 0
        aim.ask(self.rows, (low, high), TOLERANCE * self.typical, hard=True)

    def merit(self, view: View) -> Merit:
        misses = self._excess(view) * self._unit
        return (
            (float(misses.sum()),) if self.summed else (float(misses.max(initial=0)), misses.sum())
        )

    def is_met(self, merit: Merit, lower: mpq) -> bool:
        return merit[0] <= finite(lower / self._scale)

    def press(self, aim: Aim, ambition: float, lower: mpq) -> None:
        excess = self._excess(aim.best)
        if ambition <= BOLD:
            margin = np.zeros(len(excess))
        elif self.summed:
            margin = excess * (aim.random.random(len(excess)) < ambition)
            margin[aim.random.choice(np.flatnonzero(excess))] = 0
        else:
            margin = np.ceil((excess * self._unit).max() / self._unit) - 1
        aim.ask(self.rows, (self.low - margin, self.high + margin), self.typical, hard=False)


class SumGauge(Gauge):
    """The values of all parts together. `constants` are what each used part adds."""

    def __init__(self, arrangement: Arrangement, terms: Sequence[Term]) -> None:
        self._number, self.constants, self._unit = arrangement.sum_of(terms)
        amounts = [(term.factor, arrangement.amounts(term.column)) for term in terms if term.column]
        typical = [finite(f * own.unit / self._unit) * own.typical for f, own in amounts]
        self.has_items, self._typical = bool(typical), np.array([max([1.0, *typical])])
        self.low, self.high = -inf, inf

    @classmethod
    def of_rule(cls, arrangement: Arrangement, rule: Overall) -> SumGauge:
        own = cls(arrangement, rule.terms)
        own.low = -inf if rule.least is None else finite(ceiling(rule.least / own._unit))
        own.high = inf if rule.most is None else finite(floor(rule.most / own._unit))
        return own

    def locate(self, arrangement: Arrangement, sums: Indices) -> None:
        self._rows = sums[[self._number]]

    def _fixed(self, used: Mask | None) -> float:
        return float(self.constants.sum() if used is None else self.constants @ used)

    def _value(self, view: View) -> float:
        return float(view.values[self._rows[0]]) + self._fixed(view.used)

    def hold(self, view: View) -> None:
        self.high = self._value(view)

    def broken(self, view: View) -> float:
        value = self._value(view)
        return max(0, value - self.high, self.low - value) / float(self._typical[0])

    def _ask(self, aim: Aim, high: float, tolerance: Floats, hard: bool) -> None:
        if self.has_items:
            low, high = (end - self._fixed(aim.used) for end in (self.low, high))
            aim.ask(self._rows, (np.array([low]), np.array([high])), tolerance, hard)

    def keep(self, aim: Aim) -> None:
        self._ask(aim, self.high, TOLERANCE * self._typical, hard=True)

    def merit(self, view: View) -> Merit:
        return (self._value(view),)

    def is_met(self, merit: Merit, lower: mpq) -> bool:
        return merit[0] <= finite(lower / self._unit)

    def press(self, aim: Aim, ambition: float, lower: mpq) -> None:
        value = self._value(aim.best)
        gain = max(1.0, np.floor((1 - ambition) * (value - finite(lower / self._unit))))
        self._ask(aim, value - gain, np.maximum(gain, self._typical), hard=False)
