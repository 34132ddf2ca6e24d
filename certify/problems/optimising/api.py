"""`optimise`: from a problem to a checked result."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from typing import Any, Unpack

from gmpy2 import mpq

from certify.engines.exact.memory import DEFAULT_MEMORY_LIMIT, Memory
from certify.engines.exact.proof import write_proof
from certify.engines.improving.descent import SECOND, Effort
from certify.ground.budget import Budget
from certify.ground.errors import Impossible, InputError, LimitReached
from certify.ground.numbers import text
from certify.inputs import (
    Problem,
    ReadingKeywords,
    Vector,
    costs_as_costs,
    load,
    matroid_problem,
    require_no_rules,
)
from certify.inputs.building.table_instances import NO_WEIGHTS
from certify.problems.optimising.incumbent import Incumbent
from certify.problems.optimising.program import Choosing
from certify.problems.optimising.result import Optimum
from certify.problems.optimising.search import Search
from certify.things.degrees import with_max_degree
from certify.things.instances import AssignmentInstance, FlowInstance, MatroidInstance, chosen_by

# The work of a run that has no time limit and need not be exact.
WORK = 5 * SECOND


def optimise(
    problem: Problem,
    *,
    exact: bool = False,
    max_degree: int | None = None,
    costs: Vector | None = None,
    rows: Any = None,
    time_limit: float | None = None,
    memory_limit: int | None = None,
    **reading: Unpack[ReadingKeywords],
) -> Optimum:
    """The cheapest assignment or basis that meets every capacity and row, with a lower bound.

    An assignment without costs gets its least makespan, and elements without costs are priced by
    their weights. `max_degree` gives a graph a row for each vertex. The work is counted, or lasts
    `time_limit` seconds; `exact` goes on until the answer is proved optimal.

    Raises `Impossible`, with a certificate, if there is no solution, and `LimitReached` if none
    was found.

    >>> from certify import Uniform
    >>> budget = {"name": "hours", "entries": {"a": 5, "b": 4, "c": 1, "d": 1}, "upper": 6}
    >>> result = optimise(Uniform("abcd", 2), costs=[1, 2, 4, 9], rows=[budget])
    >>> print(result.chosen, result.cost, result.optimal)
    ['a', 'c'] 5 True
    """
    budget = Budget(time_limit)
    instance = posed(load(problem, **reading), max_degree, costs, rows)
    has_costs = isinstance(instance, MatroidInstance) or any(
        e.cost is not None for e in instance.edges
    )
    choosing = Choosing(instance, "cost" if has_costs else "makespan")
    incumbent = Incumbent(choosing)
    memory = Memory(DEFAULT_MEMORY_LIMIT if memory_limit is None else memory_limit)
    with suppress(LimitReached, KeyboardInterrupt):
        effort = Effort(WORK if time_limit is None and not exact else None, budget)
        Search(incumbent, memory, exact=bool(exact)).run(effort)

    (upper, point), (lower, step) = incumbent.best, incumbent.bound
    if point is None and lower < upper:
        more = "" if exact else "; --exact or a longer --time-limit searches further"
        raise LimitReached(f"no {choosing.noun} within the limits was found, nor ruled out{more}")
    budget.report("checking the proof")
    elements = instance.elements if isinstance(instance, MatroidInstance) else ()
    claim, proof = {"objective": choosing.objective}, write_proof(choosing.model, step, elements)
    if point is None:
        limits = "every row's limits" if elements else "every machine's capacity"
        certificate = instance.issue("no-solution", claim, proof)
        raise Impossible(f"no {choosing.noun} keeps {limits}.{choosing.obstacle()}", certificate)
    chosen, names = chosen_by(instance, point.tolist())
    bounds = {"cost": text(choosing.amount(upper)), "lower_bound": text(choosing.amount(lower))}
    return Optimum(
        certificate=instance.issue("optimum", {**claim, "chosen": names, **bounds}, proof),
        chosen=chosen,
        cost=mpq(bounds["cost"]),
        lower_bound=mpq(bounds["lower_bound"]),
        undecided=bool(exact) and lower < upper,
        notes=(*(n for n in instance.notes if not n.startswith(NO_WEIGHTS)), *_unused(instance)),
    )


optimize = optimise


def posed(
    loaded: Any, max_degree: int | None = None, costs: Vector | None = None, rows: Any = None
) -> AssignmentInstance | MatroidInstance:
    """The instance that `optimise` answers for."""
    loaded = costs_as_costs(loaded)
    require_no_rules(loaded)
    if isinstance(loaded, FlowInstance):
        cause = "this is a flow, but `optimise` needs an assignment, a graph or elements"
        raise InputError("instance", f"{cause}; for a table, --kind graph reads it as a graph")
    if isinstance(loaded, AssignmentInstance):
        for key, given in ("costs", costs), ("rows", rows):
            if given is not None:
                raise InputError(key, "is for elements; an assignment has its numbers on its edges")
        return loaded if max_degree is None else with_max_degree(loaded, max_degree)
    instance = matroid_problem(loaded, costs=costs, rows=rows)
    if max_degree is not None:
        instance = with_max_degree(replace(instance, x=None), max_degree)
    if instance.matroid is None and not instance.rows:
        cause = "is a plain list, so nothing limits the choice"
        raise InputError(
            "instance", f"{cause}; `optimise` needs jobs and machines, a graph, or JSON with rows"
        )
    if instance.costs is None and instance.weights is not None:
        note = "There are no costs, so the weights are taken as costs."
        return replace(instance, costs=instance.weights, notes=(*instance.notes, note))
    return instance


def _unused(instance: AssignmentInstance | MatroidInstance) -> list[str]:
    if isinstance(instance, AssignmentInstance):
        has_x = any(edge.x is not None for edge in instance.edges)
    else:
        has_x = instance.x is not None
    return ["The shares x play no part here; `round` stays close to them."] * has_x
