"""Choosing which rows hold which elements, so that few partitions are balanced.

The least discrepancy alone is no guide here: it stays at 1 until the last balanced partition is
ruled out. A soft count of the balanced ones falls with every step towards that.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import log
from random import Random

import numpy as np

from certify.engines.arrays import Floats

_STEPS = 400  # more find better rows, but this is only one move of annealing
_SHARPNESS = 6.0  # a higher one is nearer the least discrepancy, and a lower one a better guide
_HEAT = 0.25  # the rise in the soft count that is usually accepted at the start


def rewired(
    offsets: Floats, rows_of: Sequence[Sequence[int]], rows: int, rng: Random
) -> list[list[int]]:
    """New rows for each element, as many as it has in `rows_of`, all with weight 1.

    `offsets[e, part, p]` is 1 − 1/k if partition p has element e in that part, and else −1/k.
    """
    here = [list(own) for own in rows_of]
    loads = np.zeros((rows, *offsets.shape[1:]))
    for element, own in enumerate(here):
        loads[own] += offsets[element]
    worst = np.abs(loads).max(axis=1)
    count = _soft_count(worst)
    least, best = count, [list(own) for own in here]
    for step in range(_STEPS):
        element, new = rng.randrange(len(here)), rng.randrange(rows)
        own = here[element]
        if not own or new in own:
            continue
        at = rng.randrange(len(own))
        pair = [own[at], new]
        changed = loads[pair]
        changed[0] -= offsets[element]
        changed[1] += offsets[element]
        before, worst[pair] = worst[pair], np.abs(changed).max(axis=1)
        tried = _soft_count(worst)
        if tried > count - _HEAT * (1 - step / _STEPS) * log(1 - rng.random()):
            worst[pair] = before
            continue
        count, loads[pair], own[at] = tried, changed, new
        if count < least:
            least, best = count, [list(own) for own in here]
    return best


def _soft_count(worst: Floats) -> float:
    """The logarithm of the number of partitions, each weighed down by its discrepancy."""
    return float(np.logaddexp.reduce(-_SHARPNESS * worst.max(axis=0)))
