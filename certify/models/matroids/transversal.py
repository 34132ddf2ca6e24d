"""Transversal matroids: a set is independent when it can be matched to distinct neighbours."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from functools import cached_property

from certify.answers.certificate import Json
from certify.models.matroids.base import IndependentSet, Matroid
from certify.values.names import index_names, name_of


class Transversal(Matroid):
    """`neighbours` lists, for each element, the posts that it can fill.

    >>> Transversal("abc", [["cook"], ["cook"], ["cook", "driver"]]).greedy(range(3))
    [0, 2]
    """

    cocircuit_cost = 2

    def __init__(
        self, elements: Iterable[Hashable], neighbours: Iterable[Iterable[Hashable]]
    ) -> None:
        super().__init__(elements)
        self.neighbours = [
            list(index_names(map(name_of, posts), f"neighbours[{e}]"))
            for e, posts in enumerate(neighbours)
        ]
        self.require_one_each(self.neighbours, "neighbours")

    def empty_set(self) -> IndependentSet:
        return _Matching(self)

    @cached_property
    def applicants(self) -> dict[str, list[int]]:
        """The elements that can fill each post."""
        applicants: dict[str, list[int]] = {}
        for e, posts in enumerate(self.neighbours):
            for post in posts:
                applicants.setdefault(post, []).append(e)
        return applicants

    def to_json(self) -> Json:
        return {"type": "transversal", "neighbours": [list(posts) for posts in self.neighbours]}


class _Matching(IndependentSet):
    def __init__(self, matroid: Transversal) -> None:
        super().__init__()
        self._matroid, self._neighbours = matroid, matroid.neighbours
        self._holder: dict[str, int] = {}
        self._post: dict[int, str] = {}

    def _search(self, element: int) -> tuple[str | None, dict[str, int]]:
        """Follow alternating paths: a vacant post if one is reached, and who reached each post."""
        reached_by: dict[str, int] = {}
        queue = [element]
        for seeker in queue:
            for post in self._neighbours[seeker]:
                if post not in reached_by:
                    reached_by[post] = seeker
                    if post not in self._holder:
                        return post, reached_by
                    queue.append(self._holder[post])
        return None, reached_by

    def circuit(self, element: int) -> list[int] | None:
        vacant, reached_by = self._search(element)
        return [self._holder[post] for post in reached_by] if vacant is None else None

    def cocircuit(self, member: int, size: int) -> list[int]:
        """Follow alternating paths backwards from the member's post."""
        movable, reached = [member], {member}
        for holder in movable:
            for e in self._matroid.applicants[self._post[holder]]:
                if e not in reached:
                    reached.add(e)
                    if e in self.members:
                        movable.append(e)
        return list(reached.difference(movable))

    def add(self, element: int) -> None:
        post, reached_by = self._search(element)
        while post is not None:
            seeker = self._holder[post] = reached_by[post]
            self._post[seeker], post = post, self._post.get(seeker)
        self.members.add(element)

    def remove(self, element: int) -> None:
        self.members.remove(element)
        del self._holder[self._post.pop(element)]
