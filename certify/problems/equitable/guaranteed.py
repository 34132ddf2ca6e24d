"""The split that the theorems guarantee, with the trace of how it came about."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from typing import Literal

from certify.engines.splitting.allocation import Allocation
from certify.engines.splitting.dummies import with_dummies
from certify.engines.splitting.edmonds import Overfull
from certify.engines.splitting.fewest import FewestParts, fewest_parts
from certify.engines.splitting.first_partition import cover
from certify.engines.splitting.polish import polish
from certify.engines.splitting.rebalance import rebalance
from certify.engines.splitting.splits import Splits
from certify.engines.splitting.sweep import sweep
from certify.ground.budget import Budget
from certify.ground.certificate import Json
from certify.inputs.part_limits import MOST_PARTS, Limited
from certify.problems.equitable.certificates import describe_steps, no_partition
from certify.things.matroids import Quota

Method = Literal["sweep", "rebalance"]


@dataclass(frozen=True)
class Guaranteed:
    """`parts` is one of `splits`, and `trace` leads to it."""

    splits: Splits
    parts: list[list[int]]
    trace: Json

    def trace_to(self, final: list[list[int]]) -> Json:
        """The trace, continued to a split that a search has found from here."""
        pairs = (pair for pair in zip(self.parts, final) if pair[0] != pair[1])
        moved = sorted(e for before, after in pairs for e in set(before).difference(after))
        return self.trace | ({"found": moved} if moved else {})


def first_parts(
    limited: Limited, k: int, budget: Budget, *, bases: bool = False
) -> list[list[int]]:
    """Any k independent sets that cover. Raises `Impossible` if there are none."""
    instance, matroid = limited.instance, limited.matroid
    try:
        parts = cover(matroid, k, budget, limited.scaled[0])
    except Overfull as overfull:
        raise no_partition(instance, matroid, k, overfull.elements, bases=bases) from None
    if bases and matroid.size != k * matroid.rank():
        raise no_partition(instance, matroid, k, None, bases=True)
    return parts


def first_fewest(limited: Limited, budget: Budget, weights: list[int] | None = None) -> FewestParts:
    """As few independent sets as cover. Raises `Impossible` for an element that fits none."""
    try:
        return fewest_parts(limited.matroid, budget, weights)
    except Overfull as loop:
        raise no_partition(limited.instance, limited.matroid, MOST_PARTS, loop.elements) from None


def guaranteed(
    limited: Limited, start: list[list[int]], budget: Budget, method: Method = "sweep"
) -> Guaranteed:
    """Make a first partition equitable, and by the sweep also EF1."""
    matroid, n, k = limited.matroid, limited.matroid.size, len(start)
    weights, unit = limited.scaled
    working, start = with_dummies(matroid, start, even=limited.even)
    allocation = Allocation(working, weights + [0] * (working.size - n), start)
    trace: Json = {"start": allocation.owner[:n]}
    if method == "sweep":
        trace["repairs"] = describe_steps(sweep(allocation, range(k), budget), n, unit)
    else:
        trace["rebalances"] = describe_steps(rebalance(allocation, budget), n, unit)
    trace["swaps"] = describe_steps(polish(allocation, budget), n, unit)
    parts = [sorted(e for e in members if e < n) for members in allocation.members]
    minimums = not limited.even and meets_minimums(limited, parts)
    return Guaranteed(
        Splits(matroid, weights, unit, k, even=limited.even, minimums=minimums), parts, trace
    )


def meets_minimums(limited: Limited, parts: list[list[int]]) -> bool:
    """Whether the matroid has minimums, and every part meets them."""
    quota = limited.matroid
    if not isinstance(quota, Quota) or not any(quota.minimums):
        return False
    held = (Counter(quota.group_of[e] for e in part) for part in parts)
    return all(counts[g] >= least for counts in held for g, least in enumerate(quota.minimums))
