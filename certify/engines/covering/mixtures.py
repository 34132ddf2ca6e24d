"""Can fractions of parts hold everything? A linear program answers.

If not, its duals are prices that prove so. Otherwise they make a filter, and the mixture points to
an answer. HiGHS only suggests: prices count once their gap is known in whole numbers.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from certify.engines.arrays import Floats
from certify.engines.covering.cases import CoverCase
from certify.engines.covering.knapsacks import tightest_rows
from certify.engines.covering.master import SCALES, TOLERANCE, Master
from certify.engines.covering.parts import Parts
from certify.engines.covering.prices import Filter
from certify.engines.covering.sources import FromList, FromTables
from certify.engines.work import Effort

# Parts are sought this far towards the best prices so far, which steadies the duals (Wentges).
STEADY = 0.8
# Parts for each row, beyond which the dearest are dropped.
PARTS_PER_ROW = 8
# To sharpen prices, so many tied parts are sought, and so much of their mean is asked for less.
TIED, NUDGE = 200, 0.02
# That grows by this factor each time, since somewhat worse prices may have far fewer ties.
BOLDER = 3


class PartMixture(NamedTuple):
    """The best prices that were found, and the last amounts; `is_whole` if they hold everything."""

    sieve: Filter
    gap: int
    parts: Parts
    amounts: Floats
    is_whole: bool
    spare: float = 0.0  # by how much they cost less than is allowed

    def doubts(self, size: int) -> Floats:
        """For each element, how far the parts that hold it are from whole amounts."""
        doubts, off = np.zeros(size), abs(self.amounts - np.rint(self.amounts))
        np.add.at(doubts, self.parts.elements, (self.parts.copies > 0) * off[:, None])
        return doubts


class MixtureProgram(Master):
    """Finds the parts that the linear program needs, round by round."""

    _centre: Floats | None = None

    def again(self, case: CoverCase, *, strict: bool | None = None) -> MixtureProgram:
        """For another case or cap, with the parts and prices that were found here."""
        program = MixtureProgram(case, strict=self.strict if strict is None else strict)
        if not case.listed:
            program.learn_allowed(case, self.pool)
        if self._centre is not None:
            prices = np.zeros(self.puzzle.size)
            prices[self.held] = self._centre[: len(self.held)]
            program._centre = np.append(prices[program.held], self._centre[len(self.held) :])
        return program

    def solve(
        self,
        case: CoverCase,
        effort: Effort,
        *,
        enough: float | None = None,
        nudge: Floats | None = None,
    ) -> PartMixture | None:
        """It ends at a negative gap, at the least cost, or at `enough` below what is allowed.

        None if the work runs out first, or floats cannot tell. A `nudge` is taken off the copies
        that are needed.
        """
        if not case.listed:
            self.knapsack_rows = tightest_rows(case)
        source = FromList(self, case, case.listed) if case.listed else FromTables(self, case)
        nudge = np.zeros(self.elements) if nudge is None else nudge
        self._pose(case, source.usable(), nudge)
        best: tuple[float, Filter, int] | None = None
        centre, steady = source.guess() if self._centre is None else self._centre, STEADY
        while not effort.exhausted and (solved := self._run(effort)):
            cost, amounts, duals = solved
            missing, amounts = amounts[: 2 * self.rows].sum(), amounts[2 * self.rows :]
            spare, added = self._allowance(case) - cost, 0
            is_whole = missing < 1e-6 and spare > -1e-6
            tries = [0.0] if centre is None else [1.0] * (best is None) + [steady, 0.0]
            for share in tries:
                asked = duals if centre is None else share * centre + (1 - share) * duals
                sieve, worth = self._rescaled(case, source.priced(self._whole(asked), effort))
                if (gap := case.gap(sieve)) < 0:
                    sieve, gap = self._shortest(case, source, asked, sieve, effort)
                    return PartMixture(sieve, gap, self.pool[:0], amounts[:0], False)
                slack = (gap + float(sieve.prices[self.held] @ nudge)) / worth
                if best is None or slack < best[0]:
                    best = slack, sieve, gap
                    if self._has_cost and not self.listed:
                        centre = self._centre = asked * (self._scale(SCALES[-1]) / worth)
                is_least = is_whole and (not self._has_cost or best[0] - spare < 1e-6)
                if is_least or (is_whole and enough is not None and spare >= enough - 1e-6):
                    break
                if added := source.extend(duals, effort):
                    break
            if best and not added:
                used = np.flatnonzero(amounts > TOLERANCE)
                return PartMixture(
                    best[1], best[2], self.pool[used], amounts[used], is_whole, spare
                )
            if not self.listed and len(self.pool) > PARTS_PER_ROW * self.rows + 500:
                reduced = self.reduced_costs(self.pool, duals)
                self._drop(reduced > max(1e-5, np.median(reduced)))
        return None

    def sharpened(
        self, case: CoverCase, mixture: PartMixture, effort: Effort
    ) -> Iterator[PartMixture]:
        """Prices about as good, at which ever fewer parts are free of charge.

        The best prices are often many, and the solver's are at a corner, with most ties. Asking for
        a little less of what the tied parts hold finds others, and the mean has the ties of both.
        """
        source, seen = FromTables(self, case), 1
        while (centre := self._centre) is not None and self.puzzle.is_downward:
            source.priced(mixture.sieve, effort)
            samples = [
                own.good_parts(TIED, effort, strict=False) for own in source.knapsacks.values()
            ]
            parts = Parts.joined([self.pool[source.usable()], *samples])
            excess = mixture.sieve.excess(
                parts, [self.puzzle.values(s, parts) for s in self.puzzle.sums]
            )
            tied, held = parts[excess <= mixture.gap], np.zeros(self.puzzle.size)
            np.add.at(held, tied.elements, tied.copies)
            nudge = held[self.held] * NUDGE * BOLDER ** (seen - 1) / max(1, len(tied))
            nudge = np.minimum(nudge, case.least[self.held])
            if not self.solve(case, effort, nudge=nudge) or self._centre is None:
                self._centre = centre
                return
            seen += 1
            self._centre = centre + (self._centre - centre) / seen
            sieve, _ = self._rescaled(case, source.priced(self._whole(self._centre), effort))
            yield (mixture := mixture._replace(sieve=sieve, gap=case.gap(sieve)))

    def _rescaled(self, case: CoverCase, sieve: Filter) -> tuple[Filter, float]:
        """With the charge that stands for a cost of 1, raised until no part gains (Farley)."""
        puzzle, worth = self.puzzle, float(self._scale(SCALES[-1]))
        if self.counts_parts:
            held = -sum(case.counts[c] * least for c, least in sieve.least.items())
            worth = max(1, held) / max(1, sum(case.counts))
        elif puzzle.adds_up and puzzle.is_downward and len(sieve.least) == 1:
            ((c, least),), scales = sieve.least.items(), puzzle.sums[-1].scales
            if least < 0 and c in scales and (cost := scales[c].constant) > 0:
                more = -least // cost
                factors = (*sieve.factors[:-1], sieve.factors[-1] + more)
                raised = replace(sieve, factors=factors, least={c: least + more * cost})
                if case.gap(raised) * sieve.factors[-1] < case.gap(sieve) * factors[-1]:
                    sieve, worth = raised, factors[-1] * self.norms[-1]
        return sieve, worth

    def _shortest(
        self,
        case: CoverCase,
        source: FromList | FromTables,
        duals: Floats,
        sieve: Filter,
        effort: Effort,
    ) -> tuple[Filter, int]:
        """Small prices are easier to read, and quicker to check."""
        least = int(case.least.sum()) // 2  # or rounding them would add up to too much
        for scale in (own for own in SCALES[bool(self.listed) : -1] if own >= least):
            small, _ = self._rescaled(case, source.priced(self._whole(duals, scale), effort))
            if (gap := case.gap(small)) < 0:
                return small, gap
        return sieve, case.gap(sieve)
