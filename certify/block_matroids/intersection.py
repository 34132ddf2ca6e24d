"""Weighted intersection of a matroid with its dual, and the weight splitting that proves it."""

from __future__ import annotations

import heapq
from collections.abc import Sequence
from dataclasses import dataclass

from certify.budget import Budget
from certify.matroids import Matroid


@dataclass(frozen=True)
class BasisPair:
    """Two bases with the largest union. `splitting` is on the scale of twice the weights.

    `heavy` is a heaviest basis for `splitting`, and `light` a lightest one for the rest of the
    doubled weights. So if they partition the ground set, `heavy` is a heaviest block.
    """

    heavy: set[int]
    light: set[int]
    splitting: list[int]


def spread_bases(matroid: Matroid, weights: Sequence[int], budget: Budget) -> BasisPair:
    """Start from a heaviest and a lightest basis, and remove their overlap by shortest paths."""
    elements = range(matroid.size)
    # Each basis is a heaviest one for its own values, which differ by twice the weights.
    values = list(weights), [-weight for weight in weights]
    heavy = matroid.greedy(sorted(elements, key=lambda e: -weights[e]))
    taken = set(heavy)
    light = matroid.greedy(sorted(elements, key=lambda e: (weights[e], e in taken)))
    bases = matroid.independent_set(heavy), matroid.independent_set(light)

    while True:
        budget.check()
        shared = bases[0].members & bases[1].members
        budget.report(f"two bases share {len(shared):,} elements")
        # An unused element enters a basis and pushes out another, which enters the other basis,
        # and so on until one is pushed out that both held. Among paths that lose the least value,
        # one with the fewest steps has no shortcut, so all its swaps can be made together.
        unused = [e for e in elements if not any(e in basis.members for basis in bases)]
        labels = dict.fromkeys(unused if shared else (), (0, 0))
        queue = [(0, 0, e) for e in labels]
        pushed_by: dict[int, tuple[int, int]] = {}
        while queue:
            loss, steps, element = heapq.heappop(queue)
            if element in shared:
                break
            if labels[element] != (loss, steps):
                continue
            budget.check()
            for side, (basis, value) in enumerate(zip(bases, values)):
                if element in basis.members:
                    continue
                for member in basis.circuit(element) or ():
                    label = loss + value[member] - value[element], steps + 1
                    if member not in labels or label < labels[member]:
                        labels[member], pushed_by[member] = label, (element, side)
                        heapq.heappush(queue, (*label, member))
        else:
            return BasisPair(bases[0].members, bases[1].members, values[0])

        # Make the path's swaps free, and no swap a gain.
        for e, (distance, _) in labels.items():
            for value in values:
                value[e] += max(loss - distance, 0)
        entering = []
        while element in pushed_by:
            pusher, side = pushed_by[element]
            bases[side].remove(element)
            entering.append((pusher, side))
            element = pusher
        for pusher, side in entering:
            bases[side].add(pusher)
