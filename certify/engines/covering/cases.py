"""What is left of a puzzle once some parts have been taken."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
from gmpy2 import mpz

from certify.engines.arrays import Indices
from certify.engines.covering.lists import PartList
from certify.engines.covering.parts import Parts, TooManyParts
from certify.engines.covering.prices import Filter
from certify.engines.covering.puzzle import Puzzle
from certify.engines.covering.rows import Ends, PartGauge
from certify.models.splits.model import Part

NO_PARTS = mpz(0)
# Parts of more members are too many to list without prices.
LARGEST_SIZE = 24


class Mean(NamedTuple):
    """The parts that are left have values that add up to step × the column's total + constants."""

    column: int
    step: int
    constants: int
    parts: int


def mean_of(puzzle: Puzzle, gauge: PartGauge, counts: Sequence[int]) -> Mean | None:
    """None where narrowing does not apply to these classes."""
    live = [c for c, count in enumerate(counts) if count]
    if gauge.mean or any(puzzle.shapes[c].optional or c not in gauge.scales for c in live):
        return None
    if len({gauge.likeness[c] for c in live}) != 1:
        return None
    constants = sum(counts[c] * gauge.scales[c].constant for c in live)
    return Mean(*gauge.scales[live[0]][:2], constants, sum(counts))


def narrowed(ends: Ends, low: int, high: int, cap: int) -> tuple[int, int]:
    """Given that some value is at most `low`, and some at least `high`."""
    a, b = ends
    return high - cap if a is None or high - cap > a else a, low if b is None or low < b else b


@dataclass(frozen=True)
class CoverCase:
    """Its fields are those of the format. The kinds of the `taken` parts are classes."""

    puzzle: Puzzle
    most: Indices
    counts: tuple[int, ...]
    ranges: tuple[Ends, ...]
    spent: tuple[int, ...]
    taken: tuple[Part, ...] = ()
    filters: tuple[Filter, ...] = ()
    gaps: tuple[int, ...] = ()
    listed: PartList | None = None
    alive: mpz = NO_PARTS
    # For an optional class with a need: by how much its count exceeds that.
    idle: Mapping[int, int] = field(default_factory=dict)

    @classmethod
    def first(cls, puzzle: Puzzle) -> CoverCase:
        counts, endless = tuple(own.parts for own in puzzle.shapes), ((None, None),)
        spent = (0,) * len(puzzle.sums)
        return cls(puzzle, puzzle.most, counts, endless * len(puzzle.spreads), spent)._by_means()

    @property
    def least(self) -> Indices:
        return np.asarray(np.maximum(0, self.most - self.puzzle.slack))

    @property
    def live(self) -> list[int]:
        return [c for c, count in enumerate(self.counts) if count]

    @property
    def is_crossed(self) -> bool:
        return any(a is not None and b is not None and a > b for a, b in self.ranges)

    @property
    def is_homeless(self) -> bool:
        """Whether some element is needed that no class is left for."""
        housed = np.zeros(self.puzzle.size, bool)
        for c in self.live:
            housed |= self.puzzle.shapes[c].holds
        return bool(self.least[~housed].any())

    def need(self, c: int) -> int:
        count = self.counts[c]
        return max(0, count - self.idle.get(c, count)) if self.puzzle.shapes[c].optional else count

    def with_parts(self, c: int, need: int, count: int) -> CoverCase:
        counts = (*self.counts[:c], count, *self.counts[c + 1 :])
        return replace(self, counts=counts, idle={**self.idle, c: count - need})

    def bounds(self, c: int) -> Indices:
        return np.minimum(self.puzzle.shapes[c].each, self.most)

    def sizes(self, c: int) -> range:
        """Those of the parts that fit. Raises `TooManyParts` if they can be large."""
        puzzle, bounds = self.puzzle, self.bounds(c)
        size, *lines = puzzle.lines(c, self.ranges)
        least, most = max(0, size.least or 0), min(size.most or 0, int(bounds.sum()))
        for line in lines if most > least else ():
            if not puzzle.signed[line.column]:
                entries = np.repeat(
                    puzzle.entries[line.column], np.minimum(bounds, LARGEST_SIZE + 1)
                )
                rising = np.sort(entries)[: LARGEST_SIZE + 1]
                if line.most is not None and rising.sum() > line.most:
                    most = min(most, int((np.cumsum(rising) <= line.most).sum()))
        if most > LARGEST_SIZE:
            raise TooManyParts
        return range(least, most + 1)

    def _by_means(self) -> CoverCase:
        puzzle, ranges = self.puzzle, list(self.ranges)
        if not ranges or self.most[puzzle.slack > 0].any():
            return self
        for at, gauge in enumerate(puzzle.spreads):
            if mean := mean_of(puzzle, gauge, self.counts):
                total = mean.step * int(puzzle.entries[mean.column] @ self.most) + mean.constants
                low, high = total // mean.parts, -(-total // mean.parts)
                ranges[at] = narrowed(ranges[at], low, high, gauge.cap)
        return replace(self, ranges=tuple(ranges))

    def after(self, parts: Sequence[Part]) -> CoverCase:
        """With these taken, each as often as it repeats. Its list is left as it is."""
        puzzle, table = self.puzzle, Parts.of(parts)
        repeats = np.array([part.repeats for part in parts], int)
        most, counts, ranges = self.most.copy(), list(self.counts), list(self.ranges)
        np.subtract.at(most, table.elements, table.copies * repeats[:, None])
        for part in parts:
            counts[part.kind] -= part.repeats
        for at, gauge in enumerate(puzzle.spreads):
            values = puzzle.values(gauge, table).tolist()
            if seen := [own for own, part in zip(values, parts) if part.kind in gauge.scales]:
                ranges[at] = narrowed(ranges[at], min(seen), max(seen), gauge.cap)
        sums, times = [puzzle.values(own, table) for own in puzzle.sums], repeats.astype(object)
        spent = tuple(before + int(own @ times) for before, own in zip(self.spent, sums))
        excesses = (int(own.excess(table, sums) @ times) for own in self.filters)
        return replace(
            self,
            most=most,
            counts=tuple(counts),
            ranges=tuple(ranges),
            spent=spent,
            taken=(*self.taken, *parts),
            gaps=tuple(gap - excess for gap, excess in zip(self.gaps, excesses)),
        )._by_means()

    def gap(self, sieve: Filter) -> int:
        if any(c not in sieve.least for c in self.live):
            return -1
        least = ((c, sieve.least[c]) for c in self.live)
        gap = -sum(m * (self.need(c) if m > 0 else self.counts[c]) for c, m in least)
        for factor, own, spent in zip(sieve.factors, self.puzzle.sums, self.spent):
            gap += factor * (((own.most if factor > 0 else own.least) or 0) - spent)
        copies = np.where(sieve.prices > 0, self.least, self.most)
        held = np.flatnonzero(copies)
        return gap - int(sieve.prices[held].astype(object) @ copies[held].astype(object))

    def with_range(self, at: int, ends: Ends) -> CoverCase:
        return replace(self, ranges=(*self.ranges[:at], ends, *self.ranges[at + 1 :]))

    def without(self, element: int) -> CoverCase:
        most = self.most.copy()
        most[element] = 0
        return replace(self, most=most)

    def with_list(self, parts: Parts) -> CoverCase:
        listed = PartList(self.puzzle, parts)
        return replace(self, listed=listed, alive=listed.everything)

    def sifted(self) -> CoverCase:
        """With just the parts that fit alive."""
        if (listed := self.listed) is None:
            return self
        alive, most = self.alive, self.most.tolist()
        for e, ladder in listed.by_copies.items():
            alive &= ladder[most[e]]
        for count, others in zip(self.counts, listed.outside):
            alive &= alive if count else others
        for gauge, (_, up, down) in zip(self.puzzle.spreads, listed.by_value):
            low, high = gauge.window(self.ranges)
            alive &= (alive if low is None else down[-low]) & (alive if high is None else up[high])
        for sieve, gap in zip(self.filters, self.gaps):
            alive &= listed.by_excess(sieve)[1][gap]
        return replace(self, alive=alive)

    def solution(self) -> tuple[Part, ...] | None:
        """The taken parts and empty ones, if that is one."""
        puzzle = self.puzzle
        if self.least.any():
            return None
        owed = [c for c in self.live if not puzzle.shapes[c].optional]
        empty = [Part(c, (), None, self.counts[c]) for c in owed]
        if not all(puzzle.allowed(own.kind, Parts.of([own]), self.ranges) for own in empty):
            return None
        done = self.after(empty) if empty else self
        for own, spent in zip(puzzle.sums, done.spent):
            if (own.least is not None and spent < own.least) or (
                own.most is not None and spent > own.most
            ):
                return None
        return None if done.is_crossed else done.taken


def is_full(puzzle: Puzzle, part: Part, addable: list[int], least: Sequence[int]) -> bool:
    """No copy that it could take is sure to be in another part."""
    held, matroid = dict(part.held()) if addable else {}, puzzle.matroid
    return not any(
        least[e] > held.get(e, 0) and (not matroid or matroid.is_independent([*held, e]))
        for e in addable
    )
