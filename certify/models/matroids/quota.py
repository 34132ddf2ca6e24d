"""Group quotas with minimums."""

from __future__ import annotations

from collections.abc import Hashable, Iterable

from certify.answers.certificate import Json
from certify.models.matroids.base import IndependentSet, Matroid
from certify.models.matroids.groups import names_of_groups, with_names
from certify.values.errors import InputError
from certify.values.numbers import quoted, whole


class Quota(Matroid):
    """The bases are the sets of `rank` elements that meet every group's minimum and maximum.

    `groups` holds disjoint triples (elements, minimum, maximum). `group_names` has a name, or None,
    for each group.

    >>> Quota("abcd", 2, [("cd", 1, 2)]).greedy(range(4))
    [0, 2]
    """

    def __init__(
        self,
        elements: Iterable[Hashable],
        rank: int,
        groups: Iterable[tuple[Iterable[Hashable], int, int]],
        *,
        group_names: Iterable[Hashable] | None = None,
    ) -> None:
        super().__init__(elements)
        self.total = whole(rank, "rank")
        self.groups: list[list[int]] = []
        self.minimums: list[int] = []
        self.maximums: list[int] = []
        # group_of[e] is −1 for an element in no group.
        self.group_of = [-1] * self.size
        for members, minimum, maximum in groups:
            self._add_group(members, minimum, maximum)
        self.group_names = names_of_groups(group_names, len(self.groups))
        least = sum(self.minimums)
        most = self.group_of.count(-1) + sum(map(min, self.maximums, map(len, self.groups)))
        if not least <= self.total <= most:
            cause = f"is {self.total}, but the quotas allow only sizes from {least} to {most}"
            raise InputError("rank", cause)

    def _add_group(self, labels: Iterable[Hashable], minimum: int, maximum: int) -> None:
        g = len(self.groups)
        members = self.indices(labels, f"groups[{g}].elements")
        for e in members:
            if self.group_of[e] >= 0:
                cause = f"{quoted(self.elements[e])} is also in groups[{self.group_of[e]}]"
                raise InputError(f"groups[{g}]", cause)
            self.group_of[e] = g
        self.groups.append(members)
        self.minimums.append(whole(minimum, f"groups[{g}].minimum", most=len(members)))
        self.maximums.append(whole(maximum, f"groups[{g}].maximum", least=self.minimums[g]))

    def empty_set(self) -> IndependentSet:
        return _Seats(self)

    def empty_union(self, k: int) -> IndependentSet:
        """An empty set that can grow while k independent sets cover it."""
        return _Seats(self, k)

    def to_json(self) -> Json:
        groups = [
            {"elements": self.names(members), "minimum": minimum, "maximum": maximum}
            for members, minimum, maximum in zip(self.groups, self.minimums, self.maximums)
        ]
        return {"type": "quota", "rank": self.total, "groups": with_names(groups, self.group_names)}


class _Seats(IndependentSet):
    """A group's minimum reserves seats for it; members beyond that share the open seats."""

    def __init__(self, matroid: Quota, copies: int = 1) -> None:
        super().__init__()
        self._group_of = matroid.group_of
        # The last entries, at index −1, serve the elements in no group.
        self._minimums = [*matroid.minimums, 0]
        self._maximums = [*matroid.maximums, matroid.size]
        if copies > 1:
            self._minimums = [copies * least for least in self._minimums]
            self._maximums = [copies * most for most in self._maximums]
        self._inside: dict[int, set[int]] = {}
        self._open_seats = copies * (matroid.total - sum(matroid.minimums))

    def can_add(self, element: int) -> bool:
        g = self._group_of[element]
        count = len(self._inside.get(g, ()))
        return count < self._minimums[g] or (count < self._maximums[g] and self._open_seats > 0)

    def circuit(self, element: int) -> list[int] | None:
        if self.can_add(element):
            return None
        own = self._group_of[element]
        if len(self._inside.get(own, ())) >= self._maximums[own]:
            return list(self._inside.get(own, ()))
        return [
            e
            for g, inside in self._inside.items()
            if g == own or len(inside) > self._minimums[g]
            for e in inside
        ]

    def add(self, element: int) -> None:
        g = self._group_of[element]
        inside = self._inside.setdefault(g, set())
        self._open_seats -= len(inside) >= self._minimums[g]
        inside.add(element)
        self.members.add(element)

    def remove(self, element: int) -> None:
        g = self._group_of[element]
        self.members.remove(element)
        self._inside[g].remove(element)
        self._open_seats += len(self._inside[g]) >= self._minimums[g]
