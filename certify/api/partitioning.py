"""`partition`: one name for equitable parts of a matroid, and for teams."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import Literal, Unpack

from certify.ground.budget import Budget
from certify.ground.errors import InputError
from certify.inputs import Problem, ReadingKeywords, Vector, load
from certify.problems import equitable, teams
from certify.problems.equitable.guaranteed import Method
from certify.problems.teams.request import Amounts


def partition(
    problem: Problem,
    *,
    k: int | Literal["least"] | None = None,
    sizes: Amounts | None = None,
    shares: Amounts | None = None,
    weights: Vector | None = None,
    exact: bool = False,
    bases: bool = False,
    size: int | None = None,
    capacity: int | None = None,
    method: Method = "sweep",
    trace: bool = True,
    time_limit: float | None = None,
    memory_limit: int | None = None,
    **reading: Unpack[ReadingKeywords],
) -> equitable.PartitionResult | teams.Teams:
    """Split into k parts of nearly equal weight, and prove a `lower_bound` on their `spread`.

    `exact` goes on until the two meet, or until the time or `memory_limit` (in MB) runs out.
    Raises `Impossible`, with a certificate, if there is no such split.

    The parts of a matroid are independent, their loads differ by at most the largest weight, and
    k="least" takes as few as can be. They are bases whenever the count allows; `bases` insists on
    it. `size` limits a part, and `capacity` each group of a table in it. "sweep" (Algorithm 1) also
    guarantees EF1, which `exact` may give up; "rebalance" is the proof of Theorem 1.

    >>> result = partition([1, 2, 3, 4, 5, 6, 7, 8, 9], k=3)
    >>> print(*result.loads, result.optimal)
    15 15 15 True

    A table gives `Teams` if it has negative scores, or if `weight_column` or `group_column` names
    several columns, or `together_column` or `apart_column` any. So do unequal parts: `sizes` gives
    their numbers of members, and `shares` their shares of the weight.

    >>> print(*partition([-3, 4, 2, -1, 5, 1], sizes=[2, 4]).loads)
    3 5
    """
    budget, loaded = Budget(time_limit), load(problem, **reading)
    # Some iterables can be read only once.
    weights = list(weights) if isinstance(weights, Iterator) else weights
    limits: dict[str, object] = {"size": size, "capacity": capacity, "bases": bases or None}
    limits |= {"method": None if method == "sweep" else method, "k": k if k == "least" else None}
    given = [name for name, value in limits.items() if value is not None]
    unequal = sizes is not None or shares is not None
    if unequal or teams.is_for_teams(loaded, weights):
        for name in given:
            what = "unequal parts, several columns, people together or apart, or negative scores"
            raise InputError(name, f"{'least ' * (name == 'k')}cannot be used with {what}")
        return teams.make_teams(
            loaded,
            k=k,
            sizes=sizes,
            shares=shares,
            weights=weights,
            exact=bool(exact),
            time_limit=budget.remaining(),
            memory_limit=memory_limit,
        )
    if k is None:
        raise InputError("k", "missing; give the number of parts, or --sizes or --shares")
    result = equitable.partition(
        loaded,
        k=k,
        weights=weights,
        exact=exact,
        bases=bases,
        size=size,
        capacity=capacity,
        method=method,
        trace=trace,
        time_limit=time_limit,
        memory_limit=memory_limit,
    )
    return replace(result, notes=(*result.notes, *getattr(loaded, "hints", ())))
