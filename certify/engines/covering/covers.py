"""The plain search for a cover in a list: take the element with fewest options, and try each.

It does to a case what `Case.after` and `Case.sifted` do, in a few microseconds.
"""

from __future__ import annotations

from gmpy2 import mpz, popcount

from certify.engines import tariffs
from certify.engines.covering.cases import NO_PARTS, CoverCase, Mean, is_full, mean_of, narrowed
from certify.engines.covering.lists import PartList
from certify.engines.covering.rows import Ends
from certify.engines.splitting.refutations import Full, PartStep
from certify.engines.work import Effort
from certify.models.splits.model import Part

# Each part that is taken is a level of recursion.
DEEPEST = 200


class _Stop(Exception):
    """At a solution, at the last node, or in a case that takes more than this search has."""


class Cover:
    """After `search`, there is a `solution`, or `steps` close the case, or neither."""

    def __init__(self, case: CoverCase, listed: PartList) -> None:
        self.case, self.listed, self.puzzle = case, listed, case.puzzle
        self.steps: list[PartStep] = []
        self.solution: tuple[Part, ...] | None = None
        self._most, self._least = case.most.tolist(), (case.most - self.puzzle.slack).tolist()
        self._loose = (case.most * self.puzzle.slack).nonzero()[0].tolist()
        self._taken: list[Part] = []
        self._excesses = [listed.by_excess(own) for own in case.filters]
        self._means: dict[tuple[int, ...], list[Mean | None]] = {}
        self._nodes = self._work = 0

    def search(self, nodes: int, effort: Effort) -> bool:
        """Whether it came to an end within so many nodes."""
        case, holding = self.case, self.listed.holding
        needed = [(0, e, holding.get(e, NO_PARTS)) for e in case.least.nonzero()[0].tolist()]
        self._nodes = nodes
        try:
            self._visit(case.alive, needed, case.counts, list(case.ranges), list(case.gaps), {})
            return True
        except _Stop:
            return self.solution is not None
        finally:
            per_node = tariffs.COVER_NODE(len(case.ranges), len(case.gaps), len(self.listed.parts))
            tests = self._work * (3000 + len(self.listed.parts)) // 12_000
            effort.spend(
                tariffs.COVER_SEARCH(len(self._most), (nodes - self._nodes) * per_node + tests)
            )

    def _visit(
        self,
        alive: mpz,
        needed: list[tuple[int, int, mpz]],
        counts: tuple[int, ...],
        ranges: list[Ends],
        gaps: list[int],
        totals: dict[int, int],
    ) -> None:
        """`needed` has the scarcest elements of the case before first, which ends most at once.

        `totals` has, by measure, the sum of the values of the parts that are left, if known.
        """
        self._nodes -= 1
        least, ranked = self._least, list[tuple[int, int, mpz]]()
        for _, e, holding in needed:
            if least[e] > 0:
                if not (options := alive & holding):
                    self._work += tariffs.PASS(len(ranked))
                    return self.steps.append(e)
                ranked.append((popcount(options), e, holding))
        if not ranked:
            self.solution = self.case.after(self._taken).solution()
        if not ranked or self._nodes < 0 or len(self._taken) > DEEPEST:
            raise _Stop
        self._work += tariffs.RANKING(len(ranked))
        ranked.sort()
        _, e, holding = ranked[0]
        listed, most, is_downward = self.listed, self._most, self.puzzle.is_downward
        by_copies, options = listed.by_copies, alive & holding
        self.steps.append(Full(e) if is_downward else e)
        p: int | None = -1
        while p is not None and (p := options.bit_scan1(p + 1)) is not None:
            part = listed.part(p)
            if is_downward and not is_full(self.puzzle, part, listed.addable(p), least):
                continue
            rest, held, c = alive, list(part.held()), part.kind
            for member, copies in held:
                most[member] -= copies
                least[member] -= copies
                rest &= by_copies[member][most[member]]
            fewer = (*counts[:c], counts[c] - 1, *counts[c + 1 :])
            if not fewer[c]:
                rest &= listed.outside[c]
            less = gaps and [gap - own[p] for gap, (own, _) in zip(gaps, self._excesses)]
            for gap, (_, ladder) in zip(less, self._excesses):
                rest &= ladder[gap]
            narrow, left = ranges, totals
            if ranges:
                rest, narrow, left = self._narrow(rest, p, fewer, ranges, totals)
            self._taken.append(part)
            self._visit(rest, ranked, fewer, narrow, less, left)
            self._taken.pop()
            for member, copies in held:
                most[member] += copies
                least[member] += copies
            alive = alive.bit_clear(p)
        return None

    def _narrow(
        self,
        alive: mpz,
        p: int,
        counts: tuple[int, ...],
        ranges: list[Ends],
        totals: dict[int, int],
    ) -> tuple[mpz, list[Ends], dict[int, int]]:
        puzzle, most = self.puzzle, self._most
        if (means := self._means.get(counts)) is None:
            means = self._means[counts] = [mean_of(puzzle, own, counts) for own in puzzle.spreads]
        is_settled = not (self._loose and any(most[e] for e in self._loose))
        narrow, left = list(ranges), {}
        for at, (values, up, down) in enumerate(self.listed.by_value):
            low = high = value = values[p]
            if (mean := means[at]) and is_settled:
                if at in totals and value is not None:
                    total = totals[at] - value
                else:
                    total = mean.step * int(puzzle.entries[mean.column] @ most) + mean.constants
                left[at], low, high = total, total // mean.parts, -(-total // mean.parts)
                if value is not None:
                    low, high = (value if value < low else low), (value if value > high else high)
            if low is not None and high is not None:
                cap = puzzle.spreads[at].cap
                narrow[at] = a, b = narrowed(ranges[at], low, high, cap)
                if a > b:
                    return NO_PARTS, narrow, left
                alive &= down[-a] & up[b + cap]
        return alive, narrow, left
