"""Closes a standing's gap in one objective. Values are counted in that objective's units."""

from __future__ import annotations

import pickle
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from math import log
from random import Random

from certify.engines.covering import checking
from certify.engines.covering.cases import Case
from certify.engines.covering.diving import Dive
from certify.engines.covering.mending import Mending
from certify.engines.covering.mixtures import Program
from certify.engines.covering.parts import Parts, TooMany
from certify.engines.covering.prices import Filter
from certify.engines.covering.puzzle import Puzzle, suits
from certify.engines.covering.starts import answer_of, part_of, peeled, simplest
from certify.engines.covering.trees import Tree
from certify.engines.exact.memory import Memory
from certify.engines.improving.splitting import Range
from certify.engines.splitting.alike import AlikeParts
from certify.engines.splitting.capped import Capped, ceiling
from certify.engines.splitting.merging import Merged
from certify.engines.splitting.refutations import ByParts, ByWindows, PartStep, Window
from certify.engines.splitting.standing import Standing
from certify.engines.work import SECOND, Effort
from certify.ground.numbers import approximate
from certify.ground.workers import Pool
from certify.things.splits.model import Part

# Work grows steeply with the cap, and a tree that is cut off proves nothing. So each cap is chosen
# to take about so many times the work of the last; past the second factor, a lower one is tried.
GROWTH, PATIENCE = 4, 16
# Less work than this says nothing about that growth.
LEAST_WORK = 20_000
# A tree goes to the workers only after so much work.
UNSHARED_WORK = SECOND // 2
# Mending aims this far from the best value towards the bound.
MENDING_STRIDE = 1 / 12
# Answers of more parts are not mended, since each step passes over them all.
MOST_MENDED = 5000
# It is the best search for up to so many parts, of up to so many members.
WELL_MENDED, SMALL_PART = 80, 8
# A window, which prices each element apart, is worth so many of the checker's steps.
WINDOW_STEPS = 6_000_000


class Covering:
    """With a `goal`, the only question is whether some answer is within it.

    It keeps its trees and programs, so that each call goes on where the last one ended.
    """

    def __init__(
        self,
        standing: Standing,
        question: Capped,
        memory: Memory,
        seed: int,
        goal: int | None = None,
    ) -> None:
        self.standing, self.question, self.goal = standing, question, goal
        self.merged, self.random = simplest(question), Random(seed)
        self.puzzle = Puzzle(self.merged, memory)
        first = self.puzzle.at(0)
        has_mean = any(own.mean for own in first.gauges)
        self.is_priced = question.last.type in ("greatest", "total") and not (
            first.spreads or has_mean
        )
        # Dives suit one window too, if equal elements keep the program small.
        is_narrow = len(first.gauges) == 1 and not has_mean and first.most.sum() > 4 * first.size
        self._can_dive = self.is_priced or is_narrow
        core = peeled(self.merged)
        self._core, self._base = (Puzzle(core[0], memory), core[1]) if core else (self.puzzle, {})
        self._is_levelling = question.last.type in ("greatest", "spread")
        last = [own for own in first.gauges if own.row >= question.first_row(len(question.caps))]
        # The values of a spread over alike parts are multiples of some measure's step.
        is_regular = question.last.type == "spread" and len(first.shapes) == 1
        steps = [1 if own.mean else s.step for own in last for s in own.scales.values()]
        self._steps = steps if is_regular and steps else [1]
        self._stride, self._last_work = min(self._steps), LEAST_WORK
        self._trees: dict[int, Tree] = {}
        # The least caps that prices cannot refute, and that no tree can.
        self._unpriced = self._out_of_reach = self.upper
        self._pricing_stride = 1
        self._program: Program | None = None
        self._dive: Dive | None = None
        self._dives = 0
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
    def upper(self) -> int:
        return int(self.standing.values[len(self.question.caps)] / self.question.unit)

    @property
    def lower(self) -> int:
        lower = ceiling(self.standing.bound(len(self.question.caps)).value / self.question.unit)
        return lower if self.goal is None else max(lower, self.goal)

    @property
    def is_open(self) -> bool:
        j = len(self.question.caps)
        if self.question.caps != self.standing.values[:j]:
            return False
        return self.lower < self.upper and (self.goal is None or self.lower == self.goal)

    @property
    def can_prove(self) -> bool:
        return self.is_open and self.lower < self._out_of_reach

    @property
    def mends_well(self) -> bool:
        """Whether mending does better than moves and swaps: for a spread over some small parts."""
        count = sum(part.repeats for part in self.standing.answer)
        is_small = self.puzzle.most.sum() <= count * SMALL_PART
        return self.question.last.type == "spread" and is_small and 3 < count <= WELL_MENDED

    def _goes_on(self, effort: Effort) -> bool:
        return self.is_open and not effort.exhausted

    def _offer(self, parts: Sequence[Part]) -> None:
        self.standing.offer(answer_of(self.merged, parts))

    def _refuted(self, cap: int, steps: Sequence[PartStep]) -> None:
        proof = ByParts(steps, merged=isinstance(self.merged, Merged))
        self.standing.raise_to(self.question, (cap + 1) * self.question.unit, proof)

    def _refuted_by_prices(self, case: Case, cap: int, sieve: Filter) -> None:
        """As a window if that is as good and as quick to check, since windows can be exported."""
        alike, row = AlikeParts.of(self.question), self.question.first_row(len(self.question.caps))
        if alike is None or sieve.knapsacks != (row,) or any(sieve.factors):
            return self._refuted(cap, [sieve.step(case.puzzle)])
        value, prices = (cap + 1) * self.question.unit, sieve.prices.tolist()
        most, size = alike.load(value) - 1, len(alike.weights)
        layers = 1 + sieve.counted * alike.sizes.most
        if size * min(most, -sieve.least.get(0, 0)) * layers > max(
            WINDOW_STEPS, 2 * checking.of_knapsacks(case, sieve)
        ):
            return self._refuted(cap, [sieve.step(case.puzzle)])
        window = Window(Range(0, most), sieve.counted, [prices[at] for at in self._lot_of])
        return self.standing.raise_to(self.question, value, ByWindows([], [window]))

    @cached_property
    def _lot_of(self) -> list[int]:
        lot_of = list(range(self.question.model.size))
        for at, lot in enumerate(self.merged.lots if isinstance(self.merged, Merged) else ()):
            for e in lot:
                lot_of[e] = at
        return lot_of

    def _parts(self) -> list[Part]:
        """The best answer, in the puzzle's classes and elements."""
        classes = {kind: c for c, own in enumerate(self.merged.classes) for kind in own.kinds}
        parts = []
        for part in self.standing.answer:
            held = Counter[int]()
            for e, copies in part.held():
                held[self._lot_of[e]] += copies
            if held or not self.question.model.kinds[part.kind].optional:
                parts.append(part_of(classes[part.kind], held, part.repeats))
        return parts

    def _program_for(self, case: Case, *, strict: bool = False) -> Program:
        """It knows the parts of the last one, and those of the best answer."""
        known = self._program
        if known and known.puzzle.cap == case.puzzle.cap and not strict:
            return known
        program = known.again(case, strict=strict) if known else Program(case, strict=strict)
        program.learn_allowed(case, Parts.of(self._parts()))
        self._program = known if strict else program
        return program

    def settle(self, effort: Effort) -> None:
        """What is worth trying by default, before any other search."""
        if self._base:
            self.dive(effort, 1)
        self.price(effort)
        self.dive(effort, 1)
        self.climb(effort.share((effort.left or 0) // 2) if self._can_dive else effort)
        self.dive(effort, 4)

    def prove(self, effort: Effort, work: int, pool: Pool | None) -> None:
        """One round of the search for the optimum, with about this much work on the proof."""
        if self._base:
            self.dive(effort.share(work), self._dives + 1)
        self.price(effort.share(2 * work))
        if not self.is_priced or self.lower >= min(self._unpriced, self.upper):
            self.dive(effort.share(work), self._dives + 1 + work // (4 * SECOND))
            self.climb(effort.share(work), pool)
        self.mend(effort.share(work // (2 if self.mends_well else 4)))

    def price(self, effort: Effort) -> None:
        """The best bound that prices give without any list."""
        with suppress(TooMany):
            while (
                self.is_priced
                and self._goes_on(effort)
                and self.lower < min(self._unpriced, self.upper)
            ):
                effort.budget.report("pricing the elements")
                self._price_once(effort)
            return
        self.is_priced = self._can_dive = False

    def _price_once(self, effort: Effort) -> None:
        top, adds_up = min(self._unpriced, self.upper), self.question.last.type == "total"
        cap = (
            top - 1
            if adds_up
            else min(self.lower + self._pricing_stride - 1, (self.lower + top) // 2)
        )
        case = Case.first(self.puzzle.at(self.lower if self.goal is not None else cap))
        mixture = self._program_for(case).solve(case, effort, enough=None if adds_up else 0)
        if mixture is None:
            self._unpriced = self._unpriced if effort.exhausted else self.lower
            return
        cap, sieve, gap = case.puzzle.cap, mixture.sieve, mixture.gap
        if adds_up and gap >= 0:  # the gap falls with the cap
            fall = gap // sieve.factors[-1] + 1
            cap, gap = cap - fall, -1
            self._unpriced = cap + 1
        if gap >= 0:
            self._unpriced = cap
        elif checking.affords(checking.of_knapsacks(case, sieve), 0):
            self._refuted_by_prices(case, cap, sieve)
            self._pricing_stride *= 4
        else:
            self._unpriced = self.lower

    def dive(self, effort: Effort, most_dives: int | None = None) -> None:
        """Most dives aim at the bound, and the others between it and the best value."""
        while self._can_dive and self._goes_on(effort) and self._dives != most_dives:
            dive = self._dive
            if dive is None or not self.lower <= dive.program.puzzle.cap < self.upper:
                share = (0, 2, 0, 1, 0, 3)[self._dives % 6] * (self.goal is None)
                cap = self.lower + (self.upper - self.lower) * share // 4
                case = Case.first(self._core.at(cap))
                for at, (a, b) in enumerate(case.ranges):
                    middle = None if a is None or b is None else (a + b + 1) // 2
                    case = case.with_range(at, (middle, middle))
                program = (
                    Program(case, strict=True)
                    if self._base
                    else self._program_for(case, strict=True)
                )
                dive = self._dive = Dive(case, program, self.random)
            effort.budget.report("rounding a mixture of parts")
            dive.advance(effort)
            if dive.solution:
                whole = (
                    (own, Counter(dict(own.held())) + Counter(self._base)) for own in dive.solution
                )
                self._offer([part_of(own.kind, held, own.repeats) for own, held in whole])
            if dive.is_over:
                self._dive, self._dives = None, self._dives + 1

    def mend(self, effort: Effort) -> None:
        count = sum(part.repeats for part in self.standing.answer)
        while self._is_levelling and 3 < count <= MOST_MENDED and self._goes_on(effort):
            if self._mending is None or self._mending[1] != self.upper:
                parts = [
                    own._replace(repeats=1) for own in self._parts() for _ in range(own.repeats)
                ]
                mending = self._mending[0] if self._mending else Mending([], self.random)
                mending.parts, fall = parts, int((self.upper - self.lower) * MENDING_STRIDE)
                self._mending = mending, self.upper, self.upper - 1 - fall
            mending, upper, cap = self._mending
            effort.budget.report("splitting a few parts afresh")
            if mending.mend(self.puzzle.at(cap if self.goal is None else self.goal), effort):
                self._offer(mending.parts)
                if self.upper >= upper:
                    return

    def _next_cap(self) -> int:
        """Just below a value that can occur."""
        aim = self.lower + (self._stride if self.goal is None else 1)
        if self.goal is None and self.upper - aim < self._stride // 2:
            aim = self.upper
        aim = min(-(-aim // step) * step for step in self._steps)
        return min(aim, self.upper, self._out_of_reach) - 1

    def climb(self, effort: Effort, pool: Pool | None = None) -> None:
        """Refute ever higher caps, each a little harder than the last, until one has a solution."""
        pool = pool if pool and _can_travel(self.puzzle) else None
        while self.can_prove and not effort.exhausted:
            cap, least = self._next_cap(), min(self._steps)
            self._trees = {at: t for at, t in self._trees.items() if self.lower <= at < self.upper}
            if (tree := self._trees.get(cap)) is None:
                case = Case.first(self.puzzle.at(cap))
                program = self._program_for(case).again(case) if self.is_priced else None
                tree = self._trees[cap] = Tree(case, program)
            effort.budget.report(f"ruling out {approximate(cap * self.question.unit)}")
            is_lowest = self._stride <= least or cap < self.lower + least
            allowed = PATIENCE * self._last_work - tree.work
            stage = effort if is_lowest else effort.share(max(0, allowed))
            tree.grow(stage if pool is None else stage.share(max(0, UNSHARED_WORK - tree.work)))
            if pool is not None:
                tree.share_out(pool, stage)
            if tree.is_growing and effort.exhausted:
                return
            self._conclude(cap, tree)

    def _conclude(self, cap: int, tree: Tree) -> None:
        least, reach = min(self._steps), cap + 1 - self.lower
        if tree.solution:
            self._offer(tree.solution)
        if steps := tree.proof():
            self._refuted(cap, steps)
            work = max(LEAST_WORK, tree.work)
            # Between a third of the last stride and twice it, in sixths
            sixths = round(6 * log(GROWTH) / log(max(2, work / self._last_work)))
            self._stride, self._last_work = max(least, reach * max(2, sixths) // 6), work
        elif self.upper > cap:
            self._stride = max(least, reach // 2)
            if not tree.is_growing:
                self._out_of_reach = cap
                del self._trees[cap]
            elif not tree.stored:  # even the list takes this long
                self._last_work = max(self._last_work, tree.work // GROWTH)


def _can_travel(puzzle: Puzzle) -> bool:
    """A user's own test of independence may not."""
    try:
        pickle.dumps(puzzle)
    except (pickle.PicklingError, AttributeError, TypeError):
        return False
    return True
