"""Each rule as rows of the model. `pose` and `certify.Model` both state their rules so."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from gmpy2 import mpq

from certify.models.instances import Category
from certify.models.splits.model import (
    ONE,
    ZERO,
    Column,
    Copies,
    Kinds,
    Measure,
    Overall,
    PartKind,
    Rule,
    Term,
)
from certify.values.display import listing
from certify.values.numbers import quoted


class Group(NamedTuple):
    """The elements that have one value in a column."""

    column: str
    value: str
    members: list[int]

    @property
    def title(self) -> str:
        return f"{quoted(self.value)} in {quoted(self.column)}"

    def counting(self) -> Column:
        return Column.counting(f"{self.column}: {self.value}", self.members)


def groups_in(column: Category) -> list[Group]:
    members = defaultdict(list)
    for e, value in enumerate(column.values):
        if value:
            members[value].append(e)
    return [Group(column.name, value, own) for value, own in members.items()]


def in_words(least: object, most: object) -> str:
    if least is None or most is None:
        return f"at most {most}" if least is None else f"at least {least}"
    return f"exactly {most}" if least == most else f"{least} to {most}"


def _rational(limit: int | mpq | None) -> mpq | None:
    return None if limit is None else mpq(limit)


@dataclass
class Rules:
    """The rules of a model that is being drawn up. `copies` may be changed until it is done."""

    names: Sequence[str]
    kinds: Sequence[PartKind]
    copies: list[Copies] | None = None
    listed: list[Rule | Overall] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.size = Column.dense("size", [ONE] * len(self.names))

    def copies_of(self, e: int) -> Copies:
        return self.copies[e] if self.copies else Copies()

    def placed(self, elements: Sequence[int]) -> int:
        """The most copies of these that all parts hold."""
        return sum(self.copies[e].most for e in elements) if self.copies else len(elements)

    def scope(self, kind: int) -> Kinds:
        return None if len(self.kinds) == 1 else (kind,)

    def _named(self, elements: Sequence[int]) -> str:
        return listing([self.names[e] for e in elements])

    def limit(
        self,
        name: str,
        column: Column,
        least: int | mpq | None = None,
        most: int | mpq | None = None,
        kinds: Kinds = None,
    ) -> None:
        if least is not None or most is not None:
            self.listed.append(Rule(name, column, _rational(least), _rational(most), kinds))

    def sizes(self, least: int | None, most: int | None, kinds: Kinds = None) -> None:
        self.limit(
            f"{self.whose(kinds)} has a size of {in_words(least, most)}",
            self.size,
            least,
            most,
            kinds,
        )

    def whose(self, kinds: Kinds) -> str:
        """The parts of these kinds, as the subject of a sentence."""
        if kinds is None:
            return "each part"
        first = 1 + sum(kind.count for kind in self.kinds[: kinds[0]])
        return listing([self.kinds[kind].name or f"part {first}" for kind in kinds])

    def together(self, members: Sequence[int], why: str = "") -> None:
        first, *others = members
        if any(self.copies_of(e).each > 1 for e in members):
            # Every copy of each is in the part, or none is.
            total = mpq(sum(self.copies_of(e).each for e in members))
            name = f"all of {self._named(members)} stay together{why}"
            self.listed.append(Rule(name, Column.counting(name, members), total, or_zero=True))
            return
        for other in others:
            name = f"{self.names[first]} and {self.names[other]} stay together{why}"
            self.limit(name, Column(name, [first, other], [ONE, -ONE]), 0, 0)

    def apart(self, members: Sequence[int], why: str = "") -> None:
        name = f"{self._named(members)} stay apart{why}"
        self.limit(name, Column.counting(name, members), most=1)

    def not_alone(self, members: Sequence[int], title: str) -> None:
        name = f"nobody with {title} is the only one in a part"
        self.listed.append(Rule(name, Column.counting(name, members), mpq(2), or_zero=True))

    def with_one_of(self, e: int, others: Sequence[int]) -> Rule:
        """It is not listed, since a wish need not be met."""
        name = f"{self.names[e]} is with {'one of ' * (len(others) > 1)}{self._named(others)}"
        entries = {e: 1} | dict.fromkeys(others, -self.copies_of(e).each)
        return Rule(name, Column.sparse(name, entries), None, ZERO)

    def fix(self, e: int, kind: int) -> None:
        least, most, each = self.copies_of(e)
        name = f"{self.names[e]} is in {self.whose((kind,))}"
        column = Column.counting(name, [e])
        if each < most:  # it has other parts too
            self.listed.append(Overall(name, (Term(column, (kind,)),), mpq(each)))
            return
        if self.copies and least < most:
            self.copies[e] = Copies(most, most, each)
        if others := tuple(at for at in range(len(self.kinds)) if at != kind):
            self.limit(name, column, most=0, kinds=others)

    def moves(self, homes: Mapping[int, int | None]) -> tuple[Term, ...]:
        """Counts the copies that are not in the kind where they were. None is a lost part."""
        return tuple(
            Term(Column.counting("moves", movers), self.scope(at))
            for at in range(len(self.kinds))
            if (movers := [e for e, home in homes.items() if home != at])
        )

    def shared_out(self, name: str, column: Column, shares: Sequence[mpq]) -> Iterator[Rule]:
        """Each kind's share of a count, rounded down or up."""
        total = self.placed(column.elements)
        is_equal = len(set(shares)) == 1
        for at, share in enumerate(shares[:1] if is_equal else shares):
            low, high, kinds = (
                total * share // 1,
                -(-total * share // 1),
                None if is_equal else (at,),
            )
            title = f"{self.whose(kinds)} has {name.format(in_words(low, high))}"
            yield Rule(title, column, mpq(low), mpq(high), kinds)

    def measure(
        self, column: Column, factors: Sequence[mpq], constants: Sequence[mpq], mean: bool = False
    ) -> Measure:
        """A column's total in each kind, with that kind's factor and constant."""
        pairs = list(zip(factors, constants))
        if len(set(pairs)) == 1:
            return Measure(column.name, (Term(column, None, *pairs[0]),), mean)
        terms = (Term(column, (at,), *pair) for at, pair in enumerate(pairs))
        return Measure(column.name, tuple(terms), mean)


def squared_distances(column: Column, copies: Sequence[Copies] | None) -> Column:
    """From the mean of all. Parts with equal means of these vary alike (Papenberg's k-plus)."""
    counts = [own.most for own in copies] if copies else [1] * len(column.values)
    mean = sum((v * count for v, count in zip(column.values, counts)), ZERO) / max(1, sum(counts))
    return Column.dense(f"variation of {column.name}", [(v - mean) ** 2 for v in column.values])


def scale_of(column: Column, among: int) -> mpq:
    """One column counts as it is. Each of several counts in its own largest entry."""
    return (max(map(abs, column.values), default=ZERO) or ONE) if among > 1 else ONE
