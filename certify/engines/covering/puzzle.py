"""A question at one cap, in whole numbers: what a part can be, and what all parts add up to."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from copy import copy

import numpy as np
from gmpy2 import mpq

from certify.engines.arrays import Array, exact_type
from certify.engines.covering.parts import Parts
from certify.engines.covering.rows import (
    NOTHING,
    SIZE,
    Ends,
    PartGauge,
    PartLine,
    PartScale,
    PartShape,
    SumOverParts,
)
from certify.engines.exact.memory import Memory
from certify.engines.splitting.capped import Capped, ceiling, floor
from certify.models.splits.model import ZERO, Copies, Objective, Overall, Part, Rule, Term
from certify.values.numbers import common_scale

# Beyond these, other methods do better, or floats cannot count the copies.
MOST_CLASSES, MOST_ENTRIES, MOST_COPIES = 24, 5_000_000, 10**12


class Puzzle:
    """`at` gives it the cap of the last objective, in that objective's units."""

    def __init__(self, question: Capped, memory: Memory) -> None:
        self.memory = memory
        self.question, self.matroid = question, question.model.matroid
        model = question.model
        self.size, self.cap = model.size, 0
        least, self.most, each = np.array(
            [_within(model.copies_of(e)) for e in range(model.size)]
        ).T
        self.slack, self._each = self.most - least, each
        self._class_of = {own.kind: c for c, own in enumerate(question.classes)}
        self._place = {column: at for at, column in enumerate(model.columns, NOTHING + 1)}
        numbers: dict[Hashable, int] = {}
        equal = (numbers.setdefault(own.key, at) for own, at in self._place.items())
        self._first_equal = [SIZE, NOTHING, *equal]
        largest = max((abs(a) for own in model.columns for a in own.scaled[0]), default=1)
        self.reach = max(1, largest) * (1 + sum(self.most.tolist()))
        self.entries = np.zeros((len(self._place) + 2, model.size), exact_type(4 * self.reach))
        self.entries[SIZE] = 1
        for column, at in self._place.items():
            self.entries[at, list(column.elements)] = column.scaled[0]
        self.signed = [False, False, *(own.is_signed for own in model.columns)]
        self.is_downward = _is_downward(question)

    def at(self, cap: int) -> Puzzle:
        puzzle = copy(self)
        puzzle._pose(cap)
        return puzzle

    def _pose(self, cap: int) -> None:
        question, model = self.question, self.question.model
        self.cap, self.shapes = cap, list(self._shapes())
        self.gauges: list[PartGauge] = []
        self.spreads: list[PartGauge] = []
        self.sums: list[SumOverParts] = []
        for row, rule in enumerate(model.rules, 1):
            if isinstance(rule, Rule):
                self._add_rule(row, rule, ZERO)
            else:
                self._add_overall(row, rule)
        caps = [*(floor(own / unit) for own, unit in zip(question.caps, question.units)), cap]
        for j, objective in enumerate(model.objectives):
            self._add_objective(question.first_row(j), objective, question.units[j], caps[j])
        # Whether the last of `sums` is the last objective.
        self.adds_up = question.last.type in ("total", "misses")

    def _shapes(self) -> Iterator[PartShape]:
        for own in self.question.classes:
            kind, holds = self.question.model.kinds[own.kind], np.ones(self.size, bool)
            if kind.only is not None:
                holds = np.isin(np.arange(self.size), list(kind.only))
            size = PartLine(0, SIZE, *self.question.sizes[own.kind])
            yield PartShape(own.parts, kind.optional, holds, self._each * holds, [size], [])

    def _classes(self, owner: Rule | Term) -> list[int]:
        kinds = self.question.model.kinds_of(owner)
        return [self._class_of[kind] for kind in kinds if kind in self._class_of]

    def _add_rule(self, row: int, rule: Rule, margin: mpq) -> None:
        least = None if rule.least is None else ceiling((rule.least - margin) / rule.column.unit)
        most = None if rule.most is None else floor((rule.most + margin) / rule.column.unit)
        line = PartLine(row, self._place[rule.column], least, most)
        wide = line._replace(least=least and min(least, 0), most=most and max(most, 0))
        for c in self._classes(rule):
            self.shapes[c].lines.append(wide if rule.or_zero else line)
            self.shapes[c].or_zero.extend([line] * rule.or_zero)

    def _scale(self, term: Term, unit: mpq) -> PartScale:
        if term.column is None or not term.column.units:
            return PartScale(NOTHING, 1, int(term.constant / unit))
        step = term.factor * term.column.unit / unit
        return PartScale(self._place[term.column], int(step), int(term.constant / unit))

    def _scales(self, terms: Sequence[Term], unit: mpq) -> dict[int, PartScale]:
        return {c: self._scale(term, unit) for term in terms for c in self._classes(term)}

    def _add_overall(self, row: int, rule: Overall) -> None:
        numbers = [rule.least or ZERO, rule.most or ZERO, *(term.constant for term in rule.terms)]
        numbers += [term.factor * term.column.unit for term in rule.terms if term.column]
        unit = common_scale(numbers)[1]
        least, most = (None if end is None else int(end / unit) for end in (rule.least, rule.most))
        self.sums.append(SumOverParts(row, unit, least, most, self._scales(rule.terms, unit), {}))

    def _add_objective(self, first: int, objective: Objective, unit: mpq, cap: int) -> None:
        misses: dict[int, list[list[PartScale]]] = {}
        for row, rule in enumerate(objective.rules, first):
            self._add_rule(row, rule, cap * unit)
            ends = ((sign, end) for sign, end in ((1, rule.most), (-1, rule.least)))
            terms = (
                Term(rule.column, None, mpq(s), -s * end) for s, end in ends if end is not None
            )
            sides = [self._scale(term, unit) for term in terms]
            for c in self._classes(rule):
                misses.setdefault(c, []).append(sides)
        if objective.type == "misses":
            self.sums.append(
                SumOverParts(first + len(objective.rules), unit, None, cap, {}, misses)
            )
        for row, measure in enumerate(objective.measures, first):
            scales = self._scales(measure.terms, unit)
            if objective.type == "total":
                self.sums.append(SumOverParts(row, unit, None, cap, scales, {}))
                continue
            spread = len(self.spreads) if objective.type == "spread" else None
            likeness: dict[int, Hashable] = {
                c: (self._first_equal[scales[c].column], term.factor)
                for term in measure.terms
                for c in self._classes(term)
            }
            self.gauges.append(PartGauge(row, unit, scales, measure.mean, cap, spread, likeness))
            self.spreads += self.gauges[-1:] * (spread is not None)

    def lines(self, c: int, ranges: Sequence[Ends], size: int | None = None) -> list[PartLine]:
        """All that limit a part of this class; the means too, if it has a known size."""
        seen = (
            own for own in self.gauges if c in own.scales and (size is not None or not own.mean)
        )
        return self.shapes[c].lines + [
            own.scales[c].line(own.row, own.window(ranges), (size or 1) if own.mean else 1)
            for own in seen
        ]

    def _scaled(self, scale: PartScale, parts: Parts, mean: bool = False) -> Array:
        kind = exact_type(4 * (abs(scale.step) * self.reach + abs(scale.constant)))
        amounts = parts.total(self.entries[scale.column]).astype(kind) * scale.step
        sizes = np.maximum(1, parts.copies.sum(axis=1)) if mean else 1
        return np.asarray(amounts // sizes + scale.constant)

    def values(self, owner: PartGauge | SumOverParts, parts: Parts) -> Array:
        """0 for a part that it does not see."""
        values = np.zeros(len(parts), int)
        for c in np.unique(parts.own).tolist():
            found, own = [], parts[mask := parts.own == c]
            if c in owner.scales:
                mean = isinstance(owner, PartGauge) and owner.mean
                found.append(self._scaled(owner.scales[c], own, mean))
            for sides in owner.misses.get(c, ()) if isinstance(owner, SumOverParts) else ():
                missed = np.array([self._scaled(side, own) for side in sides])
                found.append(missed.max(axis=0, initial=0) if sides else np.zeros(len(own), int))
            if found:
                values = values.astype(np.result_type(values, *found[:1]))
                values[mask] = sum(found)
        return values

    def allowed(self, c: int, parts: Parts, ranges: Sequence[Ends]) -> Parts:
        """Those of these parts of one class that keep its rows and the matroid."""
        for line in self.lines(c, ranges):
            parts = parts[line.keeps(parts.total(self.entries[line.column]))]
        for line in self.shapes[c].or_zero:
            totals = parts.total(self.entries[line.column])
            parts = parts[line.keeps(totals) | (totals == 0)]
        for own in (own for own in self.gauges if own.mean and c in own.scales):
            parts = parts[PartLine(0, 0, *own.window(ranges)).keeps(self.values(own, parts))]
        if matroid := self.matroid:
            rows = ([e for e in row if e >= 0] for row in parts.elements.tolist())
            parts = parts[np.fromiter(map(matroid.is_independent, rows), bool, len(parts))]
        return parts

    def addable(self, part: Part) -> list[int]:
        """The elements of which one more copy keeps all but the matroid."""
        held = np.zeros(self.size, int)
        held[list(part.members)] = part.copies or 1
        fits = held < self.shapes[part.kind].each
        for line in self.lines(part.kind, ()):
            if line.most is not None:
                entries = self.entries[line.column]
                fits &= entries <= line.most - int(entries @ held)
        return list(np.flatnonzero(fits).tolist())


def _within(copies: Copies) -> Copies:
    return copies._replace(each=min(copies.each, copies.most))


def suits(question: Capped) -> bool:
    """Whether there are several parts, and few enough classes and entries to lay out."""
    model, classes = question.model, question.classes
    entries = model.size * (len(model.columns) + len(classes))
    copies = sum(own.most for own in model.copies or ())
    is_split = sum(own.parts for own in classes) > 1 and len(classes) <= MOST_CLASSES
    return is_split and 0 < entries <= MOST_ENTRIES and copies <= MOST_COPIES


def _is_downward(question: Capped) -> bool:
    """Whether nothing is lost by emptying a part."""
    model, objectives = question.model, question.model.objectives
    rules = [*model.part_rules, *(rule for own in objectives for rule in own.rules)]
    terms = [term for rule in model.overall_rules for term in rule.terms]
    terms += [term for own in objectives if own.type == "total" for term in own.measures[0].terms]
    return not (
        any(own.type in ("spread", "misses") for own in objectives)
        or any(measure.mean for own in objectives for measure in own.measures)
        or any(rule.or_zero or (rule.least or 0) > 0 for rule in rules)
        or any((rule.least or 0) > 0 for rule in model.overall_rules)
        or any(column.is_signed for column in model.columns)
        or any(term.column or term.constant < 0 for term in terms)
    )
