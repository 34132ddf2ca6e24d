"""Certificates for the answers of a researcher's own rounding."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import Any, Unpack

from gmpy2 import mpq

from certify.engines.lp.program import ZERO
from certify.inputs import Problem, ReadingKeywords, Vector, load
from certify.models.instances import AssignmentInstance
from certify.models.matroids import Uniform
from certify.problems.rounding.cost_wrapper import move_to_cheapest_nearby
from certify.problems.rounding.methods import Method, applicable, method_name
from certify.problems.rounding.model import RoundingModel, Rows, read_model
from certify.problems.rounding.polytope import cheap_membership, require_inside
from certify.problems.rounding.result import Rounding, finish
from certify.problems.rounding.solve import find_start
from certify.problems.rounding.walk import Walk
from certify.values.budget import Budget
from certify.values.errors import InputError
from certify.values.names import index_names, look_up
from certify.values.numbers import nonnegative, quoted, show

Answer = Iterable[Hashable] | Mapping[Any, Any]


def wrap_rounding(
    problem: Problem,
    chosen: Answer,
    *,
    prefix: bool = False,
    method: str | None = None,
    weights: Vector | None = None,
    x: Vector | None = None,
    costs: Vector | None = None,
    rows: Rows | None = None,
    time_limit: float | None = None,
    **reading: Unpack[ReadingKeywords],
) -> Rounding:
    """Put an answer from elsewhere in a certificate without a trace, and have it checked.

    `chosen` lists elements, or maps jobs to machines. The claim names the strongest method whose
    promise the answer keeps, or "measured" if it keeps none. It must keep that of `method`.

    >>> from certify import Uniform
    >>> wrap_rounding(Uniform("ab", 1), ["b"], x=["1/2", "1/2"], weights=[2, 4], prefix=True).method
    'prefix-uniform'
    """
    budget, model = (
        Budget(time_limit),
        read_model(load(problem, **reading), weights, x, costs, rows),
    )
    name = method_name(method)
    prefix = bool(prefix) or (name or "").startswith("prefix-")
    require_inside(model.instance, budget)
    y = _solution(model, chosen)
    methods = applicable(model, prefix, name)
    walk = Walk(model, budget)
    proof = find_start(walk) | cheap_membership(model, walk.point)
    discrepancy = _discrepancy(model.errors(y, prefix))
    dearer = model.cost(y) - model.cost(walk.point)
    kept = [m for m in methods if discrepancy <= m.bound and not (m.keeps_cost and dearer > 0)]
    if name is not None and not kept:
        cause = f"costs {show(dearer)} more than the fractional point"
        if discrepancy > methods[0].bound:
            cause = f"has discrepancy {show(discrepancy)}, above {show(methods[0].bound)}"
        raise InputError("chosen", f"{cause}, which {name} does not allow")
    return finish(model, prefix, (*kept, _measured(discrepancy))[0], walk.point, y, proof)


def round_keeping_cost(
    problem: Problem,
    rounding: Callable[[list[mpq]], Answer],
    *,
    factor: Any = 1,
    weights: Vector | None = None,
    x: Vector | None = None,
    costs: Vector | None = None,
    time_limit: float | None = None,
    **reading: Unpack[ReadingKeywords],
) -> Rounding:
    """Lemma 13: make a prefix rounding of your own keep the cost, at twice its error.

    `rounding` gets a point of the polytope. It must return a basis on that point's minimal face,
    with every prefix within `factor` times the largest weight. The answer then costs no more than
    x and is within twice that. For an assignment, prefixes run through all edges, by machine.
    """
    budget, model = Budget(time_limit), read_model(load(problem, **reading), weights, x, costs)
    applicable(model, prefix=True)
    require_inside(model.instance, budget)
    w, start = model.weights or [], model.x or []
    reach = nonnegative(factor, "factor") * max(w, default=ZERO)
    walk = Walk(model, budget)
    move_to_cheapest_nearby(walk, w, reach)
    y = _solution(model, rounding(list(walk.point)))
    error = ZERO
    for e in (e for line in model.lines for e in line):
        error += w[e] * (y[e] - walk.point[e])
        if abs(error) > reach:
            cause = f"moved a prefix by {show(abs(error))}, but `factor` allows {show(reach)}"
            raise InputError("rounding", cause)
    if model.cost(y) > model.cost(start):
        raise InputError("rounding", "left its point's minimal face, and so costs more than x")
    return finish(model, True, _measured(_discrepancy(model.errors(y, True))), start, y, {})


def _discrepancy(errors: list[mpq]) -> mpq:
    return max(map(abs, errors), default=ZERO)


def _measured(discrepancy: mpq) -> Method:
    return Method("measured", "No theorem", "what was attained", discrepancy, lambda _: None, False)


def _solution(model: RoundingModel, chosen: Answer) -> list[mpq]:
    instance, matroid = model.instance, model.matroid
    if isinstance(instance, AssignmentInstance):
        return model.indicator(_edges(instance, chosen))
    members = (matroid or Uniform(instance.elements, 0)).indices(chosen, "chosen")
    if matroid and not len(members) == matroid.rank(members) == matroid.rank():
        found = f"{len(members)} elements of rank {matroid.rank(members)}"
        raise InputError("chosen", f"is not a basis: it has {found}, and a basis {matroid.rank()}")
    return model.indicator(members)


def _edges(instance: AssignmentInstance, chosen: Answer) -> list[int]:
    if not isinstance(chosen, Mapping):
        raise InputError("chosen", "must map each job to its machine")
    jobs, machines = index_names(instance.jobs, "jobs"), index_names(instance.machines, "machines")
    edge_index = {(edge.job, edge.machine): e for e, edge in enumerate(instance.edges)}
    edge_of = {}
    for job, machine in chosen.items():
        place = f"chosen[{quoted(job)}]"
        pair = look_up(jobs, job, place, "job"), look_up(machines, machine, place, "machine")
        if pair not in edge_index:
            raise InputError(place, f"the job has no edge to {quoted(machine)}")
        edge_of[pair[0]] = edge_index[pair]
    for name, job in jobs.items():
        if job not in edge_of:
            raise InputError("chosen", f"has no machine for the job {quoted(name)}")
    return list(edge_of.values())
