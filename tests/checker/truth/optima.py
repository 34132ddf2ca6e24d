"""Cheapest assignments and bases."""

from gmpy2 import mpq

from tests.checker.truth.common import model_of, weigh


def values(instance, objective):
    """The value of each solution that keeps every limit."""
    model = model_of(instance)

    def keeps(solution, entries, lower, upper):
        load = weigh(entries, solution)
        return (lower is None or lower <= load) and (upper is None or load <= upper)

    assert objective == "cost" or "jobs" in instance
    measures = [model.costs] if objective == "cost" else [row[0] for row in model.rows]
    return {
        solution: max((weigh(measure, solution) for measure in measures), default=0)
        for solution in model.solutions
        if all(keeps(solution, *row) for row in model.rows)
    }


def optimum(instance, claim, said):
    found = values(instance, claim["objective"])
    assert found[model_of(instance).chosen(claim)] == mpq(claim["cost"])
    assert mpq(claim["lower_bound"]) <= min(found.values())
    assert "is optimal" not in said or mpq(claim["cost"]) == min(found.values())


def no_solution(instance, claim, said):
    assert not values(instance, claim["objective"])


JUDGES = {"optimum": optimum, "no-solution": no_solution}
