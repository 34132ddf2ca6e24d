"""Filling parts up to bases where that has a meaning for the user.

An independent set need not meet a quota's minimum, nor be as large as the other parts; a basis
must. So in those two cases the solver adds dummies of weight 0, as one more group. In all others
the dummies of Theorem 6 stay implicit.
"""

from __future__ import annotations

from certify.models.matroids import Matroid, Quota


def short_groups(matroid: Matroid, k: int) -> list[int]:
    """The quota's groups that have too few elements to give k parts their minimum."""
    if not isinstance(matroid, Quota):
        return []
    return [g for g, group in enumerate(matroid.groups) if len(group) < k * matroid.minimums[g]]


def with_dummies(
    matroid: Matroid, parts: list[list[int]], *, even: bool
) -> tuple[Matroid, list[list[int]]]:
    """The matroid to work in, and the evenly dealt `parts` in it. Dummies come after the rest."""
    k, n = len(parts), matroid.size
    has_minimums = isinstance(matroid, Quota) and any(matroid.minimums)
    if k >= n or not (even or (has_minimums and not short_groups(matroid, k))):
        return matroid, parts
    # Twice the average size leaves room enough, and keeps the dummies few.
    rank = min(matroid.rank(), 2 * -(-n // k))
    dummies = range(n, k * rank)
    if not dummies:
        return matroid, parts
    groups: list[tuple[list[int], int, int]] = [(list(dummies), 0, 1 if even else len(dummies))]
    if isinstance(matroid, Quota):
        groups += zip(matroid.groups, matroid.minimums, matroid.maximums)
    spare = iter(dummies)
    filled = [part + [next(spare) for _ in range(rank - len(part))] for part in parts]
    return Quota(range(k * rank), rank, groups), filled
