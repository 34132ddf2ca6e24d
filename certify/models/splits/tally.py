"""What an answer comes to in a model: its totals, its values and its faults."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Literal, NamedTuple

from gmpy2 import mpq

from certify.models.splits.model import (
    ZERO,
    Answer,
    Column,
    Measure,
    Objective,
    Overall,
    Rule,
    SplitModel,
    Term,
)


class Fault(NamedTuple):
    """`at` is the index of a kind, an element, a part or a rule, as `what` says."""

    what: Literal["count", "copies", "only", "matroid", "rule"]
    at: int


class Tally:
    """Parts are named by their places in the answer."""

    def __init__(self, model: SplitModel, answer: Answer) -> None:
        self.model, self.answer = model, answer
        self._totals: dict[Column, dict[int, int]] = {}
        self._used: dict[int, list[int]] = defaultdict(list)
        for p, part in enumerate(answer):
            if part.members or not model.kinds[part.kind].optional:
                self._used[part.kind].append(p)

    @cached_property
    def homes(self) -> list[list[tuple[int, int]]]:
        """For each element, the parts that hold it, with its copies there."""
        homes: list[list[tuple[int, int]]] = [[] for _ in self.model.elements]
        for p, part in enumerate(self.answer):
            for e, copies in part.held():
                homes[e].append((p, copies))
        return homes

    def _units(self, column: Column) -> dict[int, int]:
        """The totals in the column's unit. A part that is left out has 0."""
        if column not in self._totals:
            self._totals[column] = totals = Counter[int]()
            if column.elements == range(self.model.size):
                entry = column.scaled[0].__getitem__
                for p, part in enumerate(self.answer):
                    held = (entry(e) * copies for e, copies in part.held())
                    totals[p] = sum(held if part.copies else map(entry, part.members))
            else:
                for e, amount in zip(column.elements, column.scaled[0]):
                    for p, copies in self.homes[e]:
                        totals[p] += amount * copies
        return self._totals[column]

    def total(self, column: Column, p: int) -> mpq:
        return self._units(column).get(p, 0) * column.unit

    def seen_by(self, owner: Rule | Term) -> Iterator[int]:
        return (p for kind in self.model.kinds_of(owner) for p in self._used[kind])

    def misses(self, rule: Rule) -> dict[int, mpq]:
        """By how much each part misses a rule, if it does."""
        parts: Iterable[int] = self.seen_by(rule)
        if rule.kinds is None and not rule.miss(ZERO):
            parts = self._units(rule.column)
        return {p: miss for p in parts if (miss := rule.miss(self.total(rule.column, p)))}

    def values(self, measure: Measure) -> dict[int, mpq]:
        """Of each part that the measure sees."""
        values = {}
        for term in measure.terms:
            for p in self.seen_by(term):
                total = self.total(term.column, p) if term.column else ZERO
                size = max(1, self.answer[p].size) if measure.mean else 1
                values[p] = term.factor * total / size + term.constant
        return values

    def spread(self, measure: Measure) -> mpq:
        values = self.values(measure).values()
        return max(values, default=ZERO) - min(values, default=ZERO)

    def _sum(self, by_part: Iterable[tuple[int, mpq]]) -> mpq:
        return sum((value * self.answer[p].repeats for p, value in by_part), ZERO)

    def overall(self, rule: Overall) -> mpq:
        return self._sum(self.values(Measure(rule.name, rule.terms)).items())

    def value(self, objective: Objective) -> mpq:
        if objective.type == "spread":
            return max(map(self.spread, objective.measures), default=ZERO)
        amounts = [pair for own in objective.measures for pair in self.values(own).items()]
        amounts += [pair for own in objective.rules for pair in self.misses(own).items()]
        if objective.type in ("total", "misses"):
            return self._sum(amounts)
        return max((amount for _, amount in amounts), default=ZERO)

    def all_values(self) -> tuple[mpq, ...]:
        return tuple(map(self.value, self.model.objectives))

    def faults(self) -> Iterator[Fault]:
        """In the order of the certificate format. A valid answer has none."""
        model, answer = self.model, self.answer
        counts, placed = Counter[int](), [0] * model.size
        crowded, barred = set[int](), set[int]()
        for part in answer:
            counts[part.kind] += part.repeats
            for e, copies in part.held():
                placed[e] += copies * part.repeats
                if (model.copies or copies > 1) and copies > model.copies_of(e).each:
                    crowded.add(e)
            if (only := model.kinds[part.kind].only) is not None:
                barred.update(e for e in part.members if e not in only)
        for at, kind in enumerate(model.kinds):
            if counts[at] > kind.count or (counts[at] < kind.count and not kind.optional):
                yield Fault("count", at)
        for e, count in enumerate(placed):
            least, most, _ = model.copies_of(e)
            if e in crowded or not least <= count <= most:
                yield Fault("copies", e)
        yield from (Fault("only", e) for e in sorted(barred))
        for p, part in enumerate(answer if model.matroid else ()):
            if model.matroid and not model.matroid.is_independent(part.members):
                yield Fault("matroid", p)
        for at, rule in enumerate(model.rules):
            if self.misses(rule) if isinstance(rule, Rule) else rule.miss(self.overall(rule)):
                yield Fault("rule", at)
