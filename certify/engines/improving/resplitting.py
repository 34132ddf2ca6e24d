"""Splitting a few parts afresh: list the sets that could be a part, and seek a cover."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from math import comb, inf

import numpy

from certify.engines import tariffs
from certify.engines.improving.splitting import Part, Range, Splitting
from certify.engines.improving.subsets import Listing, Subsets, TooMany, binding
from certify.engines.work import Effort

# Sets in each half of the items. Two parts get enough for 40 items, about half a second's work.
HALF_FOR_TWO, HALF_FOR_MORE = 2**20, 2**17
# Sets among which a cover is sought; each step of that search takes time in proportion.
MOST_SETS = 3000
# Work on one cover of a few parts: other parts are a better bet than a longer search.
WORK_ON_A_FEW = 15_000
# Choices of parts that may fail, for each part there is, before one more part is taken in.
TRIES_PER_PART = 2
# A new split must be cheaper by more than rounding could account for, or equal ones would take
# turns for ever.
CHEAPER = 1 - 1e-12


class _Cover:
    """Depth-first search for the cheapest disjoint sets that hold every item, on sets as bits."""

    def __init__(
        self,
        splitting: Splitting,
        items: list[int],
        listing: Listing,
        cost_of: Callable[[int], float],
        effort: Effort,
    ) -> None:
        self.splitting, self.items, self.cost_of, self.effort = splitting, items, cost_of, effort
        loads = listing.loads.tolist()
        costs = list(map(cost_of, loads))
        order = sorted(range(len(loads)), key=lambda at: (costs[at], splitting.random.random()))
        self.members = listing.members[order]
        self.loads, self.costs = [loads[at] for at in order], [costs[at] for at in order]
        holds = numpy.zeros((len(items) + 1, len(order)), bool)
        holds[self.members.T, numpy.arange(len(order))] = True
        rows = numpy.packbits(holds[:-1], axis=1, bitorder="little")
        self.sets_with = [int.from_bytes(row.tobytes(), "little") for row in rows]
        self.allowed: dict[int, bool] = {}
        self.banned = 0
        self.bound, self.end = inf, 0
        self.found: list[Part] | None = None
        effort.spend(tariffs.ORDERING_SETS(len(order) + len(items)))

    def search(self, parts: int, bound: float, work: int) -> list[Part] | None:
        """A cover by so many parts that costs less than `bound`."""
        self.bound, self.end = bound, self.effort.spent + work
        load = self.splitting.weigh(self.items)
        self._extend([], list(range(len(self.items))), (1 << len(self.loads)) - 1, parts, load, 0.0)
        return self.found

    def _part(self, positions: Sequence[int]) -> Part:
        return [self.items[at] for at in positions]

    def _extend(
        self, taken: list[list[int]], left: list[int], free: int, parts: int, load: int, cost: float
    ) -> None:
        effort, rules = self.effort, self.splitting.rules
        if parts == 1 or not left:
            last = [self._part(left), *([] for _ in range(parts - 1))]
            cost += sum(self.cost_of(self.splitting.weigh(part)) for part in last)
            if cost < self.bound and all(rules.allows(part, effort) for part in last):
                self.bound, self.found = cost, [*map(self._part, taken), *last]
            return
        effort.spend(tariffs.COVERING_STEP(len(left), len(left) * free.bit_length()))
        options = min((self.sets_with[at] & free for at in left), key=int.bit_count)
        while options and self.bound > 0 and effort.spent < self.end and not effort.exhausted:
            at = (options & -options).bit_length() - 1
            options &= options - 1
            effort.spend(tariffs.TRYING_A_SET())
            if cost + self.costs[at] >= self.bound:
                break
            # Costs are convex, so the rest is cheapest when it is shared equally.
            rest_load = load - self.loads[at]
            share = rest_load // (parts - 1)
            least = (parts - 1) * min(self.cost_of(share), self.cost_of(share + 1))
            if cost + self.costs[at] + least >= self.bound:
                continue
            members = [item for item in self.members[at].tolist() if item >= 0]
            if at not in self.allowed:
                self.allowed[at] = rules.allows(self._part(members), effort)
                self.banned |= (not self.allowed[at]) << at
            if self.allowed[at]:
                used = self.banned
                for item in members:
                    used |= self.sets_with[item]
                rest = [item for item in left if item not in members]
                spent = cost + self.costs[at]
                self._extend([*taken, members], rest, free & ~used, parts - 1, rest_load, spent)


def cover_within(
    splitting: Splitting, listing: Listing, loads: Range, work: int, effort: Effort
) -> list[Part] | None:
    """A split of all items with every load within `loads`, out of these sets."""

    def cost_of(load: int) -> float:
        return 0.0 if loads.least <= load <= loads.most else inf

    items = list(range(len(splitting.weights)))
    return _Cover(splitting, items, listing, cost_of, effort).search(splitting.k, 1.0, work)


class Resplitting:
    """A neighbourhood. It takes in more parts at a time as fewer stop helping."""

    def __init__(self, splitting: Splitting) -> None:
        self.splitting = splitting
        self._count, self._failures = 2, 0

    def __call__(self, effort: Effort) -> bool:
        k = self.splitting.k
        while self._count <= k and not effort.exhausted:
            try:
                if self._resplit(self._some_parts(), effort):
                    self._failures = 0
                    return True
            except TooMany:
                self._count = k
                self._failures = TRIES_PER_PART * k
            self._failures += 1
            if self._failures >= min(TRIES_PER_PART * k, 2 * comb(k, self._count) - 1):
                self._count, self._failures = self._count + 1, 0
        return False

    def _some_parts(self) -> list[int]:
        """A heaviest or a lightest part, often both, and others at random."""
        splitting = self.splitting
        order = splitting.random.sample(range(splitting.k), splitting.k)
        ends = [pick(order, key=splitting.loads.__getitem__) for pick in (max, min)]
        if splitting.by_spread:
            splitting.random.shuffle(ends)
        first = ends[: splitting.random.randint(1, 2)]
        return list(dict.fromkeys(first + order))[: self._count]

    def _resplit(self, chosen: list[int], effort: Effort) -> bool:
        splitting, count = self.splitting, len(chosen)
        items = [item for at in chosen for item in splitting.parts[at]]
        weights = [splitting.weights[item] for item in items]
        total, top = sum(weights), max(splitting.loads)
        bottom = min(splitting.loads) if splitting.by_spread else -1
        loads = Range(
            max(bottom, total - (count - 1) * top), min(top, total - (count - 1) * bottom)
        )
        width = count * max(1, top - min(splitting.loads))
        effort.spend(tariffs.PICKING_PARTS(splitting.k))

        def cost_of(load: int) -> float:
            """Squares even the parts out, but a part fewer at an extreme counts for more."""
            if not bottom <= load <= top:
                return inf
            return ((count * load - total) / width) ** 2 + count**3 * (load in (top, bottom))

        bound = sum(cost_of(splitting.loads[at]) for at in chosen) * CHEAPER
        sizes = binding(splitting.rules.sizes, weights, loads)
        subsets = Subsets(
            weights, top, sizes, HALF_FOR_TWO if count == 2 else HALF_FOR_MORE, effort
        )
        listing = subsets.within(loads, MOST_SETS, effort, centre=total // count)
        found = _Cover(splitting, items, listing, cost_of, effort).search(
            count, bound, WORK_ON_A_FEW
        )
        if found:
            splitting.adopt(dict(zip(chosen, found)), effort)
        return found is not None
