"""From floats to small rationals, at almost the same score."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

import numpy as np
from gmpy2 import mpq

from certify.answers.certificate import Json
from certify.engines.arrays import Floats
from certify.hunting.floats.ascent import IN_FULL
from certify.hunting.floats.load_model import FEW_ROUNDINGS, LoadModel, Point, TooLarge
from certify.hunting.floats.screening import screen
from certify.hunting.shapes.base import Exact, Shape, point_of, relative
from certify.values.budget import Budget

FINEST = 10**9  # the grid of last resort, which keeps nine digits
# Small numbers may cost this much of the ratio.
SLACK = 5e-4
# Grids tried while their size grows by a factor of about e. More of them find smaller numbers, and
# each costs a screening: so fewer if that is slow, if the grid is large anyway, or if time is up.
_DENSE, _SLOW, _SPARSE, _HURRIED = 128, 32, 4, 0.5
_LARGE_GRID = 4000


def precise(shape: Shape) -> Json:
    """The instance with its numbers as they are, to nine digits."""
    model, point = shape.modelled()
    return shape.instance(_rounded(shape, model, model.normalised(point), FINEST, FINEST))


def simplest(shape: Shape, goal: float, budget: Budget) -> Json:
    """The instance on the coarsest grid found that scores at least `goal`."""
    model, point = shape.modelled()
    point = model.normalised(point)

    def reaches(grid: int, cost_grid: int) -> bool:
        numbers, shares = _rounded(shape, model, point, grid, cost_grid)
        scaled = relative(numbers[: model.sizes]) + relative(numbers[model.sizes :])
        with suppress(TooLarge):
            rounded = point_of(scaled, [float(share) for share in shares])
            return screen(model, rounded, IN_FULL, goal).value >= goal
        return False

    grids = _grids(FINEST, model, budget)
    grid = next((grid for grid in grids if reaches(grid, FINEST)), FINEST)
    grids = _grids(FINEST if model.has_costs else 0, model, budget)
    cost_grid = next((cost_grid for cost_grid in grids if reaches(grid, cost_grid)), FINEST)
    return shape.instance(_rounded(shape, model, point, grid, cost_grid))


def _grids(finest: int, model: LoadModel, budget: Budget) -> Iterator[int]:
    """Every small number and ever fewer large ones. A few only, if screening is slow or late."""
    grid = 1
    while grid < finest:
        yield grid
        if budget.expired():
            density = _HURRIED
        elif grid >= _LARGE_GRID:
            density = _SPARSE
        else:
            density = _SLOW if model.roundings > FEW_ROUNDINGS else _DENSE
        grid += max(1, int(grid / density))


def _rounded(shape: Shape, model: LoadModel, point: Point, grid: int, cost_grid: int) -> Exact:
    """Sizes become whole numbers up to `grid`, and so do the amounts that shares stand for."""
    scales = np.where(np.arange(len(point.numbers)) < model.sizes, grid, cost_grid)
    numbers = [int(number) for number in np.rint(point.numbers * scales)]
    owners = shape.amounts_are_whole()
    shares: list[mpq] = []
    for group, (start, count) in enumerate(zip(model.starts, model.counts)):
        total = (numbers[owners[group]] if owners else grid) or 1
        if not model.shares_vary:
            total = count
        shares += [mpq(n, total) for n in _apportioned(point.shares[start : start + count], total)]
    return Exact([mpq(number) for number in numbers], shares)


def _apportioned(shares: Floats, total: int) -> list[int]:
    """Whole numbers with this total, by the largest remainders."""
    amounts = np.floor(shares * total).astype(np.int64)
    amounts[np.argsort(amounts - shares * total, kind="stable")[: total - amounts.sum()]] += 1
    return [int(amount) for amount in amounts]
