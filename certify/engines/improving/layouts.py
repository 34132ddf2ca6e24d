"""An answer as a levelling search sees it: the rows' values, and the ways to change them."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from certify.engines import tariffs
from certify.engines.arrays import Floats, Indices
from certify.engines.improving.beam import Options
from certify.engines.improving.goals import RowRanges

Random = np.random.Generator

# A beam gains little from more moves than this, which it takes from so many times as many.
FINEST, CANDIDATES = 28, 12
# Sizes of moves are blurred by up to this factor, so that a second try takes others.
SHUFFLE = 3


class Moves(NamedTuple):
    """Move m concerns the two `items[m]`, and adds `deltas[:, m]` to the `rows[:, m]`.

    If all moves share their rows, `rows` has one column. A negative item stands for none.
    """

    items: Indices
    rows: Indices
    deltas: Floats
    work: int


class Region(NamedTuple):
    """Items to be decided afresh, from the values `start` of the `rows` that they touch.

    `take` puts a choice of options into the layout.
    """

    rows: Indices
    start: Floats
    options: Options
    take: Callable[[Indices], None]
    work: int = 0


# A way to choose a region around a row, if it finds one.
Way = Callable[[int, RowRanges, Random], Region | None]


class Layout(ABC):
    """`state` has an entry for each item, and `values` one for each row."""

    state: Indices
    values: Floats

    @abstractmethod
    def reset(self, state: Indices) -> None:
        """Take a copy of this state, and work out its values."""

    @abstractmethod
    def moves(self, row: int, sign: float, random: Random) -> Moves:
        """Some moves that change a row in the direction of `sign`."""

    @abstractmethod
    def make(self, first: int, second: int) -> None:
        """Make a move."""

    @abstractmethod
    def regions(self) -> list[Way]:
        """The ways to choose a region around a row."""


def sample(items: Indices, most: int, random: Random) -> Indices:
    """At most `most` of the items."""
    return items if len(items) <= most else items[random.choice(len(items), most, replace=False)]


def finest_moves(
    layout: Layout,
    moves: Moves,
    windows: RowRanges,
    random: Random,
    compatible: Callable[[int, int], bool] = lambda first, second: True,
) -> Region | None:
    """The region of some small moves on distinct items, each of which is made or not.

    The moves share their rows. `compatible` is asked about each before it is taken.
    """
    rows = moves.rows[:, 0]
    size = ((moves.deltas / windows.tolerance[rows, None]) ** 2).sum(axis=0)
    size *= random.uniform(1, SHUFFLE, len(size))
    # A move that upsets a count is of use only beside one that restores it, so those come last.
    counts = (windows.hard & np.isfinite(windows.low))[rows]
    after = layout.values[rows[counts], None] + moves.deltas[counts]
    ranked = np.lexsort((size, windows.on(rows[counts, None]).excess(after).any(axis=0)))
    ranked = ranked[size[ranked] > 0][: CANDIDATES * FINEST]
    used: set[int] = set()
    taken = []
    for move, (first, second) in zip(ranked.tolist(), moves.items[ranked].tolist()):
        if first not in used and second not in used and compatible(first, second):
            used.update(item for item in (first, second) if item >= 0)
            taken.append(move)
            if len(taken) == FINEST:
                break
    if not taken:
        return None
    own = moves.deltas[:, taken].any(axis=1)
    deltas = np.zeros((len(taken), 2, own.sum()))
    deltas[:, 1] = moves.deltas[own][:, taken].T

    def take(choices: Indices) -> None:
        for first, second in moves.items[taken][choices > 0].tolist():
            layout.make(first, second)

    options = Options(deltas, np.ones((len(taken), 2)))
    return Region(
        rows[own],
        layout.values[rows[own]],
        options,
        take,
        tariffs.FINEST_MOVES(moves.work, moves.deltas.size),
    )
