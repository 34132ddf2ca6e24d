"""Whether two models ask one question, however each was spelt."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from itertools import groupby

from gmpy2 import mpq

from certify.models.splits.model import Column, Copies, Rule, SplitModel, Term


def same_question(first: SplitModel, second: SplitModel) -> bool:
    """Matroids are the caller's to compare. The order of rules and measures is immaterial."""
    numbers: dict[Hashable, int] = {}
    return _essence(first, numbers) == _essence(second, numbers)


def _essence(model: SplitModel, numbers: dict[Hashable, int]) -> Hashable:
    def number(column: Column | None) -> int:
        return numbers.setdefault(column.key if column and column.units else None, len(numbers))

    def limits(rules: Iterable[Rule], *, joined: bool) -> list[Hashable]:
        """For each kind. Limits on one column that must all hold are one limit."""
        listed: list[dict[Hashable, tuple[mpq | None, mpq | None]]] = [{} for _ in model.kinds]
        for rule in rules:
            least, most = _binding(rule) if joined else (rule.least, rule.most)
            key = number(rule.column), *(() if joined and not rule.or_zero else (least, most))
            for own in (listed[kind] for kind in model.kinds_of(rule)):
                low, high = own.get(key, (least, most))
                lows, highs = (
                    [n for n in ends if n is not None] for ends in ((low, least), (high, most))
                )
                own[key] = max(lows, default=None), min(highs, default=None)
        return [
            frozenset(pair for pair in own.items() if pair[1] != (None, None)) for own in listed
        ]

    def values(terms: Sequence[Term]) -> list[Hashable]:
        seen = model.by_kind(terms)
        own = (seen.get(kind) for kind in range(len(model.kinds)))
        return [term and (number(term.column), term.factor, term.constant) for term in own]

    overall = sorted(model.overall_rules, key=lambda rule: rule.name)
    by_kind = [limits(model.part_rules, joined=True), *(values(rule.terms) for rule in overall)]
    shape: list[Hashable] = [(rule.least, rule.most) for rule in overall]
    for objective in model.objectives:
        measures = sorted(objective.measures, key=lambda measure: measure.name)
        shape.append((objective.name, objective.type, *(measure.mean for measure in measures)))
        by_kind.append(limits(objective.rules, joined=False))
        by_kind.append([len(objective.rules) * (objective.type == "misses")] * len(model.kinds))
        by_kind += (values(measure.terms) for measure in measures)
    # The parts keep their order, but alike ones may be one kind or several.
    kinds = groupby(
        zip(model.kinds, *by_kind), lambda k: (k[0].name, k[0].optional, k[0].only, *k[1:])
    )
    parts = [(data, sum(kind.count for kind, *_ in alike)) for data, alike in kinds]
    return (
        tuple(model.elements),
        tuple(model.copies or [Copies()] * model.size),
        tuple(shape),
        tuple(parts),
    )


def _binding(rule: Rule) -> tuple[mpq | None, mpq | None]:
    """No total is negative unless some entry is."""
    is_idle = rule.least is not None and rule.least <= 0 and not rule.column.is_signed
    return None if is_idle else rule.least, rule.most
