"""An answer to a model: its value in each objective, and its faults."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from gmpy2 import mpq

from checkers.display import counted, quoted, shown
from checkers.reading.budget import bits_of, cells_of
from checkers.reading.models import (
    ZERO,
    Column,
    Measure,
    Model,
    Objective,
    Rule,
    Sum,
    Term,
    outside,
)
from checkers.reading.nodes import Node

FIELDS = "parts", "kinds", "copies", "repeats"
# The steps of one part's value or miss, which is a few operations on rationals.
STEPS_PER_VALUE = 10


class Entry(NamedTuple):
    """So many parts of one kind, each with these copies of the elements."""

    kind: int
    copies: dict[int, int]
    repeats: int = 1


class Fault(NamedTuple):
    what: str
    at: int
    name: str  # of what is broken
    how: str


def read_answer(node: Node, model: Model) -> Answer:
    parts = [part.names(model.index) for part in node["parts"].each()]
    kinds = node["kinds"].positions(len(model.kinds), len(parts))
    copies = [dict.fromkeys(part, 1) for part in parts]
    if "copies" in node:
        copies = [
            {e: number.count(1) for e, number in zip(part, own.each(len(part)))}
            for part, own in zip(parts, node["copies"].each(len(parts)))
        ]
    repeats = [1] * len(parts)
    if "repeats" in node:
        repeats = [number.count(1) for number in node["repeats"].each(len(parts))]
    return Answer(node, model, list(map(Entry, kinds, copies, repeats)))


class Answer:
    """A column costs the parts that it meets, and all the others have the total 0 together."""

    def __init__(self, node: Node, model: Model, entries: list[Entry]) -> None:
        self._node, self._budget, self.model, self.entries = node, node.budget, model, entries
        self._sizes = [sum(entry.copies.values()) for entry in entries]
        self._holders: list[list[tuple[int, int]]] = [[] for _ in model.copies]
        self._used: list[list[int]] = [[] for _ in model.kinds]
        for at, (kind, copies, _) in enumerate(entries):
            for e, number in copies.items():
                self._holders[e].append((at, number))
            if copies or not model.kinds[kind].optional:
                self._used[kind].append(at)
        self._used_parts = [sum(entries[at].repeats for at in own) for own in self._used]
        self.used_parts = sum(self._used_parts)
        self._known: dict[Column, dict[int, dict[int, int]]] = {}

    def values(self) -> list[mpq]:
        return list(map(self.value, self.model.objectives))

    def value(self, objective: Objective) -> mpq:
        if objective.type == "total":
            return self._sum(objective.measures[0])
        if objective.type == "greatest":
            values = chain.from_iterable(map(self._values, objective.measures))
            return max((value for value, _ in values), default=ZERO)
        if objective.type == "spread":
            return max(map(self.spread, objective.measures), default=ZERO)
        misses = (
            (rule.miss(total), repeats)
            for rule in objective.rules
            for _, total, repeats in self._totals(rule)
        )
        if objective.type == "misses":
            return sum((miss * repeats for miss, repeats in misses), ZERO)
        return max((miss for miss, _ in misses), default=ZERO)

    def spread(self, measure: Measure) -> mpq:
        values = [value for value, _ in self._values(measure)] or [ZERO]
        return max(values) - min(values)

    def _sum(self, owner: Measure | Sum) -> mpq:
        values = self._values(Measure(owner.name, owner.terms))
        return sum((value * repeats for value, repeats in values), ZERO)

    def _values(self, measure: Measure) -> Iterator[tuple[mpq, int]]:
        """The values of the parts that it sees, each with how many parts have it."""
        for term in measure.terms:
            for at, total, repeats in self._totals(term):
                divisor = self._sizes[at] if measure.mean and at is not None else 1
                yield term.factor * total / divisor + term.constant, repeats

    def _totals(self, user: Rule | Term) -> list[tuple[int | None, mpq, int]]:
        """For the used parts of its kinds: an entry, its total, and its repeats.

        The entry None stands for all parts that the column does not meet.
        """
        column, kinds, met = user.column, user.kinds, self._met(user.column)
        if len(kinds) == len(self.model.kinds):
            used, totals = self.used_parts, list(met.values())
        else:
            used = sum(map(self._used_parts.__getitem__, kinds))
            totals = [met[kind] for kind in kinds if kind in met]
        cells = cells_of(column.bits + bits_of(*user.numbers)) * sum(map(len, totals))
        self._budget.require_room(self._node, cells)
        self._budget.spend(self._node, STEPS_PER_VALUE * cells)
        found: list[tuple[int | None, mpq, int]] = [
            (at, total * column.unit, self.entries[at].repeats)
            for of_kind in totals
            for at, total in of_kind.items()
        ]
        others = used - sum(repeats for *_, repeats in found)
        return [*found, (None, ZERO, others)] if others else found

    def _met(self, column: Column) -> dict[int, dict[int, int]]:
        """For each kind, the totals in units of its entries that hold an element of the column."""
        if column not in self._known:
            holders = list(map(self._holders.__getitem__, column.entries))
            products = sum(map(len, holders))
            self._budget.spend(self._node, products * cells_of(column.bits))
            totals: dict[int, int] = defaultdict(int)
            for entry, own in zip(column.entries.values(), holders):
                for at, copies in own:
                    totals[at] += entry * copies
            self._budget.hold(self._node, len(totals) * cells_of(column.bits))
            by_kind = self._known[column] = {}
            for at, total in totals.items():
                by_kind.setdefault(self.entries[at].kind, {})[at] = total
        return self._known[column]

    def faults(self) -> Iterator[Fault]:
        return chain(self._counts(), self._copies(), self._only(), self._dependent(), self._rules())

    def _counts(self) -> Iterator[Fault]:
        numbers = [0] * len(self.model.kinds)
        for entry in self.entries:
            numbers[entry.kind] += entry.repeats
        for at, (kind, number) in enumerate(zip(self.model.kinds, numbers)):
            if number > kind.number or (number < kind.number and not kind.optional):
                how = f"it has {counted(number, 'part')}, and the count is {kind.number}"
                yield Fault("count", at, f"the count of {quoted(kind.name)}", how)

    def _copies(self) -> Iterator[Fault]:
        for (name, e), (least, most, each) in zip(self.model.index.items(), self.model.copies):
            held, hows = 0, []
            for at, copies in self._holders[e]:
                held += copies * self.entries[at].repeats
                if copies > each:
                    hows.append(f"{self._part(at)} has {copies}, and may have {each}")
            if not least <= held <= most:
                hows.append(f"the parts hold {held}, not {_limits(least, most)}")
            if hows:
                yield Fault("copies", e, f"the copies of {quoted(name)}", hows[0])

    def _only(self) -> Iterator[Fault]:
        strays = {
            e: at
            for at, entry in enumerate(self.entries)
            if (only := self.model.kinds[entry.kind].only) is not None
            for e in entry.copies
            if e not in only
        }
        names = list(self.model.index)
        for e, at in sorted(strays.items()):
            how = f"{self._part(at)} may not hold it"
            yield Fault("only", e, f"where {quoted(names[e])} may go", how)

    def _dependent(self) -> Iterator[Fault]:
        for at, entry in enumerate(self.entries):
            if self.model.matroid and not self.model.matroid.independent(entry.copies):
                yield Fault("matroid", at, "the matroid", f"{self._part(at)} is not independent")

    def _rules(self) -> Iterator[Fault]:
        for at, rule in enumerate(self.model.rules):
            if found := self._breach(rule) if isinstance(rule, Rule) else self._excess(rule):
                how = f"{found}, not {_limits(rule.least, rule.most)}"
                yield Fault("rule", at, f"the rule {quoted(rule.name)}", how)

    def _breach(self, rule: Rule) -> str | None:
        for at, total, _ in self._totals(rule):
            if rule.miss(total):
                return f"{self._part(self._unmet(rule) if at is None else at)} has {shown(total)}"
        return None

    def _unmet(self, rule: Rule) -> int:
        """A used entry of the rule's kinds that its column does not meet."""
        met = self._met(rule.column)
        self._budget.spend(self._node, len(rule.kinds))
        return next(at for k in rule.kinds for at in self._used[k] if at not in met.get(k, ()))

    def _excess(self, rule: Sum) -> str | None:
        total = self._sum(rule)
        return f"all parts have {shown(total)}" if outside(total, rule.least, rule.most) else None

    def _part(self, at: int) -> str:
        name = self.model.kinds[self.entries[at].kind].name
        return f"part {at + 1}" + f" ({quoted(name)})" * bool(name)


def _limits(least: mpq | None, most: mpq | None) -> str:
    if least is None:
        return f"at most {shown(most)}"
    if most is None:
        return f"at least {shown(least)}"
    return shown(least) if least == most else f"{shown(least)} to {shown(most)}"
