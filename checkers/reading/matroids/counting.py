"""Matroids that count: uniform, partition, laminar, and quotas with minimums."""

from __future__ import annotations

from checkers.reading.matroids.base import Stepwise
from checkers.reading.nodes import Node
from checkers.refusals import Malformed


class Laminar(Stepwise):
    """At most `capacities[g]` elements of `groups[g]`."""

    def __init__(self, size: int, groups: list[list[int]], capacities: list[int]) -> None:
        self.groups, self.capacities = groups, capacities
        self._room = list(capacities)
        # groups_of[e]: the groups that hold e, largest first.
        self.groups_of: list[list[int]] = [[] for _ in range(size)]
        for g in sorted(range(len(groups)), key=lambda g: -len(groups[g])):
            for element in groups[g]:
                self.groups_of[element].append(g)

    def steps(self, offered: list[int]) -> int:
        return 2 * (len(offered) + sum(map(len, map(self.groups_of.__getitem__, offered))))

    def push(self, element: int) -> bool:
        for g in self.groups_of[element]:
            if not self._room[g]:
                return False
        for g in self.groups_of[element]:
            self._room[g] -= 1
        return True

    def pop(self, element: int) -> None:
        for g in self.groups_of[element]:
            self._room[g] += 1


def _members(group: Node, index: dict[str, int], *limits: str) -> list[int]:
    """A group's elements. Its name is for people, and means nothing here."""
    if "name" in group.only("name", "elements", *limits):
        group["name"].text()
    return group["elements"].names(index)


def read_uniform(node: Node, index: dict[str, int]) -> Laminar:
    rank = node.only("type", "rank")["rank"].count()
    return Laminar(len(index), [list(range(len(index)))], [rank])


def read_laminar(node: Node, index: dict[str, int]) -> Laminar:
    listed = node.only("type", "groups")["groups"].items()
    groups = [_members(group, index, "capacity") for group in listed]
    matroid = Laminar(len(index), groups, [group["capacity"].count() for group in listed])
    # Groups are nested or disjoint exactly when each has one next larger group, or none.
    enclosing: dict[int, int] = {}
    for chain in matroid.groups_of:
        for outer, inner in zip([-1, *chain], chain):
            if enclosing.setdefault(inner, outer) != outer:
                raise Malformed("crossing-groups", listed[inner], "crosses another group")
    return matroid


def read_partition(node: Node, index: dict[str, int]) -> Laminar:
    matroid = read_laminar(node, index)
    _require_disjoint(node["groups"], matroid.groups)
    return matroid


def _require_disjoint(node: Node, groups: list[list[int]]) -> None:
    if len(set().union(*groups)) != sum(map(len, groups)):
        raise Malformed("overlapping-groups", node, "an element is in two groups")


class Quota(Stepwise):
    """X is independent when |X∩G| ≤ maximum(G), and Σ max(|X∩G|, minimum(G)) ≤ total.

    The elements in no group are the last of `groups`.
    """

    def __init__(self, node: Node, index: dict[str, int]) -> None:
        self.total = node.only("type", "rank", "groups")["rank"].count()
        self.groups: list[list[int]] = []
        self.minimums: list[int] = []
        self.maximums: list[int] = []
        for group in node["groups"].items():
            self.groups.append(_members(group, index, "minimum", "maximum"))
            self.minimums.append(group["minimum"].integer(0, len(self.groups[-1])))
            self.maximums.append(group["maximum"].count(self.minimums[-1]))
        _require_disjoint(node["groups"], self.groups)
        self.groups.append(sorted(set(index.values()).difference(*self.groups)))
        self.minimums.append(0)
        self.maximums.append(len(index))
        most = sum(map(min, self.maximums, map(len, self.groups)))
        if not sum(self.minimums) <= self.total <= most:
            raise Malformed("quota-rank", node["rank"], "no set of this size meets the quotas")
        self.group_of = {element: g for g, group in enumerate(self.groups) for element in group}
        self._counts = [0] * len(self.groups)
        self._needed = sum(self.minimums)

    def push(self, element: int) -> bool:
        g = self.group_of[element]
        beyond_minimum = self._counts[g] >= self.minimums[g]
        if self._counts[g] == self.maximums[g] or self._needed + beyond_minimum > self.total:
            return False
        self._counts[g] += 1
        self._needed += beyond_minimum
        return True

    def pop(self, element: int) -> None:
        g = self.group_of[element]
        self._counts[g] -= 1
        self._needed -= self._counts[g] >= self.minimums[g]
