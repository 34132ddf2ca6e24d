"""The splits that a claim speaks of: k independent sets that cover, under the claim's rules."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from gmpy2 import mpq

from checkers.proofs.bounds.prices import Range
from checkers.proofs.witnesses import Parts, owners, read_parts, require_loads
from checkers.reading.instances import ZERO, MatroidInstance
from checkers.reading.matroids.counting import Quota
from checkers.reading.models import Column, Copies, Kind, Measure, Model, Objective, Rule, Term
from checkers.reading.nodes import Node
from checkers.reading.units import unit_of
from checkers.refusals import Invalid

# Sets, and how many of each a part must hold.
Counts = list[tuple[Sequence[int], Range]]


class Split(NamedTuple):
    """The claimed one of `splits`. It gives element e to part `owner[e]`."""

    splits: Splits
    owner: list[int]
    loads: list[mpq]
    meets_minimums: bool  # those of a quota, which independence does not imply


class Splits:
    """`even` and `minimums` narrow the splits down, by limits on a part's count from a group.

    `total` and `in_units` give the weights as whole numbers of `unit`.
    """

    def __init__(
        self, instance: MatroidInstance, k: int, *, even: bool = False, minimums: bool = False
    ) -> None:
        self.instance, self.k, self.even, self.minimums = instance, k, even, minimums
        self.weights = instance.weights or []
        self.unit, self.largest = unit_of(self.weights), max(self.weights, default=ZERO)
        self.total = int(sum(self.weights, ZERO) / self.unit)
        self.average = self.total * self.unit / k
        self.allowed_deviation = self.largest * (k - 1) / k
        quota = instance.matroid
        # A quota's last group holds the elements that the instance puts in none.
        self.groups = list(zip(quota.groups[:-1], quota.minimums)) if type(quota) is Quota else []

    @cached_property
    def in_units(self) -> list[int]:
        return [int(weight / self.unit) for weight in self.weights]

    def into_bases(self) -> bool:
        """Whether there are so many elements that every part must be a basis."""
        return self.instance.size == self.k * self.instance.rank

    def sizes(self) -> Range:
        """How many elements a part can have."""
        if self.even:
            return self._share(self.instance.size)
        return Range(self.instance.size - (self.k - 1) * self.instance.rank, self.instance.rank)

    def counts(self) -> Counts:
        return self._shared_out() * self.even + self._minimums() * self.minimums

    def model(self, objective: str) -> Model:
        """These splits, with the `greatest` load or the `spread` as their objective."""
        instance, kinds = self.instance, [0]
        rules = [Rule("", Column.counting(g), kinds, *map(mpq, ends)) for g, ends in self.counts()]
        loads = Measure("", [Term(kinds, Column.of(dict(enumerate(self.weights))))])
        copies, objectives = [Copies()] * instance.size, [Objective("", objective, [loads])]
        return Model(
            instance.index, copies, instance.matroid, [Kind("", self.k)], rules, objectives
        )

    def _share(self, count: int) -> Range:
        return Range(count // self.k, -(-count // self.k))

    def _shared_out(self) -> Counts:
        groups = [range(self.instance.size), *(group for group, _ in self.groups)]
        return [(group, self._share(len(group))) for group in groups]

    def _minimums(self) -> Counts:
        return [(group, Range(minimum, len(group))) for group, minimum in self.groups]

    def read(self, claim: Node, *, reason: str, part_reason: str) -> Split:
        """The claim's parts must be one of these splits, and its measures of them true."""
        parts = read_parts(claim["parts"], self.instance.index, self.k, reason=reason)
        for part, node in zip(parts, claim["parts"].each()):
            if not self.instance.needed_matroid.independent(part):
                raise Invalid(part_reason, node, "this part is not independent")
        loads, owner = require_loads(claim, self.weights, parts), owners(parts)
        if "ef1" in claim and claim["ef1"].flag() != (ef1 := self._ef1(parts, loads)):
            raise Invalid("wrong-ef1", claim["ef1"], f"EF1 {'holds' if ef1 else 'fails'}")
        if self.even and not self._holds(owner, self._shared_out()):
            message = "the parts' sizes, or their counts from a group, differ by more than one"
            raise Invalid("not-even", claim["even"], message)
        met = self._holds(owner, self._minimums())
        if self.minimums and not (met and self.groups):
            message = "a part misses a group's minimum" if self.groups else "there is no such group"
            raise Invalid("minimum-missed", claim["minimums"], message)
        return Split(self, owner, loads, met)

    def _ef1(self, parts: Parts, loads: list[mpq]) -> bool:
        """Without its heaviest element, no part outweighs the lightest."""
        heaviest = (max(map(self.weights.__getitem__, part), default=ZERO) for part in parts)
        return bool(max(load - weight for load, weight in zip(loads, heaviest)) <= min(loads))

    def _holds(self, owner: list[int], counts: Counts) -> bool:
        for group, (least, most) in counts:
            held = Counter(owner[element] for element in group).values()
            fewest = min(held) if len(held) == self.k else 0
            if fewest < least or max(held, default=0) > most:
                return False
        return True
