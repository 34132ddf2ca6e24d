"""Many small shapes at once, by gradient steps on a smooth stand-in for their score.

The score, a least greatest excess, is flat wherever one good rounding is left. The stand-in
counts all roundings, each weighed down by its excesses, so it rises as they become fewer.

The exponential of an excess is a product over the groups. So with the groups cut into two halves,
one matrix product sums it over the loads for every rounding.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache
from math import prod
from typing import NamedTuple

import numpy as np

from certify.engines.arrays import Floats
from certify.hunting.floats.load_model import LoadModel, Point

_BATCH_ENTRIES = 2**16  # larger batches fall out of the processor's cache
_MEMORY, _LONG_MEMORY = 0.7, 0.95  # of the gradient, and of its square
_LARGEST_EXPONENT = 160.0  # four such factors still fit into a float
_CALL_EFFORT = 25_000  # of one step, whatever the batch
_TINY = 1e-9  # keeps what is divided by above 0


class Schedule(NamedTuple):
    """Sharpness and stride go from their first value to their second, in equal ratios.

    A last load that is a cost or a hub's drift counts as `height` when it is `margin`, and rises
    with `slope`. In full it would be a cliff, which no gradient sees from afar.
    """

    steps: int
    sharpness: tuple[float, float]
    stride: tuple[float, float]
    floor: float
    height: float
    margin: float
    slope: float


class Relaxed(NamedTuple):
    """The last point, and its score with the last load as the schedule counts it."""

    point: Point
    score: float


def relax(
    starts: Sequence[tuple[LoadModel, Point]], schedule: Schedule
) -> tuple[list[Relaxed], int]:
    """A better point for each model, and the effort. All roundings are listed."""
    found: dict[int, Relaxed] = {}
    effort = 0
    for numbers in _batches([model for model, _ in starts]):
        batch = _Batch([starts[number] for number in numbers], schedule)
        found.update(zip(numbers, batch.run()))
        effort += schedule.steps * (_CALL_EFFORT + batch.entries)
    return [found[number] for number in range(len(starts))], effort


def _batches(models: Sequence[LoadModel]) -> Iterator[list[int]]:
    alike = defaultdict(list)
    for number, model in enumerate(models):
        alike[tuple(sorted(model.counts))].append(number)
    for counts, numbers in alike.items():
        most = max(1, _BATCH_ENTRIES // prod(counts))
        yield from (numbers[at : at + most] for at in range(0, len(numbers), most))


@lru_cache(maxsize=64)
def _halves(counts: tuple[int, ...]) -> tuple[Floats, Floats, int]:
    """A row for each rounding of either half: the options it takes, and those it chooses among."""
    starts = np.cumsum([0, *counts])
    cut = min(range(len(counts)), key=lambda cut: prod(counts[:cut]) + prod(counts[cut:]))
    taken, among = [], []
    for first, last in (0, cut), (cut, len(counts)):
        for choices in np.ndindex(counts[first:last]):
            taken.append(np.isin(np.arange(starts[-1]), starts[first:last] + choices))
            among.append(np.isin(np.arange(starts[-1]), np.arange(starts[first], starts[last])))
    return np.array(taken, dtype=float), np.array(among, dtype=float), prod(counts[:cut])


class _Batch:
    """Models with the same counts, their groups sorted by count and their tensors padded."""

    def __init__(self, starts: Sequence[tuple[LoadModel, Point]], schedule: Schedule) -> None:
        self.models, self.schedule = [model for model, _ in starts], schedule
        counts = tuple(sorted(self.models[0].counts))
        self.taken, self.among, self.cut = _halves(counts)
        group = np.repeat(np.arange(len(counts)), counts)
        self.same_group = (group[:, None] == group).astype(float)
        self.options = self.same_group.sum(axis=0)
        options, loads, numbers = np.max([model.tensor.shape for model in self.models], axis=0)
        tensor = np.zeros((len(starts), options, loads, numbers))
        self.offset = np.full((len(starts), 1, loads), -1.0)  # padding is a load far below the rest
        self.values = np.zeros((len(starts), numbers + options))
        self.least = np.zeros_like(self.values)
        self.least[:, numbers:] = schedule.floor / self.options
        self.orders = []
        for at, (model, point) in enumerate(starts):
            order = np.argsort(np.asarray(model.counts)[model.group_of], kind="stable")
            self.orders.append(order)
            _, loads, used = model.tensor.shape
            tensor[at, :, :loads, :used] = model.tensor[order]
            self.offset[at, 0, :loads] = 0
            if model.has_costs or model.copies:
                tensor[at, :, loads - 1] *= schedule.slope / (model.copies or 1)
                self.offset[at, 0, loads - 1] = schedule.height - schedule.slope * schedule.margin
            self.values[at, :used], self.values[at, numbers:] = point.numbers, point.shares[order]
            self.least[at, : model.sizes] = schedule.floor
        self.tensor = tensor.reshape(len(starts), -1, numbers)
        self.numbers, self.shares = self.values[:, :numbers], self.values[:, numbers:]
        rows, loads = len(self.taken), self.offset.size
        # The effort of a step, with its three products weighed roughly in screened entries.
        self.entries = tensor.size // 4 + 4 * rows * loads + prod(counts) * loads // 12

    def run(self) -> list[Relaxed]:
        schedule = self.schedule
        mean, square = np.zeros_like(self.values), np.zeros_like(self.values)
        sharpnesses = np.geomspace(*schedule.sharpness, schedule.steps)
        strides = np.geomspace(*schedule.stride, schedule.steps)
        self._project()
        for step, (sharpness, stride) in enumerate(zip(sharpnesses, strides), 1):
            gradient = self._gradient(sharpness)
            mean += (1 - _MEMORY) * (gradient - mean)
            square += (1 - _LONG_MEMORY) * (gradient**2 - square)
            scale = np.sqrt(square / (1 - _LONG_MEMORY**step))
            self.values += stride * mean / (scale + scale.mean(axis=1, keepdims=True) + _TINY)
            self._project()
        excess = self._excesses()[-1]
        scores = np.full((len(excess), self.cut, len(self.taken) - self.cut), -np.inf)
        for load in np.moveaxis(excess, 2, 0):
            np.maximum(scores, load[:, : self.cut, None] + load[:, None, self.cut :], out=scores)
        points = [
            Point(numbers[: model.tensor.shape[2]], shares[np.argsort(order)])
            for model, order, numbers, shares in zip(
                self.models, self.orders, self.numbers, self.shares
            )
        ]
        return list(map(Relaxed, points, scores.min(axis=(1, 2)).tolist()))

    def _project(self) -> None:
        np.clip(self.values, self.least + _TINY, 1, out=self.values)
        self.shares /= self.shares @ self.same_group

    def _excesses(self) -> tuple[Floats, Floats, Floats]:
        """What options add to loads, how far roundings are from the shares, and their excesses."""
        added = (self.tensor @ self.numbers[:, :, None]).reshape(*self.shares.shape, -1)
        apart = self.taken - self.among * self.shares[:, None]
        excess = apart @ added
        excess[:, : self.cut] += self.offset
        return added, apart, excess

    def _gradient(self, sharpness: float) -> Floats:
        added, apart, terms = self._excesses()
        terms *= sharpness
        np.exp(np.clip(terms, -_LARGEST_EXPONENT, _LARGEST_EXPONENT, out=terms), out=terms)
        first, second = terms[:, : self.cut], terms[:, self.cut :]
        weights = 1 / (first @ second.transpose(0, 2, 1))
        weights *= weights / weights.sum(axis=(1, 2), keepdims=True)
        terms *= np.concatenate([weights @ second, weights.transpose(0, 2, 1) @ first], axis=1)
        by_added = (apart.transpose(0, 2, 1) @ terms).reshape(len(terms), 1, -1)
        by_shares = -(added @ first.sum(axis=1)[:, :, None])[:, :, 0]
        by_shares -= by_shares @ self.same_group / self.options
        return np.concatenate([(by_added @ self.tensor)[:, 0], by_shares], axis=1)
