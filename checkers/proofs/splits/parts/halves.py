"""Lists all selections of elements that keep some linear limits, by meeting in the middle.

Selections from the first elements, and from the last, grow until they meet. One that no choice from
the other elements could complete is dropped. Then each of the one half is joined with the others.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator
from itertools import chain, product

from gmpy2 import mpq

from checkers.proofs.bounds.prices import Range
from checkers.proofs.splits.parts.completions import Completions
from checkers.proofs.splits.parts.packed import Line, Packing
from checkers.proofs.splits.parts.rows import Members
from checkers.reading.nodes import Node

# Besides the leading line and the equations, so many narrow lines sort the halves into cells.
GRID_LINES = 2


def selections(
    node: Node,
    bounds: dict[int, int],
    sizes: Range,
    lines: list[Line],
    knapsack: tuple[Line, Line] | None,
) -> list[Members]:
    """All that have at most `bounds[e]` copies of each e, one of these sizes, and keep the lines.

    `knapsack` is two of the lines, both with a `most`, and the first without negative values.
    """
    bounds, sizes = _tightened(node, bounds, sizes, lines)
    if sizes.least > sizes.most:
        return []
    size = Line(dict.fromkeys(bounds, 1), *sizes)
    binding = [own for own in lines if own.binds(bounds) or any(own is k for k in knapsack or ())]
    ranked = sorted([*binding, size], key=lambda line: _narrowness(line, knapsack))
    with node.budget.borrowing():
        packing = Packing(node, bounds, sizes, ranked)
        order = sorted(bounds, key=lambda e: -ranked[0].values.get(e, 0))
        first, last = (_Half(node, packing, own, knapsack) for own in (order, order[::-1]))
        for _ in order:
            (first if first.count <= last.count else last).grow()
        return list(map(packing.members, _joined(node, packing, first, last)))


def _tightened(
    node: Node, bounds: dict[int, int], sizes: Range, lines: list[Line]
) -> tuple[dict[int, int], Range]:
    """A line without negative values limits each element's copies, and the size."""
    node.budget.spend(node, 20 * sum(1 + len(line.values) for line in lines))
    bounds, most = {e: min(bound, sizes.most) for e, bound in bounds.items()}, sizes.most
    for values, _, room in lines:
        if room is not None and min(values.values(), default=0) >= 0:
            for e, value in values.items():
                bounds[e] = min(bounds[e], room // value)
            if len(values) == len(bounds):
                most = min(most, _most_copies(values, bounds, room))
    bounds = {e: bound for e, bound in bounds.items() if bound > 0}
    return bounds, Range(max(0, sizes.least), min(most, sum(bounds.values())))


def _most_copies(values: dict[int, int], bounds: dict[int, int], room: int) -> int:
    """That fit into the room: the smallest first."""
    size = 0
    for e in sorted(values, key=values.__getitem__):
        copies = max(0, min(bounds[e], room // values[e]))
        size, room = size + copies, room - copies * values[e]
    return size


def _narrowness(line: Line, knapsack: tuple[Line, Line] | None) -> tuple[bool, mpq, int]:
    """Lines that few selections keep come first. The order is only a matter of speed."""
    span = line.span
    width = mpq(2) if line.width is None or not span else min(mpq(2), mpq(line.width + 1, span))
    return knapsack is None or line is not knapsack[0], width, -span


class _Half:
    """`layers[c]` has the selections of c copies from the first `done` elements of the order."""

    def __init__(
        self, node: Node, packing: Packing, order: list[int], knapsack: tuple[Line, Line] | None
    ) -> None:
        self._node, self._packing, self._order, self._knapsack = node, packing, order, knapsack
        self._rooms = packing.rooms(order)
        self._rests = Completions(node, order, packing.bounds, *knapsack) if knapsack else None
        self.layers: dict[int, list[int]] = {0: [0]}
        self.done, self.count = 0, 1

    def grow(self) -> None:
        packing, budget, e = self._packing, self._node.budget, self._order[self.done]
        self.done += 1
        rooms, guards, vector = self._rooms[self.done], packing.guards, packing.vectors[e]
        layers: dict[int, list[int]] = defaultdict(list)
        for size, layer in self.layers.items():
            for copies in range(min(packing.bounds[e], packing.sizes.most - size) + 1):
                budget.spend(self._node, (10 + 2 * len(layer)) * packing.cells)
                added = copies * vector
                room = rooms[size + copies] - added
                kept = [own for own in layer if (room - own) & guards == guards]
                if copies:
                    kept = [own + added for own in kept]
                if self._knapsack:
                    budget.spend(self._node, 25 * len(kept) * packing.cells)
                    kept = [own for own in kept if self.least_load(own) is not None]
                if kept:
                    budget.hold(self._node, len(kept) * packing.cells)
                    layers[size + copies] += kept
        budget.release(self.count * packing.cells)
        self.layers, self.count = layers, sum(map(len, layers.values()))

    def least_load(self, selection: int) -> int | None:
        """That of a rest that brings the charge within its limit; None if no rest fits and does."""
        if self._knapsack is None or self._rests is None:
            return None
        room, spare = (self._packing.spare(line, selection) for line in self._knapsack)
        load = self._rests.least_load(self.done, -spare)
        return None if load is None or load > room else load

    def cells(self, start: int, sign: int, mask: int) -> dict[int, list[int]]:
        found = defaultdict(list)
        for own in chain.from_iterable(self.layers.values()):
            found[(start + own if sign > 0 else start - own) & mask].append(own)
        return found


def _joined(node: Node, packing: Packing, first: _Half, last: _Half) -> Iterator[int]:
    """The sums of one from each half that keep every line.

    What one half leaves of a line's `most` is the other's total, or up to the line's width more.
    So on a grid that coarse it is in the same cell or the next. The first line is then bisected.
    """
    budget, guards, limits, lead = node.budget, packing.guards, packing.limits, packing.lines[0]
    narrow = [line for line in packing.lines[1:] if line.width and line.width < line.span]
    equations = [line for line in packing.lines[1:] if line.width == 0]
    grids = list(map(packing.grid, narrow[:GRID_LINES]))
    mask = sum(own for own, _ in [*grids, *map(packing.grid, equations)])
    shifts = list(map(sum, product(*((0, step) for _, step in grids))))
    budget.spend(node, 30 * (first.count + last.count) * packing.cells)
    partners = last.cells(limits, -1, mask)
    for others in partners.values():
        others.sort()
    for cell, own in first.cells(guards, 1, mask).items():
        others = sorted(chain.from_iterable(partners.get(cell + shift, ()) for shift in shifts))
        for selection in own if others else ():
            start, end = packing.leading(selection, lead.least, first.least_load(selection))
            begin = 0 if start is None else bisect_left(others, start)
            stop = len(others) if end is None else bisect_right(others, end, begin)
            if begin < stop:
                budget.spend(node, 2 * (stop - begin) * packing.cells)
                room = limits - selection
                for other in others[begin:stop]:
                    if (room - other) & guards == guards:
                        budget.hold(node, packing.cells_per_part)
                        yield selection + other
