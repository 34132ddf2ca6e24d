"""The ways to split a case: by a range, by the parts that are used, or by an element."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
from gmpy2 import popcount

from certify.engines import tariffs
from certify.engines.covering.cases import NO_PARTS, CoverCase, is_full
from certify.engines.covering.lists import PartList
from certify.engines.covering.mixtures import PartMixture
from certify.engines.covering.parts import Parts
from certify.engines.splitting.refutations import Full, LeastValue, PartStep, Used
from certify.engines.work import Effort
from certify.models.splits.model import Part

# The range of a least value is halved while it is longer than a sliver of the cap.
# There are at least two slivers, and one for so many parts.
PARTS_PER_SLIVER = 6
# An element in a whole part counts as this doubtful; one in two halves counts 1 more.
LEAST_DOUBT = 0.05
# An amount this near to a whole number counts as that.
WHOLE = 1e-4


class Branch(NamedTuple):
    """A case that is made when its turn comes: `parent`, with `part` taken."""

    parent: CoverCase
    part: Part | None = None
    promise: float = 0.0

    def case(self) -> CoverCase:
        return (self.parent.after([self.part]) if self.part else self.parent).sifted()


@dataclass
class CaseOutcome:
    """Steps and the cases that they leave open, or a solution. `cost` is the checker's."""

    steps: list[PartStep] = field(default_factory=list)
    branches: list[Branch] = field(default_factory=list)
    solution: tuple[Part, ...] | None = None
    cost: int = 0


def scarcest(
    case: CoverCase, listed: PartList, mixture: PartMixture | None = None
) -> tuple[int | None, int]:
    """An element with its number of options: one that is needed, if there is one.

    To split on one that the mixture holds in a whole part would leave that mixture as it is.
    """
    least = case.least
    elements = np.flatnonzero(least if least.any() else case.most)
    holding = (listed.holding.get(e, NO_PARTS) for e in elements.tolist())
    if not len(counts := np.array([popcount(case.alive & own) for own in holding])):
        return None, 0
    is_open = mixture is not None and counts.min() > 1
    doubts = mixture.doubts(len(least))[elements] if mixture and is_open else 0
    at = int((counts / (LEAST_DOUBT + doubts)).argmin())
    return int(elements[at]), int(counts[at])


def if_whole(case: CoverCase, mixture: PartMixture) -> tuple[Part, ...] | None:
    repeats = np.rint(mixture.amounts).astype(int)
    if not mixture.is_whole or abs(mixture.amounts - repeats).max(initial=0) > 1e-6:
        return None
    parts = mixture.parts[repeats > 0]
    allowed = (case.puzzle.allowed(c, parts[parts.own == c], case.ranges) for c in case.live)
    if sum(map(len, allowed)) < len(parts):
        return None
    times = enumerate(repeats[repeats > 0].tolist())
    done = case.after([parts.part(p)._replace(repeats=count) for p, count in times])
    return done.solution() if min(done.most.min(), *done.counts) >= 0 else None


def _uses(case: CoverCase, mixture: PartMixture) -> dict[int, float]:
    """Of each optional class, where the classes are weighed against each other."""
    optional = [c for c in case.live if case.puzzle.shapes[c].optional]
    if not (case.puzzle.adds_up and len(case.puzzle.shapes) > 1 and mixture.is_whole):
        return {}
    return {c: float(mixture.amounts[mixture.parts.own == c].sum()) for c in optional}


def by_use(case: CoverCase, mixture: PartMixture) -> CaseOutcome | None:
    """Two cases for the class of which the mixture uses a number that is least whole."""
    found = ((abs(used - round(used)), c, used) for c, used in _uses(case, mixture).items())
    off, c, used = max(found, default=(0.0, 0, 0.0))
    if off < WHOLE or not case.need(c) < used < case.counts[c]:
        return None
    fewer = Branch(case.with_parts(c, case.need(c), int(used)))
    more = Branch(case.with_parts(c, int(used) + 1, case.counts[c]), None, used % 1 - 0.5)
    return CaseOutcome([Used(c, int(used))], [fewer, more])


def with_whole_counts(case: CoverCase, mixture: PartMixture) -> CoverCase | None:
    """Where no part has been taken yet, with just the numbers of parts that the mixture uses."""
    if case.taken or not (uses := _uses(case, mixture)):
        return None
    for c, used in uses.items():
        case = case.with_parts(c, round(used), round(used))
    return case


def by_range(case: CoverCase, is_forced: bool) -> CaseOutcome | None:
    """Two cases for the longest range, if it is long enough to matter."""
    found, slivers = [], max(2, sum(case.counts) // PARTS_PER_SLIVER)
    for at, (gauge, (a, b)) in enumerate(zip(case.puzzle.spreads, case.ranges)):
        if (
            a is not None
            and b is not None
            and a < b
            and (is_forced or b - a > gauge.cap // slivers)
        ):
            # With one scale, the least value is a whole number of steps from the constant.
            scales = set(gauge.scales.values())
            _, step, origin = scales.pop() if len(scales) == 1 and not gauge.mean else (0, 1, 0)
            first, last = -((origin - a) // step), (b - origin) // step
            if first < last:
                found.append(((b - a) / (1 + gauge.cap), at, origin + (first + last) // 2 * step))
    if not found:
        return None
    _, at, middle = max(found)
    (a, b), gauge = case.ranges[at], case.puzzle.spreads[at]
    branches = [Branch(case.with_range(at, ends)) for ends in ((a, middle), (middle + 1, b))]
    return CaseOutcome([LeastValue(gauge.row, middle * gauge.unit)], branches)


def by_element(
    case: CoverCase,
    element: int,
    options: Parts,
    places: list[int] | None,
    mixture: PartMixture | None,
    outcome: CaseOutcome,
    effort: Effort,
) -> CaseOutcome:
    """A case for each option. Those that the mixture uses, or charges least, promise most."""
    puzzle, least, rest = case.puzzle, case.least.tolist(), case
    effort.spend(tariffs.BRANCHING(len(options)))
    amounts, excess = {}, np.zeros(len(options))
    if mixture:
        used = np.flatnonzero(mixture.parts.copies_of(element)).tolist()
        amounts = {repr(mixture.parts.part(p)): mixture.amounts[p] for p in used}
        sums = [puzzle.values(own, options) for own in puzzle.sums]
        excess = mixture.sieve.excess(options, sums) / (1 + mixture.gap)
    outcome.steps.append(Full(element) if puzzle.is_downward else element)
    outcome.cost += 300 * (1 + len(options)) + 4 * puzzle.size * len(options) * puzzle.is_downward
    for p, part in enumerate(map(options.part, range(len(options)))):
        if not puzzle.is_downward or is_full(puzzle, part, puzzle.addable(part), least):
            outcome.branches.append(Branch(rest, part, amounts.get(repr(part), 0) - excess[p]))
            if places and case.most[element] > 1:
                rest = replace(rest, alive=rest.alive.bit_clear(places[p]))
    if not least[element]:
        outcome.branches.append(Branch(case.without(element), None, -2))
    return outcome
