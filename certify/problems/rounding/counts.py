"""Roundings that keep counts along chains: Shmoys and Tardos, and Proposition 15.

The tight sets of a base polytope and the prefixes of disjoint chains are two laminar families.
Their matrix is totally unimodular, so one linear program ends at a 0/1 vertex.
"""

from collections.abc import Sequence
from itertools import accumulate

from gmpy2 import mpq

from certify.engines.lp.program import ONE, Constraint
from certify.problems.rounding.walk import Keyed, Walk


def round_assignment(walk: Walk, sizes: Sequence[mpq]) -> None:
    """Keep, for every k, how many of its k largest jobs each machine gets, to within one.

    A load is a sum of such counts with coefficients that add up to the largest size.
    """
    lines = (sorted(walk.fractional(line), key=lambda e: -sizes[e]) for line in walk.model.lines)
    _keep_counts(walk, list(lines))


def round_binary_prefixes(walk: Walk, weights: Sequence[mpq]) -> None:
    """Keep the number of weighted elements in every prefix to within one."""
    _keep_counts(walk, [[e for e in walk.fractional() if weights[e]]])


def _keep_counts(walk: Walk, lines: list[list[int]]) -> None:
    if walk.face.free:
        walk.optimise([_counts(line, walk.point) for line in lines])


def _counts(line: list[int], point: Sequence[mpq]) -> Keyed:
    """Counts only grow, so a floor matters where it is first reached, a ceiling where last."""
    totals = list(accumulate(point[e] for e in line))
    floors = [0, *(total.numerator // total.denominator for total in totals)]
    ceilings = [*(-(-total.numerator // total.denominator) for total in totals), -1]
    chain, start = {}, 0
    for at, e in enumerate(line):
        if floors[at + 1] != floors[at] or ceilings[at] != ceilings[at + 1]:
            entries = dict.fromkeys(line[start : at + 1], ONE)
            chain[e] = Constraint(entries, mpq(floors[at + 1]), mpq(ceilings[at]))
            start = at + 1
    return chain
