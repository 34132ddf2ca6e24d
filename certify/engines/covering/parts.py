"""Many parts in three arrays."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from certify.engines.arrays import Array, Indices, Mask
from certify.models.splits.model import Part


class TooManyParts(Exception):
    """There are more parts than memory, work or the checker allow. Nothing was cut short."""


@dataclass(frozen=True)
class Parts:
    """Part p, of class `own[p]`, has `copies[p, i]` of `elements[p, i]`. Rows end in −1 and 0."""

    own: Indices
    elements: Indices
    copies: Indices

    def __len__(self) -> int:
        return len(self.own)

    def __getitem__(self, which: Array | slice | list[int]) -> Parts:
        return Parts(self.own[which], self.elements[which], self.copies[which])

    @classmethod
    def of(cls, parts: Sequence[Part]) -> Parts:
        """Their kinds are classes."""
        width = max((len(part.members) for part in parts), default=0)
        elements, copies = np.full((len(parts), width), -1), np.zeros((len(parts), width), int)
        for p, part in enumerate(parts):
            elements[p, : len(part.members)] = part.members
            copies[p, : len(part.members)] = part.copies or 1
        return cls(np.array([part.kind for part in parts], int), elements, copies)

    @classmethod
    def joined(cls, tables: Sequence[Parts]) -> Parts:
        count, at = sum(map(len, tables)), 0
        shape = count, max((own.copies.shape[1] for own in tables), default=0)
        whole = cls(np.zeros(count, int), np.full(shape, -1), np.zeros(shape, int))
        for own in tables:
            place = slice(at, at := at + len(own)), slice(own.copies.shape[1])
            whole.own[place[0]] = own.own
            whole.elements[place], whole.copies[place] = own.elements, own.copies
        return whole

    def part(self, p: int) -> Part:
        held = zip(self.elements[p].tolist(), self.copies[p].tolist())
        pairs = sorted(pair for pair in held if pair[1])
        copies = [count for _, count in pairs]
        several = max(copies, default=1) > 1
        return Part(int(self.own[p]), [e for e, _ in pairs], copies if several else None)

    def total(self, amounts: Array) -> Array:
        return np.asarray((amounts[self.elements] * self.copies).sum(axis=1))

    def copies_of(self, element: int) -> Indices:
        return np.asarray(((self.elements == element) * self.copies).sum(axis=1))

    def within(self, most: Array) -> Mask:
        return np.asarray((self.copies <= most[self.elements]).all(axis=1))

    def in_order(self) -> Parts:
        """That of a proof's options. An element that comes twice in a row of ours is joined."""
        end = np.iinfo(np.intp).max
        elements, copies = np.where(self.copies > 0, self.elements, end), self.copies
        for is_first in True, False:
            by_element = np.argsort(elements, axis=1, kind="stable")
            elements, copies = (np.take_along_axis(a, by_element, 1) for a in (elements, copies))
            for i in reversed(range(1, elements.shape[1] * is_first)):
                same = elements[:, i] == elements[:, i - 1]
                copies[same, i - 1] += copies[same, i]
                elements[same, i], copies[same, i] = end, 0
        width = int((copies > 0).sum(axis=1).max(initial=0))
        elements, copies = np.where(copies > 0, elements, -1)[:, :width], copies[:, :width]
        keys = [self.own]
        for i in range(width):
            # A list that ends here comes first; one that goes on, the later the fewer it has here.
            goes_on = copies[:, i + 1 : i + 2].any(axis=1)
            keys += [elements[:, i], np.where(goes_on, end - copies[:, i], copies[:, i])]
        return Parts(self.own, elements, copies)[np.lexsort(keys[::-1])]
