"""A model and its answers in the words of ModelWords.v. The reader sees all of this."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from gmpy2 import mpq

from certify.exports.coq.matroids import Elements
from certify.exports.coq.syntax import annotated, flag, integer, integers, name, rational
from certify.exports.coq.theorem import Theorem
from certify.models.splits.model import (
    Answer,
    Column,
    Kinds,
    Measure,
    Objective,
    Overall,
    Rule,
    SplitModel,
    Term,
)
from certify.values.errors import InputError

# An answer is printed with every copy of every part.
MOST_COPIES = 100_000
_AIMS = {
    "greatest": "GreatestOf",
    "spread": "SpreadOf",
    "worst-miss": "WorstMiss",
    "misses": "AllMisses",
}


def _limits(least: mpq | None, most: mpq | None) -> str:
    return " ".join("None" if end is None else f"(Some {rational(end)}%Q)" for end in (least, most))


def _selection(chosen: Kinds | Iterable[int]) -> str:
    return "Every" if chosen is None else f"(Only {integers(chosen)})"


def _list(rows: Iterable[tuple[str, str]]) -> str:
    return f"\n  {annotated(rows)}"


class ModelTerms:
    """Defines `instance`, with `objective_0` and so on. `form` is the rule of independence."""

    def __init__(self, theorem: Theorem, model: SplitModel, elements: Elements, form: str) -> None:
        self._theorem, self._model, self._elements = theorem, model, elements
        self._columns = {column: f"column_{at}" for at, column in enumerate(model.columns)}
        self._define_supply()
        for column, called in self._columns.items():
            theorem.define(f"{name(column.name)}.", f"{called} : column", self._entries(column))
        kinds = annotated(
            (
                f"Kind {integer(kind.count)} {flag(kind.optional)}"
                f" {_selection(None if kind.only is None else sorted(kind.only))}",
                f"{at}: {name(kind.name)}",
            )
            for at, kind in enumerate(model.kinds)
        )
        theorem.define("The kinds of part.", "given_kinds : list part_kind", kinds)
        rules = annotated(
            (self._rule(rule), f"{at}: {name(rule.name)}") for at, rule in enumerate(model.rules)
        )
        theorem.define("The rules.", "given_rules : list split_rule", rules)
        whole = f"Model given_supply {form} given_kinds given_rules"
        theorem.define("The model.", "instance : model", whole)
        for j, objective in enumerate(model.objectives):
            theorem.define(f"{name(objective.name)}.", f"objective_{j} : aim", self._aim(objective))

    def _define_supply(self) -> None:
        copies = map(self._model.copies_of, range(self._model.size))
        lines = self._elements.column(f"Copies {' '.join(map(integer, own))}" for own in copies)
        self._theorem.define("The elements.", "given_supply : list copies", lines)

    def _entries(self, column: Column) -> str:
        return annotated(
            (f"({e}, {rational(entry)}%Q)", name(self._model.elements[e]))
            for e, entry in zip(column.elements, column.values, strict=True)
            if entry
        )

    def _part_rule(self, rule: Rule) -> str:
        column, limits = self._columns[rule.column], _limits(rule.least, rule.most)
        return f"PartRule {_selection(rule.kinds)} {column} {limits}"

    def _rule(self, rule: Rule | Overall) -> str:
        if isinstance(rule, Rule):
            return f"EachPart ({self._part_rule(rule)}) {flag(rule.or_zero)}"
        return f"AllParts {self._terms(rule.terms)} {_limits(rule.least, rule.most)}"

    def _terms(self, terms: Sequence[Term]) -> str:
        def line(term: Term) -> tuple[str, str]:
            column = self._columns[term.column] if term.column else "[]"
            numbers = f"{rational(term.factor)} {rational(term.constant)}"
            words = name(term.column.name) if term.column else "a constant"
            return f"Term {_selection(term.kinds)} {column} {numbers}", words

        return _list(map(line, terms))

    def _measure(self, measure: Measure) -> tuple[str, str]:
        return f"Measure {flag(measure.mean)} {self._terms(measure.terms)}", name(measure.name)

    def _aim(self, objective: Objective) -> str:
        if objective.type == "total":
            return f"TotalOf {self._terms(objective.measures[0].terms)}"
        rules = ((self._part_rule(rule), name(rule.name)) for rule in objective.rules)
        return _AIMS[objective.type] + _list([*map(self._measure, objective.measures), *rules])

    def define_answer(self, words: str, called: str, answer: Answer) -> None:
        if sum(part.repeats * (1 + part.size) for part in answer) > MOST_COPIES:
            cause = f"Coq takes an answer of at most {MOST_COPIES} parts and copies in all"
            raise InputError("--coq", cause)
        lines = (
            (
                f"Part {integer(part.kind)} {integers(part.listed())}",
                ", ".join(name(self._model.elements[e]) for e in part.members),
            )
            for part in answer
            for _ in range(part.repeats)
        )
        self._theorem.define(words, f"{called} : list part", annotated(lines))
