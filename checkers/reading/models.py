"""The checker's own model of a split. See docs/format/splits.md."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from gmpy2 import mpq

from checkers.reading.matroids import Matroid
from checkers.reading.units import unit_of

ZERO, ONE = mpq(0), mpq(1)


class Column:
    """Element e has `entries[e]` times the unit. No entry is 0."""

    def __init__(self, entries: dict[int, int], unit: mpq = ONE) -> None:
        self.entries, self.unit = entries, unit

    @classmethod
    def of(cls, numbers: Mapping[int, mpq]) -> Column:
        unit = unit_of(list(numbers.values()))
        return cls({e: int(number / unit) for e, number in numbers.items() if number}, unit)

    @classmethod
    def counting(cls, elements: Iterable[int]) -> Column:
        return cls(dict.fromkeys(elements, 1))

    @cached_property
    def key(self) -> str:
        """Equal exactly for equal entries. It is text, as numbers can be chosen to hash alike."""
        return str(self.unit) + "".join(f" {e}:{a:x}" for e, a in sorted(self.entries.items()))

    @cached_property
    def negative(self) -> dict[int, int]:
        return {e: entry for e, entry in self.entries.items() if entry < 0}

    @cached_property
    def bits(self) -> int:
        """The length of its longest entry."""
        return max(map(int.bit_length, self.entries.values()), default=0)

    def counts_all(self, size: int) -> bool:
        """Whether it is 1 for each of so many elements."""
        return len(self.entries) == size and self.unit == 1 and self.bits <= 1 and not self.negative


NO_COLUMN = Column({})


class Copies(NamedTuple):
    least: int = 1
    most: int = 1
    each: int = 1


class Kind(NamedTuple):
    name: str
    number: int  # of parts
    optional: bool = False
    only: frozenset[int] | None = None  # None if it may hold every element

    def may_hold(self, element: int) -> bool:
        return self.only is None or element in self.only


class Rule(NamedTuple):
    """A rule of one part. None is no limit."""

    name: str
    column: Column
    kinds: Sequence[int]
    least: mpq | None
    most: mpq | None
    or_zero: bool = False

    @property
    def numbers(self) -> tuple[mpq | None, ...]:
        return self.column.unit, self.least, self.most

    def miss(self, total: mpq) -> mpq:
        return ZERO if self.or_zero and not total else outside(total, self.least, self.most)


class Term(NamedTuple):
    kinds: Sequence[int]
    column: Column = NO_COLUMN
    factor: mpq = ONE
    constant: mpq = ZERO

    @property
    def numbers(self) -> tuple[mpq | None, ...]:
        return self.column.unit, self.factor, self.constant


class Sum(NamedTuple):
    """A rule of all parts."""

    name: str
    terms: list[Term]
    least: mpq | None
    most: mpq | None


class Measure(NamedTuple):
    name: str
    terms: list[Term]
    mean: bool = False


class Objective(NamedTuple):
    """The terms of a `total` are its one measure."""

    name: str
    type: str
    measures: Sequence[Measure] = ()
    rules: Sequence[Rule] = ()


@dataclass(frozen=True)
class Model:
    """There is an entry of `copies` for each element."""

    index: dict[str, int]
    copies: list[Copies]
    matroid: Matroid | None
    kinds: list[Kind]
    rules: Sequence[Rule | Sum]
    objectives: Sequence[Objective]

    def rules_of_one_part(self) -> Iterator[Rule]:
        """Those of the objectives too."""
        yield from (rule for rule in self.rules if isinstance(rule, Rule))
        for objective in self.objectives:
            yield from objective.rules

    def lists_of_terms(self) -> Iterator[list[Term]]:
        yield from (rule.terms for rule in self.rules if isinstance(rule, Sum))
        for objective in self.objectives:
            yield from (measure.terms for measure in objective.measures)

    def users(self) -> list[Rule | Term]:
        """All that has a column and kinds."""
        return [*self.rules_of_one_part(), *(t for terms in self.lists_of_terms() for t in terms)]

    def columns(self) -> list[Column]:
        """Those that it names."""
        return list(dict.fromkeys(user.column for user in self.users()))

    def numbers(self) -> Iterator[tuple[mpq | None, ...]]:
        """Those of each rule and each term."""
        yield from ((rule.least, rule.most) for rule in self.rules if isinstance(rule, Sum))
        yield from (user.numbers for user in self.users())

    def has_mean(self) -> bool:
        return any(measure.mean for objective in self.objectives for measure in objective.measures)


def outside(value: mpq, least: mpq | None, most: mpq | None) -> mpq:
    """How far a value lies outside its limits."""
    return max(
        ZERO, ZERO if least is None else least - value, ZERO if most is None else value - most
    )
