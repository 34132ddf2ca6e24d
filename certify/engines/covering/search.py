"""Closes a standing's gap in one objective, by prices, dives, trees and mending in turn."""

from __future__ import annotations

from collections import Counter
from contextlib import suppress

from certify.engines.covering import checking
from certify.engines.covering.cases import CoverCase
from certify.engines.covering.climbing import Climbing
from certify.engines.covering.diving import Dive
from certify.engines.covering.greedy import greedy_parts
from certify.engines.covering.mending import Mending
from certify.engines.covering.mixtures import MixtureProgram
from certify.engines.covering.parts import TooManyParts
from certify.engines.covering.progress import Progress
from certify.engines.covering.puzzle import Puzzle, suits
from certify.engines.covering.starts import part_of, peeled
from certify.engines.exact.memory import Memory
from certify.engines.splitting.capped import Capped
from certify.engines.splitting.standing import Standing
from certify.engines.work import SECOND, Effort
from certify.parallel.workers import Pool

# With more elements, greedy parts come first; and these many parts are left to a dive.
LONG_PROGRAM, LEFT_TO_DIVE = 200, (15, 40, 120, 250)
# Mending aims this far from the best value towards the bound.
MENDING_STRIDE = 1 / 12
# Answers of more parts are not mended, since each step passes over them all.
MOST_MENDED = 5000
# It is the best search for up to so many parts, of up to so many members.
WELL_MENDED, SMALL_PART = 80, 8


class Covering:
    """Each call goes on where the last one ended. `goal` is that of a `Progress`."""

    def __init__(
        self,
        standing: Standing,
        question: Capped,
        memory: Memory,
        seed: int,
        goal: int | None = None,
    ) -> None:
        self.progress = progress = Progress(standing, question, memory, seed, goal)
        first = progress.puzzle.at(0)
        has_mean = any(own.mean for own in first.gauges)
        self.is_priced = question.last.type in ("greatest", "total") and not (
            first.spreads or has_mean
        )
        # Dives suit one window too, if equal elements keep the program small.
        is_narrow = len(first.gauges) == 1 and not has_mean and first.most.sum() > 4 * first.size
        self._can_dive = self.is_priced or is_narrow
        core = peeled(progress.merged)
        self._core, self._base = (
            (Puzzle(core[0], memory), core[1]) if core else (progress.puzzle, {})
        )
        self._is_levelling = question.last.type in ("greatest", "spread")
        # The least cap that prices cannot refute.
        self._unpriced, self._pricing_stride = progress.upper, 1
        self.climbing = Climbing(progress, is_priced=self.is_priced)
        self._dive: Dive | None = None
        self._dives, self._mended = 0, self.mends_well
        is_makespan = (
            first.is_downward and len(first.shapes) == len(first.gauges) == len(question.units) == 1
        )
        self._is_long = is_makespan and first.size > LONG_PROGRAM and not self._base
        self._after_greedy: tuple[int | None, list[Dive]] = None, []
        self._mending: tuple[Mending, int, int] | None = None

    @classmethod
    def of(
        cls,
        standing: Standing,
        question: Capped,
        memory: Memory,
        seed: int,
        goal: int | None = None,
    ) -> Covering | None:
        """None for a single part, or a model that is too large to lay out."""
        return cls(standing, question, memory, seed, goal) if suits(question) else None

    @property
    def mends_well(self) -> bool:
        """Whether mending does better than moves and swaps: for a spread over some small parts."""
        progress = self.progress
        count = sum(part.repeats for part in progress.standing.answer)
        is_small = progress.puzzle.most.sum() <= count * SMALL_PART
        return progress.question.last.type == "spread" and is_small and 3 < count <= WELL_MENDED

    def settle(self, effort: Effort) -> None:
        """What is worth trying by default, before any other search."""
        if self._base:
            self.dive(effort, 1)
        self.price(effort)
        self.dive(effort, 1)
        is_shared = self._can_dive and self._is_levelling
        self.climbing.climb(effort.share((effort.left or 0) // 2) if is_shared else effort)
        self.dive(effort, 4)

    def prove(self, effort: Effort, work: int, pool: Pool | None) -> None:
        """One round of the search for the optimum, with about this much work on the proof."""
        if self._base:
            self.dive(effort.share(work), self._dives + 1)
        self.dive_after_greedy(effort.share(2 * work))
        self.price(effort.share(2 * work))
        if not self.is_priced or self.progress.lower >= min(self._unpriced, self.progress.upper):
            self.dive(effort.share(work), self._dives + 1 + work // (4 * SECOND))
            self.climbing.climb(effort.share(work), pool)
        # Mending gets little once it has stopped helping.
        before = self.progress.upper
        self.mend(effort.share(work // (2 if self._mended else 12)))
        self._mended = self.progress.upper < before

    def price(self, effort: Effort) -> None:
        """The best bound that prices give without any list."""
        progress = self.progress
        with suppress(TooManyParts):
            while (
                self.is_priced
                and progress.goes_on(effort)
                and progress.lower < min(self._unpriced, progress.upper)
            ):
                effort.budget.report("pricing the elements")
                self._price_once(effort)
            return
        self.is_priced = self.climbing.is_priced = self._can_dive = False

    def _price_once(self, effort: Effort) -> None:
        progress = self.progress
        top, adds_up = min(self._unpriced, progress.upper), progress.question.last.type == "total"
        cap = (
            top - 1
            if adds_up
            else min(progress.lower + self._pricing_stride - 1, (progress.lower + top) // 2)
        )
        case = CoverCase.first(
            progress.puzzle.at(progress.lower if progress.goal is not None else cap)
        )
        mixture = progress.program_for(case).solve(case, effort, enough=None if adds_up else 0)
        if mixture is None:
            self._unpriced = self._unpriced if effort.exhausted else progress.lower
            return
        cap, sieve, gap = case.puzzle.cap, mixture.sieve, mixture.gap
        if adds_up and gap >= 0:  # the gap falls with the cap
            fall = gap // sieve.factors[-1] + 1
            cap, gap = cap - fall, -1
            self._unpriced = cap + 1
        if gap >= 0:
            self._unpriced = cap
        elif checking.affords(checking.of_knapsacks(case, sieve), 0):
            progress.refuted_by_prices(case, cap, sieve)
            self._pricing_stride *= 4
        else:
            self._unpriced = progress.lower

    def dive(self, effort: Effort, most_dives: int) -> None:
        """Most dives aim at the bound, and the others between it and the best value."""
        progress = self.progress
        while self._can_dive and progress.goes_on(effort) and self._dives < most_dives:
            dive = self._dive
            if dive is None or not progress.lower <= dive.program.puzzle.cap < progress.upper:
                share = (0, 2, 0, 1, 0, 3)[self._dives % 6] * (progress.goal is None)
                cap = progress.lower + (progress.upper - progress.lower) * share // 4
                case = CoverCase.first(self._core.at(cap))
                for at, (a, b) in enumerate(case.ranges):
                    middle = None if a is None or b is None else (a + b + 1) // 2
                    case = case.with_range(at, (middle, middle))
                program = (
                    MixtureProgram(case, strict=True)
                    if self._base
                    else progress.program_for(case, strict=True)
                )
                dive = self._dive = Dive(case, program, progress.random)
            effort.budget.report("rounding a mixture of parts")
            dive.advance(effort)
            if dive.solution:
                whole = (
                    (own, Counter(dict(own.held())) + Counter(self._base)) for own in dive.solution
                )
                progress.offer([part_of(own.kind, held, own.repeats) for own, held in whole])
            if dive.is_over:
                self._dive, self._dives = None, self._dives + 1

    def dive_after_greedy(self, effort: Effort) -> None:
        """Once for each bound. It leaves ever more parts to the dive, up to half of them."""
        progress = self.progress
        if not (self._is_long and progress.goes_on(effort)):
            return
        if self._after_greedy[0] != progress.lower:
            case = CoverCase.first(progress.puzzle.at(progress.lower))
            parts, k = greedy_parts(case, Effort(None, effort.budget)), case.counts[0]
            if solution := case.after(parts).solution():
                progress.offer(solution)
                return
            ends = (k - left for left in reversed(LEFT_TO_DIVE) if 2 * left <= k)
            cases = [case.after(parts[:end]) for end in ends if end <= len(parts)]
            dives = [Dive(own, MixtureProgram(own, strict=True), progress.random) for own in cases]
            self._after_greedy = progress.lower, dives
        dives = self._after_greedy[1]
        while dives and progress.goes_on(effort):
            dives[-1].advance(effort)
            if dives[-1].is_over and (solution := dives.pop().solution):
                progress.offer(solution)

    def mend(self, effort: Effort) -> None:
        progress = self.progress
        count = sum(part.repeats for part in progress.standing.answer)
        while self._is_levelling and 3 < count <= MOST_MENDED and progress.goes_on(effort):
            if self._mending is None or self._mending[1] != progress.upper:
                parts = [
                    own._replace(repeats=1) for own in progress.parts() for _ in range(own.repeats)
                ]
                mending = self._mending[0] if self._mending else Mending([], progress.random)
                mending.parts, fall = parts, int((progress.upper - progress.lower) * MENDING_STRIDE)
                self._mending = mending, progress.upper, progress.upper - 1 - fall
            mending, upper, cap = self._mending
            effort.budget.report("splitting a few parts afresh")
            if mending.mend(
                progress.puzzle.at(cap if progress.goal is None else progress.goal), effort
            ):
                progress.offer(mending.parts)
                if progress.upper >= upper:
                    return
