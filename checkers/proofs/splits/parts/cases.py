"""What is left of a question once some parts have been taken."""

from __future__ import annotations

from functools import lru_cache
from itertools import starmap
from operator import add, sub
from typing import NamedTuple

from gmpy2 import mpq, mpz

from checkers.proofs.splits.parts.lists import Filter, Part, PartList
from checkers.proofs.splits.parts.rows import Ends, Rows, total_of
from checkers.proofs.splits.questions import Question
from checkers.reading.budget import bits_of, cells_of
from checkers.reading.models import ZERO
from checkers.reading.nodes import Node

NOTHING = mpz(0)
# The means of so many tuples of counts are remembered.
REMEMBERED = 64


class Case(NamedTuple):
    """The elements' limits are those of `Stock`, while this is the present case."""

    counts: tuple[int, ...]
    idle: tuple[int, ...]  # each class's need is its count less this, and at least 0
    ranges: tuple[Ends, ...]
    crossed: bool  # some a is above its b
    left: tuple[int, ...]  # the totals of every element's most, in `Stock`'s columns
    spent: tuple[mpq, ...]  # the taken parts' values in each sum
    filters: tuple[Filter, ...] = ()
    gaps: tuple[int, ...] = ()
    listed: PartList | None = None
    alive: mpz = NOTHING  # what is still in the list, and keeps each most and count

    def need(self, own: int) -> int:
        return max(0, self.counts[own] - self.idle[own])


class Mean(NamedTuple):
    """The parts that are left have values that add up to step × `left[column]` + constants."""

    column: int
    step: int
    constants: int
    parts: int


class Stock:
    """Makes cases. `most` is changed in place, so a case must be undone before its neighbour."""

    def __init__(self, node: Node, question: Question) -> None:
        self.node, self.budget, self.question = node, node.budget, question
        self.model, self.rows = question.model, Rows(question)
        self.most = [copies.most for copies in self.model.copies]
        self._slack = [copies.most - copies.least for copies in self.model.copies]
        self._loose = [e for e, slack in enumerate(self._slack) if slack]
        scales = (s for row in self.rows.spreads if not row.mean for s in row.classes.values())
        columns = {scale.column.key: scale.column for scale in scales}
        self._columns = list(columns.values())
        self._place = {key: at for at, key in enumerate(columns)}
        self._caps = [row.cap for row in self.rows.spreads]
        self._means = lru_cache(REMEMBERED)(self._find_means)
        bits = max((column.bits for column in self.model.columns()), default=0)
        bits += max((bits_of(goal.unit, mpq(goal.cap)) for goal in question.goals), default=0)
        # As how many short numbers a total or a value counts.
        self.length = cells_of(bits + max(starmap(bits_of, self.model.numbers()), default=0))
        numbers_kept = len(self._caps) * 2 + len(columns) + len(self.rows.sums)
        self.cells_per_case = 8 + len(self.model.kinds) // 8 + numbers_kept * self.length
        self.cells_per_part = 3 + len(self.most) // 512 + numbers_kept * self.length // 2

    def least(self, e: int) -> int:
        return max(0, self.most[e] - self._slack[e])

    def bounds(self, own: int) -> dict[int, int]:
        """The most copies that a part of this class can have, of each element that it can."""
        only, copies, most = self.model.kinds[own].only, self.model.copies, self.most
        held = range(len(most)) if only is None else only
        self.budget.spend(self.node, 20 + 4 * len(held))
        return {e: bound for e in held if (bound := min(copies[e].each, most[e]))}

    def start(self) -> Case:
        counts, most = tuple(kind.number for kind in self.model.kinds), self.most
        self.budget.spend(self.node, self.length * sum(len(c.entries) for c in self._columns))
        left = tuple(sum(a * most[e] for e, a in c.entries.items()) for c in self._columns)
        unseen, endless = (None,) * len(self._caps), ((None, None),) * len(self._caps)
        ranges, crossed = self._narrowed(endless, unseen, counts, left)
        idle = tuple(kind.number * kind.optional for kind in self.model.kinds)
        return Case(counts, idle, ranges, crossed, left, (ZERO,) * len(self.rows.sums))

    def take(self, case: Case, part: Part, alive: mpz) -> Case:
        """The case after this part, in which the list has no more than `alive`."""
        counts, idle, ranges, _, left, spent, filters, gaps, listed, _ = case
        own, members, most = part.own, part.members, self.most
        for e in members:
            most[e] -= 1
        if part.totals is None or part.sums is None:
            self._evaluate(part)
        counts = (*counts[:own], counts[own] - 1, *counts[own + 1 :])
        left = tuple(map(sub, left, part.totals or ()))
        ranges, crossed = self._narrowed(ranges, part.values, counts, left)
        if spent:
            spent = tuple(map(add, spent, part.sums or ()))
        if gaps:
            gaps = tuple([gap - f.excess[own].of(part) for gap, f in zip(gaps, filters)])
        if listed is not None and not crossed:
            for e in members:
                if most[e] < len(fewer := listed.fewer[e]):
                    alive &= fewer[most[e]]
            if not counts[own]:
                alive &= listed.outside[own]
        return Case(counts, idle, ranges, crossed, left, spent, filters, gaps, listed, alive)

    def give_back(self, part: Part) -> None:
        most = self.most
        for e in part.members:
            most[e] += 1

    def without(self, case: Case, e: int) -> Case:
        """The case with this element's most at 0."""
        most, self.most[e] = self.most[e], 0
        left = tuple(n - most * c.entries.get(e, 0) for n, c in zip(case.left, self._columns))
        holding = case.listed.holding.get(e, NOTHING) if case.listed else NOTHING
        return case._replace(left=left, alive=case.alive & ~holding)

    def _evaluate(self, part: Part) -> None:
        columns = len(self._columns) + 4 * sum(row.length for row in self.rows.sums)
        self.budget.spend(self.node, columns * (4 + len(part.members)) * self.length)
        part.totals = tuple(total_of(column, part.members) for column in self._columns)
        part.sums = tuple(row.value(part.own, part.members) for row in self.rows.sums)

    def _narrowed(
        self,
        ranges: tuple[Ends, ...],
        values: tuple[int | None, ...],
        counts: tuple[int, ...],
        left: tuple[int, ...],
    ) -> tuple[tuple[Ends, ...], bool]:
        """The ranges, by a taken part's values and the mean of the rest; and if one is crossed."""
        if not ranges:
            return ranges, False
        settled = True
        if self._loose:
            self.budget.spend(self.node, len(self._loose))
            settled = not any(map(self.most.__getitem__, self._loose))
        narrowed, crossed = [], False
        for (a, b), value, cap, mean in zip(ranges, values, self._caps, self._means(counts)):
            # The least value is at most `low`, and the greatest at least `high`.
            low = high = value
            if mean and settled:
                column, step, constants, parts = mean
                total = step * left[column] + constants
                low, high = total // parts, -(-total // parts)
                if value is not None:
                    low, high = (value if value < low else low), (value if value > high else high)
            if low is not None and high is not None:
                if b is None or low < b:
                    b = low
                if a is None or high - cap > a:
                    a = high - cap
                crossed = crossed or a > b
            narrowed.append((a, b))
        return tuple(narrowed), crossed

    def _find_means(self, counts: tuple[int, ...]) -> list[Mean | None]:
        """For each measure of a `spread`, if narrowing applies to it."""
        live = [own for own, count in enumerate(counts) if count]
        self.budget.spend(self.node, 10 * len(live) * len(self._caps) * self.length)
        all_used = live and not any(self.model.kinds[own].optional for own in live)
        means: list[Mean | None] = []
        for row in self.rows.spreads:
            scales = [row.classes[own] for own in live if own in row.classes]
            if all_used and not row.mean and len(scales) == len(live):
                column, factor, step, _ = scales[0]
                if all((s.column.key, s.factor) == (column.key, factor) for s in scales):
                    constants = sum(counts[own] * s.constant for own, s in zip(live, scales))
                    means.append(Mean(self._place[column.key], step, constants, sum(counts)))
                    continue
            means.append(None)
        return means
