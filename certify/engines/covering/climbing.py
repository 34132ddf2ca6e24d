"""Refutes ever higher caps, each a little harder than the last, until one has a solution."""

from __future__ import annotations

import pickle
from math import log

from certify.engines.covering.cases import CoverCase
from certify.engines.covering.diving import Dive
from certify.engines.covering.progress import Progress
from certify.engines.covering.puzzle import Puzzle
from certify.engines.covering.trees import Tree
from certify.engines.work import SECOND, Effort
from certify.models.splits.model import Part
from certify.parallel.workers import Pool
from certify.values.numbers import approximate

# Work grows steeply with the cap, and a tree that is cut off proves nothing. So each cap is chosen
# to take about so many times the work of the last; past the second factor, a lower one is tried.
GROWTH, PATIENCE = 4, 16
# After each, the tree just below the best value gets that work over this, to find a better one.
PROBING = 2
# Less work than this says nothing about that growth.
LEAST_WORK = 20_000
# A tree goes to the workers only after so much work.
UNSHARED_WORK = SECOND // 2
# The same for the first tree of a total. Its work grows gently, so it starts at the top.
TOTAL_WORK = SECOND // 8


class Climbing:
    """It keeps its trees, so that each call goes on where the last one ended."""

    def __init__(self, progress: Progress, *, is_priced: bool) -> None:
        self.progress, self.is_priced, question = progress, is_priced, progress.question
        first = progress.puzzle.at(0)
        last = [own for own in first.gauges if own.row >= question.first_row(len(question.caps))]
        # The values of a spread over alike parts are multiples of some measure's step.
        is_regular = question.last.type == "spread" and len(first.shapes) == 1
        steps = [1 if own.mean else s.step for own in last for s in own.scales.values()]
        self._steps = steps if is_regular and steps else [1]
        self._stride, self._last_work = min(self._steps), LEAST_WORK
        self._trees: dict[int, Tree] = {}
        if question.last.type == "total":
            self._stride, self._last_work = progress.upper - progress.lower, TOTAL_WORK
        # The least cap at which a tree was abandoned.
        self._out_of_reach = progress.upper

    @property
    def can_prove(self) -> bool:
        return self.progress.is_open and self.progress.lower < self._out_of_reach

    def _rounded(self, case: CoverCase, effort: Effort) -> tuple[Part, ...] | None:
        dive = Dive(case, self.progress.program_for(case, strict=True), self.progress.random)
        dive.advance(effort)
        return dive.solution

    def _next_cap(self) -> int:
        """Just below a value that can occur."""
        progress = self.progress
        aim = progress.lower + (self._stride if progress.goal is None else 1)
        if progress.goal is None and progress.upper - aim < self._stride // 2:
            aim = progress.upper
        aim = min(-(-aim // step) * step for step in self._steps)
        return min(aim, progress.upper, self._out_of_reach) - 1

    def climb(self, effort: Effort, pool: Pool | None = None) -> None:
        progress = self.progress
        pool = pool if pool and _can_travel(progress.puzzle) else None
        while self.can_prove and not effort.exhausted:
            cap, least = self._next_cap(), min(self._steps)
            tree = self._tree(cap)
            effort.budget.report(f"ruling out {approximate(cap * progress.question.unit)}")
            is_lowest = self._stride <= least or cap < progress.lower + least
            allowed = PATIENCE * self._last_work - tree.work
            stage = effort if is_lowest else effort.share(max(0, allowed))
            _grow(tree, stage, pool)
            if tree.is_growing and effort.exhausted:
                return
            self._conclude(cap, tree)
            if progress.lower > cap and tree.work > LEAST_WORK:
                self._probe(
                    effort.share(tree.work // PROBING // max(1, pool.size if pool else 1)), pool
                )

    def _tree(self, cap: int) -> Tree:
        progress = self.progress
        self._trees = {
            at: t for at, t in self._trees.items() if progress.lower <= at < progress.upper
        }
        if cap not in self._trees:
            case = CoverCase.first(progress.puzzle.at(cap))
            program = progress.program_for(case).again(case) if self.is_priced else None
            self._trees[cap] = Tree(case, program, self._rounded)
        return self._trees[cap]

    def _probe(self, effort: Effort, pool: Pool | None) -> None:
        """The sooner the best answer is known, the fewer caps just below it are refuted in vain."""
        while self.can_prove and not effort.exhausted and self.progress.upper <= self._out_of_reach:
            tree = self._tree(cap := self.progress.upper - 1)
            _grow(tree, effort, pool)
            if not tree.is_growing:
                stride = self._stride
                self._conclude(cap, tree)
                self._stride = stride

    def _conclude(self, cap: int, tree: Tree) -> None:
        progress = self.progress
        least, reach = min(self._steps), cap + 1 - progress.lower
        if tree.solution:
            progress.offer(tree.solution)
        if steps := tree.proof():
            progress.refuted(cap, steps)
            work = max(LEAST_WORK, tree.work)
            # Between a third of the last stride and twice it, in sixths
            sixths = round(6 * log(GROWTH) / log(max(2, work / self._last_work)))
            self._stride, self._last_work = max(least, reach * max(2, sixths) // 6), work
        elif progress.upper > cap:
            self._stride = max(least, reach // 2)
            if not tree.is_growing:
                self._out_of_reach = cap
                del self._trees[cap]
            elif not tree.stored:  # even the list takes this long
                self._last_work = max(self._last_work, tree.work // GROWTH)


def _grow(tree: Tree, effort: Effort, pool: Pool | None) -> None:
    tree.grow(effort if pool is None else effort.share(max(0, UNSHARED_WORK - tree.work)))
    if pool is not None:
        tree.share_out(pool, effort)


def _can_travel(puzzle: Puzzle) -> bool:
    """A user's own test of independence may not."""
    try:
        pickle.dumps(puzzle)
    except (pickle.PicklingError, AttributeError, TypeError):
        return False
    return True
