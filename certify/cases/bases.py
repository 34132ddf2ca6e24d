"""Bases of a matroid, or all 0/1 vectors, as integers: one 0/1 choice for each element."""

from __future__ import annotations

from gmpy2 import mpq

from certify.cases.problem import Problem, Question, dot, line_of
from certify.errors import InputError
from certify.exact.memory import Memory
from certify.exact.model import Choice, Model
from certify.exact.ranks import RankRows
from certify.exact.search import Task
from certify.instances import MatroidInstance


def _measured(instance: MatroidInstance, question: Question) -> list[tuple[str, dict[int, mpq]]]:
    """Prefixes are those of the weights if there are any; totals are those of the rows if any."""
    if instance.weights is not None and (question.prefix or instance.rows is None):
        return [("weight", dict(enumerate(instance.weights)))]
    if instance.rows is None:
        raise InputError("instance", "has neither 'weights' nor 'rows', so nothing is measured")
    return [(f"row {row.name}", dict(sorted(row.entries.items()))) for row in instance.rows]


def basis_problem(instance: MatroidInstance, question: Question, memory: Memory) -> Problem:
    if instance.x is None:
        raise InputError("x", "missing from the instance; a discrepancy is measured from it")
    if question.keep_cost and instance.costs is None:
        raise InputError("keep_cost", "the instance has no 'costs'")
    x, matroid, everything = instance.x, instance.matroid, range(len(instance.elements))
    costs = instance.costs if question.keep_cost and instance.costs else [mpq(0)] * len(x)
    rows = _measured(instance, question)
    memory.reserve(len(x) + sum(len(row) for _, row in rows) * (7 if question.prefix else 2))
    model = Model([Choice(name, 1, share) for name, share in zip(instance.elements, x)])
    if matroid is None:
        ranks, start = None, [int(c < 0 if c else 2 * share > 1) for c, share in zip(costs, x)]
    else:
        ranks = RankRows(matroid, 1, size_equation=len(model.rows))
        model.add_equation(dict.fromkeys(everything, 1), matroid.rank(), "the size of a basis")
        basis = set(matroid.greedy(sorted(everything, key=lambda e: (costs[e], -x[e]))))
        start = [int(e in basis) for e in everything]
    if question.keep_cost:
        model.add_cost_limit(costs, dot(costs, x))
    steps = instance.elements if question.prefix else None
    lines = [line_of(name, sizes, x, steps) for name, sizes in rows]
    model.add_loads(lines, prefix=question.prefix, one_sided=question.one_sided)
    return Problem(
        Task(model, start, ranks=ranks),
        lambda choices: instance.names([e for e in everything if choices[e]]),
        lambda names: list(map(int, map(set(names).__contains__, instance.elements))),
        max((size for _, sizes in rows for size in sizes.values()), default=mpq(0)),
    )
