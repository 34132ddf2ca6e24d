"""What a levelling search wants of the rows' values.

Values are whole numbers held in floats, so sums of them are exact. Whoever asks for a search
measures its answer again in rationals.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from gmpy2 import mpq

from certify.engines.arrays import Floats, Mask
from certify.values.numbers import common_scale

# Compared as tuples, the least being the best. The first entry is 0 for a valid answer.
Merit = tuple[float, ...]

# Floats hold every sum of whole numbers whose sizes add up to less than this.
EXACT = 2**50
# An ambition that asks for any improvement at all, with a margin for the error of floats.
BARELY = 1 - 1e-7


def whole_units(numbers: Sequence[mpq]) -> tuple[list[int], mpq]:
    """Whole numbers that floats add exactly, and their unit. Very long ones are rounded down."""
    integers, unit = common_scale(numbers)
    shift = (sum(map(abs, integers)) // EXACT).bit_length()
    return [value >> shift for value in integers], unit * 2**shift


class RowRanges(NamedTuple):
    """Each row should lie from `low` to `high`. A miss by `tolerance` counts the same in all.

    A `hard` row must be inside for the answer to be valid.
    """

    low: Floats
    high: Floats
    tolerance: Floats
    hard: Mask

    def excess(self, values: Floats) -> Floats:
        return np.maximum(np.maximum(values - self.high, self.low - values), 0)

    def on(self, rows: Any) -> RowRanges:
        return RowRanges(self.low[rows], self.high[rows], self.tolerance[rows], self.hard[rows])


class Goal(ABC):
    @abstractmethod
    def merit(self, values: Floats) -> Merit: ...

    @abstractmethod
    def is_met(self, merit: Merit) -> bool:
        """Whether nothing can be better."""

    @abstractmethod
    def aim(self, best: Floats, ambition: float, random: np.random.Generator) -> RowRanges:
        """Windows inside which the values beat `best`, with `ambition` times its error or less."""


@dataclass(frozen=True)
class LeastExcess(Goal):
    """The largest distance of a row from its `limits`, each row counting in its own `unit`.

    The limits' tolerance matters only for hard rows. No answer is below `floor`.
    """

    limits: RowRanges
    unit: Floats
    floor: float

    def merit(self, values: Floats) -> Merit:
        excess, hard = self.limits.excess(values), self.limits.hard
        return float(excess[hard].sum()), float((excess * self.unit)[~hard].max(initial=0))

    def is_met(self, merit: Merit) -> bool:
        return merit[0] == 0 and merit[1] * BARELY <= self.floor

    def aim(self, best: Floats, ambition: float, random: np.random.Generator) -> RowRanges:
        worst = self.merit(best)[1]
        room = max(ambition * worst, self.floor / BARELY)
        low, high, tolerance, hard = self.widened(worst, room)
        return RowRanges(np.ceil(low), np.floor(high), tolerance, hard)

    def widened(self, worst: float, room: float) -> RowRanges:
        """The limits with `room` on each side, for a search whose best answer is at `worst`."""
        low, high, tolerance, hard = self.limits
        margin = np.where(hard, 0, room / self.unit)
        return RowRanges(
            low - margin, high + margin, np.where(hard, tolerance, worst / self.unit), hard
        )
