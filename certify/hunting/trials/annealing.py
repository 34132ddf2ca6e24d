"""Annealing: random changes of shape, with the numbers of each improved before it is judged."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from math import log
from random import Random
from typing import NamedTuple

import numpy as np

from certify.hunting.floats.ascent import Ascender, Pace
from certify.hunting.floats.load_model import LoadModel, Point, TooLarge
from certify.hunting.shapes.base import Shape
from certify.values.budget import Budget

# The paces go from short and rough, for many shapes, to long and fine, for the best one.
_SCOUTING = Pace(magnify=30, floor=0, steps=8, radius=0.2, tolerance=3e-4)
_ANNEALING = Pace(
    magnify=0, floor=0, steps=10, radius=0.2, tolerance=2e-4
)  # draws its magnification
POLISH = [
    Pace(magnify=300, floor=0, steps=25, radius=0.1, tolerance=1e-6),
    Pace(magnify=20_000, floor=0, steps=25, radius=0.02, tolerance=1e-7),
]
_ANY_RATIO = 1.5  # a magnified cost of this much rules a rounding out
_MOVE_EFFORT = 100_000  # of making a shape; so even moves that fail use the effort up
_SIZE_PENALTY = 2e-4  # the score that a part must add: the tolerance of `_ANNEALING`
# No one setting suits every shape, so a run or a move draws each from a list like these.
_MAGNIFICATIONS = 50, 150  # of costs: a low one is smoother to climb, a high one nearer the truth
_HEATS = 0.002, 0.006, 0.015  # the loss of merit that is usually accepted at the start
_MUTATIONS = 0, 1, 1, 1, 1, 2, 2  # in one move
_SHAKES, _JITTERS = (0.1, 0.3), (0, 0.002, 0.005, 0.05)  # noise for the same shape, and a new one
# With costs, a move first aims with these odds, at up to so much below the score.
_AIMING, _AIM_BELOW = 0.8, 0.15
# A run may cost so many times its first ascent, but at most so many times its own effort.
_FEWEST_ASCENTS, _MOST_OVERRUN = 25, 8
_LEAST_SHAKEN = 0.02  # noise leaves every number this large, so that no part vanishes
# Noise lifts shares by its floor over this, so that a 0 can grow, and scatters them this much more.
_LIFT_DIVISOR, _SHARE_SCATTER = 4, 3
_TIDYING_LOSS = 1e-6  # of score, which counts as none when a part is dropped


class Scored(NamedTuple):
    shape: Shape
    score: float

    @property
    def merit(self) -> float:
        """A part must earn its place: larger shapes are slower to improve and to prove."""
        return self.score - _SIZE_PENALTY * self.shape.size


class Annealer:
    """The same seed gives the same moves, unless the time runs out."""

    def __init__(self, rng: Random, budget: Budget, largest: int) -> None:
        self.rng, self.budget, self.largest = rng, budget, largest
        self.ascender = Ascender(np.random.default_rng(rng.getrandbits(64)), budget)

    def scout(self, draw: Callable[[], Shape], floor: float, effort: int) -> Shape:
        """The most promising of many random starts."""
        pace, best = _SCOUTING._replace(floor=floor), Scored(draw(), -np.inf)
        end = self.ascender.effort + effort
        while self.ascender.effort < end and not self.budget.expired():
            self.ascender.effort += _MOVE_EFFORT
            with suppress(TooLarge):
                found = self._improved(draw(), pace, best.score, target=1.0)
                best = max(best, found, key=lambda found: found.merit)
        return best.shape

    def explore(self, start: Shape, floor: float, effort: int) -> Scored:
        """Anneal from `start`, and polish the best shape met. `TooLarge` if the start is."""
        rng, begun = self.rng, self.ascender.effort
        pace = _ANNEALING._replace(magnify=rng.choice(_MAGNIFICATIONS), floor=floor)
        heat = rng.choice(_HEATS)
        best = here = self._improved(self._loosened(start, pace), pace)
        # A large start gets more, or it would be gone after a step or two.
        first_ascent = self.ascender.effort - begun
        effort = max(effort, min(_FEWEST_ASCENTS * first_ascent, _MOST_OVERRUN * effort))
        while (spent := (self.ascender.effort - begun) / effort) < 1 and not self.budget.expired():
            self.ascender.effort += _MOVE_EFFORT
            needed = here.merit + heat * (1 - spent) * log(1 - rng.random())
            with suppress(TooLarge):
                shape = here.shape
                for _ in range(rng.choice(_MUTATIONS)):
                    shape = shape.mutated(rng)
                if shape.size > self.largest:
                    continue
                # A little noise breaks ties between loads, which hide what a new part is good for.
                noise = rng.choice(_SHAKES if shape is here.shape else _JITTERS)
                aims = rng.random() < _AIMING
                target = max(1, here.score) - _AIM_BELOW * rng.random() if aims else None
                found = self._improved(shape, pace, needed, noise, target)
                if found.merit >= needed:
                    here = found
                    best = max(best, here, key=lambda found: found.merit)
        return self.polished(self._tidied(self.polished(best)))

    def _loosened(self, shape: Shape, pace: Pace) -> Shape:
        """A polished shape rules roundings out by a hair of cost, too little for this pace."""
        model, point = shape.modelled()
        if not model.has_costs:
            return shape
        point = model.normalised(point)
        points = point, model.cheapened(point, _ANY_RATIO / pace.magnify)
        return shape.at(
            max(points, key=lambda p: self.ascender.screen(model, p, pace.magnify).value)
        )

    def _improved(
        self,
        shape: Shape,
        pace: Pace,
        rival: float = 0,
        noise: float = 0,
        target: float | None = None,
    ) -> Scored:
        model, point = shape.modelled()
        if noise:
            point = self._shaken(model, point, noise)
        if target is not None and model.has_costs:
            point = self.ascender.aim(model, point, pace, target)
        point, score = self.ascender.ascend(model, point, pace, rival)
        return Scored(shape.at(point), score)

    def _shaken(self, model: LoadModel, point: Point, noise: float) -> Point:
        random = self.ascender.random
        numbers = point.numbers + random.normal(0, noise, len(point.numbers))
        numbers = np.clip(numbers, _LEAST_SHAKEN, 1)
        if not model.shares_vary:
            return Point(numbers, point.shares)
        shares = point.shares + model.floors(noise / _LIFT_DIVISOR).shares
        return Point(numbers, shares * random.lognormal(0, _SHARE_SCATTER * noise, len(shares)))

    def polished(self, found: Scored) -> Scored:
        """Without floors, and with costs that count almost in full."""
        for pace in POLISH:
            with suppress(TooLarge):
                found = self._improved(found.shape, pace)
        return found

    def _tidied(self, found: Scored) -> Scored:
        """Drop every part that the score does not need."""
        shape, needed, kept = found.shape, found.score - _TIDYING_LOSS, 0
        while not self.budget.expired():
            options = list(shape.smaller())
            if kept >= len(options):
                break
            kept += 1
            with suppress(TooLarge):
                model, point = options[kept - 1].modelled()
                point = model.normalised(point)
                if self.ascender.screen(model, point, POLISH[-1].magnify, needed).value >= needed:
                    kept -= 1
                    shape = options[kept].at(point)
        return Scored(shape, found.score)
