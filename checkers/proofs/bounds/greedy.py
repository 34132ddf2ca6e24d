"""The greedy algorithm finds a cheapest basis, so at any prices it bounds every basis."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

from gmpy2 import mpq

from checkers.proofs.witnesses import total
from checkers.reading.matroids import Matroid


def cheapest(
    matroid: Matroid, elements: Iterable[int], cost: Callable[[int], mpq], first: Iterable[int] = ()
) -> list[int]:
    """As much of `first` as is independent, and its cheapest completion from the elements."""
    return matroid.greedy([*first, *sorted(elements, key=cost)])


def least_of_bases(matroid: Matroid, costs: Sequence[mpq]) -> mpq:
    return total(costs, cheapest(matroid, range(len(costs)), costs.__getitem__))


def most_of_bases(matroid: Matroid, values: Sequence[mpq]) -> mpq:
    return -least_of_bases(matroid, [-value for value in values])


def most_of_independent_sets(matroid: Matroid, values: Sequence[mpq]) -> mpq:
    useful = [e for e, value in enumerate(values) if value > 0]
    return total(values, cheapest(matroid, useful, lambda e: -values[e]))
