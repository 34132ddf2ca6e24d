"""A decision diagram: the search for long, narrow problems, where cases repeat.

Variables are fixed in one order. All that matters of the past is the room left in each open row.
A failure is kept as a lemma, "the rests of these rows cannot all fit in this much room", stated as
generously as its proof allows, and closes every later case that has no more room.
"""

from __future__ import annotations

import random
from collections import defaultdict, deque
from dataclasses import dataclass

from certify.engines import tariffs
from certify.engines.exact.engine import Engine
from certify.engines.exact.levels import Level, Link
from certify.engines.exact.presolve import System
from certify.engines.exact.proof import Fork, Lemma, Step, Total
from certify.engines.exact.ranks import RankRows

# A case is compared with this many of its level's latest lemmas. A depth-first search meets
# similar cases close together, so older ones rarely repay the comparison.
RECENT_LEMMAS = 12
# The weights of a fingerprint. A collision only wastes a comparison, and 60 bits make it rare.
FINGERPRINT_BITS = 60
# With less weight than this in its rows, a variable has no value worth guessing.
NO_WEIGHT = 1e-30


@dataclass(slots=True)
class Failure:
    """`step` closes every case in which each row of `rooms` has at most that room."""

    rooms: dict[int, int]
    step: Step

    def covers(self, rooms: list[int]) -> bool:
        for row, room in self.rooms.items():  # noqa: SIM110  (twice as fast as `all`)
            if rooms[row] > room:
                return False
        return True


@dataclass(slots=True)
class _Piece:
    """Values from `low` to `high` fail: by a later failure, or because one row overflows."""

    low: int
    high: int
    cause: Failure | Link


@dataclass(slots=True)
class Frame:
    """A variable being tried. The rows allow `low` to `high`; `pieces` are adjacent failures."""

    fingerprint: int
    pieces: deque[_Piece]
    low: int = 0
    high: int = 0
    too_low: Link | None = None
    too_high: Link | None = None
    first: int = 0
    value: int = 0


class Diagram(Engine):
    """Depth-first search over the levels.

    `rooms` and `rests` describe each open row. Lemmas are found by their variable and the
    `fingerprint` of the rooms, a weighted sum that a step changes only in the rows it touches.
    """

    def __init__(
        self, system: System, levels: list[Level], ranks: RankRows | None, threshold: int
    ) -> None:
        super().__init__(threshold)
        self.system, self.levels, self.ranks = system, levels, ranks
        self.known: defaultdict[int, dict[int, Failure]] = defaultdict(dict)
        self.recent: defaultdict[int, list[Failure]] = defaultdict(list)
        rng = random.Random(0)
        self.weights = [rng.getrandbits(FINGERPRINT_BITS) for _ in system.rows]
        self.rests: list[Total | None] = [None] * len(system.rows)
        self.lower_threshold(threshold)

    def lower_threshold(self, threshold: int) -> None:
        self.threshold = threshold
        self.whole_rooms = [row.room(threshold) for row in self.system.rows]
        self.rooms = list(self.whole_rooms)
        self.work += tariffs.QUICK_PASS(len(self.rooms))
        self.frames: list[Frame] = []
        self.fingerprint = 0
        for row, room in zip(self.system.rows, self.rooms):
            if room < 0 and not row.terms:
                self.proof = row.fact

    def advance(self, until: int) -> list[int] | None:
        while self.proof is None and self.work < until:
            if len(self.frames) == len(self.levels):
                return self._solution()
            self._fail(self._enter(self.levels[len(self.frames)]))
        return None

    def _fail(self, failure: Failure | None) -> None:
        """Pass a failure, if there is one, back to the nearest variable with a value left."""
        frames = self.frames
        while failure is not None:
            if not frames:
                self.proof = failure.step
                break
            failure = self._resume(self.levels[len(frames) - 1], frames[-1], failure)

    def _solution(self) -> list[int] | None:
        values = {level.variable: frame.value for level, frame in zip(self.levels, self.frames)}
        choices = self.system.choices(values)
        self.stale = self.ranks is not None and self.ranks.violated(choices, choices) is not None
        return None if self.stale else choices

    def _enter(self, level: Level) -> Failure | None:
        """Close the case by a known lemma, or try a first value of the level's variable."""
        rooms = self.rooms
        self.work += tariffs.LEVEL(len(level.links))
        known = self.known[level.variable].get(self.fingerprint)
        if known and known.covers(rooms):
            return known
        for failure in self.recent[level.variable]:
            if failure.covers(rooms):
                return failure
        frame = Frame(self.fingerprint, deque())
        self._limit(level, frame, level.links)
        if frame.low > frame.high:
            return self._conclude(level, frame)
        self.frames.append(frame)
        guess = frame.low if frame.low == frame.high else self._guess(level)
        frame.first = max(frame.low, min(guess, frame.high))
        self._try(level, frame, frame.first)
        return None

    def _limit(self, level: Level, frame: Frame, links: list[Link]) -> None:
        """Give the frame the values that these rows allow."""
        model = self.system.model
        frame.low, frame.high = model.low[level.variable], model.high[level.variable]
        frame.too_low = frame.too_high = None
        for link in links:
            room = self.rooms[link.row] - link.least_after
            if link.coefficient > 0:
                if (most := room // link.coefficient) < frame.high:
                    frame.high, frame.too_high = most, link
            elif (least := -(room // -link.coefficient)) > frame.low:
                frame.low, frame.too_low = least, link

    def _guess(self, level: Level) -> int:
        """The value that leaves the rows nearest to the fractional solution, by least squares."""
        pull = weight = 0.0
        for link in level.links:
            used = (self.whole_rooms[link.row] - self.rooms[link.row]) / link.scale
            pull += link.slope * (link.ideal - used)
            weight += link.slope * link.slope
        self.work += tariffs.PASS(len(level.links))
        return round(pull / weight) if weight > NO_WEIGHT else 0

    def _try(self, level: Level, frame: Frame, value: int) -> None:
        frame.value, rooms, fingerprint = value, self.rooms, frame.fingerprint
        for link in level.links:
            row = link.row
            before = rooms[row]
            rooms[row] = after = before - link.coefficient * value
            self.rests[row] = link.after
            # Room beyond what a rest can use tells no two cases apart.
            change = (after if after < link.most_after else link.most_after) if link.after else 0
            if link.before:
                change -= before if before < link.most_before else link.most_before
            fingerprint += self.weights[row] * change
        self.fingerprint = fingerprint

    def _take_back(self, level: Level, frame: Frame) -> None:
        for link in level.links:
            self.rooms[link.row] += link.coefficient * frame.value
            self.rests[link.row] = link.before

    def _leave(self) -> Frame:
        return self.frames.pop()

    def _resume(self, level: Level, frame: Frame, failure: Failure) -> Failure | None:
        """The last value failed: see how many others fail with it, and try one that is left."""
        model, pieces, value = self.system.model, frame.pieces, frame.value
        low, high = model.low[level.variable], model.high[level.variable]
        involved = False
        for link in level.links:
            if link.row in failure.rooms:
                involved = True
                spare = (failure.rooms[link.row] - self.rooms[link.row]) // abs(link.coefficient)
                if link.coefficient > 0:
                    low = max(low, value - spare)
                else:
                    high = min(high, value + spare)
        self._take_back(level, frame)
        if not involved:
            self._leave()
            self.known[level.variable][frame.fingerprint] = failure
            return failure
        while pieces and low <= pieces[0].low and pieces[0].high <= high:
            pieces.popleft()
        while pieces and low <= pieces[-1].low and pieces[-1].high <= high:
            pieces.pop()
        if not pieces:
            pieces.append(_Piece(low, high, failure))
        elif value < pieces[0].low:
            pieces.appendleft(_Piece(low, pieces[0].low - 1, failure))
        else:
            pieces.append(_Piece(pieces[-1].high + 1, high, failure))
        return self._next(level, frame)

    def _next(self, level: Level, frame: Frame) -> Failure | None:
        """Try a value beside those that have failed."""
        beside = frame.pieces[0].low - 1, frame.pieces[-1].high + 1
        if not (left := [v for v in beside if frame.low <= v <= frame.high]):
            return self._exhausted(level, frame)
        self._try(level, frame, min(left, key=lambda v: abs(v - frame.first)))
        return None

    def _exhausted(self, level: Level, frame: Frame) -> Failure | None:
        return self._conclude(level, self._leave())

    def _conclude(self, level: Level, frame: Frame) -> Failure:
        """Every value of the variable fails: state that as a lemma."""
        model, pieces = self.system.model, frame.pieces
        low, high = model.low[level.variable], model.high[level.variable]
        start = pieces[0].low if pieces else min(frame.low, high + 1)
        if not pieces and frame.too_high and self._is_steady(frame.too_high):
            start = max(low, frame.high + 1)
        if frame.too_low and start > low:
            pieces.appendleft(_Piece(low, start - 1, frame.too_low))
        end = pieces[-1].high if pieces else low - 1
        if frame.too_high and end < high:
            pieces.append(_Piece(end + 1, high, frame.too_high))
        rooms: dict[int, int] = {}
        step = self._close_piece(level, pieces.pop(), rooms)
        for piece in reversed(pieces):
            closed = self._close_piece(level, piece, rooms)
            step = Fork(level.variable, True, piece.high, closed, step)
        given = [(rest, room) for row, room in rooms.items() if (rest := self.rests[row])]
        failure = self.known[level.variable][frame.fingerprint] = Failure(rooms, Lemma(given, step))
        self.recent[level.variable] = [failure, *self.recent[level.variable][: RECENT_LEMMAS - 1]]
        # The lemma and its failure, and a condition for each row.
        self.kept += 2 + len(rooms)
        return failure

    def _is_steady(self, link: Link) -> bool:
        """Whether a row's room differs little between cases: it begins here, or is a limit.

        Where two rows leave no value, the steady one closes all that it can. The lemma then asks
        least of the other, which is a load's own equation and never the same twice.
        """
        return not link.before or self.system.rows[link.row].slope > 0

    def _close_piece(self, level: Level, piece: _Piece, rooms: dict[int, int]) -> Step:
        """The proof for one range of values. `rooms` collects what it needs from the past."""
        cause = piece.cause
        if isinstance(cause, Link):
            needs, links, step = {cause.row: cause.least_after - 1}, [cause], cause.fact
            closed: Step = step
        else:
            needs, closed = dict(cause.rooms), cause.step
            links = [link for link in level.links if link.row in needs]
        for link in links:
            room = needs.pop(link.row)
            if link.after and link is not cause:
                closed = Fork(link.after, False, room + 1, link.fact, closed)
            if link.before:
                end = piece.low if link.coefficient > 0 else piece.high
                needs[link.row] = room + link.coefficient * end
        for row, room in needs.items():
            rooms[row] = min(room, rooms.get(row, room))
        self.work += tariffs.LEVEL(len(links), len(needs))
        # A split and a leaf for each row.
        self.kept += 2 * len(links)
        return closed
