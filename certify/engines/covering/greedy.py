"""Where the linear program would be long: most parts are filled greedily, and it gets the rest."""

from __future__ import annotations

import numpy as np

from certify.engines import tariffs
from certify.engines.arrays import Array, Indices
from certify.engines.covering.cases import CoverCase
from certify.engines.covering.parts import Parts
from certify.engines.work import Effort
from certify.models.splits.model import Part


def greedy_parts(case: CoverCase, effort: Effort) -> list[Part]:
    """For a makespan on alike parts. Each has the heaviest element left, and wastes only its share.

    The light elements are saved, as they leave most ways to fill the last parts.
    """
    puzzle, room = case.puzzle, case.puzzle.lines(0, ())[-1]
    order = np.argsort(puzzle.entries[room.column], kind="stable")
    weights, left = puzzle.entries[room.column, order], case.least[order]
    slack, parts = case.counts[0] * (room.most or 0) - int(weights @ left), list[Part]()
    while left.any() and len(parts) < case.counts[0] and not effort.exhausted:
        held, free = list[int](), room.most or 0
        share = slack // (case.counts[0] - len(parts))
        while (not held or free > share) and (more := _next(weights, left, free, share, not held)):
            effort.spend(tariffs.GREEDY_PART(len(left)))
            held += more
            np.subtract.at(left, more, 1)
            free -= int(weights[more].sum())
        if (slack := slack - free) < 0:
            break
        parts.append(Part.holding(0, order[held].tolist()))
    is_allowed = len(puzzle.allowed(0, Parts.of(parts), ())) == len(parts)
    return parts if is_allowed else []


def _next(weights: Array, left: Indices, free: int, share: int, is_first: bool) -> list[int]:
    """One or two that fill the room to within `share`; else one that leaves room for two."""
    fitting = np.flatnonzero((left > 0) & (weights <= free))
    if not len(fitting):
        return []
    own = weights[fitting]
    if is_first or free - own[-1] <= share or free > 2 * own[-1] + own[len(own) // 2]:
        return [fitting[-1]]
    partners = np.searchsorted(own, free - own, "right") - 1
    partners -= (partners == np.arange(len(own))) & (left[fitting] == 1)
    wastes = np.where(partners >= 0, free - own - own[partners], free)
    if len(good := np.flatnonzero(wastes <= share)):
        first = good[np.minimum(own[good], own[partners[good]]).argmax()]
    elif free >= 3 * own[min(len(own) - 1, len(own) // 8 + 2)]:
        return [fitting[np.searchsorted(own, free // 3, "right") - 1]]
    elif wastes[first := wastes.argmin()] >= free - own[-1]:
        return [fitting[-1]]
    return [fitting[first], fitting[partners[first]]]
