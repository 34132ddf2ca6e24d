"""Convex combinations: a point lies in a base polytope. See docs/format/rounding.md."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate

from gmpy2 import mpq

from checkers.display import shown
from checkers.proofs.witnesses import total
from checkers.reading.matroids import Matroid
from checkers.reading.matroids.counting import Laminar
from checkers.reading.matroids.graphic import Graphic
from checkers.reading.matroids.history import History
from checkers.reading.nodes import Node
from checkers.refusals import Invalid


def verify_membership(proof: Node, matroid: Matroid, x: Sequence[mpq]) -> None:
    """Refuse unless `proof` puts x in the base polytope. The matroid's stack must be empty."""
    rank = matroid.rank(range(len(x)))
    if (amount := sum(x, mpq(0))) != rank:
        raise Invalid("member-total", proof, f"x sums to {shown(amount)}, but the rank is {rank}")
    if isinstance(matroid, Graphic) and "arrivals" in proof:
        _verify_arrivals(proof.only("arrivals")["arrivals"], matroid, x)
    else:
        _verify_bases(proof.only("bases")["bases"], matroid, x)


def in_cube(x: Sequence[mpq]) -> bool:
    """Whether x is a convex combination of 0/1 vectors."""
    return all(0 <= value <= 1 for value in x)


def plainly_inside(matroid: Matroid | None, x: Sequence[mpq], rank: int) -> bool:
    """Whether x is in the polytope, if that has few inequalities: a cube, or a laminar one."""
    if not isinstance(matroid, Laminar):
        return matroid is None and in_cube(x)
    fits = (total(x, group) <= most for group, most in zip(matroid.groups, matroid.capacities))
    return in_cube(x) and all(fits) and sum(x) == rank


def _verify_bases(node: Node, matroid: Matroid, x: Sequence[mpq]) -> None:
    steps = [step.only("weight", "remove", "add") for step in node.items()]
    weights = [step["weight"].nonnegative() for step in steps]
    node.common_denominator(weights, max(len(steps), len(x)))
    if (amount := sum(weights)) != 1:
        raise Invalid("member-weights", node, f"the weights sum to {shown(amount)}, not 1")
    history = History()
    for step in steps:
        removed, added = step["remove"].indices(len(x)), step["add"].indices(len(x))
        members = history.members
        if any(e not in members for e in removed) or any(e in members for e in added):
            raise Invalid("member-step", step, "removes an absent element or adds a present one")
        history.change(step, removed + added)
    before, mean = [mpq(0), *accumulate(weights)], [mpq(0)] * len(x)
    for e, first, end in history.stays():
        mean[e] += before[end] - before[first]
    for e, value in enumerate(x):
        if mean[e] != value:
            message = f"the bases give element {e} {shown(mean[e])}, but x gives it {shown(value)}"
            raise Invalid("member-mean", node, message)
    if origin := history.first_dependent(matroid):
        raise Invalid("member-dependent", origin, "this step's set is not independent")


def _verify_arrivals(node: Node, graph: Graphic, x: Sequence[mpq]) -> None:
    arrivals = [arrival.only("vertex", "shifts") for arrival in node.items(len(graph.vertices))]
    time = {arrival["vertex"].name(graph.vertices): at for at, arrival in enumerate(arrivals)}
    if len(time) != len(arrivals) or any(value < 0 for value in x):
        raise Invalid("member-arrivals", node, "a vertex arrives twice, or x is negative")
    brought: list[list[int]] = [[] for _ in arrivals]
    for e, (tail, head) in enumerate(graph.ends):
        brought[max(time[tail], time[head])].append(e)
    on_head: dict[int, mpq] = {}
    load, budget = [mpq(0)] * len(arrivals), node.budget
    for vertex, at in time.items():
        touched = []
        for e in brought[at]:
            tail, head = graph.ends[e]
            on_head[e] = x[e] if tail == vertex else mpq(0)
            touched.append(head if tail == vertex else tail)
            load[touched[-1]] += x[e]
        for shift in arrivals[at]["shifts"].items():
            edge, moved = shift.items(2)
            e, amount = edge.index(len(x)), moved.rational()
            if e not in on_head or not 0 <= on_head[e] + amount <= x[e]:
                raise Invalid("member-shift", shift, "moves more of the edge than is there")
            tail, head = graph.ends[e]
            on_head[e] += amount
            load[tail] -= amount
            load[head] += amount
            touched += [tail, head]
            bits = load[tail].denominator.bit_length() + load[head].denominator.bit_length()
            budget.spend(shift, bits // 256)
        if load[vertex] or any(load[other] > 1 for other in touched):
            message = "the new vertex must carry nothing, and the others at most 1"
            raise Invalid("member-load", arrivals[at], message)
