"""A standing as a search by prices sees it: a 0/1 point and a bound, in the program's units."""

from __future__ import annotations

import numpy

from certify.engines.arrays import Array
from certify.engines.costing.choosing import Choosing
from certify.engines.exact.proof import Step
from certify.engines.improving.matrix import Matrix
from certify.engines.splitting.refutations import ByCases
from certify.engines.splitting.standing import Standing


class Incumbent:
    """Without a solution, `upper` is above every value; if `lower` reaches it, there is none."""

    def __init__(self, standing: Standing, problem: Choosing) -> None:
        self.standing, self.problem, model = standing, problem, problem.model
        # Each is replaced whole, so that Ctrl-C cannot leave half of one.
        self.best: tuple[int, Array | None] = problem.ceiling + 1, None
        self.bound: tuple[int, Step] = 0, 0
        rows = [model.rows[number] for number in range(1, len(model.rows))]
        terms = [{v: a for v, a in row.terms.items() if v < problem.size} for row in rows]
        self._matrix = Matrix(terms, problem.size)
        self._limits = numpy.array([row.limit for row in rows], object)
        self._measured = numpy.isin(numpy.arange(1, len(model.rows)), model.measured)
        if standing.best:
            program, j = problem.program, len(problem.program.capped.caps)
            point = numpy.array(program.choices(standing.answer), bool)
            self.best = program.units(standing.values[j]), point
            self.bound = max(0, program.units(standing.bound(j).value)), 0

    def publish(self) -> None:
        program, standing = self.problem.program, self.standing
        if self.point is not None:
            standing.offer(program.answer(self.point.astype(int).tolist()), is_valid=True)
        standing.raise_to(
            program.capped, program.amount(self.lower), ByCases(program, self.bound[1])
        )

    @property
    def upper(self) -> int:
        return self.best[0]

    @property
    def point(self) -> Array | None:
        return self.best[1]

    @property
    def lower(self) -> int:
        return self.bound[0]

    def closed(self) -> bool:
        return self.lower >= self.upper

    def value(self, point: Array) -> int | None:
        """None unless the point is a solution."""
        matrix, matroid = self._matrix, self.problem.matroid
        excess = (
            matrix.row_sums(matrix.values * point[matrix.columns]).astype(object) - self._limits
        )
        if (excess[~self._measured] > 0).any():
            return None
        if matroid and not matroid.is_independent(numpy.flatnonzero(point).tolist()):
            return None
        return int(max([0, *excess[self._measured]]))

    def is_solution(self, point: Array) -> bool:
        return self.value(point) is not None

    def offer(self, point: Array) -> bool:
        """Whether the point is a better solution. One as good is taken too, for a change."""
        value, before = self.value(point), self.upper
        if value is not None and value <= before:
            self.best = value, point.copy()
        return self.upper < before

    def raise_to(self, lower: int, proof: Step) -> None:
        if (lower := min(lower, self.upper)) > self.lower:
            self.bound = lower, proof
