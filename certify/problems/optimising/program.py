"""The integer program of a cheapest assignment or basis, as docs/format/optima.md numbers it."""

from __future__ import annotations

from typing import Any

from gmpy2 import mpq

from certify.engines.exact.model import Choice, Model, Row, negated
from certify.engines.exact.ranks import RankRows
from certify.ground.display import listing
from certify.ground.numbers import common_scale
from certify.things.instances import AssignmentInstance, MatroidInstance
from certify.things.matroids import Matroid

ZERO = mpq(0)


class Choosing:
    """A 0/1 choice for each edge or element. A solution's value is `base` and so many units.

    `limits` are the model's rows for the capacities or the instance's rows. `shelves` lists, for
    each machine, the rows that limit its load.
    """

    def __init__(self, instance: AssignmentInstance | MatroidInstance, objective: str) -> None:
        self.instance, self.objective = instance, objective
        self.matroid: Matroid | None = None
        self.limits: list[int] = []
        self.shelves: list[list[int]] = []
        if isinstance(instance, AssignmentInstance):
            self._read_assignment(instance)
        else:
            self._read_elements(instance)
        self.size = self.model.objective
        self.noun = "basis" if self.matroid else "set"
        if isinstance(instance, AssignmentInstance):
            self.noun = "assignment"

    def _start(self, names: list[str]) -> None:
        self.model = Model([Choice(name, 1, ZERO) for name in names], self.objective)

    def _read_assignment(self, instance: AssignmentInstance) -> None:
        machines, jobs, edges = instance.machines, instance.jobs, instance.edges
        self._start([f"{jobs[edge.job]} on {machines[edge.machine]}" for edge in edges])
        loads: list[dict[int, mpq]] = [{} for _ in machines]
        options: list[dict[int, int]] = [{} for _ in jobs]
        for e, edge in enumerate(edges):
            loads[edge.machine][e], options[edge.job][e] = edge.size, 1
        for job, terms in zip(jobs, options):
            self.model.add_equation(terms, 1, f"{job} has one machine")
        for machine, load, capacity in zip(machines, loads, instance.capacities or []):
            self._limit(machine, load, None, capacity)
        if self.objective == "makespan":
            self._measure(dict(zip(machines, loads)))
        else:
            self._measure({"the cost": {e: edge.cost or ZERO for e, edge in enumerate(edges)}})
        kinds = [self.limits, self.model.measured if self.objective == "makespan" else []]
        self.shelves = list(map(list, zip(*filter(None, kinds))))

    def _read_elements(self, instance: MatroidInstance) -> None:
        self._start(list(instance.elements))
        self.matroid = matroid = instance.matroid
        if matroid:
            everything = dict.fromkeys(range(matroid.size), 1)
            self.model.add_equation(everything, matroid.rank(), "a basis has the rank as its size")
        for row in instance.rows or ():
            self._limit(row.name, row.entries, row.lower, row.upper)
        self._measure({"the cost": dict(enumerate(instance.costs or []))})

    def _limit(self, name: str, entries: dict[int, mpq], lower: Any, upper: Any) -> None:
        values, unit = common_scale(list(entries.values()))
        terms = {choice: value for choice, value in zip(entries, values) if value}
        sides = [(terms, upper, 1, "above"), (negated(terms), lower, -1, "below")]
        for side, limit, sign, word in sides:
            if limit is not None:
                self.limits.append(len(self.model.rows))
                self.model.row_units[len(self.model.rows)] = unit
                self.model.rows.append(Row(side, int(sign * limit // unit), f"{name}, from {word}"))

    def _measure(self, measures: dict[str, dict[int, mpq]]) -> None:
        model = self.model
        values, model.unit = common_scale(
            [n for entries in measures.values() for n in entries.values()]
        )
        base, scaled = sum(value for value in values if value < 0), iter(values)
        self.base, self.ceiling = base * model.unit, sum(map(abs, values))
        if base:
            model.names[model.objective] += f" plus {-self.base}"
        for name, entries in measures.items():
            model.row_units[len(model.rows)] = model.unit
            model.add_side({e: value for e, value in zip(entries, scaled) if value}, base, name)

    def obstacle(self) -> str:
        """A sentence on why there is no solution, if one job or one row is the cause."""
        instance, rows = self.instance, self.model.rows
        if isinstance(instance, AssignmentInstance):
            capacities = instance.capacities
            fitting = {
                e.job for e in instance.edges if not capacities or e.size <= capacities[e.machine]
            }
            stuck = [name for job, name in enumerate(instance.jobs) if job not in fitting]
            return f" No machine can take {listing(stuck)}." if stuck else ""
        least = {n: sum(a for a in rows[n].terms.values() if a < 0) for n in self.limits}
        broken = [rows[n].label for n in self.limits if least[n] > rows[n].limit]
        return f" Nothing can meet {listing(broken[:1])}." if broken else ""

    def ranks(self) -> RankRows | None:
        return RankRows(self.matroid, 1, self.model.equations[0]) if self.matroid else None

    def amount(self, units: int) -> mpq:
        return self.base + units * self.model.unit

    def choices(self, chosen: Any) -> list[int]:
        """The point of a claim's `chosen`."""
        instance = self.instance
        if isinstance(instance, MatroidInstance):
            names = set(chosen)
            return [int(name in names) for name in instance.elements]
        jobs, machines = instance.jobs, instance.machines
        return [int(chosen[jobs[edge.job]] == machines[edge.machine]) for edge in instance.edges]
