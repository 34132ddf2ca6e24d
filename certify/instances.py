"""The three kinds of problem, as solvers see them.

`to_json` gives the form that certificates embed. It keeps the shape of the JSON that was read,
adding no defaults, so that `--instance` can compare the two.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from gmpy2 import mpq

from certify.certificate import Certificate, IndependenceTest, Json, issue
from certify.matroids import Matroid
from certify.numbers import text, texts


def _given(**numbers: mpq | None) -> dict[str, str]:
    return {key: text(value) for key, value in numbers.items() if value is not None}


@dataclass(frozen=True)
class Instance:
    """`notes` say how a file was read, wherever that took a decision."""

    notes: tuple[str, ...] = field(default=(), kw_only=True, compare=False)


@dataclass(frozen=True)
class Certifiable(Instance, ABC):
    """An instance that a certificate can hold."""

    @abstractmethod
    def to_json(self) -> Json:
        """The `instance` field of a certificate."""

    @property
    def oracle(self) -> IndependenceTest | None:
        """The user's own independence test, which the checker needs too."""
        return None

    def issue(self, kind: str, claim: Json, proof: Json) -> Certificate:
        """A certificate about this instance, once the checker has accepted it."""
        return issue(kind, self.to_json(), claim, proof, oracle=self.oracle)


@dataclass(frozen=True)
class Row:
    """A row of the matrix W. `entries` is keyed by element index."""

    name: str
    entries: dict[int, mpq]
    lower: mpq | None = None
    upper: mpq | None = None


@dataclass(frozen=True)
class MatroidInstance(Certifiable):
    """Elements in prefix order, and lists in that order. No matroid allows any 0/1 vector."""

    elements: Sequence[str]
    matroid: Matroid | None = None
    weights: list[mpq] | None = None
    x: list[mpq] | None = None
    costs: list[mpq] | None = None
    rows: list[Row] | None = None

    @property
    def oracle(self) -> IndependenceTest | None:
        return self.matroid.oracle if self.matroid else None

    def names(self, indices: Sequence[int]) -> list[str]:
        return [self.elements[e] for e in indices]

    def labels(self, indices: Sequence[int]) -> list[Hashable]:
        """The user's own objects for these elements, such as networkx edges."""
        labels = self.matroid.labels if self.matroid else self.elements
        return [labels[e] for e in indices]

    def to_json(self) -> Json:
        data: Json = {"elements": list(self.elements)}
        if self.matroid is not None:
            data["matroid"] = self.matroid.to_json()
        for key, values in ("weights", self.weights), ("x", self.x), ("costs", self.costs):
            if values is not None:
                data[key] = texts(values)
        if self.rows is not None:
            data["rows"] = [
                {
                    "name": row.name,
                    "entries": {self.elements[e]: text(w) for e, w in row.entries.items()},
                    **_given(lower=row.lower, upper=row.upper),
                }
                for row in self.rows
            ]
        return data


@dataclass(frozen=True)
class ItemList(Instance):
    """A table of items. It becomes a matroid once a command's limits are known.

    `groups[e]` is None for an item in no group.
    """

    elements: Sequence[str]
    weights: list[mpq] | None = None
    groups: list[str | None] | None = None
    x: list[mpq] | None = None
    costs: list[mpq] | None = None


class Edge(NamedTuple):
    """Job number `job` may go to machine number `machine`."""

    machine: int
    job: int
    size: mpq
    x: mpq | None = None
    cost: mpq | None = None


@dataclass(frozen=True)
class AssignmentInstance(Certifiable):
    """Jobs are in prefix order. Every edge has a share `x`, or none has.

    Readers do not test that shares are nonnegative and sum to 1: `round` can mend that.
    """

    machines: Sequence[str]
    jobs: Sequence[str]
    edges: list[Edge]
    capacities: list[mpq] | None = None

    def to_json(self) -> Json:
        data: Json = {"machines": list(self.machines), "jobs": list(self.jobs)}
        data["edges"] = []
        for machine, job, size, x, cost in self.edges:
            edge = {"machine": self.machines[machine], "job": self.jobs[job]}
            if x is not None:
                edge["x"] = str(x)
            edge["size"] = str(size)
            if cost is not None:
                edge["cost"] = str(cost)
            data["edges"].append(edge)
        if self.capacities is not None:
            data["capacities"] = dict(zip(self.machines, texts(self.capacities)))
        return data


@dataclass(frozen=True)
class Arc:
    """`cost` is per unit of flow."""

    tail: str
    head: str
    flow: mpq
    cost: mpq | None = None


@dataclass(frozen=True)
class FlowInstance(Certifiable):
    """An acyclic flow from one source. Arcs may leave a terminal too."""

    source: str
    arcs: list[Arc]
    demands: dict[str, mpq]

    @cached_property
    def vertices(self) -> list[str]:
        """The source, then the other vertices in order of first mention."""
        ends = (end for arc in self.arcs for end in (arc.tail, arc.head))
        return list(dict.fromkeys([self.source, *ends, *self.demands]))

    def to_json(self) -> Json:
        return {
            "source": self.source,
            "arcs": [
                {"from": arc.tail, "to": arc.head, **_given(flow=arc.flow, cost=arc.cost)}
                for arc in self.arcs
            ],
            "demands": {terminal: text(demand) for terminal, demand in self.demands.items()},
        }
