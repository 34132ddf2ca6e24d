"""What matroids given by a list of bases or of circuits have in common."""

from __future__ import annotations

from collections.abc import Hashable, Iterable

from certify.models.matroids.base import Matroid
from certify.values.display import listing
from certify.values.errors import InputError


def lowest_bit(mask: int) -> int:
    return (mask & -mask).bit_length() - 1


class ListedMatroid(Matroid):
    """Bit i of `holding[e]` says that `sets[i]` holds the element e."""

    def __init__(
        self, elements: Iterable[Hashable], sets: Iterable[Iterable[Hashable]], key: str
    ) -> None:
        super().__init__(elements)
        self.sets = [self.indices(members, f"{key}[{i}]") for i, members in enumerate(sets)]
        self.every_set = (1 << len(self.sets)) - 1
        self.holding = [0] * self.size
        first: dict[frozenset[int], int] = {}
        for i, members in enumerate(self.sets):
            if (earlier := first.setdefault(frozenset(members), i)) != i:
                raise InputError(f"{key}[{i}]", f"{self.braced(members)} repeats {key}[{earlier}]")
            for e in members:
                self.holding[e] |= 1 << i

    def braced(self, members: Iterable[int]) -> str:
        return "{" + listing(self.names(members), 120) + "}"
