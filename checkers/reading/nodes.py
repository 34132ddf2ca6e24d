"""Typed access to parsed JSON. Whatever has the wrong shape is refused with its place."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby, repeat
from operator import attrgetter
from typing import Any

from gmpy2 import lcm, mpq, mpz

from checkers.display import quoted, shown
from checkers.limits import Limits
from checkers.reading.budget import Budget
from checkers.refusals import Invalid, Malformed

_RATIONAL = re.compile(r"-?[0-9]+(/[1-9][0-9]*)?")
_TYPE_NAMES = {
    dict: "an object",
    list: "a list",
    str: "a string",
    int: "an integer",
    bool: "true or false",
}


def too_long(place: object, limits: Limits) -> Malformed:
    message = f"has over {limits.digits} digits; CERTIFY_MAX_DIGITS raises that limit"
    return Malformed("limit-digits", place, message)


class Node:
    """A JSON value that knows where it stands."""

    __slots__ = ("_budget", "_key", "_parent", "limits", "value")

    def __init__(
        self, value: Any, limits: Limits, parent: Node | None = None, key: str | int = ""
    ) -> None:
        self.value, self.limits, self._parent, self._key = value, limits, parent, key

    @property
    def budget(self) -> Budget:
        """That of the whole certificate, which its top node keeps."""
        if self._parent is not None:
            return self._parent.budget
        if not hasattr(self, "_budget"):
            self._budget = Budget(self.limits)
        return self._budget

    @budget.setter
    def budget(self, budget: Budget) -> None:
        self._budget = budget

    def __str__(self) -> str:
        path, node = "", self
        while node._parent is not None:
            key = node._key
            plain = isinstance(key, str) and key.isascii() and key.isidentifier() and len(key) < 60
            path = (f".{key}" if plain else f"[{quoted(key)}]") + path
            node = node._parent
        return path.lstrip(".") or "the top level"

    def _wrong_type(self, wanted: type) -> Malformed:
        found = quoted(self.value)
        return Malformed("wrong-type", self, f"expected {_TYPE_NAMES[wanted]}, found {found}")

    def _typed(self, wanted: type) -> Any:
        """Exact types, since isinstance would take true for 1. The busiest methods spell it out."""
        if type(self.value) is not wanted:
            raise self._wrong_type(wanted)
        return self.value

    def __getitem__(self, key: str) -> Node:
        """A field that must be there."""
        if type(self.value) is not dict:
            raise self._wrong_type(dict)
        if key not in self.value:
            raise Malformed("missing-field", self, f"the field {quoted(key)} is missing")
        return Node(self.value[key], self.limits, self, key)

    def __contains__(self, key: str) -> bool:
        if type(self.value) is not dict:
            raise self._wrong_type(dict)
        return key in self.value

    def only(self, *allowed: str) -> Node:
        """Refuse any field other than these."""
        known = set(allowed)
        if not known.issuperset(self._typed(dict)):
            key = next(key for key in self.value if key not in known)
            raise Malformed("unknown-field", self, f"unknown field {quoted(key)}")
        return self

    def having(self, *needed: str) -> Node:
        """Refuse the lack of any of these fields."""
        for key in needed:
            self[key]
        return self

    def entries(self) -> list[tuple[Node, Node]]:
        """An object's keys and values."""
        return [
            (Node(key, self.limits, self, key), Node(value, self.limits, self, key))
            for key, value in self._typed(dict).items()
        ]

    def items(self, length: int | None = None) -> list[Node]:
        """A list's entries; there must be `length` of them, if that is given."""
        return list(self.each(length))

    def each(self, length: int | None = None) -> Iterator[Node]:
        """`items` one at a time, so that a long list does not need a node for each at once."""
        values = self._list(length)
        return map(Node, values, repeat(self.limits), repeat(self), range(len(values)))

    def values(self) -> list[Any]:
        """A list's entries as they are, for a loop that needs a node only `at` a few."""
        return self._list(None)

    def at(self, position: int) -> Node:
        return Node(self.value[position], self.limits, self, position)

    def _list(self, length: int | None) -> list[Any]:
        values: list[Any] = self._typed(list)
        if length is not None and len(values) != length:
            raise Malformed("wrong-length", self, f"expected {length} entries, found {len(values)}")
        return values

    def texts(self, length: int | None = None) -> list[str]:
        """A list of strings. Only a refusal needs a node for each, to give its place."""
        values = self._list(length)
        return values if set(map(type, values)) <= {str} else list(map(Node.text, self.each()))

    def text(self) -> str:
        if type(self.value) is not str:
            raise self._wrong_type(str)
        return self.value

    def flag(self) -> bool:
        flag: bool = self._typed(bool)
        return flag

    def asks(self, key: str) -> bool:
        """A flag that may be left out."""
        return key in self and self[key].flag()

    def choice(self, *allowed: str) -> str:
        """One of a few words."""
        if self.text() not in allowed:
            found = quoted(self.value)
            raise Malformed("unknown-word", self, f"expected {', '.join(allowed)}; found {found}")
        return self.text()

    def integer(self, least: int, most: int) -> int:
        number: int = self._typed(int)
        if not least <= number <= most:
            message = f"expected an integer from {least} to {most}, found {quoted(number)}"
            raise Malformed("out-of-range", self, message)
        return number

    def count(self, least: int = 0) -> int:
        """An integer that nothing but the checker's limit bounds from above."""
        if self._typed(int) > self.limits.count:
            message = f"exceeds {self.limits.count}; CERTIFY_MAX_COUNT raises that limit"
            raise Malformed("limit-count", self, message)
        return self.integer(least, self.limits.count)

    def index(self, size: int) -> int:
        """A position in a list of `size` entries."""
        return self.integer(0, size - 1)

    def rational(self) -> mpq:
        """A string in lowest terms. Each number has one spelling."""
        written = self.text()
        if len(written) > self.limits.digits:
            raise too_long(self, self.limits)
        if not _RATIONAL.fullmatch(written) or str(number := mpq(written)) != written:
            message = f'expected a rational in lowest terms, like "16/15", found {quoted(written)}'
            raise Malformed("not-a-rational", self, message)
        return number

    def nonnegative(self) -> mpq:
        number = self.rational()
        if number < 0:
            raise Malformed("negative", self, f"must not be negative, found {shown(number)}")
        return number

    def whole(self) -> int:
        """A rational that must be a whole number, of any length."""
        number = self.rational()
        if number.denominator != 1:
            raise Invalid("not-whole", self, f"must be a whole number, found {shown(number)}")
        return int(number)

    def rationals(self, length: int, read: Callable[[Node], mpq] = rational) -> list[mpq]:
        """A list of numbers that will be added up."""
        return self.summable(list(map(read, self.each(length))))

    def recurring_rationals(self, length: int) -> list[mpq]:
        """A list of numbers, of which each spelling is read only once."""
        spellings = self.texts(length)
        places = {written: at for at, written in enumerate(spellings)}
        known = {written: self.at(at).rational() for written, at in places.items()}
        return list(map(known.__getitem__, spellings))

    def common_denominator(self, numbers: Iterable[mpq], count: int) -> mpz:
        """Sums of short fractions can be long, so `count` such denominators must fit in a file."""
        common = mpz(1)
        for denominator, _ in groupby(map(attrgetter("denominator"), numbers)):
            common = lcm(common, denominator)
            if count * common.bit_length() > 8 * self.limits.bytes:
                message = (
                    f"over one denominator these numbers take more than {self.limits.bytes} bytes;"
                    " CERTIFY_MAX_BYTES raises that limit"
                )
                raise Malformed("limit-denominator", self, message)
        return common

    def summable(self, numbers: list[mpq]) -> list[mpq]:
        """Numbers that were read here and will be added up."""
        self.common_denominator(numbers, len(numbers))
        return numbers

    def must_equal(self, derived: mpq | int, what: str) -> None:
        """A claimed rational is only ever compared with the one derived from the instance."""
        if (claimed := self.rational()) != derived:
            message = f"{what} is {shown(derived)}, but {shown(claimed)} is claimed"
            raise Invalid("wrong-value", self, message)

    def must_list(self, derived: Sequence[mpq], what: str) -> None:
        for node, number in zip(self.each(len(derived)), derived):
            node.must_equal(number, what)

    def new_names(self) -> dict[str, int]:
        """A list of distinct strings, as the position of each."""
        positions: dict[str, int] = {}
        for at, name in enumerate(self.texts()):
            if positions.setdefault(name, at) != at:
                raise Malformed("repeated", self.items()[at], f"{quoted(name)} is listed twice")
        return positions

    def name(self, known: Mapping[str, int]) -> int:
        """The position of a name that the instance defines."""
        if (position := known.get(self.text())) is None:
            raise Malformed("unknown-name", self, f"unknown name {quoted(self.value)}")
        return position

    def names(self, known: Mapping[str, int]) -> list[int]:
        """The positions of distinct names."""
        positions = [known[name] for name in self.texts() if name in known]
        if len(positions) < len(self.value):
            positions = [node.name(known) for node in self.each()]
        return self._distinct(positions)

    def positions(self, size: int, length: int | None = None) -> list[int]:
        """A list of positions in a list of `size` entries."""
        values = self._list(length)
        if all(type(value) is int and 0 <= value < size for value in values):
            return list(values)
        return [node.index(size) for node in self.each()]

    def indices(self, size: int) -> list[int]:
        """Distinct positions in a list of `size` entries."""
        return self._distinct(self.positions(size))

    def numbered(self, key: str, size: int) -> dict[int, Node]:
        """A field of pairs [index, value] with distinct indices. An absent one is empty."""
        pairs = [pair.items(2) for pair in self[key].items()] if key in self else []
        values = {index.index(size): value for index, value in pairs}
        if len(values) != len(pairs):
            raise Malformed("repeated-index", self[key], "an index is listed twice")
        return values

    def _distinct(self, positions: list[int]) -> list[int]:
        if len(set(positions)) < len(positions):
            twice = next(value for value, n in Counter(self.value).items() if n > 1)
            raise Malformed("repeated", self, f"{quoted(twice)} is listed twice")
        return positions


Test = Callable[[frozenset[str]], bool]


@dataclass
class Document:
    """The sections of a certificate, as a kind's rules get them.

    An intersection of two matroids that are both Python functions takes a pair as its `oracle`.
    """

    instance: Node
    claim: Node
    proof: Node
    oracle: Test | tuple[Test, Test] | None
    oracle_used: bool = False
