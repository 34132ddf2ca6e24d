"""Models whose first objective is the number of parts, where any number is on offer."""

from __future__ import annotations

from dataclasses import replace
from math import comb

from gmpy2 import mpq

from certify.engines.exact.proof import Fact, Fork, Rank, Step, Sum
from certify.engines.splitting.capped import Capped
from certify.engines.splitting.fewest import fewest_parts
from certify.engines.splitting.programs import SplitProgram
from certify.engines.splitting.refutations import ByCases
from certify.models.splits.model import SplitModel
from certify.values.budget import Budget

# A bound by rank has a leaf for each way to leave parts unused, and is not made past this many.
MOST_LEAVES = 2000


def counts_parts(model: SplitModel) -> bool:
    first = model.objectives[0] if model.objectives else None
    if first is None or first.type != "total" or len(model.kinds) > 1:
        return False
    terms = first.measures[0].terms
    return model.kinds[0].optional and [(t.column, t.constant) for t in terms] == [(None, 1)]


def with_at_most(model: SplitModel, parts: int) -> SplitModel:
    """It has the same best answers, provided that some answer has no more parts than this."""
    (kind,) = model.kinds
    return replace(model, kinds=[replace(kind, count=max(1, min(kind.count, parts)))])


def by_rank(question: Capped, budget: Budget) -> tuple[mpq, ByCases] | None:
    """The matroid alone needs so many parts: each that is used takes only the rank of some set."""
    model, count = question.model, question.model.kinds[0].count
    if model.matroid is None or model.copies or model.kinds[0].only is not None:
        return None
    fewest = fewest_parts(model.matroid, budget)
    if fewest.k < 2 or comb(count + 1, fewest.k) > MOST_LEAVES:
        return None
    program = SplitProgram(question)
    ranks = [Rank(p, fewest.violated) for p in range(count)]
    placed: list[tuple[Fact, int]] = [(program.element_rows[e], -1) for e in fewest.violated]

    def cases(p: int, unused: list[int]) -> Step:
        if p - len(unused) >= fewest.k:
            return program.model.measured[0]
        if count - len(unused) < fewest.k:
            held = (program.use_rows[q] if q in unused else ranks[q] for q in range(count))
            return Sum([*placed, *((fact, 1) for fact in held)])
        return Fork(program.used[p], True, 0, cases(p + 1, [*unused, p]), cases(p + 1, unused))

    return mpq(fewest.k), ByCases(program, cases(0, []))
