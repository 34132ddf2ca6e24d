"""An unsplittable flow as a choice of integers. The claimed paths are read too."""

from __future__ import annotations

from collections import Counter, defaultdict
from itertools import groupby

from checkers.display import quoted
from checkers.kinds.cases.problems import Load, Problem, Question
from checkers.proofs.trees.program import Terms, room_for
from checkers.proofs.witnesses import dot
from checkers.reading.instances import FlowInstance
from checkers.reading.nodes import Document, Node
from checkers.refusals import Invalid, Malformed


def read_flow(document: Document, question: Question) -> Problem:
    """A choice counts the terminals of one demand whose paths use one arc."""
    flow = FlowInstance(document)
    if question.prefix:
        raise Malformed("flow-prefix", document.claim["prefix"], "a flow has no prefixes")
    # Sorted, not hashed: a file can give all its numbers one hash.
    names = sorted(flow.demands, key=flow.demands.__getitem__)
    classes = [(demand, list(alike)) for demand, alike in groupby(names, flow.demands.__getitem__)]
    network, paths = _Network(flow), document.claim["chosen"].only(*names)
    routes, stored = [], 0
    dearest = max((room_for(c.numerator, c.denominator) - 2 for c in flow.costs), default=0)
    for demand, terminals in classes:  # all are counted before any is stored, in gigabytes
        used = Counter(arc for end in terminals for arc in _path(flow, paths[end], end))
        # Row 0 is the same in every program, so a proof by it alone needs no other counts.
        arcs = list(used) if _by_row_zero(document.proof) else network.arcs_towards(terminals)
        long = dearest + room_for(demand.numerator, demand.denominator) - 2  # of a choice's cost
        stored += len(arcs) * (1 + len(terminals) // 128 + long) + 2 * (len(arcs) - len(used))
        document.instance.budget.require_room(document.instance, stored)
        routes.append((used, arcs))
    most: list[int] = []
    chosen: list[int] = []
    equations: list[tuple[Terms, int]] = []
    lines = [[Load({}, amount)] for amount in flow.flows]
    cost = Load({}, dot(dict(enumerate(flow.costs)), flow.flows))
    for (demand, terminals), (used, arcs) in zip(classes, routes):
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
        for arc, (_, head) in enumerate(flow.ends):
            self.entering[head].append(arc)
        self.place = {v: at for at, v in enumerate(reversed(flow.order))}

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
