"""Exact linear programming, in general and over the base polytope of a matroid."""

from certify.engines.lp.program import Constraint, Infeasible, Optimal, Outcome, Unbounded
from certify.engines.lp.solver import LinearProgram

__all__ = ["Constraint", "Infeasible", "LinearProgram", "Optimal", "Outcome", "Unbounded"]
