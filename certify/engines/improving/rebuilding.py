"""Decides every item afresh, with ever wider beams."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from certify.engines.arrays import Floats, Indices, Mask
from certify.engines.improving.beam import Options, beam_search, closing_order
from certify.engines.improving.goals import BARELY, LeastExcess
from certify.engines.work import Effort

# The first beam has about this many entries at a step, and so takes tiny problems whole.
FIRST_ENTRIES, NARROWEST = 4096, 16
# Each beam is so many times as wide as the last, so all the earlier ones cost less than it does.
WIDENING = 4
# A beam wants the rows within this share of the best error, and takes any that beats it.
AMBITION = 0.6


class Rebuilding:
    """Beams for better answers, until one has looked at all that there are: it is then `complete`.

    With `running` rows the items keep their order, and those rows count after each of them.
    `admits` tests whatever the rows do not say.
    """

    def __init__(
        self,
        options: Options,
        goal: LeastExcess,
        running: Mask | None = None,
        admits: Callable[[Indices], bool] | None = None,
    ) -> None:
        self._options, self._goal, self._running, self._admits = options, goal, running, admits
        self._width = max(NARROWEST, FIRST_ENTRIES // options.deltas[0].size)
        if admits is not None:
            # A cut would take answers with equal rows for the same, though only one is admitted.
            self._width = int(np.prod((options.odds > 0).sum(axis=1)))
        self.expected_work = 0
        self.complete = False

    def better_than(self, worst: float, effort: Effort) -> tuple[Indices, float] | None:
        """The choices of an answer whose largest excess is below `worst`, and that excess."""
        goal, options, running, spent = self._goal, self._options, self._running, effort.spent
        wanted = goal.widened(worst, worst * AMBITION if running is None else 0)
        order = np.arange(len(options.odds))
        if running is None and self._admits is None:
            order = closing_order(options, wanted.tolerance)
        allowed, start = goal.widened(worst, worst * BARELY), np.zeros(len(goal.unit))
        ends = beam_search(
            options.in_order(order), start, wanted, allowed, self._width, effort, running
        )
        self.complete = ends.complete
        self._width *= WIDENING
        self.expected_work = (effort.spent - spent) * WIDENING
        if running is not None:
            paths = options.deltas[order, ends.choices[:1]].cumsum(axis=1)
            errors = self._largest(paths).max(axis=1)
        else:
            errors = self._largest(ends.values)
        for end in np.argsort(errors, kind="stable"):
            choices = ends.choices[end, np.argsort(order)]
            if errors[end] < worst and (self._admits is None or self._admits(choices)):
                return choices, float(errors[end])
        return None

    def _largest(self, values: Floats) -> Floats:
        limits = self._goal.limits
        largest: Floats = (limits.excess(values) * (self._goal.unit * ~limits.hard)).max(axis=-1)
        return largest
