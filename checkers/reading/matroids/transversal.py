"""Sets that can be matched to distinct neighbours."""

from __future__ import annotations

from checkers.reading.matroids.base import Stepwise
from checkers.reading.nodes import Node


class Transversal(Stepwise):
    """Keeps the stack matched, by one augmenting path per push."""

    def __init__(self, node: Node, index: dict[str, int]) -> None:
        listed = node.only("type", "neighbours")["neighbours"].items(len(index))
        self._neighbours = [list(neighbours.new_names()) for neighbours in listed]
        self._element_at: dict[str, int] = {}
        self._neighbour_of: dict[int, str] = {}
        # A search that failed met only these. Until a pop, no path through them can end well.
        self._hopeless: set[str] = set()

    def push(self, element: int) -> bool:
        wanted_by: dict[str, int] = {}
        queue = [element]
        for current in queue:
            self.spend(len(self._neighbours[current]))
            for neighbour in self._neighbours[current]:
                if neighbour not in wanted_by and neighbour not in self._hopeless:
                    wanted_by[neighbour] = current
                    if neighbour not in self._element_at:
                        self._augment(neighbour, wanted_by)
                        return True
                    queue.append(self._element_at[neighbour])
        self._hopeless.update(wanted_by)
        return False

    def _augment(self, vacant: str | None, wanted_by: dict[str, int]) -> None:
        while vacant is not None:
            mover = wanted_by[vacant]
            left = self._neighbour_of.get(mover)
            self._element_at[vacant], self._neighbour_of[mover] = mover, vacant
            vacant = left

    def pop(self, element: int) -> None:
        self._hopeless.clear()
        del self._element_at[self._neighbour_of.pop(element)]
