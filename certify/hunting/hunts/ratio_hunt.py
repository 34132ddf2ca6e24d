"""The hunt for a high ratio: random starts, and changes to the best shapes so far."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count
from random import Random
from typing import NamedTuple

from gmpy2 import mpq

from certify.answers.certificate import Certificate, Json
from certify.hunting.conjectures import size_of
from certify.hunting.hunts.base import Hunt, is_measure
from certify.hunting.hunts.beginnings import Beginning
from certify.hunting.trials.one_trial import NOTICEABLE, Trial, run_trial
from certify.hunting.trials.simplify import SLACK
from certify.models.instances import ItemList
from certify.values.budget import Budget
from certify.values.numbers import approximate

EFFORT = 200_000_000  # of a trial: about a second
_PARENTS = 12  # more keep the hunt varied, and fewer give the best of them more trials
_AFRESH = 0.25  # the part of the trials that start at random although there are parents
_SAME_SCORE = 2e-4  # parents nearer than this count as one shape
# A trial ignores so many before it, and one more for every so many of the hunt. A longer lag keeps
# more workers busy, and a shorter one builds on a find sooner.
_LAG, _TRIALS_PER_LAG = 6, 16


def horizon(number: int) -> int:
    """A trial builds only on the trials before this one, however many more are finished.

    So no result depends on the workers' number or speed, and ever more trials can run at once.
    """
    return number - _LAG - number // _TRIALS_PER_LAG


class Lead(NamedTuple):
    """What a trial found, by its own account. Only the choice of parents rests on it."""

    score: float
    size: int
    instance: Json | None
    proved: bool = False


class RatioHunt(Hunt):
    """The record of `start` is the first best, and unless it is random also the first parent."""

    work = staticmethod(run_trial)

    def __init__(
        self, start: Beginning, *, seed: int, until: mpq | None, trials: int | None, budget: Budget
    ) -> None:
        super().__init__(trials, budget)
        self.start, self._seed, self._until = start, seed, until
        self._space, self.best = start.space, start.record
        self._records = {-1: self.best}
        self._leads: dict[int, Lead] = {}
        self._absorbed = 0
        part = self._space.part_of(self.best) if start.origin else None
        self._mark = float(self.best.ratio), self.best.size if part is None else size_of(part)
        self._parents = []
        if part is not None:
            assert not isinstance(part, ItemList)
            self._parents.append(Lead(*self._mark, part.to_json()))
        self._afresh = 0 if self._parents else _AFRESH

    @property
    def certificate(self) -> Certificate:
        return self.best.certificate

    @property
    def satisfied(self) -> bool:
        return self._until is not None and bool(self.best.ratio > self._until)

    def status(self) -> str:
        return f"{len(self.finished):,} trials, best ratio {approximate(self.best.ratio)}"

    def tasks(self) -> Iterator[Trial | None]:
        for number in count() if self.trials is None else range(self.trials):
            while self._absorbed < horizon(number):
                if self._absorbed in self._leads:
                    self._absorb(self._leads.pop(self._absorbed))
                else:
                    yield None
            if number not in self.finished:
                settings = self._space, self._seed, self._parent(number)
                known = float(self.start.record.ratio)
                yield Trial(number, *settings, self._mark, known, EFFORT, self.budget.remaining())

    def _parent(self, number: int) -> Json | None:
        rng = Random(f"parent {self._seed}/{number}")
        if not self._parents or rng.random() < self._afresh:
            return None
        # A few gadgets are soon exhausted, so an empty place among them means a random start too.
        places = _PARENTS if self._space.amplifier and self._afresh else len(self._parents)
        at = int(places * rng.random() ** 2)
        return self._parents[at].instance if at < len(self._parents) else None

    def _absorb(self, lead: Lead) -> None:
        self._absorbed += 1
        if lead.proved:
            better = lead.score > self._mark[0] + NOTICEABLE
            if better or (lead.score > self._mark[0] - NOTICEABLE and lead.size < self._mark[1]):
                self._mark = lead.score, lead.size
        # Gadgets at or below 1 are nearly all the same trivial one, and lead nowhere.
        if lead.instance is not None and (lead.score > 1 or not self._space.amplifier):
            # Near-equal scores are mostly one shape found again. The newest stands for them,
            # so that the hunt drifts along a plateau.
            same = [p for p in self._parents if abs(p.score - lead.score) < _SAME_SCORE]
            others = [p for p in self._parents if p not in same]
            self._parents = sorted([*others, lead], key=lambda p: -p.score)[:_PARENTS]

    def admit(self, number: int, outcome: Json) -> bool:
        score, size, instance = (outcome.get(key) for key in ("score", "size", "instance"))
        if not is_measure(score) or type(size) is not int or not isinstance(instance, dict | None):
            return False
        lead = Lead(outcome["score"], size, instance)
        # A trial that was cut short gives way to its full run, so that resuming changes nothing.
        record = None
        if outcome.get("certificate") is not None:
            if (record := self._space.conjecture.admit(outcome["certificate"])) is None:
                return False
            believed = min(lead.score, float(record.ratio) + 2 * SLACK)
            lead = lead._replace(score=believed, proved=record.exact)
        if outcome.get("finished"):
            self._leads[number] = lead
            self._records.pop(number, None)
        if record and (record.exact or record.ratio > self.best.ratio):
            self._records[number] = record
        self.best = self._records[max(self._records, key=self._standing)]
        return True

    def _standing(self, number: int) -> tuple[mpq, bool, int, int]:
        record = self._records[number]
        return record.ratio, record.exact, -record.size, -number

    def give_up(self, number: int) -> None:
        super().give_up(number)
        self._leads[number] = Lead(0.0, 0, None)
