"""The cheapest assignment or basis within every limit, with a proved lower bound."""

from certify.optimising.api import optimise, optimize, posed
from certify.optimising.result import Optimum

__all__ = ["Optimum", "optimise", "optimize", "posed"]
