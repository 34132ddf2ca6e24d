"""The interface that every algorithm uses. Elements are the indices 0 to n − 1."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable, Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any

from certify.answers.certificate import IndependenceTest, Json
from certify.values.errors import InputError
from certify.values.names import index_names, look_up, name_of
from certify.values.numbers import quoted


class IndependentSet(ABC):
    """An independent set that keeps whatever makes the next query cheap.

    Callers keep it independent: they `add` only what `can_add`, and `swap` only along a circuit.
    """

    def __init__(self) -> None:
        self.members: set[int] = set()

    @abstractmethod
    def circuit(self, element: int) -> list[int] | None:
        """The members that a non-member can replace, or None if it can simply be added."""

    def can_add(self, element: int) -> bool:
        return self.circuit(element) is None

    def add(self, element: int) -> None:
        self.members.add(element)

    def remove(self, element: int) -> None:
        self.members.remove(element)

    def swap(self, entering: int, leaving: int) -> None:
        self.remove(leaving)
        self.add(entering)

    def replacements(self, member: int, candidates: Iterable[int]) -> list[int]:
        """Those of the non-members `candidates` that can take the place of `member`."""
        self.remove(member)
        found = [e for e in candidates if self.can_add(e)]
        self.add(member)
        return found

    def cocircuit(self, member: int, size: int) -> list[int]:
        """All `replacements` among `size` elements. Any that `can_add` may be left out."""
        return self.replacements(member, [e for e in range(size) if e not in self.members])

    def partner(self, member: int, other: IndependentSet) -> int | None:
        """A member of a disjoint set that can trade places with ours, if one is quick to find."""
        return None

    def easy_swaps(self, other: IndependentSet) -> list[tuple[int, int]]:
        """Pairs (ours, theirs) that two disjoint sets can trade, found without any search."""
        return []


class Matroid(ABC):
    """A ground set and a rule of independence.

    `labels` are the user's own objects and `elements` their names in certificates.
    """

    oracle: IndependenceTest | None = None
    # Ranks the classes by what `cocircuit` costs: 0 is a circuit's price, 3 a test of each element.
    cocircuit_cost = 3

    def __init__(self, labels: Iterable[Hashable], names: Iterable[str] | None = None) -> None:
        self.labels: Sequence[Hashable] = list(labels)
        self.elements: Sequence[str] = list(map(name_of, self.labels) if names is None else names)
        self.index = index_names(self.elements, "elements")
        self.size = len(self.elements)

    @abstractmethod
    def empty_set(self) -> IndependentSet:
        """A new, empty independent set."""

    @abstractmethod
    def to_json(self) -> Json:
        """The `matroid` field of an instance."""

    def independent_set(self, members: Iterable[int] = ()) -> IndependentSet:
        """A new independent set holding `members`, which must be independent."""
        result = self.empty_set()
        for element in members:
            result.add(element)
        return result

    def greedy(self, order: Iterable[int]) -> list[int]:
        """Go through distinct elements, and take each that keeps the set independent."""
        current = self.empty_set()
        taken = []
        for element in order:
            if current.can_add(element):
                current.add(element)
                taken.append(element)
        return taken

    def rank(self, subset: Iterable[int] | None = None) -> int:
        """The rank of a set, by default of the whole ground set."""
        return self._full_rank if subset is None else len(self.greedy(subset))

    @cached_property
    def _full_rank(self) -> int:
        return len(self.greedy(range(self.size)))

    def is_independent(self, subset: Iterable[int]) -> bool:
        members = list(subset)
        return self.rank(members) == len(members)

    def attribute(self, key: str) -> list[Any]:
        """Each element's value of a named attribute, for classes built from annotated data."""
        cause = f"{quoted(key)} names an attribute, which only a networkx graph has; pass a list"
        raise InputError("", cause)

    def names(self, indices: Iterable[int]) -> list[str]:
        return [self.elements[e] for e in indices]

    def position(self, label: Hashable, place: str) -> int:
        """The index of an element given by its label or its name."""
        known = self._label_positions.get(label) if isinstance(label, Hashable) else None
        return look_up(self.index, label, place) if known is None else known

    @cached_property
    def _label_positions(self) -> dict[Hashable, int]:
        return {label: e for e, label in enumerate(self.labels)}

    def indices(self, labels: Iterable[Hashable], place: str) -> list[int]:
        """The indices of distinct elements given by label or name."""
        labels = list(labels)
        with suppress(KeyError, TypeError):  # the usual case, without paying for places
            if len(set(known := [self._label_positions[label] for label in labels])) == len(known):
                return known
        found: dict[int, None] = {}
        for at, label in enumerate(labels):
            element = self.position(label, f"{place}[{at}]")
            if element in found:
                raise InputError(f"{place}[{at}]", f"{quoted(label)} is listed twice")
            found[element] = None
        return list(found)

    def require_one_each(self, values: Sequence[object], place: str) -> None:
        if len(values) != self.size:
            raise InputError(place, f"has {len(values)} entries for {self.size} elements")

    def __repr__(self) -> str:
        return f"<{type(self).__name__} matroid on {self.size} elements>"
