"""The ways to search a task. Each prepares the model once, and then makes engines cheaply."""

from __future__ import annotations

from abc import ABC, abstractmethod

from certify.engines import tariffs
from certify.engines.exact.bounds import Bounds
from certify.engines.exact.branching import Branching
from certify.engines.exact.diagram import Diagram
from certify.engines.exact.engine import Engine
from certify.engines.exact.levels import Level, cut_into_levels, open_pairs
from certify.engines.exact.ordering import narrow_order
from certify.engines.exact.presolve import System, presolve
from certify.engines.exact.widening import Widening

# Solving an equation of three terms never lengthens a row by more than one.
SHORT_EQUATION = 3
# Branching propagates better on a load's own terms than along a chain of running loads. Chains
# are written out up to this length, and only if few, since that takes the square of their length.
LONG_EQUATION = 24
# With more rows open at an average level, cases hardly ever repeat and lemmas are huge.
MOST_OPEN_ROWS = 2_000
# Widening pays with one or two running loads at a time. Each keeps about five rows open, and more
# of them multiply the intervals.
MOST_WIDENED_ROWS = 12
# A model is long if fewer rows than this part of its variables are open at an average level.
LONG_MODEL_WIDTH = 1 / 4
# Branching repeats itself on a long model, so it keeps only a small part of the work there.
LONG_MODEL_SHARE = 8


class SearchMethod(ABC):
    """`share` weighs its turns against the other's. `restarts` if a better bound asks for that."""

    share = 1
    restarts = False

    def __init__(self, bounds: Bounds) -> None:
        self.bounds, self.task, self.budget = bounds, bounds.task, bounds.budget

    @abstractmethod
    def engine(self, threshold: int) -> Engine | None:
        """A new search, or None if this method does not suit the model."""

    def forget(self) -> int:
        """Prepare the model anew when next asked, with new rank rows. Returns the work of that."""
        return 0

    def _presolved(self, longest: int) -> System:
        task, ranks = self.task, self.task.ranks
        extra = task.implied + (ranks.rows if ranks else [])
        return presolve(task.model, extra, self.budget, longest=longest, keep_choices=bool(ranks))


class ByBranching(SearchMethod):
    # Its first decisions were taken with a poor bound, and may be poor ones.
    restarts = True
    _system: System | None = None

    def engine(self, threshold: int) -> Engine:
        if self._system is None:
            few = self.task.model.has_few_loads
            self._system = self._presolved(LONG_EQUATION if few else SHORT_EQUATION)
        return Branching(self._system, self.task.ranks, threshold, self.budget)


class ByDiagram(SearchMethod):
    _levels: tuple[System, list[Level]] | None = None
    _rebuilt = False
    _suits = True
    _work = 0
    _search: type[Diagram] = Diagram
    _most_open_rows = MOST_OPEN_ROWS

    def engine(self, threshold: int) -> Engine | None:
        if self._suits and not self._levels:
            self._levels = self._prepared()
        return self._search(*self._levels, self.task.ranks, threshold) if self._levels else None

    def forget(self) -> int:
        self._levels, self._rebuilt = None, True
        return self._work

    def _prepared(self) -> tuple[System, list[Level]] | None:
        system = self._presolved(SHORT_EQUATION)
        preferred = list(self.task.order or range(self.task.model.objective))
        order = narrow_order(system, preferred, self.budget)
        width = open_pairs(system, order) / max(1, len(order))
        if width > self._most_open_rows:
            self._suits = False
            return None
        # A matroid is learnt here only by rebuilding, which is too slow to deserve more work.
        is_long = width < LONG_MODEL_WIDTH * len(order) and not self._rebuilt
        self.share = LONG_MODEL_SHARE if is_long else 1
        entries = self.bounds.size + sum(len(row.terms) for row in system.rows)
        self._work = tariffs.PRESOLVING(entries)
        self.bounds.spent += self._work
        return system, cut_into_levels(system, order, self.budget)


class ByWidening(ByDiagram):
    _search = Widening
    _most_open_rows = MOST_WIDENED_ROWS

    def engine(self, threshold: int) -> Engine | None:
        model = self.task.model
        has_running_loads = len(model.names) > model.objective + 1
        return super().engine(threshold) if has_running_loads else None
