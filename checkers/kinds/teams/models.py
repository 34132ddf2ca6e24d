"""A request for teams, read as the model of a split."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from gmpy2 import mpq

from checkers.kinds.teams.request import Request
from checkers.proofs.splits.answers import Answer, Entry
from checkers.proofs.witnesses import Parts
from checkers.reading.models import (
    ONE,
    ZERO,
    Column,
    Copies,
    Kind,
    Measure,
    Model,
    Objective,
    Rule,
    Term,
)
from checkers.reading.nodes import Node
from checkers.reading.rosters import Category

# A rule takes the memory of about this many coefficients.
CELLS_PER_RULE = 4


class TeamModel:
    """`model` has the rules of `sizes`, `together` and `apart` in turn, and no objective yet."""

    def __init__(self, request: Request) -> None:
        self._request, roster = request, request.roster
        self._alike = min(request.shares) == max(request.shares)
        kinds = [Kind("", request.k)] if self._alike else [Kind("", 1)] * request.k
        self._kinds = every = range(len(kinds))
        self.sizes = [] if request.by_weight else self._windows(list(range(roster.size)))
        self.together = [
            Rule(value, Column({group[0]: 1, other: -1}), every, ZERO, ZERO)
            for value, group in _groups(roster.together)
            for other in group[1:]
        ]
        self.apart = [
            Rule(value, Column.counting(group), every, None, ONE)
            for value, group in _groups(roster.apart)
        ]
        self.rules = [*self.sizes, *self.together, *self.apart]
        self.model = Model(roster.index, [Copies()] * roster.size, None, kinds, self.rules, [])

    def answer(self, node: Node, parts: Parts) -> Answer:
        entries = [
            Entry(0 if self._alike else p, dict.fromkeys(part, 1)) for p, part in enumerate(parts)
        ]
        return Answer(node, self.model, entries)

    def with_misses(self, node: Node, *later: Objective) -> Model:
        """The worst miss is its first objective."""
        groups = [group for _, group in _groups(self._request.roster.categories)]
        node.budget.hold(node, CELLS_PER_RULE * len(groups) * len(self._kinds))
        rules = [rule for group in groups for rule in self._windows(group)]
        return replace(self.model, objectives=[Objective("", "worst-miss", rules=rules), *later])

    def spread(self) -> Objective:
        request, measures = self._request, []
        for score in request.roster.scores:
            column, factor = Column.of(dict(enumerate(score.values))), 1 / request.scale(score)
            whole = ZERO if self._alike else factor * sum(score.values, ZERO)
            terms = [Term([k], column, factor, -request.shares[k] * whole) for k in self._kinds]
            measures.append(Measure(score.name, terms))
        return Objective("", "spread", measures)

    def _windows(self, group: list[int]) -> list[Rule]:
        column, window = Column.counting(group), self._request.window
        return [Rule("", column, [k], *map(mpq, window(len(group), k))) for k in self._kinds]


def _groups(columns: list[Category]) -> Iterator[tuple[str, list[int]]]:
    """With their values. A group of one can neither break a rule nor miss its window."""
    return (own for column in columns for own in column.groups.items() if len(own[1]) > 1)
