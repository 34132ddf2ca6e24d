"""A decision diagram that finds the whole interval of a running load in which the rest fails.

A lemma holds for the loads at which its own proof works. Where many paths come near a limit, that
is a sliver of the loads that fail, and the diagram meets exponentially many slivers. So when a
load has failed, this search also supposes the values next to it, which the past does not allow,
until it meets one from which the end can be reached. One lemma then covers the interval.
"""

from __future__ import annotations

from dataclasses import dataclass

from certify.engines.exact.diagram import Diagram, Failure, Frame
from certify.engines.exact.levels import Level, Link


@dataclass(slots=True)
class _Supposition:
    """The frame at `depth` tries values outside these, its real limits."""

    depth: int
    low: int
    high: int
    too_low: Link | None
    too_high: Link | None


class Widening(Diagram):
    """`alive` holds the depth and fingerprint of each case from which the end was reached."""

    def lower_threshold(self, threshold: int) -> None:
        super().lower_threshold(threshold)
        self.alive: set[tuple[int, int]] = set()
        self.supposed: list[_Supposition] = []

    def advance(self, until: int) -> list[int] | None:
        while self.proof is None and self.work < until:
            depth = len(self.frames)
            at_end = depth == len(self.levels)
            if self.supposed and (at_end or (depth, self.fingerprint) in self.alive):
                self._fail(self._give_up_side())
            elif at_end:
                return self._solution()
            else:
                self._fail(self._enter(self.levels[depth]))
        return None

    def _exhausted(self, level: Level, frame: Frame) -> Failure | None:
        depth = len(self.frames) - 1
        is_new = not self.supposed or self.supposed[-1].depth != depth
        if is_new and level.variable > self.system.model.objective:
            self.supposed.append(
                _Supposition(depth, frame.low, frame.high, frame.too_low, frame.too_high)
            )
            self._limit(level, frame, [link for link in level.links if not link.before])
            return self._next(level, frame)
        return super()._exhausted(level, frame)

    def _leave(self) -> Frame:
        if self.supposed and self.supposed[-1].depth == len(self.frames) - 1:
            self.supposed.pop()
        return super()._leave()

    def _give_up_side(self) -> Failure | None:
        """The latest supposed value does not fail, so its interval ends there."""
        real = self.supposed[-1]
        while True:
            depth = len(self.frames) - 1
            level, frame = self.levels[depth], self.frames[depth]
            self._take_back(level, frame)
            if depth == real.depth:
                break
            self.alive.add((depth, self._leave().fingerprint))
            self.kept += 1
        if frame.value < real.low:
            frame.low, frame.too_low = real.low, real.too_low
        else:
            frame.high, frame.too_high = real.high, real.too_high
        return self._next(level, frame)
