"""A proof by parts as it grows. It can be put aside, taken up again, and shared among workers."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from certify.engines.covering import checking
from certify.engines.covering.branches import Branch, CaseOutcome
from certify.engines.covering.branching import Brancher, Rounding
from certify.engines.covering.cases import CoverCase
from certify.engines.covering.mixtures import MixtureProgram
from certify.engines.covering.parts import TooManyParts
from certify.engines.exact.memory import Memory
from certify.engines.splitting.refutations import PartStep, Prices
from certify.engines.work import SECOND, Effort
from certify.models.splits.model import Part
from certify.parallel.workers import Pool
from certify.values.budget import Budget

# Peak bytes for a listed part, here or in the checker; and the most parts that the checker holds.
BYTES_PER_PART, MOST_PARTS = 2000, 300_000
# A written price takes the memory of a step over this.
PRICES_PER_STEP = 4
# The work of one task of a worker, and the open cases that it is given at most.
TASK_WORK, TASK_CASES = 2 * SECOND, 64


def most_listed(memory: Memory) -> int:
    return min(MOST_PARTS, (memory.limit << 20) // BYTES_PER_PART)


@dataclass(eq=False)
class _Hole:
    """An open case, and later the steps and holes that take its place."""

    branch: Branch | None
    filling: list[PartStep | _Hole] | None = None


def _flat(hole: _Hole) -> list[PartStep | _Hole]:
    """In preorder, with the holes that are still open."""
    flat: list[PartStep | _Hole] = []
    waiting: list[PartStep | _Hole] = [hole]
    while waiting:
        if isinstance(item := waiting.pop(), _Hole) and item.filling is not None:
            waiting += reversed(item.filling)
        else:
            flat.append(item)
    return flat


class Tree:
    """It ends with a `solution`, with no case `open`, or `is_abandoned`: then it proves nothing."""

    def __init__(
        self,
        case: CoverCase,
        program: MixtureProgram | None = None,
        rounding: Rounding | None = None,
    ) -> None:
        self.memory, self._root = case.puzzle.memory, _Hole(Branch(case))
        self.open = [self._root]
        self.solution: tuple[Part, ...] | None = None
        self.is_abandoned = False
        self.work = self.cost = self.values = self.stored = 0
        self._brancher = Brancher(most_listed(self.memory), program, rounding)

    @property
    def is_growing(self) -> bool:
        return bool(self.open) and self.solution is None and not self.is_abandoned

    def proof(self) -> list[PartStep] | None:
        if self.open or self.solution is not None or self.is_abandoned or not self.is_checkable:
            return None
        steps = _flat(self._root)
        # After Ctrl-C, a case may be neither open nor closed.
        closed = [step for step in steps if not isinstance(step, _Hole)]
        return closed if len(closed) == len(steps) else None

    @property
    def is_checkable(self) -> bool:
        return checking.affords(self.cost, self.values)

    def grow(self, effort: Effort) -> None:
        """Depth first, the most promising case first."""
        before = effort.spent
        while self.is_growing and not effort.exhausted:
            hole = self.open[-1]
            try:
                outcome = self._brancher.expand(hole.branch.case(), effort)  # type: ignore[union-attr]
            except TooManyParts:
                self.is_abandoned = not effort.exhausted
                break
            self._fill(self.open.pop(), outcome)
        self.work += effort.spent - before

    def _fill(self, hole: _Hole, outcome: CaseOutcome) -> None:
        holes = [_Hole(branch) for branch in outcome.branches]
        hole.branch, hole.filling = None, [*outcome.steps, *holes]
        ranked = sorted(zip(outcome.branches, holes), key=lambda pair: -pair[0].promise)
        self.open += [own for _, own in reversed(ranked)]
        prices = sum(len(s.prices or ()) for s in outcome.steps if isinstance(s, Prices))
        stored = len(outcome.steps) + len(holes) + prices // PRICES_PER_STEP
        self._account(outcome.solution, outcome.cost, len(outcome.steps) + prices, stored)

    def _account(
        self, solution: tuple[Part, ...] | None, cost: int, values: int, stored: int
    ) -> None:
        self.solution = self.solution or solution
        self.cost, self.values = self.cost + cost, self.values + values
        self.stored += stored
        self.is_abandoned |= not self.memory.holds(self.stored, 0)

    def share_out(self, pool: Pool, effort: Effort) -> None:
        """Each task grows some open cases for a while, and hands back what it leaves open.

        A case stays open here until its task is back, so that a lost one loses nothing.
        """
        away: dict[int, list[_Hole]] = {}

        def tasks() -> Iterator[_Task | None]:
            while self.is_growing or (away and not self.solution and not self.is_abandoned):
                if effort.exhausted:
                    return
                if not self.open:
                    yield None
                    continue
                count = max(1, min(TASK_CASES, len(self.open) // (2 * pool.size + 1)))
                holes = away[id(self.open[-1])] = self.open[-count:]
                del self.open[-count:]
                branches = [own.branch for own in holes if own.branch]
                # The first tasks are short, so that there are soon cases for everyone.
                work = TASK_WORK if self.open else TASK_WORK // 10
                yield _Task(id(holes[-1]), branches, work, effort.budget.remaining())

        try:
            for task, grown in pool.run(_grown, tasks(), effort.budget):
                for hole, filling in zip(away.pop(task.number), grown.fillings):
                    hole.branch, hole.filling = None, filling
                self.open += grown.open
                self.is_abandoned |= grown.is_abandoned
                self._account(grown.solution, *grown.sizes)
                self.work += grown.work
                effort.spend(grown.work // max(1, pool.size))
                if self.solution:
                    break
        finally:
            self.open += [hole for holes in away.values() for hole in holes]


class _Task(NamedTuple):
    number: int
    branches: list[Branch]
    work: int
    seconds: float | None

    def __dask_tokenize__(self) -> int:
        return self.number


class _Grown(NamedTuple):
    fillings: list[list[PartStep | _Hole]]
    open: list[_Hole]
    solution: tuple[Part, ...] | None
    is_abandoned: bool
    sizes: tuple[int, int, int]
    work: int


def _grown(task: _Task) -> _Grown:
    tree, holes = Tree(task.branches[0].parent), list(map(_Hole, task.branches))
    tree.open, work = list(holes), task.work
    budget = Budget(task.seconds)
    # A single step may take more than the task was given.
    while tree.is_growing and not tree.stored and not budget.expired():
        tree.grow(Effort(work, budget))
        work *= 2
    sizes = tree.cost, tree.values, tree.stored
    fillings = list(map(_flat, holes))
    return _Grown(fillings, tree.open, tree.solution, tree.is_abandoned, sizes, tree.work)
