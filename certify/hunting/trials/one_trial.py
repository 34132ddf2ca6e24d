"""One trial, as a worker runs it: search, and if that beats the mark, simplify and prove."""

from __future__ import annotations

import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from random import Random
from typing import NamedTuple

from certify.answers.certificate import Json
from certify.hunting.conjectures import Interrupted
from certify.hunting.floats.gradients import Schedule
from certify.hunting.floats.load_model import TooLarge
from certify.hunting.shapes.base import Shape
from certify.hunting.shapes.gadgets import GadgetShape
from certify.hunting.trials.annealing import Annealer, Scored
from certify.hunting.trials.breeding import Breeder
from certify.hunting.trials.simplify import SLACK, precise, simplest
from certify.hunting.trials.space import Space
from certify.inputs import from_json
from certify.values.budget import Budget, reporting_to
from certify.values.errors import Impossible, InputError, LimitReached

NOTICEABLE = 1e-5  # a smaller gain in score is not worth a proof
_LAST_PROOF_SECONDS = 1.0  # past the time limit, so that a late find is not lost
# Any gadget with a port nears 1 as the copies grow. So a new one must first do well in three or
# four copies, which is a wide margin, and with no part that is tiny or almost whole.
_SCOUTING = Schedule(30, (10, 30), (0.2, 0.03), floor=0.6, height=1.1, margin=0.33, slope=3)
_REFINING = Schedule(40, (20, 80), (0.1, 0.01), floor=0.05, height=1.1, margin=0.04, slope=3)
_NEW_GADGETS = 5, 8  # parts: fewer hardly pass 1, and more are slow to relax
_NEW_ROUNDINGS = 3 * 2**7  # eight parts, of which one has three options
_BRED_SIZE, _BRED_ROUNDINGS = 10, 2**12  # beyond these, annealing's pruning beats relaxing
_TRIVIAL_COPIES = 6  # of a gadget that stays below 1, and is not worth a long proof
_ANNEALING = 0.2  # the part of the effort that goes to annealing what was bred
_BREEDING = 0.5  # the odds that a small parent is bred, and not annealed
# Breeding from a parent draws one of these margins, and is sharper than scouting.
_MARGINS, _PARENT_SHARPNESS = (_REFINING.margin, 0.15, _SCOUTING.margin), (15, 50)
# Until the mark is above 1, annealing draws one of these floors: a high one keeps it from the
# trivial ratios, and a low one lets it reach more points.
_PARENT_FLOORS = 0.0, 0.2, 0.4


class _Opening(NamedTuple):
    """How a trial without a parent begins. More scouting leaves less effort for annealing."""

    floors: tuple[float, ...]
    sizes: tuple[int, int]  # the least and the most parts of a random shape
    one_in: int  # scouting gets one in so many units of effort


_PLAIN, _WITH_COSTS = _Opening((0.2, 0.4, 0.6), (3, 6), 10), _Opening((0.1, 0.2), (3, 9), 2)


@dataclass(frozen=True)
class Trial:
    """`mark` is the score and size to beat, and `known` the ratio that the hunt began with."""

    number: int
    space: Space
    seed: int
    parent: Json | None
    mark: tuple[float, int]
    known: float
    effort: int
    seconds: float | None


def run_trial(trial: Trial) -> Json:
    """The outcome as the progress file keeps it. Nothing in it counts before it is checked."""
    started, budget = time.process_time(), Budget(trial.seconds)
    found = _Explorer(trial, budget).best()
    outcome: Json = {"score": 0.0, "size": 0, "instance": None, "certificate": None}
    if found and found.score > NOTICEABLE:
        outcome |= {"score": found.score, "size": found.shape.size}
        outcome["instance"] = precise(found.shape)
        score, size = trial.mark
        if found.score > score + (-NOTICEABLE if found.shape.size < size else NOTICEABLE):
            outcome["certificate"] = _proved(trial, found, budget)
    return outcome | {"finished": not budget.expired(), "cpu": time.process_time() - started}


class _Explorer:
    def __init__(self, trial: Trial, budget: Budget) -> None:
        self.trial, self.space, self.budget = trial, trial.space, budget
        self.rng = Random(f"{trial.seed}/{trial.number}")
        self.annealer = Annealer(self.rng, budget, self.space.largest)

    def best(self) -> Scored | None:
        if self.trial.parent is not None:
            # The parent came from a worker or a file, and may be of no use.
            with suppress(TooLarge, InputError):
                return self._from_parent(self.space.shape_of(from_json(self.trial.parent)))
        while not self.budget.expired():
            with suppress(TooLarge):
                return self._new_gadget() if self.space.amplifier else self._new_instance()
        return None

    def _from_parent(self, parent: Shape) -> Scored | None:
        rng, mark = self.rng, self.trial.mark[0]
        if self.space.amplifier and parent.size <= _BRED_SIZE and rng.random() < _BREEDING:
            sizes = range(max(1, parent.size - 1), min(parent.size + 2, self.space.largest) + 1)
            # A wider margin favours gadgets that need fewer copies, which have more to gain.
            margin = rng.choice(_MARGINS)
            schedule = _SCOUTING._replace(floor=margin, margin=margin, sharpness=_PARENT_SHARPNESS)
            return self._bred(lambda: parent.mutated(rng), sizes, schedule, _BRED_ROUNDINGS)
        floor = 0.0 if mark > 1 + NOTICEABLE else rng.choice(_PARENT_FLOORS)
        return self.annealer.explore(parent, floor, self.trial.effort)

    def _new_gadget(self) -> Scored | None:
        size = min(self.rng.randint(*_NEW_GADGETS), self.space.largest)
        sizes = range(size, size + 1)
        return self._bred(
            lambda: self.space.drawn(self.rng, size), sizes, _SCOUTING, _NEW_ROUNDINGS
        )

    def _bred(
        self, founder: Callable[[], Shape], sizes: range, schedule: Schedule, roundings: int
    ) -> Scored | None:
        breeder, annealing = (
            Breeder(self.rng, self.budget, roundings),
            self.trial.effort * _ANNEALING,
        )
        bred = breeder.breed(founder, sizes, schedule, int(self.trial.effort - annealing))
        if not bred:
            return None
        best, score = breeder.refined(bred, _REFINING)[0]
        if score > 1:
            return self.annealer.explore(best, 0.0, int(annealing))
        assert isinstance(best, GadgetShape)
        return self.annealer.polished(Scored(best.in_copies(_TRIVIAL_COPIES), 0.0))

    def _new_instance(self) -> Scored:
        rng, opening = self.rng, _WITH_COSTS if self.space.conjecture.rules.keep_cost else _PLAIN
        floor, scouting = rng.choice(opening.floors), self.trial.effort // opening.one_in
        start = self.annealer.scout(
            lambda: self.space.drawn(rng, rng.randint(*opening.sizes)), floor, scouting
        )
        return self.annealer.explore(start, floor, self.trial.effort - scouting)


def _proved(trial: Trial, found: Scored, budget: Budget) -> Json | None:
    # Small numbers must not give back the step past 1, or past the ratio that was known.
    passed = [(found.score + old) / 2 for old in (1, trial.known) if found.score > old + NOTICEABLE]
    part = simplest(found.shape, max([found.score - SLACK, *passed]), budget)
    space, left = trial.space, budget.remaining()
    last_call = Budget(None if left is None else left + _LAST_PROOF_SECONDS)
    try:
        with reporting_to(lambda _: None):
            return space.conjecture.prove(space.whole(part), last_call).data
    except Interrupted:
        raise
    except (LimitReached, Impossible, TooLarge):
        return None
