"""The checker's own reading of the three kinds of instance."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple, TypeVar, cast

from gmpy2 import mpq

from checkers.display import quoted, shown
from checkers.reading.matroids import Matroid, read_matroid
from checkers.reading.models import outside
from checkers.reading.nodes import Document, Node
from checkers.refusals import Malformed

T = TypeVar("T")
ZERO = mpq(0)
# Some choices, and how many of them every solution takes.
Equation = tuple[list[int], int]


def _column(entries: list[Node], key: str, read: Callable[[Node], T]) -> list[T]:
    """One field of each of these objects. Names and sizes recur, so a string is read only once."""
    known: dict[str, T] = {}
    column = []
    for entry in entries:
        written = entry.value.get(key)
        if type(written) is not str or written not in known:
            known[written] = read(entry[key])
        column.append(known[written])
    return column


def _given(entries: list[Node], key: str) -> list[Node]:
    return [entry for entry in entries if key in entry.value]


def _costs(entries: list[Node]) -> list[mpq]:
    given = iter(_column(_given(entries, "cost"), "cost", Node.rational))
    return [next(given) if "cost" in entry.value else ZERO for entry in entries]


class Limit(NamedTuple):
    """lower ≤ Σ entries[e]·y[e] ≤ upper, where None is no limit."""

    entries: dict[int, mpq]
    lower: mpq | None
    upper: mpq | None
    name: str = ""

    def excess(self, value: mpq) -> mpq:
        """How far a value lies outside the limits."""
        return outside(value, self.lower, self.upper)


class MatroidInstance:
    """Absent fields are None. `needs` names those that the kind cannot do without.

    `signed` allows negative weights, and `also` further fields, which the kind reads itself.
    """

    def __init__(
        self, document: Document, *needs: str, signed: bool = False, also: tuple[str, ...] = ()
    ) -> None:
        node = document.instance.only("elements", "matroid", "weights", "x", "costs", "rows", *also)
        self.index = node.having(*needs)["elements"].new_names()
        self.size = len(self.index)
        self.matroid: Matroid | None = None
        if "matroid" in node:
            self.matroid = read_matroid(node["matroid"], self.index, document)
        self.noun = "basis" if self.matroid else "0/1 vector"
        self.weights = self._vector(node, "weights", Node.rational if signed else Node.nonnegative)
        self.x = self._vector(node, "x", Node.rational)
        self.costs = self._vector(node, "costs", Node.rational)
        self.rows = [self._row(row) for row in node["rows"].items()] if "rows" in node else None
        if self.rows:
            numbers = (
                n for row in self.rows for n in (*row.entries.values(), row.lower, row.upper)
            )
            node["rows"].summable(list(filter(None, numbers)))

    @property
    def needed_matroid(self) -> Matroid:
        """The matroid, for a kind that has named it in `needs`."""
        return cast(Matroid, self.matroid)

    @cached_property
    def rank(self) -> int:
        return self.needed_matroid.rank(range(self.size))

    @property
    def equations(self) -> list[Equation]:
        return [(list(range(self.size)), self.rank)] if self.matroid else []

    @property
    def lines(self) -> list[list[int]]:
        """The one sequence whose prefixes count."""
        return [list(range(self.size))]

    def _vector(self, node: Node, key: str, read: Callable[[Node], mpq]) -> list[mpq] | None:
        if key not in node:
            return None
        return node[key].rationals(self.size, read)

    def _row(self, row: Node) -> Limit:
        name = row.only("name", "entries", "lower", "upper")["name"].text()
        entries = {key.name(self.index): w.nonnegative() for key, w in row["entries"].entries()}
        lower, upper = (row[key].rational() if key in row else None for key in ("lower", "upper"))
        return Limit(entries, lower, upper, name)


class AssignmentInstance:
    """`pairs[e]` is edge e's (machine, job). A missing cost counts as 0."""

    noun, matroid = "assignment", None

    def __init__(self, document: Document) -> None:
        node = self._node = document.instance.only("machines", "jobs", "edges", "capacities")
        self.machines = node["machines"].new_names()
        self.jobs = node["jobs"].new_names()
        edges = [edge.only("machine", "job", "x", "size", "cost") for edge in node["edges"].items()]
        machines = _column(edges, "machine", lambda name: name.name(self.machines))
        self.pairs = list(zip(machines, _column(edges, "job", lambda name: name.name(self.jobs))))
        self.edge_index: dict[tuple[int, int], int] = {}
        for e, pair in enumerate(self.pairs):
            if self.edge_index.setdefault(pair, e) != e:
                raise Malformed("repeated-edge", edges[e], "this machine and job are listed twice")
        self.size, self.weights = len(edges), _column(edges, "size", Node.nonnegative)
        shares = _column(_given(edges, "x"), "x", Node.rational)
        if 0 < len(shares) < len(edges):
            raise Malformed("partly-given", node["edges"], "some entries have 'x' and some do not")
        self.x = shares if len(shares) == len(edges) else None
        self.costs = _costs(edges)
        self.capacities: list[mpq] | None = None
        if "capacities" in node:
            for machine, _ in node["capacities"].entries():
                machine.name(self.machines)
            self.capacities = [node["capacities"][name].nonnegative() for name in self.machines]
        for numbers in self.weights, self.x, self.costs, self.capacities:
            node.summable(numbers or [])

    @cached_property
    def equations(self) -> list[Equation]:
        """Each job takes one of its edges."""
        edges: list[list[int]] = [[] for _ in self.jobs]
        for e, (_, job) in enumerate(self.pairs):
            edges[job].append(e)
        return [(own, 1) for own in edges]

    @cached_property
    def rows(self) -> list[Limit]:
        """Each machine's load, up to its capacity."""
        loads: list[dict[int, mpq]] = [{} for _ in self.machines]
        for e, (machine, _) in enumerate(self.pairs):
            loads[machine][e] = self.weights[e]
        machines = zip(loads, self.capacities or [None] * len(loads), self.machines)
        return [Limit(load, None, capacity, name) for load, capacity, name in machines]

    @cached_property
    def lines(self) -> list[list[int]]:
        """The sequences whose prefixes count: each machine's edges, in the order of the jobs."""
        return [sorted(row.entries, key=self.pairs.__getitem__) for row in self.rows]

    def require_shares(self, x: list[mpq]) -> None:
        """Each job's shares must be nonnegative and sum to 1."""
        if any(share < 0 for share in x):
            raise Malformed("negative-share", self._node["edges"], "a share is negative")
        for name, (edges, _) in zip(self.jobs, self.equations):
            if (total := sum(map(x.__getitem__, edges), ZERO)) != 1:
                message = f"the shares of job {quoted(name)} sum to {shown(total)}, not 1"
                raise Malformed("shares", self._node["edges"], message)


# Either way, a solution is a 0/1 choice for each element or edge.
Choices = MatroidInstance | AssignmentInstance


def read_choices(document: Document) -> Choices:
    return (AssignmentInstance if "jobs" in document.instance else MatroidInstance)(document)


def limited_rows(instance: Choices) -> list[Limit]:
    return [row for row in instance.rows or () if (row.lower, row.upper) != (None, None)]


class FlowInstance:
    """An acyclic flow that meets its demands. `ends[a]` is arc a's (tail, head).

    In `order`, every arc's tail comes before its head.
    """

    def __init__(self, document: Document) -> None:
        node = document.instance.only("source", "arcs", "demands")
        arcs = [arc.only("from", "to", "flow", "cost") for arc in node["arcs"].items()]
        self.source = node["source"].text()
        self.ends = [(arc["from"].text(), arc["to"].text()) for arc in arcs]
        self.flows = _column(arcs, "flow", Node.nonnegative)
        self.costs = _costs(arcs)
        self.demands = {key.text(): d.nonnegative() for key, d in node["demands"].entries()}
        if self.source in self.demands or 0 in self.demands.values():
            message = "demands are positive, and the source has none"
            raise Malformed("idle-demand", node["demands"], message)
        for numbers in self.flows, self.costs, list(self.demands.values()):
            node.summable(numbers)
        self._require_conservation(node["arcs"])
        self.order = self._topological_order(node["arcs"])

    def _require_conservation(self, arcs: Node) -> None:
        kept: dict[str, mpq] = defaultdict(mpq, dict.fromkeys(self.demands, ZERO))
        for (tail, head), flow in zip(self.ends, self.flows):
            kept[tail] -= flow
            kept[head] += flow
        for vertex, amount in kept.items():
            if vertex != self.source and amount != (demand := self.demands.get(vertex, ZERO)):
                message = f"{quoted(vertex)} keeps {shown(amount)}, but demands {shown(demand)}"
                raise Malformed("conservation", arcs, message)

    def _topological_order(self, arcs: Node) -> list[str]:
        heads: dict[str, list[str]] = defaultdict(list)
        waiting: dict[str, int] = defaultdict(int)
        for tail, head in self.ends:
            heads[tail].append(head)
            waiting[head] += 1
        ready = [vertex for vertex in heads if not waiting[vertex]]
        for vertex in ready:
            for head in heads[vertex]:
                waiting[head] -= 1
                if not waiting[head]:
                    ready.append(head)
        if any(waiting.values()):
            raise Malformed("cyclic-network", arcs, "the arcs hold a directed cycle")
        return ready
