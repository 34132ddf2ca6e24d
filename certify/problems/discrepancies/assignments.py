"""Assignments as integers: one 0/1 choice for each edge."""

from __future__ import annotations

from gmpy2 import mpq

from certify.engines.exact.memory import Memory
from certify.engines.exact.model import Choice, IntegerProgram
from certify.engines.exact.search import Task
from certify.models.instances import AssignmentInstance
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
from certify.values.numbers import quoted, show


def require_shares(instance: AssignmentInstance) -> list[mpq]:
    """The share of each edge. Those of a job must sum to 1."""
    x, totals = [], [mpq(0)] * len(instance.jobs)
    for number, edge in enumerate(instance.edges):
        if edge.x is None:
            raise InputError(f"edges[{number}].x", "missing; a discrepancy is measured from shares")
        if edge.x < 0:
            raise InputError(f"edges[{number}].x", f"must not be negative, found {show(edge.x)}")
        x.append(edge.x)
        totals[edge.job] += edge.x
    for job, total in zip(instance.jobs, totals):
        if total != 1:
            raise InputError(f"job {quoted(job)}", f"its shares sum to {show(total)}, not 1")
    return x


class Assignment(Subject):
    """`options` lists each job's edges, and `sizes` each machine's, in the order of the jobs."""

    def __init__(self, instance: AssignmentInstance, question: Question) -> None:
        self.instance, self.question = instance, question
        edges = instance.edges
        self.order = sorted(range(len(edges)), key=lambda e: edges[e].job)
        self.options: list[list[int]] = [[] for _ in instance.jobs]
        self.sizes: list[dict[int, mpq]] = [{} for _ in instance.machines]
        for e in self.order:
            self.options[edges[e].job].append(e)
            self.sizes[edges[e].machine][e] = edges[e].size
        self.x = require_shares(instance)
        if question.keep_cost and edges and all(edge.cost is None for edge in edges):
            raise InputError("keep_cost", "no edge has a cost")
        self.costs = [edge.cost if question.keep_cost and edge.cost else mpq(0) for edge in edges]
        self.start = self._first_choices()
        errors = (e for own in self.sizes for e in errors_of(own, self.x, self.start, question))
        largest = max((edge.size for edge in edges), default=mpq(0))
        self.opening = Opening(
            self.chosen(self.start), worst_error(errors, question), largest, self._conjectures()
        )

    def _first_choices(self) -> list[int]:
        """Each job takes its cheapest edge, and among those the one that evens out the errors."""
        edges, costs, choices = self.instance.edges, self.costs, [0] * len(self.x)
        ahead = [mpq(0)] * len(self.instance.machines)

        def harm(e: int) -> mpq:
            """The growth of the squared error: per unit of size, if a shortfall is free."""
            per_size = 2 * ahead[edges[e].machine] + edges[e].size
            return per_size if self.question.one_sided else per_size * edges[e].size

        for job in self.options:
            for e in job:
                ahead[edges[e].machine] -= edges[e].size * self.x[e]
            best = min(job, key=lambda e: (costs[e], harm(e)))
            ahead[edges[best].machine] += edges[best].size
            choices[best] = 1
        return choices

    def _conjectures(self) -> list[str]:
        edges, conjectures = self.instance.edges, []
        if self.question.prefix and not self.question.keep_cost:
            if all(len({edges[e].size for e in own}) == 1 for own in self.options):
                conjectures.append("weighted-carpool")
            if len(edges) == len(self.options) * len(self.sizes):
                conjectures.append("complete-prefix-assignment")
        return conjectures

    def chosen(self, choices: list[int]) -> dict[str, str]:
        taken = (self.instance.edges[e] for e in self.order if choices[e])
        return {self.instance.jobs[e.job]: self.instance.machines[e.machine] for e in taken}

    def choices(self, homes: dict[str, str]) -> list[int]:
        jobs, machines = self.instance.jobs, self.instance.machines
        return [int(homes[jobs[e.job]] == machines[e.machine]) for e in self.instance.edges]

    def problem(self, memory: Memory, budget: Budget) -> Problem:
        edges, jobs, machines = self.instance.edges, self.instance.jobs, self.instance.machines
        question, x = self.question, self.x
        # An edge stands in its job's equation and in its machine's load.
        memory.reserve(len(edges) * (1 + entries_per_size(question)))
        names = (f"{jobs[edge.job]} on {machines[edge.machine]}" for edge in budget.timed(edges))
        model = IntegerProgram([Choice(name, 1, share) for name, share in zip(names, x)])
        for job, own in budget.timed(zip(jobs, self.options)):
            model.add_equation(dict.fromkeys(own, 1), 1, f"{job} goes to one machine")
        if question.keep_cost:
            model.add_cost_limit(self.costs, dot(self.costs, x))
        steps = [jobs[edge.job] for edge in edges] if question.prefix else None
        loads = budget.timed(zip(machines, self.sizes))
        lines = [line_of(f"machine {name}", own, x, steps) for name, own in loads]
        model.add_loads(lines, prefix=question.prefix, one_sided=question.one_sided)
        return Problem(Task(model, self.start, self.order), self.chosen, self.choices)
