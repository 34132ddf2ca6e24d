"""Cheapest assignments and bases, in words."""

from __future__ import annotations

from checkers.display import counted
from checkers.reading.instances import AssignmentInstance, Choices, limited_rows
from checkers.reading.nodes import Node
from checkers.wording.common import attains_bound, figure


def say_optimum(claim: Node, instance: Choices) -> list[str]:
    objective = claim["objective"].value
    below = f"No {objective} is below {figure(claim['lower_bound'])}"
    free = objective == "cost" and not any(instance.costs or ())
    return [
        f"The {_keeps(instance)}, and has {objective} {figure(claim['cost'])}.",
        f"{'That is optimal' if attains_bound(claim, 'cost') else below} among all that keep them.",
        *["Every cost is 0, and weights or sizes play no part in the cost."] * free,
    ]


def say_no_solution(claim: Node, instance: Choices) -> list[str]:
    return [f"No {_keeps(instance)}."]


def _keeps(instance: Choices) -> str:
    count = len(limited_rows(instance))
    if isinstance(instance, AssignmentInstance):
        return f"assignment keeps the {counted(count, 'capacity', 'capacities')}"
    return f"{'basis' if instance.matroid else 'set'} keeps the limits of {counted(count, 'row')}"
