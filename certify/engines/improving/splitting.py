"""Items in k parts that are alike, on their way to a smaller makespan or spread."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Hashable, Mapping, Sequence
from random import Random
from typing import NamedTuple

from certify.engines import tariffs
from certify.engines.work import Effort

Part = Sequence[int]
# What the first of two parts gives, and what it takes.
Trade = tuple[tuple[int, ...], tuple[int, ...]]


class Range(NamedTuple):
    least: int
    most: int


class PartRules(ABC):
    """Which sets of items may be a part. Every part that is allowed has a size within `sizes`."""

    sizes: Range
    # True if the size is all that matters.
    only_sizes: bool
    # A label for each item, such that items with one label can stand in for each other; or empty.
    classes: Sequence[Hashable]

    @abstractmethod
    def allows(self, part: Part, effort: Effort) -> bool:
        """Whether these items may be a part."""

    @abstractmethod
    def trades(
        self, first: Part, second: Part, count: int, random: Random, effort: Effort
    ) -> list[Trade]:
        """Up to `count` disjoint trades, of which most combinations are likely to be allowed."""


class Answer(NamedTuple):
    """Ordered from better to worse."""

    value: int
    envious: bool
    spread: int
    parts: list[Part]


class Splitting:
    """The search moves `parts` freely; `best` is the answer, and with `keep_ef1` it is EF1."""

    def __init__(
        self,
        weights: list[int],
        parts: Sequence[Part],
        rules: PartRules,
        *,
        by_spread: bool,
        keep_ef1: bool,
        seed: int = 0,
    ) -> None:
        self.weights, self.rules, self.k = weights, rules, len(parts)
        self.by_spread, self.keep_ef1 = by_spread, keep_ef1
        self.total = sum(weights)
        self.random = Random(seed)
        self.parts = list(parts)
        self.loads, self._rests = [0] * self.k, [0] * self.k
        self._put(dict(enumerate(parts)))
        self.best = self._answer()

    def weigh(self, part: Part) -> int:
        return sum(map(self.weights.__getitem__, part))

    def adopt(self, changed: Mapping[int, Part], effort: Effort) -> None:
        """Replace some parts by allowed ones that hold the same items."""
        self._put(changed)
        effort.spend(tariffs.ADOPTING(self.k, sum(map(len, changed.values()))))
        while max(self._rests) > min(self.loads) and self._ease_envy(effort):
            pass
        answer = self._answer()
        if answer[:3] < self.best[:3] and not (answer.envious and self.keep_ef1):
            self.best = answer

    def _put(self, changed: Mapping[int, Part]) -> None:
        for at, part in changed.items():
            weights = [self.weights[item] for item in part]
            self.parts[at], self.loads[at] = part, sum(weights)
            self._rests[at] = self.loads[at] - max(weights, default=0)

    def _answer(self) -> Answer:
        least, most = min(self.loads), max(self.loads)
        value = most - least if self.by_spread else most
        return Answer(value, max(self._rests) > least, most - least, list(self.parts))

    def _ease_envy(self, effort: Effort) -> bool:
        """Bring a lightest part closer to the one that it envies most, by a move or a swap."""
        rich, poor = self._rests.index(max(self._rests)), self.loads.index(min(self.loads))
        gap = self.loads[rich] - self.loads[poor]
        for given in sorted(self.parts[rich], key=self.weights.__getitem__, reverse=True):
            effort.spend(tariffs.PASS(len(self.parts[poor]) + 1))
            if effort.exhausted:
                break
            for taken in [(), *((item,) for item in self.parts[poor])]:
                if 0 < self.weights[given] - self.weigh(taken) < gap and (
                    changed := self.traded(rich, poor, ((given,), taken), effort)
                ):
                    self._put(changed)
                    return True
        return False

    def traded(self, i: int, j: int, trade: Trade, effort: Effort) -> dict[int, Part] | None:
        """Parts i and j after a trade, if both are allowed."""
        changed: dict[int, Part] = {}
        for at, (leaving, entering) in (i, trade), (j, trade[::-1]):
            gone = set(leaving)
            changed[at] = [item for item in self.parts[at] if item not in gone] + list(entering)
            if not self.rules.allows(changed[at], effort):
                return None
        return changed
