"""Levels many parts at once, by swapping items of one kind, which changes no count."""

from __future__ import annotations

import numpy as np

from certify.engines import tariffs
from certify.engines.arrays import Floats, Indices
from certify.engines.work import Effort

# A sweep weighs this many swaps for each item, and no more than this in all.
SWAPS_PER_ITEM, MOST_SWAPS = 8, 60_000
# Sweeps go on while the last few together have gained this share of the error.
RECENT, LEAST_GAIN = 20, 0.02


class Twins:
    """Lowers the sum of the squared errors. Item i adds `amounts[:, i]` to its part `state[i]`."""

    def __init__(
        self, amounts: Floats, kinds: Indices, targets: Floats, state: Indices, seed: int
    ) -> None:
        self.state, self._amounts, self._targets = state, amounts, targets
        self._random = np.random.default_rng(seed)
        self._by_kind = np.argsort(kinds, kind="stable")
        _, first, counts = np.unique(kinds[self._by_kind], return_index=True, return_counts=True)
        self._first, self._count = np.repeat(first, counts), np.repeat(counts, counts)
        self._history: list[float] = []

    def sweep(self, effort: Effort) -> bool:
        """Of many random swaps, make each that is the best for both of its parts."""
        state, parts = self.state, self._targets.shape[1]
        errors = np.array([np.bincount(state, own, parts) for own in self._amounts]) - self._targets
        places = self._random.integers(
            len(state), size=min(MOST_SWAPS, SWAPS_PER_ITEM * len(state))
        )
        twins = self._first[places] + self._random.integers(self._count[places])
        ours, theirs = self._by_kind[places], self._by_kind[twins]
        here, there = state[ours], state[theirs]
        shift = self._amounts.take(theirs, axis=1) - self._amounts.take(ours, axis=1)
        gap = errors.take(here, axis=1) - errors.take(there, axis=1)
        change = (shift * (gap + shift)).sum(axis=0)
        good = np.flatnonzero(change < 0)
        good = good[np.argsort(change[good])]
        rank, best = np.arange(len(good)), np.full(parts, len(good))
        for side in here, there:
            np.minimum.at(best, side[good], rank)
        made = good[(best[here[good]] == rank) & (best[there[good]] == rank)]
        swapped = state.copy()
        swapped[ours[made]], swapped[theirs[made]] = there[made], here[made]
        self.state = swapped
        effort.spend(tariffs.TWIN_SWEEP(shift.size + self._amounts.size, len(ours)))
        history = self._history
        history.append(float((errors**2).sum()))
        return len(history) <= RECENT or history[-1] < (1 - LEAST_GAIN) * history[-1 - RECENT]
