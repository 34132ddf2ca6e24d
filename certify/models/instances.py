"""The three kinds of problem, as solvers see them.

`to_json` gives the form that certificates embed. It keeps the shape of the JSON that was read,
adding no defaults, so that `--instance` can compare the two.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, fields
from functools import cached_property
from typing import ClassVar, NamedTuple

from gmpy2 import mpq

from certify.answers.certificate import Certificate, IndependenceTest, Json, issue
from certify.answers.claims import CertificateKind, Claim
from certify.models.matroids import Matroid
from certify.values.errors import InputError
from certify.values.numbers import text, texts
from certify.values.written import Notation, UserTable


def _given(**numbers: mpq | None) -> dict[str, str]:
    return {key: text(value) for key, value in numbers.items() if value is not None}


class Score(NamedTuple):
    """A column of numbers, one for each element or job."""

    name: str
    values: list[mpq]
    notation: Notation = Notation()


class Category(NamedTuple):
    """A column of names, one for each element or job. An empty cell is None."""

    name: str
    values: list[str | None]


class Links(NamedTuple):
    """A column whose cells name other rows. `others[e]` are the indices that row `e` names."""

    name: str
    others: list[list[int]]


@dataclass(frozen=True)
class Instance:
    """What reading found beside the problem itself.

    `notes` say how a file was read, wherever that took a decision. `notations` are by role, such
    as "weight" or "cost". `negative_weight` is the refusal of the first one, for the solvers that
    cannot take any. `weights_are_costs` if they come from a table's lone column of costs.
    Where a table has profits, `maximised` is what --maximise reads, or its refusal.
    `unsettled_counts` asks about a column that may hold quantities, for those who pack bins.
    Advice is in keywords, unless the file was read `with_flags`.

    The columns that rules name have a value for each element, or for each job. Those with one
    value in a column of `together` share a part, and in one of `apart` they never do. `marks` are
    by the roles "fixed", "from", "not_alone", "choice" and "answer", and `links` by "with",
    "without" and "wish". `counts` are the copies of each row. `hints` point out unused columns.
    """

    # How many columns of weights and of groups the instance's own fields can stand for.
    _PLAIN: ClassVar[tuple[int, int]] = 1, 0

    _: KW_ONLY
    scores: tuple[Score, ...] = field(default=(), compare=False, repr=False)
    categories: tuple[Category, ...] = field(default=(), compare=False, repr=False)
    together: tuple[Category, ...] = field(default=(), compare=False, repr=False)
    apart: tuple[Category, ...] = field(default=(), compare=False, repr=False)
    marks: Mapping[str, tuple[Category, ...]] = field(
        default_factory=dict, compare=False, repr=False
    )
    links: Mapping[str, tuple[Links, ...]] = field(default_factory=dict, compare=False, repr=False)
    counts: list[int] | None = field(default=None, compare=False, repr=False)
    hints: tuple[str, ...] = field(default=(), compare=False, repr=False)
    notes: tuple[str, ...] = field(default=(), compare=False)
    table: UserTable | None = field(default=None, compare=False, repr=False)
    notations: Mapping[str, Notation] = field(default_factory=dict, compare=False, repr=False)
    negative_weight: InputError | None = field(default=None, compare=False, repr=False)
    unsettled_counts: InputError | None = field(default=None, compare=False, repr=False)
    with_flags: bool = field(default=False, compare=False, repr=False)
    weights_are_costs: bool = field(default=False, compare=False, repr=False)
    maximised: Instance | InputError | None = field(default=None, compare=False, repr=False)

    @property
    def asks(self) -> list[str]:
        """The flags of the rule columns that are here, beyond one weight and a list's one group."""
        weights, groups = self._PLAIN
        present = {
            "together": self.together,
            "apart": self.apart,
            **self.marks,
            **self.links,
            "count": self.counts is not None,
            "weight": self.scores[weights:],
            "group": self.categories[groups:],
        }
        return [f"--{role.replace('_', '-')}-column" for role, here in present.items() if here]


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

    def issue(self, kind: CertificateKind[Claim], claim: Claim, proof: Json) -> Certificate:
        """A certificate about this instance, once the checker has accepted it."""
        return issue(
            kind,
            self.to_json(),
            claim,
            proof,
            oracle=self.oracle,
            table=self.table,
            notations=self.notations,
            notes=self.notes,
            with_flags=self.with_flags,
        )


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
    _: KW_ONLY
    element_labels: Sequence[Hashable] | None = field(default=None, compare=False, repr=False)

    @property
    def oracle(self) -> IndependenceTest | None:
        return self.matroid.oracle if self.matroid else None

    def names(self, indices: Sequence[int]) -> list[str]:
        return [self.elements[e] for e in indices]

    def labels(self, indices: Sequence[int]) -> list[Hashable]:
        """The user's own objects for these elements, such as networkx edges."""
        labels = self.element_labels or (self.matroid.labels if self.matroid else self.elements)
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

    `groups[e]` is None for an item in no group. `weights` and `groups` are the first of the
    `scores` and `categories`. `matrix` holds the columns of a table that is just numbers. `labels`
    are a Python caller's own objects for the items. Some files state `machine_count` or `max_load`.
    """

    _PLAIN = 1, 1

    elements: Sequence[str]
    weights: list[mpq] | None = None
    groups: list[str | None] | None = None
    x: list[mpq] | None = None
    costs: list[mpq] | None = None
    _: KW_ONLY
    matrix: tuple[Score, ...] = field(default=(), compare=False, repr=False)
    labels: Sequence[Hashable] | None = field(default=None, compare=False, repr=False)
    machine_count: int | None = field(default=None, compare=False, repr=False)
    max_load: mpq | None = field(default=None, compare=False, repr=False)

    @property
    def is_plain(self) -> bool:
        """Whether `weights` and `groups` say all that was asked for."""
        return not self.asks

    def without_matroid(self) -> MatroidInstance:
        """The same elements and numbers, of which any set is allowed."""
        reading = {aside.name: getattr(self, aside.name) for aside in fields(Instance)}
        numbers = self.weights, self.x, self.costs
        return MatroidInstance(self.elements, None, *numbers, element_labels=self.labels, **reading)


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
    The `scores` are numbers of the jobs, beside their sizes.
    """

    _PLAIN = 0, 0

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


def chosen_by(
    instance: MatroidInstance | AssignmentInstance, point: Iterable[int | mpq]
) -> tuple[list[Hashable] | dict[str, str], list[str] | dict[str, str]]:
    """A 0/1 point on the elements or edges: in the user's own objects, and as a claim has it."""
    ones = [e for e, value in enumerate(point) if value]
    if isinstance(instance, MatroidInstance):
        return instance.labels(ones), instance.names(ones)
    pairs = sorted((instance.edges[e].job, instance.edges[e].machine) for e in ones)
    machine_of = {instance.jobs[job]: instance.machines[machine] for job, machine in pairs}
    return machine_of, dict(machine_of)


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
