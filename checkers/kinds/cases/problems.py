"""Flows, assignments and bases, each as a choice of integers. The claimed rounding is read too."""

from __future__ import annotations

from collections import Counter, defaultdict
from dataclasses import dataclass
from graphlib import TopologicalSorter
from itertools import groupby
from typing import NamedTuple

from gmpy2 import mpq

from checkers.display import quoted, shown
from checkers.proofs.combinations import verify_membership
from checkers.proofs.trees.program import Terms, require_room
from checkers.reading.instances import AssignmentInstance, FlowInstance, MatroidInstance
from checkers.reading.nodes import Document, Node
from checkers.refusals import Invalid, Malformed


class Load(NamedTuple):
    """The sum of size × choice, and its fractional value."""

    sizes: dict[int, mpq]
    target: mpq


class Question(NamedTuple):
    prefix: bool
    one_sided: bool
    keep_cost: bool


@dataclass(frozen=True)
class Problem:
    """Every rounding gives choices from 0 to `most` that satisfy the equations."""

    most: list[int]
    equations: list[tuple[Terms, int]]
    lines: list[list[Load]]  # the running sums of each line are measured
    cost: Load
    chosen: list[int]  # the choices of the claimed rounding
    conjectures: list[str]  # those that promise a rounding within the largest size
    noun: str
    scope: str
    has_limits: bool = False  # capacities or limits of rows, which no rounding need meet
    elements: MatroidInstance | None = None


def _load(sizes: dict[int, mpq], x: list[mpq]) -> Load:
    return Load(sizes, sum((size * x[c] for c, size in sizes.items()), mpq(0)))


def _line(sizes: dict[int, mpq], x: list[mpq], question: Question) -> list[Load]:
    return [_load({c: sizes[c]}, x) for c in sizes] if question.prefix else [_load(sizes, x)]


def read_flow(document: Document, question: Question) -> Problem:
    """A choice counts the terminals of one demand whose paths use one arc."""
    flow = FlowInstance(document)
    if question.prefix:
        raise Malformed("flow-prefix", document.claim["prefix"], "a flow has no prefixes")
    # Sorted, not hashed: a file can give all its numbers one hash.
    names = sorted(flow.demands, key=flow.demands.__getitem__)
    classes = [(demand, list(alike)) for demand, alike in groupby(names, flow.demands.__getitem__)]
    network, stored = _Network(flow), 0
    paths = document.claim["chosen"].only(*names)
    most: list[int] = []
    chosen: list[int] = []
    equations: list[tuple[Terms, int]] = []
    lines = [[Load({}, amount)] for amount in flow.flows]
    cost = Load({}, _load(dict(enumerate(flow.costs)), flow.flows).target)
    for demand, terminals in classes:
        used = Counter(arc for end in terminals for arc in _path(flow, paths[end], end))
        # Row 0 is the same in every program, so a proof by it alone needs no other counts.
        arcs = list(used) if _by_row_zero(document.proof) else network.arcs_towards(terminals)
        stored += len(arcs) * (1 + len(terminals) // 128)
        require_room(document.instance, stored)
        kept: defaultdict[str, Terms] = defaultdict(dict)
        for arc, served in sorted(network.terminals_beyond(arcs, terminals).items()):
            choice, (tail, head) = len(most), flow.ends[arc]
            most.append(served)
            chosen.append(used[arc])
            kept[tail][choice], kept[head][choice] = -1, 1
            lines[arc][0].sizes[choice], cost.sizes[choice] = demand, demand * flow.costs[arc]
        for vertex, terms in kept.items():
            needed = int(flow.demands.get(vertex) == demand)
            equations.append((terms, -len(terminals) if vertex == flow.source else needed))
    conjectures = [] if question.keep_cost else ["morell-skutella"]
    if question.keep_cost and question.one_sided and all(c >= 0 for c in flow.costs):
        conjectures = ["goemans"]
    return Problem(most, equations, lines, cost, chosen, conjectures, "unsplittable flow", "arcs")


def _by_row_zero(proof: Node) -> bool:
    """Whether all that the proof says is that a discrepancy is not negative."""
    unused = (proof[field].value == [] for field in ("totals", "sums", "lemmas"))
    return all(unused) and proof["cases"].value == [["row", 0]]


class _Network:
    """Walks against the arcs, so that a demand costs only as much as the arcs that it can use."""

    def __init__(self, flow: FlowInstance) -> None:
        self.ends = flow.ends
        self.entering: defaultdict[str, list[int]] = defaultdict(list)
        heads: defaultdict[str, list[str]] = defaultdict(list)
        for arc, (tail, head) in enumerate(flow.ends):
            self.entering[head].append(arc)
            heads[tail].append(head)
        self.place = {v: at for at, v in enumerate(TopologicalSorter(heads).static_order())}

    def arcs_towards(self, terminals: list[str]) -> list[int]:
        """Every arc from whose head one of the terminals can be reached."""
        seen = set(terminals)
        arcs = [arc for terminal in terminals for arc in self.entering[terminal]]
        for arc in arcs:
            if (tail := self.ends[arc][0]) not in seen:
                seen.add(tail)
                arcs += self.entering[tail]
        return arcs

    def terminals_beyond(self, arcs: list[int], terminals: list[str]) -> dict[int, int]:
        """For each of the arcs, how many of the terminals its head reaches over them."""
        beyond = defaultdict(int, {terminal: 1 << at for at, terminal in enumerate(terminals)})
        for arc in sorted(arcs, key=lambda arc: self.place[self.ends[arc][1]]):
            tail, head = self.ends[arc]
            beyond[tail] |= beyond[head]
        return {arc: beyond[self.ends[arc][1]].bit_count() for arc in arcs}


def _path(flow: FlowInstance, node: Node, terminal: str) -> list[int]:
    arcs = node.indices(len(flow.ends))
    tails, heads = [flow.ends[a][0] for a in arcs], [flow.ends[a][1] for a in arcs]
    if [*tails, terminal] != [flow.source, *heads]:
        message = f"these arcs are no path from the source to {quoted(terminal)}"
        raise Invalid("broken-path", node, message)
    return arcs


def read_assignment(document: Document, question: Question) -> Problem:
    """A choice says whether an edge is used."""
    instance = AssignmentInstance(document)
    if instance.x is None:
        raise Malformed("no-shares", document.instance["edges"], "the edges need shares 'x'")
    instance.require_shares(instance.x)
    equations: list[tuple[Terms, int]] = [({}, 1) for _ in instance.jobs]
    sizes: list[dict[int, mpq]] = [{} for _ in instance.machines]
    for (machine, job), edge in sorted(instance.edge_index.items()):
        equations[job][0][edge] = 1
        sizes[machine][edge] = instance.sizes[edge]
    chosen = [0] * len(instance.pairs)
    machines = document.claim["chosen"].only(*instance.jobs)
    for name, job in instance.jobs.items():
        pair = machines[name].name(instance.machines), job
        if pair not in instance.edge_index:
            raise Invalid("unlisted-edge", machines[name], "the job may not go to this machine")
        chosen[instance.edge_index[pair]] = 1
    by_job = [[instance.sizes[edge] for edge in edges] for edges, _ in equations]
    hypotheses = {
        "weighted-carpool": all(min(own) == max(own) for own in by_job),
        "complete-prefix-assignment": len(chosen) == len(instance.machines) * len(instance.jobs),
    }
    asked = question.prefix and not question.keep_cost
    return Problem(
        [1] * len(chosen),
        equations,
        [_line(line, instance.x, question) for line in sizes],
        _load(dict(enumerate(instance.costs)), instance.x),
        chosen,
        [name for name, met in hypotheses.items() if met and asked],
        "assignment",
        "prefixes of machines" if question.prefix else "machines",
        instance.capacities is not None,
    )


def read_basis(document: Document, question: Question) -> Problem:
    """A choice says whether an element is taken."""
    instance = MatroidInstance(document, "x", *["costs"] * question.keep_cost)
    x, matroid, everything = instance.x or [], instance.matroid, range(instance.size)
    if instance.weights is not None and (question.prefix or instance.rows is None):
        rows, scope = [dict(enumerate(instance.weights))], "the weights"
    elif instance.rows is not None:
        rows, scope = [dict(sorted(row.entries.items())) for row in instance.rows], "rows"
    else:
        raise Malformed("nothing-measured", document.instance, "needs 'weights' or 'rows'")
    taken = set(document.claim["chosen"].names(instance.index))
    equations: list[tuple[Terms, int]] = []
    if matroid is None:
        document.proof["membership"].only()
        for name, share in zip(instance.elements, x):
            if not 0 <= share <= 1:
                message = f"{quoted(name)} has x = {shown(share)}, not between 0 and 1"
                raise Invalid("x-not-a-share", document.instance["x"], message)
    else:
        verify_membership(document.proof["membership"], matroid, x)
        rank = matroid.rank(everything)
        equations.append((dict.fromkeys(everything, 1), rank))
        if len(taken) != rank or not matroid.independent(taken):
            raise Invalid("best-not-basis", document.claim["chosen"], "this is not a basis")
    return Problem(
        [1] * instance.size,
        equations,
        [_line(row, x, question) for row in rows],
        _load(dict(enumerate(instance.costs or [])), x),
        [int(e in taken) for e in everything],
        [],
        "0/1 vector" if matroid is None else "basis",
        f"prefixes of {scope}" if question.prefix else scope,
        any(row.lower is not None or row.upper is not None for row in instance.rows or ()),
        instance,
    )
