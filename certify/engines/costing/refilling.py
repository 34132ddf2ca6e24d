"""Better assignments: empty some machines, or all, price their jobs afresh, and fill them again."""

from __future__ import annotations

from typing import cast

import numpy
from gmpy2 import mpq

from certify.engines import tariffs
from certify.engines.arrays import Array
from certify.engines.costing.relaxation import RootBound
from certify.engines.exact.lagrange import TOLERANCE
from certify.engines.exact.subproblems import FixedChoices, Knapsacks
from certify.engines.improving.filling import Option, fill
from certify.engines.work import Effort

# Partial answers in the beam: at first, and at most. Each pass over everything is wider.
FIRST_WIDTH, MOST_WIDTH, WIDENING = 100, 100_000, 3
# The beam on some machines is this wide, and is about exact on this many jobs.
PARTIAL_WIDTH, PARTIAL_JOBS = 1500, 70
# Work on some machines at a time, for each unit of work on all of them.
PARTIAL_SHARE = 2
# Multipliers start near their best, so few idle steps are worth waiting for.
PATIENCE = 3
# Machines that a job tries, besides the one where it is smallest.
MOST_OPTIONS = 6
# The least makespan is usually close to its bound, so the first pass tries most of the way there.
FIRST_DARING = 0.9
# Fewer machines than this leave too little to exchange.
FEWEST_MACHINES = 3
# Random factors on a machine's pull and on the number of jobs, so that no two tries are alike.
PULL_SHAKE, JOBS_SHAKE = (0.3, 1), (0.6, 1.6)
# Machines that share no job are still linked, so that every order can come up.
FAINT_LINK = 0.01


class Refilling:
    """A neighbourhood that never gives up: it only widens its beam."""

    def __init__(self, relaxation: RootBound, seed: int) -> None:
        self.relaxation, self.incumbent = relaxation, relaxation.incumbent
        self.problem = relaxation.problem
        program = self.problem.program
        self.jobs, self.machines = program.split.size, len(program.kinds)
        self.job, self.machine = numpy.array(program.cells, int).T.copy()
        self.random = numpy.random.default_rng(seed)
        self.width, self.credit = FIRST_WIDTH, 0
        # Of the way from the best makespan to its bound, the share that the next pass tries.
        self.daring = FIRST_DARING if self.problem.is_makespan else 0.0
        self.links = numpy.ones((self.machines, self.machines))

    def __call__(self, effort: Effort) -> bool:
        incumbent, before = self.incumbent, effort.spent
        if incumbent.point is not None and self.credit > 0 and self.machines > FEWEST_MACHINES:
            self._refill(self._some_machines(incumbent.point), PARTIAL_WIDTH, effort)
            self.credit -= effort.spent - before
            return True
        nothing = numpy.zeros(self.problem.size, bool)
        threshold = (
            incumbent.upper - 1 - int(mpq(self.daring) * (incumbent.upper - 1 - incumbent.lower))
        )
        found = self._refill(FixedChoices(nothing, ~nothing, threshold), self.width, effort)
        if not (found and self.daring):
            self.width = min(
                MOST_WIDTH,
                self.width * (WIDENING if threshold >= incumbent.upper - 1 or found else 1),
            )
        self.daring = self.daring if found else self.daring / 2
        self.credit = PARTIAL_SHARE * (effort.spent - before)
        return True

    def _chain(self, first: list[int]) -> list[int]:
        """All machines, each next one likely to share jobs with those before it."""
        order = first or [int(self.random.integers(self.machines))]
        pull = self.links[order].sum(axis=0)
        while len(order) < self.machines:
            pull[order] = -numpy.inf
            order.append(int((pull * self.random.uniform(*PULL_SHAKE, self.machines)).argmax()))
            pull += self.links[order[-1]]
        return order

    def _some_machines(self, point: Array) -> FixedChoices:
        threshold, home = self.incumbent.upper - 1, numpy.zeros(self.jobs, int)
        home[self.job[point]] = self.machine[point]
        box = cast(
            Knapsacks,
            self.relaxation.bound.subproblem(FixedChoices(point, point & False, threshold)),
        )
        overfull = [at for at, room in enumerate(box.exact_rooms) if room < 0]
        order = self._chain(overfull)
        held = numpy.cumsum(numpy.bincount(home, minlength=self.machines)[order])
        wanted = PARTIAL_JOBS * self.random.uniform(*JOBS_SHAKE)
        count = min(
            max(FEWEST_MACHINES, len(overfull) + 2, int(numpy.searchsorted(held, wanted))),
            self.machines,
        )
        picked = numpy.isin(numpy.arange(self.machines), order[:count])
        loose = picked[home[self.job]]
        return FixedChoices(point & ~loose, loose & picked[self.machine], threshold)

    def _refill(self, case: FixedChoices, width: int, effort: Effort) -> bool:
        bound, multipliers = self.relaxation.bound, self.relaxation.multipliers
        box = cast(Knapsacks, bound.subproblem(case))
        is_whole = bool(case.free.all())
        brief = effort.share(0) if is_whole and not self.daring else effort
        ascent = bound.ascend(box, multipliers, PATIENCE, brief)
        effort.spend(tariffs.REFILLING(self.problem.size, int(case.free.sum())))
        if ascent.excess > TOLERANCE:
            return False
        form, spare = bound.form(ascent.multipliers), TOLERANCE - ascent.excess
        at_zero, at_one = box.rises(form)
        rises = (
            at_one + numpy.bincount(self.job, at_zero * case.free, self.jobs)[self.job] - at_zero
        )
        jobs = self._options(box, form, rises, spare, is_whole)
        found = fill(jobs, box.exact_rooms, spare, width, effort)
        if found is None:
            return False
        point = case.ones.copy()
        point[found] = True
        return self.incumbent.offer(point)

    def _options(
        self, box: Knapsacks, form: Array, rises: Array, spare: float, is_whole: bool
    ) -> list[list[Option]]:
        """The free jobs, machine by machine, so that rooms are settled early; large ones first."""
        free = numpy.flatnonzero(box.case.free)
        free = free[numpy.lexsort((form[free], rises[free]))]
        by_job: dict[int, list[Option]] = {}
        columns = (
            values[free].tolist()
            for values in (self.job, self.machine, box.exact_sizes, form, rises)
        )
        for choice, job, machine, size, cost, rise in zip(free.tolist(), *columns):
            options = by_job.setdefault(job, [])
            is_smallest = all(size < option.size for option in options)
            promising = rise <= spare and (
                len(options) < MOST_OPTIONS or (is_smallest and self.incumbent.point is None)
            )
            if promising or cost < 0 or not options:
                options.append(Option(choice, machine, size, cost, promising))
        jobs = list(by_job.values())
        if is_whole:
            self.links[:] = FAINT_LINK
            for options in jobs:
                for rank, other in enumerate(options[1:], 1):
                    self.links[options[0].knapsack, other.knapsack] += 1 / rank**2
            self.links += self.links.T
        place = {machine: at for at, machine in enumerate(self._chain([]))}
        return sorted(jobs, key=lambda options: (place[options[0].knapsack], -options[0].size))
