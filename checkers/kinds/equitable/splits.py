"""The splits that a lower bound speaks of: k independent sets that cover, under a claim's rules."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from functools import cached_property

from gmpy2 import mpq

from checkers.display import counted
from checkers.proofs.bounds.prices import Range
from checkers.proofs.trees.program import unit_of
from checkers.reading.instances import MatroidInstance
from checkers.reading.matroids.counting import Quota
from checkers.reading.nodes import Node
from checkers.refusals import Invalid


def asked(claim: Node, key: str) -> bool:
    """A flag that may be left out."""
    return key in claim and claim[key].flag()


class Splits:
    """`even` and `minimums` narrow the splits down, by limits on a part's count from a group."""

    def __init__(
        self, instance: MatroidInstance, k: int, *, even: bool = False, minimums: bool = False
    ) -> None:
        self.instance, self.k, self.even, self.minimums = instance, k, even, minimums
        self.unit = unit_of(instance.weights or [])
        self.total = int(sum(instance.weights or [], mpq(0)) / self.unit)
        quota = instance.matroid
        # A quota's last group holds the elements that the instance puts in none.
        self.groups = list(zip(quota.groups[:-1], quota.minimums)) if type(quota) is Quota else []

    @cached_property
    def weights(self) -> list[int]:
        return [int(weight / self.unit) for weight in self.instance.weights or []]

    @cached_property
    def rank(self) -> int:
        return self.instance.needed_matroid.rank(range(self.instance.size))

    def sizes(self) -> Range:
        """How many elements a part can have."""
        n = self.instance.size
        return self._share(n) if self.even else Range(n - (self.k - 1) * self.rank, self.rank)

    def _share(self, count: int) -> Range:
        return Range(count // self.k, -(-count // self.k))

    def _shared_out(self) -> list[tuple[Sequence[int], Range]]:
        groups = [range(self.instance.size), *(group for group, _ in self.groups)]
        return [(group, self._share(len(group))) for group in groups]

    def _minimums(self) -> list[tuple[Sequence[int], Range]]:
        return [(group, Range(minimum, len(group))) for group, minimum in self.groups]

    def counts(self) -> list[tuple[Sequence[int], Range]]:
        """Sets, and how many of each a part must hold."""
        return self._shared_out() * self.even + self._minimums() * self.minimums

    def _holds(self, owner: list[int], limits: list[tuple[Sequence[int], Range]]) -> bool:
        for group, (least, most) in limits:
            held = Counter(owner[element] for element in group).values()
            fewest = min(held) if len(held) == self.k else 0
            if fewest < least or max(held, default=0) > most:
                return False
        return True

    def require_member(self, claim: Node, owner: list[int]) -> list[str]:
        """Test the rules on the split that gives element e to part `owner[e]`, and state them."""
        statements = []
        if self.even:
            if not self._holds(owner, self._shared_out()):
                message = "the parts' sizes, or their counts from a group, differ by more than one"
                raise Invalid("not-even", claim["even"], message)
            counts = ", and their counts from each quota group," if self.groups else ""
            statements.append(f"The parts' sizes{counts} differ by at most one.")
        met = self._holds(owner, self._minimums())
        if self.minimums and not (met and self.groups):
            message = "a part misses a group's minimum" if self.groups else "there is no such group"
            raise Invalid("minimum-missed", claim["minimums"], message)
        # Independence does not imply a quota's minimums.
        if self.groups:
            statements.append(f"{'Every' if met else 'Not every'} part meets the groups' minimums.")
        return statements

    def among(self) -> str:
        """What "optimal" is relative to."""
        words = f"among all splits into {counted(self.k, 'independent set')}"
        if self.even:
            words += " with even sizes" + (" and group counts" if self.groups else "")
        if self.minimums:
            return f"{words} that meet the groups' minimums"
        ignored = not self.even and any(minimum for _, minimum in self.groups)
        return words + ", whether or not they meet the groups' minimums" * ignored
