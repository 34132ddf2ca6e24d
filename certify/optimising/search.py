"""Better solutions and better bounds take turns, until they meet or the work is spent."""

from __future__ import annotations

import numpy

from certify.errors import LimitReached
from certify.exact.memory import Memory
from certify.exact.pricing import Pricing
from certify.exact.search import WORK_SPENT, Task, minimise
from certify.improving.descent import SECOND, Effort, Neighbourhood, descend
from certify.instances import AssignmentInstance
from certify.numbers import approximate
from certify.optimising.incumbent import Incumbent
from certify.optimising.refilling import Refilling
from certify.optimising.relaxation import Relaxation
from certify.optimising.reselecting import Greedy, Reselecting

# Work on the first multipliers, and on the first turn. Each turn is half as long again.
ROOT_WORK, FIRST_TURN = SECOND, SECOND // 20
# Work between looks at the clock and at the size of a proof.
SLICE = 20_000
# Up to so many choices, the search that propagates instead of pricing gets a turn too.
FEW_CHOICES = 600
# A refutation that was this quick, or not twice the work of the last, makes the next aim higher.
QUICK = 30_000
# A threshold is at least one part in so many of the gap above the bound, however fine the unit.
# Without a solution the gap is far too wide, and is divided three times.
GAP_PARTS = 50
# Without a time limit or `exact`, no proof is kept that takes longer than this to check.
MOST_CHECKING = 2 * SECOND
# The checker's default limit on the coefficients of all sums, with a margin.
MOST_COEFFICIENTS = 12_000_000


class Search:
    def __init__(self, incumbent: Incumbent, memory: Memory, *, exact: bool) -> None:
        self.incumbent, self.problem = incumbent, incumbent.problem
        self.memory, self.exact = memory, exact
        self._engine: Pricing | None = None
        self._stride, self._last_work = 1, 0
        self._proving = True
        # Of checking the proof that is held, which has to fit into a time limit too.
        self._checking = 0

    def run(self, effort: Effort) -> None:
        incumbent, problem = self.incumbent, self.problem
        if not problem.size or not problem.model.measured:
            return self._propagate(None, effort)
        effort.budget.report("bounding")
        self._relaxation = relaxation = Relaxation(incumbent, effort)
        relaxation.tighten(effort.share(ROOT_WORK))
        reselecting = Reselecting(relaxation)
        finders: list[Neighbourhood] = [Greedy(relaxation), reselecting]
        if isinstance(problem.instance, AssignmentInstance) and problem.shelves:
            finders = [Refilling(relaxation)]
        turn = FIRST_TURN
        while not self._over(effort):
            ends = (approximate(problem.amount(end)) for end in (incumbent.lower, incumbent.upper))
            effort.budget.report("searching between {} and {}".format(*ends))
            before = effort.spent
            descend(finders, effort.share(turn), lambda: self._over(effort))
            if incumbent.point is None and turn > ROOT_WORK // 4:
                descend([reselecting], effort.share(turn), lambda: incumbent.point is not None)
            share = max(turn, effort.spent - before)
            self._price(effort.share(share))
            if problem.size <= FEW_CHOICES and not self._over(effort):
                self._propagate(turn // 2, effort)
            if not self._proving and (self.exact or effort.spent == before):
                raise self.memory.reached()
            turn += turn // 2
        return None

    def _over(self, effort: Effort) -> bool:
        seconds = effort.budget.remaining()
        late = not self.exact and seconds is not None and seconds * SECOND < self._checking
        return self.incumbent.closed() or effort.exhausted or late

    def _price(self, effort: Effort) -> None:
        """Refute ever higher thresholds. The first that stands is close to the optimum."""
        incumbent, relaxation = self.incumbent, self._relaxation
        while self._proving and not self._over(effort):
            if self._engine is None or self._engine.threshold < incumbent.lower:
                gap = incumbent.upper - incumbent.lower
                parts = GAP_PARTS ** (1 if incumbent.point is not None else 3)
                self._stride = max(self._stride, gap // parts)
                near = incumbent.lower + 2 * self._stride >= incumbent.upper
                threshold = incumbent.upper - 1 if near else incumbent.lower + self._stride - 1
                self._engine = Pricing(
                    relaxation.bound,
                    relaxation.multipliers,
                    threshold,
                    incumbent.is_solution,
                    effort.budget,
                )
                effort.spend(self._engine.effort.spent)
            engine = self._engine
            if engine.threshold >= incumbent.upper:
                engine.lower_threshold(incumbent.upper - 1)
            before = engine.effort.spent
            found = engine.advance(before + SLICE)
            effort.spend(engine.effort.spent - before)
            if found:
                incumbent.offer(numpy.array(found, bool))
            elif not self._affordable(engine, effort):
                self._proving, self._engine = False, None
            elif engine.proof is not None:
                incumbent.raise_to(engine.threshold + 1, engine.proof)
                if engine.work < max(QUICK, 2 * self._last_work):
                    self._stride *= 2
                self._last_work, self._checking, self._engine = engine.work, engine.checking, None

    def _affordable(self, engine: Pricing, effort: Effort) -> bool:
        coefficients = engine.sums * self.problem.size
        # A coefficient of the checker takes about a fifth of the memory of a proof's step.
        if coefficients > MOST_COEFFICIENTS or not self.memory.holds(
            engine.kept + coefficients // 5, 64
        ):
            return False
        seconds = effort.budget.remaining()
        return self.exact or engine.checking <= (
            MOST_CHECKING if seconds is None else seconds * SECOND
        )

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
