"""The proof of Theorem 1 as a method: split a heaviest and a lightest part afresh, and repeat."""

from __future__ import annotations

from certify.engines.splitting.allocation import Allocation, Step
from certify.engines.splitting.sweep import sweep
from certify.values.budget import Budget


def rebalance(allocation: Allocation, budget: Budget) -> list[Step]:
    """Make the parts equitable, and return the steps. The sum of squared loads falls with each."""
    loads = allocation.loads
    largest = max(allocation.weights, default=0)
    steps = []
    while max(loads) - min(loads) > largest:
        pair = loads.index(max(loads)), loads.index(min(loads))
        before = set(allocation.members[pair[0]])
        # Theorem 2 promises a block within half a weight of the middle; the sweep finds one.
        sweep(allocation, pair, budget)
        steps.append(Step(pair, sorted(before ^ allocation.members[pair[0]])))
    return steps
