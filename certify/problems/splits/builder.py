"""`certify.Model`: any question about a split, stated rule by rule in Python."""

from __future__ import annotations

import os
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, Self, Unpack

from gmpy2 import mpq

from certify.inputs import ReadingKeywords, load, matroid_problem, require_plain
from certify.inputs.answers import read_answer
from certify.inputs.part_limits import MOST_PARTS
from certify.models.instances import MatroidInstance
from certify.models.matroids import Matroid, Uniform
from certify.models.splits.model import (
    ONE,
    Column,
    Copies,
    Kinds,
    Measure,
    Objective,
    Overall,
    Part,
    PartKind,
    Rule,
    SplitModel,
    Term,
)
from certify.problems.splits.answering import solved
from certify.problems.splits.api import manner_of
from certify.problems.splits.audits import Audit, audited
from certify.problems.splits.posing.objectives import COUNTS, MOVES, WISHES
from certify.problems.splits.posing.pose import Stated
from certify.problems.splits.posing.rules import Rules, in_words, scale_of
from certify.problems.splits.results import Split
from certify.values.budget import Budget
from certify.values.errors import InputError
from certify.values.names import index_names, look_up, name_of
from certify.values.numbers import Number, quoted, rational, show, whole

# A number for each item in order, a map from some items to numbers, or a table's heading.
Numbers = Iterable[Any] | Mapping[Any, Any] | str
Items = Iterable[Hashable]


class Model:
    """Items go to parts. Each method adds a rule, or the next objective, and returns the model.

    `items` are labels, a matroid whose elements they are, or a table. `parts` is a number, some
    names, or a map from names to numbers of such parts. With `optional_parts`, an empty part does
    not count; with `optional_items`, items may be left out. Each of an item's `copies` goes to
    `each` parts.

    >>> model = Model("abcd", 2).even_sizes().apart("a", "d")
    >>> print(model.minimise_spread([9, 8, 2, 1]).solve().value)
    2
    """

    def __init__(
        self,
        items: Any,
        parts: int | Iterable[str] | Mapping[str, int],
        *,
        copies: Numbers | None = None,
        each: int = 1,
        optional_parts: bool = False,
        optional_items: bool = False,
        **reading: Unpack[ReadingKeywords],
    ) -> None:
        self._instance = instance = _instance_of(items, reading)
        self._ground = instance.matroid or Uniform(
            instance.labels(range(len(instance.elements))), 0
        )
        self._rules = Rules(instance.elements, _kinds_of(parts, bool(optional_parts)))
        self._kind_of = index_names((kind.name for kind in self._rules.kinds), "parts")
        self._objectives: list[Objective] = []
        self._origin: list[str | None] = []
        counts = [1] * len(instance.elements)
        if copies is not None:
            given = self._column(copies, "copies")
            for e, count in zip(given.elements, given.values):
                counts[e] = whole(count, f"copies[{quoted(instance.elements[e])}]")
        each = whole(each, "each", least=1)
        if copies is not None or each > 1 or optional_items:
            self._rules.copies = [
                Copies(
                    n * each * (not optional_items), n * each, min(n, 1) if instance.matroid else n
                )
                for n in counts
            ]

    # Rules

    def row(
        self,
        entries: Numbers,
        least: Number | None = None,
        most: Number | None = None,
        *,
        parts: Iterable[str] | str | None = None,
        or_zero: bool = False,
        name: str | None = None,
    ) -> Self:
        """In each part, or each of these, the members' entries add up to within the limits."""
        low, high = _limits(least, most)
        column, kinds = self._column(entries, "entries"), self._scope(parts)
        limits = in_words(*(None if own is None else show(own) for own in (low, high)))
        name = (
            name
            or f"{self._rules.whose(kinds)} has {limits} of {column.name}{', or none' * or_zero}"
        )
        self._rules.listed.append(Rule(str(name), column, low, high, kinds, bool(or_zero)))
        return self

    def total(
        self,
        costs: Any,
        least: Number | None = None,
        most: Number | None = None,
        *,
        name: str | None = None,
    ) -> Self:
        """Over all parts together, the costs add up to within the limits; see `minimise_total`."""
        low, high = _limits(least, most)
        name = (
            name
            or f"the total is {in_words(*(None if n is None else show(n) for n in (low, high)))}"
        )
        self._rules.listed.append(Overall(str(name), self._terms(costs), low, high))
        return self

    def sizes(
        self,
        least: int | None = None,
        most: int | None = None,
        *,
        parts: Iterable[str] | str | None = None,
    ) -> Self:
        """Each part, or each of these, has so many members."""
        self._rules.sizes(*_limits(least, most), self._scope(parts))
        return self

    def even_sizes(self) -> Self:
        """Sizes differ by at most one."""
        self._rules.listed += self._rules.shared_out("a size of {}", self._rules.size, self._shares)
        return self

    def count(
        self,
        items: Items,
        least: int | None = None,
        most: int | None = None,
        *,
        name: str = "these",
    ) -> Self:
        """Each part has so many of these items."""
        column, (low, high) = (
            Column.counting(f"count: {name}", self._some(items)),
            _limits(least, most),
        )
        self._rules.limit(f"each part has {in_words(low, high)} of {name}", column, low, high)
        return self

    def max_load(self, weights: Numbers, most: Number) -> Self:
        return self.row(weights, most=most)

    def together(self, *items: Hashable) -> Self:
        self._rules.together(self._some(items, 2))
        return self

    def apart(self, *items: Hashable) -> Self:
        """No two of these share a part."""
        self._rules.apart(self._some(items, 2))
        return self

    def not_alone(self, *items: Hashable) -> Self:
        """No part has exactly one of these."""
        members = self._some(items)
        self._rules.not_alone(
            members, f"a place among {len(members)}, such as {self._rules.names[members[0]]},"
        )
        return self

    def with_one_of(self, item: Hashable, others: Items) -> Self:
        self._rules.listed.append(self._with_one_of(item, others))
        return self

    def fix(self, item: Hashable, part: str) -> Self:
        self._rules.fix(self._ground.position(item, "item"), self._kind(part))
        return self

    def forbid(self, item: Hashable, part: str) -> Self:
        e, kind = self._ground.position(item, "item"), self._kind(part)
        name = f"{self._rules.names[e]} is not in {part}"
        self._rules.limit(name, Column.counting(name, [e]), most=0, kinds=(kind,))
        return self

    def max_moves(self, origin: Mapping[Hashable, str], most: int) -> Self:
        """At most so many items leave the part that `origin` has them in."""
        count = whole(most, "most")
        self._rules.listed.append(
            Overall(f"at most {count} move", self._moves(origin), None, mpq(count))
        )
        return self

    # Objectives, the most important first

    def wish(self, item: Hashable, others: Items) -> Self:
        """As many as possible are with one of their `others`. All wishes count as one objective."""
        return self._soft(Objective(WISHES, "misses"), [self._with_one_of(item, others)])

    def even_counts(self, items: Items, *, name: str = "these") -> Self:
        """Each part is as near as can be to an equal share of these. All such count as one."""
        column, title = (
            Column.counting(f"count: {name}", self._some(items)),
            name.replace("{", "{{").replace("}", "}}"),
        )
        return self._soft(
            Objective(COUNTS, "worst-miss"),
            self._rules.shared_out(f"{{}} of {title}", column, self._shares),
        )

    def minimise_spread(
        self, *weights: Numbers, means: bool = False, name: str | None = None
    ) -> Self:
        """Of the parts' totals or means. Each of several columns counts in its largest entry."""
        columns = [self._column(own, "weights") for own in weights] or [self._rules.size]
        terms = ((own, Term(own, None, 1 / scale_of(own, len(columns)))) for own in columns)
        measures = tuple(Measure(own.name, (term,), bool(means)) for own, term in terms)
        if means:
            self._rules.sizes(1, None)  # an empty part has no mean
        return self._add(
            Objective(
                name or "worst " * bool(columns[1:]) + "spread" + " of means" * means,
                "spread",
                measures,
            )
        )

    def minimise_greatest(self, weights: Any, *, name: str = "makespan") -> Self:
        """The greatest total of any part. `weights` may be a map from parts to their own."""
        terms, rules = self._terms(weights, "weights"), self._rules
        is_signed = any(term.column and term.column.is_signed for term in terms)
        may_be_unseen = terms[0].kinds is not None and len(terms) < len(rules.kinds)
        may_be_unseen |= not any(rules.copies_of(e).least for e in range(len(rules.names)))
        if is_signed and rules.kinds[0].optional and may_be_unseen:
            cause = (
                "must not be negative, since no part need be used, and none has a greatest total"
            )
            raise InputError("weights", cause)
        return self._add(Objective(name, "greatest", (Measure(name, terms),)))

    def minimise_total(self, costs: Any, *, name: str = "cost") -> Self:
        """`costs` are of the items, or a map from the names of parts to the items' costs there."""
        return self._add(Objective.total(name, self._terms(costs)))

    def minimise_parts(self, costs: Mapping[str, Number] | None = None) -> Self:
        """The number of parts that are used, or what using them costs."""
        if not any(kind.optional for kind in self._rules.kinds):
            raise InputError("minimise_parts", "needs a model with optional_parts=True")
        if costs is None:
            return self._add(Objective.total("number of parts", [Term(None, constant=ONE)]))
        priced = (
            (self._kind(part), rational(cost, f"costs[{quoted(part)}]"))
            for part, cost in costs.items()
        )
        return self._add(
            Objective.total("cost of the parts", (Term(None, (k,), ONE, c) for k, c in priced))
        )

    def minimise_moves(self, origin: Mapping[Hashable, str]) -> Self:
        return self._add(Objective.total(MOVES, self._moves(origin)))

    # Answers

    def solve(
        self,
        *,
        exact: bool = False,
        seed: int | None = None,
        time_limit: float | None = None,
        memory_limit: int | None = None,
    ) -> Split:
        """Raises `Impossible`, with a certificate that names the rules, if they cannot be kept."""
        return solved(self._stated(), Budget(time_limit), manner_of(exact, memory_limit, seed))

    def audit(
        self,
        answer: Any,
        *,
        exact: bool = False,
        seed: int | None = None,
        time_limit: float | None = None,
        memory_limit: int | None = None,
    ) -> Audit:
        """Judge an answer, in any form that `certify.audit` takes."""
        budget, stated = Budget(time_limit), self._stated()
        places = read_answer(answer, stated.model.elements, stated.labels)
        named = [kind.name for kind in stated.model.kinds if kind.name for _ in range(kind.count)]
        if (
            isinstance(answer, list | tuple)
            and not {name for own in places for name in own} & set(named)
            and all(k.count == 1 for k in stated.model.kinds)
        ):
            # A list of parts has them in the model's order.
            places = [
                [dict(enumerate(named, 1)).get(int(n), n) if n.isdecimal() else n for n in own]
                for own in places
            ]
        return audited(stated, places, budget, manner_of(exact, memory_limit, seed))

    def _stated(self) -> Stated:
        rules, instance, objectives = self._rules, self._instance, list(self._objectives)
        copies = rules.copies and list(rules.copies)
        model = SplitModel(
            rules.names, rules.kinds, list(rules.listed), objectives, copies, instance.matroid
        )
        headline = next((j for j, own in enumerate(objectives) if own.measures), 0)
        homes = [(e, self._kind_of.get(name)) for e, name in enumerate(self._origin) if name]
        hint = [
            Part(k, own)
            for k in range(len(rules.kinds))
            if (own := [e for e, at in homes if at == k])
        ]
        return Stated(
            model,
            self._ground.labels,
            headline,
            instance,
            instance.notes,
            origin=self._origin,
            hint=hint,
        )

    @property
    def _shares(self) -> list[mpq]:
        return [mpq(1, sum(kind.count for kind in self._rules.kinds))]

    def _add(self, objective: Objective) -> Self:
        names = [own.name for own in self._objectives]
        number = sum(name.startswith(objective.name) for name in names) + 1
        self._objectives.append(
            objective._replace(name=f"{objective.name} {number}")
            if objective.name in names
            else objective
        )
        return self

    def _soft(self, objective: Objective, rules: Iterable[Rule]) -> Self:
        if objective.name not in (own.name for own in self._objectives):
            self._objectives.append(objective)
        at = [own.name for own in self._objectives].index(objective.name)
        self._objectives[at] = objective._replace(rules=(*self._objectives[at].rules, *rules))
        return self

    def _some(self, items: Items, fewest: int = 1, place: str = "items") -> list[int]:
        if not isinstance(items, Iterable):
            raise InputError(place, f"expected some items, found {quoted(items)}")
        if len(members := self._ground.indices(items, place)) < fewest:
            raise InputError(place, f"expected at least {fewest}, found {len(members)}")
        return members

    def _with_one_of(self, item: Hashable, others: Items) -> Rule:
        e, friends = self._ground.position(item, "item"), self._some(others, place="others")
        if e in friends:
            raise InputError("others", f"{quoted(item)} is among its own")
        return self._rules.with_one_of(e, friends)

    def _kind(self, part: str) -> int:
        if "" in self._kind_of:
            raise InputError(
                "part", f"there is no part {quoted(part)}, since the parts have no names"
            )
        return look_up(self._kind_of, part, "part", "part")

    def _scope(self, parts: Iterable[str] | str | None) -> Kinds:
        listed = [parts] if isinstance(parts, str) else parts
        return None if listed is None else tuple(sorted(set(map(self._kind, listed))))

    def _column(self, numbers: Numbers, place: str, name: str | None = None) -> Column:
        name = name or (
            numbers
            if isinstance(numbers, str)
            else place.removesuffix("s")
            if place != "entries"
            else "its row"
        )
        if hasattr(numbers, "items"):
            pairs = list(numbers.items())
            members = self._ground.indices((label for label, _ in pairs), place)
            return Column(
                name, members, [rational(v, f"{place}[{quoted(label)}]") for label, v in pairs]
            )
        try:
            values = matroid_problem(self._instance, weights=numbers, negative=True).weights
        except InputError as error:
            raise InputError(error.place.replace("weights", place, 1), error.cause) from None
        return Column.dense(name, values or [])

    def _terms(self, numbers: Any, place: str = "costs") -> tuple[Term, ...]:
        by_part = isinstance(numbers, Mapping) and any(
            isinstance(own, Iterable) and not isinstance(own, str) for own in numbers.values()
        )
        if not by_part:
            return (Term(self._column(numbers, place)),)
        name = place.removesuffix("s")
        return tuple(
            Term(self._column(own, f"{place}[{quoted(part)}]", name), (self._kind(part),))
            for part, own in numbers.items()
        )

    def _moves(self, origin: Mapping[Hashable, str]) -> tuple[Term, ...]:
        homes = dict(zip(self._ground.indices(origin, "origin"), map(name_of, origin.values())))
        if "" in self._kind_of:
            raise InputError("origin", "names parts, but the model's have no names")
        self._origin = [homes.get(e) for e in range(self._ground.size)]
        return self._rules.moves({e: self._kind_of.get(name) for e, name in homes.items()})


def _instance_of(items: Any, reading: ReadingKeywords) -> MatroidInstance:
    is_file = isinstance(items, os.PathLike) or (
        isinstance(items, str) and (os.path.exists(items) or "." in items)
    )
    is_loaded = (
        isinstance(items, Matroid | Mapping)
        or hasattr(items, "columns")
        or hasattr(items, "is_multigraph")
    )
    if not (is_file or is_loaded):
        if not isinstance(items, Iterable):
            raise InputError(
                "items", f"expected labels, a matroid or a table, found {quoted(items)}"
            )
        items = list(items)
        if all(isinstance(item, Hashable) for item in items):
            return MatroidInstance(Uniform(items, 0).elements, element_labels=items)
    loaded = load(items, **reading)
    require_plain(replace(loaded, negative_weight=None))
    return matroid_problem(loaded, negative=True)


def _kinds_of(parts: Any, optional: bool) -> Sequence[PartKind]:
    if not isinstance(parts, Iterable) or isinstance(parts, str):
        return [PartKind("", whole(parts, "parts", least=1, most=MOST_PARTS), optional)]
    counts = parts.items() if isinstance(parts, Mapping) else ((name, 1) for name in parts)
    kinds = [
        PartKind(
            name_of(name), whole(n, f"parts[{quoted(name)}]", least=1, most=MOST_PARTS), optional
        )
        for name, n in counts
    ]
    if not kinds or not all(kind.name for kind in kinds):
        raise InputError("parts", "expected a number, or names that are not empty")
    return kinds


def _limits(least: Any, most: Any) -> tuple[Any, Any]:
    low, high = (
        None if n is None else rational(n, key) for key, n in (("least", least), ("most", most))
    )
    if low is None and high is None:
        raise InputError("least", "give it, or most, or both")
    if low is not None and high is not None and low > high:
        raise InputError("least", f"is {show(low)}, which is above most, {show(high)}")
    return low, high
