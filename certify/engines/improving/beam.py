"""Beam search: one option for each item, so that the rows end inside their windows.

After each item, only the partial answers most likely to end well are kept. What the remaining
items add to a row is taken to be normally distributed, with the mean and variance that their odds
give. So the last items, and the last to touch a row, are used to cancel what the first left over.
The very last are also enumerated, and matched with the beam by meeting in the middle.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from certify.engines import tariffs
from certify.engines.arrays import Floats, Indices, Mask, salt
from certify.engines.improving.goals import RowRanges
from certify.engines.work import Effort

# As what share of its tolerance a row's error still counts when no item is left to mend it.
SHARPNESS = 0.2
# The last items meet the beam in the middle. They have up to this many combinations for a state,
# of which about MATCHES lie near enough to be tried, and at most MOST_MATCHES are.
REST, MATCHES, MOST_MATCHES = 4, 2, 8
# Of its answers, an incomplete search gives only the best, since each must be traced back.
MOST_ENDS = 64
# An order is made item by item for this many, and in growing batches before those.
FINELY_ORDERED = 64
# The cells for meeting are a window and so many tolerances wide: from next to none to plenty, in
# steps of a fifth. They divide about so many standard deviations of a row.
CELL_WIDTHS, DEVIATIONS = 2.0 ** np.arange(-8, 24, 0.25), 3


class Options(NamedTuple):
    """Option o of item i adds `deltas[i, o]` to the rows. Without `odds` there is none."""

    deltas: Floats
    odds: Floats

    def in_order(self, order: Indices) -> Options:
        return Options(self.deltas[order], self.odds[order])

    def moments(self) -> tuple[Floats, Floats]:
        """The mean and the variance of what each item adds to each row."""
        odds = (self.odds / self.odds.sum(axis=1, keepdims=True))[:, :, None]
        mean = (odds * self.deltas).sum(axis=1)
        return mean, (odds * (self.deltas - mean[:, None]) ** 2).sum(axis=1)


class BeamAnswers(NamedTuple):
    """`choices[a, i]` is answer a's option for item i. `complete` if there is no other answer."""

    choices: Indices
    values: Floats
    complete: bool


def closing_order(options: Options, tolerance: Floats) -> Indices:
    """An order of the items that finishes the rows one by one, each with its finest items.

    It is built from the end: next comes the item that adds least to the uncertainty of the rows.
    """
    variance = options.moments()[1] / (SHARPNESS * tolerance) ** 2
    later, left = np.ones(len(tolerance)), np.arange(len(variance))
    order: list[int] = []
    while len(left):
        ranked = left[np.argsort(np.log1p(variance[left] / later).sum(axis=1), kind="stable")]
        batch, left = np.split(ranked, [1 + len(order) // FINELY_ORDERED])
        later += variance[batch].sum(axis=0)
        order += batch.tolist()
    return np.array(order[::-1], dtype=np.intp)


def beam_search(
    options: Options,
    start: Floats,
    wanted: RowRanges,
    allowed: RowRanges,
    width: int,
    effort: Effort,
    running: Mask | None = None,
) -> BeamAnswers:
    """Answers inside `allowed`, as near to `wanted` as a beam of this width finds.

    A `running` row is measured after every item, and not only at the end.
    """
    beam = _Beam(options, start, wanted, allowed, running)
    count = len(options.odds)
    bits = np.log2((options.odds > 0).sum(axis=1))[::-1].cumsum()
    meeting = count - np.searchsorted(bits, np.log2(REST * width)) if running is None else count
    effort.spend(tariffs.BEAM_START(options.deltas.size))
    met = BeamAnswers(np.zeros((0, count), dtype=np.intp), np.zeros((0, len(start))), False)
    for at in range(count):
        if at == meeting and len(beam.scores) > REST:
            met = beam.meet_the_rest(effort)
        beam.decide_next(width, effort)
        if not len(beam.scores):
            return met._replace(complete=beam.complete)
        if effort.exhausted:
            return met
    ranked = np.argsort(beam.scores if running is None else beam.peaks, kind="stable")
    ranked = ranked[: None if beam.complete else MOST_ENDS]
    choices = np.vstack([beam.choices_of(ranked), met.choices])
    return BeamAnswers(choices, np.vstack([beam.states.T[ranked], met.values]), beam.complete)


class _Beam:
    """Partial answers: column s of `states` holds the rows' values, and `scores[s]` its strain."""

    def __init__(
        self,
        options: Options,
        start: Floats,
        wanted: RowRanges,
        allowed: RowRanges,
        running: Mask | None,
    ) -> None:
        def from_each_on(per_item: Floats) -> Floats:
            """Entry i is the sum over the items from i on. A running row does not wait for them."""
            sums = np.zeros((len(per_item) + 1, len(start)))
            sums[:-1] = np.cumsum(per_item[::-1], axis=0)[::-1]
            return sums if running is None else sums * ~running

        self._deltas, self._offered, self._running = options.deltas, options.odds > 0, running
        self._wanted = wanted
        deltas, offered = self._deltas, self._offered[:, :, None]
        mean, self._variance = map(from_each_on, options.moments())
        self._low, self._high = wanted.low - mean, wanted.high - mean
        self._floor = allowed.low - from_each_on(np.where(offered, deltas, -np.inf).max(axis=1))
        self._ceiling = allowed.high - from_each_on(np.where(offered, deltas, np.inf).min(axis=1))
        slack = np.where(wanted.hard, 1, wanted.tolerance) * SHARPNESS
        self._weight = 1 / np.sqrt(self._variance + slack**2)
        self._touched = (offered & (deltas != 0)).any(axis=1)
        # Equal states get equal marks by any path, since options differ by whole numbers.
        self._salt = salt(len(start))
        first = deltas[np.arange(len(deltas)), self._offered.argmax(axis=1), None]
        self._stamps = np.rint(deltas - first).astype(np.int64) @ self._salt
        self._trail: list[tuple[Indices, Indices]] = []
        self.states, self._marks = start[:, None].copy(), np.zeros(1, dtype=np.int64)
        self.scores = self._strain(self.states, 0, np.arange(len(start))).sum(axis=0)
        self.peaks, self.complete = np.zeros(1), True

    def _strain(self, values: Floats, at: int, rows: Indices) -> Floats:
        """How unlikely it is that the items from `at` on bring these rows' values home."""
        own = at, rows[:, None]
        miss: Floats = np.maximum(values, self._low[own])
        np.minimum(miss, self._high[own], out=miss)
        miss -= values
        miss *= self._weight[own]
        miss *= miss
        return miss

    def _fit(self, values: Floats, at: int, rows: Indices) -> Indices:
        """The states that the items from `at` on could still bring inside what is allowed."""
        own = at, rows[:, None]
        inside = (values >= self._floor[own]) & (values <= self._ceiling[own])
        return np.flatnonzero(inside.all(axis=0))

    def decide_next(self, width: int, effort: Effort) -> None:
        at, count = len(self._trail), len(self.scores)
        rows, choices = self._touched[at].nonzero()[0], self._offered[at].nonzero()[0]
        before = self.states[rows]
        after = before[:, None] + self._deltas[at, choices][:, rows].T[:, :, None]
        after = after.reshape(len(rows), len(choices) * count)
        strains = self._strain(after, at + 1, rows)
        scores = strains.sum(axis=0).reshape(-1, count)
        scores += self.scores - self._strain(before, at, rows).sum(axis=0)
        if self._running is not None:
            now = strains[self._running[rows]].max(axis=0, initial=0).reshape(-1, count)
            peaks = np.maximum(self.peaks, now)
            scores += peaks - self.peaks
        kept, marks = (
            self._fit(after, at + 1, rows),
            (self._marks + self._stamps[at, choices, None]).ravel(),
        )
        if len(kept) > width:
            kept, self.complete = _likeliest(kept, scores.ravel(), marks, width), False
        choice, parent = np.divmod(kept, count)
        self.states = self.states.take(parent, axis=1)
        self.states[rows] = after.take(kept, axis=1)
        self.scores, self._marks = scores.ravel()[kept], marks[kept]
        if self._running is not None:
            self.peaks = peaks.ravel()[kept]
        self._trail.append((choices[choice], parent))
        effort.spend(tariffs.BEAM_ITEM(after.size, self.states.size, len(kept)))

    def choices_of(self, states: Indices) -> Indices:
        choices = np.empty((len(states), len(self._trail)), dtype=np.intp)
        for at, (choice, parent) in reversed(list(enumerate(self._trail))):
            choices[:, at], states = choice[states], parent[states]
        return choices

    def meet_the_rest(self, effort: Effort) -> BeamAnswers:
        """Pair the states with all combinations of the remaining items, through a grid of cells."""
        at, end = len(self._trail), len(self._deltas)
        rows = self._touched[at:].any(axis=0).nonzero()[0]
        offers = [offered.nonzero()[0] for offered in self._offered[at:]]
        rest = np.zeros((len(rows), 1))
        for deltas, offered in zip(self._deltas[at:], offers):
            rest = (rest[:, None] + deltas[offered][:, rows].T[:, :, None]).reshape(len(rows), -1)
        wanted, states = self._wanted.on(rows), self.states[rows]
        cells = _cells(wanted, np.sqrt(self._variance[at, rows]), rest.shape[1])
        used = cells < np.inf
        middle, cell = ((wanted.low[used] + wanted.high[used]) / 2)[:, None], cells[used, None]
        factors = salt(int(used.sum()))
        have = factors @ np.floor(rest[used] / cell).astype(np.int64)
        need = factors @ np.floor((middle - states[used]) / cell).astype(np.int64)
        order = np.argsort(have)
        first, last = (np.searchsorted(have[order], need, side) for side in ("left", "right"))
        counts = np.minimum(last - first, MOST_MATCHES)
        state = np.repeat(np.arange(len(need)), counts)
        partner = order[np.arange(len(state)) + np.repeat(first - counts.cumsum() + counts, counts)]
        after = states.take(state, axis=1) + rest.take(partner, axis=1)
        scores = (self.scores - self._strain(states, at, rows).sum(axis=0))[state]
        scores += self._strain(after, end, rows).sum(axis=0)
        kept = self._fit(after, end, rows)
        kept = kept[np.argsort(scores[kept])[:MOST_ENDS]]
        values = self.states[:, state[kept]]
        values[rows] = after[:, kept]
        digits = np.unravel_index(partner[kept], [len(offered) for offered in offers[::-1]])
        later = [offered[digit] for offered, digit in zip(offers, digits[::-1])]
        effort.spend(tariffs.BEAM_MEETING(rest.size + after.size, len(have) + len(need)))
        return BeamAnswers(np.column_stack([self.choices_of(state[kept]), *later]), values.T, False)


def _cells(wanted: RowRanges, deviation: Floats, points: int) -> Floats:
    """The sides of cells that hold a few points each. A row with an infinite one does not count."""
    side = np.maximum(1, wanted.high - wanted.low + 1)
    growth = np.where(wanted.hard, 0, wanted.tolerance)
    # Of these grids, take the finest that is not too fine.
    grids = side + np.outer(CELL_WIDTHS, growth)
    counts = np.maximum(1, DEVIATIONS * deviation / grids)
    enough = np.log(counts).sum(axis=1) <= np.log(points / MATCHES)
    grid = enough.argmax() if enough.any() else -1
    return np.where(counts[grid] > 1, grids[grid], np.inf)


def _likeliest(kept: Indices, score: Floats, mark: NDArray[np.int64], width: int) -> Indices:
    """The best `width` of the candidates, without repeats."""
    if len(kept) > 2 * width:
        kept = kept[np.argpartition(score[kept], 2 * width)[: 2 * width]]
    kept = kept[np.argsort(mark[kept])]
    marks = mark[kept]
    kept = kept[np.concatenate(([True], marks[1:] != marks[:-1]))]
    return kept if len(kept) <= width else kept[np.argpartition(score[kept], width)[:width]]
