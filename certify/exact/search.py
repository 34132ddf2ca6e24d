"""The least objective of a model, with a proof: two searches take turns until one ends.

Branch and bound and the decision diagram both try to beat the best choices known. Short probes
at lower thresholds speed up the descent, and give the lower bound that is reported at a limit.
"""

from __future__ import annotations

import gc
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from math import isqrt

from certify.budget import Budget
from certify.errors import LimitReached
from certify.exact.branching import Branching
from certify.exact.diagram import Diagram
from certify.exact.divisibility import divisibility_bound
from certify.exact.engine import Engine
from certify.exact.levels import Level, cut_into_levels, open_pairs
from certify.exact.memory import Memory
from certify.exact.model import Model
from certify.exact.ordering import narrow_order
from certify.exact.presolve import Inequality, System, presolve
from certify.exact.proof import Step
from certify.exact.ranks import RankRows
from certify.numbers import approximate

FIRST_TURN = 40_000
SLICE = 20_000
MOST_OPEN_PAIRS = 2_000_000
# Small problems end within a few improvements, and probes would only slow them.
STEPS_BEFORE_PROBING = 4
WORK_SPENT = "the allowed work was spent"


@dataclass
class Task:
    """A model, valid choices to start from, and what else helps to search it.

    `order` lists the choices in a natural order. `implied` rows follow from the model's own.
    `floor` is a lower bound with its proof. If no valid choices are known, `start` is None, and
    `ceiling` is the greatest objective, in units, that is of any interest.
    """

    model: Model
    start: list[int] | None
    order: Sequence[int] = ()
    ranks: RankRows | None = None
    implied: list[Inequality] = field(default_factory=list)
    floor: tuple[int, Step] | None = None
    ceiling: int | None = None


@dataclass(frozen=True)
class Outcome:
    """`choices` attain `upper`, and `proof` shows that nothing is below `lower`, both in units.

    `stopped` says which limit ended the search. Until valid choices are `found`, `choices` is
    empty and `upper` is one above the task's ceiling: if `lower` reaches it, there are none.
    """

    choices: list[int]
    upper: int
    lower: int
    proof: Step
    stopped: str | None = None
    found: bool = True


def minimise(
    task: Task, budget: Budget, memory: Memory, goal: int | None = None, *, work: int | None = None
) -> Outcome:
    """Close the gap between the bounds. With `goal`, only decide whether the least reaches it.

    With `work`, stop after about that many units of it, with `WORK_SPENT` as the reason.
    """
    search = _Search(task, budget, memory, goal, work)
    # Proofs hold no cycles, and the collector would walk them again and again.
    collecting = gc.isenabled()
    gc.disable()
    try:
        search.run()
    except (LimitReached, KeyboardInterrupt) as limit:
        if not search.finished:
            return replace(search.best, stopped=str(limit) or "the search was interrupted")
    finally:
        search.wide.engine = search.narrow.engine = search.levels = None
        if collecting:
            gc.enable()
    return search.best


@dataclass(eq=False)
class _Player:
    """One way to search. `make` gives None if it does not suit the model.

    Probes at or below `too_hard` have run out of work in this turn.
    """

    make: Callable[[int], Engine | None]
    engine: Engine | None = None
    improvements: int = 0
    too_hard: int = -1


class _Search:
    def __init__(
        self, task: Task, budget: Budget, memory: Memory, goal: int | None, work: int | None
    ) -> None:
        self.task, self.budget, self.memory, self.goal = task, budget, memory, goal
        floor = task.floor or divisibility_bound(task.model)
        self.allowed = work
        if task.start is not None:
            self.best = Outcome(task.start, task.model.value(task.start), *floor)
        elif task.ceiling is not None:
            self.best = Outcome([], task.ceiling + 1, *floor, found=False)
            self.goal = None if goal is None else min(goal, self.best.upper)
        else:
            raise ValueError("a task needs a start or a ceiling")
        self.wide, self.narrow = _Player(self._branching), _Player(self._diagram)
        self.players = [self.wide, self.narrow]
        self.levels: tuple[System, list[Level]] | None = None
        self.is_long = self.rebuilt = False
        self.spent = self.kept_in_best = 0
        self.size = sum(len(row.terms) for row in task.model.rows)
        self.bits = max(abs(a).bit_length() for row in task.model.rows for a in row.terms.values())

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
        turn = self._first_turn()
        while not self.finished:
            if not self.players:
                raise self.memory.reached()
            before = self.threshold
            for player in self.wide, self.narrow:
                if player in self.players:
                    self._take_turn(
                        player, turn * (8 if player is self.narrow and self.is_long else 1)
                    )
            if self.threshold < before:
                # Its first decisions were taken with a poor bound, and may be poor ones.
                self.wide.engine = None
            turn += turn // 2

    def _first_turn(self) -> int:
        return FIRST_TURN + 3 * self.size

    def _system(self, longest: int) -> System:
        ranks = self.task.ranks
        extra = self.task.implied + (ranks.rows if ranks else [])
        keep = ranks is not None
        return presolve(self.task.model, extra, self.budget, longest=longest, keep_choices=keep)

    @cached_property
    def _wide_system(self) -> System:
        # Expanding long chains of loads pays only while the result stays small.
        return self._system(longest=24 if self.task.model.has_few_loads else 3)

    def _branching(self, threshold: int) -> Engine | None:
        return Branching(self._wide_system, self.task.ranks, threshold)

    def _diagram(self, threshold: int) -> Engine | None:
        if self.levels is None:
            system = self._system(longest=3)
            preferred = list(self.task.order or range(self.task.model.objective))
            order = narrow_order(system, preferred, self.budget)
            pairs = open_pairs(system, order)
            if pairs > MOST_OPEN_PAIRS or not self.memory.holds(pairs // 8, 0):
                return None
            # A long problem is the diagram's, unless it must learn a matroid by rebuilding.
            self.is_long = 4 * pairs < len(order) ** 2 and not self.rebuilt
            self.levels = system, cut_into_levels(system, order, self.budget)
            self.spent += 60 * (self.size + sum(len(row.terms) for row in system.rows)) + pairs // 4
        return Diagram(*self.levels, self.task.ranks, threshold)

    def _take_turn(self, player: _Player, work: int) -> None:
        end, player.too_hard = self.spent + work, -1
        while not self.finished:
            engine = player.engine = player.engine or player.make(self.threshold)
            if engine is None:
                self.players.remove(player)
                return
            if engine.threshold > self.threshold:
                engine.lower_threshold(self.threshold)
            before = self.spent
            improved = self._drive(engine, max(end - self.spent, work // 2))
            if engine.stale:
                player.engine = None
            elif self._overflows(engine):
                self._retire_largest()
                if player not in self.players:
                    return
            player.improvements += improved
            if improved and player.improvements >= STEPS_BEFORE_PROBING:
                self._probe(player, 2 * (self.spent - before) + 5 * self.size, 3)
            if self.spent >= end:
                break
        if self.spent > 2 * self._first_turn():
            self._probe(player, work // 8, 2)
            self._raise_floor(player, work // 4)

    def _raise_floor(self, player: _Player, work: int) -> None:
        """Find how much is easy to prove, which may be orders of magnitude below the best value."""
        end, ceiling = self.spent + work, self.threshold
        while self.spent < end and not self.finished:
            lower, ceiling = self.best.lower, min(ceiling, self.threshold)
            middle = isqrt(max(1, lower) * max(0, ceiling))
            if not lower <= middle < ceiling or (engine := player.make(middle)) is None:
                return
            self.spent += engine.work
            self._drive(engine, work // 4)
            if engine.proof is None:
                ceiling = engine.threshold

    def _probe(self, player: _Player, work: int, failures: int) -> None:
        """Bisect between the bounds, with new searches of `work` each, until some have failed."""
        while failures and not self.finished:
            threshold = (max(self.best.lower, player.too_hard) + self.threshold) // 2
            if threshold >= self.threshold or (engine := player.make(threshold)) is None:
                return
            self.spent += engine.work
            if self._drive(engine, work):
                player.engine = engine
                continue
            failures -= 1
            if engine.proof is None:
                player.too_hard = threshold

    def _retire_largest(self) -> None:
        largest = max(self.players, key=lambda player: player.engine.kept if player.engine else -1)
        largest.engine = None
        self.players.remove(largest)

    def _overflows(self, engine: Engine) -> bool:
        engines = {engine, *(player.engine for player in self.players if player.engine)}
        return not self.memory.holds(self.kept_in_best + sum(e.kept for e in engines), self.bits)

    def _drive(self, engine: Engine, work: int) -> bool:
        """Run a search and record its answer, if it reaches one. True if it found choices."""
        model, best, until = self.task.model, self.best, engine.work + work + 1
        ends = (approximate(end * model.unit) for end in (best.lower, best.upper))
        self.budget.report("searching between {} and {}".format(*ends))
        while engine.work < until and not self._overflows(engine):
            self.budget.check()
            if self.allowed is not None and self.spent >= self.allowed:
                raise LimitReached(WORK_SPENT)
            before = engine.work
            choices = engine.advance(min(until, engine.work + SLICE))
            self.spent += engine.work - before + 1
            if choices is not None:
                self.best = replace(best, choices=choices, upper=model.value(choices), found=True)
                self.spent += self.size // 2
                return True
            if engine.proof is not None:
                self.best = replace(best, lower=engine.threshold + 1, proof=engine.proof)
                self.kept_in_best = engine.kept
                break
            if engine.stale:
                self.levels, self.rebuilt = None, True
                break
        return False
