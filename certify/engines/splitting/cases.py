"""A case tree for any question about a split, with the hints that make the search for it short."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import accumulate
from typing import NamedTuple

from gmpy2 import mpq

from certify.engines.exact.memory import Memory
from certify.engines.exact.presolve import Inequality
from certify.engines.exact.proof import Fact, Fork, Step, Sum, Total
from certify.engines.exact.ranks import RankRows
from certify.engines.exact.search import WORK_SPENT, Task, minimise
from certify.engines.splitting.capped import Capped
from certify.engines.splitting.merging import Merged
from certify.engines.splitting.programs import SplitProgram
from certify.engines.splitting.refutations import ByCases
from certify.engines.work import Effort
from certify.models.splits.model import ZERO, Answer, Rule

# Alike parts are numbered by their first element among this many.
LEADERS = 40


class Decided(NamedTuple):
    """`answer` beats the one before, and `proof` shows that nothing is below `lower`.

    `stopped` names the limit that ended the search, unless that was only its share of the work.
    """

    answer: Answer | None
    lower: mpq
    proof: ByCases
    stopped: str | None


def choice_count(capped: Capped) -> int:
    model = capped.model
    return sum(own.count * len(own.only or model.elements) for own in model.kinds)


def _entries(capped: Capped) -> int:
    """An estimate of the coefficients of the program, before any is built."""
    model = capped.model
    parts = sum(kind.count for kind in model.kinds)
    entries = 2 * choice_count(capped) + parts * min(LEADERS, model.size) ** 2 // 4
    rules = [*model.rules, *(rule for own in model.objectives for rule in own.rules)]
    measures = [(own.type, measure) for own in model.objectives for measure in own.measures]
    owners = [owner for own in rules for owner in ([own] if isinstance(own, Rule) else own.terms)]
    for objective_type, measure in measures:
        sizes = max(1 + own.most - own.least for own in capped.sizes) if measure.mean else 1
        entries += 3 * (parts * sizes) ** 2 * (objective_type == "spread")
        entries += parts * model.size * (sizes - 1)
        owners += measure.terms
    for owner in owners:
        seen = sum(model.kinds[kind].count for kind in model.kinds_of(owner))
        entries += seen * (1 + len(owner.column.elements) if owner.column else 1)
    return entries


def by_importance(capped: Capped) -> list[int]:
    """The elements, led by those that weigh most in the last objective, or else in the rules."""
    model = capped.model
    weight: list[mpq] = [ZERO] * model.size
    terms = [term for own in model.objectives[-1:] for m in own.measures for term in m.terms]
    for column, factor in {t.column: t.factor for t in terms if t.column}.items():
        for e, value in zip(column.elements, column.values):
            weight[e] += abs(value) * factor
    if terms:
        return sorted(range(model.size), key=lambda e: -weight[e])
    named = Counter(e for column in model.columns for e in column.units)
    return sorted(range(model.size), key=lambda e: -named[e])


class Cases:
    """`top` is the value of an answer, if the question has an objective."""

    def __init__(self, capped: Capped, memory: Memory, top: mpq = ZERO) -> None:
        self.capped, self.memory = capped, memory
        memory.reserve(_entries(capped))
        self._order = by_importance(capped)
        is_symmetric = any(own.parts > 1 for own in capped.classes)
        self.program = SplitProgram(capped, self._order[: LEADERS * is_symmetric], top=top)

    def task(self, start: Answer | None, top: mpq = ZERO) -> Task:
        """The search for something below `top`, the value of `start`; or without one, anything."""
        program, split = self.program, self.capped.model
        order = [own[e] for e in self._order for own in program.choice if e in own]
        order += range(len(program.cells), program.model.objective)
        parts, basis = len(program.kinds), program.size_equation
        ranks = RankRows(split.matroid, parts, basis) if split.matroid else None
        task = Task(program.model, None, order, ranks, ceiling=0)
        if start is not None and program.is_plain and not isinstance(self.capped, Merged):
            task.start = program.choices(start)
        if split.objectives:
            task.ceiling = program.units(top) - 1
            hints = _Hints(program, self._order)
            task.implied, task.floor = list(hints.implied()), hints.floor()
        return task

    def search(
        self,
        effort: Effort,
        work: int | None,
        start: Answer | None = None,
        top: mpq = ZERO,
        goal: mpq | None = None,
    ) -> Decided:
        """With a `goal`, only decide whether some answer is below that."""
        program, task = self.program, self.task(start, top)
        aim = None if goal is None else program.units(goal)
        outcome = minimise(task, effort.budget, self.memory, aim, work=work)
        effort.spend(work if work and outcome.stopped else 0)
        answer = program.answer(outcome.choices) if outcome.found else None
        if answer is not None and isinstance(self.capped, Merged):
            answer = self.capped.unmerged(answer)
        stopped = None if outcome.stopped == WORK_SPENT else outcome.stopped
        proof = ByCases(program, outcome.proof)
        return Decided(answer, program.amount(outcome.lower), proof, stopped)


class _Hints:
    """What follows from all parts together holding everything. Propagation would not see it."""

    def __init__(self, program: SplitProgram, order: list[int]) -> None:
        self.program, self.model, self.capped = program, program.model, (capped := program.capped)
        self.order, self.parts = order, len(program.kinds)
        self.objective = capped.last
        applies = capped.is_closed_system and self.objective.type in ("greatest", "spread")
        applies &= all(kind.only is None for kind in capped.model.kinds)
        terms = list(map(capped.shared_term, self.objective.measures))
        # For each measure, what an element adds to it, in the objective's units.
        self.weights = [
            {e: int(a * t.column.unit * t.factor / capped.unit) for e, a in t.column.units.items()}
            for t in terms
            if t and t.column and applies and all(terms)
        ]

    def _placed(self, weights: dict[int, int], sign: int) -> tuple[list[tuple[Fact, int]], int]:
        """The rows that say that all of the weight is somewhere, and that weight."""
        rows = [(self.program.element_rows.get(e), weight) for e, weight in weights.items()]
        known = [(row, weight) for row, weight in rows if row is not None]
        total = sum(self.model.rows[row].limit * weight for row, weight in known)
        return [(row, sign * weight) for row, weight in known], total

    def implied(self) -> Iterator[Inequality]:
        for at, weights in enumerate(self.weights):
            if self.objective.type == "spread":
                yield from self._near_the_mean(weights, self.program.totals[at])
            else:
                yield from self._least_loads(weights, self._measured(at))

    def _measured(self, measure: int) -> list[int]:
        return self.model.measured[measure * self.parts : (measure + 1) * self.parts]

    def _near_the_mean(self, weights: dict[int, int], totals: list[int]) -> Iterator[Inequality]:
        """Each load is within (1 − 1/m) times the spread of its share, from above and below."""
        model, (placed, whole) = self.model, self._placed(weights, 1)
        meanings = [
            row for row in model.equations if max(model.rows[row].terms, default=0) in totals
        ]
        all_loads = Sum([*placed, *((row, -1) for row in meanings)])
        sides: dict[tuple[int, int], list[int]] = defaultdict(list)
        for row in model.measured:
            for side in model.rows[row].terms.items():
                sides[side].append(row)
        for total, sign in ((total, sign) for total in totals for sign in (1, -1)):
            own = sides[total, sign]
            limit = sign * whole + sum(model.rows[row].limit for row in own)
            fact = Sum([(all_loads, sign), *((row, 1) for row in own)])
            yield Inequality({total: sign * self.parts}, limit, self.parts - 1, fact)

    def _least_loads(self, weights: dict[int, int], measured: list[int]) -> Iterator[Inequality]:
        """A part must take what the others cannot."""
        placed, whole = self._placed(weights, -1)
        everything, limits = Sum(placed or [(0, 1)]), [self.model.rows[r].limit for r in measured]
        for choice, own, limit in zip(self.program.choice, measured, limits):
            terms = {choice[e]: -weight for e, weight in weights.items()}
            fact = Sum([(everything, 1), *((row, 1) for row in measured if row != own)])
            yield Inequality(terms, sum(limits) - limit - whole, self.parts - 1, fact)

    def floor(self) -> tuple[int, Step]:
        """A first bound, where all parts are measured alike from 0."""
        model = self.model
        if len(self.weights) != 1 or any(model.rows[row].limit for row in model.measured):
            return 0, 0
        (weights,) = self.weights
        placed, whole = self._placed(weights, -1)
        mean, rest = divmod(whole, self.parts)
        if self.objective.type == "spread":
            above, below, *_ = self._near_the_mean(weights, totals := self.program.totals[0])
            return (1, Fork(totals[0], True, mean, below.fact, above.fact)) if rest else (0, 0)
        by_mean = max(0, mean + bool(rest)), Sum([*placed, *((row, 1) for row in model.measured)])
        if self.capped.model.copies or min(weights.values(), default=0) < 0:
            return by_mean if by_mean[0] else (0, 0)
        return max(by_mean, self._by_counting(weights), key=lambda floor: floor[0])

    def _by_counting(self, weights: dict[int, int]) -> tuple[int, Step]:
        """Some part holds more than j of the jm + 1 heaviest elements."""
        m, program = self.parts, self.program
        ordered = [weights.get(e, 0) for e in self.order]
        before = [0, *accumulate(ordered)]
        counted = {j: before[j * m + 1] - before[j * m - j] for j in range(-(-len(ordered) // m))}
        if not any(counted.values()):
            return 0, 0
        j = max(counted, key=counted.__getitem__)
        heaviest, price = self.order[: j * m + 1], ordered[j * m - j]
        counts = [Total([(choice[e], 1) for e in heaviest]) for choice in program.choice]
        placed: list[tuple[Fact, int]] = [(program.element_rows[e], -1) for e in heaviest]
        step: Step = Sum([*placed, *((count, 1) for count in counts)])
        for count, row in zip(counts, self.model.measured):
            step = Fork(count, False, j + 1, Sum([(row, 1), (count, -price)]), step)
        return counted[j], step
