"""A model whose objectives have caps, and what follows from it: sizes, units and classes.

docs/format/splits.md calls this a question. The checker derives the same, and proofs count on it.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import gmpy2
from gmpy2 import mpq

from certify.engines.improving.splitting import Range
from certify.models.splits.model import (
    ZERO,
    Column,
    Measure,
    Objective,
    Overall,
    Rule,
    SplitModel,
    Term,
)
from certify.values.numbers import common_scale


class PartClass(NamedTuple):
    """Kinds whose `parts` can be exchanged. The first kind's rules and terms stand for all."""

    kinds: list[int]
    parts: int

    @property
    def kind(self) -> int:
        return self.kinds[0]


def floor(value: mpq) -> int:
    return int(value // 1)


def ceiling(value: mpq) -> int:
    return -int(-value // 1)


def least_value(model: SplitModel, term: Term, kind: int) -> mpq:
    column, only = term.column, model.kinds[kind].only
    if not (column and column.is_signed):
        return term.constant
    entries = ((e, a) for e, a in column.units.items() if a < 0 and (only is None or e in only))
    lowest = sum(amount * model.copies_of(e).each for e, amount in entries)
    return term.constant + term.factor * column.unit * lowest


def floor_of(model: SplitModel, objective: Objective) -> mpq:
    """The lower bound that needs no proof."""
    if objective.type not in ("total", "greatest"):
        return ZERO
    terms = (pair for own in objective.measures for pair in model.by_kind(own.terms).items())
    least = [(min(ZERO, least_value(model, term, kind)), kind) for kind, term in terms]
    if objective.type == "total":
        return sum((value * model.kinds[kind].count for value, kind in least), ZERO)
    return min((value for value, _ in least), default=ZERO)


@dataclass(frozen=True, eq=False)
class Capped:
    """All objectives of `model` but the last are at most `caps`. The last is to be lowered."""

    model: SplitModel
    caps: tuple[mpq, ...] = ()

    @classmethod
    def at(cls, model: SplitModel, j: int, values: Sequence[mpq]) -> Capped:
        return cls(replace(model, objectives=model.objectives[: j + 1]), tuple(values[:j]))

    @property
    def last(self) -> Objective:
        return self.model.objectives[-1]

    @property
    def unit(self) -> mpq:
        """Of the last objective."""
        return self.units[-1] if self.units else mpq(1)

    @cached_property
    def base(self) -> mpq:
        """No value of the last objective is below this multiple of its unit."""
        return (
            floor(floor_of(self.model, self.last) / self.unit) * self.unit if self.units else ZERO
        )

    @cached_property
    def units(self) -> list[mpq]:
        return [common_scale(list(self._numbers(own)))[1] for own in self.model.objectives]

    def _numbers(self, objective: Objective) -> Iterator[mpq]:
        def unit(column: Column | None) -> mpq:
            return column.unit if column and any(column.scaled[0]) else ZERO

        for rule in objective.rules:
            yield from (rule.least or ZERO, rule.most or ZERO, rule.column.unit)
        for measure in objective.measures:
            for term in measure.terms:
                ranges = {self.sizes[k] for k in self.model.kinds_of(term)} if measure.mean else ()
                sizes = (size for own in ranges for size in range(max(1, own.least), own.most + 1))
                yield from (term.constant, term.factor * unit(term.column) / gmpy2.lcm(1, *sizes))

    @cached_property
    def sizes(self) -> list[Range]:
        """For each kind, a range that holds the size of each used part."""
        model = self.model
        needed = sum(own.least for own in model.copies) if model.copies else model.size
        rank = [model.matroid.rank()] if model.matroid else []
        lows = [[int(kind.optional)] for kind in model.kinds]
        highs = [[self._room(kind), *rank] for kind in range(len(model.kinds))]
        for rule in model.part_rules:
            for kind in (
                model.kinds_of(rule) if not rule.or_zero and model.is_size(rule.column) else ()
            ):
                lows[kind] += [] if rule.least is None else [ceiling(rule.least)]
                highs[kind] += [] if rule.most is None else [floor(rule.most)]
        most = list(map(min, highs))
        room = sum(kind.count * max(0, own) for kind, own in zip(model.kinds, most))
        return [Range(max(*low, needed - room + max(0, own)), own) for low, own in zip(lows, most)]

    def _room(self, kind: int) -> int:
        held, copies = self.model.may_hold(kind), self.model.copies
        return sum(copies[e].each for e in held) if copies else len(held)

    @cached_property
    def classes(self) -> list[PartClass]:
        model = self.model
        alike: dict[Hashable, list[int]] = defaultdict(list)
        for kind, data in enumerate(self._data() if len(model.kinds) > 1 else [()]):
            alike[data].append(kind)
        return [PartClass(own, sum(model.kinds[k].count for k in own)) for own in alike.values()]

    def _data(self) -> Iterator[Hashable]:
        """For each kind, all that the question says of it."""
        model = self.model
        numbers: dict[Hashable, int] = {}
        number = {own: numbers.setdefault(own.key, len(numbers)) for own in model.columns}
        nothing = numbers.setdefault(Column("", [], []).key, len(numbers))

        def of_rules(rules: Iterable[Rule]) -> list[list[Hashable]]:
            listed: list[list[Hashable]] = [[] for _ in model.kinds]
            for rule in rules:
                for kind in model.kinds_of(rule):
                    listed[kind].append((number[rule.column], rule.least, rule.most, rule.or_zero))
            return listed

        hard, soft = of_rules(model.part_rules), [of_rules(own.rules) for own in model.objectives]
        lists = [rule.terms for rule in model.rules if isinstance(rule, Overall)]
        lists += [measure.terms for own in model.objectives for measure in own.measures]
        terms = list(map(model.by_kind, lists))
        for at, kind in enumerate(model.kinds):
            only = None if kind.only is None or len(kind.only) == model.size else kind.only
            seen = (own.get(at) for own in terms)
            values = (t and (number[t.column] if t.column else nothing, *t[2:]) for t in seen)
            yield kind.optional, only, frozenset(hard[at]), *(tuple(s[at]) for s in soft), *values

    def rule_row(self, rule: int) -> int:
        """The number of a rule among the rows of a proof by parts; row 0 is the size."""
        return 1 + rule

    def first_row(self, j: int) -> int:
        """That of objective j's first rule or measure. A `total` has one row, its sum."""
        objectives = self.model.objectives[:j]
        rows = (len(own.rules) + len(own.measures) + (own.type == "misses") for own in objectives)
        return 1 + len(self.model.rules) + sum(rows)

    def shared_term(self, measure: Measure) -> Term | None:
        """A term whose column and factor every class has in this measure, if there is one."""
        terms = list(map(self.model.by_kind(measure.terms).get, (c.kind for c in self.classes)))
        first = terms[0]
        if measure.mean or first is None or first.column is None:
            return None
        same = all(t and t.column is first.column and t.factor == first.factor for t in terms)
        return first if same else None

    @cached_property
    def is_closed_system(self) -> bool:
        """Whether every part is used and the copies are fixed, so that each total is known."""
        fixed = all(own.least == own.most for own in self.model.copies or ())
        return fixed and not any(kind.optional for kind in self.model.kinds)

    def whole_total(self, column: Column) -> int:
        """Of each element's least copies, in the column's unit."""
        if self.model.copies is None:
            return sum(column.scaled[0])
        return sum(amount * self.model.copies[e].least for e, amount in column.units.items())

    def part_limits(self) -> list[Rule] | None:
        """The rules and the earlier caps as rules of one part; None if some cannot be said so."""
        model, rules = self.model, list(self.model.part_rules)
        for objective, cap in zip(model.objectives, self.caps):
            if objective.type == "greatest" and not any(own.mean for own in objective.measures):
                terms = (term for own in objective.measures for term in own.terms)
                rules += [
                    Rule(objective.name, t.column, None, (cap - t.constant) / t.factor, t.kinds)
                    for t in terms
                    if t.column
                ]
            elif objective.type == "worst-miss" or (objective.type == "misses" and not cap):
                rules += [widened(rule, cap) for rule in objective.rules]
            else:
                return None
        return None if model.overall_rules else rules


def widened(rule: Rule, margin: mpq) -> Rule:
    least, most = rule.least, rule.most
    return rule._replace(
        least=None if least is None else least - margin,
        most=None if most is None else most + margin,
    )
