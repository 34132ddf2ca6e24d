"""Better solutions and better bounds take turns, until they meet or the work is spent."""

from __future__ import annotations

from typing import NamedTuple

import numpy

from certify.engines.arrays import SAFE_BITS
from certify.engines.costing.incumbent import Incumbent
from certify.engines.costing.refilling import Refilling
from certify.engines.costing.relaxation import RootBound
from certify.engines.costing.reselecting import GreedyRefill, Reselecting
from certify.engines.exact.memory import Memory
from certify.engines.exact.pricing import Pricing
from certify.engines.exact.proof import Step
from certify.engines.exact.search import WORK_SPENT, Task, minimise
from certify.engines.improving.descent import Neighbourhood, descend
from certify.engines.work import SECOND, Effort
from certify.values.errors import LimitReached
from certify.values.numbers import approximate

# Work on the first multipliers, and on the first turn. Each turn is half as long again.
ROOT_WORK, FIRST_TURN = SECOND, SECOND // 20
# If turns this long have found nothing, HiGHS's MIP joins in.
LONG_TURN = SECOND // 4
# Work between looks at the clock and at the size of a proof.
SLICE = 20_000
# Up to so many choices, the search that propagates instead of pricing gets a turn too.
FEW_CHOICES = 600
# A refutation that was this quick, or not twice the work of the last, makes the next aim higher.
QUICK = 30_000
# A threshold is at least one part in so many of the gap above the bound, however fine the unit.
# Without a solution the gap is the whole range of values, and has far more parts.
GAP_PARTS, RANGE_PARTS = 50, 125_000
# Without a time limit or `exact`, no proof is kept that takes longer than this to check.
MOST_CHECKING = 4 * SECOND
# A proof that leaves a gap may take this share of that, or of the time that is left.
PARTIAL_SHARE = 1 / 5
# In the checker, so many coefficients take the memory of one step of a proof.
COEFFICIENTS_PER_STEP = 5
# The checker's default limit on the coefficients of all sums, with a margin.
MOST_COEFFICIENTS = 12_000_000


class _Refuted(NamedTuple):
    threshold: int
    proof: Step
    checking: int


class Search:
    def __init__(self, incumbent: Incumbent, memory: Memory, *, exact: bool, seed: int = 0) -> None:
        self.incumbent, self.problem, self.seed = incumbent, incumbent.problem, seed
        self.memory, self.exact = memory, exact
        self._engine: Pricing | None = None
        self._stride, self._last_work = 1, 0
        self._proving = True
        # The highest threshold that was refuted, whether or not its proof was worth keeping.
        self._refuted = _Refuted(-1, 0, 0)
        # Of checking the proof that is held, which has to fit into a time limit too.
        self._checking = self._root_checking = 0

    def run(self, effort: Effort) -> None:
        """Whatever ends it, the standing gets the best answer and bound."""
        try:
            self.close(effort)
        finally:
            self.incumbent.publish()

    def close(self, effort: Effort) -> None:
        incumbent, problem = self.incumbent, self.problem
        if not problem.size or not problem.model.measured:
            return self._propagate(None, effort)
        effort.budget.report("bounding")
        self._relaxation = relaxation = RootBound(incumbent, effort)
        relaxation.tighten(effort.share(ROOT_WORK))
        self._checking = self._root_checking = relaxation.checking
        reselecting = Reselecting(relaxation, self.seed)
        finders: list[Neighbourhood] = [GreedyRefill(relaxation, self.seed), reselecting]
        if problem.is_assignment and problem.shelves:
            finders = [Refilling(relaxation, self.seed)]
        turn = FIRST_TURN
        while not self._over(effort):
            ends = (
                approximate(problem.program.amount(end))
                for end in (incumbent.lower, incumbent.upper)
            )
            effort.budget.report("searching between {} and {}".format(*ends))
            before = effort.spent
            descend(finders, effort.share(turn), lambda: self._over(effort))
            if (
                problem.has_side_rows and reselecting not in finders
            ):  # which a beam knows nothing of
                descend([reselecting], effort.share(turn), lambda: self._over(effort))
            elif incumbent.point is None and turn > LONG_TURN:
                descend([reselecting], effort.share(turn), lambda: incumbent.point is not None)
            share = max(turn, effort.spent - before)
            self._price(effort.share(share))
            if problem.size <= FEW_CHOICES and not self._over(effort):
                self._propagate(turn // 2, effort)
            if not self._proving and (self.exact or effort.spent == before):
                raise self.memory.reached()
            turn += turn // 2
        return self._keep_if_worth_checking(effort)

    def _over(self, effort: Effort) -> bool:
        seconds = effort.budget.remaining()
        can_stop = not self.exact and self.incumbent.point is not None
        late = can_stop and seconds is not None and seconds * SECOND < self._checking
        return self._floor >= self.incumbent.upper or effort.exhausted or late

    @property
    def _floor(self) -> int:
        return max(self.incumbent.lower, self._refuted.threshold + 1)

    def _next_engine(self, effort: Effort) -> Pricing:
        incumbent, relaxation, floor = self.incumbent, self._relaxation, self._floor
        parts = RANGE_PARTS if incumbent.point is None else GAP_PARTS
        self._stride = max(self._stride, (incumbent.upper - floor) // parts)
        is_near = floor + 2 * self._stride >= incumbent.upper
        threshold = incumbent.upper - 1 if is_near else floor + self._stride - 1
        bound, multipliers = relaxation.bound, relaxation.multipliers
        engine = Pricing(bound, multipliers, threshold, incumbent.is_solution, effort.budget)
        effort.spend(engine.effort.spent)
        return engine

    def _price(self, effort: Effort) -> None:
        """Refute ever higher thresholds. The first that stands is close to the optimum."""
        incumbent = self.incumbent
        while self._proving and not self._over(effort):
            if self._engine is None or self._engine.threshold < self._floor:
                self._engine = self._next_engine(effort)
            engine = self._engine
            if engine.threshold >= incumbent.upper:
                engine.lower_threshold(incumbent.upper - 1)
            before = engine.effort.spent
            found = engine.advance(before + SLICE)
            effort.spend(engine.effort.spent - before)
            coefficients = engine.sums * self.problem.size
            steps = engine.kept + coefficients // COEFFICIENTS_PER_STEP
            if found:
                incumbent.offer(numpy.array(found, bool))
            elif coefficients > MOST_COEFFICIENTS or not self.memory.holds(steps, SAFE_BITS):
                self._proving, self._engine = False, None
            elif engine.proof is not None:
                if engine.work < max(QUICK, 2 * self._last_work):
                    self._stride *= 2
                self._refuted = _Refuted(engine.threshold, engine.proof, engine.checking)
                self._last_work, self._engine = engine.work, None
                self._keep_if_worth_checking(effort)

    def _keep_if_worth_checking(self, effort: Effort) -> None:
        (threshold, proof, checking), seconds = self._refuted, effort.budget.remaining()
        allowed = MOST_CHECKING if seconds is None else seconds * SECOND
        closes = threshold + 1 >= self.incumbent.upper
        is_wanted = self.exact and (closes or seconds is None)
        if is_wanted or checking <= allowed * (1 if closes else PARTIAL_SHARE):
            self.incumbent.raise_to(threshold + 1, proof)
            self._checking = self._root_checking + checking

    def _propagate(self, work: int | None, effort: Effort) -> None:
        incumbent, problem = self.incumbent, self.problem
        start = None if incumbent.point is None else incumbent.point.astype(int).tolist()
        task = Task(problem.model, start, ranks=problem.ranks(), ceiling=problem.ceiling)
        outcome = minimise(task, effort.budget, self.memory, work=work)
        effort.spend(outcome.work)
        if outcome.found:
            incumbent.offer(numpy.array(outcome.choices, bool))
        incumbent.raise_to(outcome.lower, outcome.proof)
        if outcome.stopped not in (None, WORK_SPENT):
            raise LimitReached(outcome.stopped)
