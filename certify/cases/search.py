"""The least objective of a model, with a proof: several searches take turns until one ends.

Branch and bound and the decision diagram both try to beat the best choices known. Short probes
at lower thresholds speed up the descent, and give the lower bound that is reported at a limit.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from certify.budget import Budget
from certify.cases.branching import Branching
from certify.cases.diagram import Diagram, diagram_size
from certify.cases.engine import Engine
from certify.cases.model import Model
from certify.cases.ordering import narrow_order
from certify.cases.presolve import Inequality, System, presolve
from certify.cases.proof import Step
from certify.cases.ranks import RankRows
from certify.errors import InputError, LimitReached
from certify.numbers import approximate, whole

DEFAULT_MEMORY_LIMIT = 1024
# Peak bytes, through writing and checking the certificate, measured on 64-bit CPython.
BYTES_PER_STEP = 600
BYTES_PER_ENTRY = 1500

FIRST_TURN = 40_000
SLICE = 20_000
MOST_DIAGRAM_SIZE = 2_000_000


class Memory:
    """A limit in megabytes, enforced by counting what the searches store."""

    def __init__(self, limit: int) -> None:
        try:
            self.limit = whole(limit, "", least=1)
        except InputError as error:
            raise error.within("memory_limit") from None
        self.free = self.limit << 20

    def reached(self) -> LimitReached:
        return LimitReached(f"the memory limit of {self.limit} MB was reached")

    def reserve(self, entries: int) -> None:
        """Make room for a model with this many coefficients, before it is built."""
        self.free -= entries * BYTES_PER_ENTRY
        if self.free < 0:
            raise self.reached()


@dataclass
class Task:
    """A model, valid choices to start from, and what else helps to search it.

    `order` lists the choices in a natural order. `implied` rows follow from the model's own.
    `floor` is a lower bound that needs no proof.
    """

    model: Model
    start: list[int]
    order: Sequence[int] = ()
    ranks: RankRows | None = None
    implied: list[Inequality] = field(default_factory=list)
    floor: int = 0


@dataclass
class Outcome:
    """`choices` attain `upper`, and `proof` shows that nothing is below `lower`, both in units.

    `stopped` says which limit ended the search.
    """

    choices: list[int]
    upper: int
    lower: int = 0
    proof: Step = 0
    stopped: str | None = None


def minimise(task: Task, budget: Budget, memory: Memory, goal: int | None = None) -> Outcome:
    """Close the gap between the bounds. With `goal`, only decide whether the least reaches it."""
    search = _Search(task, budget, memory, goal)
    try:
        search.run()
    except LimitReached as limit:
        search.best.stopped = str(limit)
    except KeyboardInterrupt:
        search.best.stopped = "the search was interrupted"
    return search.best


class _Search:
    def __init__(self, task: Task, budget: Budget, memory: Memory, goal: int | None) -> None:
        self.task, self.budget, self.memory, self.goal = task, budget, memory, goal
        self.best = Outcome(task.start, task.model.value(task.start), task.floor)
        self.makers: list[Callable[[int], Engine | None]] = [self._branching, self._diagram]
        self.engines: dict[Callable[[int], Engine | None], Engine] = {}
        self.narrow: tuple[System, list[int]] | None = None

    @property
    def finished(self) -> bool:
        if self.goal is None:
            return self.best.lower >= self.best.upper
        return not self.best.lower < self.goal <= self.best.upper

    @property
    def threshold(self) -> int:
        return (self.best.upper if self.goal is None else self.goal) - 1

    def run(self) -> None:
        if self.task.ranks and not self.finished:
            self.task.ranks.seed(self.budget)
        turn = FIRST_TURN + 20 * sum(len(row.terms) for row in self.task.model.rows)
        while not self.finished:
            before = self.best.upper
            for maker in list(self.makers):
                self._take_turn(maker, turn)
            self._probe(turn // 3)
            if not self.makers and not self.finished:
                raise self.memory.reached()
            if self.best.upper < before and self.goal is None:
                # Its first decisions were taken with a poor bound, and may be poor ones.
                self.engines.pop(self._branching, None)
            turn *= 2

    def _system(self, longest: int) -> System:
        ranks = self.task.ranks
        extra = self.task.implied + (ranks.rows if ranks else [])
        keep = ranks is not None
        return presolve(self.task.model, extra, self.budget, longest=longest, keep_choices=keep)

    @cached_property
    def _wide(self) -> System:
        return self._system(longest=24)

    def _branching(self, threshold: int) -> Engine:
        return Branching(self._wide, self.task.ranks, threshold)

    def _diagram(self, threshold: int) -> Engine | None:
        if self.narrow is None:
            system = self._system(longest=3)
            preferred = list(self.task.order or range(self.task.model.objective))
            self.narrow = system, narrow_order(system, preferred, self.budget)
        if diagram_size(*self.narrow) > MOST_DIAGRAM_SIZE:
            return None
        return Diagram(*self.narrow, self.task.ranks, threshold)

    def _take_turn(self, maker: Callable[[int], Engine | None], work: int) -> None:
        while work > 0 and not self.finished:
            engine = self.engines.pop(maker, None)
            start = engine.work if engine else 0
            engine = engine or maker(self.threshold)
            if engine is None:
                self.makers.remove(maker)
                return
            if engine.threshold > self.threshold:
                engine.lower_threshold(self.threshold)
            self._drive(engine, start + work)
            if self._overflows(engine):
                self.makers.remove(maker)
                return
            work -= engine.work - start + 100
            if not self._stale(engine):
                self.engines[maker] = engine

    def _probe(self, work: int) -> None:
        """Bisect between the bounds, with new searches that get `work` each."""
        for maker in self.makers:
            left, ceiling = work, self.threshold
            while left > 0 and not self.finished and self.best.lower < ceiling:
                engine = maker((self.best.lower + ceiling) // 2)
                if engine is None:
                    break
                decided = self._drive(engine, min(left, work // 2))
                self._stale(engine)
                left -= engine.work + 1000
                ceiling = min(self.threshold, ceiling if decided else engine.threshold)

    def _stale(self, engine: Engine) -> bool:
        """Whether a diagram met a new rank inequality; the next one is then built with it."""
        stale = isinstance(engine, Diagram) and engine.stale
        if stale:
            self.narrow = None
        return stale

    def _overflows(self, engine: Engine) -> bool:
        kept = engine.kept + sum(other.kept for other in self.engines.values())
        return kept * BYTES_PER_STEP > self.memory.free

    def _drive(self, engine: Engine, until: int) -> bool:
        """Run a search, and record its answer if it reaches one."""
        unit = self.task.model.unit
        while not self._overflows(engine) and not self._stale(engine):
            self.budget.check()
            ends = (approximate(end * unit) for end in (self.best.lower, self.best.upper))
            self.budget.report("searching between {} and {}".format(*ends))
            choices = engine.advance(min(until, engine.work + SLICE))
            best = self.best
            if choices is not None:
                self.best = Outcome(choices, self.task.model.value(choices), best.lower, best.proof)
                engine.work += len(self.task.model.rows)
                return True
            if engine.proof is not None:
                self.best = Outcome(best.choices, best.upper, engine.threshold + 1, engine.proof)
                return True
            if engine.work >= until:
                break
        return False
