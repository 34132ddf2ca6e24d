"""Assignments as integers: one 0/1 choice for each edge."""

from __future__ import annotations

from gmpy2 import mpq

from certify.cases.problem import Problem, Question, dot, line_of
from certify.errors import InputError
from certify.exact.memory import Memory
from certify.exact.model import Choice, Model
from certify.exact.search import Task
from certify.instances import AssignmentInstance
from certify.numbers import quoted, show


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


def _first_choices(
    instance: AssignmentInstance, options: list[list[int]], x: list[mpq], costs: list[mpq]
) -> list[int]:
    """Each job takes its cheapest edge, and among those the machine that is furthest behind."""
    edges, choices = instance.edges, [0] * len(x)
    ahead = [mpq(0)] * len(instance.machines)
    for job in options:
        for e in job:
            ahead[edges[e].machine] -= edges[e].size * x[e]
        best = min(job, key=lambda e: (costs[e], 2 * ahead[edges[e].machine] + edges[e].size))
        ahead[edges[best].machine] += edges[best].size
        choices[best] = 1
    return choices


def assignment_problem(instance: AssignmentInstance, question: Question, memory: Memory) -> Problem:
    edges, jobs, machines = instance.edges, instance.jobs, instance.machines
    order = sorted(range(len(edges)), key=lambda e: edges[e].job)
    options: list[list[int]] = [[] for _ in jobs]
    sizes: list[dict[int, mpq]] = [{} for _ in machines]
    for e in order:
        options[edges[e].job].append(e)
        sizes[edges[e].machine][e] = edges[e].size
    x = require_shares(instance)
    if question.keep_cost and edges and all(edge.cost is None for edge in edges):
        raise InputError("keep_cost", "no edge has a cost")
    costs = [edge.cost if question.keep_cost and edge.cost else mpq(0) for edge in edges]
    memory.reserve(len(edges) * (8 if question.prefix else 3))
    names = [f"{jobs[edge.job]} on {machines[edge.machine]}" for edge in edges]
    model = Model([Choice(name, 1, share) for name, share in zip(names, x)])
    for job, own in zip(jobs, options):
        model.add_equation(dict.fromkeys(own, 1), 1, f"{job} goes to one machine")
    if question.keep_cost:
        model.add_cost_limit(costs, dot(costs, x))
    steps = [jobs[edge.job] for edge in edges] if question.prefix else None
    lines = [line_of(f"machine {name}", own, x, steps) for name, own in zip(machines, sizes)]
    model.add_loads(lines, prefix=question.prefix, one_sided=question.one_sided)

    conjectures = []
    if question.prefix and not question.keep_cost:
        if all(len({edges[e].size for e in own}) == 1 for own in options):
            conjectures.append("weighted-carpool")
        if len(edges) == len(jobs) * len(machines):
            conjectures.append("complete-prefix-assignment")

    def chosen(choices: list[int]) -> dict[str, str]:
        return {jobs[edges[e].job]: machines[edges[e].machine] for e in order if choices[e]}

    def choices(homes: dict[str, str]) -> list[int]:
        return [int(homes[jobs[edge.job]] == machines[edge.machine]) for edge in edges]

    task = Task(model, _first_choices(instance, options, x, costs), order)
    largest = max((edge.size for edge in edges), default=mpq(0))
    return Problem(task, chosen, choices, largest, conjectures)
