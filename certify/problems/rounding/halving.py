"""Theorem 14: prefixes in any matroid, within a logarithmic number of weights."""

from collections.abc import Sequence

from gmpy2 import mpq

from certify.engines.lp.membership import contradiction
from certify.engines.lp.program import Constraint
from certify.problems.rounding.model import dot
from certify.problems.rounding.walk import Walk


def round_prefixes(walk: Walk, weights: Sequence[mpq]) -> None:
    """Keep the load of every four consecutive free elements, move to a vertex, and repeat.

    A vertex with f fractional elements has at most f/2 independent tight rank inequalities on
    them, so f is at most twice the number of fours: each round fixes half of the free elements.
    It moves a prefix by at most three weights, those after the last kept four.
    """
    while free := walk.fractional():
        chains = []
        for start in range(0, len(free) - 3, 4):
            four = {e: weights[e] for e in free[start : start + 4]}
            load = dot(four, walk.point)
            chains.append({free[start + 3]: Constraint(four, load, load)})
        walk.optimise(chains)
        if 2 * len(walk.face.free) > len(free):
            raise contradiction(walk.model.matroid, "a vertex has too many fractional elements")
