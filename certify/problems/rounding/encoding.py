"""A rounding as the improving search sees it: items with options, and rows on the free elements."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np
from gmpy2 import mpq

from certify.engines.arrays import Floats, Indices
from certify.engines.improving.beam import Options
from certify.engines.improving.layouts import Layout
from certify.engines.improving.placements import Placement
from certify.engines.improving.selections import BasisSubset, Subset
from certify.engines.lp.program import ONE, Constraint
from certify.models.instances import AssignmentInstance
from certify.models.matroids import Laminar, Matroid
from certify.problems.rounding.free_rows import FreeRows
from certify.problems.rounding.model import RoundingModel


@dataclass(frozen=True)
class BetterRounding:
    """Which of the `free` elements to choose, to beat the `discrepancy` of y within `cost_limit`.

    `odds` say how likely each of them is to be chosen.
    """

    model: RoundingModel
    prefix: bool
    y: list[mpq]
    discrepancy: mpq
    cost_limit: mpq
    free: list[int]
    odds: Floats


def groups_of(matroid: Matroid | None, free: Sequence[int]) -> Indices | None:
    """Each free element's group, if the bases are the sets with so many from each group."""
    if not isinstance(matroid, Laminar):
        return None
    chains = list(map(matroid.chains.__getitem__, free))
    if set(map(len, chains)) != {1}:
        return None
    return np.fromiter(chain.from_iterable(chains), dtype=np.intp)


class Encoding:
    """Every free element is an item, with the options no and yes. The last row is the cost.

    `offers[i, o]` is the place among the free elements that option o of item i chooses, or -1.
    `matroid` is set if the rows do not say what a basis is. Otherwise prefixes are `running` rows.
    """

    def __init__(self, question: BetterRounding) -> None:
        self.question, model, free = question, question.model, question.free
        self.start = np.array([int(question.y[e]) for e in free])
        self._groups = groups_of(model.matroid, free)
        self.matroid = model.matroid if self._groups is None else None
        rows = FreeRows(free, question.y, question.discrepancy)
        if not question.prefix:
            for row in model.rows:
                rows.add(row)
        elif self.matroid:
            rows.add_prefixes(model.weights or [], model.x or [])
        else:
            for line in model.lines:
                rows.add_running(line, model.weights or [])
        for members in self._counted_sets():
            count = sum(question.y[e] for e in members)
            rows.add(Constraint(dict.fromkeys(members, ONE), count, count), hard=True)
        costs = {e: model.costs[e] for e in free}
        fixed = model.cost(question.y) - sum(cost for e, cost in costs.items() if question.y[e])
        rows.add(Constraint(costs, None, question.cost_limit - fixed), hard=True)
        self._matrix, self.goal = rows.matrix(), rows.goal()
        self.running = ~self.goal.limits.hard if question.prefix and not self.matroid else None
        self._offers, self._odds = self._items()

    def _counted_sets(self) -> list[list[int]]:
        if self._groups is None:
            return [self.question.free] if self.matroid else []
        members = defaultdict(list)
        for e, group in zip(self.question.free, self._groups.tolist()):
            members[group].append(e)
        return list(members.values())

    def _items(self) -> tuple[Indices, Floats]:
        odds = self.question.odds
        offers = np.column_stack([np.full(len(odds), -1), np.arange(len(odds))])
        return offers, np.column_stack([1 - odds, odds])

    def options(self) -> Options:
        options = Options(np.pad(self._matrix, ((0, 0), (0, 1))).T[self._offers], self._odds)
        if self.running is not None:
            options.deltas[:] -= (options.moments()[0] * self.running)[:, None]
        return options

    def chosen_by(self, choices: Indices) -> Indices:
        """0 or 1 for each free element."""
        chosen = np.zeros(len(self.start) + 1, dtype=np.intp)
        chosen[self._offers[np.arange(len(choices)), choices]] = 1
        return chosen[:-1]

    def layout(self) -> Layout:
        if self.matroid is None:
            return Subset(self._matrix, self.start, self._groups)
        return BasisSubset(self._matrix, self.start, self.matroid, self.question.free, self.kept())

    def kept(self) -> list[int]:
        """The chosen elements that are not free."""
        free = set(self.question.free)
        return [e for e, value in enumerate(self.question.y) if value and e not in free]

    def state_of(self, chosen: Indices) -> Indices:
        return chosen

    def chosen_in(self, state: Indices) -> Indices:
        return state


class JobEncoding(Encoding):
    """The items of an assignment are its jobs, in their order, and their options the machines."""

    def __init__(self, question: BetterRounding, instance: AssignmentInstance) -> None:
        edges = [instance.edges[e] for e in question.free]
        self._jobs = np.unique([edge.job for edge in edges], return_inverse=True)[1]
        self._machines = np.array([edge.machine for edge in edges])
        self._edge_at = np.full((self._jobs.max() + 1, len(instance.machines)), -1)
        self._edge_at[self._jobs, self._machines] = np.arange(len(edges))
        super().__init__(question)

    def _counted_sets(self) -> list[list[int]]:
        return []

    def _items(self) -> tuple[Indices, Floats]:
        offers = -np.sort(-self._edge_at, axis=1)[:, : np.bincount(self._jobs).max()]
        return offers, np.append(self.question.odds, 0)[offers]

    def layout(self) -> Layout:
        by_edge = self._matrix[self._machines, np.arange(len(self.start))]
        sizes, odds, costs = (
            np.append(values, 0)[self._edge_at]
            for values in (by_edge, self.question.odds, self._matrix[-1])
        )
        features = np.zeros((1, len(odds)), dtype=np.intp)
        return Placement(features, sizes[None], odds, costs[None], self.state_of(self.start))

    def state_of(self, chosen: Indices) -> Indices:
        state = np.zeros(len(self._edge_at), dtype=np.intp)
        state[self._jobs[chosen > 0]] = self._machines[chosen > 0]
        return state

    def chosen_in(self, state: Indices) -> Indices:
        chosen: Indices = (state[self._jobs] == self._machines).astype(np.intp)
        return chosen
