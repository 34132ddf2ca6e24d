"""How searches count their work: each step has a tariff, and is spent from an `Effort`."""

from __future__ import annotations

from collections.abc import Callable

from certify.values.budget import Budget

# A unit of work is very roughly a microsecond.
SECOND = 1_000_000


def per(count: int) -> tuple[int, int]:
    """The rate of one unit for so many."""
    return 1, count


def tariff(fixed: int = 0, **rates: int | tuple[int, int]) -> Callable[..., int]:
    """The work of a step, as a function of up to three sizes, in the order of the `rates`."""
    ratios = [(rate, 1) if isinstance(rate, int) else rate for rate in rates.values()]
    (a, p), (b, q), (c, r) = ratios + [(0, 1)] * (3 - len(ratios))

    # Written out, since the innermost loops call it.
    def work(first: int = 0, second: int = 0, third: int = 0) -> int:
        if second or third:
            return fixed + first * a // p + second * b // q + third * c // r
        return fixed + first * a // p

    return work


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
