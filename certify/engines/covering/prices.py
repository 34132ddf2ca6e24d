"""Whole prices, and the filter that they make."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from certify.engines.arrays import Array
from certify.engines.covering.parts import Parts
from certify.engines.covering.puzzle import Puzzle
from certify.engines.splitting.refutations import Factor, Prices


@dataclass(frozen=True, eq=False)
class Filter:
    """Prices for the elements, and factors for the sums. `least` has each class's least charge.

    That is exactly the checker's if `is_exact`, and else no greater.
    """

    prices: Array
    factors: tuple[int, ...]
    least: dict[int, int]
    knapsacks: tuple[int, ...] = ()
    counted: bool = False
    is_exact: bool = True

    def charges(self, parts: Parts, sums: Sequence[Array]) -> Array:
        charged = (factor * own for factor, own in zip(self.factors, sums) if factor)
        return np.asarray(sum(charged, -parts.total(self.prices)))

    def excess(self, parts: Parts, sums: Sequence[Array]) -> Array:
        least = [self.least.get(c, 0) for c in range(parts.own.max(initial=0) + 1)]
        return np.asarray(self.charges(parts, sums) - np.array(least)[parts.own])

    def gains(self, puzzle: Puzzle, c: int) -> tuple[Array, int]:
        """A part's charge is the constant, less the gain of each copy. Misses have no factor."""
        gains, constant = self.prices, 0
        for factor, own in zip(self.factors, puzzle.sums):
            if factor and (scale := own.scales.get(c)):
                gains = gains - factor * scale.step * puzzle.entries[scale.column].astype(int)
                constant += factor * scale.constant
        return gains, constant

    def step(self, puzzle: Puzzle, *, filters: bool = False) -> Prices:
        rows = [Factor(own.row, f / own.unit) for f, own in zip(self.factors, puzzle.sums) if f]
        return Prices(rows, self.prices.tolist(), self.knapsacks, self.counted, filters)
