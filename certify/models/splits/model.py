"""The one model of a split: elements go to parts, under rules, for objectives in order.

docs/format/splits.md defines every term. Teams, schedules, bins and assignments are all stated so.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

from gmpy2 import mpq

from certify.models.matroids import Matroid
from certify.values.numbers import common_scale

ZERO, ONE = mpq(0), mpq(1)


@dataclass(frozen=True, eq=False)
class Column:
    """A number for each element: `values[i]` for element `elements[i]`, and 0 for the others."""

    name: str
    elements: Sequence[int]
    values: Sequence[mpq]

    @classmethod
    def dense(cls, name: str, values: Sequence[mpq]) -> Column:
        return cls(name, range(len(values)), values)

    @classmethod
    def sparse(cls, name: str, entries: Mapping[int, mpq | int]) -> Column:
        return cls(name, list(entries), list(map(mpq, entries.values())))

    @classmethod
    def counting(cls, name: str, elements: Sequence[int]) -> Column:
        return cls(name, elements, [ONE] * len(elements))

    @cached_property
    def scaled(self) -> tuple[list[int], mpq]:
        """`values` as whole numbers, and their unit."""
        if self.values[:1] == [ONE] and self.values.count(ONE) == len(self.values):
            return [1] * len(self.values), ONE
        return common_scale(self.values)

    @property
    def unit(self) -> mpq:
        return self.scaled[1]

    @cached_property
    def units(self) -> dict[int, int]:
        """The entries other than 0, in the column's unit."""
        return {e: amount for e, amount in zip(self.elements, self.scaled[0]) if amount}

    def listed(self, size: int) -> list[int]:
        """The entry of each of so many elements, in the column's unit."""
        if self.elements == range(size):
            return self.scaled[0]
        return [self.units.get(e, 0) for e in range(size)]

    @cached_property
    def is_count(self) -> bool:
        return self.unit == 1 and set(self.scaled[0]) <= {0, 1}

    @cached_property
    def is_signed(self) -> bool:
        return min(self.scaled[0], default=0) < 0

    @cached_property
    def key(self) -> tuple[frozenset[tuple[int, int]], mpq]:
        """Equal for columns with equal entries."""
        return frozenset(self.units.items()), self.unit


class Copies(NamedTuple):
    """All parts together hold from `least` to `most` copies, and one part at most `each`."""

    least: int = 1
    most: int = 1
    each: int = 1


@dataclass(frozen=True)
class PartKind:
    """So many parts. An `optional` one is unused while it is empty, and nothing then sees it.

    `share` is no rule: it tells a search how much of everything such a part should start with.
    """

    name: str
    count: int = 1
    optional: bool = False
    only: frozenset[int] | None = None
    share: mpq | None = None


# The indices of some kinds of part; None stands for all.
Kinds = tuple[int, ...] | None


class Rule(NamedTuple):
    """Each part of these kinds has its total of the column within the limits, or perhaps 0."""

    name: str
    column: Column
    least: mpq | None = None
    most: mpq | None = None
    kinds: Kinds = None
    or_zero: bool = False

    @property
    def forbids(self) -> bool:
        """Whether it keeps all elements that have an entry out of these parts."""
        return self.most is not None and self.most <= 0 and not self.column.is_signed

    def miss(self, total: mpq) -> mpq:
        if self.or_zero and not total:
            return ZERO
        return _outside(total, self.least, self.most)


class Term(NamedTuple):
    """A part of these kinds has the value `factor` × its total of the column + `constant`."""

    column: Column | None
    kinds: Kinds = None
    factor: mpq = ONE
    constant: mpq = ZERO


class Overall(NamedTuple):
    """The values of all parts together are within the limits."""

    name: str
    terms: tuple[Term, ...]
    least: mpq | None = None
    most: mpq | None = None

    def miss(self, total: mpq) -> mpq:
        return _outside(total, self.least, self.most)


def _outside(total: mpq, least: mpq | None, most: mpq | None) -> mpq:
    above, below = ZERO if most is None else total - most, ZERO if least is None else least - total
    return max(ZERO, above, below)


class Measure(NamedTuple):
    """With `mean`, a part's total is first divided by its size."""

    name: str
    terms: tuple[Term, ...]
    mean: bool = False


ObjectiveType = Literal["total", "greatest", "spread", "worst-miss", "misses"]


class Objective(NamedTuple):
    """A `total` has one measure, which it adds up. The two kinds of miss have `rules`."""

    name: str
    type: ObjectiveType
    measures: tuple[Measure, ...] = ()
    rules: tuple[Rule, ...] = ()

    @classmethod
    def total(cls, name: str, terms: Iterable[Term]) -> Objective:
        return cls(name, "total", (Measure(name, tuple(terms)),))


class Part(NamedTuple):
    """`repeats` parts of a kind, each with `copies[i]` of `members[i]`; without `copies`, one."""

    kind: int
    members: Sequence[int]
    copies: Sequence[int] | None = None
    repeats: int = 1

    @classmethod
    def holding(cls, kind: int, elements: Iterable[int], repeats: int = 1) -> Part:
        """From its elements, each as often as it is there."""
        held = sorted(Counter(elements).items())
        copies = [count for _, count in held]
        several = max(copies, default=1) > 1
        return cls(kind, [e for e, _ in held], copies if several else None, repeats)

    @property
    def size(self) -> int:
        return len(self.members) if self.copies is None else sum(self.copies)

    def held(self) -> Iterator[tuple[int, int]]:
        return zip(self.members, self.copies or [1] * len(self.members))

    def listed(self) -> list[int]:
        """Its elements, each as often as it is there."""
        return [e for e, count in self.held() for _ in range(count)]


Answer = Sequence[Part]


@dataclass(frozen=True, eq=False)
class SplitModel:
    """Without `copies`, each element goes to exactly one part.

    `shown` are columns that an answer should show, though no rule need name them.
    """

    elements: Sequence[str]
    kinds: Sequence[PartKind]
    rules: Sequence[Rule | Overall] = ()
    objectives: Sequence[Objective] = ()
    copies: Sequence[Copies] | None = None
    matroid: Matroid | None = None
    shown: Sequence[Column] = ()

    @property
    def size(self) -> int:
        return len(self.elements)

    def copies_of(self, element: int) -> Copies:
        return _ONCE if self.copies is None else self.copies[element]

    def kinds_of(self, owner: Rule | Term) -> Sequence[int]:
        return range(len(self.kinds)) if owner.kinds is None else owner.kinds

    def by_kind(self, terms: Iterable[Term]) -> dict[int, Term]:
        return {kind: term for term in terms for kind in self.kinds_of(term)}

    def may_hold(self, kind: int) -> Sequence[int]:
        only = self.kinds[kind].only
        return range(self.size) if only is None else sorted(only)

    @cached_property
    def part_rules(self) -> list[Rule]:
        return [rule for rule in self.rules if isinstance(rule, Rule)]

    @cached_property
    def overall_rules(self) -> list[Overall]:
        return [rule for rule in self.rules if isinstance(rule, Overall)]

    @cached_property
    def columns(self) -> list[Column]:
        """Those that the rules and objectives name, in order of first mention."""
        named: list[Rule | Term] = []
        for rule in self.rules:
            named += [rule] if isinstance(rule, Rule) else rule.terms
        for objective in self.objectives:
            named += [*objective.rules, *(t for own in objective.measures for t in own.terms)]
        return list(dict.fromkeys(own.column for own in named if own.column))

    def is_size(self, column: Column) -> bool:
        return len(column.elements) == self.size and column.is_count and all(column.scaled[0])


_ONCE = Copies()
