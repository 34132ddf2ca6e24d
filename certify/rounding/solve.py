"""`round`: find or test the fractional point, pick a theorem, and run it."""

from dataclasses import replace
from typing import Any

from certify.budget import Budget
from certify.certificate import Json
from certify.errors import InputError
from certify.inputs import Problem, Vector
from certify.lp.program import Infeasible
from certify.numbers import nonnegative, show
from certify.rounding.methods import applicable, method_name
from certify.rounding.model import Model, Rows, read_model
from certify.rounding.polytope import infeasible, require_inside
from certify.rounding.result import Rounding, finish
from certify.rounding.snapping import distance, snap_point
from certify.rounding.walk import Walk

SNAP_WITHIN = "1/20"


def round(
    problem: Problem,
    *,
    prefix: bool = False,
    method: str | None = None,
    snap: bool = False,
    snap_within: Any = None,
    weights: Vector | None = None,
    x: Vector | None = None,
    costs: Vector | None = None,
    rows: Rows | None = None,
    max_degree: int | None = None,
    time_limit: float | None = None,
) -> Rounding:
    """Round a fractional basis, vector or assignment, at no more cost and provably close.

    Close means in every row of W or machine's load, or with `prefix` in every weighted prefix.
    Without x, an exact LP finds the cheapest point within the rows' limits or the capacities.
    The strongest theorem that applies is used, unless `method` names another. `snap` first moves
    an x that just misses its polytope, by at most `snap_within` (1/20) in each entry.

    Raises `Impossible`, with a certificate, if x is outside the polytope or no x meets the limits.

    >>> from certify import Uniform
    >>> result = round(Uniform("abcd", 2), x=["1/2"] * 4, weights=[4, 3, 2, 1], prefix=True)
    >>> result.theorem, len(result.chosen), result.discrepancy <= result.bound == 4
    ('Theorem 16', 2, True)
    """
    budget, model = Budget(time_limit), read_model(problem, weights, x, costs, rows, max_degree)
    name = method_name(method)
    prefix = bool(prefix) or (name or "").startswith("prefix-")
    if (snap or snap_within is not None) and model.x is not None:
        model = _snapped(model, SNAP_WITHIN if snap_within is None else snap_within, budget)
    else:
        require_inside(model.instance, budget)
    best = applicable(model, prefix, name)[0]
    walk = Walk(model, budget)
    proof = find_start(walk)
    start = list(walk.point)
    best.run(walk)
    budget.report("checking the certificate")
    return finish(model, prefix, best, start, walk.point, proof | {"rounds": walk.rounds})


def find_start(walk: Walk) -> Json:
    """If the model has no x, move to the cheapest point within the limits. Returns the proof."""
    if walk.model.x is not None:
        return {}
    walk.budget.report("solving the LP")
    record = walk.try_program([{index: row} for index, row in enumerate(walk.model.rows)])
    if isinstance(record, Infeasible):
        raise infeasible(walk.model, record.duals)
    return {"relaxation": record}


def _snapped(model: Model, within: Any, budget: Budget) -> Model:
    limit, given = nonnegative(within, "snap_within"), model.x or []
    moved = snap_point(model, given, budget)
    if (far := distance(given, moved)) > limit:
        cause = f"would have to move by {show(far)}, which is more than {show(limit)}"
        raise InputError("x", f"{cause}; --snap-within (snap_within in Python) allows more")
    return replace(model, x=moved, before_snap=given)
