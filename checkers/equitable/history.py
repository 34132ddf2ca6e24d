"""Tests that a changing set is independent at all times, without testing each version whole."""

from __future__ import annotations

from checkers.matroids import Matroid
from checkers.reading import Node
from checkers.refusals import Invalid

# An element, the first version that holds it, and the first later one that does not.
Stay = tuple[int, int, int]


class History:
    """The versions of one part. `origins[v]` is the step that made version v."""

    def __init__(self, part: int, origin: Node) -> None:
        self._part = part
        self.origins = [origin]
        self._since: dict[int, int] = {}
        self._ended: list[Stay] = []

    def toggle(self, element: int) -> None:
        """The element enters or leaves with the latest version."""
        version = len(self.origins) - 1
        if element in self._since:
            self._ended.append((element, self._since.pop(element), version))
        else:
            self._since[element] = version

    def require_independent(self, matroid: Matroid) -> None:
        end = len(self.origins)
        stays = self._ended + [(element, since, end) for element, since in self._since.items()]
        self._require_between(matroid, stays, 0, end)

    def _require_between(self, matroid: Matroid, stays: list[Stay], first: int, end: int) -> None:
        """Push what all these versions share, then halve them. A stay is pushed O(log) times."""
        shared = [element for element, since, until in stays if since <= first and end <= until]
        if matroid.extend(shared) != shared:
            message = f"part {self._part} is not independent"
            raise Invalid("dependent-part", self.origins[first], message)
        if others := [stay for stay in stays if stay[1] > first or stay[2] < end]:
            middle = (first + end) // 2
            self._require_between(matroid, [s for s in others if s[1] < middle], first, middle)
            self._require_between(matroid, [s for s in others if s[2] > middle], middle, end)
        matroid.retract(shared)
