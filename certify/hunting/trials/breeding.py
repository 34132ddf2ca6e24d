"""Generations of small shapes: the best few have offspring, whose numbers are relaxed together."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from random import Random

from certify.hunting.floats.gradients import Schedule, relax
from certify.hunting.floats.load_model import LoadModel, Point, TooLarge
from certify.hunting.shapes.base import Shape
from certify.hunting.trials.annealing import Scored
from certify.values.budget import Budget

_BROOD, _PARENTS = 64, 12  # a smaller brood no longer pays for numpy's calls
_GENERATIONS = 8  # the least that an effort is cut into; fewer are little better than chance
_SHAPE_EFFORT = 50_000  # of making one shape and its model
_SMALLEST_BROOD = 8  # however slow the shapes, a generation needs some to choose among
_MUTATIONS = 1, 1, 2, 3  # of an offspring: one keeps what was good, several reach further


class Breeder:
    """Breeds shapes of at most `most_roundings`. The same seed gives the same offspring."""

    def __init__(self, rng: Random, budget: Budget, most_roundings: int) -> None:
        self.rng, self.budget, self.most_roundings = rng, budget, most_roundings
        self.effort = 0

    def breed(
        self, founder: Callable[[], Shape], sizes: range, schedule: Schedule, effort: int
    ) -> list[Scored]:
        """The best shapes met, best first. `founder` gives those of the first generation."""
        best: list[Scored] = []
        end, brood = self.effort + effort, _BROOD

        def offspring() -> Shape:
            shape = self.rng.choice(best).shape
            for _ in range(self.rng.choice(_MUTATIONS)):
                shape = shape.mutated(self.rng)
            return shape

        while self.effort < end and not self.budget.expired():
            before, shapes = self.effort, list[tuple[Shape, LoadModel, Point]]()
            while len(shapes) < brood and self.effort < end:
                self.effort += _SHAPE_EFFORT
                with suppress(TooLarge):
                    if (shape := offspring() if best else founder()).size in sizes:
                        model, point = shape.modelled()
                        if model.roundings <= self.most_roundings:
                            shapes.append((shape, model, point))
            met = [*best, *self._relaxed(shapes, schedule)]
            best = sorted(met, key=lambda found: -found.merit)[:_PARENTS]
            affordable = brood * effort // (_GENERATIONS * (self.effort - before))
            brood = max(_SMALLEST_BROOD, min(_BROOD, affordable))
        return best

    def refined(self, found: Sequence[Scored], schedule: Schedule) -> list[Scored]:
        """The same shapes under another schedule, best first."""
        return self._relaxed([(shape, *shape.modelled()) for shape, _ in found], schedule)

    def _relaxed(
        self, shapes: list[tuple[Shape, LoadModel, Point]], schedule: Schedule
    ) -> list[Scored]:
        relaxed, effort = relax([(model, point) for _, model, point in shapes], schedule)
        self.effort += effort
        ranked = sorted(zip(relaxed, shapes), key=lambda pair: -pair[0].score)[:_PARENTS]
        return [Scored(shape.at(point), score) for (point, score), (shape, _, _) in ranked]
