"""The one state of every search for a split: the best answer so far, and what is proved."""

from __future__ import annotations

from typing import NamedTuple

from gmpy2 import mpq

from certify.engines.splitting.capped import Capped, floor_of
from certify.engines.splitting.refutations import Disproof
from certify.models.splits.model import Answer, SplitModel
from certify.models.splits.tally import Tally


class Best(NamedTuple):
    answer: Answer
    values: tuple[mpq, ...]


class Bound(NamedTuple):
    """Nothing is below `value`, while the earlier objectives are at most `caps`."""

    value: mpq
    proof: Disproof | None = None
    caps: tuple[mpq, ...] = ()


class Standing:
    """Each change is one assignment, so Ctrl-C cannot leave half of one."""

    def __init__(self, model: SplitModel) -> None:
        self.model = model
        self.best: Best | None = None
        self._floors = [Bound(floor_of(model, own)) for own in model.objectives]
        self._bounds = list(self._floors)
        self._questions: dict[int, Capped] = {}

    @property
    def answer(self) -> Answer:
        return self.best.answer if self.best else ()

    @property
    def values(self) -> tuple[mpq, ...]:
        return self.best.values if self.best else ()

    def offer(self, answer: Answer, *, is_valid: bool = False) -> bool:
        """Whether this is valid and better. One that is as good is taken too, for a change."""
        tally, before = Tally(self.model, answer), self.best
        values = tally.all_values()
        if (before and values > before.values) or (not is_valid and any(tally.faults())):
            return False
        self.best = Best(answer, values)
        return before is None or values < before.values

    def question(self, j: int) -> Capped:
        """That of lowering objective j. Without an answer, only the first can be asked."""
        known = self._questions.get(j)
        if known is None or known.caps != self.values[:j]:
            known = self._questions[j] = Capped.at(self.model, j, self.values)
        return known

    def bound(self, j: int) -> Bound:
        """A proof counts on the earlier values, and so lapses when they fall."""
        bound = self._bounds[j]
        return bound if bound.caps == self.values[:j] else self._floors[j]

    def raise_to(self, question: Capped, value: mpq, proof: Disproof) -> None:
        j = len(question.caps)
        if question.caps == self.values[:j] and value > self.bound(j).value:
            self._bounds[j] = Bound(value, proof, question.caps)

    def closed(self, j: int) -> bool:
        return self.best is not None and self.bound(j).value >= self.values[j]

    @property
    def is_optimal(self) -> bool:
        return self.best is not None and all(map(self.closed, range(len(self.values))))
