"""Two bases that overlap least: the intersection of a matroid with its dual."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from certify.models.matroids import Dual, Matroid
from certify.models.matroids.intersection import heaviest_common
from certify.values.budget import Budget


@dataclass(frozen=True)
class BasisPair:
    """Two bases with the largest union. `splitting` is on the scale of twice the weights.

    If they partition the ground set, `heavy` is a heaviest basis for `splitting`, and `light` a
    lightest one for the rest of the doubled weights. So `heavy` is then a heaviest block.
    """

    heavy: set[int]
    light: set[int]
    splitting: list[int]


def spread_bases(matroid: Matroid, weights: Sequence[int], budget: Budget) -> BasisPair:
    """A heaviest of the largest independent sets that a basis avoids, completed, and that basis."""
    # With this much added to each weight, a larger set always wins.
    bonus = sum(map(abs, weights)) + 1
    common = heaviest_common(matroid, Dual(matroid), [w + bonus for w in weights], budget)
    others = sorted(set(range(matroid.size)) - common.members, key=lambda e: (weights[e], e))
    heavy = matroid.greedy([*sorted(common.members), *reversed(others)])
    light = matroid.greedy(others)
    return BasisPair(set(heavy), set(light), [2 * share for share in common.splitting])
