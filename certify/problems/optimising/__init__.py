"""The cheapest assignment or basis within every limit, with a proved lower bound."""

from certify.problems.optimising.api import optimise, optimize, posed
from certify.problems.optimising.result import Optimum

__all__ = ["Optimum", "optimise", "optimize", "posed"]
