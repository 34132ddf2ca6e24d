"""Minors, truncations and direct sums: thin wrappers around other matroids."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import Any

from certify.answers.certificate import Json
from certify.models.matroids.base import IndependentSet, Matroid
from certify.values.errors import InputError
from certify.values.numbers import quoted, whole


class Minor(Matroid):
    """`matroid` with some elements contracted and others deleted. The rest keep their order.

    >>> from certify import Uniform
    >>> Minor(Uniform("abcde", 3), contract="a", delete="b").rank()
    2
    """

    def __init__(
        self,
        matroid: Matroid,
        *,
        contract: Iterable[Hashable] = (),
        delete: Iterable[Hashable] = (),
    ) -> None:
        self.inner = matroid
        self.contracted = matroid.indices(contract, "contract")
        self.deleted = matroid.indices(delete, "delete")
        if both := set(self.contracted) & set(self.deleted):
            raise InputError("delete", f"{quoted(matroid.elements[min(both)])} is also contracted")
        gone = {*self.contracted, *self.deleted}
        # kept[e] is the inner matroid's index of element e.
        self.kept = [e for e in range(matroid.size) if e not in gone]
        self.own_index = {inner: e for e, inner in enumerate(self.kept)}
        self.contracted_basis = matroid.greedy(self.contracted)
        super().__init__([matroid.labels[e] for e in self.kept], matroid.names(self.kept))
        self.oracle = matroid.oracle

    def attribute(self, key: str) -> list[Any]:
        values = self.inner.attribute(key)
        return [values[e] for e in self.kept]

    def empty_set(self) -> IndependentSet:
        return self.independent_set()

    def independent_set(self, members: Iterable[int] = ()) -> IndependentSet:
        return _InMinor(self, members)

    def greedy(self, order: Iterable[int]) -> list[int]:
        taken = self.inner.greedy(self.contracted_basis + [self.kept[e] for e in order])
        return [self.own_index[e] for e in taken[len(self.contracted_basis) :]]

    def to_json(self) -> Json:
        return {
            "type": "minor",
            "elements": list(self.inner.elements),
            "of": self.inner.to_json(),
            "contract": self.inner.names(self.contracted),
            "delete": self.inner.names(self.deleted),
        }


class _InMinor(IndependentSet):
    def __init__(self, minor: Minor, members: Iterable[int]) -> None:
        super().__init__()
        self.members.update(members)
        self._kept, self._own = minor.kept, minor.own_index
        self._contracts = bool(minor.contracted_basis)
        held = minor.contracted_basis + [minor.kept[e] for e in sorted(self.members)]
        self._inner = minor.inner.independent_set(held)

    def can_add(self, element: int) -> bool:
        return self._inner.can_add(self._kept[element])

    def circuit(self, element: int) -> list[int] | None:
        circuit = self._inner.circuit(self._kept[element])
        return None if circuit is None else [self._own[e] for e in circuit if e in self._own]

    def add(self, element: int) -> None:
        self._inner.add(self._kept[element])
        self.members.add(element)

    def remove(self, element: int) -> None:
        self._inner.remove(self._kept[element])
        self.members.remove(element)

    def replacements(self, member: int, candidates: Iterable[int]) -> list[int]:
        found = self._inner.replacements(self._kept[member], [self._kept[e] for e in candidates])
        return [self._own[e] for e in found]

    def partner(self, member: int, other: IndependentSet) -> int | None:
        if not isinstance(other, _InMinor) or self._contracts:
            return None
        found = self._inner.partner(self._kept[member], other._inner)
        return None if found is None else self._own[found]

    def easy_swaps(self, other: IndependentSet) -> list[tuple[int, int]]:
        pairs = self._inner.easy_swaps(other._inner) if isinstance(other, _InMinor) else []
        own = self._own
        return [(own[u], own[t]) for u, t in pairs if u in own and t in own]


class Truncation(Matroid):
    """The independent sets of `matroid` with at most `rank` elements.

    >>> from certify import Uniform
    >>> Truncation(Uniform("abcde", 4), 2).rank()
    2
    """

    def __init__(self, matroid: Matroid, rank: int) -> None:
        super().__init__(matroid.labels, matroid.elements)
        self.inner = matroid
        self.limit = whole(rank, "rank")
        self.oracle = matroid.oracle

    def attribute(self, key: str) -> list[Any]:
        return self.inner.attribute(key)

    def empty_set(self) -> IndependentSet:
        return self.independent_set()

    def independent_set(self, members: Iterable[int] = ()) -> IndependentSet:
        return _Capped(self.inner.independent_set(members), self.limit)

    def greedy(self, order: Iterable[int]) -> list[int]:
        return self.inner.greedy(order)[: self.limit]

    def to_json(self) -> Json:
        return {"type": "truncation", "of": self.inner.to_json(), "rank": self.limit}


class _Capped(IndependentSet):
    def __init__(self, inner: IndependentSet, limit: int) -> None:
        self.members = inner.members
        self._inner, self._limit = inner, limit

    def can_add(self, element: int) -> bool:
        return len(self.members) < self._limit and self._inner.can_add(element)

    def circuit(self, element: int) -> list[int] | None:
        circuit = self._inner.circuit(element)
        full = len(self.members) == self._limit
        return list(self.members) if circuit is None and full else circuit

    def add(self, element: int) -> None:
        self._inner.add(element)

    def remove(self, element: int) -> None:
        self._inner.remove(element)

    def replacements(self, member: int, candidates: Iterable[int]) -> list[int]:
        return self._inner.replacements(member, candidates)


class DirectSum(Matroid):
    """Matroids on disjoint elements, side by side. `elements` sets another order.

    >>> from certify import Uniform
    >>> DirectSum([Uniform("ab", 1), Uniform("cde", 2)]).rank()
    3
    """

    def __init__(
        self, summands: Iterable[Matroid], elements: Iterable[Hashable] | None = None
    ) -> None:
        self.summands = list(summands)
        # homes[e]: the summand that element e belongs to, and its index there.
        self.homes = [(s, e) for s, part in enumerate(self.summands) for e in range(part.size)]
        self._name_elements()
        if elements is not None:
            order = self.indices(elements, "elements")
            if missing := set(range(self.size)).difference(order):
                name = quoted(self.elements[min(missing)])
                raise InputError("summands", f"{name} is not among the sum's elements")
            self.homes = [self.homes[e] for e in order]
            self.__dict__.pop("_label_positions", None)
            self._name_elements()
        self.cocircuit_cost = max((part.cocircuit_cost for part in self.summands), default=0)
        self.own_index = {home: e for e, home in enumerate(self.homes)}
        oracles = [summand.oracle for summand in self.summands if summand.oracle]
        if len(oracles) > 1:
            raise InputError("summands", "only one may be an oracle; join them in one function")
        self.oracle = oracles[0] if oracles else None

    def _name_elements(self) -> None:
        labels = [self.summands[s].labels[e] for s, e in self.homes]
        super().__init__(labels, [self.summands[s].elements[e] for s, e in self.homes])

    def attribute(self, key: str) -> list[Any]:
        values = [summand.attribute(key) for summand in self.summands]
        return [values[s][e] for s, e in self.homes]

    def empty_set(self) -> IndependentSet:
        return self.independent_set()

    def independent_set(self, members: Iterable[int] = ()) -> IndependentSet:
        return _SideBySide(self, list(members))

    def shares(self, elements: Iterable[int]) -> list[list[int]]:
        """For each summand, those of the elements that belong to it, by its own indices."""
        shares: list[list[int]] = [[] for _ in self.summands]
        for s, e in map(self.homes.__getitem__, elements):
            shares[s].append(e)
        return shares

    def greedy(self, order: Iterable[int]) -> list[int]:
        listed = list(order)
        taken = [set(part.greedy(own)) for part, own in zip(self.summands, self.shares(listed))]
        return [e for e in listed if self.homes[e][1] in taken[self.homes[e][0]]]

    def to_json(self) -> Json:
        summands = [
            {"elements": list(summand.elements), "matroid": summand.to_json()}
            for summand in self.summands
        ]
        return {"type": "sum", "summands": summands}


class _SideBySide(IndependentSet):
    def __init__(self, matroid: DirectSum, members: list[int]) -> None:
        super().__init__()
        self.members.update(members)
        self._summands = matroid.summands
        self._homes, self._own = matroid.homes, matroid.own_index
        self._sets = [
            summand.independent_set(own)
            for summand, own in zip(matroid.summands, matroid.shares(members))
        ]

    def can_add(self, element: int) -> bool:
        s, e = self._homes[element]
        return self._sets[s].can_add(e)

    def circuit(self, element: int) -> list[int] | None:
        s, e = self._homes[element]
        circuit = self._sets[s].circuit(e)
        return None if circuit is None else [self._own[s, f] for f in circuit]

    def cocircuit(self, member: int, size: int) -> list[int]:
        s, e = self._homes[member]
        return [self._own[s, f] for f in self._sets[s].cocircuit(e, self._summands[s].size)]

    def add(self, element: int) -> None:
        s, e = self._homes[element]
        self._sets[s].add(e)
        self.members.add(element)

    def remove(self, element: int) -> None:
        s, e = self._homes[element]
        self._sets[s].remove(e)
        self.members.remove(element)
