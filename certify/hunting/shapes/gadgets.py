"""A flow or an assignment, judged as one of many copies around shared hubs.

If every rounding of the gadget either has an error of C or moves the hub by C / copies in one
direction, then the copies together have no rounding below C. So the hub's own loads give way to
one more load: its total, times the copies. Several hubs count with a weighted mean of theirs.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from random import Random
from typing import NamedTuple

import numpy as np

from certify.answers.certificate import Json
from certify.hunting.constructions.gadget_copies import Copyable, hub_names, renamed
from certify.hunting.floats.load_model import LoadModel, Point, TooLarge
from certify.hunting.shapes.base import Exact, Shape, replaced
from certify.inputs import from_json


class Amplifier(NamedTuple):
    """Up to `copies` around so many `hubs`, with at most `room` terminals or jobs in all."""

    hubs: int
    copies: int
    room: int


def pulls_for(hubs: int) -> tuple[int, ...]:
    """The weights that a hub may have. A single one has only a direction.

    The weights are small and few, since all their combinations are tried.
    """
    return (1, -1) if hubs == 1 else (1, -1, 2, -2, 3, -3)


@dataclass(frozen=True)
class GadgetShape(Shape):
    """The first of `inner`'s possible hubs are its hubs. `pulls` are their signed weights."""

    inner: Shape
    pulls: tuple[int, ...]
    amplifier: Amplifier

    @property
    def size(self) -> int:
        return self.inner.size

    @property
    def copies(self) -> int:
        return max(1, min(self.amplifier.copies, self.amplifier.room // self.size))

    def in_copies(self, most: int) -> GadgetShape:
        return replace(self, amplifier=self.amplifier._replace(copies=min(most, self.copies)))

    def modelled(self) -> tuple[LoadModel, Point]:
        hubs = self.inner.possible_hubs()[: len(self.pulls)]
        if len(hubs) < len(self.pulls):
            raise TooLarge  # no more use to the search than one that is
        model, point = self.inner.modelled()
        half = model.tensor.shape[1] // 2  # the other half are the same loads' shortfalls
        # A load that one choice decides stays below 1, and would only lure the search there.
        own = model.touches.sum(axis=0) > 1
        own[[load + side for hub in hubs for load in hub.loads for side in (0, half)]] = False
        drift = sum(pull * model.tensor[:, hub.loads[-1:]] for pull, hub in zip(self.pulls, hubs))
        factor = self.copies / sum(map(abs, self.pulls))
        tensor = np.concatenate([model.tensor[:, own], factor * drift], axis=1)
        return LoadModel(tensor, model.counts, model.sizes, copies=self.copies), point

    def at(self, point: Point) -> GadgetShape:
        return replace(self, inner=self.inner.at(point))

    def instance(self, exact: Exact) -> Json:
        plain = from_json(self.inner.instance(exact))
        assert isinstance(plain, Copyable)
        hubs = (hub.name for hub in self.inner.possible_hubs())
        return renamed(plain, dict(zip(hubs, hub_names(len(self.pulls))))).to_json()

    def amounts_are_whole(self) -> Sequence[int] | None:
        return self.inner.amounts_are_whole()

    def smaller(self) -> Iterator[GadgetShape]:
        return (replace(self, inner=inner) for inner in self.inner.smaller())

    def moves(self) -> Sequence[Callable[[Random], GadgetShape | None]]:
        return [*(partial(self._inside, move) for move in self.inner.moves()), self._repull]

    def _inside(self, move: Callable[[Random], Shape | None], rng: Random) -> GadgetShape | None:
        inner = move(rng)
        return None if inner is None else replace(self, inner=inner)

    def _repull(self, rng: Random) -> GadgetShape:
        at = rng.randrange(len(self.pulls))
        return replace(self, pulls=replaced(self.pulls, at, rng.choice(pulls_for(len(self.pulls)))))
