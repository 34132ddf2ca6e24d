"""One model for the three things that get rounded: bases, 0/1 vectors and assignments."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from gmpy2 import mpq

from checkers.reading.instances import AssignmentInstance, MatroidInstance
from checkers.reading.matroids import Matroid
from checkers.reading.matroids.counting import Laminar
from checkers.reading.nodes import Document, Node
from checkers.refusals import Invalid, Malformed

ZERO, ONE = mpq(0), mpq(1)


def dot(entries: Mapping[int, mpq], values: Sequence[mpq]) -> mpq:
    return sum((w * values[e] for e, w in entries.items() if values[e]), ZERO)


@dataclass(frozen=True)
class Limit:
    """lower ≤ Σ entries[e]·y[e] ≤ upper, where None is no limit."""

    entries: dict[int, mpq]
    lower: mpq | None
    upper: mpq | None

    def excess(self, value: mpq) -> mpq:
        """How far a value lies outside the limits."""
        below = ZERO if self.lower is None else self.lower - value
        return max(ZERO, below, ZERO if self.upper is None else value - self.upper)


class Problem:
    """An assignment's elements are its edges, and its bases give each job one edge.

    `lines` are the sequences whose prefixes count. Without a matroid, any set is a solution.
    """

    matroid: Matroid | None
    weights: list[mpq] | None

    def __init__(self, document: Document) -> None:
        self.assignment = AssignmentInstance(document) if "jobs" in document.instance else None
        if self.assignment:
            self._read_assignment(self.assignment, document.instance)
        else:
            self._read_elements(MatroidInstance(document))
        self.size = len(self.costs)
        self.noun = "assignment" if self.assignment else "basis" if self.matroid else "0/1 vector"

    def _read_elements(self, instance: MatroidInstance) -> None:
        self._index = instance.index
        self.matroid, self.weights, self.x = instance.matroid, instance.weights, instance.x
        self.costs = instance.costs or [ZERO] * instance.size
        self.lines = [list(range(instance.size))]
        self._rows = [Limit(row.entries, row.lower, row.upper) for row in instance.rows or ()]
        if instance.rows is None and instance.weights is not None:
            self._rows = [Limit(dict(enumerate(instance.weights)), None, None)]

    def _read_assignment(self, instance: AssignmentInstance, node: Node) -> None:
        self.weights, self.x, self.costs = instance.sizes, instance.x, instance.costs
        self.lines = [[] for _ in instance.machines]
        choices: list[list[int]] = [[] for _ in instance.jobs]
        for (machine, job), e in sorted(instance.edge_index.items()):
            self.lines[machine].append(e)
            choices[job].append(e)
        if not all(choices):
            raise Malformed("job-without-edge", node["jobs"], "a job has no machine to go to")
        self._choices = choices
        self.matroid = Laminar(len(instance.pairs), choices, [1] * len(choices))
        capacities = instance.capacities or [None] * len(self.lines)
        self._rows = [
            Limit({e: instance.sizes[e] for e in line}, None, capacity)
            for line, capacity in zip(self.lines, capacities)
        ]

    @cached_property
    def rows(self) -> list[Limit]:
        """The rows of W without their zeros. With x, both limits are the row's value there."""
        rows = []
        for row in self._rows:
            entries = {e: w for e, w in row.entries.items() if w}
            limits = (row.lower, row.upper) if self.x is None else (dot(entries, self.x),) * 2
            rows.append(Limit(entries, *limits))
        return rows

    @property
    def ignores_limits(self) -> bool:
        """Whether x takes the place of limits that the instance has too."""
        limited = any((row.lower, row.upper) != (None, None) for row in self._rows)
        return limited and self.x is not None

    def cost(self, point: Sequence[mpq]) -> mpq:
        return sum((cost * value for cost, value in zip(self.costs, point) if value), ZERO)

    def cheapest(self, costs: Mapping[int, mpq]) -> Iterable[int]:
        """The cheapest way to complete the matroid's stack from the keys of `costs`."""
        if self.matroid is None:
            return [e for e, cost in costs.items() if cost < 0]
        candidates: Iterable[int] = costs
        if self.assignment:  # of a job's edges, the greedy algorithm can take only the cheapest
            options = (list(filter(costs.__contains__, own)) for own in self._choices)
            candidates = [min(own, key=costs.__getitem__) for own in options if own]
        return self.matroid.greedy(sorted(candidates, key=costs.__getitem__))

    def solution(self, node: Node) -> list[mpq]:
        """The 0/1 vector of a claim's `chosen`, which must be a solution."""
        if instance := self.assignment:
            pairs = [(m.name(instance.machines), j.name(instance.jobs)) for j, m in node.entries()]
            if any(pair not in instance.edge_index for pair in pairs):
                raise Invalid("rounding-edge", node, "a job goes to a machine without an edge")
            chosen = {instance.edge_index[pair] for pair in pairs}
        else:
            chosen = set(node.names(self._index))
        if self.matroid:
            rank = len(self._choices) if self.assignment else self.matroid.rank(range(self.size))
            own = self.matroid.rank(chosen)
            if not len(chosen) == own == rank:
                message = f"{len(chosen)} are chosen, of rank {own}; every {self.noun} has {rank}"
                raise Invalid("rounding-not-basis", node, message)
        return [ONE if e in chosen else ZERO for e in range(self.size)]


def numbered(node: Node, key: str, size: int) -> dict[int, Node]:
    """A list of pairs [index, value] with distinct indices. An absent list is an empty one."""
    pairs = [pair.items(2) for pair in node[key].items()] if key in node else []
    values = {index.index(size): value for index, value in pairs}
    if len(values) != len(pairs):
        raise Malformed("repeated-index", node[key], "an index is listed twice")
    return values
