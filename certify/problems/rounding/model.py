"""One model for the three things that get rounded: bases, 0/1 vectors and assignments."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from typing import Any

from gmpy2 import mpq

from certify.engines.lp.program import ONE, ZERO, Constraint
from certify.inputs import Problem, Vector, load, matroid_problem, require_no_rules
from certify.models.degrees import with_max_degree
from certify.models.instances import AssignmentInstance, FlowInstance, MatroidInstance, chosen_by
from certify.models.matroids import Matroid, Partition
from certify.values.errors import InputError
from certify.values.numbers import quoted, show

Rows = Iterable[Mapping[str, Any]]
Chosen = list[Hashable] | dict[str, str]


def dot(entries: Mapping[int, mpq], values: Sequence[mpq]) -> mpq:
    """A sparse row's value at a point."""
    return sum((w * values[e] for e, w in entries.items() if values[e]), ZERO)


@dataclass(frozen=True)
class RoundingModel:
    """An assignment's elements are its edges, and its bases give each job one edge.

    `lines` are the sequences whose prefixes count: all elements, or each machine's edges.
    """

    instance: MatroidInstance | AssignmentInstance
    matroid: Matroid | None
    x: list[mpq] | None
    costs: list[mpq]
    weights: list[mpq] | None
    lines: list[list[int]]
    row_names: Sequence[str]
    given_rows: list[Constraint]
    before_snap: list[mpq] | None = None

    @property
    def size(self) -> int:
        return len(self.costs)

    @property
    def is_assignment(self) -> bool:
        return isinstance(self.instance, AssignmentInstance)

    @property
    def noun(self) -> str:
        """What a solution is called."""
        return "assignment" if self.is_assignment else "basis" if self.matroid else "0/1 vector"

    @cached_property
    def rows(self) -> list[Constraint]:
        """The rows of W without their zeros. With x, both limits are the row's value there."""
        rows = []
        for row in self.given_rows:
            entries = {e: w for e, w in row.entries.items() if w}
            limits = (row.lower, row.upper) if self.x is None else (dot(entries, self.x),) * 2
            rows.append(Constraint(entries, *limits))
        return rows

    def cost(self, point: Sequence[mpq]) -> mpq:
        return sum((cost * value for cost, value in zip(self.costs, point) if value), ZERO)

    def indicator(self, members: Iterable[int]) -> list[mpq]:
        """The 0/1 point of a set."""
        inside = set(members)
        return [ONE if e in inside else ZERO for e in range(self.size)]

    def errors(self, y: Sequence[mpq], prefix: bool) -> list[mpq]:
        """How far y is above x or the limits (below, if negative) in each prefix or row."""
        if prefix:
            x, w = self.x or [], self.weights or []
            sums = (accumulate(w[e] * (y[e] - x[e]) for e in line) for line in self.lines)
            return [error for line in sums for error in line]
        errors = []
        for row in self.rows:
            value = dot(row.entries, y)
            nearest = value if row.lower is None else max(value, row.lower)
            errors.append(value - (nearest if row.upper is None else min(nearest, row.upper)))
        return errors

    def chosen(self, y: Sequence[mpq]) -> tuple[Chosen, list[str] | dict[str, str]]:
        """A 0/1 point in the user's own objects, and by name."""
        return chosen_by(self.instance, y)


def read_model(
    problem: Problem,
    weights: Vector | None = None,
    x: Vector | None = None,
    costs: Vector | None = None,
    rows: Rows | None = None,
    max_degree: int | None = None,
) -> RoundingModel:
    """The model of a problem, with the caller's lists in place of its own."""
    instance = load(problem)
    require_no_rules(instance)
    if isinstance(instance, FlowInstance):
        raise InputError(
            "instance", "this is a flow, which `discrepancy` rounds and `round` does not"
        )
    if not isinstance(instance, AssignmentInstance):
        instance = matroid_problem(instance, weights=weights, x=x, costs=costs, rows=rows)
    if max_degree is not None:
        instance = with_max_degree(instance, max_degree)
    if isinstance(instance, MatroidInstance):
        return _of_elements(instance)
    for key, given in ("weights", weights), ("x", x), ("costs", costs), ("rows", rows):
        if given is not None:
            raise InputError(key, "is for elements; an assignment has its numbers on its edges")
    return _of_assignment(instance)


def _of_elements(instance: MatroidInstance) -> RoundingModel:
    size = len(instance.elements)
    names = [row.name for row in instance.rows or ()]
    rows = [Constraint(row.entries, row.lower, row.upper) for row in instance.rows or ()]
    for index, row in enumerate(rows):
        if row.lower is not None and row.upper is not None and row.lower > row.upper:
            cause = f"lower {show(row.lower)} is above upper {show(row.upper)}"
            raise InputError(f"rows[{index}]", cause)
    if instance.rows is None and instance.weights is not None:
        names, rows = ["weights"], [Constraint(dict(enumerate(instance.weights)))]
    costs, lines = instance.costs or [ZERO] * size, [list(range(size))]
    return RoundingModel(
        instance, instance.matroid, instance.x, costs, instance.weights, lines, names, rows
    )


def _of_assignment(instance: AssignmentInstance) -> RoundingModel:
    edges = instance.edges
    choices: list[list[int]] = [[] for _ in instance.jobs]
    for e, edge in enumerate(edges):
        choices[edge.job].append(e)
    lines: list[list[int]] = [[] for _ in instance.machines]
    for job, own in enumerate(choices):
        if not own:
            raise InputError(f"job {quoted(instance.jobs[job])}", "has no edge to any machine")
        for e in own:
            lines[edges[e].machine].append(e)
    sizes = [edge.size for edge in edges]
    shares = [edge.x for edge in edges if edge.x is not None]
    capacities: Sequence[mpq | None] = instance.capacities or [None] * len(lines)
    return RoundingModel(
        instance,
        Partition(range(len(edges)), [(own, 1) for own in choices]),
        shares if len(shares) == len(edges) else None,
        [edge.cost or ZERO for edge in edges],
        sizes,
        lines,
        instance.machines,
        [Constraint({e: sizes[e] for e in line}, None, c) for line, c in zip(lines, capacities)],
    )
