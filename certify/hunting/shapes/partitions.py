"""Partitions of a matroid into k bases, measured on the rows of a matrix with sparse columns."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import product
from math import prod
from random import Random

import numpy as np

from certify.answers.certificate import Json
from certify.hunting.floats.load_model import LoadModel, Point, TooLarge, blank_tensor, both_sides
from certify.hunting.shapes.base import (
    Exact,
    Hypotheses,
    WholeShape,
    point_of,
    random_size,
    relative,
    replaced,
    without,
)
from certify.hunting.shapes.rewiring import rewired
from certify.hunting.shapes.summands import Summand, random_summand, sum_as_json, summands_of
from certify.inputs import Loaded
from certify.models.instances import MatroidInstance
from certify.values.errors import InputError
from certify.values.numbers import quoted, text

Entry = tuple[int, int, float]  # an element, a row, and the element's weight in that row

_MOST_TO_REWIRE = 600  # partitions, which are all held at once
_MOST_RANK = {2: 4, 3: 2}  # of a new summand, by k, and else 1: its partitions are all listed
_ENTRY_MOVES = 6  # the odds of the smallest move, changing an entry, against each other one
_ENTRIES_PER_ROW = 3  # rewiring draws so few rows that they hold about this many, or more

_partitions = lru_cache(maxsize=64)(Summand.partitions)


def _divisible_summand(rules: Hypotheses, rng: Random, elements: Sequence[int]) -> Summand:
    while True:
        summand = random_summand(rng, elements, len(elements) // rules.k)
        if _partitions(summand, rules.k):
            return summand


@dataclass(frozen=True)
class PartitionShape(WholeShape):
    """Each summand has a partition into k bases, and no element has more entries than allowed."""

    rules: Hypotheses
    summands: tuple[Summand, ...]
    entries: tuple[Entry, ...]

    @classmethod
    def random(cls, rules: Hypotheses, rng: Random, size: int) -> PartitionShape:
        shape, rows = cls(rules, (), ()), rng.randint(rules.sparsity, rules.sparsity + size)
        while shape.size < size + 2:
            shape = shape._add_summand(rng, rows)
        return shape

    @classmethod
    def require_fit(cls, rules: Hypotheses, instance: Loaded) -> None:
        from certify.problems.splits import Overfull, cover
        from certify.values.budget import Budget

        if not isinstance(instance, MatroidInstance) or instance.matroid is None:
            raise InputError("", "this question is about matroids, and the instance has none")
        used = Counter(e for row in instance.rows or () for e, w in row.entries.items() if w)
        if not used:
            raise InputError("rows", "no entry is positive, so there is no ratio")
        element, count = used.most_common(1)[0]
        if count > rules.sparsity:
            cause = f"{quoted(instance.elements[element])} is in {count} rows"
            raise InputError("rows", f"{cause}, but the sparsity is {rules.sparsity}")
        refusal = InputError("matroid", f"has no partition into k = {rules.k} bases")
        if instance.matroid.size != rules.k * instance.matroid.rank():
            raise refusal
        try:
            cover(instance.matroid, rules.k, Budget())
        except Overfull:
            raise refusal from None

    @classmethod
    def of(cls, rules: Hypotheses, instance: Loaded) -> PartitionShape:
        assert isinstance(instance, MatroidInstance) and instance.matroid and instance.rows
        rows = enumerate(instance.rows)
        cells = {(e, r): w for r, row in rows for e, w in row.entries.items() if w}
        entries = tuple((e, r, w) for (e, r), w in zip(cells, relative([*cells.values()])))
        return cls(rules, tuple(summands_of(instance.matroid)), entries)

    @cached_property
    def _elements(self) -> list[int]:
        return [e for summand in self.summands for e in summand.elements]

    @cached_property
    def _rows(self) -> list[int]:
        return sorted({row for _, row, _ in self.entries})

    @property
    def size(self) -> int:
        return len(self._elements)

    def modelled(self) -> tuple[LoadModel, Point]:
        """With equal shares for all partitions, each part's target is 1/k of each row."""
        k, options = self.rules.k, [_partitions(s, self.rules.k) for s in self.summands]
        if not self.entries:
            raise TooLarge  # no more use to the search than one that is
        counts = list(map(len, options))
        tensor = blank_tensor(sum(counts), len(self._rows) * k, len(self.entries))
        cells: dict[int, list[tuple[int, int]]] = {e: [] for e in self._elements}
        for number, (e, row, _) in enumerate(self.entries):
            cells[e].append((self._rows.index(row) * k, number))
        for option, parts in enumerate(parts for listed in options for parts in listed):
            for part, basis in enumerate(parts):
                for load, number in (cell for e in basis for cell in cells[e]):
                    tensor[option, load + part, number] = 1
        model = LoadModel(both_sides(tensor), counts, len(self.entries), shares_vary=False)
        shares = [1 / count for count in counts for _ in range(count)]
        return model, point_of([weight for _, _, weight in self.entries], shares)

    def at(self, point: Point) -> PartitionShape:
        entries = zip(self.entries, point.numbers.tolist())
        return replace(self, entries=tuple((e, row, weight) for (e, row, _), weight in entries))

    def instance(self, exact: Exact) -> Json:
        name = {e: f"e{at}" for at, e in enumerate(self._elements, 1)}
        rows: dict[int, Json] = {}
        for (e, row, _), weight in sorted(zip(self.entries, exact.numbers)):
            if weight:
                rows.setdefault(row, {})[name[e]] = text(weight)
        return {
            "elements": list(name.values()),
            "matroid": sum_as_json(self.summands, name),
            "rows": [{"name": f"r{r}", "entries": row} for r, row in enumerate(rows.values(), 1)],
        }

    def smaller(self) -> Iterator[PartitionShape]:
        for s, summand in enumerate(self.summands if len(self.summands) > 1 else ()):
            entries = tuple(entry for entry in self.entries if entry[0] not in summand.elements)
            yield PartitionShape(self.rules, without(self.summands, s), entries)
        for row in self._rows if len(self._rows) > 1 else ():
            yield replace(self, entries=tuple(e for e in self.entries if e[1] != row))

    def moves(self) -> Sequence[Callable[[Random], PartitionShape | None]]:
        moves = [self._add_summand, self._redraw, self._rewire, self.shrunk]
        return [*[self._change_entry] * _ENTRY_MOVES, *moves]

    def _add_summand(self, rng: Random, rows: int = 0) -> PartitionShape:
        k, first = self.rules.k, 1 + max(self._elements, default=0)
        rank = rng.randint(1, _MOST_RANK.get(k, 1))
        summand = _divisible_summand(self.rules, rng, range(first, first + k * rank))
        choices = range(rows or max(self.rules.sparsity, 2 + max(self._rows)))
        entries = tuple(
            (e, row, random_size(rng))
            for e in summand.elements
            for row in rng.sample(choices, self.rules.sparsity)
        )
        return PartitionShape(self.rules, (*self.summands, summand), self.entries + entries)

    def _change_entry(self, rng: Random) -> PartitionShape | None:
        """Put an element into another row, in place of one of its own if it has enough."""
        element, row = rng.choice(self._elements), rng.choice([*self._rows, 1 + max(self._rows)])
        own = [at for at, entry in enumerate(self.entries) if entry[0] == element]
        if any(self.entries[at][1] == row for at in own):
            return None
        full = len(own) >= self.rules.sparsity
        kept = without(self.entries, rng.choice(own)) if full else self.entries
        return replace(self, entries=(*kept, (element, row, random_size(rng))))

    def _rewire(self, rng: Random) -> PartitionShape | None:
        """Deal the entries anew, among a few rows, against all partitions at once."""
        k, options = self.rules.k, [_partitions(s, self.rules.k) for s in self.summands]
        if (count := prod(map(len, options))) > _MOST_TO_REWIRE:
            return None
        index = {e: at for at, e in enumerate(self._elements)}
        offsets = np.full((self.size, k, count), -1 / k)
        for p, partition in enumerate(product(*options)):
            for parts in partition:
                for part, basis in enumerate(parts):
                    offsets[[index[e] for e in basis], part, p] += 1
        sparsity = self.rules.sparsity
        rows = sparsity + rng.randint(1, max(2, sparsity * self.size // _ENTRIES_PER_ROW))
        start = [rng.sample(range(rows), sparsity) for _ in index]
        dealt = zip(index, rewired(offsets, start, rows, rng))
        return replace(self, entries=tuple((e, row, 1.0) for e, own in dealt for row in own))

    def _redraw(self, rng: Random) -> PartitionShape:
        s = rng.randrange(len(self.summands))
        summand = _divisible_summand(self.rules, rng, self.summands[s].elements)
        return replace(self, summands=replaced(self.summands, s, summand))
