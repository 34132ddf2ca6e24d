"""The bound at the root: by the LP's duals, and then by Lagrange's method."""

from __future__ import annotations

from functools import partial

import numpy
from gmpy2 import mpq

from certify.engines.arrays import Array
from certify.engines.costing.incumbent import Incumbent
from certify.engines.exact.lagrange import Lagrangian, Proved
from certify.engines.exact.subproblems import BasesBox, Box, Shelves, Subproblem
from certify.engines.improving.resolving import Limit, Resolver
from certify.engines.work import SECOND, Effort
from certify.models.matroids import Laminar, Quota

# The first multipliers serve every later case, so they are worth many idle steps.
ROOT_PATIENCE = 10
# Without a solution to aim at, the first steps aim this share of the bound above it.
FIRST_GAP = mpq(1, 100)
# The machines' weights in a makespan's bound are rounded to so many steps.
WEIGHT_STEPS = 10**6
# Work of writing one edge or element into the certificate, and of the checker on it.
CHOICE_CHECKING = 30
# The most work that the checker may have on the knapsacks of a first bound.
MOST_CHECKING = 2 * SECOND


class RootBound:
    """`bound` with its `multipliers`, and the `resolver` of the same program.

    `checking` is the work of checking a certificate with no more than this bound.
    """

    def __init__(self, incumbent: Incumbent, effort: Effort) -> None:
        self.incumbent, self.problem = incumbent, (problem := incumbent.problem)
        model, matroid = problem.model, problem.matroid
        self.ranks, self.checking = problem.ranks(), CHOICE_CHECKING * problem.size
        rows = [*model.equations, *problem.limits]
        self.resolver = self._resolver(rows, effort)
        # Without its rank rows, the LP of another matroid would only mislead.
        duals = (
            None
            if matroid and not isinstance(matroid, Laminar | Quota)
            else self.resolver.prices(effort)
        )
        guide, duals = self._guide(
            rows, numpy.zeros(len(self.resolver.limits)) if duals is None else duals
        )
        start = dict(zip(rows, duals.tolist()))

        def lagrangian(priced: list[int], subproblem: Subproblem) -> None:
            self.bound = Lagrangian(model, guide, priced, subproblem)
            self.multipliers = numpy.maximum([start[row] for row in priced], self.bound.floors)
            self._prove(effort)

        if matroid:
            lagrangian(problem.limits, partial(BasesBox, matroid))
            return
        lagrangian(rows, Box)
        if shelves := problem.shelves or self._disjoint_limits():
            packed = {row for shelf in shelves for row in shelf}
            lagrangian([row for row in rows if row not in packed], Shelves(model, shelves))

    def _resolver(self, rows: list[int], effort: Effort) -> Resolver:
        problem, model, equations = (
            self.problem,
            self.problem.model,
            set(self.problem.model.equations),
        )
        is_makespan = problem.is_makespan
        listed = [*rows, *(model.measured if is_makespan else [])]
        limits = [Limit(*model.rows[row][:2], row in equations) for row in listed]
        if self.ranks and isinstance(problem.matroid, Laminar | Quota):
            self.ranks.seed(effort.budget)
            limits += [Limit(row.terms, row.limit) for row in self.ranks.rows]
        terms = {} if is_makespan else model.rows[model.measured[0]].terms
        costs = [terms.get(choice, 0) for choice in range(problem.size)]
        return Resolver(limits, [*costs, int(is_makespan)], self._broken)

    def _broken(self, point: Array) -> list[Limit]:
        """A rank row for each circuit in the point."""
        if self.ranks is None:
            return []
        size, found = len(point), []
        basis = self.ranks.matroid.empty_set()
        for element in numpy.flatnonzero(point).tolist():
            if (circuit := basis.circuit(element)) is None:
                basis.add(element)
            else:
                taken = numpy.isin(numpy.arange(size), [element, *circuit]).tolist()
                found.append(self.ranks.violated(taken, [1] * size))
        return [Limit(row.terms, row.limit) for row in dict.fromkeys(found) if row]

    def _guide(self, rows: list[int], duals: Array) -> tuple[list[tuple[int, int]], Array]:
        """The rows that bound the objective, with their weights; and the duals on that scale."""
        model = self.problem.model
        if not self.problem.is_makespan:
            return [(model.measured[0], 1)], duals
        scales = [max(map(abs, model.rows[row].terms.values())) for row in model.measured]
        shares = [mpq(max(0.0, dual)) / scale for dual, scale in zip(duals[len(rows) :], scales)]
        weights = [max(1, int(share * WEIGHT_STEPS)) for share in shares]
        guide = list(zip(model.measured, weights))
        largest = max((weight * scale for weight, scale in zip(weights, scales)), default=1)
        return guide, duals * float(mpq(WEIGHT_STEPS, largest))

    def _prove(self, effort: Effort) -> None:
        threshold = self.incumbent.upper - 1
        box = self.bound.everything(threshold)
        proved = self.bound.prove(box, self.multipliers, effort)
        self._keep(box, proved)

    def _keep(self, box: Box, proved: Proved) -> None:
        """Knapsacks of very many jobs gain little on the LP, and take long to check."""
        threshold, incumbent = box.case.threshold, self.incumbent
        lower = min(threshold + 1, threshold - (-proved.excess // proved.slope))
        knapsacks = box.parts * box.checking[1]
        if lower >= incumbent.upper or (lower > incumbent.lower and knapsacks <= MOST_CHECKING):
            incumbent.raise_to(lower, proved.step)
            self.checking = CHOICE_CHECKING * self.problem.size + knapsacks

    def tighten(self, effort: Effort) -> None:
        """Raise the bound, with ever farther aims while it passes them."""
        incumbent, problem = self.incumbent, self.problem
        gap = 1 + int(abs(problem.program.amount(incumbent.lower) / problem.model.unit) * FIRST_GAP)
        while not incumbent.closed() and not effort.exhausted:
            threshold = min(incumbent.upper - 1, incumbent.lower + gap)
            box = self.bound.everything(threshold)
            ascent = self.bound.ascend(box, self.multipliers, ROOT_PATIENCE, effort)
            self.multipliers = ascent.multipliers
            for point in ascent.points[-1:]:
                incumbent.offer(point)
            proved = self.bound.prove(box, ascent.multipliers, effort)
            self._keep(box, proved)
            if proved.excess <= 0:
                break
            gap *= 2

    def _disjoint_limits(self) -> list[list[int]]:
        """Upper limits that share no choice can each be a knapsack."""
        shelves, used = [], set[int]()
        for number in self.problem.limits:
            terms = self.problem.model.rows[number].terms
            if min(terms.values(), default=0) > 0 and used.isdisjoint(terms):
                shelves.append([number])
                used.update(terms)
        return shelves
