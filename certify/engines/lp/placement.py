"""Fractional matchings by augmenting paths, which separate graphic and transversal polytopes.

Amounts are integers, and `scale` of them make one.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from certify.models.matroids import Graphic

Post = TypeVar("Post", bound=Hashable)
Mass = Mapping[int, int]


class Spreading(Generic[Post]):
    """Spreads each element's amount over its posts, so that no post holds more than one."""

    def __init__(self, posts: Callable[[int], Sequence[Post]], scale: int) -> None:
        self._posts = posts
        self._spare: dict[Post, int] = defaultdict(lambda: scale)
        self._held: dict[Post, dict[int, int]] = defaultdict(dict)
        # moved[element, post]: what has left the post, less what has come to it from another.
        self.moved: dict[tuple[int, Post], int] = defaultdict(int)

    def place(self, element: int, amount: int, closed: Post | None = None) -> list[Post]:
        """Place all that fits, avoiding the post `closed`.

        Returns nothing if all of it fitted, and otherwise the full posts that were in the way.
        """
        starts = [post for post in self._posts(element) if post != closed]
        while amount:
            end, came_from = self._search(starts, closed)
            if end is None:
                return list(came_from)
            path, post = [], end
            while step := came_from[post]:
                path.append((*step, post))
                post = step[1]
            flow = min(amount, self._spare[end], *(self._held[old][e] for e, old, _ in path))
            for e, old, new in path:
                self._hold(old, e, -flow)
                self._hold(new, e, flow)
                self.moved[e, old] += flow
                self.moved[e, new] -= flow
            self._hold(post, element, flow)
            amount -= flow
        return []

    def _hold(self, post: Post, element: int, amount: int) -> None:
        self._spare[post] -= amount
        held = self._held[post]
        held[element] = held.get(element, 0) + amount
        if not held[element]:
            del held[element]

    def _search(
        self, starts: list[Post], closed: Post | None
    ) -> tuple[Post | None, dict[Post, tuple[int, Post] | None]]:
        came_from: dict[Post, tuple[int, Post] | None] = dict.fromkeys(starts)
        queue = list(starts)
        for post in queue:
            if self._spare[post]:
                return post, came_from
            for element in self._held[post]:
                for other in self._posts(element):
                    if other not in came_from and other != closed:
                        came_from[other] = element, post
                        queue.append(other)
        return None, came_from


@dataclass(frozen=True)
class Arrival:
    """What happened when a vertex arrived.

    `shifts` holds the net amount of each edge that went from its tail to its head. `crowded` is
    empty, or vertices whose edges carry more than a tree on them would.
    """

    shifts: dict[int, int]
    crowded: list[int]


def arrivals(graph: Graphic, mass: Mass, scale: int, order: Iterable[int]) -> Iterator[Arrival]:
    """Add the vertices one by one, keeping all of each edge on its ends but none on the newest.

    The edges inside a set are then carried by all of its vertices but the last, one unit each.
    So this succeeds throughout exactly when the point is in the forest polytope.
    """
    ends = list(zip(graph.tails, graph.heads, strict=True))
    placement: Spreading[int] = Spreading(ends.__getitem__, scale)
    time = {vertex: at for at, vertex in enumerate(order)}
    brought: dict[int, list[int]] = {vertex: [] for vertex in time}
    for edge in mass:
        brought[max(ends[edge], key=time.__getitem__)].append(edge)
    for vertex, edges in brought.items():
        crowded: set[int] = set()
        for edge in edges:
            blocked = placement.place(edge, mass[edge], vertex)
            if blocked or ends[edge] == (vertex, vertex):
                crowded.update(blocked, [vertex])
        moved = placement.moved.items()
        shifts = {e: amount for (e, post), amount in moved if amount and post == ends[e][0]}
        placement.moved.clear()
        yield Arrival(shifts, sorted(crowded))
