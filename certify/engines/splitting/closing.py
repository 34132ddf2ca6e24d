"""From a valid split to a better one, and to a lower bound that comes as close as it can."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property
from typing import TYPE_CHECKING

from certify.engines.exact.memory import DEFAULT_MEMORY_LIMIT, Memory
from certify.engines.improving.descent import SECOND, Effort, Neighbourhood, descend
from certify.engines.improving.rematching import Rematching
from certify.engines.improving.splitting import Part, Range, Splitting
from certify.engines.improving.trading import Trading
from certify.engines.splitting.splits import Splits
from certify.ground.certificate import Json
from certify.ground.errors import LimitReached
from certify.ground.numbers import approximate, texts

if TYPE_CHECKING:
    from certify.engines.exact.patterns import Refutation
    from certify.engines.exact.windows import Windows
    from certify.engines.splitting.programs import SplitProgram

# The work of a default run on up to MEDIUM elements. Beyond that, trades alone nearly always meet
# the bound, and the work falls in proportion so that large inputs stay quick.
WORK, MEDIUM = 3 * SECOND, 1000
# Each of many parts has to be brought to the mean, which takes about this much.
WORK_PER_PART = 2000
# Shares of that work. A brief stage settles easy cases before a dearer one starts, and a quick one
# mostly ends by itself. Prices leave enough to follow where they point.
BRIEF, QUICK, PRICING = 1 / 10, 1 / 5, 1 / 2
# With more elements to a part, trades find enough combinations without any listing.
FEW_TO_A_PART = 5
# A default run skips the search where one test of a part's independence is more work than this.
SLOW_TEST = 1500
# From so many parts on, there are too many pairs to even out one at a time.
MANY_PARTS = 30
# Up to so many choices of a part for an element, a case tree is quicker than loading an LP solver.
TINY = 30
# Up to so many, a case tree is likely to end: briefly by default, and to the end under `exact`.
SMALL, WITHIN_REACH = 120, 400


@contextmanager
def _keeping_the_best(effort: Effort) -> Iterator[None]:
    try:
        yield
    except LimitReached:
        pass
    except KeyboardInterrupt:
        effort.interrupt()


class Gap:
    """No split is below `lower`, by `proof`; the plain bound needs none.

    With a `goal`, the only question is whether some split is within it.
    """

    def __init__(
        self,
        splits: Splits,
        parts: Sequence[Part],
        *,
        by_spread: bool,
        keep_ef1: bool = False,
        goal: int | None = None,
        memory_limit: int | None = None,
    ) -> None:
        self.splits, self.by_spread, self.goal = splits, by_spread, goal
        self.splitting = Splitting(
            splits.weights, parts, splits, by_spread=by_spread, keep_ef1=keep_ef1
        )
        self.lower = splits.plain_bound(by_spread=by_spread)
        self.proof: Json | None = None
        self._memory = Memory(DEFAULT_MEMORY_LIMIT if memory_limit is None else memory_limit)
        self._open: list[Range] = []

    @property
    def upper(self) -> int:
        return self.splitting.best.value

    @property
    def parts(self) -> list[list[int]]:
        return [sorted(part) for part in self.splitting.best.parts]

    @property
    def bound(self) -> Json:
        """The proof's field for the lower bound, if it needs one."""
        return {} if self.proof is None else {"bound": self.proof}

    def closed(self) -> bool:
        if self.goal is None:
            return self.upper <= self.lower
        return not self.lower <= self.goal < self.upper

    def close(self, effort: Effort, *, exact: bool = False) -> None:
        """Without `exact`, do a counted amount of work. Limits and Ctrl-C keep what is found."""
        with _keeping_the_best(effort):
            if not self.closed():
                self._count()
                if exact or not self._is_slow:
                    self._by_default(effort.share(self._work))
            work = SECOND
            while exact and not self.closed() and not effort.exhausted:
                if self._choices > WITHIN_REACH:
                    self._search(effort.share(work), work)
                self._by_cases(effort, work if self._choices > WITHIN_REACH else None)
                work *= 2

    def close_by_cases(self, effort: Effort) -> None:
        with _keeping_the_best(effort):
            self._by_cases(effort, None)

    @property
    def _choices(self) -> int:
        return len(self.splits.weights) * self.splits.k

    @property
    def _work(self) -> int:
        tapered = WORK * MEDIUM // max(len(self.splits.weights), MEDIUM)
        return max(tapered, min(WORK, WORK_PER_PART * self.splits.k))

    @property
    def _is_slow(self) -> bool:
        splits = self.splits
        test = splits.work_of_a_test(len(splits.weights) // splits.k)
        return not splits.is_counting and test > SLOW_TEST

    def improve(self, effort: Effort) -> None:
        """Only the quick part of the search, which proves nothing."""
        quick: list[Neighbourhood] = [Trading(self.splitting)]
        if self.splits.k >= MANY_PARTS:
            quick.insert(0, Rematching(self.splitting))
        if not self._is_slow:
            self._descend(quick, effort.share(self._work))

    def _by_default(self, effort: Effort) -> None:
        n, work = len(self.splits.weights), self._work
        self.improve(effort.share(int(work * QUICK)) if n <= MEDIUM else effort)
        if self._choices <= TINY:
            self._by_cases(effort, int(work * BRIEF))
        if n <= MEDIUM:
            self._search(effort, work)
        if self._choices <= SMALL:
            self._by_cases(effort, int(work * BRIEF))

    def _descend(self, neighbourhoods: list[Neighbourhood], effort: Effort) -> None:
        gap = approximate((self.upper - self.lower) * self.splits.unit)
        effort.budget.report(f"improving: {gap} above the bound")
        descend(neighbourhoods, effort, self.closed)

    def _search(self, effort: Effort, work: int) -> None:
        """Re-split a few parts, then ask the prices, then re-split more."""
        if self.closed() or effort.exhausted:
            return
        from certify.engines.improving.resplitting import Resplitting

        self._descend([Resplitting(self.splitting)], effort.share(int(work * BRIEF)))
        even = self.splits.even_sizes
        if not self.closed() and even != self.splits.sizes and even.most <= FEW_TO_A_PART:
            # Parts of one size are far fewer to list, and often meet the bound all the same.
            aim = self.lower if self.goal is None else self.goal
            tightest = self._ends if self.by_spread else self._windows.below(aim)
            self._windows.fill(tightest, even, effort.share(int(work * QUICK)))
        if not self.closed():
            self._by_prices(effort.share(int(work * PRICING)))
        for window in self._open:
            if not self.closed() and window.most - self.by_spread * window.least < self.upper:
                self._windows.fill(window, self.splits.sizes, effort)
        self._descend([Trading(self.splitting), Resplitting(self.splitting)], effort)

    def _raise(self, lower: int, proof: Json) -> None:
        if lower > self.lower:
            self.lower, self.proof = lower, proof

    def _count(self) -> None:
        self._ends, self._heaviest = self.splits.by_counting()
        self._raise(self._ends.most - self.by_spread * self._ends.least, self._priced([]))

    def _priced(self, refutations: list[Refutation]) -> Json:
        windows = [
            {
                "loads": texts(refutation.knapsack.loads),
                "counted": refutation.knapsack.sizes is not None,
                "prices": texts(refutation.prices),
            }
            for refutation in refutations
        ]
        return {"heaviest": self._heaviest, "windows": windows}

    @cached_property
    def _windows(self) -> Windows:
        from certify.engines.exact.windows import Windows

        return Windows(self.splitting)

    def _by_prices(self, effort: Effort) -> None:
        effort.budget.report("pricing the elements")
        if self.by_spread:
            lower, proof, self._open = self._windows.bound_spread(self._ends, effort)
        else:
            span = (self.lower, self.upper) if self.goal is None else (self.goal, self.goal + 1)
            lower, proof = self._windows.bound_makespan(*span, effort)
            # If the bound itself is out of reach, something halfway may not be.
            aims = [lower] if self.goal is not None else [lower, (lower + self.upper) // 2]
            self._open = list(map(self._windows.below, aims))
        if proof:
            self._raise(lower, self._priced(proof))

    @cached_property
    def _program(self) -> SplitProgram:
        from certify.engines.splitting.programs import SplitProgram

        return SplitProgram(self.splits, self._memory, by_spread=self.by_spread)

    def _by_cases(self, effort: Effort, work: int | None) -> None:
        if self.closed() or effort.exhausted:
            return
        from certify.engines.exact.proof import write_proof
        from certify.engines.exact.search import WORK_SPENT, minimise

        task, goal = self._program.task(self.parts), None if self.goal is None else self.goal + 1
        outcome = minimise(task, effort.budget, self._memory, goal, work=work)
        effort.spend(work if work and outcome.stopped else 0)
        self.splitting.adopt(dict(enumerate(self._program.parts(outcome.choices))), effort)
        if outcome.lower > self.lower:
            elements = self.splits.matroid.elements
            self._raise(outcome.lower, write_proof(task.model, outcome.proof, elements))
        if outcome.stopped not in (None, WORK_SPENT):
            raise LimitReached(outcome.stopped)
