"""Cover a point by a convex combination of bases, in any matroid, or find why none does.

This is the push-relabel method for matroids (Frank and Miklós). It only adds and subtracts the
point's coordinates, so it runs in integers, of which `scale` make one.
"""

from collections import Counter
from dataclasses import dataclass

from certify.budget import Budget
from certify.lp.placement import Mass
from certify.matroids import IndependentSet, Matroid

FIRST_BASES = 24


@dataclass
class Share:
    """A basis of the point's support, and its weight."""

    weight: int
    basis: IndependentSet


class Mixture:
    """Bases whose weights sum to one, exchanged until they cover every element enough.

    Each element has a level. One that is covered more than enough stays on level 0, and no
    exchange in any basis takes out an element two levels below the one that it brings in.
    """

    def __init__(self, matroid: Matroid, mass: Mass, scale: int, budget: Budget) -> None:
        self._matroid, self._budget = matroid, budget
        self._whole = [e for e, amount in mass.items() if amount == scale]
        self._lack = {e: amount for e, amount in mass.items() if amount < scale}
        self._level = dict.fromkeys(self._lack, 0)
        self.shares: list[Share] = []
        count = min(FIRST_BASES, scale)
        for index in range(count):
            weight = (scale + index) // count
            order = sorted(
                self._lack, key=lambda e: -self._lack[e] - mass[e] * (index + 1 - count) // count
            )
            basis = matroid.independent_set(matroid.greedy(self._whole + order))
            self.shares.append(Share(weight, basis))
            for e in basis.members & self._lack.keys():
                self._lack[e] -= weight

    def obstacle(self) -> list[int] | None:
        """Finish the cover and return None, or return a set that carries more than its rank."""
        if not self.shares[0].basis.members.issuperset(self._whole):
            return self._whole
        level = self._level
        crowd = Counter(level.values())
        while needy := [e for e, lack in self._lack.items() if lack > 0]:
            element = min(needy, key=level.__getitem__)
            self._budget.check()
            if level[element] and self._bring_in(element):
                continue
            left = level[element]
            level[element] += 1
            crowd.update({left: -1, left + 1: 1})
            if not crowd[left]:
                # No exchange crosses the empty level, so every basis spans what lies above it.
                return self._whole + [e for e in level if level[e] > left]
        return None

    def _bring_in(self, element: int) -> bool:
        """Swap `element` for elements a level below it, and tell whether that was enough."""
        lack, level = self._lack, self._level
        below = level[element] - 1
        for at, share in enumerate(self.shares):
            if element in share.basis.members:
                continue
            options = [e for e in share.basis.circuit(element) or () if level.get(e) == below]
            if not options:
                continue
            leaving = min(options, key=lambda e: (lack[e], e))
            if share.weight > lack[element]:
                rest = self._matroid.independent_set(sorted(share.basis.members))
                self.shares.insert(at, Share(share.weight - lack[element], rest))
                share.weight = lack[element]
            share.basis.swap(element, leaving)
            lack[element] -= share.weight
            lack[leaving] += share.weight
            if not lack[element]:
                return True
        return False
