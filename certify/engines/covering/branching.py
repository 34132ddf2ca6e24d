"""What to do with one case of a proof by parts: close it, filter it, list it or split it."""

from __future__ import annotations

from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import chain, islice
from typing import NamedTuple

import numpy as np
from gmpy2 import popcount

from certify.engines.covering import checking
from certify.engines.covering.cases import NO_PARTS, Case, is_full
from certify.engines.covering.covers import Cover
from certify.engines.covering.listing import all_parts, fewest_options
from certify.engines.covering.lists import PartList, places_of
from certify.engines.covering.mixtures import Mixture, Program
from certify.engines.covering.parts import Parts, TooMany
from certify.engines.splitting.refutations import Full, LeastValue, PartStep, Prices
from certify.engines.work import Effort
from certify.things.splits.model import Part

# The nodes of a plain search that is tried before a linear program, which takes about as long.
PLAIN_NODES = 600
# The range of a least value is halved while it is longer than a sliver of the cap.
# There are at least two slivers, and one for so many parts.
PARTS_PER_SLIVER = 6
# A filter on a list is worth its cost to the checker if it leaves at most this share.
FILTERED = 0.7
# A list is made anew, without what is dead, if it is long and at most one in so many is alive.
LONG_LIST, SPARSE = 1500, 4
# Under a filter, a longer list is put off while some element has few options.
HANDY_LIST, HANDY_OPTIONS = 12_000, 1500
# The checker's steps for a list by halves, for each part that the memory limit allows.
STEPS_PER_PART = 330
# A method that keeps failing at some depth is tried there once in so many times.
PATIENCE = 6
# The first prices are sharpened up to so many times, until their list is handy.
SHARPENINGS = 8
# An element in a whole part counts as this doubtful; one in two halves counts 1 more.
LEAST_DOUBT = 0.05


class Branch(NamedTuple):
    """A case that is made when its turn comes: `parent`, with `part` taken."""

    parent: Case
    part: Part | None = None
    promise: float = 0.0

    def case(self) -> Case:
        return (self.parent.after([self.part]) if self.part else self.parent).sifted()


@dataclass
class Outcome:
    """Steps and the cases that they leave open, or a solution. `cost` is the checker's."""

    steps: list[PartStep] = field(default_factory=list)
    branches: list[Branch] = field(default_factory=list)
    solution: tuple[Part, ...] | None = None
    cost: int = 0


class Brancher:
    """Lists have at most `limit` parts. It raises `TooMany` for a case that it cannot split."""

    def __init__(self, limit: int, program: Program | None = None) -> None:
        self.limit = limit
        self._programs: dict[PartList | None, Program] = {None: program} if program else {}
        self._failures: Counter[tuple[str, int]] = Counter()

    def expand(self, case: Case, effort: Effort) -> Outcome:
        effort.spend(250 + case.puzzle.size + 40 * len(case.filters))
        if case.is_crossed or case.is_homeless:
            return Outcome([Prices()], cost=50 * case.puzzle.size)
        if solution := case.solution():
            return Outcome(solution=solution)
        if case.listed is None:
            return self._without_list(case, effort)
        count = len(case.listed.parts)
        if count > LONG_LIST and popcount(case.alive) * SPARSE < count:
            effort.spend(500 + 30 * len(case.listed.holding) + 2 * popcount(case.alive))
            shorter = case.with_list(case.listed.parts[places_of(case.alive)])
            return Outcome(["list"], [Branch(shorter)], cost=checking.of_a_pass(case))
        return self._in_list(case, case.listed, effort)

    def _is_due(self, method: str, case: Case) -> bool:
        """It counts as a failure until `_succeeded`."""
        self._failures[key := _kind_of(method, case)] += 1
        return self._failures[key] <= PATIENCE or not self._failures[key] % PATIENCE

    def _succeeded(self, method: str, case: Case) -> None:
        self._failures[_kind_of(method, case)] = 0

    def _mixture(self, case: Case, effort: Effort) -> Mixture | None:
        if (program := self._programs.pop(case.listed, None)) is None:
            program = Program(case)
            effort.spend(1000)
        self._programs[case.listed] = program
        for stale in [own for own in self._programs if own is not None][:-8]:
            del self._programs[stale]
        return program.solve(case, effort)

    def _without_list(self, case: Case, effort: Effort) -> Outcome:
        puzzle = case.puzzle
        if not case.filters and (puzzle.spreads or not (puzzle.is_downward or puzzle.adds_up)):
            with suppress(TooMany):
                return self._listed(case, self.limit, Outcome(), effort)
            if len(puzzle.spreads) > 1:
                raise TooMany
        if case.filters and case.least.any():
            with suppress(TooMany):
                if len((forced := self._by_options(case, 1, None, Outcome(), effort)).branches) < 2:
                    return forced
        if (mixture := self._mixture(case, effort)) is None:
            raise TooMany
        sieve, outcome = mixture.sieve, Outcome(cost=checking.of_knapsacks(case, mixture.sieve))
        if mixture.gap < 0:
            outcome.steps.append(sieve.step(puzzle))
            return outcome
        if solution := _if_whole(case, mixture):
            return Outcome(solution=solution)
        if puzzle.spreads and (halved := _halved(case, 1)):
            return halved
        if not (sieve.is_exact and sieve.knapsacks and sieve.prices.any()):
            return self._listed(case, self.limit, Outcome(), effort)
        sharper = self._programs[None].sharpened(case, mixture, effort)
        for mixture in chain([mixture], islice(sharper, SHARPENINGS * (not case.filters))):  # noqa: B020
            if mixture.gap < 0:
                return replace(outcome, steps=[mixture.sieve.step(puzzle)])
            outcome.steps = [mixture.sieve.step(puzzle, filters=True)]
            filtered = _filtered(case, mixture)
            with suppress(TooMany):
                return self._listed(filtered, min(self.limit, HANDY_LIST), outcome, effort)
        with suppress(TooMany):
            return self._by_options(
                filtered, min(self.limit, HANDY_OPTIONS), mixture, outcome, effort
            )
        return self._listed(filtered, self.limit, outcome, effort)

    def _listed(self, case: Case, limit: int, outcome: Outcome, effort: Effort) -> Outcome:
        if not case.filters and checking.of_halves(case) > STEPS_PER_PART * self.limit:
            raise TooMany
        parts, cost = all_parts(case, limit, effort)
        effort.spend(30 * case.puzzle.size + 2 * len(parts))
        branch = Branch(case.with_list(parts))
        return Outcome([*outcome.steps, "list"], [branch], cost=outcome.cost + cost)

    def _by_options(
        self, case: Case, limit: int, mixture: Mixture | None, outcome: Outcome, effort: Effort
    ) -> Outcome:
        if not (among := case.least > 0).any():
            raise TooMany
        element, (parts, cost) = fewest_options(case, among, limit, effort)
        outcome.cost += cost
        return _split(case, element, parts, None, mixture, outcome, effort)

    def _in_list(self, case: Case, listed: PartList, effort: Effort) -> Outcome:
        puzzle, outcome, mixture = case.puzzle, Outcome(), None
        is_guide = puzzle.is_downward or puzzle.adds_up
        element, count = _scarcest(case, listed)
        if count == 0 or self._is_due("plain", case):
            cover = Cover(case, listed)
            if cover.search(PLAIN_NODES // (4 if is_guide else 1), effort):
                self._succeeded("plain", case)
                cost = len(cover.steps) * (200 + 30 * len(case.filters) + len(listed.parts) // 500)
                return Outcome(cover.steps, solution=cover.solution, cost=cost)
        if element is None or (count > 1 and (is_guide or self._is_due("prices", case))):
            mixture = self._mixture(case, effort)
        if mixture:
            if mixture.gap < 0:
                self._succeeded("prices", case)
                return Outcome([mixture.sieve.step(puzzle)], cost=checking.of_a_pass(case))
            if solution := _if_whole(case, mixture):
                return Outcome(solution=solution)
            filtered = _filtered(case, mixture).sifted()
            if popcount(filtered.alive) < FILTERED * popcount(case.alive):
                step = mixture.sieve.step(puzzle, filters=True)
                case, outcome = filtered, Outcome([step], cost=3 * checking.of_a_pass(case))
            element, count = _scarcest(case, listed, mixture)
        if (element is None or count > 1) and (halved := _halved(case, element is None)):
            return replace(halved, steps=outcome.steps + halved.steps, cost=outcome.cost)
        if element is None:
            raise TooMany
        places = places_of(case.alive & listed.holding.get(element, NO_PARTS)).tolist()
        return _split(case, element, listed.parts[places], places, mixture, outcome, effort)


def _kind_of(method: str, case: Case) -> tuple[str, int]:
    """Cases whose lists are about as long, or with spreads those as deep, tend to fare alike."""
    return method, len(case.taken) if case.ranges else (popcount(case.alive) ** 3).bit_length()


def _filtered(case: Case, mixture: Mixture) -> Case:
    return replace(case, filters=(*case.filters, mixture.sieve), gaps=(*case.gaps, mixture.gap))


def _scarcest(
    case: Case, listed: PartList, mixture: Mixture | None = None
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


def _if_whole(case: Case, mixture: Mixture) -> tuple[Part, ...] | None:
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


def _halved(case: Case, is_forced: int) -> Outcome | None:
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
    return Outcome([LeastValue(gauge.row, middle * gauge.unit)], branches)


def _split(
    case: Case,
    element: int,
    options: Parts,
    places: list[int] | None,
    mixture: Mixture | None,
    outcome: Outcome,
    effort: Effort,
) -> Outcome:
    """A case for each option. Those that the mixture uses, or charges least, promise most."""
    puzzle, least, rest = case.puzzle, case.least.tolist(), case
    effort.spend(100 + 40 * len(options))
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
