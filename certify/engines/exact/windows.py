"""Lower bounds on a makespan or a spread by prices, and the splits to which they point.

A *window* is a range for all loads. It is *open* unless prices refute it.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from functools import partial

from certify.engines.exact.knapsacks import ByLoad, ByPrice, Knapsack, Listed
from certify.engines.exact.patterns import Patterns, Refutation
from certify.engines.improving.descent import SECOND, Effort
from certify.engines.improving.resplitting import cover_within
from certify.engines.improving.splitting import Range, Splitting
from certify.engines.improving.subsets import Listing, Subsets, TooMany, binding

# Cells of a table by load: so few that nothing is quicker, and as many as check in about a second.
FEW_CELLS, MOST_CELLS = 600_000, 6_000_000
# Sets of one half of the items: 40 items without other limits, which check in a few seconds.
MOST_IN_A_HALF = 2**20
# Listed sets, all of which are priced in every round.
MOST_LISTED = 40_000
# Tables hold loads in 64 bits, with room for sums.
LONGEST_IN_A_TABLE = 2**58
# Work on one attempt to fill a window by diving, and by covering.
DIVE, COVER = SECOND, SECOND // 2


class Windows:
    def __init__(self, splitting: Splitting) -> None:
        self.splitting = splitting
        self._patterns = Patterns(splitting.weights, splitting.k)
        self._patterns.learn(splitting.parts)
        # By the sizes that count; None where there are too many.
        self._subsets: dict[Range | None, Subsets | None] = {}

    def _listing(self, loads: Range, sizes: Range | None, effort: Effort) -> Listing | None:
        known = self._subsets.get(sizes)
        if sizes not in self._subsets or (known and known.most_load < loads.most):
            known, most = None, max(loads.most, *self.splitting.loads)
            with suppress(TooMany):
                known = Subsets(self.splitting.weights, most, sizes, MOST_IN_A_HALF, effort)
            self._subsets[sizes] = known
        return known.within(loads, MOST_LISTED, effort) if known else None

    def _knapsack(self, loads: Range, allowed: Range, effort: Effort) -> Knapsack | None:
        weights = self.splitting.weights
        sizes = binding(allowed, weights, loads)
        cells = ByLoad.cells(len(weights), loads, sizes)
        if cells > FEW_CELLS and (found := self._listing(loads, sizes, effort)) and found.complete:
            return Listed(weights, loads, sizes, found)
        if cells <= MOST_CELLS:
            return ByLoad(weights, loads, sizes)
        return ByPrice(weights, loads.most) if self.splitting.total < LONGEST_IN_A_TABLE else None

    def _decide(self, loads: Range, effort: Effort) -> Refutation | Range:
        """A refutation, or else a window inside this one that is still open."""
        sizes = self.splitting.rules.sizes
        knapsack = None if effort.exhausted else self._knapsack(loads, sizes, effort)
        found = knapsack and self._patterns.decide(knapsack, effort)
        if isinstance(found, Refutation):
            return found
        used = [self._patterns.load(pattern) for pattern, _ in found or ()]
        return Range(max(loads.least, min(used)), max(used)) if used else loads

    def fill(self, loads: Range, sizes: Range, effort: Effort) -> None:
        """Look for a split within a window, into parts of these sizes, and adopt it."""
        splitting, rules, parts = self.splitting, self.splitting.rules, None
        if rules.only_sizes and not effort.exhausted:
            knapsack = self._knapsack(loads, sizes, effort)
            parts = knapsack and self._patterns.dive(knapsack, splitting.random, effort.share(DIVE))
        if parts and all(rules.allows(part, effort) for part in parts):
            splitting.adopt(dict(enumerate(parts)), effort)
        elif not effort.exhausted:
            listing = self._listing(loads, binding(sizes, splitting.weights, loads), effort)
            if listing and (covered := cover_within(splitting, listing, loads, COVER, effort)):
                splitting.adopt(dict(enumerate(covered)), effort)

    def _first_open(
        self, window: Callable[[int], Range], first: int, last: int, effort: Effort
    ) -> tuple[int, list[Refutation]]:
        """The least x from `first` on whose window is open, taking that of `last` to be so.

        Windows grow with x. The answer is most often at an end, so those are asked first.
        """
        refuted, ends = [], [first, last - 1]
        while first < last:
            x = ends.pop(0) if ends else (first + last) // 2
            if not first <= x < last:
                continue
            found = self._decide(asked := window(x), effort)
            if isinstance(found, Refutation):
                first, refuted = x + 1, [found]
            else:
                # Where only one end of the window moves, the mixture tells how far it could go.
                moves_top = window(x + 1).most > asked.most
                spare = asked.most - found.most if moves_top else found.least - asked.least
                last = max(first, x - spare)
        return first, refuted

    def below(self, makespan: int) -> Range:
        """The window of a makespan: a part must take what the others cannot."""
        return Range(max(0, self.splitting.total - (self.splitting.k - 1) * makespan), makespan)

    def bound_makespan(
        self, lower: int, upper: int, effort: Effort
    ) -> tuple[int, list[Refutation]]:
        """A lower bound from `lower` to `upper` and, if it is above `lower`, its proof."""
        return self._first_open(self.below, lower, upper, effort)

    def bound_spread(
        self, ends: Range, effort: Effort
    ) -> tuple[int, list[Refutation], list[Range]]:
        """A lower bound, its proof, and the narrowest open windows.

        Some load is at most `ends.least`, and some at least `ends.most`. The walk takes the least
        load upwards, and at each step finds the least greatest load that goes with it.
        """
        if not isinstance(self._decide(ends, effort), Refutation):
            return ends.most - ends.least, [], [ends]
        k, total, threshold = self.splitting.k, self.splitting.total, self.splitting.best.value - 1
        proof, narrowest, high = [], [], ends.most
        while True:
            low = max(0, high - threshold, -(((k - 1) * threshold - total) // k))
            top = (total + (k - 1) * threshold) // k
            if low > ends.least:
                break
            high, refuted = self._first_open(partial(Range, low), high, top + 1, effort)
            proof += refuted
            if high > top:
                break
            if high - low <= threshold:
                window = partial(_ending_at, high)
                spread, _ = self._first_open(window, high - ends.least, high - low, effort)
                narrowest.append(window(spread))
                threshold = spread - 1
        return threshold + 1, proof, narrowest[::-1]


def _ending_at(most: int, spread: int) -> Range:
    return Range(most - spread, most)
