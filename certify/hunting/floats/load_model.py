"""Every hunted question in one form, in floats: groups of options, and loads that they add to.

A rounding takes one option from each group: a path to a terminal, a machine for a job, a basis
of a summand. A fractional point gives each option a share of its group.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from math import prod
from typing import NamedTuple

import numpy as np

from certify.engines.arrays import Array, Floats, salt

MOST_ENTRIES = 4_000_000  # of a model's tensor, and of the partial roundings held at once
FEW_ROUNDINGS = 4096  # so few are simply listed; more repay a good order and a first bound
_NARROW = 3  # groups of up to so many options count as equally wide, so closeness orders them
_LEAST_SHARE = 1e-15  # keeps a group's sum, which is divided by, above 0


class TooLarge(Exception):
    """The shape has more roundings than screening can rule out. The search goes elsewhere."""


class Point(NamedTuple):
    """`numbers` are the sizes and then the costs, all from 0 to 1. A group's `shares` sum to 1."""

    numbers: Floats
    shares: Floats


def blank_tensor(options: int, loads: int, numbers: int) -> Floats:
    """Zeros for a `LoadModel`, if there is room for them."""
    if options * loads * numbers > MOST_ENTRIES:
        raise TooLarge
    return np.zeros((options, loads, numbers))


def both_sides(tensor: Floats) -> Floats:
    """Each load and its negative, so that a shortfall counts as an excess."""
    return np.concatenate([tensor, -tensor], axis=1)


def with_costs(tensor: Floats, paid: Floats) -> Floats:
    """One more load, to which option o adds cost number c `paid[o, c]` times."""
    options, loads, sizes = tensor.shape
    wider = blank_tensor(options, loads + 1, sizes + paid.shape[1])
    wider[:, :loads, :sizes] = tensor
    wider[:, loads, sizes:] = paid
    return wider


@dataclass(frozen=True, eq=False)
class LoadModel:
    """Option o adds `tensor[o, l] @ numbers` to load l. Options are listed group by group.

    A rounding's score is its greatest excess of a load over the fractional one. Cost is a load
    like the others, but magnified: a rounding that is dearer than the point scores high, and so
    drops out. That keeps the least score continuous, and never above the true discrepancy.
    """

    tensor: Floats
    counts: Sequence[int]  # of the options in each group
    sizes: int  # how many of the numbers are sizes
    shares_vary: bool = True
    copies: int = 0  # of a gadget, whose last load is then its hub's drift times this

    @property
    def has_costs(self) -> bool:
        return bool(self.tensor.shape[2] > self.sizes)

    @cached_property
    def starts(self) -> Array:
        return np.cumsum([0, *self.counts[:-1]])

    @cached_property
    def group_of(self) -> Array:
        return np.repeat(np.arange(len(self.counts)), self.counts)

    @cached_property
    def roundings(self) -> int:
        return prod(self.counts)

    @cached_property
    def fingerprints(self) -> Array:
        """A hash of what each option adds to each load, linear so that sums can be compared."""
        _, loads, numbers = self.tensor.shape
        keys = salt(loads * numbers).reshape(loads, numbers)
        prints: Array = np.einsum("olv,lv->ol", self.tensor.astype(np.int64), keys)
        return prints

    @cached_property
    def touches(self) -> Array:
        """Whether the choice in a group matters to a load."""
        differs = (self.tensor != self.tensor[self.starts[self.group_of]]).any(axis=2)
        return np.logical_or.reduceat(differs, self.starts)

    @cached_property
    def order(self) -> list[int]:
        """The groups, widest first, then each close to the last: loads are soon complete."""
        left = list(range(len(self.counts)))
        if self.roundings <= FEW_ROUNDINGS:
            return left
        rarity = self.touches / np.maximum(self.touches.sum(axis=0), 1) ** 2
        recent = np.zeros(self.tensor.shape[1])
        order = []
        while left:
            closeness = (rarity * recent).sum(axis=1)
            best = max(zip([max(self.counts[g], _NARROW) for g in left], closeness[left], left))[2]
            recent = recent / 2 + self.touches[best]
            left.remove(best)
            order.append(best)
        return order

    def scales(self, magnify: float) -> Floats:
        """The factor of each number: 1 for a size, `magnify` for a cost."""
        factors = np.full(self.tensor.shape[2], float(magnify))
        factors[: self.sizes] = 1
        return factors

    def contributions(self, point: Point, magnify: float) -> Floats:
        """What each option adds to each load."""
        added: Floats = np.einsum("olv,v->ol", self.tensor, point.numbers * self.scales(magnify))
        return added

    def normalised(self, point: Point, floor: float = 0.0) -> Point:
        """Largest size 1, largest cost 1, shares summing to 1, and nothing far below `floor`."""
        numbers = np.maximum(point.numbers, 0.0)
        for part in numbers[: self.sizes], numbers[self.sizes :]:
            if part.any():
                part /= part.max()
        least_numbers, least_shares = self.floors(floor)
        shares = np.maximum(point.shares, least_shares + _LEAST_SHARE)
        shares /= np.add.reduceat(shares, self.starts)[self.group_of]
        return Point(np.maximum(numbers, least_numbers), shares)

    def cheapened(self, point: Point, saving: float) -> Point:
        """The point moved towards the cheapest options, until it costs `saving` less if it can."""
        costs = self.contributions(point, 1)[:, -1]
        cheapest = (costs == np.minimum.reduceat(costs, self.starts)[self.group_of]).astype(float)
        step = cheapest / np.add.reduceat(cheapest, self.starts)[self.group_of] - point.shares
        return Point(point.numbers, point.shares + step * saving / max(saving, -step @ costs))

    def floors(self, floor: float) -> Point:
        """The least numbers and shares. Floors keep a search from the trivial ratios near 1."""
        numbers = np.zeros(self.tensor.shape[2])
        numbers[: self.sizes] = floor
        return Point(numbers, floor / np.asarray(self.counts)[self.group_of])
