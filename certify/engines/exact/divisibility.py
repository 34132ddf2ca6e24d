"""A first lower bound: a load is a multiple of its sizes' common divisor, unlike its target.

Splits on single variables would need a case for every subset of equal sizes to see this.
"""

from __future__ import annotations

from math import gcd

from certify.engines.exact.model import IntegerProgram
from certify.engines.exact.proof import Fork, Step, Sum, Total


def divisibility_bound(model: IntegerProgram) -> tuple[int, Step]:
    """The best such bound over the two-sided loads of a model, with its proof."""
    best: tuple[int, Step] = 0, 0
    for above, below in model.two_sided:
        row = model.rows[above]
        sizes = {v: size for v, size in row.terms.items() if v != model.objective}
        divisor = gcd(*sizes.values()) or 1
        count, remainder = divmod(row.limit, divisor)
        if (distance := min(remainder, divisor - remainder)) > best[0]:
            total = Total([(v, size // divisor) for v, size in sizes.items()])
            too_little = Sum([(below, 1), (total, divisor)])
            too_much = Sum([(above, 1), (total, -divisor)])
            best = distance, Fork(total, True, count, too_little, too_much)
    return best
