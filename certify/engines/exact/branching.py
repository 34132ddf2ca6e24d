"""Branch and bound: the search for problems in which everything depends on everything.

Bounds are numbered: 2v is the lower bound of variable v and 2v + 1 its upper bound, negated. So
tightening always raises a number, and a row's least value is a sum of weight × bound. A closed
case knows the bounds that it needed, as a bit mask; deductions that nothing needed are dropped.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from certify.engines import tariffs
from certify.engines.exact.engine import Engine
from certify.engines.exact.presolve import Inequality, System
from certify.engines.exact.proof import Fork, Step
from certify.engines.exact.ranks import RankRows
from certify.values.budget import Budget

if TYPE_CHECKING:
    from certify.engines.exact.relaxation import ScaledRelaxation

# Most small problems end within this many nodes, and so never load HiGHS.
NODES_BEFORE_LP = 150
# One LP with more coefficients takes seconds, in which propagation tries thousands of cases.
MOST_LP_ENTRIES = 200_000
# After this many LPs that closed nothing, each further one lengthens the pause by a node.
FREE_LP_FAILURES = 40
# An LP that closes a case saves about as many nodes as this many failures cost.
FAILURES_FORGIVEN = 8
# Every rank row that is kept slows each later step. Further ones close their case and are dropped.
MOST_ADDED_ROWS = 300
# The masks of rows are remembered up to this number, since LPs make new rows without end.
MOST_MASKS = 2_000


def _bound_of(variable: int, coefficient: int) -> int:
    return 2 * variable + (coefficient < 0)


def _split(bound: int, value: int, first: Step, second: Step) -> Fork:
    """`first` closes the case that the bound is at least `value`."""
    if bound & 1:
        return Fork(bound >> 1, True, -value, first, second)
    return Fork(bound >> 1, False, value, first, second)


@dataclass(slots=True)
class _Branch:
    """An open decision: `bound` was raised to `value`, at this threshold and number of rows."""

    bound: int
    value: int
    rows: int
    threshold: int
    settled: int
    first: Step | None = None
    needs: int = 0


class Branching(Engine):
    """Depth-first search with propagation, backjumps, and LP bounds where they pay."""

    def __init__(
        self, system: System, ranks: RankRows | None, threshold: int, budget: Budget
    ) -> None:
        super().__init__(threshold)
        self.system, self.ranks, self.budget = system, ranks, budget
        model = system.model
        self.bounds = [end for low, high in zip(model.low, model.high) for end in (low, -high)]
        self.rows: list[Inequality] = []
        self.slack: list[int] = []
        self.widest: list[int] = []
        self.entries: list[list[tuple[int, int, int]]] = []
        self.scan_work: list[int] = []
        self.users: list[list[tuple[int, int]]] = [[] for _ in self.bounds]
        self.masks: dict[Inequality, int] = {}
        self.trail: list[tuple[int, int, Inequality | None]] = []
        self.queue: list[int] = []
        self.branches: list[_Branch] = []
        self.nodes = 0
        self.settled = 0  # how many leading variables of `order` are fixed
        self.relaxation: ScaledRelaxation | None = None
        self.next_lp, self.lp_failures = NODES_BEFORE_LP, 0
        for row in budget.timed(system.rows):
            self._add_row(row)
        self.size = sum(map(len, self.entries))
        self.work += tariffs.READING_ROWS(self.size)
        self.order = _heaviest_first(system)

    def _add_row(self, row: Inequality) -> None:
        model, number = self.system.model, len(self.rows)
        entries = [
            (abs(a) * (model.high[v] - model.low[v]), abs(a), _bound_of(v, a))
            for v, a in row.terms.items()
        ]
        entries.sort(reverse=True)
        for _, weight, bound in entries:
            self.users[bound].append((number, weight))
        self.rows.append(row)
        self.entries.append(entries)
        self.scan_work.append(tariffs.ROW_SCAN(len(entries)))
        self.widest.append(entries[0][0] if entries else 0)
        self.slack.append(self._slack_of(row))
        self.queue.append(number)

    def _slack_of(self, row: Inequality) -> int:
        bounds = self.bounds
        used = sum(
            a * bounds[2 * v] if a > 0 else -a * bounds[2 * v + 1] for v, a in row.terms.items()
        )
        return row.room(self.threshold) - used

    def lower_threshold(self, threshold: int) -> None:
        for number, row in enumerate(self.rows):
            self.slack[number] -= row.slope * (self.threshold - threshold)
        self.threshold = threshold
        self.queue = list(range(len(self.rows)))

    def _tighten(self, bound: int, value: int, reason: Inequality | None) -> None:
        slack, widest, queue = self.slack, self.widest, self.queue
        step = value - self.bounds[bound]
        self.trail.append((bound, step, reason))
        self.bounds[bound] = value
        users = self.users[bound]
        self.work += tariffs.TIGHTENING(len(users))
        for number, weight in users:
            slack[number] = left = slack[number] - weight * step
            if left < widest[number]:
                queue.append(number)

    def _undo(self) -> tuple[int, int, Inequality | None]:
        """Take back the last tightening, and tell its bound, value and reason."""
        bound, step, reason = self.trail.pop()
        slack = self.slack
        for number, weight in self.users[bound]:
            slack[number] += weight * step
        self.bounds[bound] -= step
        return bound, self.bounds[bound] + step, reason

    def _propagate(self) -> Inequality | None:
        """Tighten bounds as far as single rows allow. Returns a row that fails."""
        bounds, slack = self.bounds, self.slack
        while self.queue:
            self.budget.check()
            waiting, self.queue = dict.fromkeys(self.queue), []
            for number in waiting:
                if slack[number] < 0:
                    return self.rows[number]
            for number in waiting:
                left = slack[number]
                if left < 0:
                    return self.rows[number]
                self.work += self.scan_work[number]
                for span, weight, bound in self.entries[number]:
                    if span <= left:
                        break
                    width = -bounds[bound ^ 1] - bounds[bound]
                    if width and weight * width > left:
                        self._tighten(bound ^ 1, -bounds[bound] - left // weight, self.rows[number])
        return None

    def advance(self, until: int) -> list[int] | None:
        while self.proof is None and self.work < until:
            self.nodes += 1
            self.work += tariffs.NODE()
            failed = self._propagate() or self._rank_failure()
            if failed:
                self._close(failed)
                continue
            bounds, order = self.bounds, self.order
            while self.settled < len(order):
                free = order[self.settled]
                if bounds[2 * free] + bounds[2 * free + 1]:
                    break
                self.settled += 1
            else:
                return self.system.choices({v: bounds[2 * v] for v in self.system.variables})
            if self.nodes < self.next_lp or not self._use_relaxation():
                self._decide(free, self.system.model.choices[free].guess)
        return None

    def _decide(self, variable: int, wanted: int) -> None:
        """Open a case that holds the value nearest to `wanted`."""
        low, high = self.bounds[2 * variable], -self.bounds[2 * variable + 1]
        if wanted > low:
            bound, value = 2 * variable, min(wanted, high)
        else:
            bound, value = 2 * variable + 1, -low
        self.branches.append(_Branch(bound, value, len(self.rows), self.threshold, self.settled))
        self._tighten(bound, value, None)

    def _rank_failure(self) -> Inequality | None:
        if self.ranks is None:
            return None
        self.work += tariffs.PASS(self.system.model.objective)
        row = self.ranks.violated(self.bounds[::2], self.bounds[1::2])
        if row and len(self.rows) < len(self.system.rows) + MOST_ADDED_ROWS:
            self._add_row(row)
        return row

    def _use_relaxation(self) -> bool:
        """Let the LP close, narrow or split the case. It is asked less often when it fails to."""
        if self.size > MOST_LP_ENTRIES:
            return False
        if self.relaxation is None:
            from certify.engines.exact.relaxation import ScaledRelaxation

            self.relaxation = ScaledRelaxation(self.system, self.budget)
        self.work += tariffs.NODE_LP(self.size, len(self.system.variables))
        advice = self.relaxation.advise(self.rows, self.bounds, self.threshold)
        self.lp_failures += 1
        self.next_lp = self.nodes + max(0, self.lp_failures - FREE_LP_FAILURES)
        if (row := advice.row) is not None:
            left = self._slack_of(row)
            if left < 0:
                self.kept += advice.summands
                self.lp_failures = max(0, self.lp_failures - FAILURES_FORGIVEN)
                self._close(row)
                return True
            before = len(self.trail)
            for variable, coefficient in row.terms.items():
                bound, weight = _bound_of(variable, coefficient), abs(coefficient)
                width = -self.bounds[bound ^ 1] - self.bounds[bound]
                if variable < self.system.model.objective and weight * width > left:
                    self._tighten(bound ^ 1, -self.bounds[bound] - left // weight, row)
            if len(self.trail) > before:
                self.kept += advice.summands
                return True
        if advice.split is not None:
            self._decide(*advice.split)
        return advice.split is not None

    def _mask(self, row: Inequality) -> int:
        mask = self.masks.get(row)
        if mask is None:
            mask = sum(1 << _bound_of(v, a) for v, a in row.terms.items())
            if len(self.masks) > MOST_MASKS:
                self.masks.clear()
            self.masks[row] = mask
        return mask

    def _close(self, failed: Inequality) -> None:
        """The current case is impossible: finish every case that this completes, open the next."""
        step: Step = failed.fact
        needs = self._mask(failed)
        self.kept += 1
        self.queue = []
        while self.trail:
            bound, value, reason = self._undo()
            needed = needs >> bound & 1
            if reason is not None:
                if needed:
                    step = _split(bound ^ 1, 1 - value, reason.fact, step)
                    needs = needs ^ 1 << bound | self._mask(reason) & ~(1 << (bound ^ 1))
                    self.kept += 2
                continue
            branch = self.branches.pop()
            if not needed:
                continue
            needs ^= 1 << bound
            if branch.first is not None:
                step = _split(branch.bound, branch.value, branch.first, step)
                needs |= branch.needs
                self.kept += 1
                continue
            branch.first, branch.needs, self.settled = step, needs, branch.settled
            self.branches.append(branch)
            if branch.threshold != self.threshold:
                self.queue = list(range(len(self.rows)))
            else:
                self.queue = list(range(branch.rows, len(self.rows)))
            self._tighten(bound ^ 1, 1 - value, None)
            return
        self.proof = step


def _heaviest_first(system: System) -> list[int]:
    """The choices, led by those that move the loads most."""
    model = system.model
    weight = {v: 0 for v in system.variables if v < model.objective}
    for row in system.rows:
        if row.slope or max(row.terms, default=0) > model.objective:
            for variable, coefficient in row.terms.items():
                if variable in weight:
                    weight[variable] += abs(coefficient)
    return sorted(weight, key=lambda v: -weight[v])
