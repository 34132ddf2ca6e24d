"""One trial, as a worker runs it: search, and if that beats the mark, simplify and prove."""

from __future__ import annotations

import time
from contextlib import suppress
from dataclasses import dataclass
from random import Random

from certify.budget import Budget, reporting_to
from certify.certificate import Json
from certify.errors import Impossible, InputError, LimitReached
from certify.hunting.conjectures import Conjecture
from certify.hunting.model import TooLarge
from certify.hunting.simplify import SLACK, precise, simplest
from certify.hunting.walk import Found, Walk
from certify.inputs import from_json

NOTICEABLE = 1e-5
_LAST_PROOF_SECONDS = 1.0


@dataclass(frozen=True)
class Trial:
    """`mark` is the score and size to beat, and `known` the ratio that the hunt began with."""

    number: int
    conjecture: Conjecture
    seed: int
    largest: int
    parent: Json | None
    mark: tuple[float, int]
    known: float
    effort: int
    seconds: float | None


def run_trial(trial: Trial) -> Json:
    """The outcome as the journal keeps it. Nothing in it counts before it is checked."""
    started, budget = time.process_time(), Budget(trial.seconds)
    found = _search(trial, budget)
    outcome: Json = {"score": 0.0, "size": 0, "instance": None, "certificate": None}
    if found.score > NOTICEABLE:
        outcome |= {"score": found.score, "size": found.shape.size}
        outcome["instance"] = precise(found.shape)
        score, size = trial.mark
        if found.score > score + (-NOTICEABLE if found.shape.size < size else NOTICEABLE):
            outcome["certificate"] = _proved(trial, found, budget)
    return outcome | {"finished": not budget.expired(), "cpu": time.process_time() - started}


def _search(trial: Trial, budget: Budget) -> Found:
    kind, rules = trial.conjecture.shape, trial.conjecture.rules
    rng = Random(f"{trial.seed}/{trial.number}")
    walk = Walk(rng, budget, trial.largest)
    if trial.parent is not None:
        # The parent came from a worker or a file, and may be of no use.
        with suppress(TooLarge, InputError):
            parent = from_json(trial.parent)
            kind.require_fit(rules, parent)
            floor = 0.0 if trial.mark[0] > 1 + NOTICEABLE else rng.choice([0.0, 0.2, 0.4])
            return walk.explore(kind.of(rules, parent), floor, trial.effort)
    floor = rng.choice([0.1, 0.2] if rules.keep_cost else [0.2, 0.4, 0.6])
    scouting = trial.effort // (2 if rules.keep_cost else 10)
    most = 9 if rules.keep_cost else 6
    while True:
        with suppress(TooLarge):
            start = walk.scout(
                lambda: kind.drawn(rules, rng, rng.randint(3, most), trial.largest),
                floor,
                scouting,
            )
            return walk.explore(start, floor, trial.effort - scouting)
        if budget.expired():
            return Found(kind.random(rules, rng, 1), 0.0)


def _proved(trial: Trial, found: Found, budget: Budget) -> Json | None:
    # Small numbers must not give back the step past 1, or past the ratio that was known.
    passed = [(found.score + old) / 2 for old in (1, trial.known) if found.score > old + NOTICEABLE]
    instance = simplest(found.shape, max([found.score - SLACK, *passed]), budget)
    left = budget.remaining()
    with suppress(LimitReached, Impossible), reporting_to(lambda _: None):
        last_call = Budget(None if left is None else left + _LAST_PROOF_SECONDS)
        return trial.conjecture.prove(from_json(instance), last_call).data
    return None
