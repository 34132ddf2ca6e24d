"""Filling knapsacks job by job, in a beam of the partial answers with the best Lagrangian bounds.

A partial answer's bound is exact for the jobs placed, and for the others counts the best that each
knapsack could still make of them. So the beam sees early which leftover room will be wasted.
"""

from __future__ import annotations

from collections.abc import Sequence
from operator import floordiv, getitem
from typing import NamedTuple

import numpy

from certify.engines import tariffs
from certify.engines.arrays import Array, salt
from certify.engines.knapsack_table import worths
from certify.engines.work import Effort

# Rooms are looked up in at most so many steps, and counted in 64 bits.
MOST_STEPS, LONGEST_ROOM = 4000, 60


class Option(NamedTuple):
    """A job may go to a knapsack. `cost` is its cost there, less the job's price."""

    choice: int
    knapsack: int
    size: int
    cost: float
    promising: bool


def _look_ahead(
    jobs: Sequence[Sequence[Option]], rooms: list[int], steps: list[int]
) -> list[list[Array]]:
    """Before each job and after the last: what each knapsack can still gain, by its room."""
    offers: list[list[tuple[int, float]]] = [[] for _ in rooms]
    layers = [[0] * len(rooms)]
    for options in reversed(jobs):
        for _, at, size, cost, _ in options:
            if cost < 0 and size <= rooms[at]:
                offers[at].append((size // steps[at], -cost))
        layers.append(list(map(len, offers)))
    items = numpy.zeros((max(layers[-1], default=0), len(rooms), 2))
    for at, own in enumerate(offers):
        items[: len(own), at] = numpy.reshape(own, (-1, 2))
    sizes, room = items[:, :, 0].astype(int), max(map(floordiv, rooms, steps), default=0)
    whole = numpy.full(len(rooms), room)
    within = worths(sizes, items[:, :, 1], whole, room, int(sizes.max(initial=0))).within
    by_knapsack = [list(within[:, at]) for at in range(len(rooms))]
    return [list(map(getitem, by_knapsack, own)) for own in reversed(layers)]


def fill(
    jobs: Sequence[Sequence[Option]], rooms: list[int], spare: float, width: int, effort: Effort
) -> list[int] | None:
    """A choice for each job, whose cost exceeds the first bound by at most `spare`."""
    if (shift := max(rooms, default=0).bit_length() - LONGEST_ROOM) > 0:
        rooms = [room >> shift for room in rooms]
        jobs = [[o._replace(size=-(-o.size >> shift)) for o in options] for options in jobs]
    steps = [room // MOST_STEPS + 1 for room in rooms]
    tables = _look_ahead(jobs, rooms, steps)
    left = numpy.array([rooms], numpy.min_scalar_type(-max(rooms, default=0) - 1)).T
    salts = salt(len(rooms))
    rises, keys, history = numpy.zeros(1), numpy.zeros(1, numpy.int64), []
    for options, now, later in zip(jobs, tables, tables[1:]):
        for at in (option.knapsack for option in options if option.cost < 0):
            rises = rises + (now[at] - later[at])[left[at] // steps[at]]
        tried = [o for o in options if o.promising and o.size <= rooms[o.knapsack]]
        offers = numpy.empty((len(tried), len(rises)))
        for offer, (_, at, size, cost, _) in zip(offers, tried):
            gains, room, step = later[at], left[at], steps[at]
            lost = gains[room // step] - gains[numpy.maximum(room - size, 0) // step]
            offer[:] = numpy.where(room >= size, rises + cost + lost, numpy.inf)
        flat = offers.ravel()
        kept = numpy.flatnonzero(flat <= spare)
        effort.spend(tariffs.FILLING_STEP(len(tried), len(flat), min(len(kept), 2 * width)))
        if not len(kept) or effort.budget.expired():
            return None
        if len(kept) > 2 * width:
            kept = kept[numpy.argpartition(flat[kept], 2 * width)[: 2 * width]]
        kept = kept[numpy.argsort(flat[kept])]
        picks, parents = numpy.divmod(kept, len(rises))
        choices, places, sizes = numpy.array([option[:3] for option in tried]).T[:, picks]
        # Answers with the same rooms have the same future, so the cheapest stands for all.
        keys = keys[parents] + salts[places] * sizes
        best = numpy.sort(numpy.unique(keys, return_index=True)[1])[:width]
        rises, keys, left = flat[kept[best]], keys[best], left[:, parents[best]]
        left[places[best], numpy.arange(len(best))] -= sizes[best].astype(left.dtype)
        history.append((parents[best].astype(numpy.int32), choices[best].astype(numpy.int32)))
    found, state = [], 0
    for parents, choices in reversed(history):
        found.append(int(choices[state]))
        state = parents[state]
    return found
