"""A smaller system for the searches: equations are solved for a variable, which then disappears.

Every remaining inequality keeps the fact that proves it, so no proof knows about this step.
"""

from __future__ import annotations

import heapq
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from certify.engines.exact.model import IntegerProgram, Terms, greatest, least, negated
from certify.engines.exact.proof import Fact, Sum
from certify.values.budget import Budget


@dataclass(eq=False, slots=True)
class Inequality:
    """`terms` is at most `limit + slope × threshold`, whenever the objective is within threshold.

    `fact` may mention removed variables too: `limit` takes them at their most favourable end.
    """

    terms: Terms
    limit: int
    slope: int
    fact: Fact

    def room(self, threshold: int) -> int:
        return self.limit + self.slope * threshold


@dataclass(frozen=True)
class System:
    """What is left to search. `solved` gives each removed variable as terms plus a constant."""

    model: IntegerProgram
    rows: list[Inequality]
    variables: list[int]
    solved: list[tuple[int, Terms, int]]

    def choices(self, values: dict[int, int]) -> list[int]:
        """The model's choices, given the values of the remaining variables."""
        for variable, terms, constant in reversed(self.solved):
            values[variable] = constant + sum(a * values[v] for v, a in terms.items())
        return [values[choice] for choice in range(self.model.objective)]


@dataclass(eq=False, slots=True)
class _Draft:
    terms: Terms
    limit: int
    parts: list[tuple[Fact, int]]
    equation: bool


class _Elimination:
    def __init__(self, model: IntegerProgram, longest: int, keep_choices: bool) -> None:
        self.model, self.longest, self.keep_choices = model, longest, keep_choices
        self.drafts: list[_Draft] = []
        self.containing: defaultdict[int, dict[int, None]] = defaultdict(dict)
        self.solved: list[tuple[int, Terms, int]] = []
        self.waiting: list[tuple[int, int]] = []

    def add(self, terms: Terms, limit: int, fact: Fact, *, equation: bool = False) -> None:
        number = len(self.drafts)
        self.drafts.append(_Draft(dict(terms), limit, [(fact, 1)], equation))
        for variable in terms:
            self.containing[variable][number] = None
        if equation:
            heapq.heappush(self.waiting, (len(terms), number))

    def run(self, budget: Budget) -> None:
        while self.waiting:
            budget.check()
            length, number = heapq.heappop(self.waiting)
            draft = self.drafts[number]
            if 0 < length == len(draft.terms) <= self.longest:
                pivot = self._pivot(draft)
                if pivot is not None:
                    self._eliminate(pivot, number)

    def _pivot(self, equation: _Draft) -> int | None:
        """A variable whose removal costs propagation nothing."""
        terms, low, high = equation.terms, self.model.low, self.model.high
        if (last := max(terms)) > self.model.objective:
            # A running load is never searched, so it has to stay the last of its equation.
            return last if abs(terms[last]) == 1 else None
        if self.keep_choices:
            return None
        for variable in sorted(terms, key=lambda v: (-high[v], -v)):
            if abs(terms[variable]) == 1:
                others, constant = _solved_for(variable, equation)
                if len(terms) <= 2 or constant + least(others, low, high) >= low[variable]:
                    return variable
        return None

    def _eliminate(self, pivot: int, number: int) -> None:
        equation = self.drafts[number]
        others, constant = _solved_for(pivot, equation)
        terms, limit, sign = equation.terms, equation.limit, equation.terms[pivot]
        fact = Sum(equation.parts)
        self.drafts[number] = _Draft({}, 0, [], False)
        for variable in terms:
            del self.containing[variable][number]
        for user in list(self.containing[pivot]):
            draft = self.drafts[user]
            factor = -draft.terms[pivot] * sign
            draft.limit += factor * limit
            draft.parts.append((fact, factor))
            for variable, coefficient in terms.items():
                if updated := draft.terms.get(variable, 0) + factor * coefficient:
                    draft.terms[variable] = updated
                    self.containing[variable][user] = None
                else:
                    del draft.terms[variable], self.containing[variable][user]
            if draft.equation:
                heapq.heappush(self.waiting, (len(draft.terms), user))
        self.solved.append((pivot, others, constant))
        low, high = self.model.low, self.model.high
        if constant + least(others, low, high) < low[pivot]:
            self.add(negated(others), constant - low[pivot], Sum([(fact, sign)]))
        if constant + greatest(others, low, high) > high[pivot]:
            self.add(others, high[pivot] - constant, Sum([(fact, -sign)]))


def _solved_for(variable: int, equation: _Draft) -> tuple[Terms, int]:
    sign = equation.terms[variable]
    others = {v: -sign * a for v, a in equation.terms.items() if v != variable}
    return others, sign * equation.limit


def model_rows(model: IntegerProgram) -> list[Inequality]:
    """The model's own rows, with nothing removed."""
    return [
        _inequality(model, row.terms, row.limit, number) for number, row in enumerate(model.rows)
    ]


def _inequality(model: IntegerProgram, terms: Terms, limit: int, fact: Fact) -> Inequality:
    others = {v: a for v, a in terms.items() if v != model.objective}
    return Inequality(others, limit, -terms.get(model.objective, 0), fact)


def presolve(
    model: IntegerProgram,
    extra: Iterable[Inequality],
    budget: Budget,
    *,
    longest: int,
    keep_choices: bool,
) -> System:
    """Remove variables through equations of at most `longest` terms."""
    work = _Elimination(model, longest, keep_choices)
    equations = set(model.equations)
    for number, row in budget.timed(enumerate(model.rows)):
        if number - 1 not in equations:
            work.add(row.terms, row.limit, number, equation=number in equations)
    for added in extra:
        objective = {model.objective: -added.slope} if added.slope else {}
        work.add(added.terms | objective, added.limit, added.fact)
    work.run(budget)
    rows = []
    for draft in budget.timed(work.drafts):
        fact = Sum(draft.parts)
        rows.append(_inequality(model, draft.terms, draft.limit, fact))
        if draft.equation:
            rows.append(Inequality(negated(draft.terms), -draft.limit, 0, Sum([(fact, -1)])))
    removed = {model.objective, *(variable for variable, _, _ in work.solved)}
    variables = [v for v in range(len(model.names)) if v not in removed]
    low, high = model.low, model.high
    useful = [row for row in budget.timed(rows) if greatest(row.terms, low, high) > row.limit]
    return System(model, useful, variables, work.solved)
