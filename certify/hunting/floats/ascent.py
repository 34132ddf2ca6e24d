"""Improving the numbers of one shape by linear programs.

Once it is fixed which load rules out which rounding, the excesses are bilinear in the numbers
and the shares. Each step raises the least of them to first order, within a trusted radius.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from certify.hunting.floats.load_model import LoadModel, Point
from certify.hunting.floats.screening import Obstacles, Screening, obstacles_to, screen
from certify.hunting.floats.small_lp import minimise
from certify.values.budget import Budget

IN_FULL = 1e9  # a factor on costs that rules out every dearer rounding
# Shares that move in one step, at least and for each group: each is a column of its program.
_MOVING_SHARES, _MOVING_PER_GROUP = 64, 4
# Effort is counted, not timed, so that a trial is repeatable. The unit is one screened entry.
_CALL_EFFORT, _LP_ENTRY_EFFORT = 60_000, 60
# The radius grows after a step that gains over half of what it promised, shrinks after a poorer
# one, and is divided after one that fails.
_GROWTH, _SHRINKAGE, _RETREAT = 1.5, 0.6, 3
_HOPED_STEPS = 4  # an ascent gives up if so many steps like this one would not reach its rival
_OVERSHOOT = 0.01  # screening is exact this far above a step's promise, and saves its work beyond
_LEARNT_OBSTACLES = 30  # from a failed step: more guard the next one better, but slow its program
_TIE_NOISE = 1e-4  # draws lots among unused bases, and is too small to displace a real share


class Pace(NamedTuple):
    """How an ascent goes."""

    magnify: float  # the factor on costs
    floor: float
    steps: int
    radius: float
    tolerance: float


@dataclass
class Ascender:
    """Runs the ascents of one trial, and counts what they cost."""

    random: np.random.Generator
    budget: Budget
    effort: int = 0

    def screen(
        self, model: LoadModel, point: Point, magnify: float, ceiling: float = np.inf
    ) -> Screening:
        screening = screen(model, point, magnify, ceiling)
        self.effort += _CALL_EFFORT + screening.effort
        return screening

    def ascend(
        self, model: LoadModel, point: Point, pace: Pace, rival: float = 0.0
    ) -> tuple[Point, float]:
        """A point that is locally best, and its score. Gives up when `rival` is out of reach."""
        point = model.normalised(point, pace.floor)
        value, obstacles, _ = self.screen(model, point, IN_FULL)
        if model.has_costs:  # what is only just dearer than the point should become clearly so
            value = min(value, obstacles.excesses(model, point, pace.magnify).min())
        radius = pace.radius
        for step in range(pace.steps):
            if self.budget.expired():
                break
            moved, promised = self._step(model, point, obstacles, pace, radius, costs_move=True)
            gain = promised - value
            if gain < pace.tolerance or (step and value + _HOPED_STEPS * gain < rival):
                break
            if obstacles.excesses(model, moved, pace.magnify).min() < value + gain / 2:
                # The error is of second order, and worst in the magnified costs: step back.
                moved, _ = self._step(
                    model, moved, obstacles, pace, radius / _RETREAT, costs_move=False
                )
            found = self.screen(model, moved, pace.magnify, promised + _OVERSHOOT)
            if found.value > value:
                radius *= _GROWTH if found.value > value + gain / 2 else _SHRINKAGE
                point, value, obstacles = moved, found.value, found.obstacles
            else:
                radius /= _RETREAT
                # What rules out a rounding over there may not do so here.
                holds = found.obstacles.excesses(model, point, pace.magnify) >= value
                learnt = Obstacles(*(a[holds][:_LEARNT_OBSTACLES] for a in found.obstacles))
                obstacles = obstacles.joined(learnt)
        return point, value

    def aim(self, model: LoadModel, point: Point, pace: Pace, target: float) -> Point:
        """Move the point so that every rounding with loads below `target` becomes too dear.

        An ascent alone would rather give up load, and ends at a trivial ratio just below 1.
        """
        point = model.normalised(point, pace.floor)
        _, obstacles, effort = obstacles_to(model, point, target)
        self.effort += _CALL_EFFORT + effort
        for radius in 2 * pace.radius, pace.radius:
            point, _ = self._step(model, point, obstacles, pace, radius, costs_move=False)
        return point

    def _step(
        self,
        model: LoadModel,
        point: Point,
        obstacles: Obstacles,
        pace: Pace,
        radius: float,
        *,
        costs_move: bool,
    ) -> tuple[Point, float]:
        """The best move to first order, and the least excess that it promises."""
        slopes = obstacles.slopes(model, point, pace.magnify)
        excesses = (slopes * point.numbers).sum(axis=1)
        moving = self._moving_shares(model, point)
        (count, numbers), groups = slopes.shape, len(model.counts)
        matrix = np.zeros((count + groups, numbers + len(moving) + 1))
        matrix[:count, :numbers] = slopes
        added = model.contributions(point, pace.magnify)
        matrix[:count, numbers:-1] = -added[moving].T[obstacles.loads]
        matrix[:count, -1] = -1
        matrix[count + model.group_of[moving], numbers + np.arange(len(moving))] = 1
        floors = model.floors(pace.floor)
        now = np.concatenate([point.numbers, point.shares[moving]])
        lowest = np.concatenate([floors.numbers, floors.shares[moving]])
        low, high = np.clip(lowest - now, -radius, 0), np.clip(1 - now, 0, radius)
        if not costs_move:
            low[model.sizes : numbers] = high[model.sizes : numbers] = 0
        objective = np.zeros(matrix.shape[1])
        objective[-1] = -1
        balanced = np.zeros(groups)
        rows = np.append(-excesses, balanced), np.append(np.full(count, np.inf), balanced)
        self.effort += _CALL_EFFORT + _LP_ENTRY_EFFORT * matrix.size
        move = minimise(objective, matrix, rows, (np.append(low, -np.inf), np.append(high, np.inf)))
        if move is None:
            return point, -np.inf
        shares = point.shares.copy()
        shares[moving] += move[numbers:-1]
        return model.normalised(Point(point.numbers + move[:numbers], shares)), float(move[-1])

    def _moving_shares(self, model: LoadModel, point: Point) -> np.ndarray:
        """All shares, or of a matroid's many bases those in use and a sample of the rest."""
        count = len(point.shares) if model.shares_vary else 0
        most = max(_MOVING_SHARES, _MOVING_PER_GROUP * len(model.counts))
        if count <= most:
            return np.arange(count)
        return np.argsort(-point.shares - _TIE_NOISE * self.random.random(count))[:most]
