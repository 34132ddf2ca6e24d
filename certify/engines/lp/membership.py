"""Decide whether a point lies in a matroid's base polytope, with a proof either way."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import gmpy2
from gmpy2 import mpq

from certify.engines.lp.mixture import Mixture
from certify.engines.lp.placement import Mass, arrivals
from certify.engines.lp.program import ZERO
from certify.engines.lp.separation import Separator
from certify.models.matroids import (
    DirectSum,
    Dual,
    Graphic,
    Laminar,
    Matroid,
    Minor,
    Quota,
    Truncation,
)
from certify.values.budget import Budget
from certify.values.errors import SolverFault, not_a_matroid

# With more fractional edges than this, a graph's proof is an orientation and not a list of trees.
MOST_EDGES_FOR_BASES = 100

Step = tuple[int, list[int], list[int]]


@dataclass(frozen=True)
class MeanOfBases:
    """Each step has a weight, in units of 1/`scale`, and what leaves and joins the last basis."""

    scale: int
    steps: list[Step]


@dataclass(frozen=True)
class Orientations:
    """For each vertex as it arrives, the amounts that shift on edges, in units of 1/`scale`."""

    scale: int
    shifts: list[tuple[str, list[tuple[int, int]]]]


@dataclass(frozen=True)
class Outside:
    """The point puts `value` on `members`, but every basis holds at most `limit` of them.

    If `value` is below `limit`, every basis holds at least that many.
    """

    members: list[int]
    value: mpq
    limit: int


def to_integers(x: Sequence[mpq]) -> tuple[dict[int, int], int]:
    """The nonzero coordinates over their common denominator, and that denominator."""
    scale = gmpy2.lcm(1, *{value.denominator for value in x})
    return {e: int(value * scale) for e, value in enumerate(x) if value}, int(scale)


def find_violation(
    matroid: Matroid | None, x: Sequence[mpq], budget: Budget | None = None
) -> Outside | None:
    """An inequality of the base polytope that x violates. No matroid means the unit cube.

    A set that carries more than its rank is preferred to one that carries too little.
    """
    for e, value in enumerate(x):
        if value > 1:
            return Outside([e], value, matroid.rank([e]) if matroid else 1)
    if matroid is not None:
        mass, scale = to_integers([max(value, ZERO) for value in x])
        separator = Separator(scale, budget or Budget())
        if cuts := separator.cuts(matroid, mass):
            worst = max(cuts, key=lambda cut: separator.excess(cut, mass))
            members = sorted(worst.members & mass.keys())
            return Outside(members, sum((x[e] for e in members), ZERO), matroid.rank(members))
        if (total := sum(x, ZERO)) < matroid.rank():
            return Outside(list(range(len(x))), total, matroid.rank())
    # In a matroid, a negative coordinate has by now pushed the others past their rank.
    return next((Outside([e], value, 0) for e, value in enumerate(x) if value < 0), None)


def decide_membership(
    matroid: Matroid, x: Sequence[mpq], budget: Budget | None = None, *, bases: bool = False
) -> MeanOfBases | Orientations | Outside:
    """A proof that x is in the base polytope, or why it is not.

    `bases` insists on a convex combination of bases, which is slow for a large graph.
    """
    budget = budget or Budget()
    if outside := find_violation(matroid, x, budget):
        return outside
    mass, scale = to_integers(x)
    fractional = sum(amount < scale for amount in mass.values())
    if isinstance(matroid, Graphic) and fractional > MOST_EDGES_FOR_BASES and not bases:
        history = arrivals(matroid, mass, scale, range(len(matroid.vertices)))
        shifts = [sorted(arrival.shifts.items()) for arrival in history]
        return Orientations(scale, list(zip(matroid.vertices, shifts, strict=True)))
    order = _nested_order(matroid)
    steps = (
        _by_exchanges(matroid, mass, scale, budget) if order is None else _wrap(order, mass, scale)
    )
    return MeanOfBases(scale, list(steps))


def _by_exchanges(matroid: Matroid, mass: Mass, scale: int, budget: Budget) -> Iterator[Step]:
    mixture = Mixture(matroid, mass, scale, budget)
    if mixture.obstacle() is not None:
        raise contradiction(matroid, "two membership tests disagree")
    weights: dict[frozenset[int], int] = defaultdict(int)
    for share in mixture.shares:
        weights[frozenset(share.members)] += share.weight
    for before, basis in pairwise([frozenset[int](), *weights]):
        yield weights[basis], list(before - basis), list(basis - before)


def contradiction(matroid: Matroid | None, symptom: str) -> Exception:
    """The error for something that cannot happen in a matroid: a user's oracle may not be one."""
    if matroid is not None and matroid.oracle is not None:
        return not_a_matroid(symptom)
    return SolverFault(symptom)


def _nested_order(matroid: Matroid) -> list[int] | None:
    """If limits on nested groups describe the polytope, an order that keeps each group together."""
    match matroid:
        case Laminar():
            return sorted(range(matroid.size), key=lambda e: matroid.chains[e][::-1])
        case Quota():
            return sorted(range(matroid.size), key=matroid.group_of.__getitem__)
        case Dual() | Truncation():
            return _nested_order(matroid.inner)
        case Minor() if (inner := _nested_order(matroid.inner)) is not None:
            return [matroid.own_index[e] for e in inner if e in matroid.own_index]
        case DirectSum():
            orders = [_nested_order(summand) for summand in matroid.summands]
            if None not in orders:
                return [
                    matroid.own_index[s, e] for s, part in enumerate(orders) for e in part or ()
                ]
    return None


def _wrap(order: list[int], mass: Mass, scale: int) -> Iterator[Step]:
    """Wind the amounts round a circle of length one; each point of the circle meets a basis.

    It meets any run of consecutive elements in the floor or the ceiling of the run's total.
    """
    removed: dict[int, list[int]] = defaultdict(list)
    added: dict[int, list[int]] = defaultdict(list)
    position = 0
    for e in order:
        amount = mass.get(e, 0)
        end = (position + amount) % scale
        if amount == scale:
            added[0].append(e)
        elif amount:
            added[position].append(e)
            if end:
                removed[end].append(e)
            if 0 < end < position:
                added[0].append(e)
        position = end
    for start, end in pairwise(sorted({0, scale, *added, *removed})):
        yield end - start, removed[start], added[start]
