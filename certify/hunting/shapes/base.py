"""What the search needs of an instance."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from random import Random
from typing import NamedTuple, Self, TypeVar

import numpy as np
from gmpy2 import mpq

from certify.answers.certificate import Json
from certify.hunting.floats.load_model import LoadModel, Point
from certify.inputs import Loaded

Item = TypeVar("Item")

# Random numbers only start an ascent, so their ranges are loose, here and in each kind of shape.
# Sizes are large, and some are cut to exactly 1: ratios are measured against the largest.
_SIZES = 0.55, 1.1
OPEN_SHARES = 0.15, 0.85  # far from 0 and 1, so that either choice moves a load
ADDED_SHARES = 0.05, 0.4  # of a further option, which should leave most of the point as it is


@dataclass(frozen=True)
class Hypotheses:
    """The question that is asked of every instance, and the hypotheses that it must meet."""

    prefix: bool = False
    one_sided: bool = False
    keep_cost: bool = False
    one_size_per_job: bool = False
    uniform: bool = False
    k: int = 2
    sparsity: int = 2


class Exact(NamedTuple):
    """A `Point` in rationals."""

    numbers: list[mpq]
    shares: list[mpq]


class Hub(NamedTuple):
    """A machine or vertex that copies could share, and its loads: the last is its total."""

    name: str
    loads: list[int]


class Shape(ABC):
    """An instance in floats. Immutable: every change makes a new one."""

    @property
    @abstractmethod
    def size(self) -> int:
        """The number of terminals, jobs or elements."""

    @abstractmethod
    def modelled(self) -> tuple[LoadModel, Point]:
        """The question, and where this instance lies in it."""

    @abstractmethod
    def at(self, point: Point) -> Self:
        """The same shape with other numbers."""

    @abstractmethod
    def instance(self, exact: Exact) -> Json:
        """The same shape with exact numbers, as an instance."""

    @abstractmethod
    def moves(self) -> Sequence[Callable[[Random], Self | None]]:
        """Random changes of shape. Each gives None where it does not apply."""

    @abstractmethod
    def smaller(self) -> Iterator[Self]:
        """This instance less one part, in every way."""

    def amounts_are_whole(self) -> Sequence[int] | None:
        """For each group, the size that its shares divide, if it has a single one."""
        return None

    def possible_hubs(self) -> list[Hub]:
        """Those that `of` found named as hubs come first."""
        return []

    def mutated(self, rng: Random) -> Self:
        while (changed := rng.choice(self.moves())(rng)) is None:
            pass
        return changed

    def shrunk(self, rng: Random) -> Self | None:
        options = list(self.smaller())
        return rng.choice(options) if options else None


class WholeShape(Shape):
    """A shape that is a whole instance: a flow, an assignment or a matroid."""

    rules: Hypotheses

    @classmethod
    @abstractmethod
    def random(cls, rules: Hypotheses, rng: Random, size: int) -> Self:
        """A random instance of about this size."""

    @classmethod
    def drawn(cls, rules: Hypotheses, rng: Random, size: int, largest: int) -> Self:
        """The same, but no larger than `largest`, which is at least 4 and at least `rules.k`."""
        size = min(size, largest)
        while (shape := cls.random(rules, rng, size)).size > largest:
            size = max(1, size - 1)
        return shape

    @classmethod
    @abstractmethod
    def require_fit(cls, rules: Hypotheses, instance: Loaded) -> None:
        """Raise `InputError` unless the conjecture speaks of this instance."""

    @classmethod
    @abstractmethod
    def of(cls, rules: Hypotheses, instance: Loaded) -> Self:
        """The shape of an instance that fits."""


def relative(values: Sequence[mpq]) -> list[float]:
    """Floats in the same proportions, at most 1 in size, whatever the values' magnitude."""
    largest = max(map(abs, values), default=0) or 1
    return [float(value / largest) for value in values]


def random_size(rng: Random) -> float:
    return min(1.0, rng.uniform(*_SIZES))


def without(items: Sequence[Item], at: int) -> tuple[Item, ...]:
    return (*items[:at], *items[at + 1 :])


def inserted(items: Sequence[Item], at: int, *new: Item) -> tuple[Item, ...]:
    return (*items[:at], *new, *items[at:])


def replaced(items: Sequence[Item], at: int, new: Item) -> tuple[Item, ...]:
    return (*items[:at], new, *items[at + 1 :])


def point_of(numbers: Sequence[float], shares: Sequence[float]) -> Point:
    return Point(np.array(numbers, dtype=float), np.array(shares, dtype=float))
