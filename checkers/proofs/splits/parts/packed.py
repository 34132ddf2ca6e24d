"""A selection of elements as one integer, so that one subtraction tests all of its limits."""

from __future__ import annotations

from bisect import bisect_left
from itertools import accumulate
from typing import NamedTuple

from checkers.proofs.bounds.prices import Range
from checkers.proofs.splits.parts.rows import Members
from checkers.reading.nodes import Node

# An integer of this many bits takes a cell of memory, and a step to add.
BITS_PER_CELL = 512


class Line(NamedTuple):
    """The sum of value × copies is within the limits. No value is 0, and None is no limit."""

    values: dict[int, int]
    least: int | None
    most: int | None

    @property
    def width(self) -> int | None:
        return None if self.least is None or self.most is None else max(0, self.most - self.least)

    @property
    def span(self) -> int:
        """By how much two of its values differ at most."""
        return max(self.values.values(), default=0) - min(self.values.values(), default=0)

    def binds(self, bounds: dict[int, int]) -> bool:
        """Whether some selection within these bounds breaks it."""
        amounts = [value * bounds.get(e, 0) for e, value in self.values.items()]
        low, high = sum(a for a in amounts if a < 0), sum(a for a in amounts if a > 0)
        too_low = self.least is not None and low < self.least
        return too_low or (self.most is not None and high > self.most)


class _Field(NamedTuple):
    """One side of a line: sign × its sum is at most the limit. It has the bits from `shift` on."""

    line: Line
    sign: int
    limit: int
    shift: int
    bits: int


class Packing:
    """The low bits of a selection count its copies. Above, each field adds up one side of a line.

    `limits` has each field's limit, plus its highest bit, which is one of `guards`. Less a
    selection, it keeps that bit exactly if the limit holds. The first line has the highest field.
    """

    def __init__(self, node: Node, bounds: dict[int, int], sizes: Range, lines: list[Line]) -> None:
        self._node, self.bounds, self.sizes, self.lines = node, bounds, sizes, lines
        self._bit_of: dict[int, int] = {}
        self._owners: list[tuple[int, int]] = []  # for each low bit, its element and its copies
        for e in sorted(bounds, reverse=True):
            self._bit_of[e] = len(self._owners)
            self._owners += [(e, 1 << bit) for bit in range(bounds[e].bit_length())]
        self._fields: list[_Field] = []
        shift = len(self._owners)
        for line in reversed(lines):
            # Two selections and both limits fit below the highest two bits, with any signs.
            largest = max(map(abs, line.values.values()), default=0)
            reach = 2 * sizes.most * largest + abs(line.least or 0) + abs(line.most or 0)
            for sign, limit in (-1, line.least), (1, line.most):
                if limit is not None:
                    bits = reach.bit_length() + 3
                    self._fields.append(_Field(line, sign, sign * limit, shift, bits))
                    shift += bits
        self.cells = 1 + shift // BITS_PER_CELL
        self.cells_per_part = self.cells + 2 + sizes.most // 16  # with its tuple of members
        entries = sum(2 + len(field.line.values) for field in self._fields)
        node.budget.hold(node, len(bounds) * self.cells)
        node.budget.spend(node, 3 * entries * self.cells)
        self._copies = (1 << len(self._owners)) - 1
        self.guards = sum(1 << (field.shift + field.bits - 1) for field in self._fields)
        self.limits = self.guards + self._copies + sum(f.limit << f.shift for f in self._fields)
        self.vectors = {e: 1 << bit for e, bit in self._bit_of.items()}
        for field in self._fields:
            for e in field.line.values.keys() & bounds.keys():
                self.vectors[e] += field.sign * field.line.values[e] << field.shift
        self._upper = {id(field.line): field for field in self._fields if field.sign > 0}

    def members(self, selection: int) -> Members:
        found: list[int] = []
        rest = selection & self._copies
        while rest:
            bit = rest.bit_length() - 1
            e, copies = self._owners[bit]
            found += [e] * copies
            rest ^= 1 << bit
        return tuple(found)

    def rooms(self, order: list[int]) -> list[list[int]]:
        """For each place in the order, and each size so far: `limits` less the least of a rest.

        A rest is of the elements from that place on, and makes up one of the sizes if it can.
        """
        node, (least, most) = self._node, self.sizes
        node.budget.hold(node, len(order) + (most + 1) * self.cells)
        node.budget.spend(node, (3 * len(order) + most) * len(self._fields))
        rooms = [[self.limits] * (most + 1)]
        smallest: list[list[int]] = [[] for _ in self._fields]
        added = [[0] * (most + 1)] * len(self._fields)
        for e in reversed(order):
            room = rooms[-1]
            for at, (field, own) in enumerate(zip(self._fields, smallest)):
                value = field.sign * field.line.values.get(e, 0)
                if len(own) < most or value < own[-1]:
                    node.budget.spend(node, 10 * (most + 4) * self.cells)
                    own[:] = sorted(own + [value] * self.bounds[e])[:most]
                    sums, negative = [0, *accumulate(own)], bisect_left(own, 0)
                    taken = (
                        min(max(negative, least - c), most - c, len(own)) for c in range(most + 1)
                    )
                    before, added[at] = added[at], list(map(sums.__getitem__, taken))
                    room = [r + (a - b << field.shift) for r, a, b in zip(room, before, added[at])]
            node.budget.hold(node, (most + 1) * self.cells * (room is not rooms[-1]))
            rooms.append(room)
        return rooms[::-1]

    def spare(self, line: Line, selection: int) -> int:
        """What it leaves of the line's `most`."""
        _, _, _, shift, bits = self._upper[id(line)]
        return ((self.limits - selection) >> shift & (1 << bits) - 1) - (1 << bits - 1)

    def grid(self, line: Line) -> tuple[int, int]:
        """The bits of a line's upper field that count steps longer than its width; and one step."""
        _, _, _, shift, bits = self._upper[id(line)]
        step = 1 << shift + max(0, (line.width or 0) - 1).bit_length()
        return (1 << shift + bits) - step, step

    def leading(
        self, selection: int, least: int | None, at_least: int | None
    ) -> tuple[int | None, int | None]:
        """Between these integers are all that complete it within the first line's limits.

        With `at_least`, only those count that have so much in that line.
        """
        _, sign, limit, shift, _ = self._fields[-1]
        half = 1 << shift >> 1
        held = (selection + half) >> shift
        end = (limit - held << shift) + half
        if sign > 0 and least is not None:
            at_least = least - held if at_least is None else max(at_least, least - held)
        return None if at_least is None else (at_least << shift) - half, end
