"""`round`: find or test the fractional point, pick a theorem, and run it."""

from contextlib import suppress
from dataclasses import replace
from typing import Any, Unpack

from gmpy2 import mpq

from certify.answers.certificate import Json
from certify.engines.lp.program import ZERO, Infeasible
from certify.inputs import Problem, ReadingKeywords, Vector, load
from certify.models.instances import ItemList
from certify.problems.rounding.methods import Method, applicable, method_name
from certify.problems.rounding.model import RoundingModel, Rows, read_model
from certify.problems.rounding.plain import RoundedNumbers, is_plain_numbers, round_numbers
from certify.problems.rounding.polytope import cheap_membership, infeasible, require_inside
from certify.problems.rounding.result import Rounding, finish
from certify.problems.rounding.snapping import distance, snap_point
from certify.problems.rounding.walk import Walk
from certify.values.budget import Budget
from certify.values.collecting import collector_paused
from certify.values.errors import InputError
from certify.values.numbers import nonnegative, show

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
    improve: bool = True,
    step: Any = None,
    total: Any = None,
    time_limit: float | None = None,
    **reading: Unpack[ReadingKeywords],
) -> Rounding | RoundedNumbers:
    """Round a fractional basis, vector or assignment, at no more cost and provably close.

    Close means in every row of W or machine's load, or with `prefix` in every weighted prefix.
    Without x, an exact LP finds the cheapest point within the rows' limits or the capacities.
    The strongest theorem that applies is used, unless `method` names another. `snap` first moves
    an x that just misses its polytope, by at most `snap_within` (1/20) in each entry. A search
    then lowers the discrepancy, unless `improve` is false. `max_degree` gives a graph its rows.

    A plain column or table of numbers is rounded to multiples of `step` (1), with its totals kept.
    With `total`, such as a number of seats, that much is shared out in proportion to them.

    Raises `Impossible`, with a certificate, if x is outside the polytope or no x meets the limits.

    >>> from certify import Uniform
    >>> result = round(Uniform("abcd", 2), x=["1/2"] * 4, weights=[4, 3, 2, 1], prefix=True)
    >>> result.theorem, len(result.chosen), result.discrepancy <= result.bound == 4
    ('Theorem 16', 2, True)
    """
    budget, loaded = Budget(time_limit), load(problem, **reading)
    of_choices = method, snap_within, weights, x, costs, rows, max_degree
    chooses = prefix or snap or any(option is not None for option in of_choices)
    asked = [name for name, value in (("step", step), ("total", total)) if value is not None]
    if isinstance(loaded, ItemList) and not chooses and is_plain_numbers(loaded, bool(asked)):
        return round_numbers(loaded, step, total, budget)
    if asked:
        raise InputError(
            asked[0], "is for a plain column or table of numbers, with no other option"
        )
    with collector_paused():
        model, name = read_model(loaded, weights, x, costs, rows, max_degree), method_name(method)
        prefix = bool(prefix) or (name or "").startswith("prefix-")
        if (snap or snap_within is not None) and model.x is not None:
            model = _snapped(model, SNAP_WITHIN if snap_within is None else snap_within, budget)
        else:
            require_inside(model.instance, budget)
        return _rounded(model, prefix, applicable(model, prefix, name)[0], improve, budget)


def _rounded(
    model: RoundingModel, prefix: bool, method: Method, improve: bool, budget: Budget
) -> Rounding:
    walk = Walk(model, budget)
    proof = find_start(walk)
    start = list(walk.point)
    method.run(walk)
    proof |= {"rounds": walk.rounds, **cheap_membership(model, start)}
    better = walk.point
    if improve and walk.rounds and not budget.expired():
        with suppress(KeyboardInterrupt):
            from certify.problems.rounding.improve import (
                lower_discrepancy,  # numpy is slow to import
            )

            duals = [ZERO] * len(model.rows)
            for row, dual in proof.get("relaxation", {}).get("dual", ()):
                duals[row] = mpq(dual)
            better = lower_discrepancy(model, prefix, start, duals, walk.point, budget)
    if better is not walk.point:
        proof["improvement"] = walk.move(enumerate(better))
    budget.report("checking the certificate")
    return finish(model, prefix, method, start, walk.point, proof)


def find_start(walk: Walk) -> Json:
    """If the model has no x, move to the cheapest point within the limits. Returns the proof."""
    if walk.model.x is not None:
        return {}
    walk.budget.report("solving the LP")
    record = walk.try_program([{index: row} for index, row in enumerate(walk.model.rows)])
    if isinstance(record, Infeasible):
        raise infeasible(walk.model, record.duals)
    return {"relaxation": record}


def _snapped(model: RoundingModel, within: Any, budget: Budget) -> RoundingModel:
    limit, given = nonnegative(within, "snap_within"), model.x or []
    moved = snap_point(model, given, budget)
    if (far := distance(given, moved)) > limit:
        cause = f"would have to move by {show(far)}, which is more than {show(limit)}"
        raise InputError("x", f"{cause}; --snap-within (snap_within in Python) allows more")
    return replace(model, x=moved, before_snap=given)
