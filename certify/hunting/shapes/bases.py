"""Fractional bases of a matroid on ordered elements, measured on every prefix."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import combinations
from random import Random
from typing import NamedTuple

import numpy as np
from gmpy2 import mpq

from certify.answers.certificate import Json
from certify.engines.arrays import Floats
from certify.hunting.floats.load_model import (
    LoadModel,
    Point,
    TooLarge,
    blank_tensor,
    both_sides,
    with_costs,
)
from certify.hunting.floats.small_lp import minimise
from certify.hunting.shapes.base import (
    Exact,
    Hypotheses,
    WholeShape,
    inserted,
    point_of,
    random_size,
    relative,
    replaced,
    without,
)
from certify.hunting.shapes.summands import (
    MOST_BASES,
    Summand,
    random_summand,
    sum_as_json,
    summands_of,
    uniform,
)
from certify.inputs import Loaded
from certify.models.instances import MatroidInstance
from certify.models.matroids import Matroid, Uniform
from certify.values.errors import InputError
from certify.values.numbers import show, texts

# Bases are listed, so random matroids are small: their elements in all, and those of a summand.
_MOST_DRAWN, _SUMMAND_SIZES = 10, (2, 2, 3, 4, 5, 6, 7)
_ADDED_SIZES = 2, 2, 3  # of a new summand, which multiplies the roundings by its bases
_MOST_TESTED = 20  # elements of a matroid whose uniformity is tested subset by subset


class OrderedElement(NamedTuple):
    key: int
    weight: float
    cost: float
    x: float


def _random_element(rng: Random, key: int) -> OrderedElement:
    return OrderedElement(
        key, rng.choice([random_size(rng), rng.random()]), rng.random(), rng.random()
    )


@lru_cache(maxsize=64)
def _nearest_mixture(summand: Summand, x: tuple[float, ...]) -> Floats:
    """Shares of the bases whose mean is as near to x as the base polytope allows."""
    if len(summand.bases) <= len(x) and summand.rank == 1:
        return np.array([x[summand.elements.index(min(basis))] for basis in summand.bases])
    holds = np.array([[e in basis for basis in summand.bases] for e in summand.elements])
    total = np.append(np.ones(holds.shape[1]), np.zeros(2 * len(x)))
    matrix = np.vstack([np.hstack([holds, np.eye(len(x)), -np.eye(len(x))]), total])
    wanted = np.append(x, 1.0)
    found = minimise(1 - total, matrix, (wanted, wanted), (0 * total, 0 * total + np.inf))
    return (total if found is None else found)[: holds.shape[1]]


def _is_uniform(matroid: Matroid) -> bool:
    if isinstance(matroid, Uniform):
        return True
    subsets = combinations(range(matroid.size), matroid.rank())
    return matroid.size <= _MOST_TESTED and all(map(matroid.is_independent, subsets))


@dataclass(frozen=True)
class BasisShape(WholeShape):
    """The matroid is a direct sum, so that its bases need never be multiplied out."""

    rules: Hypotheses
    elements: tuple[OrderedElement, ...]
    summands: tuple[Summand, ...]

    @classmethod
    def random(cls, rules: Hypotheses, rng: Random, size: int) -> BasisShape:
        elements = tuple(_random_element(rng, key) for key in range(min(size + 2, _MOST_DRAWN)))
        keys = rng.sample(range(len(elements)), len(elements))
        if rules.uniform:
            return cls(rules, elements, (uniform(keys, rng.randint(1, len(keys) - 1)),))
        summands = []
        while keys:
            count = rng.choice(_SUMMAND_SIZES)
            count = len(keys) if count + 1 >= len(keys) else count
            summands.append(random_summand(rng, keys[:count], rng.randint(1, count - 1)))
            keys = keys[count:]
        return cls(rules, elements, tuple(summands))

    @classmethod
    def require_fit(cls, rules: Hypotheses, instance: Loaded) -> None:
        if not isinstance(instance, MatroidInstance) or instance.matroid is None:
            raise InputError("", "this conjecture is about matroids, and the instance has none")
        for key in "weights", "x", *["costs"] * rules.keep_cost:
            if getattr(instance, key) is None:
                raise InputError(key, "missing from the instance, and needed here")
        if not any(instance.weights or ()):
            raise InputError("weights", "none is positive, so there is no ratio")
        if rules.keep_cost and (least := min(instance.costs or ())) < 0:
            raise InputError(
                "costs", f"the conjecture allows no negative cost, found {show(least)}"
            )
        if rules.uniform and not _is_uniform(instance.matroid):
            raise InputError("matroid", "must be uniform for this hunt")

    @classmethod
    def of(cls, rules: Hypotheses, instance: Loaded) -> BasisShape:
        assert isinstance(instance, MatroidInstance) and instance.matroid
        keys = range(instance.matroid.size)
        costs = relative(instance.costs or [mpq(0) for _ in keys])
        columns = keys, relative(instance.weights or []), costs, map(float, instance.x or [])
        summands = tuple(summands_of(instance.matroid))
        if rules.uniform:
            summands = (uniform(keys, instance.matroid.rank()),)
        return cls(rules, tuple(map(OrderedElement, *columns)), summands)

    @property
    def size(self) -> int:
        return len(self.elements)

    @cached_property
    def _holds(self) -> Floats:
        """Whether each basis of each summand holds each element."""
        if any(len(summand.bases) > MOST_BASES for summand in self.summands):
            raise TooLarge
        keys = [element.key for element in self.elements]
        rows = [[key in b for key in keys] for summand in self.summands for b in summand.bases]
        return np.array(rows, dtype=float)

    def modelled(self) -> tuple[LoadModel, Point]:
        tensor = blank_tensor(len(self._holds), self.size, self.size)
        tensor = both_sides(tensor + self._holds[:, None, :] * np.tri(self.size))
        numbers = [element.weight for element in self.elements]
        if self.rules.keep_cost:
            tensor = with_costs(tensor, self._holds)
            numbers += [element.cost for element in self.elements]
        x = {element.key: element.x for element in self.elements}
        shares = [_nearest_mixture(s, tuple(x[e] for e in s.elements)) for s in self.summands]
        model = LoadModel(tensor, [len(summand.bases) for summand in self.summands], self.size)
        return model, point_of(numbers, np.concatenate(shares).tolist())

    def at(self, point: Point) -> BasisShape:
        numbers, keys = point.numbers.tolist(), [element.key for element in self.elements]
        x = np.einsum("o,oe->e", point.shares, self._holds).tolist()
        return replace(
            self, elements=tuple(map(OrderedElement, keys, numbers, numbers[-self.size :], x))
        )

    def instance(self, exact: Exact) -> Json:
        name = {element.key: f"e{at}" for at, element in enumerate(self.elements, 1)}
        x = [sum(s for s, held in zip(exact.shares, column) if held) for column in self._holds.T]
        data = {
            "elements": list(name.values()),
            "matroid": sum_as_json(self.summands, name),
            "weights": texts(exact.numbers[: self.size]),
            "x": texts(x),
        }
        return data | {"costs": texts(exact.numbers[self.size :])} if self.rules.keep_cost else data

    def smaller(self) -> Iterator[BasisShape]:
        for s, summand in enumerate(self.summands if self.size > 2 else ()):
            if len(self.summands) > 1:
                yield self._with(without(self.summands, s))
            for e in summand.elements if len(summand.elements) > 2 else ():
                yield self._with(replaced(self.summands, s, summand.deleted(e)))
                yield self._with(replaced(self.summands, s, summand.contracted(e)))

    def moves(self) -> Sequence[Callable[[Random], BasisShape | None]]:
        moves = [self._move_element, self._extend, self.shrunk] * 2
        return moves if self.rules.uniform else [*moves, self._add_summand, self._rebuild]

    def _with(self, summands: Sequence[Summand], rng: Random | None = None) -> BasisShape:
        """Elements that have gone are dropped, and new ones get random numbers and places."""
        keys = {e for summand in summands for e in summand.elements}
        elements = tuple(element for element in self.elements if element.key in keys)
        if rng:
            for key in sorted(keys.difference(element.key for element in elements)):
                at = rng.randint(0, len(elements))
                elements = inserted(elements, at, _random_element(rng, key))
        return BasisShape(self.rules, elements, tuple(summands))

    @property
    def _fresh(self) -> int:
        return 1 + max(element.key for element in self.elements)

    def _move_element(self, rng: Random) -> BasisShape:
        e, to = rng.randrange(self.size), rng.randrange(self.size)
        return replace(self, elements=inserted(without(self.elements, e), to, self.elements[e]))

    def _extend(self, rng: Random) -> BasisShape:
        """Add an element to a summand or to its dual."""
        s, in_dual = rng.randrange(len(self.summands)), rng.random() < 0.5
        summand = self.summands[s].dual() if in_dual else self.summands[s]
        count = len(summand.elements)
        flat = rng.sample(summand.elements, count if self.rules.uniform else rng.randint(1, count))
        summand = summand.extended(self._fresh, flat)
        return self._with(replaced(self.summands, s, summand.dual() if in_dual else summand), rng)

    def _add_summand(self, rng: Random) -> BasisShape:
        keys = range(self._fresh, self._fresh + rng.choice(_ADDED_SIZES))
        return self._with([*self.summands, uniform(keys, rng.randint(1, len(keys) - 1))], rng)

    def _rebuild(self, rng: Random) -> BasisShape:
        """Join two summands by a truncation, or draw a new matroid on the elements of one."""
        first, *rest = rng.sample(self.summands, len(self.summands))
        if rest and rng.random() < 0.5:
            both = first.plus(rest.pop())
            joined = both.truncated() if rng.random() < 0.5 else both.dual().truncated().dual()
            return self._with([joined, *rest])
        return self._with([random_summand(rng, first.elements, max(1, first.rank)), *rest])
