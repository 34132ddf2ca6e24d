"""Algorithm 1: raise τ from 0, keeping the loads under min(w, τ) within τ of each other."""

from __future__ import annotations

from collections.abc import Iterable
from heapq import heappop, heappush
from itertools import chain, islice
from random import Random

from gmpy2 import mpq

from certify.engines.splitting.allocation import Allocation, Step
from certify.engines.splitting.exchanges import find_exchange
from certify.values.budget import Budget

# A repair scans parts of up to this many elements. In larger ones it first tries some at random.
SCANNED_UP_TO = 200
# Half of the tries succeed in a graph, so it is rare that all of these fail.
TRIES = 12


class _Lines:
    """Part i's truncated load is `settled[i] + active[i]·τ`.

    There are few distinct slopes, so a heap for each finds the extremes without a pass over k.
    """

    def __init__(self, active: dict[int, int]) -> None:
        self.active = active
        self.settled = dict.fromkeys(active, 0)
        self.changed = set(active)
        self._heaps: dict[int, tuple[list[tuple[int, int]], list[tuple[int, int]]]] = {}

    def extremes(self, tau: mpq | int) -> tuple[int, int, mpq | int]:
        """A heaviest part, a lightest part, and the difference of their loads."""
        active, settled = self.active, self.settled
        for part in self.changed:
            highs, lows = self._heaps.setdefault(active[part], ([], []))
            heappush(highs, (-settled[part], part))
            heappush(lows, (settled[part], part))
        self.changed.clear()
        tops, bottoms = [], []
        for slope, (highs, lows) in list(self._heaps.items()):
            for heap, sign in (highs, -1), (lows, 1):
                while heap and (
                    active[p := heap[0][1]] != slope or sign * settled[p] != heap[0][0]
                ):
                    heappop(heap)
            if highs and lows:
                tops.append((slope * tau - highs[0][0], highs[0][1]))
                bottoms.append((slope * tau + lows[0][0], lows[0][1]))
            else:
                del self._heaps[slope]
        (top, heaviest), (bottom, lightest) = max(tops), min(bottoms)
        return heaviest, lightest, top - bottom

    def slope_range(self) -> tuple[int, int]:
        """The least and greatest slope, as of the last call of `extremes`."""
        return min(self._heaps), max(self._heaps)

    def breakpoint(self, broken_at: int) -> tuple[int, int, mpq]:
        """The pair and the τ at which the invariant starts to fail.

        The spread is convex in τ until the next weight, so Newton's method finds it exactly.
        """
        i, j, _ = self.extremes(broken_at)
        while True:
            tau = mpq(self.settled[j] - self.settled[i], self.active[i] - self.active[j] - 1)
            heaviest, lightest, spread = self.extremes(tau)
            if spread == tau:
                return i, j, tau
            i, j = heaviest, lightest


def sweep(allocation: Allocation, parts: Iterable[int], budget: Budget) -> list[Step]:
    """Make these parts equitable and EF1 among themselves, and return the repairs."""
    weights, owner = allocation.weights, allocation.owner
    lines = _Lines({part: len(allocation.members[part]) for part in parts})
    active, settled = lines.active, lines.settled
    elements = [e for part in active for e in allocation.members[part]]
    elements.sort(key=weights.__getitem__)
    repairs: list[Step] = []
    # `slack` is a lower bound on τ − spread. The loads are looked at only when it runs out.
    tau = slack = 0
    flattest, steepest = min(active.values()), max(active.values())
    random = Random(0)
    for at, element in enumerate(elements):
        weight = weights[element]
        if weight > tau:
            slack -= (steepest - flattest - 1) * (weight - tau)
            if slack < 0:
                while (slack := weight - lines.extremes(weight)[2]) < 0:
                    repairs.append(_repair(allocation, lines, elements, at, random, budget))
                    budget.report(f"sweep: {len(repairs)} repairs")
                flattest, steepest = lines.slope_range()
            tau = weight
        part = owner[element]
        settled[part] += weight
        active[part] -= 1
        lines.changed.add(part)
        if active[part] < flattest:
            flattest = active[part]
    return repairs


def _repair(
    allocation: Allocation,
    lines: _Lines,
    elements: list[int],
    at: int,
    random: Random,
    budget: Budget,
) -> Step:
    """`elements` are sorted by weight, and active from position `at` on."""
    weights, owner, next_weight = (
        allocation.weights,
        allocation.owner,
        allocation.weights[elements[at]],
    )
    i, j, tau = lines.breakpoint(next_weight)
    first, second = allocation.part(i), allocation.part(j)
    likely: Iterable[int] = ()
    if len(first.members) > SCANNED_UP_TO:
        # Start from the rarer kind of element, since its partner is mostly of the other kind.
        home, positions = (
            (j, range(at)) if 2 * at < len(elements) else (i, range(at, len(elements)))
        )
        start = random.randrange(len(positions) + 1)
        drawn = map(elements.__getitem__, chain(positions[start:], positions[:start]))
        likely = islice((e for e in drawn if owner[e] == home), TRIES)
    exchange = find_exchange(first, second, lambda e: weights[e] >= next_weight, budget, likely)
    allocation.exchange(i, j, exchange.given, exchange.taken)
    shifted = 0 if exchange.t is None else weights[exchange.t]
    for part, sign in (i, 1), (j, -1):
        lines.settled[part] += sign * shifted
        lines.active[part] -= sign
        lines.changed.add(part)
    return Step((i, j), sorted(exchange.given + exchange.taken), tau, exchange.t)
