"""The loop that every improving search shares."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from certify.engines.work import Effort

# Tries to improve an answer that it holds, and says whether there is a point in going on: after an
# improvement, or a change that opens new ones. It spends effort, and leaves the answer valid.
Neighbourhood = Callable[[Effort], bool]


def descend(
    neighbourhoods: Sequence[Neighbourhood], effort: Effort, optimal: Callable[[], bool]
) -> None:
    """Use the cheapest neighbourhood that helps, until none does or the answer meets its bound.

    Ctrl-C ends the search and sets `effort.interrupted`, so a neighbourhood must publish each
    better answer in one assignment.
    """
    try:
        at = 0
        while at < len(neighbourhoods) and not effort.exhausted and not optimal():
            at = 0 if neighbourhoods[at](effort) else at + 1
    except KeyboardInterrupt:
        effort.interrupt()
