"""Two more ways to close a case. Each finds a row's least value over fewer points than the box."""

from __future__ import annotations

from functools import lru_cache
from operator import itemgetter

from checkers.proofs.bounds.greedy import cheapest
from checkers.proofs.bounds.prices import Knapsacks, Range
from checkers.proofs.trees.cases import factor, require_excess
from checkers.proofs.trees.program import Program, Terms, room_for
from checkers.reading.matroids import Matroid
from checkers.reading.nodes import Node
from checkers.refusals import Malformed

# Thousands of leaves name the same row, in cases that differ little, so a few are remembered.
REMEMBERED = 8
# For each element, besides the matroid's own.
STEPS_OF_GREEDY = 3


class _Share:
    """The terms of a row that one knapsack holds. Its least value depends on few of the bounds."""

    def __init__(self, program: Program, terms: Terms, row: int, step: int) -> None:
        self.program, self.terms, self.row, self.step = program, terms, row, step
        self._ends = itemgetter(program.objective, *program.rows[row].terms)
        self._known: dict[object, int | None] = {}

    def least(self, node: Node, knapsacks: Knapsacks) -> int | None:
        """Over the points that keep the knapsack's row; None if there is none."""
        program, (sizes, capacity) = self.program, self.program.rows[self.row]
        case = self._ends(program.low), self._ends(program.high)
        if case not in self._known:
            if len(self._known) >= REMEMBERED:
                self._known.clear()
            node.budget.spend(node, 3 * program.steps(self.row) * room_for(self.step))
            # The least value over the box has each of these at its upper bound, for its price.
            items = tuple(
                (sizes[v] // self.step, -a)
                for v, a in self.terms.items()
                if a < 0 and program.high[v] - program.low[v] == 1
            )
            room = (capacity - program.least(sizes)) // self.step
            worth = knapsacks.most_worth(node, items, Range(0, room))
            least = program.least(self.terms) + sum(price for _, price in items)
            self._known[case] = None if worth is None else least - worth
        return self._known[case]


class PriceLeaf:
    """A row fails at every point that keeps some other rows, each read as a knapsack."""

    def __init__(self, program: Program) -> None:
        self.program, self.knapsacks = program, Knapsacks()
        self._shared_out = lru_cache(REMEMBERED)(self._share_out)

    def _share_out(
        self, row: int, packed: tuple[tuple[int, int], ...]
    ) -> tuple[list[_Share], Terms]:
        """A term goes to the first knapsack in which its variable has a size, if there is one."""
        rest, shares = dict(self.program.rows[row].terms), []
        for number, step in packed:
            sizes = self.program.rows[number].terms
            terms = {v: rest.pop(v) for v, size in sizes.items() if size > 0 and v in rest}
            shares.append(_Share(self.program, terms, number, step))
        return shares, rest

    def __call__(self, node: Node) -> None:
        program, (number, packed) = self.program, node.items(2)
        row, pairs = number.index(len(program.rows)), (pair.items(2) for pair in packed.items())
        knapsacks = tuple((own.index(len(program.rows)), factor(step)) for own, step in pairs)
        if len(dict(knapsacks)) < len(knapsacks):
            raise Malformed("repeated", packed, "a row is listed twice")
        passes = program.steps(row) + sum(program.steps(own) for own, _ in knapsacks)
        node.budget.spend(node, passes // 2)
        shares, rest = self._shared_out(row, knapsacks)
        least = program.least(rest)
        for share in shares:
            if (own := share.least(node, self.knapsacks)) is None:
                return
            least += own
        require_excess(node, least, program.rows[row].limit)


class GreedyLeaf:
    """A row fails at every basis, as the greedy algorithm shows by finding the cheapest."""

    def __init__(self, program: Program, matroid: Matroid, rank: int) -> None:
        self.program, self.matroid, self.rank = program, matroid, rank

    def __call__(self, node: Node) -> None:
        program, size = self.program, self.program.objective
        terms, limit = program.rows[row := node.index(len(program.rows))]
        node.budget.spend(node, STEPS_OF_GREEDY * size + program.steps(row))
        taken = [e for e in range(size) if program.low[e] > 0]
        free = [e for e in range(size) if program.low[e] <= 0 < program.high[e]]
        basis = cheapest(self.matroid, free, lambda e: terms.get(e, 0), first=taken)
        if len(basis) == self.rank and basis[: len(taken)] == taken:
            others = program.least({v: a for v, a in terms.items() if v >= size})
            require_excess(node, others + sum(terms.get(e, 0) for e in basis), limit)
