"""Roundings and claims about base polytopes, in words."""

from __future__ import annotations

from checkers.display import counted, listed, shown
from checkers.kinds.rounding.numbers import Table
from checkers.kinds.rounding.roundings import Rounding
from checkers.reading.instances import AssignmentInstance, Choices, limited_rows
from checkers.reading.nodes import Node
from checkers.traces.rounds import Rounds
from checkers.wording.common import figure


def say_rounding(claim: Node, rounding: Rounding) -> list[str]:
    instance, said = rounding.problem.instance, []
    if "snap" in claim:
        moved = f"by at most {figure(claim['snap']['distance'])} in each entry"
        said.append(f"x was first moved, {moved}; below, x is that point.")
    if instance.x is None:
        rivals = f"every {instance.noun} that meets the limits exactly"
        other = f"{rivals} costs at least {figure(claim['lower_bound'])}"
    else:
        other = f"x costs {figure(claim['fractional_cost'])}"
    return [
        *said,
        f"The chosen {instance.noun} {_strays(claim, instance)}"
        f" by at most {figure(claim['discrepancy'])} ({_promise(rounding)}).",
        f"It costs {figure(claim['cost'])}, and {other}.",
    ]


def _strays(claim: Node, instance: Choices) -> str:
    if claim["prefix"].value:
        return "differs from x in each prefix's load"
    rows = "each machine's load" if isinstance(instance, AssignmentInstance) else "each row"
    if instance.x is None:
        return f"misses the limits of {rows}"
    return f"differs from x in {rows}" + " (whatever its limits)" * bool(limited_rows(instance))


def _promise(rounding: Rounding) -> str:
    """Whose bound this is."""
    theorem, bound = rounding.theorem, shown(rounding.theorem.bound)
    if not theorem.name:
        return "no theorem named"
    if not rounding.inside:
        return f"the method's bound is {bound}; its start is not shown to be in the polytope"
    if theorem.adapted:
        return f"certify's own bound, adapted from {theorem.name}, is {bound}"
    return f"{theorem.name} allows {bound}"


def say_rounds(trace: Rounds | None) -> str:
    if trace is None:
        return "There is no trace: this says nothing of how the answer was found."
    steps = counted(trace.rounds, "round")
    if trace.improved is not None:
        steps += f", then a change of {counted(trace.improved, 'element')},"
    return f"A trace of {steps} leads to it."


def say_numbers(claim: Node, table: Table) -> list[str]:
    total = claim["total"].rational()
    kept = "kept" if total == table.exact_total else f"the nearest to {shown(table.exact_total)}"
    what = "exact share" if claim.asks("in_proportion") else "number"
    kept = "shared out in proportion to the numbers" if claim.asks("in_proportion") else kept
    said = [
        f"Each of the {counted(table.height * table.width, what)} goes to the multiple of"
        f" {figure(claim['step'])} just below or above it. The total, {shown(total)}, is {kept}."
    ]
    if table.width > 1 and table.keeps_lines:
        said.append("The total of every row and column is kept.")
    elif table.width > 1:
        rounds = "Each row's and column's total goes to the multiple just below or above it"
        said.append(f"{rounds}; together they change as little as can be.")
    distance = figure(claim["distance"])
    said.append(f"The changes add up to {distance}; no such rounding to that total has less.")
    if table.tied:
        said.append(f"There is a tie between {listed(table.tied)}, of which only some go up.")
    return said


def say_inside(claim: Node, instance: Choices) -> list[str]:
    return [f"x is a fractional {instance.noun}: a convex combination of integral ones."]


def say_outside(claim: Node, instance: Choices) -> list[str]:
    key, side = ("violated_set", "most") if "violated_set" in claim else ("short_set", "least")
    members = counted(len(claim[key].value), "element")
    return [
        f"x is outside the polytope: it puts {figure(claim['value'])} on {members},"
        f" of which every {instance.noun} holds at {side} {claim['limit'].value}."
    ]


def say_lp_optimum(claim: Node, instance: Choices) -> list[str]:
    # With an x in the instance, `lower`, `upper` and capacities were not looked at.
    same = "equals the instance's x in every row's sum"
    meets = "meets every row" if instance.x is None else same
    return [
        f"The claimed x is a fractional {instance.noun} that {meets}.",
        f"It costs {figure(claim['cost'])}, and no other such costs less.",
    ]


def say_infeasible(claim: Node, instance: Choices) -> list[str]:
    limits = "the rows' limits" if instance.x is None else "the rows' values at x"
    return [f"No {instance.noun}, not even a fractional one, meets {limits}."]
