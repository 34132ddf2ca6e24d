"""Every small matroid, up to isomorphism, from the optional package matroid-database.

The package lists ranks 1 to 4. Their duals and rank 0 complete it up to 9 elements.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from itertools import combinations
from string import ascii_lowercase

from certify.models.matroids import Bases
from certify.values.errors import InputError

# The most elements that the package lists for each rank.
LARGEST_SIZE = {0: 12, 1: 12, 2: 12, 3: 11, 4: 9}


@dataclass(frozen=True)
class Entry:
    """Matroid `number`, counted from 0, of those with this size and rank. Cheap to pickle.

    `marks` is the package's line: a star for each basis, of the dual if that has the lower rank.
    """

    size: int
    rank: int
    number: int
    marks: str

    @property
    def name(self) -> str:
        return f"n{self.size}-r{self.rank}-{self.number}"

    def bases(self) -> list[tuple[int, ...]]:
        """The bases, as increasing element indices."""
        subsets = _marked_subsets(self.size, self.rank)
        return [subset for subset, mark in zip(subsets, self.marks, strict=True) if mark == "*"]

    def blocks(self) -> list[tuple[int, ...]]:
        """The bases whose complements are bases too."""
        bases = self.bases()
        complements = {_complement(basis, self.size) for basis in bases}
        return [basis for basis in bases if basis in complements]

    def matroid(self) -> Bases:
        """The matroid, on the elements a, b, c and so on."""
        names = ascii_lowercase[: self.size]
        return Bases(names, ([names[e] for e in basis] for basis in self.bases()))


def entries(size: int, rank: int | None = None) -> Iterator[Entry]:
    """The matroids with `size` elements, of one rank or of all, in a fixed order."""
    ranks = range(size + 1) if rank is None else [rank]
    lines = {r: _lines(size, r) for r in ranks}
    return (Entry(size, r, at, marks) for r in ranks for at, marks in enumerate(lines[r]))


def standard() -> Iterator[Entry]:
    """Every matroid on up to 8 elements, then those of rank 3 on 9."""
    for size in range(9):
        yield from entries(size)
    yield from entries(9, 3)


def block_entries(largest_size: int = 8) -> Iterator[Entry]:
    """The matroids whose ground set is two disjoint bases, from 2 elements on."""
    sizes = [entries(size, size // 2) for size in range(2, largest_size + 1, 2)]
    return (entry for listed in sizes for entry in listed if entry.blocks())


def _lines(size: int, rank: int) -> Iterable[str]:
    listed_rank = min(rank, size - rank)
    if size > LARGEST_SIZE.get(listed_rank, -1) or listed_rank < 0:
        reach = "any rank up to 9 elements, rank or corank 3 up to 11, and at most 2 up to 12"
        cause = f"has no matroids of rank {rank} on {size} elements; it has {reach}"
        raise InputError("catalogue", cause)
    try:
        from matroid_database import all_matroids_revlex
    except ImportError:
        cause = "needs the package matroid-database: pip install 'matroid-certify[catalogue]'"
        raise InputError("catalogue", cause) from None
    return all_matroids_revlex(size, listed_rank) if listed_rank else ["*"]


def _complement(subset: tuple[int, ...], size: int) -> tuple[int, ...]:
    return tuple(e for e in range(size) if e not in subset)


@cache
def _marked_subsets(size: int, rank: int) -> list[tuple[int, ...]]:
    """The set that each position of a line stands for."""
    if rank > size - rank:
        return [_complement(subset, size) for subset in _marked_subsets(size, size - rank)]
    return sorted(combinations(range(size), rank), key=lambda subset: subset[::-1])
