"""Limits on the running sums of a step, and the lower bound that multipliers for them prove."""

from __future__ import annotations

from collections.abc import Mapping

from gmpy2 import mpq

from checkers.display import shown
from checkers.kinds.rounding.problem import ZERO, Limit, Problem, numbered
from checkers.reading.nodes import Node
from checkers.refusals import Invalid

# Each link limits the sum of its own entries and those of the links before it, and has the key
# by which a dual names it. A row of W is a chain of one link.
Chain = dict[int, Limit]


def row_chains(rows: Mapping[int, Limit]) -> list[Chain]:
    return [{index: row} for index, row in rows.items()]


def require_within(node: Node, chains: list[Chain], step: Mapping[int, mpq]) -> None:
    """Refuse a step that breaks a limit. Elements that it does not list stay where they are."""
    for chain in chains:
        total = ZERO
        for key, link in chain.items():
            total += sum(w * step[e] for e, w in link.entries.items() if e in step)
            if excess := link.excess(total):
                raise Invalid("round-limit", node, f"misses limit {key} by {shown(excess)}")


def dual_bound(
    node: Node,
    problem: Problem,
    chains: list[Chain],
    costs: Mapping[int, mpq],
    point: list[mpq],
) -> mpq:
    """The least cost of a step from `point` that keeps the limits and ends in the polytope.

    The keys of `costs` are the elements that may move; those fixed at 1 are on the stack.
    """
    given = numbered(node, "dual", max(problem.size, len(problem.rows)))
    reduced = dict(costs)
    bound = ZERO
    for chain in chains:
        price = ZERO
        for key, link in reversed(chain.items()):
            if key in given:
                multiplier = given.pop(key).rational()
                limit = link.lower if multiplier > 0 else link.upper
                if limit is None:
                    message = f"the sign of multiplier {key} asks for a limit that is not there"
                    raise Invalid("dual-sign", node["dual"], message)
                bound += multiplier * limit
                price += multiplier
            for e, w in link.entries.items():
                reduced[e] -= price * w
    if given:
        raise Invalid("dual-limit", node["dual"], f"no limit {min(given)} is in force")
    bound += sum(reduced[e] for e in problem.cheapest(reduced))
    return bound - sum(cost * point[e] for e, cost in reduced.items())


def require_optimal(
    node: Node,
    problem: Problem,
    chains: list[Chain],
    free: list[int],
    point: list[mpq],
    step: Mapping[int, mpq],
) -> None:
    """Refuse a step unless it keeps the limits and costs what its dual proves."""
    require_within(node, chains, step)
    cost = sum((problem.costs[e] * change for e, change in step.items()), ZERO)
    bound = dual_bound(node, problem, chains, {e: problem.costs[e] for e in free}, point)
    if cost != bound:
        message = f"the cost changes by {shown(cost)}, but the dual proves {shown(bound)}"
        raise Invalid("dual-gap", node, message)
