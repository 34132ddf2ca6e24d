"""Lemma 13: a rounding that stays on its point's face can keep the cost, at twice the error."""

from collections.abc import Sequence

from gmpy2 import mpq

from certify.engines.lp.program import ZERO, Constraint
from certify.problems.rounding.one_pass import round_in_one_pass
from certify.problems.rounding.walk import Walk


def move_to_cheapest_nearby(walk: Walk, weights: Sequence[mpq], reach: mpq) -> None:
    """Move to the cheapest y whose every prefix is within `reach` of the point x.

    Let B be on y's minimal face and within `reach` of y. Then a short step from y towards
    x + (y - B) is allowed too, and it would be cheaper if B cost more than x.
    """
    chain, load = {}, ZERO
    for e in walk.fractional():
        load += weights[e] * walk.point[e]
        chain[e] = Constraint({e: weights[e]}, load - reach, load + reach)
    walk.optimise([chain])


def round_uniform_with_cost(walk: Walk, weights: Sequence[mpq]) -> None:
    """A face of a uniform matroid's polytope only fixes elements, which Theorem 16 leaves alone."""
    move_to_cheapest_nearby(walk, weights, max(weights, default=ZERO))
    round_in_one_pass(walk, weights)
