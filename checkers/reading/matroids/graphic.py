"""Forests of a graph."""

from __future__ import annotations

from checkers.reading.matroids.base import Stepwise
from checkers.reading.nodes import Node


class Graphic(Stepwise):
    """Union-find by size without path compression, so that a union can be undone."""

    def __init__(self, node: Node, index: dict[str, int]) -> None:
        number: dict[str, int] = {}
        self.ends: list[tuple[int, int]] = []
        for edge in node.only("type", "edges")["edges"].each(len(index)):
            tail, head = edge.texts(2)
            u = number.setdefault(tail, len(number))
            self.ends.append((u, number.setdefault(head, len(number))))
        self.vertices = number
        self._leader = list(range(len(number)))
        self._size = [1] * len(number)
        self._absorbed: list[int] = []

    def push(self, element: int) -> bool:
        leader, size = self._leader, self._size
        u, v = self.ends[element]
        while leader[u] != u:
            u = leader[u]
        while leader[v] != v:
            v = leader[v]
        if u == v:
            return False
        if size[u] > size[v]:
            u, v = v, u
        leader[u] = v
        size[v] += size[u]
        self._absorbed.append(u)
        return True

    def pop(self, element: int) -> None:
        u = self._absorbed.pop()
        self._size[self._leader[u]] -= self._size[u]
        self._leader[u] = u
