"""What the elements can add to a part's worth in any room: for prices, and for lists."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from certify.engines import tariffs
from certify.engines.arrays import Array, Indices, Mask
from certify.engines.covering.cases import CoverCase
from certify.engines.covering.parts import Parts, TooManyParts
from certify.engines.covering.rows import NOTHING, PartLine
from certify.engines.work import Effort

# Below every worth, and safe to add worths to.
NEVER = -(2**61)
# A table has at most so many cells, and all half of the memory; beyond, loads are coarse.
MOST_CELLS = 12_000_000
# Sizes are counted up to this.
MOST_COUNTED = 60
# Sets times the ways to extend them, as far as they are weighed at a time; and all such ways.
BATCH, MOST_OFFERS = 200_000, 200_000
# A set that would break another rule tries its next best extension, so many times.
RETRIES = 12


class _Sets(NamedTuple):
    """Unfinished parts. They have `offers` so far, and go on from the place `start`."""

    offers: Indices
    start: Indices
    room: Array
    places: Indices
    worth: Array

    def only(self, which: Array | slice) -> _Sets:
        return _Sets(*(own[which] for own in self))


class Knapsack:
    """The ways to fill a part of one class within one of its lines and, if `counted`, its sizes.

    An *offer* is so many copies of one element; the heaviest elements come first.
    """

    def __init__(self, case: CoverCase, c: int, line: PartLine | None, counted: bool) -> None:
        self.case, self.c, self.line, self.counted = case, c, line, counted
        puzzle, (_, column, least, most) = case.puzzle, line or PartLine(0, NOTHING, 0, 0)
        weights, bounds, sizes = puzzle.entries[column], case.bounds(c), puzzle.shapes[c].lines[0]
        heaviest = int(weights @ bounds)
        self.room = max(-1, heaviest if most is None else min(most, heaviest))
        bounds = np.where(
            weights > 0, np.minimum(bounds, self.room // np.maximum(1, weights)), bounds
        )
        self.places, self._spare_places = 0, 0
        if counted:
            self.places = max(0, sizes.most or 0)
            self._spare_places = (sizes.most or 0) - max(0, sizes.least or 0)
            bounds = np.minimum(bounds, self.places)
        held = np.flatnonzero(bounds > 0)
        self.held = held = held[np.argsort(-weights[held], kind="stable")]
        self._weights, self._bounds = weights[held], bounds[held].astype(int)
        if self._bounds.sum() > MOST_OFFERS:
            raise TooManyParts
        self._spare = self.room - max(0, least or 0)
        layers = (len(held) + 1) * (self.places + 1)
        cells = min(MOST_CELLS, (puzzle.memory.limit << 20) // (16 * len(puzzle.shapes)))
        self.grain = max(1, -(-(self.room + 1) // max(1, cells // layers)))
        if self.grain > 1:  # it is a guide and a bound in any case, and may as well be quick
            self.grain *= 4
        self._at = np.repeat(np.arange(len(held)), self._bounds)
        self._copies = np.arange(len(self._at)) + 1 - np.searchsorted(self._at, self._at)
        self._loads = self._weights[self._at] * self._copies

    def fill(self, gains: Array, effort: Effort) -> int | None:
        """The most that a way is worth, or more if the `grain` is above 1. None if there is none.

        The table has the most that the elements from a place on add, by places and room left.
        """
        self._gains = gains[self.held][self._at] * self._copies
        height, width = self.places + 1, max(0, self.room) // self.grain + 1
        self._table = table = np.empty((len(self.held) + 1, height, width), np.int64)
        table[-1] = NEVER
        if min(self._spare, self._spare_places) < 0:
            table[:] = NEVER
            return None
        table[-1, : self._spare_places + 1, : self._spare + 1 if self.grain == 1 else width] = 0
        may_lose, passes = table[-1, -1, -1] < 0, 0
        items = zip(self._weights.tolist(), self._bounds.tolist(), gains[self.held].tolist())
        for at, (weight, left, gain) in reversed(list(enumerate(items))):
            table[at] = table[at + 1]
            layer, bundle = table[at], 1
            while left and (gain > 0 or may_lose):
                bundle = min(bundle, left)
                down, right = bundle * self.counted, bundle * weight // self.grain
                target = layer[down:, right:]
                offer = layer[: height - down, : width - right] + bundle * gain
                np.maximum(target, offer, out=target)
                left, bundle, passes = left - bundle, 2 * bundle, passes + 1
        layers = len(table) + passes
        effort.spend(tariffs.FILLING_A_TABLE(layers, layers * height * width))
        return int(table[0, -1, -1]) if table[0, -1, -1] > NEVER // 2 else None

    def _nothing(self) -> _Sets:
        zero, room = np.zeros(1, int), np.array([max(0, self.room)], self._loads.dtype)
        return _Sets(np.zeros((1, 0), int), zero, room, zero + self.places, zero)

    def _prospects(self, sets: _Sets, effort: Effort) -> Array:
        """For each set and offer, the most that it can come to with that offer next."""
        effort.spend(tariffs.PROSPECTS(len(sets.room) * len(self._at)))
        room = sets.room[:, None] - self._loads
        fits = (room >= 0) & (self._at >= sets.start[:, None])
        _, height, width = self._table.shape
        cell = (room if self.grain == 1 else room // self.grain) + (self._at + 1) * height * width
        if self.counted:
            places = sets.places[:, None] - self._copies
            fits &= places >= 0
            cell += places * width
        rest = self._table.take((cell * fits).astype(np.intp, copy=False))
        return np.where(fits, rest + self._gains + sets.worth[:, None], NEVER)

    def _with(self, sets: _Sets, offers: Indices) -> _Sets:
        return _Sets(
            np.column_stack([sets.offers, offers]),
            self._at[offers] + 1,
            sets.room - self._loads[offers],
            sets.places - self._copies[offers] * self.counted,
            sets.worth + self._gains[offers],
        )

    def _may_end(self, sets: _Sets) -> Mask:
        return (sets.room <= self._spare) & (sets.places <= self._spare_places)

    def _parts(self, sets: _Sets) -> Parts:
        own = np.full(len(sets.room), self.c)
        return Parts(own, self.held[self._at[sets.offers]], self._copies[sets.offers])

    def _keeps(self, sets: _Sets, lines: list[PartLine], effort: Effort) -> Mask:
        """Whether they are within these upper limits, and independent."""
        puzzle, parts = self.case.puzzle, self._parts(sets)
        kept = np.ones(len(parts), bool)
        if lines:
            entries = puzzle.entries[[line.column for line in lines]]
            effort.spend(tariffs.TESTING_LIMITS(len(lines) * (parts.copies.size + puzzle.size)))
            for at in range(0, len(parts), batch := 1 + BATCH // len(lines)):
                own = parts[at : at + batch]
                totals = (entries[:, own.elements] * own.copies).sum(axis=2)
                kept[at : at + batch] = ([line.most for line in lines] >= totals.T).all(axis=1)
        if matroid := puzzle.matroid:
            effort.spend(tariffs.TESTING_INDEPENDENCE(parts.copies.size))
            kept[kept] = list(map(matroid.is_independent, parts.elements[kept].tolist()))
        return kept

    def _other_limits(self) -> list[PartLine]:
        puzzle = self.case.puzzle
        lines = (own for own in puzzle.lines(self.c, self.case.ranges) if own != self.line)
        return [own for own in lines if own.most is not None and not puzzle.signed[own.column]]

    def good_parts(self, count: int, effort: Effort, *, strict: bool) -> Parts:
        """The best way for each of so many first offers. `strict` ones try to keep all rows."""
        lines, sets = self._other_limits() if strict else [], self._nothing()
        found = [self._parts(sets.only(self._may_end(sets)))]
        first = self._prospects(sets, effort)[0]
        best = np.argsort(-first, kind="stable")[: max(8, min(count, BATCH // (1 + len(first))))]
        best = best[first[best] > NEVER // 2]
        if strict and len(first):  # single copies are the likeliest to keep the other rules
            singles = np.flatnonzero((self._copies == 1) & (first > NEVER // 2))
            best = np.union1d(best, singles[np.argsort(-first[singles], kind="stable")[:count]])
        sets = self._with(sets.only(np.zeros(len(best), int)), best)
        sets = sets.only(self._keeps(sets, lines, effort)) if strict else sets
        while len(sets.room):
            prospects, rows = self._prospects(sets, effort), np.arange(len(sets.room))
            ending = np.where(self._may_end(sets), sets.worth, NEVER // 2)
            offers = prospects.argmax(axis=1)
            goes_on, doubtful = prospects[rows, offers] > ending, rows
            for tries in range(RETRIES * strict):
                doubtful = doubtful[goes_on[doubtful]]
                grown = self._with(sets.only(doubtful), offers[doubtful])
                if not len(doubtful := doubtful[~self._keeps(grown, lines, effort)]):
                    break
                no_fewer = self._copies >= self._copies[offers[doubtful], None]
                same = no_fewer & (self._at == self._at[offers[doubtful], None])
                prospects[doubtful] = np.where(same, NEVER, prospects[doubtful])
                offers[doubtful] = prospects[doubtful].argmax(axis=1)
                is_better = prospects[doubtful, offers[doubtful]] > ending[doubtful]
                goes_on[doubtful] = is_better & (tries < RETRIES - 1)
            found.append(self._parts(sets.only(~goes_on & self._may_end(sets))))
            sets = self._with(sets.only(goes_on), offers[goes_on])
        return Parts.joined(found)

    def all_parts(self, worth: int, limit: int, effort: Effort) -> tuple[Parts, int]:
        """Every way of at least this worth, but some that break other rows; and the sets tried."""
        found, tried, _ = self._grow(self._nothing(), worth, limit, effort)
        return found, tried

    def options(self, worth: int, limit: int, effort: Effort) -> tuple[Parts, Indices]:
        """For each element that takes at most `limit` sets, all such ways that begin with it.

        The element may come once more in a row. The second result has the elements that take more.
        """
        offers = np.flatnonzero(self._copies == 1)
        sets = self._with(self._nothing().only(np.zeros(len(offers), int)), offers)
        found, _, dropped = self._grow(sets._replace(start=sets.start * 0), worth, limit, effort)
        return found, self.held[self._at[dropped]]

    def _grow(
        self, sets: _Sets, worth: int, limit: int, effort: Effort
    ) -> tuple[Parts, int, Indices]:
        """Sets that begin with an offer have a limit each, and are dropped together beyond it."""
        is_rooted, lines = bool(sets.offers.shape[1]), self._other_limits()
        found, tried, waiting = [], np.zeros(1 + len(self._at), int), [sets]
        batch = 1 + BATCH // (1 + len(self._at))
        while waiting:
            if len((sets := waiting.pop()).room) > batch:
                waiting.append(sets.only(slice(batch, None)))
                sets = sets.only(slice(batch))
            sets = sets.only(tried[sets.offers[:, 0]] <= limit) if is_rooted else sets
            found.append(sets.only(self._may_end(sets) & (sets.worth >= worth)))
            rows, offers = np.nonzero(self._prospects(sets, effort) >= max(worth, NEVER // 2))
            roots = sets.offers[rows, 0] if is_rooted else rows * 0
            tried += np.bincount(roots, minlength=len(tried))
            if effort.exhausted or (not is_rooted and tried[0] > limit):
                raise TooManyParts
            kept = tried[roots] <= limit
            if kept.any():
                grown = self._with(sets.only(rows[kept]), offers[kept])
                effort.spend(tariffs.GROWING_SETS(grown.offers.size))
                waiting.append(
                    grown if is_rooted else grown.only(self._keeps(grown, lines, effort))
                )
        if is_rooted:
            found = [own.only(tried[own.offers[:, 0]] <= limit) for own in found]
        parts = Parts.joined(list(map(self._parts, found)))
        return parts, int(tried.sum()), np.flatnonzero(tried > limit)


def knapsacks_of(case: CoverCase, rows: tuple[int, ...], counted: bool) -> dict[int, Knapsack]:
    """For each class that is left, within the first of these rows that is for it."""
    found = {}
    for c in case.live:
        lines = {own.row: own for own in case.puzzle.lines(c, case.ranges)}
        found[c] = Knapsack(case, c, next((lines[r] for r in rows if r in lines), None), counted)
    return found


def tightest_rows(case: CoverCase) -> tuple[tuple[int, ...], bool]:
    """The rows that let a part hold least of what is needed; and whether sizes limit it more."""
    puzzle, demands, barred, counted = case.puzzle, dict[int, float](), set[int](), False
    for c in range(len(puzzle.shapes)):
        bounds, (size, *lines) = case.bounds(c), puzzle.lines(c, case.ranges)
        fitting, tightest = int(bounds.sum()), (0.0, 0)
        for row, column, least, most in lines:
            weights = puzzle.entries[column]
            if puzzle.signed[column] or column == NOTHING:
                barred.add(row)
            elif most is not None and (least or most < int(weights @ case.most)):
                whole = int(weights @ case.most)
                # Of two that are about as tight, the one that tells more elements apart
                demand = min(whole, max(most, 1) * 10**9) / max(most, 1)
                # A rule on sizes comes last, since the table can count them beside any other row.
                is_size = bool((weights == 1).all())
                merit = 1e-12 if is_size else demand * np.count_nonzero(weights)
                tightest = max(tightest, (merit, row))
                order = np.argsort(weights, kind="stable")
                ends = np.cumsum(weights[order] * bounds[order])
                whole_lots = int(np.searchsorted(ends, most, "right"))
                if whole_lots < len(order) and weights.max() > 1:
                    rest = most - (int(ends[whole_lots - 1]) if whole_lots else 0)
                    more = rest // max(1, int(weights[order[whole_lots]]))
                    fitting = min(fitting, int(bounds[order[:whole_lots]].sum()) + more)
        demands[tightest[1]] = tightest[0]
        counted |= (size.least or 0) > puzzle.shapes[c].optional or (size.most or 0) < fitting
    rows = sorted(demands.keys() - barred - {0}, key=lambda row: (-demands[row], row))
    return tuple(rows), counted and all(
        (s.lines[0].most or 0) <= MOST_COUNTED for s in puzzle.shapes
    )
