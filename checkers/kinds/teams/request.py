"""What is asked of a roster: the parts' shares, their sizes, and who must stay together."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from gmpy2 import mpq

from checkers.reading.instances import ZERO
from checkers.reading.nodes import Document
from checkers.reading.rosters import Roster, Score
from checkers.reading.units import unit_of
from checkers.refusals import Invalid

# A part takes the memory of about this many coefficients, however short the file.
ROOM_PER_PART = 16


class Request:
    """A bundle holds the people that `together` ties, directly or through others.

    `sizes` gives each part's least and greatest size.
    """

    def __init__(self, document: Document) -> None:
        self.roster = roster = Roster(document.instance, "categories", "together", "apart")
        claim, self.k = document.claim, document.claim["k"].count(1)
        claim.budget.hold(claim["k"], self.k * (ROOM_PER_PART + len(roster.scores)))
        amounts = [mpq(1)] * self.k
        for key in "sizes", "shares":
            if key in claim:
                amounts = claim[key].rationals(self.k)
        total = sum(amounts, ZERO)
        if min(amounts) <= 0 or ("sizes" in claim and "shares" in claim):
            raise Invalid("teams-shares", claim, "either sizes or shares, and all positive")
        if "sizes" in claim and (total != roster.size or any(size % 1 for size in amounts)):
            raise Invalid("teams-sizes", claim["sizes"], f"must be whole, and sum to {roster.size}")
        self.shares = [amount / total for amount in amounts]
        self._largest_first = sorted(range(self.k), key=self.shares.__getitem__, reverse=True)
        self.by_weight = "shares" in claim and bool(roster.scores)
        self.sizes = [(0, roster.size)] * self.k if self.by_weight else self.windows(roster.size)
        self.bundles = _bundles(roster)
        self.bundle_of = {e: b for b, bundle in enumerate(self.bundles) for e in bundle}

    def window(self, count: int, part: int) -> tuple[int, int]:
        """The floor and the ceiling of a part's share of so many people."""
        target = count * self.shares[part]
        return int(target // 1), -int(-target // 1)

    def windows(self, count: int) -> list[tuple[int, int]]:
        return [self.window(count, part) for part in range(self.k)]

    def miss(self, parts: Sequence[int]) -> int:
        """How far outside its window a part's count lies, of a group with these parts."""
        counts = Counter(parts)
        # Of the parts with none of them, those with the largest shares miss by most.
        visited = {*counts, *self._largest_first[: len(counts) + 1]}
        targets = ((counts[p], len(parts) * self.shares[p]) for p in visited)
        return int(max(max(0, target // 1 - n, n + -target // 1) for n, target in targets))

    def scale(self, score: Score) -> mpq:
        """One column counts as it is. Each of several counts in its own largest entry."""
        return max(map(abs, score.values), default=ZERO) * (len(self.roster.scores) > 1) or mpq(1)

    def spread(self, loads: Sequence[mpq]) -> mpq:
        """The most that a part is above its share of the total, plus the most that one is below."""
        total = sum(loads, ZERO)
        errors = [load - share * total for load, share in zip(loads, self.shares)]
        return max(errors) - min(errors)

    def least_spread(self, score: Score) -> mpq:
        """Loads are whole units, and no such loads spread less than the largest remainders do."""
        unit = unit_of(score.values)
        total = sum(score.values, ZERO) / unit
        targets = [share * total for share in self.shares]
        targets_by_remainder = sorted(range(self.k), key=lambda p: -(targets[p] % 1))
        raised = set(targets_by_remainder[: int(sum(target % 1 for target in targets))])
        return self.spread([(t // 1 + (p in raised)) * unit for p, t in enumerate(targets)])

    def theorem_bound(self) -> mpq:
        """Twice Theorem 10's 2Δ·max W. A column with both signs is the difference of two rows."""
        scores, largest = self.roster.scores, ZERO
        for score in scores:
            sums = (sum(abs(score.values[e]) for e in bundle) for bundle in self.bundles)
            rows = 1 + (min(score.values, default=ZERO) < 0 < max(score.values))
            largest = max(largest, rows * max(sums, default=ZERO) / self.scale(score))
        return 4 * len(scores) * largest


def _bundles(roster: Roster) -> list[list[int]]:
    """In the order of their first members."""
    groups = [group for column in roster.together for group in column.groups.values()]
    groups_of: list[list[int]] = [[] for _ in range(roster.size)]
    for g, group in enumerate(groups):
        for e in group:
            groups_of[e].append(g)
    bundles, seen = [], set()
    for first in range(roster.size):
        if first not in seen:
            seen.add(first)
            bundles.append(bundle := [first])
            for e in bundle:
                for g in groups_of[e]:
                    bundle += [other for other in groups[g] if other not in seen]
                    seen.update(groups[g])
                    groups[g] = []
    return bundles
