"""Two more ways to close a case. Each finds a row's least value over fewer points than the box."""

from __future__ import annotations

from functools import lru_cache
from operator import mul

from checkers.cases.program import Program, Terms
from checkers.cases.trees import integer
from checkers.matroids import Matroid
from checkers.prices import Item, Knapsacks, Range
from checkers.reading import Node
from checkers.refusals import Invalid
from checkers.wording import shown

REMEMBERED = 1000


def _require_excess(node: Node, least: int, limit: int) -> None:
    if least <= limit:
        message = f"this row can be {shown(least)} here, within its limit {shown(limit)}"
        raise Invalid("row-holds", node, message)


class PriceLeaf:
    """A row fails at every point that keeps some other rows, each read as a knapsack."""

    def __init__(self, program: Program) -> None:
        self.program, self.knapsacks = program, Knapsacks()
        # Thousands of leaves name the same rows and knapsacks, so the latest are remembered.
        self._most_worth = lru_cache(REMEMBERED)(self._solve)
        self._signed = lru_cache(REMEMBERED)(self._by_sign)

    def _by_sign(self, row: int) -> tuple[Terms, Terms]:
        terms = self.program.rows[row].terms
        return {v: a for v, a in terms.items() if a > 0}, {v: a for v, a in terms.items() if a < 0}

    def _room(self, row: int) -> int:
        """The row's limit, less its least value."""
        sides = zip(self._signed(row), (self.program.low, self.program.high))
        least = sum(
            sum(map(mul, terms.values(), map(ends.__getitem__, terms))) for terms, ends in sides
        )
        return int(self.program.rows[row].limit - least)

    def _solve(self, items: tuple[Item, ...], room: int) -> int | None:
        return self.knapsacks.most_worth(self._place, items, Range(0, room))

    def __call__(self, node: Node) -> None:
        program, (number, packed) = self.program, node.items(2)
        row, low, high = number.index(len(program.rows)), program.low, program.high
        room, self._place = self._room(row), node
        # So far each of these is taken to be at its upper bound, which gains its price.
        prices = {v: -a for v, a in self._signed(row)[1].items() if high[v] - low[v] == 1}
        for knapsack in packed.items():
            number, written = knapsack.items(2)
            sizes = self._signed(own := number.index(len(program.rows)))[0]
            if (step := integer(written)) <= 0:
                raise Invalid("factor-sign", written, f"must be positive, found {shown(step)}")
            inside = sorted(sizes.keys() & prices.keys())
            items = tuple((sizes[v] // step, prices.pop(v)) for v in inside)
            if (worth := self._most_worth(items, self._room(own) // step)) is None:
                return
            room -= sum(price for _, price in items) - worth
        limit = program.rows[row].limit
        _require_excess(node, limit - room, limit)


class GreedyLeaf:
    """A row fails at every basis, as the greedy algorithm shows by finding the cheapest."""

    def __init__(self, program: Program, matroid: Matroid, rank: int) -> None:
        self.program, self.matroid, self.rank = program, matroid, rank

    def __call__(self, node: Node) -> None:
        program, size = self.program, self.program.objective
        terms, limit = program.rows[node.index(len(program.rows))]
        taken = [e for e in range(size) if program.low[e] > 0]
        free = [e for e in range(size) if program.low[e] <= 0 < program.high[e]]
        basis = self.matroid.greedy([*taken, *sorted(free, key=lambda e: terms.get(e, 0))])
        if len(basis) == self.rank and basis[: len(taken)] == taken:
            others = program.least({v: a for v, a in terms.items() if v >= size})
            _require_excess(node, others + sum(terms.get(e, 0) for e in basis), limit)
