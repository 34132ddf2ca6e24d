"""`intersect`: the best set that is independent in two matroids."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Unpack, cast

from gmpy2 import mpq

from certify.answers import claims
from certify.inputs import Problem, ReadingKeywords, Vector, load
from certify.models.matroids import DirectSum, Matroid, Quota
from certify.models.matroids.intersection import heaviest_common
from certify.problems.packing.problems import TwoMatroids, intersection_instance, reading_of_each
from certify.problems.packing.results import Intersection
from certify.values.budget import Budget
from certify.values.numbers import common_scale, text, texts


def intersect(
    problem: Problem,
    other: Problem,
    *,
    weights: Vector | None = None,
    costs: Vector | None = None,
    largest: bool = False,
    size: int | None = None,
    capacity: int | Sequence[int] | None = None,
    other_group_column: str | None = None,
    time_limit: float | None = None,
    **reading: Unpack[ReadingKeywords],
) -> Intersection:
    """The heaviest set that is independent in both matroids, which have the same elements.

    `largest` asks for the heaviest among the largest sets. Without weights the answer is a largest
    set, and the cheapest one if there are costs. A table of items allows `capacity` from each
    group, by default one; a pair gives each table its own. `size` limits the whole set.

    >>> from certify import Partition
    >>> people = Partition("abc", [("ab", 1)])
    >>> days = Partition("abc", [("bc", 1)])
    >>> intersect(people, days, weights=[2, 5, 2]).chosen
    ['b']
    >>> intersect(people, days, weights=[2, 5, 2], largest=True).chosen
    ['a', 'c']
    """
    budget = Budget(time_limit)
    ours, theirs = reading_of_each(problem, other, reading, other_group_column)
    sides = load(problem, **ours), load(other, **theirs)
    instance = intersection_instance(
        *sides, weights=weights, costs=costs, size=size, capacity=capacity
    )
    first, second = cast(Matroid, instance.matroid), instance.other
    if list(second.elements) != list(first.elements):
        second = DirectSum([second], [second.labels[second.index[e]] for e in first.elements])

    largest = bool(largest) or instance.weights is None
    minimised = instance.costs if instance.weights is None else None
    own = [mpq(1)] * first.size if instance.weights is None else instance.weights
    values = own if minimised is None else [-cost for cost in minimised]
    # The format fixes this bonus, with which a larger set is always worth more.
    bonus = sum(map(abs, values), mpq(1)) if largest else 0
    scaled, unit = common_scale([value + bonus for value in values])
    common = heaviest_common(first, second, scaled, budget)

    chosen = sorted(common.members)
    weight = sum((own[e] for e in chosen), mpq(0))
    cost = None if minimised is None else sum((minimised[e] for e in chosen), mpq(0))
    claim: claims.IntersectionClaim = {
        "chosen": instance.names(chosen),
        "weight": text(weight),
        "largest": largest,
    }
    if cost is not None:
        claim["cost"] = text(cost)
    budget.report("checking")
    proof = {"splitting": texts(share * unit for share in common.splitting)}
    return Intersection(
        certificate=instance.issue(claims.INTERSECTION, claim, proof),
        notes=(*instance.notes, *_caveats(instance)),
        chosen=instance.labels(chosen),
        weight=weight,
        cost=cost,
        largest=largest,
    )


def _caveats(instance: TwoMatroids) -> list[str]:
    notes = []
    if instance.weights is not None and instance.costs is not None:
        notes.append("The weights decide, and the costs are not used.")
    if any(isinstance(m, Quota) and any(m.minimums) for m in (instance.matroid, instance.other)):
        notes.append("Places are kept free for a quota's minimums, but need not be filled.")
    return notes
