"""Bases of a matroid, or all 0/1 vectors, as integers: one 0/1 choice for each element."""

from __future__ import annotations

from gmpy2 import mpq

from certify.engines.exact.memory import Memory
from certify.engines.exact.model import Choice, IntegerProgram
from certify.engines.exact.ranks import RankRows
from certify.engines.exact.search import Task
from certify.models.instances import MatroidInstance
from certify.problems.discrepancies.problem import (
    Opening,
    Problem,
    Question,
    Subject,
    dot,
    entries_per_size,
    errors_of,
    line_of,
    worst_error,
)
from certify.values.budget import Budget
from certify.values.errors import InputError


def _measured(instance: MatroidInstance, question: Question) -> list[tuple[str, dict[int, mpq]]]:
    """Prefixes are those of the weights if there are any; totals are those of the rows if any."""
    if instance.weights is not None and (question.prefix or instance.rows is None):
        return [("weight", dict(enumerate(instance.weights)))]
    if instance.rows is None:
        raise InputError("instance", "has neither 'weights' nor 'rows', so nothing is measured")
    return [(f"row {row.name}", dict(sorted(row.entries.items()))) for row in instance.rows]


class BasisSubject(Subject):
    """The first rounding is a cheapest one. A basis then prefers the largest shares."""

    def __init__(self, instance: MatroidInstance, question: Question) -> None:
        if instance.x is None:
            raise InputError("x", "missing from the instance; a discrepancy is measured from it")
        if question.keep_cost and instance.costs is None:
            raise InputError("keep_cost", "the instance has no 'costs'")
        self.instance, self.question, self.x = instance, question, instance.x
        x, everything = instance.x, range(len(instance.elements))
        costs = instance.costs if question.keep_cost and instance.costs else [mpq(0)] * len(x)
        self.costs, self.rows = costs, _measured(instance, question)
        if instance.matroid is None:
            self.start = self._first_vector()
        else:
            basis = set(
                instance.matroid.greedy(sorted(everything, key=lambda e: (costs[e], -x[e])))
            )
            self.start = [int(e in basis) for e in everything]
        errors = (e for _, row in self.rows for e in errors_of(row, x, self.start, question))
        largest = max((size for _, row in self.rows for size in row.values()), default=mpq(0))
        self.opening = Opening(self.chosen(self.start), worst_error(errors, question), largest)

    def _first_vector(self) -> list[int]:
        """In turn, an element without a cost is taken if that lowers the squared errors so far."""
        columns: list[list[tuple[int, mpq]]] = [[] for _ in self.x]
        for row, (_, sizes) in enumerate(self.rows):
            for e, size in sizes.items():
                columns[e].append((row, size))
        errors, vector = [mpq(0)] * len(self.rows), []
        for column, share, cost in zip(columns, self.x, self.costs):
            harm = sum(size * (2 * errors[row] + size * (1 - 2 * share)) for row, size in column)
            vector.append(int((cost or harm) < 0))
            for row, size in column:
                errors[row] += size * (vector[-1] - share)
        return vector

    def chosen(self, choices: list[int]) -> list[str]:
        return self.instance.names([e for e, taken in enumerate(choices) if taken])

    def choices(self, names: list[str]) -> list[int]:
        return list(map(int, map(set(names).__contains__, self.instance.elements)))

    def problem(self, memory: Memory, budget: Budget) -> Problem:
        elements, matroid = self.instance.elements, self.instance.matroid
        question, x, ranks = self.question, self.x, None
        memory.reserve(len(x) + sum(len(row) for _, row in self.rows) * entries_per_size(question))
        model = IntegerProgram(
            [Choice(name, 1, share) for name, share in budget.timed(zip(elements, x))]
        )
        if matroid is not None:
            ranks = RankRows(matroid, 1, size_equation=len(model.rows))
            every = dict.fromkeys(range(len(x)), 1)
            model.add_equation(every, sum(self.start), "the size of a basis")
        if question.keep_cost:
            model.add_cost_limit(self.costs, dot(self.costs, x))
        steps = elements if question.prefix else None
        lines = [line_of(name, sizes, x, steps) for name, sizes in budget.timed(self.rows)]
        model.add_loads(lines, prefix=question.prefix, one_sided=question.one_sided)
        return Problem(Task(model, self.start, ranks=ranks), self.chosen, self.choices)
