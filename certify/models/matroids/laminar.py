"""Matroids of upper limits on counts: laminar, and its special cases partition and uniform."""

from __future__ import annotations

from collections.abc import Hashable, Iterable

from certify.answers.certificate import Json
from certify.models.matroids.base import IndependentSet, Matroid
from certify.models.matroids.groups import names_of_groups, with_names
from certify.values.errors import InputError
from certify.values.numbers import quoted, whole


class Laminar(Matroid):
    """At most `capacity` elements from each group; two groups are nested or disjoint.

    `groups` holds pairs (elements, capacity). An element in no group is free. `group_names` has
    a name, or None, for each group.

    >>> Laminar("abcd", [("ab", 1), ("abcd", 2)]).greedy(range(4))
    [0, 2]
    """

    json_type = "laminar"
    cocircuit_cost = 1

    def __init__(
        self,
        elements: Iterable[Hashable],
        groups: Iterable[tuple[Iterable[Hashable], int]],
        *,
        group_names: Iterable[Hashable] | None = None,
    ) -> None:
        super().__init__(elements)
        self.groups: list[list[int]] = []
        self.capacities: list[int] = []
        for g, (members, capacity) in enumerate(groups):
            self.groups.append(self.indices(members, f"groups[{g}].elements"))
            self.capacities.append(whole(capacity, f"groups[{g}].capacity"))
        self.group_names = names_of_groups(group_names, len(self.groups))
        # chains[e]: the groups that hold e, innermost first.
        self.chains: list[tuple[int, ...]] = [()] * self.size
        for g in sorted(range(len(self.groups)), key=lambda g: -len(self.groups[g])):
            self._nest(g)

    def _nest(self, g: int) -> None:
        """Place a group inside the larger ones, which must agree on all of its elements."""
        members = self.groups[g]
        outer = self.chains[members[0]] if members else ()
        chain = (g, *outer)
        for e in members:
            if self.chains[e] != outer:
                other = min(set(self.chains[e]) ^ set(outer))
                cause = f"overlaps groups[{other}], and neither holds the other"
                raise InputError(f"groups[{g}]", cause)
            self.chains[e] = chain

    def empty_set(self) -> IndependentSet:
        return _Counts(self)

    def empty_union(self, k: int) -> IndependentSet:
        """An empty set that can grow while k independent sets cover it."""
        return _Counts(self, k)

    def to_json(self) -> Json:
        groups = [
            {"elements": self.names(members), "capacity": capacity}
            for members, capacity in zip(self.groups, self.capacities)
        ]
        return {"type": self.json_type, "groups": with_names(groups, self.group_names)}


class Partition(Laminar):
    """At most `capacity` elements from each of several disjoint groups.

    >>> Partition("abc", [("ab", 1)]).rank()
    2
    """

    json_type = "partition"

    def _nest(self, g: int) -> None:
        for e in self.groups[g]:
            if self.chains[e]:
                cause = f"{quoted(self.elements[e])} is also in groups[{self.chains[e][0]}]"
                raise InputError(f"groups[{g}]", cause + '; nested groups need type "laminar"')
        super()._nest(g)


class Uniform(Laminar):
    """Any `rank` elements.

    >>> Uniform("abcd", 2).rank([0, 1, 3])
    2
    """

    def __init__(self, elements: Iterable[Hashable], rank: int) -> None:
        super().__init__(elements, [])
        self.groups = [list(range(self.size))]
        self.capacities = [whole(rank, "rank")]
        self.group_names = [None]
        self.chains = [(0,)] * self.size

    def greedy(self, order: Iterable[int]) -> list[int]:
        return list(order)[: self.capacities[0]]

    def to_json(self) -> Json:
        return {"type": "uniform", "rank": self.capacities[0]}


class _Counts(IndependentSet):
    def __init__(self, matroid: Laminar, copies: int = 1) -> None:
        super().__init__()
        self._chains, self._groups = matroid.chains, matroid.groups
        self._capacities, self._copies = matroid.capacities, copies
        self._inside: dict[int, set[int]] = {}

    def _full_group(self, element: int) -> int | None:
        for g in self._chains[element]:
            if len(self._inside.get(g, ())) >= self._copies * self._capacities[g]:
                return g
        return None

    def can_add(self, element: int) -> bool:
        return self._full_group(element) is None

    def circuit(self, element: int) -> list[int] | None:
        g = self._full_group(element)
        return None if g is None else list(self._inside.get(g, ()))

    def cocircuit(self, member: int, size: int) -> list[int]:
        full = [g for g in self._chains[member] if self._is_full(g)]
        rivals = self._groups[full[-1]] if full else []
        return [e for e in rivals if e not in self.members and self._full_group(e) in full]

    def _is_full(self, g: int) -> bool:
        return len(self._inside[g]) == self._copies * self._capacities[g]

    def add(self, element: int) -> None:
        self.members.add(element)
        for g in self._chains[element]:
            self._inside.setdefault(g, set()).add(element)

    def remove(self, element: int) -> None:
        self.members.remove(element)
        for g in self._chains[element]:
            self._inside[g].remove(element)
