"""The best choices and the best proof so far, and the work and memory that engines have used."""

from __future__ import annotations

from dataclasses import replace
from enum import Enum, auto

from certify.engines import tariffs
from certify.engines.exact.divisibility import divisibility_bound
from certify.engines.exact.engine import Engine
from certify.engines.exact.memory import Memory
from certify.engines.exact.task import WORK_SPENT, Outcome, Task
from certify.values.budget import Budget
from certify.values.errors import LimitReached
from certify.values.numbers import approximate

# The work between two looks at the clock and the memory: about a fiftieth of a second.
SLICE = 20_000


class Event(Enum):
    """Why an engine stopped running."""

    FOUND = auto()
    PROVED = auto()
    PAUSED = auto()
    STALE = auto()
    FULL = auto()


class Bounds:
    """`best` is replaced in one step, so that it is sound whenever an interrupt comes.

    `gains` lists by how much each find lowered the upper bound. `engines` holds, by its owner,
    every engine that takes up memory.
    """

    def __init__(
        self, task: Task, budget: Budget, memory: Memory, goal: int | None, work: int | None
    ) -> None:
        self.task, self.budget, self.memory = task, budget, memory
        self.goal, self._allowed = goal, work
        floor = task.floor or divisibility_bound(task.model)
        if task.start is not None:
            self.best = Outcome(task.start, task.model.value(task.start), *floor)
        elif task.ceiling is not None:
            self.best = Outcome([], task.ceiling + 1, *floor, found=False)
            self.goal = None if goal is None else min(goal, self.best.upper)
        else:
            raise ValueError("a task needs a start or a ceiling")
        self.gains: list[int] = []
        self.engines: dict[object, Engine] = {}
        self.spent = self._kept_in_best = 0
        rows = task.model.rows
        self.size = sum(len(row.terms) for row in rows)
        self._bits = max(abs(a).bit_length() for row in rows for a in row.terms.values())

    @property
    def finished(self) -> bool:
        if self.goal is None:
            return self.best.lower >= self.best.upper
        return not self.best.lower < self.goal <= self.best.upper

    @property
    def threshold(self) -> int:
        """A proof for this threshold would finish the search."""
        return (self.best.upper if self.goal is None else self.goal) - 1

    def check(self) -> None:
        """Raise `LimitReached` if the time or the work is used up."""
        self.budget.check()
        if self._allowed is not None and self.spent >= self._allowed:
            raise LimitReached(WORK_SPENT)

    def is_full(self) -> bool:
        kept = self._kept_in_best + sum(engine.kept for engine in self.engines.values())
        return not self.memory.holds(kept, self._bits)

    def run(self, engine: Engine, work: int) -> Event:
        """Let an engine do about this much work, and record its answer if it reaches one."""
        model, best, until = self.task.model, self.best, engine.work + work + 1
        ends = (approximate(end * model.unit) for end in (best.lower, best.upper))
        self.budget.report("searching between {} and {}".format(*ends))
        while engine.work < until:
            self.check()
            if self.is_full():
                return Event.FULL
            before = engine.work
            choices = engine.advance(min(until, engine.work + SLICE))
            self.spent += engine.work - before + 1
            if choices is not None:
                self.best = replace(best, choices=choices, upper=model.value(choices), found=True)
                self.gains.append(best.upper - self.best.upper)
                self.spent += tariffs.QUICK_PASS(self.size)
                return Event.FOUND
            if engine.proof is not None:
                self.best = replace(best, lower=engine.threshold + 1, proof=engine.proof)
                self._kept_in_best = engine.kept
                return Event.PROVED
            if engine.stale:
                return Event.STALE
        return Event.PAUSED
