"""Which thresholds to try. Each method runs in three lanes, whose engines outlast their turns.

A threshold is easy far above the least objective and far below it, and hard near it. So the
`Closer` asks for anything better than the best, the `Diver` for much better while that stays easy,
and the `Climber` proves as much as stays easy. Only the closer can finish a search.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from math import log2

from gmpy2 import mpq

from certify.engines.exact.bounds import Event
from certify.engines.exact.engine import Engine
from certify.engines.exact.methods import SearchMethod

# Small problems end within a few finds, and dives would only slow them.
FINDS_BEFORE_DIVING = 4
# A stride is multiplied by this after a success, so a few successes cross any distance.
BOLDER = 4
# A probe may take this many times the work of the last success before it counts as too hard.
PATIENCE = 2
# Each failure makes the next probe this much more patient, so all failures cost a few of the last.
MORE_PATIENCE = 1.5
# A successful climb gets back this part of its work, so the lane's share grows while it pays.
REFUND = 3 / 4
# A climb is counted in doublings of the odds, lower bound : gap. It is never less than this, or
# a whole proof would buy under a sixth of the gap.
LEAST_CLIMB = 1 / 4
# Around even odds a climb may be this long. Further out it may be as long as the way there.
MIDDLE_CLIMB = 2


class _Lane:
    """One engine at a time. `credit` is the work that it may still do; a debt is carried over."""

    def __init__(self, method: SearchMethod) -> None:
        self.method, self.bounds = method, method.bounds
        self.credit = 0

    @property
    def engine(self) -> Engine | None:
        return self.bounds.engines.get(self)

    def drop(self) -> None:
        self.bounds.engines.pop(self, None)

    def _run(self, threshold: int, work: int) -> Event | None:
        """Search at or below `threshold`. None if the method does not suit the model."""
        bounds, engine = self.bounds, self.engine
        bounds.check()
        if engine is None:
            if (engine := self.method.engine(threshold)) is None:
                return None
            bounds.engines[self] = engine
            setup = engine.work
        else:
            before = engine.work
            if threshold < engine.threshold:
                engine.lower_threshold(threshold)
            setup = engine.work - before
        before = bounds.spent
        bounds.spent += setup
        event = bounds.run(engine, work)
        self.credit -= bounds.spent - before
        if event is Event.STALE:
            self.credit -= self.method.forget()
        if event in (Event.PROVED, Event.STALE):
            self.drop()
        return event


class Closer(_Lane):
    """Tries to beat the best choices, by however little. It retires if it fills the memory."""

    retired = False

    def adopt(self, engine: Engine) -> None:
        if not self.retired:
            self.bounds.engines[self] = engine

    def run(self) -> Event | None:
        return self._run(self.bounds.threshold, self.credit)


class _Probe(_Lane, ABC):
    """Tries a threshold between the bounds, until that has cost more than its `patience`."""

    def __init__(self, closer: Closer, patience: int) -> None:
        super().__init__(closer.method)
        self.closer, self.patience = closer, patience
        self._target: int | None = None
        self._used = 0

    @abstractmethod
    def _aim(self) -> int | None:
        """The next threshold, if any is worth trying."""

    @abstractmethod
    def _succeeded(self, event: Event, cost: int) -> None: ...

    @abstractmethod
    def _failed(self, threshold: int) -> None: ...

    def _be_more_patient(self) -> None:
        self.patience = max(self.patience, int(self._used * MORE_PATIENCE))

    def _is_open(self, threshold: int | None) -> bool:
        return threshold is not None and self.bounds.best.lower <= threshold < self.bounds.threshold

    def expect(self, cost: int) -> None:
        """Take note that a success can cost this much."""
        self.patience = max(self.patience, PATIENCE * cost)

    def take_turn(self, work: int) -> None:
        self.credit += work
        while self.credit > 0 and not self.bounds.finished:
            if not self._is_open(self._target):
                # What was learnt at a higher threshold is narrow, and slows a search down.
                self.drop()
                self._target, self._used = self._aim(), 0
            if self._target is None or not self._is_open(self._target):
                self.credit = 0
                return
            before = self.credit
            event = self._run(self._target, min(self.credit, self.patience - self._used))
            self._used += before - self.credit
            if event is None:
                return
            self._learn(event, self._target)

    def _learn(self, event: Event, threshold: int) -> None:
        if event in (Event.FOUND, Event.PROVED):
            self.expect(self._used)
            self._succeeded(event, self._used)
        elif event is Event.FULL or self._used >= self.patience:
            self.drop()
            if event is Event.FULL:
                self.credit = 0
            self._failed(threshold)
        else:
            return
        self._target = None
        if event is Event.FOUND:
            # Near its find there are likely more, and the closer's own place is out of date.
            self.closer.adopt(self.bounds.engines.pop(self))


class Diver(_Probe):
    """Asks for much better choices, where the closer's finds creep down in small steps.

    It aims halfway down to the lower bound, or to the last threshold that was `_too_hard`. Each
    failure divides that stride by the square of the last divisor, down to a few times the recent
    gains. If even that fails, it begins again with the patience that it has by then.
    """

    _stride = 0
    _divisor = 2
    _too_hard = 0

    def _aim(self) -> int | None:
        best = self.bounds.best
        if len(self.bounds.gains) < FINDS_BEFORE_DIVING:
            return None
        if best.upper - self._too_hard <= BOLDER * self._creep():
            self._stride, self._divisor, self._too_hard = 0, 2, 0
        half = (best.upper - max(best.lower, self._too_hard) + 1) // 2
        self._stride = min(self._stride or half, half)
        return best.upper - self._stride

    def _creep(self) -> int:
        return min(self.bounds.gains[-FINDS_BEFORE_DIVING:])

    def _succeeded(self, event: Event, cost: int) -> None:
        if event is Event.FOUND:
            self.credit += cost
            self._stride, self._divisor = BOLDER * self._stride, 2
        else:
            # Halving the gap by proofs could go on for as long as the numbers have bits.
            self.credit -= self.patience

    def _failed(self, threshold: int) -> None:
        self._be_more_patient()
        self._too_hard = threshold
        self._stride = max(BOLDER * self._creep(), self._stride // self._divisor)
        self._divisor **= 2


class Climber(_Probe):
    """Raises the lower bound by multiplying its odds against the gap.

    That is a factor on the bound while it is tiny, and on the gap once that is tiny, so a few
    proofs cross many orders of magnitude at either end.
    """

    _climb = 0.0
    _last_cost = 0

    def _aim(self) -> int | None:
        lower, top = self.bounds.best.lower, self.bounds.threshold + 1
        below, gap = lower + 1, top - lower
        place = log2(below) - log2(gap)
        to_middle = max(MIDDLE_CLIMB, -place)
        self._climb = min(self._climb or to_middle, max(to_middle, place))
        whole, part = divmod(self._climb, 1)
        odds = mpq(below << int(whole), gap) * mpq(2**part)
        target = int((top + 1) * odds / (1 + odds)) - 1
        return max(lower, min(target, top - 2))

    def _succeeded(self, event: Event, cost: int) -> None:
        self.credit += int(REFUND * cost)
        if event is Event.PROVED:
            if cost <= PATIENCE * self._last_cost:
                self._climb *= BOLDER
            self._last_cost = cost

    def _failed(self, threshold: int) -> None:
        if self._climb <= MIDDLE_CLIMB:
            self._be_more_patient()
        self._climb = max(LEAST_CLIMB, self._climb / 2)
