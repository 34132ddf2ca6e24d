"""The integer program that every solution of a question solves."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import gcd
from typing import NamedTuple

from gmpy2 import mpq

from checkers.proofs.splits.choices import Choices
from checkers.proofs.splits.questions import Goal, Question
from checkers.proofs.trees.program import CELLS_PER_ROW, Program, Row, Terms, negated
from checkers.reading.budget import cells_of
from checkers.reading.models import ONE, ZERO, Column, Measure, Objective, Rule, Sum, Term
from checkers.reading.nodes import Node
from checkers.reading.units import unit_of


class Reading(NamedTuple):
    """A value of a part, in units, which counts if all of `flags` are 1."""

    part: int
    terms: Terms
    constant: int
    flags: list[int]


class SplitProgram:
    """Builds `program` in the order of the page. `parts[p]` has the variables of part p."""

    def __init__(self, node: Node, question: Question, leaders: list[int]) -> None:
        self._node, self._budget, self._model = node, node.budget, question.model
        model, goals = question.model, question.goals
        self._choices = choices = Choices(node, question, len(leaders))
        self.parts, self._bounds, self._of_class = choices.parts, choices.bounds, choices.of_class
        self.program = Program(self._bounds, goals[-1].cap - goals[-1].base if goals else 0)
        self._add_copies()
        self._add_guards()
        if model.has_mean():
            self._add_sizes()
        if goals:
            self._add_objective(len(goals) - 1, goals[-1], last=True)
        self._add_leaders(leaders)
        for rule, on in zip(model.rules, choices.on):
            if isinstance(rule, Rule):
                self._add_rule(rule, on)
            else:
                self._add_sum(rule)
        for j, goal in enumerate(goals[:-1]):
            self._add_objective(j, goal, last=False)

    def _add_copies(self) -> None:
        choices: list[Terms] = [{} for _ in self._model.copies]
        for part in self.parts:
            for e, choice in part.choices.items():
                choices[e][choice] = 1
        for terms, (least, most, _) in zip(choices, self._model.copies):
            if least or sum(map(self._bounds.__getitem__, terms)) > most:
                self.program.add_range(terms, least, most)

    def _add_guards(self) -> None:
        for part in self.parts:
            for used in part.guard:
                size = dict.fromkeys(part.choices.values(), 1)
                most = sum(map(self._bounds.__getitem__, size))
                self.program.rows += Row(size | {used: -most}, 0), Row(negated(size) | {used: 1}, 0)

    def _add_sizes(self) -> None:
        for choices, guard, sized in self.parts:
            flags = dict.fromkeys(sized.values(), 1)
            self.program.add_equation(flags | dict.fromkeys(guard, -1), 1 - len(guard))
            sizes = {flag: -size for size, flag in sized.items()}
            self.program.add_equation(dict.fromkeys(choices.values(), 1) | sizes, 0)

    def _add_leaders(self, leaders: list[int]) -> None:
        for kind, own in zip(self._model.kinds, self._of_class):
            held = list(filter(kind.may_hold, leaders))
            for p in own[1:]:
                before = [self.parts[p - 1].choices[e] for e in held]
                for at, e in enumerate(held):
                    choice = self.parts[p].choices[e]
                    earlier = before[: at + (self._model.copies[e].most > 1)]
                    terms = {choice: 1} | dict.fromkeys(earlier, -self._bounds[choice])
                    self.program.rows.append(Row(terms, 0))

    def _total(self, p: int, column: Column, factor: int = 1) -> Terms:
        """A part's total in the column's units, times a factor."""
        choices, entries = self.parts[p].choices, column.entries
        shorter, longer = sorted((choices, entries), key=len)
        length = cells_of(column.bits + factor.bit_length())
        self._budget.spend(self._node, CELLS_PER_ROW + len(shorter) * length)
        # The coefficients are held by the rows that get them, but one row could be too many.
        self._budget.require_room(self._node, len(shorter) * length)
        return {choices[e]: entries[e] * factor for e in shorter if e in longer}

    def _add_row(
        self, terms: Terms, limit: int, under: Sequence[int] = (), unless: Sequence[int] = ()
    ) -> None:
        if under or unless:
            # The objective's coefficient is negative, so this takes it at 0.
            excess = max(0, -self.program.least(negated(terms)) - limit)
            terms = terms | dict.fromkeys(under, excess) | dict.fromkeys(unless, -excess)
            limit += excess * len(under)
        self._hold(terms, limit)
        self.program.rows.append(Row(terms, limit))

    def _hold(self, terms: Terms, limit: int = 0, rows: int = 1) -> None:
        bits = sum(map(int.bit_length, terms.values())) + limit.bit_length()
        self._budget.hold(self._node, rows * (CELLS_PER_ROW + len(terms) + bits // 128))

    def _add_limit(
        self,
        terms: Terms,
        unit: mpq,
        limits: tuple[mpq | None, mpq | None],
        under: Sequence[int] = (),
        unless: Sequence[int] = (),
    ) -> None:
        """The limit on a sum, whose coefficients are so many of `unit`."""
        (least, most), divisor = limits, gcd(*terms.values())
        unit = unit * divisor if divisor else ONE
        if divisor > 1:
            terms = {variable: a // divisor for variable, a in terms.items()}
        if most is not None:
            self._add_row(terms, int(most // unit), under, unless)
        if least is not None:
            self._add_row(negated(terms), int(-least // unit), under, unless)

    def _add_rule(self, rule: Rule, on: dict[int, int]) -> None:
        for p in self._choices.parts_of(rule.kinds):
            terms, unit = self._total(p, rule.column), rule.column.unit
            under = [on[p]] if rule.or_zero else self.parts[p].guard
            self._add_limit(terms, unit, (rule.least, rule.most), under)
            if rule.or_zero:
                self._add_limit(terms, unit, (ZERO, ZERO), unless=under)

    def _add_sum(self, rule: Sum) -> None:
        unit = unit_of([n for t in rule.terms for n in (t.constant, t.factor * t.column.unit)])
        terms, constant = self._sum_of_terms(rule.terms, unit)
        least, most = (n if n is None else n - constant * unit for n in (rule.least, rule.most))
        self._add_limit(terms, unit, (least, most))

    def _sum_of_terms(self, listed: list[Term], unit: mpq) -> tuple[Terms, int]:
        """In units, with the constants of the parts that are always used set apart."""
        terms: Terms = {}
        constant = 0
        with self._budget.borrowing():
            for reading in self._readings(Measure("", listed), unit):
                self._hold(reading.terms)
                terms |= reading.terms | dict.fromkeys(reading.flags, reading.constant)
                constant += 0 if reading.flags else reading.constant
        return terms, constant

    def _readings(self, measure: Measure, unit: mpq) -> Iterator[Reading]:
        seen = {own: term for term in measure.terms for own in term.kinds}
        for own, term in sorted(seen.items()):
            constant, step = int(term.constant / unit), term.factor * term.column.unit / unit
            for p in self._of_class[own]:
                if not measure.mean:
                    terms = self._total(p, term.column, int(step))
                    yield Reading(p, terms, constant, self.parts[p].guard)
                for size, flag in self.parts[p].sized.items() if measure.mean else ():
                    terms = self._total(p, term.column, int(step / size)) if size else {}
                    yield Reading(p, terms, constant, [flag])

    def _add_objective(self, j: int, goal: Goal, *, last: bool) -> None:
        objective = self._model.objectives[j]
        minus_d, most = ({self.program.objective: -1}, goal.base) if last else ({}, goal.cap)
        for terms, constant, flags in self._amounts(objective, goal.unit, self._choices.misses[j]):
            self._add_row(terms | minus_d, most - constant, flags)

    def _amounts(
        self, objective: Objective, unit: mpq, misses: list[dict[int, int]]
    ) -> Iterator[tuple[Terms, int, list[int]]]:
        """Each has terms, a constant, and its flags. Rows that they need are added on the way."""
        if objective.type == "total":
            yield *self._sum_of_terms(objective.measures[0].terms, unit), []
        elif objective.type == "greatest":
            for measure in objective.measures:
                yield from (reading[1:] for reading in self._readings(measure, unit))
        elif objective.type == "spread":
            for measure in objective.measures:
                yield from self._differences(measure, unit)
        elif objective.type == "worst-miss":
            for rule in objective.rules:
                yield from (reading[1:] for reading in self._overshoots(rule, unit))
        else:
            for rule, miss in zip(objective.rules, misses):
                for p, terms, constant, flags in self._overshoots(rule, unit):
                    self._add_row(terms | {miss[p]: -1}, -constant, flags)
            yield {choice: 1 for miss in misses for choice in miss.values()}, 0, []

    def _differences(self, measure: Measure, unit: mpq) -> Iterator[tuple[Terms, int, list[int]]]:
        totals = []
        for reading in self._readings(measure, unit):
            self._hold(reading.terms, rows=2)
            totals.append((self.program.add_total(reading.terms), reading))
        # Too many pairs are refused before the first is made.
        self._budget.require_room(self._node, CELLS_PER_ROW * len(totals) * (len(totals) - 1))
        self._budget.spend(self._node, len(totals) ** 2)
        for high, first in totals:
            for low, second in totals:
                if first.part != second.part:
                    constant = first.constant - second.constant
                    yield {high: 1, low: -1}, constant, first.flags + second.flags

    def _overshoots(self, rule: Rule, unit: mpq) -> Iterator[Reading]:
        """By how much each part's total is above the rule's limits, and then below."""
        for p in self._choices.parts_of(rule.kinds):
            terms = self._total(p, rule.column, int(rule.column.unit / unit))
            if rule.most is not None:
                yield Reading(p, terms, int(-rule.most / unit), self.parts[p].guard)
            if rule.least is not None:
                yield Reading(p, negated(terms), int(rule.least / unit), self.parts[p].guard)
