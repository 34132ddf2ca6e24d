"""`family`: a family of bad instances, proved for one k or for all k.

For one k of Theorem 17 or 18, the proof follows the theorem's: no gadget can send two items to the
hub, which a small search shows, and one sum of rows shows that the hub then gets too little.
"""

from __future__ import annotations

import sys
from dataclasses import dataclass
from itertools import pairwise

from gmpy2 import mpq

from certify.answers import claims
from certify.answers.results import Result
from certify.engines.exact.branching import Branching
from certify.engines.exact.memory import DEFAULT_MEMORY_LIMIT, Memory
from certify.engines.exact.model import IntegerProgram
from certify.engines.exact.presolve import Inequality, System, model_rows
from certify.engines.exact.proof import Fact, Fork, Step, Sum, Total
from certify.engines.exact.search import Outcome
from certify.problems.discrepancies.assignments import Assignment
from certify.problems.discrepancies.flows import Flow, FlowModel
from certify.problems.discrepancies.gadgets import (
    FAMILIES,
    FIRST_K,
    HUB,
    gadget,
    gadget_member,
    in_copy,
)
from certify.problems.discrepancies.least import (
    AnyInstance,
    DiscrepancyResult,
    attempt,
    conclude,
    search,
    subject_of,
)
from certify.problems.discrepancies.limit_families import LIMIT_FAMILIES, limit_member
from certify.problems.discrepancies.limits import LimitResult, prove_limit, prove_member
from certify.problems.discrepancies.problem import Problem, Question
from certify.proofs.case_trees import count_leaves
from certify.values.budget import Budget
from certify.values.errors import InputError, SolverFault
from certify.values.names import suggestion
from certify.values.numbers import quoted, whole

# A best rounding of one gadget. The first gadget of the flow also serves the last central terminal.
_PATHS = {"ta": "s v ev p ta", "tb": "s u eu q tb", "tc": "s v ev p tc", "c": "s u eu hub c"}
_FIRST_PATHS = _PATHS | {"tc": "s u eu q tc"}
_LAST_CENTRAL = "s v ev hub"
_HOMES = {"j1": "m2", "j2": "m1", "j3": HUB, "j4": "m1", "j5": "m3", "j6": "m2"}


@dataclass(frozen=True, kw_only=True, repr=False)
class AllKResult(Result):
    """For every k ≥ `from_k`, no rounding is below `lower_bound`, which exceeds `largest`.

    Both are linear in k, and given as (constant, slope).
    """

    from_k: int
    lower_bound: tuple[int, int]
    largest: tuple[int, int]
    refutes: list[str]

    def _answer(self) -> str:
        leaves = count_leaves(self.certificate.proof)
        size = f"The proof has {leaves} closed cases, each a polynomial inequality in k."
        return "\n".join([*self.verdict.statements, size])


def _require_family(name: str) -> None:
    if name not in (names := (*FAMILIES, *LIMIT_FAMILIES)):
        hint = suggestion(str(name), names) or f"; there are {', '.join(names)}"
        raise InputError("name", f"unknown family {quoted(name)}{hint}")


def family_instance(name: str, k: int) -> AnyInstance:
    """Member k of a family that `family` knows, with no proof."""
    _require_family(name)
    return gadget_member(name, k) if name in FAMILIES else limit_member(name, k)


def family(
    name: str,
    *,
    k: int | None = None,
    all_k: bool = False,
    time_limit: float | None = None,
    memory_limit: int = DEFAULT_MEMORY_LIMIT,
) -> DiscrepancyResult | AllKResult | LimitResult:
    """The least discrepancy of a family's member `k`, or a lower bound for `all_k`.

    "morell-skutella" is Theorem 17 and "carpool" Theorem 18. The bounds of "prefix-gap",
    "prefix-bases" and "prefix-bases-cost" tend to 1 + ln 2, 3/2 and 2. `family_instance` gives the
    instance alone.
    """
    _require_family(name)
    budget, memory = Budget(time_limit), Memory(memory_limit)
    if all_k == (k is not None):
        raise InputError("k", "give either one k or all_k (-k K or --all-k)")
    if name in LIMIT_FAMILIES:
        return prove_limit(name) if k is None else prove_member(name, k, budget, memory)
    if k is None:
        from certify.problems.discrepancies.all_k import prove_for_all_k

        certificate = prove_for_all_k(name, budget)
        claim = certificate.claim_as(claims.FamilyClaim)
        bound, largest = map(int, claim["lower_bound"]), map(int, claim["largest"])
        return AllKResult(
            certificate=certificate,
            from_k=FIRST_K,
            lower_bound=(next(bound), next(bound)),
            largest=(next(largest), next(largest)),
            refutes=claim["refutes"],
        )
    k = whole(k, "k", least=1)
    # A gadget has over ten entries, so a huge k is refused before its instance is built.
    memory.reserve(10 * k)
    instance = family_instance(name, k)
    question = Question(prefix=name == "carpool")
    subject, copies = subject_of(instance, question, budget), k

    def solve() -> tuple[Problem, Outcome]:
        if copies >= FIRST_K and isinstance(subject, Flow):
            layout = _flow_layout(FlowModel(subject, memory, budget), copies)
        elif copies >= FIRST_K and isinstance(subject, Assignment):
            layout = _carpool_layout(subject, subject.problem(memory, budget), copies)
        else:
            return search(subject, budget, memory)
        return layout.problem, _by_gadgets(layout, gadget(name, copies).bound, budget)

    found = attempt(instance, subject.opening, solve)
    return conclude(instance, question, subject.opening, found, member={"family": name, "k": k})


@dataclass(frozen=True)
class _Layout:
    """Where the theorem's argument finds its parts in the model.

    `copies` gives each variable's gadget, and `exports` each gadget's choices for the hub.
    The rows `hub` add up to a lower limit on `weight` × all the exports.
    """

    problem: Problem
    best: list[int]
    copies: dict[int, int]
    exports: list[list[int]]
    hub: list[tuple[Fact, int]]
    weight: int


def _flow_layout(flow: FlowModel, k: int) -> _Layout:
    number = {(arc.tail, arc.head): at for at, arc in enumerate(flow.instance.arcs)}
    routes = {
        in_copy(terminal, copy): [in_copy(vertex, copy) for vertex in route.split()]
        for copy in range(k)
        for terminal, route in (_PATHS if copy else _FIRST_PATHS).items()
    }
    routes[f"c.{k}"] = [*(in_copy(vertex, 0) for vertex in _LAST_CENTRAL.split()), f"c.{k}"]
    best = flow.counts({t: [number[arc] for arc in pairwise(r)] for t, r in routes.items()})
    per_copy, demand = len(gadget("morell-skutella", k).amounts), mpq(8 * k)
    copies = {choice: a // per_copy for (_, a), choice in flow.choice.items() if a < k * per_copy}
    exports = [
        [flow.choice[demand, number[in_copy(tail, copy), HUB]] for tail in ("eu", "ev")]
        for copy in range(k)
    ]
    ends = [HUB, *(f"c.{copy}" for copy in range(k + 1))]
    hub: list[tuple[Fact, int]] = [(flow.balance[demand, vertex], -1) for vertex in ends]
    return _Layout(flow.problem(), best, copies, exports, hub, 1)


def _carpool_layout(carpool: Assignment, problem: Problem, k: int) -> _Layout:
    model, edges = problem.task.model, carpool.instance.edges
    homes = {in_copy(j, copy): in_copy(m, copy) for copy in range(k) for j, m in _HOMES.items()}
    copies = {choice: edge.job // len(_HOMES) for choice, edge in enumerate(edges)}
    # Running loads follow the objective, machine by machine, and the hub is the last machine.
    by_machine = sorted(range(len(edges)), key=lambda e: edges[e].machine)
    for load, e in enumerate(by_machine[: -2 * k], model.objective + 1):
        copies[load] = copies[e]
    exports = [by_machine[at:][:2] for at in range(len(edges) - 2 * k, len(edges), 2)]
    hub: list[tuple[Fact, int]] = [(row, -1) for row in model.equations[-2 * k :]]
    hub.append((model.measured[-1], 1))
    weight = int(carpool.opening.largest / model.unit)
    return _Layout(problem, problem.choices(homes), copies, exports, hub, weight)


def _by_gadgets(layout: _Layout, bound: int, budget: Budget) -> Outcome:
    model = layout.problem.task.model
    threshold = model.threshold_below(mpq(bound))
    local: list[list[Inequality]] = [[] for _ in layout.exports]
    for row in model_rows(model):
        owners = {layout.copies.get(variable) for variable in row.terms}
        if len(owners) == 1 and (copy := owners.pop()) is not None:
            local[copy].append(row)
    totals = [Total([(choice, 1) for choice in choices]) for choices in layout.exports]
    step: Step = Sum([*layout.hub, *((total, layout.weight) for total in totals)])
    for copy in reversed(range(len(totals))):
        budget.check()
        budget.report(f"gadget {len(totals) - copy} of {len(totals)}")
        two = Inequality(dict.fromkeys(layout.exports[copy], -1), -2, 0, Sum([(totals[copy], -1)]))
        step = Fork(
            totals[copy], False, 2, _refute(model, [*local[copy], two], threshold, budget), step
        )
    return Outcome(layout.best, model.value(layout.best), threshold + 1, step)


def _refute(model: IntegerProgram, rows: list[Inequality], threshold: int, budget: Budget) -> Step:
    variables = sorted({variable for row in rows for variable in row.terms})
    engine = Branching(System(model, rows, variables, []), None, threshold, budget)
    engine.advance(sys.maxsize)
    if engine.proof is None:
        raise SolverFault("a gadget can send two items to the hub")
    return engine.proof
