"""Matroids given by a list of bases or circuits. The list is tested against the axioms."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import combinations
from math import comb

from checkers.reading.matroids.base import Stepwise
from checkers.reading.nodes import Node
from checkers.refusals import Malformed

# In one step, which is some 50 ns, a mask of this many listed sets is combined with another.
SETS_PER_STEP = 2000


class _Listed(Stepwise):
    """`masks` are the listed sets in bits. A family of them is a mask too, like `holding[e]`."""

    def __init__(self, node: Node, index: dict[str, int]) -> None:
        self.sets = [frozenset(members.names(index)) for members in node.items()]
        if len(set(self.sets)) != len(self.sets):
            raise Malformed("repeated-set", node, "a set is listed twice")
        entries = sum(map(len, self.sets))
        node.budget.spend(node, entries * (len(index) // 8 + len(self.sets) // SETS_PER_STEP))
        self.masks = [sum(1 << element for element in members) for members in self.sets]
        self.all = (1 << len(self.sets)) - 1
        self.holding = [0] * len(index)
        for position, members in enumerate(self.sets):
            for element in members:
                self.holding[element] |= 1 << position

    def one_avoids(self, elements: Iterable[int]) -> bool:
        """Whether some listed set holds none of these elements."""
        meeting = 0
        for element in elements:
            meeting |= self.holding[element]
        return meeting != self.all


class Bases(_Listed):
    def __init__(self, node: Node, index: dict[str, int]) -> None:
        listed = node.only("type", "bases")["bases"]
        super().__init__(listed, index)
        if len({len(basis) for basis in self.sets}) != 1:
            raise Malformed("basis-sizes", listed, "not a matroid: no bases, or of several sizes")
        # The exchange axiom: every basis holds an element that completes B − x to a basis.
        # The keys are bytes, since long masks that differ in a bit often hash alike as integers.
        completions: dict[bytes, list[int]] = {}
        for basis, mask in zip(self.sets, self.masks):
            for x in basis:
                rest = (mask ^ 1 << x).to_bytes(len(index) // 8 + 1)
                completions.setdefault(rest, []).append(x)
        if any(map(self.one_avoids, completions.values())):
            raise Malformed("basis-exchange", listed, "not a matroid: an exchange fails")
        self._holding_stack = [self.all]

    def steps(self, offered: list[int]) -> int:
        return len(offered) * (4 + len(self.sets) // SETS_PER_STEP)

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
        self._through: list[list[int]] = [[] for _ in index]
        for mask, circuit in zip(self.masks, self.sets):
            for element in circuit:
                self._through[element].append(mask)
        self._require_axioms(listed, len(index))
        self._stack = 0

    def _require_axioms(self, listed: Node, size: int) -> None:
        pairs = [comb(len(circuits), 2) for circuits in self._through]
        most_unions = sum(min(count, 1 << min(size - 1, 64)) for count in pairs)
        per_union = size * (2 + len(self.sets) // SETS_PER_STEP)
        listed.budget.spend(listed, 2 * sum(pairs) + most_unions * per_union)
        for shared, circuits in enumerate(self._through):
            unions = set()
            for first, second in combinations(circuits, 2):
                if (union := first | second) in (first, second):
                    raise Malformed("nested-circuits", listed, "not a matroid: circuits are nested")
                unions.add(union)
            for union in unions:
                outside = (e for e, bit in enumerate(f"{union:0{size}b}"[::-1]) if bit == "0")
                if not self.one_avoids([shared, *outside]):
                    message = "not a matroid: elimination fails"
                    raise Malformed("circuit-elimination", listed, message)

    def steps(self, offered: list[int]) -> int:
        tests = sum(4 + len(self._through[e]) for e in offered)
        return tests * (1 + len(self._through) // SETS_PER_STEP)

    def push(self, element: int) -> bool:
        larger = self._stack | 1 << element
        if any(circuit & larger == circuit for circuit in self._through[element]):
            return False
        self._stack = larger
        return True

    def pop(self, element: int) -> None:
        self._stack ^= 1 << element
