"""The rows of a question, in whole numbers, and what they say of a single part."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import repeat
from typing import NamedTuple

from gmpy2 import mpq

from checkers.proofs.splits.questions import Goal, Question
from checkers.reading.models import NO_COLUMN, ONE, ZERO, Column, Measure, Objective, Rule, Sum

# The indices of a part's elements, rising, and each as often as the part has copies of it.
Members = tuple[int, ...]
# From a to b, where None is no end.
Ends = tuple[int | None, int | None]


def total_of(column: Column, members: Members) -> int:
    return sum(map(column.entries.get, members, repeat(0)))


class Band(NamedTuple):
    """Each copy adds scale × entry + offset, and the sum is within the limits. All is in `unit`."""

    column: Column
    unit: mpq
    least: int | None
    most: int | None
    scale: int = 1
    offset: int = 0


class LimitRow:
    """The size, a rule, or an objective's rule. It has the same limits in every case."""

    def __init__(self, bands: dict[int, Band]) -> None:
        self.classes = bands

    @classmethod
    def of(cls, rule: Rule, widened: mpq = ZERO) -> LimitRow:
        unit = rule.column.unit
        least = None if rule.least is None else -int((widened - rule.least) // unit)
        most = None if rule.most is None else int((rule.most + widened) // unit)
        if rule.or_zero:
            least, most = least and min(least, 0), most and max(most, 0)
        return cls(dict.fromkeys(rule.kinds, Band(rule.column, unit, least, most)))

    def bands(self, own: int, ranges: Sequence[Ends]) -> list[Band]:
        return [self.classes[own]]


class Scale(NamedTuple):
    """A part's value, in the objective's units, is step × its total in units + constant."""

    column: Column
    factor: mpq
    step: int
    constant: int


class MeasureRow:
    """A measure of a `greatest`; or of a `spread`, whose range is a case's `ranges[spread]`."""

    def __init__(self, measure: Measure, goal: Goal, spread: int | None) -> None:
        self.mean, self.unit, self.cap, self.spread = measure.mean, goal.unit, goal.cap, spread
        self.classes: dict[int, Scale] = {}
        for kinds, column, factor, constant in measure.terms:
            # Without entries any step will do. A mean's is a multiple of each size.
            step = int(factor * column.unit / goal.unit) if column.entries else 0
            scale = Scale(column, factor, step, int(constant / goal.unit))
            self.classes |= dict.fromkeys(kinds, scale)

    def value(self, own: int, members: Members) -> int | None:
        """None if it does not see this class."""
        if own not in self.classes:
            return None
        column, _, step, constant = self.classes[own]
        divisor = len(members) if self.mean and members else 1
        return step * total_of(column, members) // divisor + constant

    def window(self, ranges: Sequence[Ends]) -> Ends:
        """The limits on a part's value."""
        if self.spread is None:
            return None, self.cap
        a, b = ranges[self.spread]
        return a, None if b is None else b + self.cap

    def bands(self, own: int, ranges: Sequence[Ends]) -> list[Band]:
        """What the window says of a sum over the copies. That of a constant value is nothing."""
        (column, factor, step, constant), (low, high) = self.classes[own], self.window(ranges)
        if self.mean:
            sides = (low, 0, None), (high, None, 0)
            return [
                Band(column, self.unit, least, most, step, constant - end)
                for end, least, most in sides
                if end is not None
            ]
        if column is NO_COLUMN:
            return []
        ratio = self.unit / (factor * column.unit)
        least = None if low is None else -int((constant - low) * ratio // 1)
        most = None if high is None else int((high - constant) * ratio // 1)
        return [Band(column, column.unit, least, most)]


class SumRow:
    """It limits the sum of all parts' values in `terms`, or of their misses of `rules`."""

    def __init__(
        self, place: int, limited: Sum, rules: Sequence[Rule] = (), unit: mpq = ONE
    ) -> None:
        """`place` is its index among the sums, and `unit` that of the misses."""
        _, terms, self.least, self.most = limited
        self.place, self.unit = place, unit
        self.terms = {own: term for term in terms for own in term.kinds}
        self.rules: dict[int, list[Rule]] = {}
        for rule in rules:
            for own in rule.kinds:
                self.rules.setdefault(own, []).append(rule)
        self.length = 1 + len(rules)  # of a part's value, in columns

    def value(self, own: int, members: Members) -> mpq:
        if own in self.terms:
            _, column, factor, constant = self.terms[own]
            return factor * column.unit * total_of(column, members) + constant
        rules = self.rules.get(own, ())
        return sum((r.miss(r.column.unit * total_of(r.column, members)) for r in rules), ZERO)


class Rows:
    """`numbered` has them in the order of the page. `of_class` has those that limit one part."""

    def __init__(self, question: Question) -> None:
        model, ones = question.model, Column.counting(range(len(question.model.copies)))
        sizes = {own: Band(ones, ones.unit, *ends) for own, ends in enumerate(question.sizes)}
        self.numbered: list[LimitRow | MeasureRow | SumRow] = [LimitRow(sizes)]
        self.spreads: list[MeasureRow] = []
        self.sums: list[SumRow] = []
        self.or_zero: list[list[Rule]] = [[] for _ in model.kinds]
        for rule in model.rules:
            if isinstance(rule, Rule):
                self.numbered.append(LimitRow.of(rule))
                for own in rule.kinds if rule.or_zero else ():
                    self.or_zero[own].append(rule)
            else:
                self._add_sum(rule)
        for objective, goal in zip(model.objectives, question.goals):
            self._add_objective(objective, goal)
        self.of_class: list[list[LimitRow | MeasureRow]] = [[] for _ in model.kinds]
        for row in self.numbered:
            if not isinstance(row, SumRow):
                for own in row.classes:
                    self.of_class[own].append(row)

    def _add_sum(self, limited: Sum, rules: Sequence[Rule] = (), unit: mpq = ONE) -> None:
        self.sums.append(SumRow(len(self.sums), limited, rules, unit))
        self.numbered.append(self.sums[-1])

    def _add_objective(self, objective: Objective, goal: Goal) -> None:
        cap = goal.cap * goal.unit
        self.numbered += [LimitRow.of(rule, cap) for rule in objective.rules]
        if objective.type == "misses":
            self._add_sum(Sum("", [], None, cap), objective.rules, goal.unit)
        for measure in objective.measures:
            if objective.type == "total":
                self._add_sum(Sum("", measure.terms, None, cap))
            elif objective.type == "greatest":
                self.numbered.append(MeasureRow(measure, goal, None))
            else:
                self.spreads.append(MeasureRow(measure, goal, len(self.spreads)))
                self.numbered.append(self.spreads[-1])

    def bands(self, own: int, ranges: Sequence[Ends]) -> list[Band]:
        return [band for row in self.of_class[own] for band in row.bands(own, ranges)]
