"""Swaps that shrink the spread and keep EF1. The effort is counted, not timed, so runs repeat."""

from __future__ import annotations

from bisect import bisect_left, insort
from collections.abc import Iterator, Sequence
from heapq import nsmallest
from itertools import chain, combinations, islice
from math import isqrt

from certify.engines.improving.meeting import narrowing
from certify.engines.splitting.allocation import Allocation, Step
from certify.models.matroids import IndependentSet
from certify.values.budget import Budget

Bundle = tuple[int, ...]
# What the heavier part gives, and what it takes.
Swap = tuple[Bundle, Bundle]

# Effort is roughly the number of elements looked at.
BASE_EFFORT, EFFORT_PER_ELEMENT = 200_000, 10
# Of the swaps with the best weights, so many are tested for independence.
TESTED = 40
# A large part offers at most so many elements, or easy swaps: paired, that is choice enough.
MOST_CHOICES = 5_000
# Parts of at most this many elements also trade bundles of two, and of three.
BUNDLES_UP_TO = {2: 60, 3: 16}
# Two lists of √(largest weight) choices meet in the middle at nearly every weight; with this
# factor, a few times over.
CHOICE_FACTOR = 3
# Putting a part on the mean is worth a swap only if that shifts at least one in so many of the gap.
GAP_PARTS = 4
# A prime stride through a part's elements samples all of its weights.
STRIDE = 1_000_003
# The effort of testing one swap for independence.
TEST_EFFORT = 10


def polish(allocation: Allocation, budget: Budget) -> list[Step]:
    """Swap until the loads are as even as integers can be, or effort or time runs out."""
    search = _Search(allocation)
    steps: list[Step] = []
    while not budget.expired() and (step := search.improve(budget)):
        steps.append(step)
        budget.report(f"polishing: {len(steps)} swaps")
    return steps


class _Search:
    def __init__(self, allocation: Allocation) -> None:
        self._allocation = allocation
        self._weights, self._loads = allocation.weights, allocation.loads
        self._mean = sum(self._loads) // len(self._loads)
        self._rank = allocation.matroid.rank()
        self._effort = BASE_EFFORT + EFFORT_PER_ELEMENT * len(self._weights)
        self._ranking = sorted((load, part) for part, load in enumerate(self._loads))
        self._members = allocation.members
        self._sorted: dict[int, list[tuple[int, Bundle]]] = {}
        self._resume = 0
        self._choices = min(CHOICE_FACTOR * isqrt(max(self._weights, default=0)), MOST_CHOICES)

    def _by_weight(self, part: int) -> list[tuple[int, Bundle]]:
        """Made on first use, since the easy swaps of a large graph do without it."""
        if part not in self._sorted:
            weight, members = self._weights.__getitem__, sorted(self._members[part])
            self._sorted[part] = [(weight(e), (e,)) for e in sorted(members, key=weight)]
        return self._sorted[part]

    def improve(self, budget: Budget) -> Step | None:
        """Make one swap that involves a heaviest or a lightest part, if one is found."""
        for i, j in self._pairs():
            for finder in self._by_ease, self._by_weights, self._by_circuits, self._by_bundles:
                if self._effort <= 0 or budget.expired():
                    return None
                for given, taken in finder(i, j):
                    if self._keeps_ef1(i, j, given, taken) and self._legal(i, j, given, taken):
                        self._apply(i, j, given, taken)
                        return Step((i, j), sorted(given + taken))
        return None

    def _pairs(self) -> Iterator[tuple[int, int]]:
        ranking = self._ranking
        (least, lightest), (most, heaviest) = ranking[0], ranking[-1]
        for step in range(len(ranking) - 1):
            self._effort -= 1
            (low, light), (high, heavy) = ranking[step], ranking[-1 - step]
            if most - low > 1:
                yield heaviest, light
            if step and high - least > 1:
                yield heavy, lightest

    def _aim(self, i: int, j: int) -> tuple[int, int]:
        """The gap, and the weight to shift: what puts a part on the mean, or else half the gap."""
        gap = self._loads[i] - self._loads[j]
        to_mean = min(self._loads[i] - self._mean, self._mean - self._loads[j])
        return gap, to_mean if GAP_PARTS * to_mean >= gap else gap // 2

    def _nearest(
        self, i: int, j: int, gives: list[tuple[int, Bundle]], takes: list[tuple[int, Bundle]]
    ) -> list[Swap]:
        """The swaps whose weights come closest to the aim. `takes` is sorted."""
        gap, aim = self._aim(i, j)
        self._effort -= len(gives) + len(takes)
        # The gap, less what is given, plus what is taken, is what the swap leaves of the gap.
        rests, sums = [gap - weight for weight, _ in gives], [weight for weight, _ in takes]
        found = (
            (abs(gap - rest - aim), gives[ours][1], takes[theirs][1])
            for rest, ours, theirs in narrowing(rests, sums, gap - aim, gap)
        )
        return [(given, taken) for _, given, taken in nsmallest(TESTED, found)]

    def _by_ease(self, i: int, j: int) -> Iterator[Swap]:
        """Up to four of the swaps that need no search. They can nearly cancel, for a fine aim."""
        if len(self._members[i]) <= max(BUNDLES_UP_TO.values()):
            return
        weights, part = self._weights, self._allocation.part
        self._effort -= len(self._members[i]) // 2
        shifts: list[tuple[int, Bundle]] = [
            (weights[u] - weights[t], (u, t)) for u, t in part(i).easy_swaps(part(j))
        ]
        doubles = (
            (one + other, first + second)
            for step in range(1, len(shifts))
            for (one, first), (other, second) in zip(shifts, shifts[step:])
        )
        shifts = [*shifts, *islice(doubles, max(self._choices - len(shifts), 0))]
        negated = sorted([(0, ()), *((-shift, pairs) for shift, pairs in shifts)])
        for first, second in self._nearest(i, j, shifts, negated):
            if set(first).isdisjoint(second):
                yield (first + second)[::2], (first + second)[1::2]

    def _by_weights(self, i: int, j: int) -> list[Swap]:
        nothing: list[tuple[int, Bundle]] = [(0, ())] * (len(self._members[j]) < self._rank)
        gives = self._by_weight(i)[:: 1 + len(self._members[i]) // MOST_CHOICES]
        return self._nearest(i, j, gives, nothing + self._by_weight(j))

    def _by_circuits(self, i: int, j: int) -> Iterator[Swap]:
        """Where few swaps are independent, as in a large graph, start from those that are."""
        gap, aim = self._aim(i, j)
        weights, ours, theirs = self._weights, self._by_weight(i), self._by_weight(j)
        first, second = self._allocation.part(i), self._allocation.part(j)
        for _ in ours:
            # Go on from where the last search stopped.
            self._resume += STRIDE
            weight, (u,) = ours[self._resume % len(ours)]
            self._effort -= 1
            if self._effort <= 0:
                return
            if weight >= gap and (
                bisect_left(theirs, (weight - gap + 1,)) == bisect_left(theirs, (weight,))
            ):
                continue
            circuit = second.circuit(u)
            if circuit is None and 0 < weight < gap:
                yield (u,), ()
            options = second.members if circuit is None else circuit
            self._effort -= len(options)
            useful = [t for t in options if 0 < weight - weights[t] < gap]
            partners = first.replacements(u, useful) if useful else []
            for t in sorted(partners, key=lambda t: abs(weight - weights[t] - aim)):
                yield (u,), (t,)

    def _by_bundles(self, i: int, j: int) -> Iterator[Swap]:
        ours, theirs = (sorted(self._allocation.members[part]) for part in (i, j))
        for size, limit in BUNDLES_UP_TO.items():
            if size <= max(len(ours), len(theirs)) <= limit:
                # Full parts can only trade bundles of the same size.
                least = size if len(ours) == len(theirs) == self._rank else 0
                gives, takes = (self._bundles(part, least, size) for part in (ours, theirs))
                yield from self._nearest(i, j, gives, takes)

    def _bundles(self, part: list[int], least: int, most: int) -> list[tuple[int, Bundle]]:
        bundles = (b for size in range(least, most + 1) for b in combinations(part, size))
        return sorted((self._weigh(bundle), bundle) for bundle in bundles)

    def _weigh(self, bundle: Bundle) -> int:
        return sum(map(self._weights.__getitem__, bundle))

    def _keeps_ef1(self, i: int, j: int, given: Bundle, taken: Bundle) -> bool:
        """The least load does not fall, so only the two changed parts can break EF1."""
        shift = self._weigh(given) - self._weigh(taken)
        loads = self._loads[i] - shift, self._loads[j] + shift
        least = min([*loads, *(load for load, part in self._ranking[:3] if part not in (i, j))])
        for part, load, leaving, entering in (
            (i, loads[0], given, taken),
            (j, loads[1], taken, given),
        ):
            held = (e for e in chain(entering, self._members[part]) if e not in leaving)
            if load > least and all(load - self._weights[e] > least for e in held):
                return False
        return True

    def _legal(self, i: int, j: int, given: Bundle, taken: Bundle) -> bool:
        self._effort -= TEST_EFFORT
        part = self._allocation.part
        return _can_trade(part(i), given, taken) and _can_trade(part(j), taken, given)

    def _apply(self, i: int, j: int, given: Bundle, taken: Bundle) -> None:
        for part in i, j:
            del self._ranking[bisect_left(self._ranking, (self._loads[part], part))]
        self._allocation.exchange(i, j, given, taken)
        for part, leaving, entering in (i, given, taken), (j, taken, given):
            insort(self._ranking, (self._loads[part], part))
            if (listed := self._sorted.get(part)) is None:
                continue
            for e in leaving:
                del listed[bisect_left(listed, (self._weights[e], (e,)))]
            for e in entering:
                insort(listed, (self._weights[e], (e,)))


def _can_trade(part: IndependentSet, leaving: Sequence[int], entering: Sequence[int]) -> bool:
    if len(leaving) == len(entering) == 1:
        return bool(part.replacements(leaving[0], entering))
    for element in leaving:
        part.remove(element)
    added = []
    for element in entering:
        if not part.can_add(element):
            break
        part.add(element)
        added.append(element)
    for element in added:
        part.remove(element)
    for element in leaving:
        part.add(element)
    return len(added) == len(entering)
