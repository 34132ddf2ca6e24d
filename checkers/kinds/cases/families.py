"""Theorems 17 and 18 for every k ≥ 4: one case tree for a gadget, and a count over k gadgets."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from typing import NamedTuple

from checkers.kinds.cases.gadgets import (
    ARCS,
    DEMANDS,
    HUB,
    SHARES,
    SIZES,
    Amounts,
)
from checkers.proofs.trees.cases import FIELDS, refute
from checkers.proofs.trees.polynomials import FIRST_K, K, Polynomial
from checkers.proofs.trees.program import Program, Row, Terms
from checkers.reading.nodes import Document, Node
from checkers.refusals import Invalid


class _Gadget(NamedTuple):
    """A choice counts the items that take a route. `routes` pairs an item with the edges used."""

    routes: list[tuple[str, list[str]]]
    loads: list[list[str]]  # the sets of edges whose load is kept near their amount
    balances: dict[str, Polynomial]  # each is zero in a valid instance
    overflows: Callable[[int, Polynomial], bool]  # given what a gadget can export, and the bound


def _flow(flows: Amounts, demands: Amounts) -> _Gadget:
    paths: defaultdict[str, list[list[str]]] = defaultdict(list, s=[[]])
    kept: defaultdict[str, Polynomial] = defaultdict(lambda: Polynomial([]))
    for arc, flow in flows.items():
        tail, head = arc.split(">")
        paths[head] += [[*path, arc] for path in paths[tail]]
        kept[tail] -= flow
        kept[head] += flow
    balances = {vertex: kept[vertex] - demands.get(vertex, 0) for vertex in kept if vertex != "s"}
    balances[HUB] = K * kept[HUB] - (K + 1) * demands[HUB]
    routes = [(terminal, path) for terminal in demands for path in paths[terminal]]
    return _Gadget(routes, [[arc] for arc in flows], balances, lambda cap, _: K * cap < K + 1)


def _carpool(shares: Amounts, sizes: Amounts) -> _Gadget:
    balances, routes, loads = dict(sizes), [], []
    prefixes: defaultdict[str, list[str]] = defaultdict(list)
    for edge, amount in shares.items():
        job, machine = edge.split(">")
        balances[job] -= amount
        routes.append((job, [edge]))
        prefixes[machine].append(edge)
        if machine != HUB:
            loads.append(list(prefixes[machine]))

    def falls_short(cap: int, bound: Polynomial) -> bool:
        # The hub's two jobs, j3 and j5, have the same size.
        return K * (sum(map(shares.__getitem__, prefixes[HUB])) + -cap * sizes["j3"]) > bound - 1

    return _Gadget(routes, loads, balances, falls_short)


# By name: how to read it, its edges, its items, its largest item, and the conjecture it refutes.
_FAMILIES = {
    "morell-skutella": (_flow, ARCS, DEMANDS, "ta", "morell-skutella"),
    "carpool": (_carpool, SHARES, SIZES, "j1", "weighted-carpool"),
}


def _linear(node: Node) -> Polynomial:
    return Polynomial(map(Node.whole, node.items(2)))


def _positive(node: Node, names: Amounts) -> Amounts:
    amounts = {name: _linear(node.only(*names)[name]) for name in names}
    for name, amount in amounts.items():
        if not amount > 0:
            raise Invalid("gadget-sign", node[name], f"must be positive, found {amount}")
    return amounts


def _require(node: Node, expected: Polynomial) -> None:
    if (found := _linear(node)) - expected:
        raise Invalid("other-gadget", node, f"the theorem has {expected} here, not {found}")


def _program(gadget: _Gadget, amounts: Amounts, sizes: Amounts, bound: Polynomial) -> Program:
    items = [item for item, _ in gadget.routes]
    program = Program([K + 1 if item == HUB else 1 for item in items], bound - 1)
    for item in sizes:
        if item != HUB:
            program.add_equation({c: 1 for c, other in enumerate(items) if other == item}, 1)
    for edges in gadget.loads:
        terms: Terms = {
            c: sizes[item] for c, (item, used) in enumerate(gadget.routes) if {*used} & {*edges}
        }
        program.add_load(terms, sum(amounts[edge] for edge in edges), one_sided=False)
    return program


def check_family(document: Document) -> tuple[str, Polynomial, Polynomial]:
    """Returns the family's name, the bound that is proved, and the largest size."""
    instance = document.instance.only("family", "amounts", "sizes")
    claim = document.claim.only("from_k", "lower_bound", "largest", "refutes")
    proof = document.proof.only("cap", *FIELDS)
    family = instance["family"].choice(*_FAMILIES)
    read, edges, items, largest, conjecture = _FAMILIES[family]
    amounts, sizes = _positive(instance["amounts"], edges), _positive(instance["sizes"], items)
    gadget = read(amounts, sizes)
    for name, balance in gadget.balances.items():
        if balance:
            raise Invalid("gadget-balance", instance, f"{name!r} is out of balance by {balance}")
    for field, statement in ("amounts", edges), ("sizes", items):
        for name, expected in statement.items():
            _require(instance[field][name], expected)
    _require(claim["largest"], sizes[largest])
    if claim["from_k"].count() != FIRST_K or list(claim["refutes"].new_names()) != [conjecture]:
        raise Invalid("other-theorem", claim, f"from k = {FIRST_K} on, this refutes {conjecture}")
    bound, cap = _linear(claim["lower_bound"]), proof["cap"].count()
    if not all(bound > size for size in sizes.values()):
        message = f"{bound} does not exceed {sizes[largest]}"
        raise Invalid("no-counterexample", claim["lower_bound"], message)
    program = _program(gadget, amounts, sizes, bound)
    exports = [c for c, (_, used) in enumerate(gadget.routes) if used[-1].endswith(HUB)]
    program.rows.append(Row(dict.fromkeys(exports, -1), -cap - 1))
    proof["ranks"].items(0)
    refute(program, proof)
    if not gadget.overflows(cap, bound):
        message = f"{cap} from each gadget is enough for the hub"
        raise Invalid("hub-satisfied", proof["cap"], message)
    return family, bound, sizes[largest]
