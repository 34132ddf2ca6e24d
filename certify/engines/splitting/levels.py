"""Bounds that take no search: the totals must add up, and each element must fit somewhere."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple

from gmpy2 import mpq

from certify.engines.splitting.capped import Capped, ceiling, floor
from certify.engines.splitting.refutations import ByParts, Factor, LeastValue, Prices
from certify.models.splits.model import Measure, Rule


class Ends(NamedTuple):
    """In every answer some part's value is at most `low`, and some part's at least `high`."""

    low: mpq
    high: mpq


def _first(holds: Callable[[int], bool], least: int, most: int) -> int:
    """The least number from which on it holds, given that it does at `most`."""
    while least < most:
        middle = (least + most) // 2
        least, most = (least, middle) if holds(middle) else (middle + 1, most)
    return least


def nearest_ends(question: Capped, measure: Measure, unit: mpq) -> Ends | None:
    """For a measure of one column, whose totals are whole units and add up to a known sum."""
    by_kind = question.model.by_kind(measure.terms)
    terms = [by_kind[own.kind] for own in question.classes if own.kind in by_kind]
    if measure.mean or not question.is_closed_system or len(terms) < len(question.classes):
        return None
    if (column := terms[0].column) is None or any(term.column is not column for term in terms):
        return None
    whole, counts = question.whole_total(column), [own.parts for own in question.classes]
    steps = [term.factor * column.unit for term in terms]

    def held(units: int, rounded: Callable[[mpq], int]) -> int:
        totals = ((units * unit - term.constant) / step for term, step in zip(terms, steps))
        return sum(count * rounded(total) for count, total in zip(counts, totals))

    # At this value the parts would hold just the whole, if their totals need not be whole.
    spare = sum(count * term.constant / step for count, term, step in zip(counts, terms, steps))
    level = (whole + spare) / sum(count / step for count, step in zip(counts, steps))
    near = floor((level - max(steps)) / unit), ceiling((level + max(steps)) / unit) + 1
    low = _first(lambda units: held(units, ceiling) > whole, *near) - 1
    return Ends(low * unit, _first(lambda units: held(units, floor) >= whole, *near) * unit)


def level_bounds(question: Capped) -> Iterator[tuple[mpq, ByParts]]:
    """Lower bounds on the last objective, with their proofs."""
    objective, first = question.last, question.first_row(len(question.caps))
    if objective.type not in ("greatest", "spread"):
        return
    for row, measure in enumerate(objective.measures, first):
        too_little, too_much = Prices([Factor(row, 1)]), Prices([Factor(row, -1)])
        if (ends := nearest_ends(question, measure, question.unit)) is None:
            pass
        elif objective.type == "greatest":
            yield ends.high, ByParts([too_little])
        else:
            proof = ByParts([LeastValue(row, ends.low), too_little, too_much], plain=True)
            yield ends.high - ends.low, proof
        if objective.type == "greatest":
            yield from _by_largest(question, row, measure)


def _alone(question: Capped, element: int, rows: list[int]) -> ByParts:
    """The proof that no part can hold this element, within these rows."""
    prices = [int(e == element) for e in range(question.model.size)]
    return ByParts([Prices(prices=prices, knapsacks=rows)])


def _by_largest(question: Capped, row: int, measure: Measure) -> Iterator[tuple[mpq, ByParts]]:
    model = question.model
    terms = model.by_kind(measure.terms)
    if measure.mean or any(own.kind not in terms for own in question.classes):
        return
    alone: dict[int, mpq] = {}
    for kind in (own.kind for own in question.classes):
        column, _, factor, constant = terms[kind]
        if column is None or column.is_signed:
            return
        for e in model.may_hold(kind):
            value = constant + factor * column.unit * column.units.get(e, 0)
            alone[e] = min(value, alone.get(e, value))
    if needed := [e for e in alone if model.copies_of(e).least]:
        largest = max(needed, key=alone.__getitem__)
        yield alone[largest], _alone(question, largest, [row])


def homeless(question: Capped) -> tuple[list[int], int] | None:
    """Rules that keep one element out of every part, and that element."""
    model = question.model
    barred: list[dict[int, int]] = [{} for _ in model.elements]
    for at, rule in enumerate(model.rules):
        if isinstance(rule, Rule) and rule.most is not None and not rule.column.is_signed:
            most = max(0, floor(rule.most / rule.column.unit))
            for e in (e for e, amount in rule.column.units.items() if amount > most):
                barred[e] |= dict.fromkeys(model.kinds_of(rule), at)
    for e, rules in enumerate(barred):
        open_to = (k for k, kind in enumerate(model.kinds) if kind.only is None or e in kind.only)
        if model.copies_of(e).least and all(kind in rules for kind in open_to):
            return sorted(set(rules.values())), e
    return None


def homeless_proof(question: Capped, element: int) -> ByParts:
    """For the question that has only the rules that `homeless` named."""
    return _alone(question, element, list(map(question.rule_row, range(len(question.model.rules)))))
