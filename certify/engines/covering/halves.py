"""The parts of one size within narrow windows: their first members meet their last."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from certify.engines import tariffs
from certify.engines.arrays import Array, Indices, exact_type
from certify.engines.covering.parts import Parts, TooManyParts
from certify.engines.covering.rows import PartLine
from certify.engines.work import Effort

# Pairs of halves are tested so many at a time.
BATCH = 2**18


class _Window(NamedTuple):
    entries: Array
    least: int
    most: int

    def totals(self, members: Indices) -> Array:
        return np.asarray(sum((self.entries[own] for own in members.T), self.entries[:1] * 0))


def _runs(starts: Indices, lengths: Indices) -> tuple[Indices, Indices]:
    """Every place in every run, with the number of its run."""
    runs = np.repeat(np.arange(len(starts)), lengths)
    return runs, np.arange(len(runs)) + (starts - np.cumsum(lengths) + lengths)[runs]


def _halves(
    lead: _Window, bounds: Indices, count: int, size: int, limit: int, effort: Effort
) -> Array:
    """Rising rows of `count` places that can begin a part of `size`; the lead's entries fall."""
    entries, members = lead.entries, np.zeros((1, 0), np.int32)
    totals, last, run = entries[:1] * 0, np.zeros(1, int), np.zeros(1, int)
    for placed in range(1, count + 1):
        starts = last + (run >= bounds[last])
        # No later member is greater than this one, or less than the last of all.
        needed = -((totals - lead.least) // (size - placed + 1))
        ends = np.searchsorted(-entries, -needed, "right")
        room = lead.most - totals - (size - placed) * entries[-1]
        starts = np.maximum(starts, np.searchsorted(-entries, -room, "left"))
        if (lengths := np.maximum(0, ends - starts)).sum() > limit:
            raise TooManyParts
        rows, places = _runs(starts, lengths)
        effort.spend(tariffs.GROWING_HALVES(len(rows) * (8 + placed)))
        members = np.column_stack([members[rows], places.astype(np.int32)])
        run = np.where(places == last[rows], run[rows], 0) + 1
        totals, last = totals[rows] + entries[places], places
    return members


def _windows(entries: Array, lines: list[PartLine], size: int) -> list[_Window] | None:
    """Those that some selection breaks, the narrowest first; None if all break one."""
    found = []
    for line in lines:
        low, high = (size * int(end(entries[line.column])) for end in (np.min, np.max))
        least = low if line.least is None else max(low, line.least)
        most = high if line.most is None else min(high, line.most)
        if least > most:
            return None
        if most - least < high - low:
            share = (most - least + 1) / (high - low + 1)
            found.append((share, _Window(entries[line.column], least, most)))
    return [window for _, window in sorted(found, key=lambda pair: pair[0])]


def of_size(
    c: int,
    entries: Array,
    bounds: Indices,
    lines: list[PartLine],
    size: int,
    limit: int,
    effort: Effort,
) -> Iterator[Parts]:
    """All that keep the lines, in batches; `TooManyParts` if a half has over `limit` rows."""
    held = np.flatnonzero(bounds)
    if not size or not len(held):
        yield Parts(np.full(int(not size), c), *np.zeros((2, int(not size), 0), int))
        return
    effort.spend(tariffs.STARTING_HALVES(size, len(lines)))
    if (windows := _windows(entries[:, held], lines, size)) is None:
        return
    windows += [_Window(np.zeros(len(held), int), 0, 0)] * (2 - len(windows))
    order = np.argsort(-windows[0].entries, kind="stable")
    held, windows = held[order], [own._replace(entries=own.entries[order]) for own in windows]
    lead, bounds = windows[0], bounds[held]
    first = _halves(lead, bounds, size - size // 2, size, limit, effort)
    mirrored = _Window(-lead.entries[::-1], -lead.most, -lead.least)
    last = len(held) - 1 - _halves(mirrored, bounds[::-1], size // 2, size, limit, effort)[:, ::-1]
    effort.spend(tariffs.SORTING_HALVES((len(first) + len(last)) * (2 + size)))
    if not (len(first) and len(last)):
        return
    for ours, theirs in _pairs(first, last, windows[0], windows[1], 30 * limit, effort):
        if size > 1:
            in_order = first[ours, -1] <= last[theirs, 0] - (bounds[first[ours, -1]] == 1)
            ours, theirs = ours[in_order], theirs[in_order]
        members = np.column_stack([first[ours], last[theirs]])
        for window in windows[1:]:
            effort.spend(tariffs.TESTING_A_ROW(size, members.size))
            totals = window.totals(members)
            members = members[(window.least <= totals) & (totals <= window.most)]
        for far in range(1, size) if bounds.max() > 1 else ():
            is_over = (members[:, far:] == members[:, :-far]) & (bounds[members[:, far:]] <= far)
            members = members[~is_over.any(axis=1)]
        yield Parts(np.full(len(members), c), held[members], np.ones(members.shape, int))


def _pairs(
    first: Indices, last: Indices, lead: _Window, second: _Window, limit: int, effort: Effort
) -> Iterator[tuple[Indices, Indices]]:
    """Those within the lead, and nearly within the second: in one of two cells of its grid."""
    ours, theirs = lead.totals(first), lead.totals(last)
    lowest, width = theirs.min(), second.most - second.least + 1
    stride, cells = int(theirs.max() - lowest) + 1, second.totals(last) // width
    wanted = (second.least - second.totals(first)) // width
    kind = exact_type(stride * (int(max(abs(cells).max(), abs(wanted).max())) + 3))
    keys = cells.astype(kind) * stride + (theirs - lowest)
    keys = keys[order := np.argsort(keys, kind="stable")]
    low, high = (np.clip(end - ours - lowest, 0, stride) for end in (lead.least, lead.most + 1))
    for shift in range(1 + (width > 1)):
        cell = (wanted + shift).astype(kind) * stride
        starts = np.searchsorted(keys, cell + low)
        lengths = np.searchsorted(keys, cell + high) - starts
        if (ends := np.cumsum(lengths))[-1] > limit:
            raise TooManyParts
        cuts = np.searchsorted(ends, np.arange(0, ends[-1], BATCH), "right").tolist()
        for begin, end in zip(cuts, [*cuts[1:], None]):
            rows, places = _runs(starts[begin:end], lengths[begin:end])
            effort.spend(tariffs.PAIRING_HALVES(len(rows)))
            yield rows + begin, order[places]
