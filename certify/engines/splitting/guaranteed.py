"""The split that the paper's theorems guarantee, with the steps by which it came about."""

from __future__ import annotations

from typing import Literal, NamedTuple

from certify.engines.splitting.allocation import Allocation, Step
from certify.engines.splitting.dummies import with_dummies
from certify.engines.splitting.polish import polish
from certify.engines.splitting.rebalance import rebalance
from certify.engines.splitting.sweep import sweep
from certify.models.matroids import Matroid
from certify.values.budget import Budget

Method = Literal["sweep", "rebalance"]


class Guaranteed(NamedTuple):
    """From the parts `start[e]`, the `method`'s steps and then the `swaps` lead to `parts`."""

    parts: list[list[int]]
    start: list[int]
    method: Method
    steps: list[Step]
    swaps: list[Step]


def guaranteed(
    matroid: Matroid,
    weights: list[int],
    start: list[list[int]],
    budget: Budget,
    method: Method = "sweep",
    *,
    even: bool = False,
) -> Guaranteed:
    """Make a first partition equitable, and by the sweep also EF1."""
    n = matroid.size
    working, start = with_dummies(matroid, start, even=even)
    allocation = Allocation(working, weights + [0] * (working.size - n), start)
    owners = allocation.owner[:n]
    if method == "sweep":
        steps = sweep(allocation, range(len(start)), budget)
    else:
        steps = rebalance(allocation, budget)
    swaps = polish(allocation, budget)
    parts = [sorted(e for e in members if e < n) for members in allocation.members]
    return Guaranteed(parts, owners, method, steps, swaps)
