"""Tests that a changing set is independent at all times, without testing each version whole."""

from __future__ import annotations

from collections.abc import Iterable

from checkers.reading.matroids import Matroid
from checkers.reading.nodes import Node

# An element, the first version that holds it, and the first later one that does not.
Stay = tuple[int, int, int]


class History:
    """The versions of one set, numbered from 0. `members` has those of the latest."""

    def __init__(self) -> None:
        self.members: dict[int, int] = {}  # each with the version that it came in with
        self._origins: list[Node] = []
        self._ended: list[Stay] = []

    def change(self, origin: Node, elements: Iterable[int]) -> None:
        """Add a version, in which each of these distinct elements has entered or left."""
        version = len(self._origins)
        self._origins.append(origin)
        for element in elements:
            if element in self.members:
                self._ended.append((element, self.members.pop(element), version))
            else:
                self.members[element] = version

    def has_changed(self) -> bool:
        return len(self._origins) > 1

    def stays(self) -> list[Stay]:
        end = len(self._origins)
        return self._ended + [(element, since, end) for element, since in self.members.items()]

    def first_dependent(self, matroid: Matroid) -> Node | None:
        """The origin of the first version that is not independent, if there is one."""
        return self._between(matroid, self.stays(), 0, len(self._origins))

    def _between(self, matroid: Matroid, stays: list[Stay], first: int, end: int) -> Node | None:
        """Push what all these versions share, then halve them. A stay is pushed O(log) times."""
        shared = [element for element, since, until in stays if since <= first and end <= until]
        pushed, found = matroid.extend(shared), None
        if pushed != shared:
            found = self._origins[first]
        elif others := [stay for stay in stays if stay[1] > first or stay[2] < end]:
            middle = (first + end) // 2
            found = self._between(matroid, [s for s in others if s[1] < middle], first, middle)
            if found is None:
                found = self._between(matroid, [s for s in others if s[2] > middle], middle, end)
        matroid.retract(pushed)
        return found
