"""What is left of a 0/1 program once some rows are priced: a box, knapsacks, or a matroid.

Each finds the least of a linear form. One code runs on floats to guide, and on integers to prove.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy

from certify.engines import tariffs
from certify.engines.arrays import Array
from certify.engines.exact.model import IntegerProgram
from certify.engines.exact.proof import Fact, Greedy, Packed, Step
from certify.engines.knapsack_table import Worths, worths
from certify.models.matroids import Matroid

# A knapsack with more room is counted in coarser steps, which only weakens its bound a little.
MOST_STEPS = 4000
# Exact rises take several tables at once. Past this size they take seconds, and add little to
# what the prices alone say.
MOST_CELLS = 4_000_000


class FixedChoices(NamedTuple):
    """Choices fixed at 1, and those still free, with the objective at most `threshold`."""

    ones: Array
    free: Array
    threshold: int


class Least(NamedTuple):
    value: Any
    point: Array
    work: int


class Box:
    """All choices between their bounds.

    `checking` is the checker's measured work on a leaf: always, and for each part that changed.
    """

    def __init__(self, case: FixedChoices) -> None:
        self.case = case
        self.checking, self.parts = (len(case.free) // 10, 0), 1

    def least(self, form: Array) -> Least | None:
        """None if the case has no point at all."""
        point = self.case.ones | (self.case.free & (form < 0))
        return Least(form[point].sum(), point, 10 + len(form) // 100)

    def rises(self, form: Array) -> tuple[Array, Array]:
        """By at least how much the least value rises if a free choice is 0, and if it is 1."""
        return numpy.maximum(-form, 0), numpy.maximum(form, 0)

    def tempting(self, form: Array, least: Least | None) -> Array:
        """The choices that could lower the least value if they were not fixed at 0."""
        return form < 0

    def leaf(self, fact: Fact) -> Step:
        return fact


Subproblem = Callable[[FixedChoices], Box]


class BasesBox(Box):
    def __init__(self, matroid: Matroid, case: FixedChoices) -> None:
        super().__init__(case)
        self.matroid, self._rank = matroid, matroid.rank()
        self.checking = len(case.free), 0
        self._ones, self._free = numpy.flatnonzero(case.ones).tolist(), numpy.flatnonzero(case.free)

    def least(self, form: Array) -> Least | None:
        order = self._ones + self._free[numpy.argsort(form[self._free], kind="stable")].tolist()
        basis, tested = self.matroid.empty_set(), 0
        for tested, element in enumerate(order):
            if len(basis.members) == self._rank and tested >= len(self._ones):
                break
            if basis.can_add(element):
                basis.add(element)
            elif tested < len(self._ones):
                return None
        point = numpy.zeros(len(form), bool)
        point[list(basis.members)] = True
        work = tariffs.GREEDY_BASIS(len(form), tested, self._rank)
        return Least(form[point].sum(), point, work) if len(basis.members) == self._rank else None

    def rises(self, form: Array) -> tuple[Array, Array]:
        """An element that comes in replaces one of the basis, at best the dearest."""
        least = self.least(form)
        taken = form[least.point & self.case.free] if least else form[:0]
        nothing = numpy.zeros_like(form)
        return nothing, numpy.maximum(form - taken.max(), 0) if len(taken) else nothing

    def tempting(self, form: Array, least: Least | None) -> Array:
        if least is None:
            return numpy.ones(len(form), bool)
        taken = form[least.point & self.case.free]
        return form < taken.max() if len(taken) else numpy.zeros(len(form), bool)

    def leaf(self, fact: Fact) -> Step:
        return Greedy(fact)


class Shelves:
    """Makes `Knapsacks`. Each shelf lists rows with the same choices; the tightest one counts.

    No two shelves share a choice, and no size is negative.
    """

    def __init__(self, model: IntegerProgram, shelves: Sequence[Sequence[int]]) -> None:
        self.model, self.shelves = model, shelves
        self._threshold: int | None = None

    def _room(self, row: int, threshold: int) -> int:
        terms, limit, _ = self.model.rows[row]
        return limit - terms.get(self.model.objective, 0) * threshold

    def _prepare(self, threshold: int) -> None:
        def tightness(row: int) -> tuple[Any, int]:
            total = sum(a for a in self.model.rows[row].terms.values() if a > 0)
            return self._room(row, threshold) * 2**64 // max(1, total), row

        rows = [min(shelf, key=tightness) for shelf in self.shelves]
        sizes = [{v: a for v, a in self.model.rows[r].terms.items() if a > 0} for r in rows]
        self.rooms = [min(self._room(r, threshold), sum(s.values())) for r, s in zip(rows, sizes)]
        self.steps = [max(0, room) // MOST_STEPS + 1 for room in self.rooms]
        self.knapsacks = list(zip(rows, self.steps))
        self.columns = [numpy.array(list(s), int) for s in sizes]
        self.sizes, self.coarse = (
            numpy.zeros(self.model.objective, kind) for kind in (object, int)
        )
        for columns, own, step in zip(self.columns, sizes, self.steps):
            self.sizes[columns] = list(own.values())
            self.coarse[columns] = numpy.minimum(self.sizes[columns] // step, MOST_STEPS + 1)
        self._threshold = threshold

    def __call__(self, case: FixedChoices) -> Box:
        if case.threshold != self._threshold:
            self._prepare(case.threshold)
        return Knapsacks(self, case)


class Knapsacks(Box):
    """All knapsacks advance together, as the rows of one table."""

    def __init__(self, shelves: Shelves, case: FixedChoices) -> None:
        super().__init__(case)
        self.knapsacks = shelves.knapsacks
        self.exact_sizes = shelves.sizes
        taken = (shelves.sizes[columns[case.ones[columns]]].sum() for columns in shelves.columns)
        self.exact_rooms: list[int] = [room - load for room, load in zip(shelves.rooms, taken)]
        rooms = [room // step for room, step in zip(self.exact_rooms, shelves.steps)]
        self.rooms = numpy.array([max(-1, room) for room in rooms], int)
        free = [columns[case.free[columns]] for columns in shelves.columns]
        # Short rows are filled with −1, where the arrays below have an item of no use.
        self.items = numpy.full((len(free), max([1, *map(len, free)])), -1)
        for row, columns in zip(self.items, free):
            row[: len(columns)] = columns
        self.room = int(self.rooms.max(initial=0))
        self.sizes = numpy.append(numpy.minimum(shelves.coarse, self.room + 1), 0)
        self.pad = int(self.sizes[self.items].max(initial=0))
        self.loose = case.free.copy()
        self.loose[self.items[self.items >= 0]] = False
        self.lines, self.parts = numpy.arange(len(free)), len(free)

    def _layers(self, form: Array) -> tuple[Array, Array, Array]:
        """The items with a price, as layers that have one for each knapsack."""
        prices = numpy.append(-form, 0)[self.items]
        worthless = prices <= 0
        depth = int((~worthless).sum(axis=1).max(initial=0))
        order = numpy.argsort(worthless, axis=1, kind="stable")[:, :depth]
        items = numpy.where(worthless, -1, self.items)[self.lines[:, None], order].T
        return items, self.sizes[items], numpy.append(-form, 0)[items]

    def _tables(self, sizes: Array, prices: Array, rooms: Array) -> Worths:
        return worths(sizes, prices, rooms, self.room, self.pad)

    def least(self, form: Array) -> Least | None:
        if self.rooms.min(initial=0) < 0:
            return None
        items, sizes, prices = self._layers(form)
        tables, _ = self._tables(sizes, prices, self.rooms)
        own = len(items) * min(self.room, 2 ** (len(items) // 2)) // 14
        self.checking = 12 * len(self.lines) + len(form) // 12 + own // 8, own
        load, lines = numpy.full(len(self.lines), self.room), self.lines
        worth, taken = tables[-1, :, -1], numpy.zeros(items.shape, bool)
        for layer in reversed(range(len(items))):
            before = tables[layer, lines, load]
            taken[layer] = before != worth
            load -= sizes[layer] * taken[layer]
            worth = tables[layer, lines, load]
        point = self.case.ones | (self.loose & (form < 0))
        point[items[taken]] = True
        work = tariffs.KNAPSACKS(len(items), self.items.size, tables.size)
        return Least(form[point].sum(), point, work)

    def rises(self, form: Array) -> tuple[Array, Array]:
        items, sizes, prices = self._layers(form)
        if items.size * self.room > MOST_CELLS:
            return numpy.zeros_like(form), numpy.maximum(form, 0)
        before, shifted = self._tables(sizes, prices, self.rooms)
        whole = numpy.full(len(self.lines), self.room)
        after = self._tables(sizes[::-1], prices[::-1], whole)[0][-2::-1, :, ::-1][: len(items)]
        best, lines = before[-1, :, -1], self.lines[:, None]
        at_zero, at_one = (numpy.append(rise, 0) for rise in super().rises(form))
        # An item without a price takes room from the best set of the others.
        rest = shifted[-1][lines, self.pad - self.sizes[self.items], self.room]
        fits = self.sizes[self.items] <= self.rooms[:, None]
        at_one[self.items] += numpy.where(fits, best[:, None] - rest, 0)
        layers = numpy.arange(len(items))[:, None]
        with_it = (shifted[layers, self.lines, self.pad - sizes] + after).max(axis=2, initial=0)
        at_one[items] = numpy.maximum(best - with_it - prices, 0)
        at_zero[items] = best - (before[:-1] + after).max(axis=2, initial=0)
        return at_zero[:-1], at_one[:-1]

    def leaf(self, fact: Fact) -> Step:
        return Packed(fact, self.knapsacks)
