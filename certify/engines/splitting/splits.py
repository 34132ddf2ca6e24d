"""The splits that count: k independent sets, and perhaps even, or up to a quota's minimums."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Sequence
from functools import cached_property
from itertools import accumulate
from random import Random

from gmpy2 import mpq

from certify.engines.improving.descent import Effort
from certify.engines.improving.splitting import Part, PartRules, Range, Trade
from certify.things.matroids import Graphic, Laminar, Matroid, Quota, Uniform

# Trades that may break a limit, among those that cannot. Each halves a combination's chances.
RISKY_TRADES = 2
# In a general matroid, swaps that are each independent seldom stay so in larger numbers.
MOST_SWAPS = 8
# So many elements of a part for each trade offer swaps enough, and are quicker to sort than all.
SAMPLED_PER_TRADE = 8


class Splits(PartRules):
    """Element e weighs `weights[e]` times `unit`."""

    def __init__(
        self,
        matroid: Matroid,
        weights: list[int],
        unit: mpq,
        k: int,
        *,
        even: bool = False,
        minimums: bool = False,
    ) -> None:
        self.matroid, self.weights, self.unit, self.k = matroid, weights, unit, k
        self.even, self.minimums = even, minimums
        self.total = sum(weights)
        self.only_sizes = isinstance(matroid, Uniform)
        self.is_counting = isinstance(matroid, Laminar | Quota)
        self.classes = matroid.chains if isinstance(matroid, Laminar) else []
        if isinstance(matroid, Quota):
            self.classes = matroid.group_of

    @cached_property
    def sizes(self) -> Range:  # type: ignore[override]
        n, rank = self.matroid.size, self.matroid.rank()
        return self.even_sizes if self.even else Range(n - (self.k - 1) * rank, rank)

    @property
    def even_sizes(self) -> Range:
        return self._share(self.matroid.size)

    def _share(self, count: int) -> Range:
        return Range(count // self.k, -(-count // self.k))

    @cached_property
    def counts(self) -> list[tuple[Sequence[int], Range]]:
        """Sets, and how many of each a part must hold, in the order of the certificate format."""
        quota = self.matroid
        groups = list(zip(quota.groups, quota.minimums)) if isinstance(quota, Quota) else []
        shared: list[Sequence[int]] = [range(quota.size), *(group for group, _ in groups)]
        counts = [(group, self._share(len(group))) for group in shared] if self.even else []
        return counts + [(g, Range(least, len(g))) for g, least in groups if self.minimums]

    @cached_property
    def _counted(self) -> list[tuple[frozenset[int], Range]]:
        return [(frozenset(group), limits) for group, limits in self.counts]

    def plain_bound(self, *, by_spread: bool) -> int:
        """The bound that needs no proof."""
        if by_spread:
            return int(self.total % self.k != 0)
        return max(-(-self.total // self.k), max(self.weights, default=0))

    def by_counting(self) -> tuple[Range, list[int]]:
        """Some load is at most the range's least, and some at least its most; and the proof.

        Of the t = q·k + j heaviest elements, the j parts with most of them hold j·(q + 1).
        """
        k, before = self.k, [0, *accumulate(sorted(self.weights, reverse=True))]
        lightest, heaviest = (self.total // k, 0), (-(-self.total // k), 0)
        for t in range(1, len(before)):
            q, j = (t - 1) // k, (t - 1) % k + 1
            held = before[t] - before[t - j * (q + 1)]
            if held > j * heaviest[0]:
                heaviest = -(-held // j), t
            if self.total - held < (k - j) * lightest[0]:
                lightest = (self.total - held) // (k - j), t
        return Range(lightest[0], heaviest[0]), sorted({lightest[1], heaviest[1]} - {0})

    def work_of_a_test(self, size: int) -> int:
        """Of testing so many elements for independence, in rough microseconds."""
        if self.is_counting or isinstance(self.matroid, Graphic):
            return 5 + size * (1 if self.is_counting else 3)
        return 20 + size * (5 + size)

    def allows(self, part: Part, effort: Effort) -> bool:
        effort.spend(2)
        if not self.sizes.least <= len(part) <= self.sizes.most:
            return False
        if self.only_sizes:
            return True
        effort.spend(self.work_of_a_test(len(part)) + len(self._counted) * (1 + len(part) // 30))
        counts = ((len(group.intersection(part)), limits) for group, limits in self._counted)
        within = all(least <= count <= most for count, (least, most) in counts)
        return within and self.matroid.is_independent(part)

    def trades(
        self, first: Part, second: Part, count: int, random: Random, effort: Effort
    ) -> list[Trade]:
        ours, theirs = (
            random.sample(p, min(len(p), SAMPLED_PER_TRADE * count)) for p in (first, second)
        )
        effort.spend(20 + 2 * (len(ours) + len(theirs)))
        if not self.is_counting:
            return self._by_circuits(first, second, ours[: min(count, MOST_SWAPS)], random, effort)
        trades: list[Trade] = []
        is_free = self.only_sizes and min(map(len, (first, second))) + count <= self.sizes.most
        singles = random.randint(0, count) if is_free else random.randint(0, RISKY_TRADES)
        for _ in range(singles):
            if ours and (not theirs or random.random() < 0.5):
                trades.append(((ours.pop(),), ()))
            elif theirs:
                trades.append(((), (theirs.pop(),)))
        if ours and theirs and random.random() < 0.5:
            trades.append(((ours.pop(),), (theirs.pop(),)))
        return (trades + self._within_classes(ours, theirs, random))[:count]

    def _within_classes(self, ours: list[int], theirs: list[int], random: Random) -> list[Trade]:
        """Swaps that change no count. Some join near weights, and so allow a fine aim."""
        classes: dict[Hashable, tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
        for side, elements in enumerate((ours, theirs)):
            for element in elements:
                classes[self.classes[element]][side].append(element)
        swaps: list[Trade] = []
        for given, taken in classes.values():
            near = random.randint(0, min(len(given), len(taken)))
            for offered in given, taken:
                offered[:near] = sorted(offered[:near], key=self.weights.__getitem__)
            swaps += [((u,), (t,)) for u, t in zip(given, taken)]
        random.shuffle(swaps)
        return swaps

    def _by_circuits(
        self, first: Part, second: Part, leaving: list[int], random: Random, effort: Effort
    ) -> list[Trade]:
        ours, theirs = map(self.matroid.independent_set, (first, second))
        effort.spend((2 + len(leaving)) * self.work_of_a_test(len(first)))
        trades: list[Trade] = []
        used: set[int] = set()
        for element in leaving:
            circuit = theirs.circuit(element)
            options = sorted(set(second if circuit is None else circuit) - used)
            partners = [(t,) for t in ours.replacements(element, options)] if options else []
            if choices := [*partners, *([()] if circuit is None else [])]:
                trades.append(((element,), random.choice(choices)))
                used.update(trades[-1][1])
        return trades
