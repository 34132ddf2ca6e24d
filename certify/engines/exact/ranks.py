"""The rank inequalities of a matroid, found as the searches need them."""

from __future__ import annotations

from collections.abc import Sequence

from certify.engines.exact.model import negated
from certify.engines.exact.presolve import Inequality
from certify.engines.exact.proof import Fact, Rank, Sum
from certify.models.matroids import Matroid
from certify.values.budget import Budget

# The checker expands two sums over all elements for each component that is said to be filled.
# With at most this many components × elements, they stay within a quarter of its limit.
MOST_FILLED = 2_000_000


class RankRows:
    """Choice `part × n + e` says that element e is in that part, and each part is independent.

    `size_equation` is the row that fixes a single part's size at the rank, when it is a basis.
    """

    def __init__(self, matroid: Matroid, parts: int, size_equation: int | None = None) -> None:
        self.matroid, self.parts, self.size_equation = matroid, parts, size_equation
        self.rows: list[Inequality] = []
        self._known: dict[tuple[int, tuple[int, ...]], Inequality] = {}

    def seed(self, budget: Budget) -> None:
        """Start with the flats of fundamental circuits: all there is to a partition matroid."""
        everything = range(self.matroid.size)
        basis = self.matroid.independent_set(self.matroid.greedy(everything))
        covered, flats = set(basis.members), []
        for element in everything:
            if element not in covered:
                budget.check()
                flat = self._closure(basis.circuit(element) or [])
                covered.update(flat)
                flats.append(flat)
                for part in range(self.parts):
                    self._row(part, flat)
        if self.size_equation is None:
            return
        components = self._components(flats)
        if len(components) > 1 and len(components) * self.matroid.size <= MOST_FILLED:
            limits = [self._row(0, component) for component in budget.timed(components)]
            self._fill(limits, Sum([(self.size_equation, -1)]))

    def _components(self, flats: list[tuple[int, ...]]) -> list[tuple[int, ...]]:
        """The connected components, from the flats of a basis's fundamental circuits."""
        loops = set(self._closure([]))
        home = [[e] for e in range(self.matroid.size)]
        for flat in flats:
            members = [e for e in flat if e not in loops]
            for e in members[1:]:
                smaller, larger = sorted((home[members[0]], home[e]), key=len)
                if smaller is not larger:
                    larger += smaller
                    for moved in smaller:
                        home[moved] = larger
        return sorted(tuple(sorted(group)) for e, group in enumerate(home) if group[0] == e)

    def _fill(self, limits: list[Inequality], filled: Fact) -> None:
        """Add that a basis meets each of these limits, given the fact that it meets their sum.

        A search would see that only at its last element. Halving keeps the proof short.
        """
        if len(limits) == 1:
            self.rows.append(Inequality(negated(limits[0].terms), -limits[0].limit, 0, filled))
            return
        first, second = limits[: len(limits) // 2], limits[len(limits) // 2 :]
        for half, other in (first, second), (second, first):
            self._fill(half, Sum([(filled, 1), *((row.fact, 1) for row in other)]))

    def violated(self, low: Sequence[int], high: Sequence[int]) -> Inequality | None:
        """A row that no choices between `low` and `high` satisfy, if their ends show one."""
        size = self.matroid.size
        for part in range(self.parts):
            taken = [e for e in range(size) if low[part * size + e]]
            kept = self.matroid.greedy(taken)
            if len(kept) < len(taken):
                extra = min(set(taken).difference(kept))
                circuit = self.matroid.independent_set(kept).circuit(extra) or []
                return self._row(part, self._closure(circuit))
        if self.size_equation is None:
            return None
        spanning = self.matroid.greedy([e for e in range(size) if high[e]])
        shortage = self.matroid.rank() - len(spanning)
        if not shortage:
            return None
        flat = self._closure(spanning)
        fact = Sum([(self._row(0, flat).fact, 1), (self.size_equation, -1)])
        outside = sorted(set(range(size)).difference(flat))
        return Inequality(dict.fromkeys(outside, -1), -shortage, 0, fact)

    def _closure(self, independent: list[int]) -> tuple[int, ...]:
        span = self.matroid.independent_set(independent)
        everything = range(self.matroid.size)
        return tuple(e for e in everything if e in span.members or not span.can_add(e))

    def _row(self, part: int, flat: tuple[int, ...]) -> Inequality:
        if (part, flat) not in self._known:
            terms = {part * self.matroid.size + e: 1 for e in flat}
            row = Inequality(terms, self.matroid.rank(flat), 0, Rank(part, flat))
            self._known[part, flat] = row
            self.rows.append(row)
        return self._known[part, flat]
