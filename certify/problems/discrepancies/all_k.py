"""One case tree for every k ≥ 4, derived with sympy: its rows have polynomial coefficients."""

from __future__ import annotations

from collections import defaultdict
from typing import Any

from gmpy2 import mpq
from sympy import ZZ, ring

from certify.answers import claims
from certify.answers.certificate import Certificate, issue
from certify.engines.exact.model import Choice, IntegerProgram, ProgramRow, negated
from certify.engines.exact.proof import Fork, Step
from certify.problems.discrepancies.gadgets import FIRST_K, HUB, Gadget, gadget
from certify.proofs.case_trees import write_proof
from certify.values.budget import Budget
from certify.values.errors import SolverFault

RING, K = ring("k", ZZ)
# A gadget may send one item to the hub; the tree refutes more.
CAP = 1

Box = tuple[tuple[Any, ...], tuple[Any, ...]]
Edge = tuple[str, str]


def always_positive(value: Any) -> bool:
    """A test that suffices: with k = 4 + t, the constant and all other terms are positive."""
    shifted = RING(value).compose(K, K + FIRST_K)
    return bool(shifted.coeff(1) > 0 and min(shifted.coeffs()) > 0)


def _routes(name: str, part: Gadget) -> list[tuple[str, list[Edge]]]:
    """Each way that an item can go, with the edges that it loads."""
    if name == "carpool":
        return [(edge[0], [edge]) for edge in part.amounts]
    paths: defaultdict[str, list[list[Edge]]] = defaultdict(list, s=[[]])
    for tail, head in part.amounts:
        paths[head] += [[*path, (tail, head)] for path in paths[tail]]
    return [(terminal, path) for terminal in part.sizes for path in paths[terminal]]


def _measured(name: str, part: Gadget) -> list[tuple[str, list[Edge]]]:
    edges = list(part.amounts)
    if name != "carpool":
        return [("arc {} → {}".format(*edge), [edge]) for edge in edges]
    return [
        (f"machine {machine} up to {job}", [e for e in edges[: at + 1] if e[1] == machine])
        for at, (job, machine) in enumerate(edges)
        if machine != HUB
    ]


def gadget_model(name: str, bound: Any, cap: int) -> IntegerProgram:
    """One gadget that is off by less than `bound` and sends more than `cap` items to the hub."""
    part = gadget(name, K)
    routes = _routes(name, part)
    names = [" → ".join([used[0][0], *(head for _, head in used)]) for _, used in routes]
    limits = [K + 1 if item == HUB else 1 for item, _ in routes]
    model = IntegerProgram(
        [Choice(f"items on {route}", most, mpq(0)) for route, most in zip(names, limits)]
    )
    model.high[model.objective] = bound - 1
    for item in part.sizes:
        if item != HUB:
            own = {choice: 1 for choice, (other, _) in enumerate(routes) if other == item}
            model.add_equation(own, 1, f"{item} takes one route")
    for label, edges in _measured(name, part):
        terms = {c: part.sizes[item] for c, (item, used) in enumerate(routes) if {*used} & {*edges}}
        target = sum(part.amounts[edge] for edge in edges)
        model.rows.append(
            ProgramRow({**terms, model.objective: -1}, target, f"{label}, from above")
        )
        model.rows.append(
            ProgramRow({**negated(terms), model.objective: -1}, -target, f"{label}, from below")
        )
    exports = {choice: -1 for choice, (_, used) in enumerate(routes) if used[-1][1] == HUB}
    model.rows.append(ProgramRow(exports, -cap - 1, f"more than {cap} go to the hub"))
    return model


class _SymbolicSearch:
    """The tree with the fewest leaves is not needed: each split is the best one a step ahead."""

    def __init__(self, model: IntegerProgram, budget: Budget) -> None:
        self.model, self.budget = model, budget
        self.signs = [[always_positive(a) for a in row.terms.values()] for row in model.rows]
        self.fails: dict[tuple[int, tuple[Any, ...]], bool] = {}

    def _failing_row(self, box: Box) -> int | None:
        low, high = box
        for number, row in enumerate(self.model.rows):
            ends = tuple((low if up else high)[v] for v, up in zip(row.terms, self.signs[number]))
            if (number, ends) not in self.fails:
                least = sum(a * end for a, end in zip(row.terms.values(), ends))
                self.fails[number, ends] = always_positive(least - row.limit)
            if self.fails[number, ends]:
                return number
        return None

    def close(self, box: Box) -> Step:
        self.budget.check()
        if (row := self._failing_row(box)) is not None:
            return row
        low, high = box
        free = [v for v in range(self.model.objective) if low[v] != high[v] and low[v] <= CAP]
        if not free:
            raise SolverFault("a gadget has a rounding that the theorem rules out")
        halves = {v: _halves(box, v) for v in free}
        closed = {v: [self._failing_row(half) is not None for half in halves[v]] for v in free}
        variable = max(free, key=lambda v: (sum(closed[v]), v))
        below, above = map(self.close, halves[variable])
        if closed[variable][1]:
            return Fork(variable, False, low[variable] + 1, above, below)
        return Fork(variable, True, low[variable], below, above)


def _halves(box: Box, variable: int) -> tuple[Box, Box]:
    """The variable at its least value, and above it."""
    low, high = box
    at, rest = variable, variable + 1
    return (low, (*high[:at], low[at], *high[rest:])), ((*low[:at], low[at] + 1, *low[rest:]), high)


def _written(linear: Any) -> list[str]:
    return [str(linear.coeff(1)), str(linear.coeff(K))]


def prove_for_all_k(name: str, budget: Budget) -> Certificate:
    part = gadget(name, K)
    model = gadget_model(name, part.bound, CAP)
    tree = _SymbolicSearch(model, budget).close((tuple(model.low), tuple(model.high)))
    instance = {
        "family": name,
        "amounts": {">".join(edge): _written(amount) for edge, amount in part.amounts.items()},
        "sizes": {item: _written(size) for item, size in part.sizes.items()},
    }
    claim: claims.FamilyClaim = {
        "from_k": FIRST_K,
        "lower_bound": _written(part.bound),
        "largest": _written(part.largest),
        "refutes": [part.conjecture],
    }
    return issue(claims.FAMILY, instance, claim, {"cap": CAP, **write_proof(model, tree)})
