"""Estimates, from above, of the checker's steps: a proof past its budget would be refused."""

from __future__ import annotations

from math import comb

import numpy as np
from gmpy2 import popcount

from certify.engines.covering.cases import CoverCase
from certify.engines.covering.knapsacks import Knapsack
from certify.engines.covering.prices import Filter
from certify.engines.covering.rows import NOTHING

# The checker's steps that a proof may take: at first, and more for each value that it writes.
# Its own limits are a third higher, and the estimates are from above.
FIRST_SHARE, PER_VALUE = 15 * 10**7, 750
VALUES_PER_SHARE = 200_000


def affords(steps: int, values: int) -> bool:
    return steps <= FIRST_SHARE + PER_VALUE * (values - values % VALUES_PER_SHARE)


def of_knapsacks(case: CoverCase, sieve: Filter) -> int:
    """Least charges without a list. A table has an entry for a load, or for a worth."""
    puzzle, steps = case.puzzle, 0
    for c in case.live:
        size, *lines = puzzle.lines(c, case.ranges)
        bounds = case.bounds(c)
        for line in [own for own in lines if own.row in sieve.knapsacks][:1]:
            entries = 1 + max(0, line.most or int(puzzle.entries[line.column] @ bounds))
            if not line.least:
                entries = min(entries, 1 + abs(sieve.least.get(c, 0) - sieve.gains(puzzle, c)[1]))
            most = max(0, size.most or 0)
            if line.most is not None:
                fitting = max(0, line.most) // np.maximum(1, puzzle.entries[line.column])
                bounds = np.where(
                    puzzle.entries[line.column], np.minimum(bounds, fitting), bounds
                ).astype(int)
            items = np.minimum(bounds, most) * most if sieve.counted else np.log2(1 + bounds)
            entries = min(entries, 2 ** min(60, int(items.sum()) // 2 + 2))
            steps += int(items.sum() + 2) * entries * max(1, entries.bit_length() - 16)
    return steps + 30 * puzzle.size * len(case.counts)


def of_a_pass(case: CoverCase) -> int:
    """A pass over the parts that are alive."""
    width = 4 + case.listed.parts.copies.shape[1] if case.listed else 0
    tests = 4 + len(case.ranges) + 2 * len(case.filters)
    return int(popcount(case.alive)) * width * tests + 30 * case.puzzle.size * (
        1 + len(case.counts)
    )


def of_halves(case: CoverCase) -> int:
    """The checker keeps the selections from each half of the elements that could be completed."""
    steps = 0
    for c in case.live:
        bounds, size = case.bounds(c), max(case.sizes(c), default=0)
        held = int(np.count_nonzero(bounds))
        half = (min(int(np.minimum(bounds, size).sum()), held + 2 * size) + 1) // 2
        selections = sum(comb(half, count) for count in range(min(size, size // 2 + 2) + 1))
        lines = len(case.puzzle.lines(c, case.ranges))
        steps += selections * (30 + 4 * half // max(1, size)) * (1 + lines // 16)
    return steps


def of_a_table(knapsack: Knapsack, room: int, tried: int) -> int:
    weights = knapsack.case.puzzle.entries[knapsack.line.column if knapsack.line else NOTHING]
    held = knapsack.held[weights[knapsack.held] <= room]
    bundles = int(np.log2(knapsack.case.bounds(knapsack.c)[held]).sum()) + len(held)
    return 8 * bundles * (room + 1) + (100 + 5 * tried) * len(held) + 50 * knapsack.case.puzzle.size
