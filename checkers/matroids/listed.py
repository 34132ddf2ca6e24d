"""Matroids given by a list of bases or circuits. The list is tested against the axioms."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import combinations

from checkers.matroids.base import Stepwise
from checkers.reading import Node
from checkers.refusals import Malformed


class _Listed(Stepwise):
    """A family of the listed sets is a bit mask; `holding[e]` is those that hold e."""

    def __init__(self, node: Node, index: dict[str, int]) -> None:
        self.sets = [frozenset(members.names(index)) for members in node.items()]
        if len(set(self.sets)) != len(self.sets):
            raise Malformed("repeated-set", node, "a set is listed twice")
        self.all = (1 << len(self.sets)) - 1
        self.holding = [0] * len(index)
        for position, members in enumerate(self.sets):
            for element in members:
                self.holding[element] |= 1 << position

    def avoiding(self, elements: Iterable[int]) -> int:
        """The listed sets that hold none of these elements."""
        family = self.all
        for element in elements:
            family &= ~self.holding[element]
        return family


class Bases(_Listed):
    def __init__(self, node: Node, index: dict[str, int]) -> None:
        listed = node.only("type", "bases")["bases"]
        super().__init__(listed, index)
        if len({len(basis) for basis in self.sets}) != 1:
            raise Malformed("basis-sizes", listed, "not a matroid: no bases, or of several sizes")
        # The exchange axiom: every basis holds an element that completes B − x to a basis.
        completions: dict[frozenset[int], list[int]] = {}
        for basis in self.sets:
            for x in basis:
                completions.setdefault(basis - {x}, []).append(x)
        if any(map(self.avoiding, completions.values())):
            raise Malformed("basis-exchange", listed, "not a matroid: an exchange fails")
        self._holding_stack = [self.all]

    def push(self, element: int) -> bool:
        if family := self._holding_stack[-1] & self.holding[element]:
            self._holding_stack.append(family)
        return bool(family)

    def pop(self, element: int) -> None:
        self._holding_stack.pop()


class Circuits(_Listed):
    def __init__(self, node: Node, index: dict[str, int]) -> None:
        listed = node.only("type", "circuits")["circuits"]
        super().__init__(listed, index)
        if frozenset() in self.sets:
            raise Malformed("empty-circuit", listed, "not a matroid: a circuit is empty")
        self._through: list[list[frozenset[int]]] = [[] for _ in index]
        for circuit in self.sets:
            for element in circuit:
                self._through[element].append(circuit)
        self._require_axioms(listed)
        self._stack: set[int] = set()

    def _require_axioms(self, listed: Node) -> None:
        ground = frozenset(range(len(self._through)))
        for shared, circuits in enumerate(self._through):
            unions = set()
            for first, second in combinations(circuits, 2):
                if first < second or second < first:
                    raise Malformed("nested-circuits", listed, "not a matroid: circuits are nested")
                unions.add(first | second)
            if not all(self.avoiding([shared, *(ground - union)]) for union in unions):
                raise Malformed("circuit-elimination", listed, "not a matroid: elimination fails")

    def push(self, element: int) -> bool:
        self._stack.add(element)
        if any(circuit <= self._stack for circuit in self._through[element]):
            self._stack.remove(element)
        return element in self._stack

    def pop(self, element: int) -> None:
        self._stack.remove(element)
