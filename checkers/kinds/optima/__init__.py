"""Certificates of cheapest assignments and bases. See docs/format/optima.md."""

from checkers.kinds.optima.claims import no_solution, optimum
from checkers.reading.nodes import Rules

KINDS: dict[str, Rules] = {"optimum": optimum, "no-solution": no_solution}
