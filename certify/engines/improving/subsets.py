"""The sets of items whose load is within a range, listed by meeting in the middle."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy

from certify.engines import tariffs
from certify.engines.arrays import Array, exact_type
from certify.engines.improving.splitting import Range
from certify.engines.work import Effort

# Numbers past 64 bits stay Python integers, on which numpy is about this much slower.
SLOWER_IF_LONG = 15


class Listing(NamedTuple):
    """A row of `members` for each set, filled up with −1. `complete` if no set is left out."""

    members: Array
    loads: Array
    complete: bool

    def sets(self) -> list[list[int]]:
        return [[item for item in row if item >= 0] for row in self.members.tolist()]


class TooMany(Exception):
    """A half of the items has more sets than were allowed."""


def binding(sizes: Range, weights: Sequence[int], loads: Range) -> Range | None:
    """`sizes`, unless every set with such a load has such a size anyway."""
    rising = sorted(weights)
    most = bisect_right(list(accumulate(rising)), loads.most)
    least = bisect_left([0, *accumulate(reversed(rising))], loads.least)
    return sizes if most > sizes.most or least < sizes.least else None


class _Half:
    """Set s is set `parent[s]` and `item[s]`. `keys` are sorted, and `order` has their sets."""

    def __init__(self, items: list[tuple[int, int]], within: Subsets, limit: int) -> None:
        keys = numpy.zeros(1, within.dtype)
        parents, lasts = [numpy.zeros(1, int)], [numpy.full(1, -1)]
        for item, weight in items:
            fits = keys % within.stride <= within.most_load - weight
            if within.sizes:
                fits &= keys < within.sizes.most * within.stride
            grown = numpy.flatnonzero(fits)
            within.effort.spend(tariffs.DOUBLING_SETS(within.slowness * len(keys)))
            if len(keys) + len(grown) > limit:
                raise TooMany
            step = weight + within.stride * bool(within.sizes)
            keys = numpy.concatenate([keys, keys[grown] + step])
            parents.append(grown)
            lasts.append(numpy.full(len(grown), item))
        self.parent, self.item = numpy.concatenate(parents), numpy.concatenate(lasts)
        self.order = numpy.argsort(keys, kind="stable")
        self.keys = keys[self.order]
        within.effort.spend(tariffs.SORTING_SETS(within.slowness * len(keys)))

    def members(self, positions: Array) -> list[Array]:
        columns, sets = [], self.order[positions]
        while sets.any():
            columns.append(self.item[sets])
            sets = self.parent[sets]
        return columns


class Subsets:
    """Sets of at most `most_load`, and of a size within `sizes` if those are given.

    A set's key is its size × `stride` + its load, so that one search finds both.
    Raises `TooMany` if a half has over `limit` sets.
    """

    def __init__(
        self,
        weights: Sequence[int],
        most_load: int,
        sizes: Range | None,
        limit: int,
        effort: Effort,
    ) -> None:
        self.most_load, self.sizes, self.effort = most_load, sizes, effort
        self.stride = 2 * most_load + 1
        self.dtype = exact_type(max([self.stride, *weights]) * (len(weights) + 2))
        self.slowness = SLOWER_IF_LONG if self.dtype is object else 1
        items = list(enumerate(weights))
        # The halves are the checker's, so what is quick to list is quick to check.
        self._first, self._second = (
            _Half(items[h::2], self, limit // self.slowness) for h in (0, 1)
        )

    def _runs(self, loads: Range, effort: Effort) -> tuple[Array, Array]:
        """For each size and each set of the first half, where its completions start and end."""
        first, second = self._first.keys, self._second.keys
        least, most = self.sizes or (0, 0)
        most = min(most, int(first[-1] + second[-1]) // self.stride)
        offsets = [size * self.stride for size in range(max(0, least), most + 1)]
        wanted = (numpy.array(offsets, self.dtype)[:, None] - first).ravel()
        effort.spend(tariffs.MATCHING_HALVES(self.slowness * len(wanted)))
        starts = numpy.searchsorted(second, wanted + max(0, loads.least), "left")
        ends = numpy.searchsorted(second, wanted + min(loads.most, self.most_load), "right")
        return starts, numpy.maximum(0, ends - starts)

    def within(
        self, loads: Range, limit: int, effort: Effort, centre: int | None = None
    ) -> Listing:
        """If there are over `limit` sets, that many: those nearest to `centre`, if given."""
        starts, lengths = self._runs(loads, effort)
        count = int(lengths.sum())
        complete = count <= limit
        while count > limit and centre is not None and loads.most - loads.least > 1:
            # In proportion, and a little narrower, so that one round is usually enough.
            reach = (
                max(centre - loads.least, loads.most - centre - 1) * limit // (count + limit // 4)
            )
            narrow = Range(max(loads.least, centre - reach), min(loads.most, centre + reach + 1))
            if narrow == loads:
                break
            loads, (starts, lengths) = narrow, self._runs(narrow, effort)
            count = int(lengths.sum())
        wanted = numpy.linspace(0, count - 1, min(count, limit)).round().astype(int)
        ends = numpy.cumsum(lengths)
        runs = numpy.searchsorted(ends, wanted, "right")
        ours = runs % len(self._first.keys)
        theirs = starts[runs] + wanted - (ends - lengths)[runs]
        columns = [*self._first.members(ours), *self._second.members(theirs)]
        members = numpy.column_stack(columns or [numpy.full(len(wanted), -1)])
        effort.spend(tariffs.JOINING_HALVES(members.size))
        keys = self._first.keys[ours] + self._second.keys[theirs]
        return Listing(members, keys % self.stride, complete)
