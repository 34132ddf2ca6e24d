"""Assignments of ordered jobs, measured on every prefix of every machine."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from random import Random
from typing import NamedTuple

from certify.answers.certificate import Json
from certify.hunting.constructions.gadget_copies import is_hub
from certify.hunting.floats.load_model import LoadModel, Point, blank_tensor, both_sides
from certify.hunting.shapes.base import (
    ADDED_SHARES,
    OPEN_SHARES,
    Exact,
    Hub,
    Hypotheses,
    WholeShape,
    inserted,
    point_of,
    random_size,
    relative,
    replaced,
    without,
)
from certify.inputs import Loaded
from certify.models.instances import AssignmentInstance, Edge
from certify.values.errors import InputError
from certify.values.numbers import quoted

_PIECES = 0.3, 0.7  # of a job that is split, so that neither piece is negligible
_MOST_REPEATED = 3  # jobs in one move; each at least doubles the roundings
_OFTEN = 3  # the odds of a common move against those of a rare one


class Place(NamedTuple):
    """A machine that a job may go to."""

    machine: int
    share: float
    size: float


Job = tuple[Place, ...]

_THREE_PLACES = 0.04  # a third place multiplies the roundings, and has seldom paid


def _random_job(rng: Random, machines: Sequence[int]) -> Job:
    count = min(len(machines), 3 if rng.random() < _THREE_PLACES else 2)
    chosen = rng.sample(machines, count)
    return tuple(Place(machine, rng.uniform(*OPEN_SHARES), random_size(rng)) for machine in chosen)


@dataclass(frozen=True)
class AssignmentShape(WholeShape):
    """Where a job has one size, it is that of its first place."""

    rules: Hypotheses
    jobs: tuple[Job, ...]

    @classmethod
    def random(cls, rules: Hypotheses, rng: Random, size: int) -> AssignmentShape:
        machines = range(rng.randint(2, size // 2 + 2))
        return cls(rules, tuple(_random_job(rng, machines) for _ in range(size)))

    @classmethod
    def require_fit(cls, rules: Hypotheses, instance: Loaded) -> None:
        if not isinstance(instance, AssignmentInstance):
            raise InputError("", "this conjecture is about assignments, and the instance is none")
        if not any(edge.size for edge in instance.edges):
            raise InputError("edges", "no size is positive, so there is no ratio")
        sizes = {edge.job: edge.size for edge in instance.edges}
        for at, edge in enumerate(instance.edges):
            if rules.one_size_per_job and edge.size != sizes[edge.job]:
                job = quoted(instance.jobs[edge.job])
                cause = (
                    f"job {job} has different sizes, which prefix-gap allows but carpool does not"
                )
                raise InputError(f"edges[{at}].size", cause)

    @classmethod
    def of(cls, rules: Hypotheses, instance: Loaded) -> AssignmentShape:
        assert isinstance(instance, AssignmentInstance)
        jobs: list[list[Place]] = [[] for _ in instance.jobs]
        hubs_first = sorted(instance.machines, key=lambda name: not is_hub(name))
        number = {name: at for at, name in enumerate(hubs_first)}
        for edge, size in zip(instance.edges, relative([edge.size for edge in instance.edges])):
            machine = number[instance.machines[edge.machine]]
            jobs[edge.job].append(Place(machine, float(edge.x or 0), size))
        return cls(rules, tuple(map(tuple, jobs)))

    @property
    def size(self) -> int:
        return len(self.jobs)

    @cached_property
    def _places(self) -> list[tuple[int, Place]]:
        return [(j, place) for j, job in enumerate(self.jobs) for place in job]

    @cached_property
    def _machines(self) -> list[int]:
        return sorted({place.machine for _, place in self._places})

    @cached_property
    def _size_of(self) -> list[int]:
        """The number that is the size of each place."""
        return [j if self.rules.one_size_per_job else p for p, (j, _) in enumerate(self._places)]

    def amounts_are_whole(self) -> Sequence[int] | None:
        return range(self.size) if self.rules.one_size_per_job else None

    def possible_hubs(self) -> list[Hub]:
        return [
            Hub(f"m{at}", [p for p, (_, place) in enumerate(self._places) if place.machine == m])
            for at, m in enumerate(self._machines, 1)
        ]

    def modelled(self) -> tuple[LoadModel, Point]:
        places = [place for _, place in self._places]
        sizes = [job[0].size for job in self.jobs]
        if not self.rules.one_size_per_job:
            sizes = [place.size for place in places]
        tensor = blank_tensor(len(places), len(places), len(sizes))
        later: dict[int, list[int]] = {machine: [] for machine in self._machines}
        for p, place in reversed(list(enumerate(places))):
            later[place.machine].append(p)
            tensor[p, later[place.machine], self._size_of[p]] = 1
        model = LoadModel(both_sides(tensor), list(map(len, self.jobs)), len(sizes))
        return model, point_of(sizes, [place.share for place in places])

    def at(self, point: Point) -> AssignmentShape:
        new = iter(zip(point.shares.tolist(), point.numbers[self._size_of].tolist()))
        return self._with(*(tuple(Place(p.machine, *next(new)) for p in job) for job in self.jobs))

    def instance(self, exact: Exact) -> Json:
        edges = [
            Edge(self._machines.index(place.machine), j, exact.numbers[number], share)
            for (j, place), number, share in zip(self._places, self._size_of, exact.shares)
        ]
        machines = [f"m{m + 1}" for m in range(len(self._machines))]
        return AssignmentInstance(
            machines, [f"j{j + 1}" for j in range(self.size)], edges
        ).to_json()

    def smaller(self) -> Iterator[AssignmentShape]:
        for j in range(self.size if self.size > 1 else 0):
            yield self._with(*without(self.jobs, j))
        for j, job in enumerate(self.jobs):
            for p in range(len(job) if len(job) > 2 else 0):
                yield self._with(*replaced(self.jobs, j, without(job, p)))

    def moves(self) -> Sequence[Callable[[Random], AssignmentShape | None]]:
        often = [self._move_job, self._change_place, self._add_job, self._split_job] * _OFTEN
        return [*often, self._add_place, self._repeat_jobs, self.shrunk, self.shrunk]

    def _with(self, *jobs: Job) -> AssignmentShape:
        return replace(self, jobs=jobs)

    def _open_machines(self, job: Job = ()) -> list[int]:
        """The machines that a job does not use yet, among them a new one."""
        taken = {place.machine for place in job}
        return [m for m in [*self._machines, max(self._machines) + 1] if m not in taken]

    def _move_job(self, rng: Random) -> AssignmentShape:
        j = rng.randrange(self.size)
        return self._with(*inserted(without(self.jobs, j), rng.randrange(self.size), self.jobs[j]))

    def _add_job(self, rng: Random) -> AssignmentShape:
        job = _random_job(rng, self._open_machines())
        return self._with(*inserted(self.jobs, rng.randint(0, self.size), job))

    def _change_place(self, rng: Random) -> AssignmentShape:
        j = rng.randrange(self.size)
        job, p = self.jobs[j], rng.randrange(len(self.jobs[j]))
        place = job[p]._replace(machine=rng.choice(self._open_machines(job)))
        return self._with(*replaced(self.jobs, j, replaced(job, p, place)))

    def _add_place(self, rng: Random) -> AssignmentShape:
        j = rng.randrange(self.size)
        job = self.jobs[j]
        place = Place(rng.choice(self._open_machines(job)), rng.uniform(*ADDED_SHARES), job[0].size)
        return self._with(*replaced(self.jobs, j, (*job, place)))

    def _split_job(self, rng: Random) -> AssignmentShape:
        """Two jobs in place of one. They divide its least share, so together they push as far."""
        j = rng.randrange(self.size)
        job, part = self.jobs[j], rng.uniform(*_PIECES)
        rare = min(job, key=lambda place: place.share)

        def piece(part: float) -> Job:
            rest = rare.share * (1 - part) / max(1, len(job) - 1)
            return tuple(
                p._replace(share=p.share * part if p is rare else p.share + rest) for p in job
            )

        return self._with(*inserted(without(self.jobs, j), j, piece(part), piece(1 - part)))

    def _repeat_jobs(self, rng: Random) -> AssignmentShape:
        """A few jobs in a row come twice."""
        start = rng.randrange(self.size)
        repeated = self.jobs[start:][: rng.randint(1, _MOST_REPEATED)]
        return self._with(*inserted(self.jobs, start, *repeated))
