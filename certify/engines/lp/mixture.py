"""Cover a point by a convex combination of bases, in any matroid, or find why none does.

This is the push-relabel method. It only adds and subtracts the point's coordinates, so it runs
in integers, of which `scale` make one.
"""

from collections import Counter

from certify.engines.lp.placement import Mass
from certify.models.matroids import IndependentSet, Matroid
from certify.values.budget import Budget


class Share:
    """A basis of the point's support, and its weight."""

    def __init__(self, matroid: Matroid, weight: int, members: set[int]) -> None:
        self._matroid, self.weight, self.members = matroid, weight, members
        # Built when first asked: many shares are too light ever to be.
        self._basis: IndependentSet | None = None

    def circuit(self, element: int) -> list[int]:
        """The members that `element` can replace."""
        if self._basis is None:
            self._basis = self._matroid.independent_set(sorted(self.members))
        return self._basis.circuit(element) or []

    def swap(self, entering: int, leaving: int, weight: int) -> "Share | None":
        """Make an exchange in this much of the share. Returns that part, if it is not all."""
        members = self.members ^ {entering, leaving}
        if weight < self.weight:
            self.weight -= weight
            return Share(self._matroid, weight, members)
        self.members = members
        if self._basis is not None:
            self._basis.swap(entering, leaving)
        return None


class Mixture:
    """Bases whose weights sum to one, exchanged until they cover every element enough.

    Each element has a level, which is 0 exactly while it is covered more than enough. No exchange
    in any basis takes out an element two levels below the one that it brings in.
    """

    def __init__(self, matroid: Matroid, mass: Mass, scale: int, budget: Budget) -> None:
        self._budget = budget
        self._whole = [e for e, amount in mass.items() if amount == scale]
        lack = self._lack = {e: amount for e, amount in mass.items() if amount < scale}
        members = set(matroid.greedy(sorted(mass, key=mass.__getitem__, reverse=True)))
        self.shares = [Share(matroid, scale, members)]
        for e in members & lack.keys():
            lack[e] -= scale
        self._level = {e: int(lack[e] >= 0) for e in lack}
        self._crowd = Counter(self._level.values())

    def obstacle(self) -> list[int] | None:
        """Finish the cover and return None, or return a set that carries more than its rank."""
        if not self.shares[0].members.issuperset(self._whole):
            return self._whole
        level = self._level
        while needy := [e for e, lack in self._lack.items() if lack > 0]:
            self._budget.check()
            element = max(needy, key=lambda e: (level[e], self._lack[e]))
            for empty in range(level[element]):
                if not self._crowd[empty]:
                    # No exchange crosses an empty level, so every basis spans what is above it.
                    return self._whole + [e for e in level if level[e] > empty]
            if not self._bring_in(element):
                self._lift(element)
        return None

    def _lift(self, element: int) -> None:
        self._crowd[self._level[element]] -= 1
        self._level[element] += 1
        self._crowd[self._level[element]] += 1

    def _bring_in(self, element: int) -> bool:
        """Swap `element` for elements a level below it, and tell whether that was enough."""
        lack, level = self._lack, self._level
        below = level[element] - 1
        without = (share for share in self.shares if element not in share.members)
        for share in sorted(without, key=lambda share: -share.weight):
            options = [e for e in share.circuit(element) if level.get(e) == below]
            if not options:
                continue
            leaving = min(options, key=lambda e: (lack[e], e))
            weight = min(share.weight, lack[element])
            if part := share.swap(element, leaving, weight):
                self.shares.insert(self.shares.index(share), part)
            lack[element] -= weight
            lack[leaving] += weight
            if not level[leaving] and lack[leaving] >= 0:
                self._lift(leaving)
            if not lack[element]:
                return True
        return False
