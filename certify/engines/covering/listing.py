"""All parts that fit a case without a list, or `TooManyParts`; and the checker's cost."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from certify.engines import tariffs
from certify.engines.arrays import Mask
from certify.engines.covering import checking
from certify.engines.covering.cases import CoverCase
from certify.engines.covering.halves import of_size
from certify.engines.covering.knapsacks import Knapsack, knapsacks_of
from certify.engines.covering.parts import Parts, TooManyParts
from certify.engines.work import Effort

# Rows of a half, for each part that the list may have; a row takes a tenth of the memory.
ROWS_PER_PART = 10
# The sets that an element may take at first, and how quickly that grows.
FEW_OPTIONS, MORE_OPTIONS = 6, 6


class Listed(NamedTuple):
    """`steps` is an estimate, from above, of the checker's."""

    parts: Parts
    steps: int


def _sifted(case: CoverCase, c: int, parts: Parts, effort: Effort) -> Parts:
    puzzle = case.puzzle
    tests = len(puzzle.shapes[c].lines) + len(puzzle.gauges) + len(case.filters)
    copies = parts.copies.size
    effort.spend(tariffs.SIFTING(tests, tests * copies, copies * bool(puzzle.matroid)))
    for sieve, gap in zip(case.filters, case.gaps):
        parts = parts[sieve.excess(parts, [puzzle.values(s, parts) for s in puzzle.sums]) <= gap]
    return puzzle.allowed(c, parts, case.ranges)


def _priced(case: CoverCase, effort: Effort) -> list[tuple[Knapsack, int]]:
    """For each class, the last filter's table, and the worth that keeps that filter."""
    sieve, found = case.filters[-1], []
    for c, knapsack in knapsacks_of(case, sieve.knapsacks, sieve.counted).items():
        gains, constant = sieve.gains(case.puzzle, c)
        knapsack.fill(gains, effort)
        found.append((knapsack, constant - sieve.least[c] - case.gaps[-1]))
    return found


def all_parts(case: CoverCase, limit: int, effort: Effort) -> Listed:
    """In the order of options, if there are at most `limit`."""
    found: list[Parts] = []
    if case.filters:
        steps = 0
        for knapsack, worth in _priced(case, effort):
            parts, tried = knapsack.all_parts(worth, 3 * limit, effort)
            found.append(_sifted(case, knapsack.c, parts, effort))
            steps += checking.of_a_table(knapsack, knapsack.room, tried)
    else:
        steps, puzzle = checking.of_halves(case), case.puzzle
        for c, size in [(own, size) for own in case.live for size in case.sizes(own)]:
            lines, rows = puzzle.lines(c, case.ranges, size), ROWS_PER_PART * limit
            for parts in of_size(c, puzzle.entries, case.bounds(c), lines, size, rows, effort):
                found.append(_sifted(case, c, parts, effort))
                if sum(map(len, found)) > limit or effort.exhausted:
                    raise TooManyParts
    if len(parts := Parts.joined(found)) > limit:
        raise TooManyParts
    effort.spend(tariffs.ORDERING_A_LIST(parts.copies.size))
    return Listed(parts.in_order(), steps + 30 * parts.copies.size * (1 + len(case.filters)))


def fewest_options(case: CoverCase, among: Mask, limit: int, effort: Effort) -> tuple[int, Listed]:
    """One of these elements, with all its options. The case has a filter."""
    tables, allowed = _priced(case, effort), min(limit, FEW_OPTIONS)
    while True:
        is_known, found = among.copy(), []
        for knapsack, worth in tables:
            parts, dropped = knapsack.options(worth, allowed, effort)
            is_known[dropped] = False
            found.append(parts)
        if is_known.any():
            break
        if allowed >= limit:
            raise TooManyParts
        allowed = min(limit, allowed * MORE_OPTIONS)
    counts = np.zeros(case.puzzle.size, int)
    for parts in filter(len, found):
        counts += np.bincount(parts.elements[:, 0], minlength=len(counts))
    # Of several, the heaviest leaves the checker the least room to fill.
    line = tables[0][0].line
    weights = case.puzzle.entries[line.column if line else 0]
    element = min(np.flatnonzero(is_known).tolist(), key=lambda e: (counts[e], -weights[e]))
    options, steps = [], 0
    for (knapsack, _), parts in zip(tables, found):
        own = parts[parts.elements[:, :1].ravel() == element].in_order()
        options.append(_sifted(case, knapsack.c, own[own.within(case.bounds(knapsack.c))], effort))
        weight = int(case.puzzle.entries[knapsack.line.column, element]) if knapsack.line else 0
        steps += checking.of_a_table(knapsack, max(0, knapsack.room - weight), allowed)
    return element, Listed(Parts.joined(options), steps)
