"""Items in parts that stay independent in a matroid."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from certify.engines import tariffs
from certify.engines.arrays import Floats, Indices, Mask
from certify.engines.improving.layouts import Moves, Random, Way, sample
from certify.engines.improving.placements import MOST_INSIDE, Placement
from certify.models.matroids import Matroid

# A step starts from so many items on each side, and follows their circuits into so many parts.
SEEDS, HOMES = 5, 3
# It weighs at most so many items from outside.
MOST_ENTERING = 40


class IndependentPlacement(Placement):
    """Item i is a copy of `elements[i]`. The parts from `bound` on may hold anything."""

    def __init__(
        self,
        arrays: tuple[Indices, Floats, Floats, Floats | None],
        state: Indices,
        matroid: Matroid,
        elements: Sequence[int],
        bound: int,
    ) -> None:
        self._elements, self._work = elements, 0
        self._sets = [matroid.empty_set() for _ in range(bound)]
        self._items: list[dict[int, int]] = [{} for _ in range(bound)]
        self._circuits: list[dict[int, set[int] | None]] = [{} for _ in range(bound)]
        self._known = np.full(len(state), bound)
        super().__init__(*arrays, state)

    def _follow(self) -> None:
        """Bring the independent sets up to the state. All leave before any enters."""
        moved = np.flatnonzero(self._known != self.state)
        for homes, enters in (self._known, False), (self.state, True):
            for item, part in zip(moved.tolist(), homes[moved].tolist()):
                if part >= len(self._sets):
                    continue
                self._circuits[part].clear()
                if enters:
                    self._sets[part].add(self._elements[item])
                    self._items[part][self._elements[item]] = item
                else:
                    self._sets[part].remove(self._elements[item])
                    del self._items[part][self._elements[item]]
        self._work += tariffs.MOVING_IN_A_MATROID(len(moved))
        self._known = self.state.copy()

    def _replaced_by(self, item: int, part: int) -> set[int] | None:
        """The items of a part whose place this one can take; None if it needs nobody's."""
        if item < 0 or part >= len(self._sets):
            return None
        known, items, element = self._circuits[part], self._items[part], self._elements[item]
        if item not in known:
            circuit = [element] if element in items else self._sets[part].circuit(element)
            known[item] = None if circuit is None else set(map(items.__getitem__, circuit))
            self._work += tariffs.CIRCUIT(len(circuit or ()))
        return known[item]

    def moves(self, row: int, sign: float, random: Random) -> Moves:
        self._follow()
        moves, work, self._work = super().moves(row, sign, random), self._work, 0
        return moves._replace(work=moves.work + work)

    def _candidates(
        self, part: int, outside: Mask, inside: Mask, random: Random
    ) -> tuple[Indices, Indices]:
        """Few random pairs can swap, so the partners come from circuits."""
        entering, leaving = (
            sample(np.flatnonzero(own), SEEDS, random) for own in (outside, inside)
        )
        homes = sample(np.delete(np.arange(self.parts), part), HOMES, random).tolist()

        def partners(seeds: Indices, parts: list[int], among: Mask, most: int) -> Indices:
            circuits = (self._replaced_by(item, p) for item in seeds.tolist() for p in parts)
            found = np.array(sorted(set().union(*filter(None, circuits))), dtype=np.intp)
            found = sample(found[among[found]], most, random)
            return np.append(found, sample(np.flatnonzero(among), most - len(found), random))

        return (
            np.union1d(entering, partners(leaving, homes, outside, MOST_ENTERING)),
            np.union1d(leaving, partners(entering, [part], inside, MOST_INSIDE)),
        )

    def _possible(self, part: int, inside: Indices, others: Indices) -> Mask:
        possible = super()._possible(part, inside, others)
        ours, theirs, homes = inside.tolist(), others.tolist(), self._part_of(others).tolist()
        for a, b in np.argwhere(possible).tolist():
            here = self._replaced_by(theirs[b], part)
            if here is not None and ours[a] not in here:
                possible[a, b] = False
            elif (there := self._replaced_by(ours[a], homes[b])) is not None:
                possible[a, b] = theirs[b] in there
        self._work += tariffs.QUICK_PASS(possible.size)
        return possible

    def twins(self, features: Indices) -> None:
        return None

    def regions(self) -> list[Way]:
        """Swaps that are each independent seldom stay so together."""
        return []
