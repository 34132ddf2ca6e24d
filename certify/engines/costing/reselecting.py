"""Better bases and sets: greedy choices under the prices, and HiGHS's MIP on the likely choices."""

from __future__ import annotations

import numpy

from certify.engines import tariffs
from certify.engines.arrays import Array
from certify.engines.costing.relaxation import RootBound
from certify.engines.work import Effort

# Greedy passes in a row that may gain nothing, and the noise on their prices, in typical costs.
GREEDY_PATIENCE, GREEDY_NOISE = 20, 0.1
# Choices outside the best solution that the MIP may use at first, and the nodes that it gets.
FIRST_EXTRA, FIRST_NODES = 30, 100
# Factors on that number: while there is no solution, after a MIP that ended, and after one that
# did not. They keep it near the most that a MIP can finish.
SEEKING, GROWTH, SHRINKING = 3, 1.5, 0.8
# Noise on the ranks of the choices, so that each MIP sees some others.
RANK_NOISE = 0.4


class GreedyRefill:
    """A neighbourhood: take the cheapest element that keeps independence and the upper limits."""

    def __init__(self, relaxation: RootBound, seed: int) -> None:
        self.relaxation, self.problem = relaxation, relaxation.problem
        self.random, self.failures = numpy.random.default_rng(seed), 0
        rows = [self.problem.model.rows[number] for number in self.problem.limits]
        self.limits = [row.limit for row in rows]
        self.uses: list[list[tuple[int, int]]] = [[] for _ in range(self.problem.size)]
        for at, row in enumerate(rows):
            for choice, size in row.terms.items():
                self.uses[choice] += [(at, size)] * (size > 0)

    def __call__(self, effort: Effort) -> bool:
        relaxation, matroid = self.relaxation, self.problem.matroid
        if matroid is None or self.failures >= GREEDY_PATIENCE:
            return False
        typical = numpy.abs(relaxation.multipliers).mean() if len(relaxation.multipliers) else 0
        noise = self.random.normal(
            0, GREEDY_NOISE * typical * bool(self.failures), len(relaxation.multipliers)
        )
        order = numpy.argsort(relaxation.bound.form(relaxation.multipliers + noise), kind="stable")
        rooms, basis = list(self.limits), matroid.empty_set()
        for element in order.tolist():
            uses = self.uses[element]
            if all(size <= rooms[at] for at, size in uses) and basis.can_add(element):
                basis.add(element)
                for at, size in uses:
                    rooms[at] -= size
        effort.spend(tariffs.RESELECTING(matroid.size))
        point = numpy.isin(numpy.arange(matroid.size), list(basis.members))
        self.failures = 1 if relaxation.incumbent.offer(point) else self.failures + 1
        return True


class Reselecting:
    """A neighbourhood. It takes in more choices while the MIP can finish, and fewer if not."""

    def __init__(self, relaxation: RootBound, seed: int) -> None:
        self.relaxation, self.incumbent = relaxation, relaxation.incumbent
        self.random = numpy.random.default_rng(seed)
        self.extra, self.nodes, self.finished = FIRST_EXTRA, FIRST_NODES, False

    def _likely(self, taken: Array) -> Array:
        """The choices in the order of their reduced costs, shaken a little."""
        form = self.relaxation.bound.form(self.relaxation.multipliers)
        rank = numpy.argsort(numpy.argsort(form, kind="stable"))
        shaken = (rank + 1 + taken.sum()) * self.random.lognormal(0, RANK_NOISE, len(form))
        return numpy.argsort(numpy.where(taken, numpy.inf, shaken), kind="stable")

    def __call__(self, effort: Effort) -> bool:
        if self.finished:
            return False
        incumbent, bound = self.incumbent, self.relaxation.bound
        start = incumbent.point
        if start is None:
            least = bound.everything(incumbent.upper - 1).least(
                bound.form(self.relaxation.multipliers)
            )
            start = least.point if least else numpy.zeros(incumbent.problem.size, bool)
        free = start.copy()
        free[self._likely(start)[: self.extra]] = True
        known = incumbent.point is not None and not incumbent.problem.is_makespan
        found = self.relaxation.resolver.solve(free, start if known else None, self.nodes, effort)
        if found.point is not None:
            incumbent.offer(found.point)
        growth = SEEKING if incumbent.point is None else GROWTH if found.complete else SHRINKING
        self.extra = min(max(FIRST_EXTRA, int(self.extra * growth)), len(free))
        if free.all():
            self.finished, self.nodes = found.complete, self.nodes * 2
        return True
