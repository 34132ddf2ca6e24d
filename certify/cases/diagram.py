"""A decision diagram: the search for long, narrow problems, where cases repeat.

Variables are fixed in one order. All that matters of the past is the room left in each open row.
A failure is kept as a lemma, "the rests of these rows cannot all fit in this much room", stated as
generously as its proof allows, and closes every later case that has no more room.
"""

from __future__ import annotations

from collections import deque
from dataclasses import dataclass, field

from certify.cases.engine import Engine
from certify.cases.presolve import System
from certify.cases.proof import Fact, Lemma, Split, Step, Sum, Total, Variable
from certify.cases.ranks import RankRows

RECENT_LEMMAS = 12


@dataclass(slots=True)
class _Link:
    """A variable's place in a row: `fact` bounds coefficient × variable + `after` by `before`.

    `before` and `after` are the row's rests with and without the variable. At the row's start
    there is no `before`, and `fact` bounds the sum by the row's limit.
    """

    row: int
    coefficient: int
    before: Total | None
    after: Total | None
    least_after: int
    fact: Fact


@dataclass(slots=True)
class _Failure:
    """`step` closes every case in which each row of `rooms` has at most that room."""

    rooms: dict[int, int]
    step: Step


@dataclass(slots=True)
class _Level:
    """`open_rows` gives each open row's rest, and the room with which it can no longer fail."""

    variable: int
    links: list[_Link] = field(default_factory=list)
    open_rows: dict[int, tuple[Total, int]] = field(default_factory=dict)
    known: dict[tuple[int, ...], _Failure] = field(default_factory=dict)
    recent: deque[_Failure] = field(default_factory=lambda: deque(maxlen=RECENT_LEMMAS))


@dataclass(slots=True)
class _Piece:
    """Values from `low` to `high` fail: by a later failure, or because one row overflows."""

    low: int
    high: int
    cause: _Failure | _Link


@dataclass(slots=True)
class _Frame:
    """A variable being tried. The rows allow `low` to `high`; `pieces` are adjacent failures."""

    state: tuple[int, ...]
    low: int
    high: int
    too_low: _Link | None
    too_high: _Link | None
    pieces: deque[_Piece]
    value: int = 0


def diagram_size(system: System, order: list[int]) -> int:
    """How many (variable, open row) pairs a diagram in this order has."""
    place = {variable: at for at, variable in enumerate(order)}
    spans = ([place[v] for v in row.terms] for row in system.rows if row.terms)
    return sum(max(places) - min(places) + 1 for places in spans)


class Diagram(Engine):
    """`stale` is set when the choices found break a rank inequality that the system lacks."""

    def __init__(
        self, system: System, order: list[int], ranks: RankRows | None, threshold: int
    ) -> None:
        super().__init__(threshold)
        self.system, self.ranks = system, ranks
        self.stale = False
        self.levels = [_Level(variable) for variable in order]
        place = {variable: at for at, variable in enumerate(order)}
        for number, row in enumerate(system.rows):
            self._link_row(number, sorted(place[v] for v in row.terms))
        self.lower_threshold(threshold)

    def _link_row(self, number: int, places: list[int]) -> None:
        row, model = self.system.rows[number], self.system.model
        after: Total | None = None
        least = most = 0
        rests: list[tuple[Fact, int]] = []
        for at in reversed(range(len(places))):
            level = self.levels[places[at]]
            coefficient = row.terms[level.variable]
            if at == 0:
                fact = Sum([(row.fact, 1), *rests])
                level.links.append(_Link(number, coefficient, None, after, least, fact))
                break
            terms: list[tuple[Variable, int]] = [(level.variable, coefficient)]
            before = Total([*terms, (after, 1)] if after else terms)
            level.links.append(_Link(number, coefficient, before, after, least, before))
            ends = coefficient * model.low[level.variable], coefficient * model.high[level.variable]
            after, least, most = before, least + min(ends), most + max(ends)
            rests.append((before, -1))
            rest = before, most
            for covered in self.levels[places[at - 1] + 1 : places[at] + 1]:
                covered.open_rows[number] = rest
            self.work += 4 + (places[at] - places[at - 1]) // 8
            self.kept += 1 + (places[at] - places[at - 1]) // 8

    def lower_threshold(self, threshold: int) -> None:
        self.threshold = threshold
        self.rooms = [row.room(threshold) for row in self.system.rows]
        self.frames: list[_Frame] = []
        for row, room in zip(self.system.rows, self.rooms):
            if room < 0 and not row.terms:
                self.proof = row.fact

    def advance(self, until: int) -> list[int] | None:
        frames = self.frames
        while self.proof is None and self.work < until:
            if len(frames) == len(self.levels):
                return self._solution()
            failure = self._enter(self.levels[len(frames)])
            while failure is not None:
                if not frames:
                    self.proof = failure.step
                    break
                failure = self._resume(self.levels[len(frames) - 1], frames[-1], failure)
        return None

    def _solution(self) -> list[int] | None:
        values = {level.variable: frame.value for level, frame in zip(self.levels, self.frames)}
        choices = self.system.choices(values)
        self.stale = self.ranks is not None and self.ranks.violated(choices, choices) is not None
        return None if self.stale else choices

    def _enter(self, level: _Level) -> _Failure | None:
        """Close the case by a known lemma, or try a first value of the level's variable."""
        rooms, model = self.rooms, self.system.model
        self.work += 8 + len(level.open_rows) + len(level.links)
        state = tuple([min(rooms[row], rest[1]) for row, rest in level.open_rows.items()])
        if known := level.known.get(state):
            return known
        for failure in level.recent:
            for row, room in failure.rooms.items():
                if rooms[row] > room:
                    break
            else:
                return failure
        low, high = model.low[level.variable], model.high[level.variable]
        frame = _Frame(state, low, high, None, None, deque())
        for link in level.links:
            room = rooms[link.row] - link.least_after
            if link.coefficient > 0:
                if (most := room // link.coefficient) < frame.high:
                    frame.high, frame.too_high = most, link
            elif (least := -(room // -link.coefficient)) > frame.low:
                frame.low, frame.too_low = least, link
        if frame.low > frame.high:
            return self._conclude(level, frame)
        self.frames.append(frame)
        self._try(level, frame, max(frame.low, min(self._guess(level), frame.high)))
        return None

    def _guess(self, level: _Level) -> int:
        model = self.system.model
        return model.choices[level.variable].guess if level.variable < model.objective else 0

    def _try(self, level: _Level, frame: _Frame, value: int) -> None:
        frame.value = value
        for link in level.links:
            self.rooms[link.row] -= link.coefficient * value

    def _resume(self, level: _Level, frame: _Frame, failure: _Failure) -> _Failure | None:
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
            self.rooms[link.row] += link.coefficient * value
        if not involved:
            self.frames.pop()
            level.known[frame.state] = failure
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
        left = [v for v in (pieces[0].low - 1, pieces[-1].high + 1) if frame.low <= v <= frame.high]
        if not left:
            return self._conclude(level, self.frames.pop())
        guess = self._guess(level)
        self._try(level, frame, min(left, key=lambda v: abs(v - guess)))
        return None

    def _conclude(self, level: _Level, frame: _Frame) -> _Failure:
        """Every value of the variable fails: state that as a lemma."""
        model, pieces = self.system.model, frame.pieces
        low, high = model.low[level.variable], model.high[level.variable]
        start = pieces[0].low if pieces else min(frame.low, high + 1)
        if frame.too_low and start > low:
            pieces.appendleft(_Piece(low, start - 1, frame.too_low))
        end = pieces[-1].high if pieces else low - 1
        if frame.too_high and end < high:
            pieces.append(_Piece(end + 1, high, frame.too_high))
        rooms: dict[int, int] = {}
        step = self._close_piece(level, pieces.pop(), rooms)
        for piece in reversed(pieces):
            closed = self._close_piece(level, piece, rooms)
            step = Split(level.variable, True, piece.high, closed, step)
        given = [(level.open_rows[row][0], room) for row, room in rooms.items()]
        failure = level.known[frame.state] = _Failure(rooms, Lemma(given, step))
        level.recent.appendleft(failure)
        self.kept += 2 + len(rooms) + len(frame.state) // 8
        return failure

    def _close_piece(self, level: _Level, piece: _Piece, rooms: dict[int, int]) -> Step:
        """The proof for one range of values. `rooms` collects what it needs from the past."""
        cause = piece.cause
        if isinstance(cause, _Link):
            needs, links, step = {cause.row: cause.least_after - 1}, [cause], cause.fact
            closed: Step = step
        else:
            needs, closed = dict(cause.rooms), cause.step
            links = [link for link in level.links if link.row in needs]
        for link in links:
            room = needs.pop(link.row)
            if link.after and link is not cause:
                closed = Split(link.after, False, room + 1, link.fact, closed)
            if link.before:
                end = piece.low if link.coefficient > 0 else piece.high
                needs[link.row] = room + link.coefficient * end
        for row, room in needs.items():
            rooms[row] = min(room, rooms.get(row, room))
        self.work += 6 + 2 * len(links) + len(needs)
        self.kept += 2 * len(links)
        return closed
