"""What the commands of this package share: their instance, and the bases they start from."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, cast

from gmpy2 import mpq

from certify.answers import claims
from certify.engines.splitting.edmonds import Overfull
from certify.engines.splitting.first_partition import cover
from certify.inputs import Problem, Vector, load, matroid_problem, read_amount
from certify.inputs.part_limits import apply_limits
from certify.models.instances import ItemList, MatroidInstance
from certify.models.matroids import Dual, Matroid
from certify.problems.block_matroids.intersection import BasisPair, spread_bases
from certify.problems.splits import no_partition
from certify.values.budget import Budget
from certify.values.display import counted, listing, wrapped
from certify.values.errors import InputError

# Elements, by the caller's own labels or by their names.
Labels = Iterable[Hashable]


@dataclass(frozen=True)
class BlockProblem:
    """An instance that has a matroid."""

    instance: MatroidInstance

    @classmethod
    def plain(cls, problem: Problem, weights: Vector | None = None) -> BlockProblem:
        """For exchanges, which need no weights."""
        return cls(matroid_problem(problem, weights=weights, needs=["matroid"]))

    @classmethod
    def weighted(
        cls,
        problem: Problem,
        weights: Vector | None,
        x: Vector | None,
        size: int | None,
        capacity: int | None,
    ) -> BlockProblem:
        """A table of items with no limit stands for its even splits in two."""
        loaded = load(problem)
        if not isinstance(loaded, ItemList) and size is None:
            matroid_problem(loaded, needs=["matroid"])
        limited = apply_limits(loaded, weights=weights, size=size, capacity=capacity, even_parts=2)
        if limited.even and limited.matroid.size % 2:
            items = counted(limited.matroid.size, "item")
            raise InputError("instance", f"{items} cannot be split into two halves of equal size")
        return cls(matroid_problem(limited.instance, x=x))

    @property
    def matroid(self) -> Matroid:
        return cast(Matroid, self.instance.matroid)

    @property
    def weights(self) -> list[mpq]:
        return cast(list[mpq], self.instance.weights)

    def amount(self, value: Any, place: str) -> mpq:
        """An option's weight, which may be written as the file's are: 1h 30m, say."""
        return read_amount(value, self.instance.notations.get("weight"), place)

    @property
    def same_blocks(self) -> Matroid:
        """The matroid without its outer duals, which have the same blocks but slower circuits."""
        matroid = self.matroid
        while isinstance(matroid, Dual):
            matroid = matroid.inner
        return matroid

    def require_block(self, budget: Budget) -> None:
        """Raise `Impossible`, with a certificate, unless the ground set is two disjoint bases."""
        matroid = self.matroid
        try:
            cover(matroid, 2, budget)
        except Overfull as overfull:
            refusal = no_partition(self.instance, matroid, 2, overfull.elements, bases=True)
        else:
            if matroid.size == 2 * matroid.rank():
                return
            refusal = no_partition(self.instance, matroid, 2, None, bases=True)
        refusal.message = f"there is no block, since {refusal.message}"
        raise refusal

    def heaviest_block(self, weights: Sequence[int], budget: Budget) -> BasisPair:
        """A heaviest block of a block matroid, its complement, and the splitting that proves it."""
        pair = spread_bases(self.same_blocks, weights, budget)
        duals, matroid = 0, self.matroid
        while isinstance(matroid, Dual):
            duals, matroid = duals + 1, matroid.inner
        if duals % 2 == 0:
            return pair
        # In the dual, the two shares of a splitting change roles.
        rest = [2 * weight - share for weight, share in zip(weights, pair.splitting)]
        return BasisPair(pair.heavy, pair.light, rest)

    def two_bases(
        self,
        basis: Labels | None,
        other: Labels | None,
        budget: Budget,
        preference: Sequence[int] = (),
    ) -> tuple[list[int], list[int]]:
        """The caller's bases. One that is left out overlaps the other as little as possible.

        If both are left out, the first takes a large share of the weights `preference`.
        """
        first = None if basis is None else self._basis(basis, "basis")
        second = None if other is None else self._basis(other, "other")
        if first is not None:
            return first, self._avoiding(first) if second is None else second
        if second is not None:
            return self._avoiding(second), second
        pair = spread_bases(self.matroid, preference or [0] * self.matroid.size, budget)
        return sorted(pair.heavy), sorted(pair.light)

    def _basis(self, labels: Labels, place: str) -> list[int]:
        matroid = self.matroid
        members = sorted(matroid.indices(labels, place))
        rank = matroid.rank(members)
        if not len(members) == rank == matroid.rank():
            found = f"{counted(len(members), 'element')} of rank {rank}"
            raise InputError(place, f"is not a basis: it has {found}, not {matroid.rank()}")
        return members

    def _avoiding(self, basis: list[int]) -> list[int]:
        outside = sorted(set(range(self.matroid.size)).difference(basis))
        return sorted(self.matroid.greedy(outside + basis))


def describe_bases(claim: claims.TwoBasesFields) -> list[str]:
    """Lines that say which bases were used."""
    sides = ("B", claim["basis"]), ("D", claim["other"])
    return [wrapped(f"{name} = {{", listing(members)) + "}" for name, members in sides]
