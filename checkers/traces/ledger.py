"""The loads of a changing partition. Heaps keep the cost of a step independent of k."""

from __future__ import annotations

from collections import defaultdict
from heapq import heapify, heappop, heappush

from gmpy2 import mpq


class Least:
    """The least of some values, each under a key. Outdated heap entries are dropped when met."""

    def __init__(self) -> None:
        self.values: dict[int, mpq] = {}
        self._heap: list[tuple[mpq, int]] = []

    def put(self, key: int, value: mpq) -> None:
        self.values[key] = value
        heappush(self._heap, (value, key))
        if len(self._heap) > 2 * len(self.values) + 16:  # or each step would keep its long loads
            self._heap = sorted((value, key) for key, value in self.values.items())

    def least(self) -> mpq:
        """0 if there is no value."""
        while self._heap and self.values.get(self._heap[0][1]) != self._heap[0][0]:
            heappop(self._heap)
        return self._heap[0][0] if self._heap else mpq(0)


class Heaviest:
    """The greatest of some weights, none negative. One that has gone is dropped when met."""

    def __init__(self, weights: list[mpq]) -> None:
        self._initial, self._greatest = weights, max(weights, default=mpq(0))
        self._negated: list[mpq] = []
        self._gone: list[mpq] = []  # a heap too, since a file can make weights share a hash

    def add(self, weight: mpq) -> None:
        heappush(self._negated, -weight)
        self._greatest = max(self._greatest, weight)

    def remove(self, weight: mpq) -> None:
        heappush(self._gone, -weight)
        if weight < self._greatest:
            return
        if self._initial:  # only now is a heap of all the weights worth its memory
            self._negated += [-initial for initial in self._initial]
            self._initial = []
            heapify(self._negated)
        while self._gone and self._gone[0] == self._negated[0]:
            heappop(self._gone)
            heappop(self._negated)
        self._greatest = -self._negated[0] if self._negated else mpq(0)

    def weight(self) -> mpq:
        """0 if there is none."""
        return self._greatest


class Ledger:
    """Who owns each element, and the loads. A greatest value is the least of the negated ones."""

    def __init__(self, owner: list[int], weights: list[mpq], k: int) -> None:
        self.owner, self._weights = list(owner), weights
        held: list[list[mpq]] = [[] for _ in range(k)]
        for part, weight in zip(owner, weights):
            held[part].append(weight)
        self.loads = [sum(members, mpq(0)) for members in held]
        self._heaviest = list(map(Heaviest, held))
        self._loads, self._negated_loads, self._negated_rests = Least(), Least(), Least()
        for part in range(k):
            self._update(part)

    def _update(self, part: int) -> None:
        load = self.loads[part]
        self._loads.put(part, load)
        self._negated_loads.put(part, -load)
        self._negated_rests.put(part, self._heaviest[part].weight() - load)

    def move(self, element: int, target: int) -> None:
        source, weight = self.owner[element], self._weights[element]
        self.owner[element] = target
        self._heaviest[source].remove(weight)
        self._heaviest[target].add(weight)
        self.loads[source] -= weight
        self.loads[target] += weight
        self._update(source)
        self._update(target)

    def spread(self) -> mpq:
        return -self._negated_loads.least() - self._loads.least()

    def ef1(self) -> bool:
        """Without its heaviest element, no part outweighs the lightest."""
        return bool(-self._negated_rests.least() <= self._loads.least())


class Truncated:
    """The loads of the weights min(w, τ) as τ rises: part i's is `settled[i] + active[i]·τ`."""

    def __init__(self, owner: list[int], weights: list[mpq], k: int) -> None:
        self._owner, self._weights = owner, weights
        # Integers compare faster, and leave the exact sort little to do.
        self._waiting = sorted(range(len(weights)), key=list(map(int, weights)).__getitem__)
        self._waiting.sort(key=weights.__getitem__)
        self._waiting.reverse()
        self.tau = mpq(0)
        self.settled, self.active = [mpq(0)] * k, [0] * k
        for part in owner:
            self.active[part] += 1
        # Parts are filed by slope; n elements allow fewer than √(2n) + 1 different ones.
        self._by_slope: dict[int, tuple[Least, Least]] = defaultdict(lambda: (Least(), Least()))
        self._filed_under: dict[int, int] = {}
        self._changed = set(range(k))

    def shift(self, part: int, settled: mpq, active: int) -> None:
        self.settled[part] += settled
        self.active[part] += active
        self._changed.add(part)

    def raise_to(self, tau: mpq) -> None:
        self.tau = tau
        while self._waiting and self._weights[self._waiting[-1]] <= tau:
            element = self._waiting.pop()
            self.shift(self._owner[element], self._weights[element], -1)

    def load(self, part: int) -> mpq:
        return self.settled[part] + self.active[part] * self.tau

    def spread(self) -> mpq:
        while self._changed:
            self._refile(self._changed.pop())
        slopes = self._by_slope.items()
        least = min(slope * self.tau + lows.least() for slope, (lows, _) in slopes)
        return max(slope * self.tau - highs.least() for slope, (_, highs) in slopes) - least

    def _refile(self, part: int) -> None:
        if part in self._filed_under:
            lows, highs = self._by_slope[self._filed_under[part]]
            del lows.values[part], highs.values[part]
            if not lows.values:
                del self._by_slope[self._filed_under[part]]
        self._filed_under[part] = self.active[part]
        lows, highs = self._by_slope[self.active[part]]
        lows.put(part, self.settled[part])
        highs.put(part, -self.settled[part])
