"""Edmonds' matroid partition by shortest augmenting paths, for any matroid."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence

from certify.models.matroids import IndependentSet, Matroid
from certify.values.budget import Budget


class Overfull(Exception):
    """k independent sets cannot cover `elements`: there are more than k times their rank."""

    def __init__(self, elements: Sequence[int]) -> None:
        super().__init__()
        self.elements = sorted(elements)


def augment(
    parts: Sequence[IndependentSet], owner: list[int], pusher: dict[int, int], last: int, home: int
) -> None:
    """Put `last` in part `home`, and let each element before it take the place that opens.

    `pusher[e]` can replace e in its part. Going backwards along a path without shortcuts keeps
    every part independent at each step.
    """
    while True:
        left = owner[last]
        if left >= 0:
            parts[left].remove(last)
        parts[home].add(last)
        owner[last] = home
        if left < 0:
            return
        last, home = pusher[last], left


class Union(ABC):
    """k disjoint independent sets, to which elements are offered one at a time.

    A set of members is *closed* when each part spans it. No exchange can then make room there.
    """

    @abstractmethod
    def offer(self, element: int) -> list[int] | None:
        """None if the element is taken. Otherwise closed members span it; returns the new ones."""

    @abstractmethod
    def parts(self) -> list[list[int]]:
        """The k sets, once they hold all elements or are bases."""

    def cover(self, elements: list[int], budget: Budget) -> list[list[int]]:
        """The parts with all these elements added. Raises `Overfull` at the first refusal."""
        for done, element in enumerate(elements):
            budget.check()
            budget.report(f"first partition: {len(elements) - done} elements to place")
            if (closed := self.offer(element)) is not None:
                raise Overfull([element, *closed])
        return self.parts()


class PathUnion(Union):
    """For any matroid, by its circuits alone."""

    def __init__(self, matroid: Matroid, k: int, budget: Budget) -> None:
        self._parts = [matroid.empty_set() for _ in range(k)]
        self._owner = [-1] * matroid.size
        self._rank, self._budget, self._turn = matroid.rank(), budget, 0
        self._closed: set[int] = set()
        self._closed_basis = matroid.empty_set()

    def parts(self) -> list[list[int]]:
        return [sorted(part.members) for part in self._parts]

    def deal(self, element: int) -> bool:
        """Give the element to the next part that can take it as it is, if there is one."""
        self._budget.check()
        k = len(self._parts)
        for home in (p % k for p in range(self._turn, self._turn + k)):
            part = self._parts[home]
            if len(part.members) < self._rank and part.can_add(element):
                part.add(element)
                self._owner[element], self._turn = home, home + 1
                return True
        return False

    def offer(self, element: int) -> list[int] | None:
        if not self._closed_basis.can_add(element):
            return []
        if self.deal(element) or (reached := self._search(element)) is None:
            return None
        self._closed.update(reached)
        for member in reached:
            if self._owner[member] == 0:
                self._closed_basis.add(member)
        return reached

    def _search(self, element: int) -> list[int] | None:
        """Make room by exchanges, or else return the members that were reached."""
        parts, owner = self._parts, self._owner
        pusher = {element: -1}
        queue = [element]
        roomy = [home for home, part in enumerate(parts) if len(part.members) < self._rank]
        for current in queue:
            self._budget.check()
            for home, part in enumerate(parts):
                if home == owner[current]:
                    continue
                circuit = part.circuit(current)
                if circuit is None:
                    augment(parts, owner, pusher, current, home)
                    return None
                for pushed in circuit:
                    if pushed in pusher or pushed in self._closed:
                        continue
                    pusher[pushed] = current
                    queue.append(pushed)
                    # Testing on arrival saves a whole level of circuits.
                    for target in roomy:
                        if target != home and parts[target].can_add(pushed):
                            augment(parts, owner, pusher, pushed, target)
                            return None
        return queue[1:]


def cover_by_paths(matroid: Matroid, k: int, order: list[int], budget: Budget) -> list[list[int]]:
    """Deal the elements in `order` round the parts, making room by exchanges where needed."""
    union = PathUnion(matroid, k, budget)
    return union.cover([element for element in order if not union.deal(element)], budget)
