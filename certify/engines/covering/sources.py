"""Where a linear program finds new parts, and least charges: in a list, or by knapsacks."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from certify.engines import tariffs
from certify.engines.arrays import Floats, Indices, Mask
from certify.engines.covering.cases import CoverCase
from certify.engines.covering.knapsacks import Knapsack, knapsacks_of
from certify.engines.covering.lists import PartList, places_of
from certify.engines.covering.master import TOLERANCE, Master
from certify.engines.covering.parts import Parts
from certify.engines.covering.prices import Filter
from certify.engines.work import Effort

# New parts in a round; and a list that is no longer is taken in whole.
NEW_PARTS, SHORT_LIST = 150, 1500


def _with_least(case: CoverCase, sieve: Filter, found: dict[int, int], is_exact: bool) -> Filter:
    optional = {c: min(0, found.get(c, 0)) for c in case.live if not case.need(c)}
    return replace(sieve, least=found | optional, is_exact=is_exact)


class FromList:
    """Among the parts that are alive."""

    def __init__(self, program: Master, case: CoverCase, listed: PartList) -> None:
        self.program, self.case, self.places = program, case, places_of(case.alive)
        self.parts, self.sums = listed.parts[self.places], [s[self.places] for s in listed.sums]

    def _new(self) -> Indices:
        return np.flatnonzero(~np.isin(self.places, self.program.places))

    def usable(self) -> Mask:
        if len(self.places) <= SHORT_LIST and len(new := self._new()):
            self.program.learn(self.parts[new], self.places[new])
        return np.isin(self.program.places, self.places)

    def guess(self) -> Floats | None:
        return None

    def priced(self, sieve: Filter, effort: Effort) -> Filter:
        effort.spend(tariffs.PRICING_A_LIST(self.parts.copies.size))
        charges, own = sieve.charges(self.parts, self.sums), self.parts.own
        found = {c: int(charges[own == c].min()) for c in np.unique(own).tolist()}
        return _with_least(self.case, sieve, found, True)

    def extend(self, duals: Floats, effort: Effort) -> int:
        if not len(new := self._new()):
            return 0
        effort.spend(tariffs.COLUMNS_FROM_A_LIST(self.parts.copies.size))
        reduced = self.program.reduced_costs(self.parts[new], duals)
        best = np.argsort(reduced, kind="stable")[: 2 * NEW_PARTS]
        new = new[best[reduced[best] < -TOLERANCE]]
        return self.program.learn(self.parts[new], self.places[new])


class FromTables:
    """In a knapsack for each class."""

    def __init__(self, program: Master, case: CoverCase) -> None:
        self.program, self.case = program, case
        self.knapsacks: dict[int, Knapsack] = knapsacks_of(case, *program.knapsack_rows)

    def usable(self) -> Mask:
        pool, puzzle = self.program.pool, self.case.puzzle
        usable = pool.within(self.case.most) & np.isin(pool.own, self.case.live)
        for c in self.case.live if puzzle.spreads else ():
            for line in puzzle.lines(c, self.case.ranges)[len(puzzle.shapes[c].lines) :]:
                usable &= (pool.own != c) | line.keeps(pool.total(puzzle.entries[line.column]))
        return usable

    def guess(self) -> Floats | None:
        """Prices in proportion to the loads, which are the best where no room need be lost."""
        program, puzzle, rates = self.program, self.case.puzzle, []
        for c, own in self.knapsacks.items() if puzzle.is_downward else ():
            scale = puzzle.sums[-1].scales.get(c) if puzzle.adds_up else None
            cost = scale.constant / program.norms[-1] if scale else program.counts_parts
            if own.line and own.room > 0:
                rates.append(puzzle.entries[own.line.column, program.held] / own.room * cost)
        if not rates:
            return None
        prices = np.min(rates, axis=0).astype(float)
        return np.append(prices, np.zeros(program.rows - len(prices)))

    def priced(self, sieve: Filter, effort: Effort) -> Filter:
        found = {}
        for c, knapsack in self.knapsacks.items():
            gains, constant = sieve.gains(self.case.puzzle, c)
            if (worth := knapsack.fill(gains, effort)) is not None:
                found[c] = constant - worth
        is_exact = all(own.grain == 1 for own in self.knapsacks.values())
        return _with_least(self.case, sieve, found, is_exact)

    def extend(self, duals: Floats, effort: Effort) -> int:
        program, found = self.program, []
        for c, knapsack in self.knapsacks.items():
            parts = knapsack.good_parts(NEW_PARTS, effort, strict=program.strict)
            found += [
                self.case.puzzle.allowed(c, parts, self.case.ranges) if program.strict else parts
            ]
        parts = Parts.joined(found)
        effort.spend(tariffs.COLUMNS_FROM_TABLES(len(parts), program.pool.copies.size))
        return program.learn(parts[program.reduced_costs(parts, duals) < -TOLERANCE])
