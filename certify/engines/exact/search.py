"""The least objective of a model, with a proof: a few methods take turns until the bounds meet.

Turns are counted in work and never in time, so the same task always gives the same proof.
`lanes.py` chooses the thresholds that each method tries.
"""

from __future__ import annotations

from dataclasses import replace

from certify.engines.exact.bounds import Bounds, Event
from certify.engines.exact.lanes import PATIENCE, Climber, Closer, Diver
from certify.engines.exact.memory import Memory
from certify.engines.exact.methods import ByBranching, ByDiagram, ByWidening, SearchMethod
from certify.engines.exact.task import WORK_SPENT, Outcome, Task
from certify.values.budget import Budget, reason_for
from certify.values.collecting import collector_paused
from certify.values.errors import LimitReached

__all__ = ["WORK_SPENT", "Outcome", "Task", "minimise"]

# Enough for branching to end a small problem before the diagram is even prepared.
FIRST_TURN = 40_000
# An engine needs about this much work for each coefficient to reach its first leaf.
FIRST_TURN_PER_ENTRY = 3
# A new engine's work for each coefficient, to set up and to go down to a leaf.
FIRST_PATIENCE = 5
# Longer turns make restarts ever rarer; growing slowly, none is far longer than was needed.
TURN_GROWTH = 1.5
# Most searches soon end, and then every probe was lost. One that has gone on for long will likely
# meet a limit, and then only its bounds count. So a probing lane's part of a turn is the work so
# far over `LONG_SEARCH`, within these two ends. With a goal it stays at the least.
LONG_SEARCH = 8_000_000
LEAST_PROBE_SHARE = 1 / 8
MOST_PROBE_SHARE = 1
# Widening proves more than it must, so it joins only once the plain diagram has had its chance.
WIDENING_AFTER = 2_000_000
# A search starts afresh only if a round lowered the bound by more than one part in this many.
RESTART_GAIN = 100
# After each find of the closer, dives get enough work for this many attempts at its cost.
DIVES_PER_FIND = 3


def minimise(
    task: Task, budget: Budget, memory: Memory, goal: int | None = None, *, work: int | None = None
) -> Outcome:
    """Close the gap between the bounds. With `goal`, only decide whether the least reaches it.

    With `work`, stop after about that many units of it, with `WORK_SPENT` as the reason.
    """
    bounds, stopped = Bounds(task, budget, memory, goal, work), None
    with collector_paused():  # proofs hold no cycles
        try:
            _take_turns(bounds)
        except (LimitReached, KeyboardInterrupt) as limit:
            stopped = None if bounds.finished else reason_for(limit)
        finally:
            bounds.engines.clear()
    return replace(bounds.best, stopped=stopped, work=bounds.spent)


def _first_turn(bounds: Bounds) -> int:
    return FIRST_TURN + FIRST_TURN_PER_ENTRY * bounds.size


def _take_turns(bounds: Bounds) -> None:
    if bounds.task.ranks and not bounds.finished:
        bounds.task.ranks.seed(bounds.budget)
    turn = first = _first_turn(bounds)
    players = [_Player(method(bounds)) for method in (ByBranching, ByDiagram)]
    reserves = [_Player(ByWidening(bounds))]
    while not bounds.finished:
        if reserves and bounds.spent >= WIDENING_AFTER:
            players.append(reserves.pop())
        if all(player.closer.retired for player in players):
            raise bounds.memory.reached()
        before = bounds.threshold
        for player in players:
            player.close_in(turn * player.method.share, players)
        if turn > first:
            _probe(players, turn, bounds)
        for player in players:
            if player.method.restarts and (before - bounds.threshold) * RESTART_GAIN > before:
                player.closer.drop()
        turn = int(turn * TURN_GROWTH)


class _Player:
    """The lanes of one method."""

    def __init__(self, method: SearchMethod) -> None:
        self.method, self.bounds = method, method.bounds
        self.closer = Closer(method)
        patience = FIRST_PATIENCE * self.bounds.size
        self.diver, self.climber = Diver(self.closer, patience), Climber(self.closer, patience)

    def close_in(self, work: int, players: list[_Player]) -> None:
        closer = self.closer
        closer.credit = work
        while closer.credit > 0 and not closer.retired and not self.bounds.finished:
            before = closer.credit
            event = closer.run()
            if event is None:
                closer.retired = True
            elif event is Event.FULL:
                _make_room(players)
            elif event is Event.FOUND:
                cost = before - closer.credit
                self.diver.expect(cost)
                before = self.bounds.spent
                self.diver.credit = 0
                self.diver.take_turn(
                    DIVES_PER_FIND * (PATIENCE * cost + FIRST_PATIENCE * self.bounds.size)
                )
                closer.credit -= self.bounds.spent - before
                if closer.credit > 0:
                    # This find may be the best, so there should be work left to prove that.
                    closer.credit = max(closer.credit, work // 2)


def _probe(players: list[_Player], turn: int, bounds: Bounds) -> None:
    share = min(MOST_PROBE_SHARE, max(LEAST_PROBE_SHARE, bounds.spent / LONG_SEARCH))
    if bounds.goal is not None:
        share = LEAST_PROBE_SHARE
    for player in players:
        player.climber.take_turn(int(turn * share * player.method.share))
    # A method's share says how well it proves, and either may be the better at finding.
    most = max(player.method.share for player in players)
    for player in players:
        player.diver.take_turn(int(turn * share * most))


def _make_room(players: list[_Player]) -> None:
    """Drop the probes, and if that is not enough, retire the closer that holds the most."""
    for player in players:
        player.diver.drop()
        player.climber.drop()
    if players[0].bounds.is_full():
        active = (player.closer for player in players if not player.closer.retired)
        largest = max(active, key=lambda closer: closer.engine.kept if closer.engine else -1)
        largest.drop()
        largest.retired = True
