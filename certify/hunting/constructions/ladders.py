"""The traps and ladders of docs/records.md, with their numbers tuned to a given size.

A load's *room* is how far it is below the height that is to be proved. A *rung* is a job that
does not fit into that room, so it goes the other way, and uses up more room there than it frees
here. Nothing in this file is a claim: the instances go to `discrepancy` like any others.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Iterator
from functools import cache
from itertools import count
from math import ceil, floor
from typing import NamedTuple

import numpy as np
from gmpy2 import mpq

from certify.answers.certificate import Json
from certify.engines.arrays import Floats
from certify.models.instances import AssignmentInstance, Edge
from certify.problems.discrepancies import Element, one_of_each_group

LEAST_SIZE, MOST_SIZE = 8, 5000
_GRID = 1000  # an assignment's sizes and height have three digits
_FINE_GRID = 10_000  # on a coarser one, a long ladder of pairs stops rising
_LIMIT = 1.7  # just above 1 + ln 2, which no ladder of jobs reaches
_ROOMS = np.linspace(0, _LIMIT, 426)  # finer tables change only the fourth digit
_SHARES = np.arange(1, 60) / 100  # a rung with a greater share wastes most of its gain
_HOPELESS = -9.0  # a room that no load has
_PLANNED_SHARES = _SHARES[2::3, None]  # a plan needs only some
_ROUNDING_ERROR = 1e-9  # of floats, which must not lift a value to the next whole number


class Rung(NamedTuple):
    """A job with this share and size on machine `side`, and size 1 on the other of the two."""

    side: int
    share: float
    size: float


class Trap(NamedTuple):
    """Jobs for machine 0 and a new machine 1, which have no rounding if 0 has at most `room`.

    After the rungs comes a job of size 1, with the share `last` on machine 1. Wherever it goes,
    it leaves too little room for the trap `inner`, of which each machine then gets a copy.
    """

    room: float
    rungs: tuple[Rung, ...] = ()
    last: float = 0.0
    inner: Trap | None = None


class _Planner:
    """Job by job, backwards: the pairs of rooms from which so many jobs have no rounding."""

    def __init__(self, height: float) -> None:
        self.height = height
        # With n jobs left, machine 1 may have the room `_fatal[n][i]` if 0 has `_ROOMS[i]`.
        self._fatal = [np.full(len(_ROOMS), _HOPELESS)]
        self.rooms = [0.0]  # of machine 0, if machine 1 is new
        self.trap = cache(self._trap)

    def add_job(self) -> None:
        later, shares = self._fatal[-1], _PLANNED_SHARES
        sizes = _ROOMS / (1 - shares)
        on_first = np.where(sizes <= 1, _at(later, sizes) + shares, _HOPELESS)
        on_second = np.minimum(_at(later, _ROOMS - shares), 1) * (1 - shares)
        by_split = 1 + 2 * self.rooms[(len(self.rooms) - 1) // 2] - _ROOMS
        fatal = np.max([later, by_split, on_first.max(axis=0), on_second.max(axis=0)], axis=0)
        self._fatal.append(fatal)
        self.rooms.append(float(np.interp(-self.height, -fatal, _ROOMS)))

    def _trap(self, jobs: int) -> Trap:
        """The plan on the grid, for the greatest room at which it still works."""
        rooms = range(floor(self.rooms[jobs] * _GRID), 0, -1)
        return next(filter(None, (self._follow(room / _GRID, jobs) for room in rooms)), Trap(0.0))

    def _follow(self, start: float, jobs: int) -> Trap | None:
        rooms = np.array([start, self.height])
        rungs: list[Rung] = []
        for left in reversed(range(jobs)):
            if rooms.sum() <= 1 + 2 * self.rooms[left // 2]:
                inner = self.trap(left // 2)
                last = float(_rounded_up(max(0.0, rooms[0] - inner.room)))
                if rooms[1] - inner.room <= 1 - last:
                    return Trap(start, tuple(rungs), last, inner)
            sizes = _rounded_up(rooms[:, None] / (1 - _SHARES))
            own, other = rooms[:, None] + sizes * _SHARES, rooms[::-1, None] - _SHARES
            first, second = np.array([own[0], other[1]]), np.array([other[0], own[1]])
            margin = np.where(sizes <= 1, _at(self._fatal[left], first) - second, -np.inf)
            best = side, at = divmod(int(margin.argmax()), len(_SHARES))
            if sizes[best] > 1:
                break
            rungs.append(Rung(side, _SHARES[at], sizes[best]))
            rooms = np.array([first[best], second[best]])
        return None


def _at(table: Floats, rooms: Floats) -> Floats:
    values: Floats = np.interp(rooms, _ROOMS, table, right=_HOPELESS)
    return values


def _rounded_up(values: Floats | float) -> Floats:
    rounded: Floats = np.ceil(values * _GRID - _ROUNDING_ERROR) / _GRID
    return rounded


def _plan(height: float, size: int) -> tuple[Trap, int] | None:
    """A trap, and among how many machines a first job must be shared to spring one copy of it."""
    planner = _Planner(height)

    def machines(room: float) -> int:
        return (
            max(2, ceil(1 / (room + 1 - height) - _ROUNDING_ERROR)) if room + 1 > height else size
        )

    for jobs in range(1, (size + 1) // 2):
        planner.add_job()
        if machines(planner.rooms[jobs]) * jobs < size:
            trap = planner.trap(jobs)
            if machines(trap.room) * jobs < size:
                return trap, machines(trap.room)
    return None


def _jobs(trap: Trap, machine: str, names: Iterator[str]) -> Iterator[dict[str, tuple[mpq, mpq]]]:
    """Each job's size and share on each of its machines."""
    if trap.inner is None:
        return
    pair = machine, next(names)
    for side, *numbers in (*trap.rungs, Rung(1, trap.last, 1)):
        share, size = (mpq(round(number * _GRID), _GRID) for number in numbers)
        yield {pair[side]: (size, share), pair[1 - side]: (mpq(1), 1 - share)}
    for name in pair:
        yield from _jobs(trap.inner, name, names)


def assignment(size: int) -> Json:
    """At most `size` jobs, whose ratio tends to 1 + ln 2."""
    heights = [height / _GRID for height in range(_GRID // 2, round(_LIMIT * _GRID))]
    plan = cache(lambda height: _plan(height, size))
    too_high = bisect_left(heights, True, key=lambda height: plan(height) is None)
    trap, copies = plan(heights[too_high - 1]) or (Trap(0.0), 2)
    names = (f"m{number}" for number in count(1))
    first = {next(names): (mpq(1), mpq(1, copies)) for _ in range(copies)}
    jobs = [first, *(job for machine in first for job in _jobs(trap, machine, names))]
    machines = {name: at for at, name in enumerate(dict.fromkeys(m for job in jobs for m in job))}
    edges = [Edge(machines[m], j, *job[m]) for j, job in enumerate(jobs) for m in job]
    return AssignmentInstance([*machines], [f"j{j + 1}" for j in range(len(jobs))], edges).to_json()


def _pairs(length: int, name: str) -> list[Element]:
    """A pair leaves the room 2p − 1 of p². So enough pairs use up any room below 1."""
    elements: list[Element] = []
    room = mpq(0)
    for pair in range(length):
        p = mpq(int((1 + room) / 2 * _FINE_GRID), _FINE_GRID)
        elements[:0] = Element(f"{name}{pair}", p, 1 - p), Element(f"{name}{pair}", mpq(1), p)
        room = p * p
    return elements


def costly_basis(size: int) -> Json:
    """At most `size` elements, whose ratio tends to 2: only a rare element keeps the cost."""
    rare = mpq(1, _FINE_GRID)
    first = [Element("first", mpq(0), 1 - rare, mpq(1)), Element("first", mpq(1), rare)]
    line = first + _pairs(size // 2 - 1, "after")
    return one_of_each_group(line, with_costs=True, first=1).to_json()


def basis(size: int) -> Json:
    """At most `size` elements, whose ratio tends to 3/2.

    Each element of one group stands between a ladder and a reversed one. Those keep the error
    within ±`level` there, which leaves no room for the element. The first starts from 0 anyway.
    """

    def ladder(members: int) -> int:
        return (size - members) // (2 * (2 * members - 1))

    def level(members: int) -> mpq:
        return mpq(members - 1, 2 * members - 1)

    def height(members: int) -> mpq:
        return level(members) + _pairs(ladder(members), "")[0].weight ** 2

    members = max((members for members in range(2, size) if ladder(members)), key=height)
    elements = [Element("one", mpq(1), 1 - level(members)), *_pairs(ladder(members), "first")]
    for member in range(1, members):
        elements += reversed(_pairs(ladder(members), f"before {member} "))
        elements.append(Element("one", mpq(1), 1 - 2 * level(members)))
        elements += _pairs(ladder(members), f"after {member} ")
    return one_of_each_group(elements, with_costs=False, first=1).to_json()


LADDERS: dict[str, Callable[[int], Json]] = {
    "prefix-gap": assignment,
    "prefix-bases": basis,
    "prefix-bases-cost": costly_basis,
}
