"""Move a point that nearly lies in its polytope, such as a float solver's, to one that does."""

import math
from collections.abc import Sequence

from gmpy2 import mpq

from certify.engines.lp.flats import connected_flats
from certify.engines.lp.membership import contradiction, find_violation, to_integers
from certify.engines.lp.program import ONE, ZERO
from certify.engines.lp.separation import Separator
from certify.models.matroids import Laminar, Matroid
from certify.problems.rounding.model import RoundingModel
from certify.values.budget import Budget

# Any value is close to some fraction; only one this simple is likely to be what was meant.
SIMPLE_DENOMINATOR = 2520


def distance(x: Sequence[mpq], y: Sequence[mpq]) -> mpq:
    """The largest difference in any entry."""
    return max((abs(a - b) for a, b in zip(x, y, strict=True)), default=ZERO)


def simplest_between(low: mpq, high: mpq) -> mpq:
    """The fraction with the least denominator in a closed interval, by continued fractions."""
    p, q, next_p, next_q = 0, 1, 1, 0
    while (whole := -(-low.numerator // low.denominator)) > high:
        p, q, next_p, next_q = next_p, next_q, (whole - 1) * next_p + p, (whole - 1) * next_q + q
        low, high = 1 / (high - whole + 1), 1 / (low - whole + 1)
    return mpq(whole * next_p + p, whole * next_q + q)


def snap_point(model: RoundingModel, x: Sequence[mpq], budget: Budget) -> list[mpq]:
    """A point of the polytope near x; x itself if it is one."""
    clamped = [min(max(value, ZERO), ONE) for value in x]
    if model.matroid is None:
        return clamped
    mended = _Mending(model.matroid, clamped, budget).finish()
    # 0.333, 0.333, 0.333 most likely meant thirds, which are no farther away than the mended point.
    reach = distance(x, mended)
    simple = list(mended)
    for part in _parts(model.matroid):
        if any(mended[e] != x[e] for e in part):
            guess = _simple_values([clamped[e] for e in part], reach)
            if guess and sum(guess) == sum(mended[e] for e in part):
                for e, value in zip(part, guess):
                    simple[e] = value
    return mended if find_violation(model.matroid, simple, budget) else simple


def _simple_values(values: list[mpq], reach: mpq) -> list[mpq] | None:
    """The simplest fractions within reach, if they have a small common denominator."""
    simple, denominator = [], 1
    for value in values:
        simple.append(simplest_between(max(value - reach, ZERO), value + reach))
        denominator = math.lcm(denominator, int(simple[-1].denominator))
        if denominator > SIMPLE_DENOMINATOR:
            return None
    return simple


def _parts(matroid: Matroid) -> list[list[int]]:
    """Sets whose totals are the same in every basis, and which do not constrain each other."""
    if isinstance(matroid, Laminar):
        parts: dict[int, list[int]] = {}
        for e, chain in enumerate(matroid.chains):
            parts.setdefault(chain[-1] if chain else -1 - e, []).append(e)
        return list(parts.values())
    return [sorted(flat.members) for flat in connected_flats(matroid, list(range(matroid.size)))]


class _Mending:
    """Lowers the point until no set is over its rank, then raises it until it is full."""

    def __init__(self, matroid: Matroid, x: list[mpq], budget: Budget) -> None:
        self._matroid, self._budget = matroid, budget
        mass, self._scale = to_integers(x)
        self._amounts = [mass.get(e, 0) for e in range(len(x))]
        self._separator = Separator(self._scale, budget)

    def finish(self) -> list[mpq]:
        amounts = self._amounts
        # Fractional entries change first, so that what was 0 or 1 stays so if it can.
        order = sorted(range(len(amounts)), key=lambda e: (abs(2 * amounts[e] - self._scale), e))
        priority = {e: at for at, e in enumerate(order)}
        parts = _parts(self._matroid)
        totals = [self._matroid.rank(part) * self._scale for part in parts]
        for part, total in zip(parts, totals):
            self._spread(part, total)
        self._lower(priority)
        # Each part keeps a stack of its elements that may still have room.
        stacks = [sorted(part, key=lambda e: -priority[e]) for part in parts]
        while True:
            raised = []
            for part, stack, total in zip(parts, stacks, totals):
                if lack := total - sum(amounts[e] for e in part):
                    if not stack:
                        raise contradiction(self._matroid, "a full point is short of the rank")
                    raised.append(e := stack.pop())
                    amounts[e] = min(self._scale, amounts[e] + lack)
            if not raised:
                return [mpq(amount, self._scale) for amount in amounts]
            full = self._lower(priority | dict.fromkeys(raised, -1))
            stacks = [[e for e in stack if e not in full] for stack in stacks]

    def _spread(self, part: list[int], total: int) -> None:
        """Share what a part's total misses evenly, lest many small errors land on one entry."""
        amounts = self._amounts
        lack = total - sum(amounts[e] for e in part)
        fractional = [e for e in part if 0 < amounts[e] < self._scale]
        for at, e in enumerate(fractional):
            amounts[e] = min(max(amounts[e] + (lack + at) // len(fractional), 0), self._scale)

    def _lower(self, priority: dict[int, int]) -> set[int]:
        """Take each set's excess from its first elements. Returns the sets that end up full."""
        amounts, scale, lowered = self._amounts, self._scale, []
        while cuts := self._separator.cuts(
            self._matroid, {e: a for e, a in enumerate(amounts) if a}
        ):
            self._budget.check()
            for cut in sorted(cuts, key=lambda cut: len(cut.members)):
                lowered.append(cut)
                excess = sum(amounts[e] for e in cut.members) - cut.most * scale
                for e in sorted(cut.members, key=priority.__getitem__):
                    taken = max(0, min(excess, amounts[e]))
                    amounts[e] -= taken
                    excess -= taken
        tight = (cut for cut in lowered if sum(amounts[e] for e in cut.members) == cut.most * scale)
        return {e for cut in tight for e in cut.members}
