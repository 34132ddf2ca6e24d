"""Where nothing is lost by emptying a part, only parts that can take nothing more need be tried."""

from __future__ import annotations

from collections import Counter

from checkers.proofs.splits.parts.cases import Stock
from checkers.proofs.splits.parts.lists import Part, ones, set_of
from checkers.proofs.splits.parts.rows import total_of
from checkers.reading.models import NO_COLUMN, Model, Sum


def obstacle(model: Model) -> str | None:
    """What could make a part worse by losing a copy, or a sum change when a copy moves."""
    rules, types = list(model.rules_of_one_part()), {own.type for own in model.objectives}
    sums = [rule for rule in model.rules if isinstance(rule, Sum)]
    totals = [own.measures[0] for own in model.objectives if own.type == "total"]
    terms = [
        term for listed in [*(s.terms for s in sums), *(t.terms for t in totals)] for term in listed
    ]
    leasts = [rule.least for rule in rules] + [rule.least for rule in sums]
    obstacles = {
        "a spread": "spread" in types,
        "a sum of misses": "misses" in types,
        "a mean": model.has_mean(),
        "a rule with or_zero": any(rule.or_zero for rule in rules),
        "a negative entry": any(column.negative for column in model.columns()),
        "a positive least": any(least is not None and least > 0 for least in leasts),
        "a sum with a column": any(term.column is not NO_COLUMN for term in terms),
        "a sum with a negative constant": any(term.constant < 0 for term in terms),
    }
    return next((name for name, present in obstacles.items() if present), None)


def is_full(stock: Stock, part: Part) -> bool:
    """No copy that it could take is sure to be in another part."""
    members, matroid = part.members, stock.model.matroid
    if part.addable is None:
        part.addable = set_of(_addable(stock, part))
    for e in ones(part.addable):
        stock.budget.spend(stock.node, 8 + len(members))
        if stock.least(e) > members.count(e) and (
            not matroid or matroid.independent([*members, e])
        ):
            return False
    return True


def _addable(stock: Stock, part: Part) -> list[int]:
    """The elements of which one more copy keeps each, `only` and the rows, in any case."""
    kind, copies, members = stock.model.kinds[part.own], stock.model.copies, part.members
    bands = stock.rows.bands(part.own, ())
    stock.budget.spend(
        stock.node, (1 + len(bands)) * (len(copies) + len(members) + 10) * stock.length
    )
    found = list(range(len(copies)) if kind.only is None else kind.only)
    # The last rows are the objectives', which most often leave nothing.
    for band in reversed(bands):
        if band.most is not None:
            room, entries = band.most - total_of(band.column, members), band.column.entries
            found = [e for e in found if entries.get(e, 0) <= room]
    held = Counter(members)
    return [e for e in found if held[e] < copies[e].each]
