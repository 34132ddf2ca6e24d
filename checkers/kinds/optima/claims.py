"""A solution within every limit and a lower bound on any other, or that there is none."""

from __future__ import annotations

from checkers.display import counted, shown
from checkers.kinds.optima.program import Choosing
from checkers.proofs.trees.program import units_below
from checkers.reading.nodes import Document


def _limits(problem: Choosing) -> str:
    count = sum(lower is not None or upper is not None for _, _, lower, upper in problem.limits)
    if problem.assignment:
        return f"the {counted(count, 'capacity', 'capacities')}"
    return f"the limits of {counted(count, 'row')}"


def optimum(document: Document) -> list[str]:
    claim = document.claim.only("objective", "chosen", "cost", "lower_bound")
    problem = Choosing(document)
    value, lower = problem.value_of(claim["chosen"]), claim["lower_bound"].rational()
    claim["cost"].must_equal(value, f"the {problem.objective}")
    problem.refute(document.proof, units_below(lower - problem.base, problem.unit))
    quality = (
        "That is optimal" if lower == value else f"No {problem.objective} is below {shown(lower)}"
    )
    return [
        f"The {problem.noun} keeps {_limits(problem)}, and has {problem.objective} {shown(value)}.",
        f"{quality} among all that keep them.",
    ]


def no_solution(document: Document) -> list[str]:
    document.claim.only("objective")
    problem = Choosing(document)
    problem.refute(document.proof, int((problem.ceiling - problem.base) / problem.unit))
    return [f"No {problem.noun} keeps {_limits(problem)}."]
