"""Meeting in the middle: the sums of two lists that come nearest to an aim."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator, Sequence


def subset_sums(numbers: Sequence[int]) -> list[int]:
    """The sum of every subset, at the position whose bits name its members."""
    sums = [0]
    for number in numbers:
        sums += [total + number for total in sums]
    return sums


def narrowing(
    first: Sequence[int], second: Sequence[int], aim: int, gap: int
) -> Iterator[tuple[int, int, int]]:
    """For each of `first`, the two of the sorted `second` whose sums with it lie around the aim.

    Each is a sum above 0 and below `gap`, with the two positions.
    """
    for ours, number in enumerate(first):
        at = bisect_left(second, aim - number)
        for theirs in range(max(0, at - 1), min(len(second), at + 1)):
            if 0 < (shift := number + second[theirs]) < gap:
                yield shift, ours, theirs
