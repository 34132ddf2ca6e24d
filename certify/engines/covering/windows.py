"""Lower bounds on a makespan or a spread by prices, and the splits to which they point.

A *window* is a range for all loads. It is *open* unless prices refute it.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np
from gmpy2 import mpq

from certify.engines import tariffs
from certify.engines.arrays import Array
from certify.engines.covering.cases import CoverCase
from certify.engines.covering.diving import Dive
from certify.engines.covering.lists import PartList, bits_of
from certify.engines.covering.mixtures import MixtureProgram
from certify.engines.covering.parts import Parts, TooManyParts
from certify.engines.covering.puzzle import Puzzle
from certify.engines.exact.memory import Memory
from certify.engines.improving import subsets
from certify.engines.improving.resplitting import cover_within
from certify.engines.improving.splitting import Range, Splitting
from certify.engines.improving.subsets import Listing, Subsets, binding
from certify.engines.splitting.capped import Capped
from certify.engines.splitting.refutations import Window
from certify.engines.work import SECOND, Effort
from certify.models.splits import model

# Cells of a table by load: so few that nothing is quicker, and as many as check in about a second.
FEW_CELLS, MOST_CELLS = 600_000, 6_000_000
# The checker's steps for long numbers, which it tables by their prices.
MOST_STEPS = 20_000_000
# Sets of one half of the items: 40 items without other limits, which check in a few seconds.
MOST_IN_A_HALF = 2**20
# Listed sets, all of which are priced in every round.
MOST_LISTED = 40_000
# Work on one attempt to fill a window by diving, and by covering.
DIVE, COVER = SECOND, SECOND // 2


class Windows:
    """Its puzzles know only weights and sizes, as the checker does. Equal weights are one lot."""

    def __init__(self, splitting: Splitting, memory: Memory) -> None:
        self.splitting, self.memory = splitting, memory
        self._lots = dict(sorted(Counter(splitting.weights).items()))
        place = {weight: at for at, weight in enumerate(self._lots)}
        self._lot_of = np.array([place[weight] for weight in splitting.weights])
        self._puzzles: dict[tuple[Range | None, bool], Puzzle] = {}
        self._programs: dict[tuple[Range | None, bool], MixtureProgram] = {}
        self._lists: dict[tuple[Range | None, bool], tuple[Range, PartList, MixtureProgram]] = {}
        # By the sizes that count; None where there are too many.
        self._subsets: dict[Range | None, Subsets | None] = {}

    def _listing(self, loads: Range, sizes: Range | None, effort: Effort) -> Listing | None:
        known = self._subsets.get(sizes)
        if sizes not in self._subsets or (known and known.most_load < loads.most):
            known, most = None, max(loads.most, *self.splitting.loads)
            with suppress(subsets.TooMany):
                known = Subsets(self.splitting.weights, most, sizes, MOST_IN_A_HALF, effort)
            self._subsets[sizes] = known
        return known.within(loads, MOST_LISTED, effort) if known else None

    def _case(self, loads: Range, sizes: Range | None) -> CoverCase:
        """A window from 0 is a makespan, for which prices are found sooner."""
        if (key := (sizes, loads.least > 0)) not in self._puzzles:
            lots = range(len(self._lots))
            load = model.Term(model.Column.dense("", list(map(mpq, self._lots))))
            aim = model.Objective(
                "", "spread" if key[1] else "greatest", (model.Measure("", (load,)),)
            )
            rules = (
                [model.Rule("", model.Column.counting("", lots), *map(mpq, sizes))] if sizes else []
            )
            copies = [model.Copies(count, count, count) for count in self._lots.values()]
            kinds = [model.PartKind("", self.splitting.k)]
            split = model.SplitModel([""] * len(lots), kinds, rules, [aim], copies)
            self._puzzles[key] = Puzzle(Capped(split), self.memory)
        case = CoverCase.first(self._puzzles[key].at(loads.most - loads.least))
        return case.with_range(0, (loads.least, loads.least)) if key[1] else case

    def _parts(self, members: Array) -> Parts:
        """From rows of items, filled up with −1."""
        lots = np.unique(np.sort(np.append(self._lot_of, -1)[members], axis=1), axis=0)
        return Parts(np.zeros(len(lots), int), lots, (lots >= 0).astype(int)).in_order()

    def _in_a_list(
        self, loads: Range, sizes: Range | None, effort: Effort
    ) -> tuple[CoverCase, MixtureProgram] | None:
        """The last list, with its program, also serves the windows inside its own."""
        case, key = self._case(loads, sizes), (sizes, loads.least > 0)
        known = self._lists.get(key)
        if not (known and known[0].least <= loads.least and loads.most <= known[0].most):
            if not ((found := self._listing(loads, sizes, effort)) and found.complete):
                return None
            effort.spend(tariffs.LISTED_WINDOW(found.members.size))
            listed = PartList(case.puzzle, self._parts(found.members))
            known = self._lists[key] = loads, listed, MixtureProgram(replace(case, listed=listed))
        _, listed, program = known
        totals = listed.parts.total(case.puzzle.entries[-1])
        alive = bits_of((loads.least <= totals) & (totals <= loads.most))
        return replace(case, listed=listed, alive=alive), program

    def _posed(
        self, loads: Range, allowed: Range, effort: Effort
    ) -> tuple[CoverCase, MixtureProgram, Window]:
        """With a list or a table, whichever is smaller. For long numbers only the top counts."""
        weights = self.splitting.weights
        sizes = binding(allowed, weights, loads)
        cells = (
            len(weights) * (loads.most + 1) * (1 + (min(sizes.most, len(weights)) if sizes else 0))
        )
        if cells > FEW_CELLS and (posed := self._in_a_list(loads, sizes, effort)):
            return *posed, Window(loads, bool(sizes), ())
        if cells > MOST_CELLS:
            loads, sizes = Range(0, loads.most), None
        case, key = self._case(loads, sizes), (sizes, loads.least > 0)
        if (program := self._programs.get(key)) is None or not key[1]:
            program = self._programs[key] = program.again(case) if program else MixtureProgram(case)
            parts = [
                model.Part.holding(0, self._lot_of[list(own)].tolist())
                for own in self.splitting.parts
            ]
            program.learn_allowed(case, Parts.of(parts))
        return case, program, Window(loads, bool(sizes), ())

    def _decide(self, loads: Range, effort: Effort) -> Window | Range:
        """A refutation, or else a window inside this one that is still open."""
        if effort.exhausted or loads.least > loads.most:
            return loads
        try:
            case, program, window = self._posed(loads, self.splitting.rules.sizes, effort)
            mixture = program.solve(case, effort, enough=0)
        except TooManyParts:
            return loads
        if mixture and mixture.gap < 0:
            prices = mixture.sieve.prices[self._lot_of].tolist()
            # The checker's tables have an entry for each load, or for each worth.
            entries = min(loads.most, -mixture.sieve.least.get(0, 0))
            if case.listed or window.loads.least or len(prices) * entries <= MOST_STEPS:
                return window._replace(prices=prices)
        if not (mixture and mixture.is_whole and len(mixture.parts)):
            return loads
        used = mixture.parts.total(case.puzzle.entries[-1]).tolist()
        return Range(max(loads.least, min(used)), max(used))

    def _dived(self, loads: Range, sizes: Range, effort: Effort) -> list[list[int]] | None:
        try:
            case, program, _ = self._posed(loads, sizes, effort)
        except TooManyParts:
            return None
        dive = Dive(case, program.again(case, strict=True), self.splitting.random)
        dive.advance(effort)
        stock: list[list[int]] = [[] for _ in self._lots]
        for item, lot in enumerate(self._lot_of.tolist()):
            stock[lot].append(item)
        patterns = [own.listed() for own in dive.solution or () for _ in range(own.repeats)]
        return [[stock[lot].pop() for lot in own] for own in patterns] or None

    def fill(self, loads: Range, sizes: Range, effort: Effort) -> None:
        """Look for a split within a window, into parts of these sizes, and adopt it."""
        splitting, rules, parts = self.splitting, self.splitting.rules, None
        if rules.only_sizes and not effort.exhausted and loads.least <= loads.most:
            parts = self._dived(loads, sizes, effort.share(DIVE))
        if parts and all(rules.allows(part, effort) for part in parts):
            splitting.adopt(dict(enumerate(parts)), effort)
        elif not effort.exhausted:
            listing = self._listing(loads, binding(sizes, splitting.weights, loads), effort)
            if listing and (covered := cover_within(splitting, listing, loads, COVER, effort)):
                splitting.adopt(dict(enumerate(covered)), effort)

    def _first_open(
        self, window: Callable[[int], Range], first: int, last: int, effort: Effort
    ) -> tuple[int, list[Window]]:
        """The least x from `first` on whose window is open, taking that of `last` to be so.

        Windows grow with x. The answer is most often at an end, so those are asked first.
        """
        refuted, ends = [], [first, last - 1]
        while first < last:
            x = ends.pop(0) if ends else (first + last) // 2
            if not first <= x < last:
                continue
            found = self._decide(asked := window(x), effort)
            if isinstance(found, Window):
                first, refuted = x + 1, [found]
            else:
                # Where only one end of the window moves, the mixture tells how far it could go.
                moves_top = window(x + 1).most > asked.most
                spare = asked.most - found.most if moves_top else found.least - asked.least
                last = max(first, x - spare)
        return first, refuted

    def below(self, makespan: int) -> Range:
        """The window of a makespan: a part must take what the others cannot."""
        return Range(max(0, self.splitting.total - (self.splitting.k - 1) * makespan), makespan)

    def bound_makespan(self, lower: int, upper: int, effort: Effort) -> tuple[int, list[Window]]:
        """A lower bound from `lower` to `upper` and, if it is above `lower`, its proof."""
        return self._first_open(self.below, lower, upper, effort)

    def bound_spread(self, ends: Range, effort: Effort) -> tuple[int, list[Window], list[Range]]:
        """A lower bound, its proof, and the narrowest open windows.

        Some load is at most `ends.least`, and some at least `ends.most`. The walk takes the least
        load upwards, and at each step finds the least greatest load that goes with it.
        """
        if not isinstance(self._decide(ends, effort), Window):
            return ends.most - ends.least, [], [ends]
        k, total, threshold = self.splitting.k, self.splitting.total, self.splitting.best.value - 1
        proof, narrowest, high = [], [], ends.most
        while True:
            low = max(0, high - threshold, -(((k - 1) * threshold - total) // k))
            top = (total + (k - 1) * threshold) // k
            if low > ends.least:
                break
            high, refuted = self._first_open(partial(Range, low), high, top + 1, effort)
            proof += refuted
            if high > top:
                break
            if high - low <= threshold:
                window = partial(_ending_at, high)
                spread, _ = self._first_open(window, high - ends.least, high - low, effort)
                narrowest.append(window(spread))
                threshold = spread - 1
        return threshold + 1, proof, narrowest[::-1]


def _ending_at(most: int, spread: int) -> Range:
    return Range(most - spread, most)
