"""The loop that every improving search shares, and the work that it may spend."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from certify.ground.budget import Budget

# Work is counted in units of very roughly a microsecond. The numbers in a call of `spend`, or in a
# sum called `work`, estimate that time for the lines beside them: a fixed part, and one by size.
SECOND = 1_000_000


class Effort:
    """Work is counted, not timed, so one input gives one answer unless a time limit comes first.

    With `work=None` only the budget ends the search.
    """

    def __init__(self, work: int | None, budget: Budget) -> None:
        self.budget = budget
        self.spent = 0
        self.interrupted = False
        self._end = work
        self._whole: Effort | None = None

    def spend(self, work: int) -> None:
        self.spent += work
        if self._whole:
            self._whole.spend(work)

    def share(self, work: int) -> Effort:
        """At most `work` of what is left, for one stage of a search."""
        stage = Effort(work if self.left is None else min(work, self.left), self.budget)
        stage._whole, stage.interrupted = self, self.interrupted
        return stage

    def interrupt(self) -> None:
        self.interrupted = True
        if self._whole:
            self._whole.interrupt()

    @property
    def left(self) -> int | None:
        return None if self._end is None else max(0, self._end - self.spent)

    @property
    def exhausted(self) -> bool:
        return self.interrupted or self.left == 0 or self.budget.expired()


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
