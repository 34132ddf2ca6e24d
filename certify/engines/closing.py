"""From a valid split to a better one, and to a lower bound that comes as close as it can."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property
from typing import TYPE_CHECKING, Any

from certify.engines.exact.memory import DEFAULT_MEMORY_LIMIT, Memory
from certify.engines.improving.descent import Neighbourhood, descend
from certify.engines.improving.rematching import Rematching
from certify.engines.improving.splitting import Range, Splitting
from certify.engines.improving.trading import Trading
from certify.engines.splitting.alike import AlikeParts
from certify.engines.splitting.refutations import ByWindows, Disproof
from certify.engines.splitting.standing import Standing
from certify.engines.work import SECOND, Effort
from certify.models.splits.model import Part, SplitModel
from certify.parallel.workers import Pool
from certify.values.errors import LimitReached
from certify.values.numbers import approximate

if TYPE_CHECKING:
    from certify.engines.covering.search import Covering
    from certify.engines.covering.windows import Windows
    from certify.engines.splitting.cases import Cases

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
# Such a tree gets this much work before a proof by parts is tried, since it can be exported.
HEAD_START = 4 * SECOND
# Beyond so many choices, a case tree is not even set up.
MOST_CHOICES = 20_000


class Gap:
    """Closes a standing's gap in one objective, where the parts are alike. It counts in loads.

    With a `goal`, the only question is whether some split is within it.
    """

    def __init__(
        self,
        standing: Standing,
        splits: AlikeParts,
        *,
        keep_ef1: bool = False,
        goal: int | None = None,
        memory: Memory | None = None,
        seed: int = 0,
    ) -> None:
        self.standing, self.splits, self.goal = standing, splits, goal
        self.by_spread = splits.by_spread
        parts = _listed(standing)
        self.splitting = Splitting(
            splits.weights, parts, splits, by_spread=self.by_spread, keep_ef1=keep_ef1, seed=seed
        )
        self._published = self.splitting.best
        self._raise(*splits.plain_bound())
        self._memory = memory or Memory(DEFAULT_MEMORY_LIMIT)
        self._open: list[Range] = []
        self._is_started = False
        self._seed, self._has_cases = seed, self._choices <= MOST_CHOICES

    @property
    def upper(self) -> int:
        return self.splitting.best.value

    @property
    def lower(self) -> int:
        return self.splits.load(self.standing.bound(len(self.splits.question.caps)).value)

    @contextmanager
    def _publishing(self, effort: Effort) -> Iterator[None]:
        """Limits and Ctrl-C keep what is found."""
        try:
            yield
        except LimitReached:
            pass
        except KeyboardInterrupt:
            effort.interrupt()
        self._publish()

    def _publish(self) -> None:
        if (best := self.splitting.best) is not self._published:
            self.standing.offer(self.splits.answer(best.parts), is_valid=True)
            self._published = best

    def closed(self) -> bool:
        if self.goal is None:
            return self.upper <= self.lower
        return not self.lower <= self.goal < self.upper

    def close(self, effort: Effort, *, exact: bool = False, pool: Pool | None = None) -> None:
        """Without `exact`, do a counted amount of work."""
        with self._publishing(effort):
            if not (self.closed() or self._is_started):
                self._is_started = True
                self.count()
                if exact or not self._is_slow:
                    self._by_default(effort.share(self._work))
            if exact:
                self._exactly(effort, pool)

    def _exactly(self, effort: Effort, pool: Pool | None) -> None:
        """Rounds of growing work. Without a time limit, they end when nothing can prove more."""
        work, is_small = SECOND, self._choices <= WITHIN_REACH
        if is_small:
            self._try_cases(effort, HEAD_START)
        while not self.closed() and not effort.exhausted:
            can_cover = self._by_covering(effort, work, pool)
            if not is_small:
                self._search_on(effort.share(work // 8 if can_cover else work))
            if is_small or not can_cover:
                self._try_cases(effort, work // 4 if can_cover else work)
            if not (can_cover or self._has_cases or effort.budget.time_limit):
                break
            work *= 2

    def _search_on(self, effort: Effort) -> None:
        from certify.engines.improving.resplitting import Resplitting

        if not self.closed():
            self._descend([Trading(self.splitting), Resplitting(self.splitting)], effort)

    def _try_cases(self, effort: Effort, work: int) -> None:
        try:
            if self._has_cases:
                self._by_cases(effort, work)
        except LimitReached:  # of memory
            self._has_cases = False

    @cached_property
    def _covering(self) -> Covering | None:
        from certify.engines.covering.search import Covering

        question = self.splits.question
        goal = None if self.goal is None else int(self.splits.value(self.goal) / question.unit)
        return Covering.of(self.standing, question, self._memory, self._seed, goal)

    def _by_covering(self, effort: Effort, work: int, pool: Pool | None) -> bool:
        """Whether it may yet prove more."""
        self._publish()
        if self.closed() or not self._covering:
            return False
        before = self.standing.best
        try:
            self._covering.prove(effort, work, pool)
        finally:
            if self.standing.best is not before:
                self.splitting.adopt(dict(enumerate(_listed(self.standing))), effort)
        return self._covering.climbing.can_prove

    def close_by_cases(self, effort: Effort) -> None:
        with self._publishing(effort):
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

    def count(self) -> None:
        """Only the bound by counting, which takes no search."""
        self._ends, self._heaviest = self.splits.by_counting()
        self._raise(self._ends.most - self.by_spread * self._ends.least, ByWindows(self._heaviest))

    def improve(self, effort: Effort) -> None:
        """Only the quick part of the search, which proves nothing."""
        with self._publishing(effort):
            self._improve(effort)

    def _improve(self, effort: Effort) -> None:
        quick: list[Neighbourhood] = [Trading(self.splitting)]
        if self.splits.k >= MANY_PARTS:
            quick.insert(0, Rematching(self.splitting))
        if not self._is_slow:
            self._descend(quick, effort.share(self._work))

    def _by_default(self, effort: Effort) -> None:
        n, work = len(self.splits.weights), self._work
        self._improve(effort.share(int(work * QUICK)) if n <= MEDIUM else effort)
        if self._choices <= TINY:
            self._by_cases(effort, int(work * BRIEF))
        if n <= MEDIUM:
            self._search(effort, work)
        if self._choices <= SMALL:
            self._by_cases(effort, int(work * BRIEF))

    def _descend(self, neighbourhoods: list[Neighbourhood], effort: Effort) -> None:
        gap = approximate((self.upper - self.lower) * self.splits.scale)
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
        self._search_on(effort)

    def _raise(self, lower: int, proof: Disproof) -> None:
        self.standing.raise_to(self.splits.question, self.splits.value(lower), proof)

    @cached_property
    def _windows(self) -> Windows:
        from certify.engines.covering.windows import Windows

        return Windows(self.splitting, self._memory)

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
            self._raise(lower, ByWindows(self._heaviest, proof))

    @cached_property
    def _cases(self) -> Cases:
        from certify.engines.splitting.cases import Cases

        return Cases(self.splits.question, self._memory)

    def _by_cases(self, effort: Effort, work: int | None) -> None:
        if self.closed() or effort.exhausted:
            return
        splits = self.splits
        start, top = splits.answer(self.splitting.best.parts), splits.value(self.upper)
        goal = None if self.goal is None else splits.value(self.goal + 1)
        found = self._cases.search(effort, work, start, top, goal)
        if found.answer is not None:
            self.splitting.adopt(dict(enumerate(part.members for part in found.answer)), effort)
        self.standing.raise_to(splits.question, found.lower, found.proof)
        if found.stopped:
            raise LimitReached(found.stopped)


def _listed(standing: Standing) -> list[Sequence[int]]:
    by_kind = sorted(standing.answer, key=lambda part: part.kind)
    return [part.members for part in by_kind for _ in range(part.repeats)]


def alike_gap(model: SplitModel, parts: Sequence[Sequence[int]], **options: Any) -> Gap:
    """For a model of one kind of part and one weight, from a valid split of it."""
    standing = Standing(model)
    standing.offer([Part(0, part) for part in parts], is_valid=True)
    if (splits := AlikeParts.of(standing.question(0))) is None:
        raise ValueError("the model has another shape")
    return Gap(standing, splits, **options)
