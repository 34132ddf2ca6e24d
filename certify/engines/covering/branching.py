"""What to do with one case of a proof by parts: close it, filter it, list it or split it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from itertools import chain, islice

from gmpy2 import popcount

from certify.engines import tariffs
from certify.engines.covering import checking
from certify.engines.covering.branches import (
    Branch,
    CaseOutcome,
    by_element,
    by_range,
    by_use,
    if_whole,
    scarcest,
    with_whole_counts,
)
from certify.engines.covering.cases import NO_PARTS, CoverCase
from certify.engines.covering.covers import Cover
from certify.engines.covering.listing import all_parts, fewest_options
from certify.engines.covering.lists import PartList, places_of
from certify.engines.covering.mixtures import MixtureProgram, PartMixture
from certify.engines.covering.parts import TooManyParts
from certify.engines.splitting.refutations import PartStep, Prices
from certify.engines.work import Effort
from certify.models.splits.model import Part

# The nodes of a plain search that is tried before a linear program, which takes about as long.
PLAIN_NODES = 600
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


# Seeks a solution of a case, by means that prove nothing.
Rounding = Callable[[CoverCase, Effort], tuple[Part, ...] | None]


class Brancher:
    """Lists have at most `limit` parts. `TooManyParts` means that a case cannot be split."""

    def __init__(
        self, limit: int, program: MixtureProgram | None, rounding: Rounding | None
    ) -> None:
        self.limit, self._rounding = limit, rounding
        self._programs: dict[PartList | None, MixtureProgram] = {None: program} if program else {}
        self._failures: Counter[tuple[str, int]] = Counter()

    def expand(self, case: CoverCase, effort: Effort) -> CaseOutcome:
        effort.spend(tariffs.OPENING_A_CASE(case.puzzle.size, len(case.filters)))
        if case.is_crossed or case.is_homeless:
            return CaseOutcome([Prices()], cost=50 * case.puzzle.size)
        if solution := case.solution():
            return CaseOutcome(solution=solution)
        if case.listed is None:
            return self._without_list(case, effort)
        count = len(case.listed.parts)
        if count > LONG_LIST and popcount(case.alive) * SPARSE < count:
            effort.spend(tariffs.INDEXING_A_LIST(len(case.listed.holding), popcount(case.alive)))
            shorter = case.with_list(case.listed.parts[places_of(case.alive)])
            return CaseOutcome(["list"], [Branch(shorter)], cost=checking.of_a_pass(case))
        return self._in_list(case, case.listed, effort)

    def _is_due(self, method: str, case: CoverCase) -> bool:
        """It counts as a failure until `_succeeded`."""
        self._failures[key := _kind_of(method, case)] += 1
        return self._failures[key] <= PATIENCE or not self._failures[key] % PATIENCE

    def _succeeded(self, method: str, case: CoverCase) -> None:
        self._failures[_kind_of(method, case)] = 0

    def _mixture(self, case: CoverCase, effort: Effort) -> PartMixture | None:
        if (program := self._programs.pop(case.listed, None)) is None:
            program = MixtureProgram(case)
            effort.spend(tariffs.NEW_MIXTURE_LP())
        elif not program.serves(case):
            program = program.again(case)
        self._programs[case.listed] = program
        for stale in [own for own in self._programs if own is not None][:-8]:
            del self._programs[stale]
        return program.solve(case, effort)

    def _without_list(self, case: CoverCase, effort: Effort) -> CaseOutcome:
        puzzle = case.puzzle
        if not case.filters and (puzzle.spreads or not (puzzle.is_downward or puzzle.adds_up)):
            with suppress(TooManyParts):
                return self._listed(case, self.limit, CaseOutcome(), effort)
            if len(puzzle.spreads) > 1:
                raise TooManyParts
        if case.filters and case.least.any():
            with suppress(TooManyParts):
                if (
                    len((forced := self._by_options(case, 1, None, CaseOutcome(), effort)).branches)
                    < 2
                ):
                    return forced
        if (mixture := self._mixture(case, effort)) is None:
            raise TooManyParts
        sieve, outcome = mixture.sieve, CaseOutcome(cost=checking.of_knapsacks(case, mixture.sieve))
        if mixture.gap < 0:
            outcome.steps.append(sieve.step(puzzle))
            return outcome
        if solution := if_whole(case, mixture):
            return CaseOutcome(solution=solution)
        if split := by_use(case, mixture):
            return split
        lead = with_whole_counts(case, mixture) if self._rounding else None
        if lead and self._rounding and (solution := self._rounding(lead, effort)):
            return CaseOutcome(solution=solution)
        if puzzle.spreads and (halved := by_range(case, True)):
            return halved
        if not (sieve.is_exact and sieve.knapsacks and sieve.prices.any()):
            return self._listed(case, self.limit, CaseOutcome(), effort)
        sharper = self._programs[None].sharpened(case, mixture, effort)
        most_gap = 2 * mixture.gap + 100 * sum(case.counts)  # the last is for rounding
        for own in chain([mixture], islice(sharper, SHARPENINGS * (not case.filters))):
            if own.gap < 0:
                return replace(outcome, steps=[own.sieve.step(puzzle)])
            outcome.steps = [own.sieve.step(puzzle, filters=True)]
            with suppress(TooManyParts):
                return self._listed(
                    _filtered(case, own), min(self.limit, HANDY_LIST), outcome, effort
                )
            mixture = own if own.gap <= most_gap else mixture
        case, outcome.steps = _filtered(case, mixture), [mixture.sieve.step(puzzle, filters=True)]
        with suppress(TooManyParts):
            return self._by_options(case, min(self.limit, HANDY_OPTIONS), mixture, outcome, effort)
        return self._listed(case, self.limit, outcome, effort)

    def _listed(
        self, case: CoverCase, limit: int, outcome: CaseOutcome, effort: Effort
    ) -> CaseOutcome:
        if not case.filters and checking.of_halves(case) > STEPS_PER_PART * self.limit:
            raise TooManyParts
        parts, cost = all_parts(case, limit, effort)
        effort.spend(tariffs.INDEXING_A_LIST(case.puzzle.size, len(parts)))
        branch = Branch(case.with_list(parts))
        steps: list[PartStep] = [*outcome.steps, "list"]
        return replace(outcome, steps=steps, branches=[branch], cost=outcome.cost + cost)

    def _by_options(
        self,
        case: CoverCase,
        limit: int,
        mixture: PartMixture | None,
        outcome: CaseOutcome,
        effort: Effort,
    ) -> CaseOutcome:
        if not (among := case.least > 0).any():
            raise TooManyParts
        element, (parts, cost) = fewest_options(case, among, limit, effort)
        outcome.cost += cost
        return by_element(case, element, parts, None, mixture, outcome, effort)

    def _in_list(self, case: CoverCase, listed: PartList, effort: Effort) -> CaseOutcome:
        puzzle, outcome, mixture = case.puzzle, CaseOutcome(), None
        is_guide = puzzle.is_downward or puzzle.adds_up
        element, count = scarcest(case, listed)
        if count == 0 or self._is_due("plain", case):
            cover = Cover(case, listed)
            if cover.search(PLAIN_NODES // (4 if is_guide else 1), effort):
                self._succeeded("plain", case)
                cost = len(cover.steps) * (200 + 30 * len(case.filters) + len(listed.parts) // 500)
                return CaseOutcome(cover.steps, solution=cover.solution, cost=cost)
        if element is None or (count > 1 and (is_guide or self._is_due("prices", case))):
            mixture = self._mixture(case, effort)
        if mixture:
            if mixture.gap < 0:
                self._succeeded("prices", case)
                return CaseOutcome([mixture.sieve.step(puzzle)], cost=checking.of_a_pass(case))
            if solution := if_whole(case, mixture):
                return CaseOutcome(solution=solution)
            if split := by_use(case, mixture):
                return split
            filtered = _filtered(case, mixture).sifted()
            if popcount(filtered.alive) < FILTERED * popcount(case.alive):
                step = mixture.sieve.step(puzzle, filters=True)
                case, outcome = filtered, CaseOutcome([step], cost=3 * checking.of_a_pass(case))
            element, count = scarcest(case, listed, mixture)
        if (element is None or count > 1) and (halved := by_range(case, element is None)):
            return replace(halved, steps=outcome.steps + halved.steps, cost=outcome.cost)
        if element is None:
            raise TooManyParts
        places = places_of(case.alive & listed.holding.get(element, NO_PARTS)).tolist()
        return by_element(case, element, listed.parts[places], places, mixture, outcome, effort)


def _kind_of(method: str, case: CoverCase) -> tuple[str, int]:
    """Cases whose lists are about as long, or with spreads those as deep, tend to fare alike."""
    return method, len(case.taken) if case.ranges else (popcount(case.alive) ** 3).bit_length()


def _filtered(case: CoverCase, mixture: PartMixture) -> CoverCase:
    return replace(case, filters=(*case.filters, mixture.sieve), gaps=(*case.gaps, mixture.gap))
