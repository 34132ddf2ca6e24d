"""Can k parts all have their loads within a range? Gilmore and Gomory's linear program answers.

Its columns are *patterns*: how many items of each weight a part holds. If no mixture of k patterns
holds every item, its duals are prices that prove so. Otherwise the mixture points to a split.
HiGHS only suggests; prices count once they have passed a knapsack in integers.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from random import Random

import highspy
import numpy

from certify.engines.arrays import Array
from certify.engines.exact.knapsacks import Knapsack, Priced
from certify.engines.highs import silent_highs
from certify.engines.improving.descent import Effort

# HiGHS's own tolerance.
TOLERANCE = 1e-7
# Leaving an item out costs its share of a mean load, and at least this, so that none is free.
LEAST_PENALTY = 1e-3
# A dive tries so many patterns in one place, and gives up after so many dead ends.
BRANCHES, DEAD_ENDS = 3, 12
# Amounts are shaken by up to this much, so that a second dive takes another way.
SHAKE = 1 / 8
# Proofs are easier to read, and quicker to check, with small prices.
SMALL_SCALES = 6, 60, 1000, 30_000

Pattern = tuple[int, ...]


@dataclass(frozen=True)
class Refutation:
    """At these prices the items are worth more than k sets of the knapsack can be."""

    knapsack: Knapsack
    prices: list[int]


# Patterns with their amounts.
Mixture = list[tuple[Pattern, float]]


class Patterns:
    """One linear program for all ranges. Patterns that a range rules out are held at zero."""

    def __init__(self, weights: Sequence[int], k: int) -> None:
        self.weights, self.k = weights, k
        self.kinds = sorted(set(weights))
        number = {weight: kind for kind, weight in enumerate(self.kinds)}
        self.kind_of = [number[weight] for weight in weights]
        self._known: dict[Pattern, int] = {}
        self._highs = silent_highs(presolve="off")
        total = max(1, sum(weights))
        self._rows = len(self.kinds) + 1
        for row, penalty in enumerate([*(k * weight / total for weight in self.kinds), 0]):
            self._highs.addRow(0, 0, 0, [], [])
            self._highs.addCol(penalty + LEAST_PENALTY, 0, highspy.kHighsInf, 1, [row], [1.0])

    def load(self, pattern: Pattern) -> int:
        return sum(self.kinds[kind] for kind in pattern)

    def learn(self, sets: Sequence[Sequence[int]]) -> int:
        """Add the patterns of these sets, and say how many were new."""
        before = len(self._known)
        for members in sets:
            pattern = tuple(sorted(self.kind_of[item] for item in members))
            if pattern not in self._known:
                self._known[pattern] = len(self._known)
                counts = Counter([*pattern, self._rows - 1])
                rows, values = list(counts), list(map(float, counts.values()))
                self._highs.addCol(0, 0, highspy.kHighsInf, len(rows), rows, values)
        return len(self._known) - before

    def decide(self, knapsack: Knapsack, effort: Effort) -> Refutation | Mixture | None:
        """None if the work runs out, or floats cannot tell."""
        items = list(range(len(self.weights)))
        found = self._solve(knapsack, items, self.k, effort)
        if not isinstance(found, Priced):
            return found
        for scale in (scale for scale in SMALL_SCALES if scale < knapsack.scale):
            prices = knapsack.whole(found.prices / max(1, abs(found.prices).max()), scale)
            if _refutes(
                small := knapsack.best(prices, self._enough(items, knapsack), effort), items, self.k
            ):
                return Refutation(knapsack, small.prices.tolist())
        return Refutation(knapsack, found.prices.tolist())

    def _pose(self, knapsack: Knapsack, items: list[int], parts: int, effort: Effort) -> None:
        wanted = Counter(self.kind_of[item] for item in items)
        for row, count in enumerate([*(wanted[kind] for kind in range(self._rows - 1)), parts]):
            self._highs.changeRowBounds(row, count, count)
        (least, most), sizes = knapsack.loads, knapsack.sizes
        usable = [
            least <= self.load(pattern) <= most
            and (sizes is None or sizes.least <= len(pattern) <= sizes.most)
            and all(pattern.count(kind) <= wanted[kind] for kind in pattern)
            for pattern in self._known
        ]
        columns = numpy.arange(self._rows, self._rows + len(usable), dtype=numpy.int32)
        upper = numpy.where(usable, highspy.kHighsInf, 0)
        self._highs.changeColsBounds(len(usable), columns, numpy.zeros(len(usable)), upper)
        effort.spend(3 * self._rows + 2 * len(usable))

    def _enough(self, items: list[int], knapsack: Knapsack) -> list[int]:
        """Of equal items, only as many as one set can hold."""
        most = knapsack.sizes.most if knapsack.sizes else len(items)
        seen: Counter[int] = Counter()
        kept = []
        for item in items:
            seen[weight := self.weights[item]] += 1
            if seen[weight] <= most and seen[weight] * weight <= knapsack.loads.most:
                kept.append(item)
        return kept

    def _solve(
        self, knapsack: Knapsack, items: list[int], parts: int, effort: Effort
    ) -> Priced | Mixture | None:
        self._pose(knapsack, items, parts, effort)
        needed = self._enough(items, knapsack)
        while not effort.exhausted:
            self._highs.run()
            info, solution = self._highs.getInfo(), self._highs.getSolution()
            size = self._rows + len(self._known)
            effort.spend(
                300 + size // 2 + info.simplex_iteration_count * (8 + self._rows // 8 + size // 150)
            )
            if self._highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
                break
            if info.objective_function_value < TOLERANCE:
                amounts = solution.col_value[self._rows :]
                return [
                    (p, amount) for p, amount in zip(self._known, amounts) if amount > TOLERANCE
                ]
            duals: Array = numpy.array(solution.row_dual)
            priced = knapsack.best(knapsack.whole(duals[self.kind_of]), needed, effort)
            if _refutes(priced, items, parts):
                return priced
            worths = duals[self.kind_of].tolist()
            gaining = [s for s in priced.sets if sum(worths[e] for e in s) + duals[-1] > TOLERANCE]
            effort.spend(15 * len(gaining))
            if not self.learn(gaining):
                break
        return None

    def dive(self, knapsack: Knapsack, random: Random, effort: Effort) -> list[list[int]] | None:
        """A split into sets of the knapsack: fix what the mixture favours, and solve again."""
        items = list(range(len(self.weights)))
        waiting: list[tuple[list[list[int]], list[int]]] = [([], items)]
        dead_ends = 0
        while waiting and dead_ends <= DEAD_ENDS and not effort.exhausted:
            parts, left = waiting.pop()
            if len(parts) == self.k and not left:
                return parts
            mixture = self._solve(knapsack, left, self.k - len(parts), effort)
            if not isinstance(mixture, list) or not mixture:
                dead_ends += 1
                continue
            whole = [
                pattern for pattern, amount in mixture for _ in range(int(amount + 10 * TOLERANCE))
            ]
            shares = sorted(
                mixture, key=lambda pair: pair[1] + random.random() * SHAKE, reverse=True
            )
            choices = [whole] if whole else [[pattern] for pattern, _ in shares[:BRANCHES]]
            waiting += (self._taken(choice, parts, left) for choice in reversed(choices))
        return None

    def _taken(
        self, patterns: list[Pattern], parts: list[list[int]], left: list[int]
    ) -> tuple[list[list[int]], list[int]]:
        stock: dict[int, list[int]] = {}
        for item in left:
            stock.setdefault(self.kind_of[item], []).append(item)
        taken = [[stock[kind].pop() for kind in pattern] for pattern in patterns]
        return parts + taken, [item for items in stock.values() for item in items]


def _refutes(priced: Priced, items: list[int], parts: int) -> bool:
    return priced.worth is None or int(priced.prices[items].sum()) > parts * priced.worth
