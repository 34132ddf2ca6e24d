"""Where there are many copies: first answers as patterns, and a smaller model for large parts."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate, pairwise
from random import Random

from gmpy2 import mpq

from certify.engines.covering.cases import CoverCase
from certify.engines.covering.diving import Dive
from certify.engines.covering.mixtures import MixtureProgram
from certify.engines.covering.parts import TooManyParts
from certify.engines.covering.puzzle import Puzzle, suits
from certify.engines.exact.memory import Memory
from certify.engines.splitting.capped import Capped, ceiling
from certify.engines.splitting.merging import Merged, equal_elements, merged_if_smaller
from certify.engines.work import Effort
from certify.models.matroids import Uniform
from certify.models.splits.model import ZERO, Answer, Column, Copies, Part, Rule, SplitModel, Term

# Parts are peeled if that takes so many members from each.
LEAST_PEELED = 20
# About so many are left: enough for a fine aim, and few enough for an exact table.
CORE = 10


def simplest(question: Capped) -> Capped:
    """Equal elements are one. Of a uniform matroid, the sizes say all."""
    if isinstance(question.model.matroid, Uniform):
        return Merged(question, equal_elements(question))
    return merged_if_smaller(question)


def answer_of(question: Capped, parts: Sequence[Part]) -> Answer:
    """From parts of the question's classes and elements to the model's kinds and elements."""
    model, answer = question.model, []
    room = [[[k, model.kinds[k].count] for k in reversed(own.kinds)] for own in question.classes]
    repeated = Counter[tuple[int, tuple[tuple[int, int], ...]]]()
    for part in parts:
        repeated[part.kind, tuple(sorted(part.held()))] += part.repeats
    for (c, held), left in repeated.items():
        part = part_of(c, dict(held))
        while left:
            kind = room[c][-1]
            if taken := min(left, kind[1]):
                answer.append(part._replace(kind=kind[0], repeats=taken))
                left, kind[1] = left - taken, kind[1] - taken
            else:
                room[c].pop()
    whole = question.unmerged(answer) if isinstance(question, Merged) else answer
    if (question.whole if isinstance(question, Merged) else question).model.copies:
        return whole
    return [own._replace(repeats=1) for own in whole for _ in range(own.repeats)]


def part_of(kind: int, held: dict[int, int], repeats: int = 1) -> Part:
    members = sorted(e for e, copies in held.items() if copies)
    copies = [held[e] for e in members]
    return Part(kind, members, copies if max(copies, default=1) > 1 else None, repeats)


def by_patterns(model: SplitModel, memory: Memory, seed: int, effort: Effort) -> Answer | None:
    """In a time that does not grow with the copies. It may break rules."""
    question = Capped.at(model, 0, ())
    if len(model.kinds) == 1 and not model.kinds[0].optional:
        return _dealt(question)
    if question.last.type != "total" or not suits(question):
        return None
    question = simplest(question)
    terms = model.by_kind(question.last.measures[0].terms)
    dearest = sum((model.kinds[k].count * own.constant for k, own in terms.items()), ZERO)
    if not (puzzle := Puzzle(question, memory)).is_downward:
        return None
    case = CoverCase.first(puzzle.at(ceiling(dearest / question.unit)))
    try:
        dive = Dive(case, MixtureProgram(case, strict=True), Random(seed))
    except TooManyParts:
        return None
    dive.advance(effort)
    return answer_of(question, dive.solution) if dive.solution else None


def _dealt(question: Capped) -> Answer:
    """The copies go round the parts, the heaviest first."""
    model, k = question.model, question.model.kinds[0].count
    columns = (term.column for own in question.last.measures for term in own.terms if term.column)
    weights = next((own.units for own in columns), {})
    order = sorted(range(model.size), key=lambda e: -weights.get(e, 0))
    ends = [0, *accumulate(model.copies_of(e).least for e in order)]
    return [
        part_of(
            0, {e: (p - a) // k - (p - b) // k for e, (a, b) in zip(order, pairwise(ends))}, q - p
        )
        for p, q in pairwise(sorted({k, *(end % k for end in ends)}))
    ]


def peeled(question: Capped) -> tuple[Capped, dict[int, int]] | None:
    """What is left to decide if every part gets nearly its share of each element; and those shares.

    A solution of that gives one of the question, but a refutation shows nothing.
    """
    model = question.model
    measures = [measure for own in model.objectives for measure in own.measures]
    if len(model.kinds) > 1 or not question.is_closed_system or model.overall_rules:
        return None
    if any(own.mean for own in measures) or any(rule.or_zero for rule in model.part_rules):
        return None
    k, copies = model.kinds[0].count, list(map(model.copies_of, range(model.size)))
    # Rounding down leaves a part half a copy of each element; this leaves it some more.
    spare = (CORE + model.size // 2 - 1) // model.size
    base = {e: own.least // k - spare for e, own in enumerate(copies) if own.least // k > spare}
    if sum(base.values()) < LEAST_PEELED or any(own.rules for own in model.objectives):
        return None

    def held(column: Column | None) -> mpq:
        return (
            column.unit * sum(column.units.get(e, 0) * n for e, n in base.items())
            if column
            else ZERO
        )

    def rule(own: Rule) -> Rule:
        least, most = (
            end if end is None else end - held(own.column) for end in (own.least, own.most)
        )
        return own._replace(least=least, most=most)

    def terms(listed: Sequence[Term]) -> tuple[Term, ...]:
        return tuple(t._replace(constant=t.constant + t.factor * held(t.column)) for t in listed)

    for e, count in base.items():
        left = copies[e].least - k * count
        copies[e] = Copies(left, left, max(0, min(left, copies[e].each - count)))
    objectives = [
        own._replace(measures=tuple(m._replace(terms=terms(m.terms)) for m in own.measures))
        for own in model.objectives
    ]
    sizes = Rule("", Column.counting("", range(model.size)), *map(mpq, question.sizes[0]))
    rules = list(map(rule, [*model.part_rules, sizes]))
    return Capped(
        replace(model, copies=copies, rules=rules, objectives=objectives), question.caps
    ), base
