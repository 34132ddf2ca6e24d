"""What is asked of a roster, and how a split of it is measured."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any, NamedTuple

from gmpy2 import mpq

from certify.ground.certificate import Json
from certify.ground.display import counted
from certify.ground.errors import InputError
from certify.ground.numbers import common_scale, quoted, rational, show, texts, whole
from certify.ground.written import Notation
from certify.inputs import Loaded, Vector, matroid_problem, require_no_rules
from certify.inputs.part_limits import MOST_PARTS
from certify.things.instances import Category, Instance, ItemList, MatroidInstance, Score
from certify.things.rosters import Roster

ZERO = mpq(0)

# Numbers in a list, or as the command line has them: "20,20,36".
Amounts = Iterable[Any] | str
# The part of each person.
Split = list[int]


class Group(NamedTuple):
    """The people who have one value in a column."""

    column: str
    value: str
    people: list[int]


def groups_in(column: Category) -> list[Group]:
    people = defaultdict(list)
    for e, value in enumerate(column.values):
        if value:
            people[value].append(e)
    return [Group(column.name, value, own) for value, own in people.items()]


def is_for_teams(loaded: Loaded, weights: Vector | None = None) -> bool:
    """Whether the input has several columns, people together or apart, or negative scores."""
    if isinstance(loaded, ItemList) and not loaded.is_plain:
        return True
    if not isinstance(loaded, ItemList | MatroidInstance) or getattr(loaded, "matroid", None):
        return False
    return bool(matroid_problem(loaded, weights=weights, negative=True).negative_weight)


def roster_of(loaded: Loaded, weights: Vector | None = None) -> Roster:
    """The instance of a certificate. `weights` take the place of the first column of scores."""
    require_no_rules(loaded, but=("weight", "group", "together", "apart"))
    given = matroid_problem(loaded, weights=weights, negative=True, several=True)
    if given.matroid is not None:
        raise InputError("instance", "unequal parts are for a list or table of people or items")
    if isinstance(loaded, ItemList) and weights is None:
        return Roster.of(loaded)
    roster = Roster.of(loaded) if isinstance(loaded, ItemList) else Roster(given.elements)
    name, notation = (
        weights if isinstance(weights, str) else "weight",
        given.notations.get("weight"),
    )
    first = [] if given.weights is None else [Score(name, given.weights, notation or Notation())]
    reading = {aside.name: getattr(given, aside.name) for aside in fields(Instance)}
    reading["scores"] = (*first, *roster.scores[1:])
    return replace(roster, labels=given.element_labels, **reading)


@dataclass(frozen=True)
class Request:
    """Part p should get `shares[p]` of everything. `asked` has the claim's fields that say so."""

    roster: Roster
    shares: list[mpq]
    asked: Json

    @classmethod
    def of(cls, roster: Roster, k: Any, sizes: Amounts | None, shares: Amounts | None) -> Request:
        if sizes is not None and shares is not None:
            raise InputError("sizes", "cannot be used with shares")
        count = None if k is None else whole(k, "k", least=1, most=MOST_PARTS)
        key, given = ("shares", shares) if sizes is None else ("sizes", sizes)
        if given is None:
            if count is None:
                raise InputError("k", "missing; give the number of parts, or --sizes or --shares")
            return cls(roster, [mpq(1, count)] * count, {"k": count})
        amounts = _read_amounts(given, key)
        if count not in (None, len(amounts)):
            raise InputError("k", f"is {count}, but there are {len(amounts)} {key}")
        total, people = sum(amounts, ZERO), len(roster.elements)
        if key == "sizes" and total != people:
            raise InputError(
                key, f"add up to {show(total)}, but there are {counted(people, 'item')}"
            )
        asked = {"k": len(amounts), key: texts(amounts)}
        return cls(roster, [amount / total for amount in amounts], asked)

    @property
    def k(self) -> int:
        return len(self.shares)

    @property
    def size(self) -> int:
        return len(self.roster.elements)

    @cached_property
    def is_equal(self) -> bool:
        return len(set(self.shares)) == 1

    @cached_property
    def sizes(self) -> list[tuple[int, int]]:
        """Each part's least and greatest size. Shares of a weight leave that free."""
        by_weight = "shares" in self.asked and self.roster.scores
        return [(0, self.size)] * self.k if by_weight else self.windows(self.size)

    def windows(self, count: int) -> list[tuple[int, int]]:
        """The floor and the ceiling of each part's share of so many people."""
        if self.is_equal:
            return [(count // self.k, -(-count // self.k))] * self.k
        return [(int(count * share // 1), -int(-count * share // 1)) for share in self.shares]

    @cached_property
    def categories(self) -> list[list[Group]]:
        return list(map(groups_in, self.roster.categories))

    @cached_property
    def together(self) -> list[Group]:
        return [group for column in self.roster.together for group in groups_in(column)]

    @cached_property
    def apart(self) -> list[Group]:
        return [group for column in self.roster.apart for group in groups_in(column)]

    @cached_property
    def bundles(self) -> list[list[int]]:
        """The people who stay together, directly or through others, in order of first members."""
        if not self.together:
            return [[e] for e in range(self.size)]
        from networkx.utils import UnionFind

        tied = UnionFind(range(self.size))
        for group in self.together:
            tied.union(*group.people)
        return sorted(map(sorted, tied.to_sets()))

    @cached_property
    def bundle_of(self) -> list[int]:
        place = {e: b for b, bundle in enumerate(self.bundles) for e in bundle}
        return [place[e] for e in range(self.size)]

    @cached_property
    def scales(self) -> list[mpq]:
        """One column counts as it is. Each of several counts in its own largest entry."""
        largest = [max(map(abs, score.values), default=ZERO) for score in self.roster.scores]
        return (
            [value or mpq(1) for value in largest] if len(largest) > 1 else [mpq(1)] * len(largest)
        )

    @cached_property
    def amounts(self) -> list[list[mpq]]:
        """For each column of scores, what each bundle adds to it, in that column's scale."""
        return [
            [sum(score.values[e] for e in bundle) / scale for bundle in self.bundles]
            for score, scale in zip(self.roster.scores, self.scales)
        ]

    @cached_property
    def magnitudes(self) -> list[list[mpq]]:
        """The same, with every entry taken as positive."""
        return [
            [sum(abs(score.values[e]) for e in bundle) / scale for bundle in self.bundles]
            for score, scale in zip(self.roster.scores, self.scales)
        ]

    def keeps_rules(self, split: Split) -> bool:
        """Whether a split that keeps the bundles also has its sizes, and people apart."""
        sizes = Counter(split)
        sized = all(low <= sizes[p] <= high for p, (low, high) in enumerate(self.sizes))
        return sized and all(len({split[e] for e in g.people}) == len(g.people) for g in self.apart)

    def misses(self, split: Split) -> list[int]:
        """For each category column, how far a count lies outside its window."""
        return [max((self._miss(g, split) for g in own), default=0) for own in self.categories]

    def _miss(self, group: Group, split: Split) -> int:
        counts = Counter(split[e] for e in group.people)
        if self.is_equal and len(group.people) < self.k:
            return max(counts.values()) - 1
        windows = enumerate(self.windows(len(group.people)))
        return max(max(0, low - counts[p], counts[p] - high) for p, (low, high) in windows)

    def loads(self, score: Score, split: Split) -> list[mpq]:
        loads = [ZERO] * self.k
        for part, value in zip(split, score.values):
            loads[part] += value
        return loads

    def spread(self, loads: Sequence[mpq]) -> mpq:
        """The most that a part is above its share of the total, plus the most that one is below."""
        total = sum(loads, ZERO)
        errors = [load - share * total for load, share in zip(loads, self.shares)]
        return max(errors) - min(errors)

    def scaled_spread(self, split: Split) -> mpq:
        spreads = (self.spread(self.loads(score, split)) for score in self.roster.scores)
        return max((spread / scale for spread, scale in zip(spreads, self.scales)), default=ZERO)

    def nearest_loads(self, total: int) -> list[int]:
        """The whole loads of least spread: the largest remainders go up."""
        targets = [share * total for share in self.shares]
        loads = [int(target // 1) for target in targets]
        for part in sorted(range(self.k), key=lambda p: loads[p] - targets[p])[
            : total - sum(loads)
        ]:
            loads[part] += 1
        return loads

    @cached_property
    def plain_bound(self) -> mpq:
        """No scaled spread is less, since each column's loads are whole numbers of its unit."""
        bound = ZERO
        for score, scale in zip(self.roster.scores, self.scales):
            units, unit = common_scale(score.values)
            bound = max(bound, self.spread(self.nearest_loads(sum(units))) * unit / scale)
        return bound

    def theorem_bound(self) -> mpq:
        """Twice Theorem 10's 2Δ·max W. A column with both signs is the difference of two rows."""
        scores, largest = self.roster.scores, ZERO
        for score, magnitudes in zip(scores, self.magnitudes):
            rows = 1 + (min(score.values, default=ZERO) < 0 < max(score.values))
            largest = max(largest, rows * max(magnitudes, default=ZERO))
        return 4 * len(scores) * largest


def _read_amounts(given: Amounts, key: str) -> list[mpq]:
    if not isinstance(given, Iterable):
        raise InputError(key, f"expected a number for each part, found {quoted(given)}")
    entries = given.split(",") if isinstance(given, str) else list(given)
    if not entries:
        raise InputError(key, "is empty; give a number for each part")
    if key == "shares" and all(isinstance(e, str) and e.strip().endswith("%") for e in entries):
        entries = [entry.strip()[:-1] for entry in entries]
    amounts = []
    for at, entry in enumerate(entries):
        place = f"{key}[{at}]"
        amounts.append(rational(entry, place))
        if amounts[-1] <= 0 or (key == "sizes" and amounts[-1] % 1):
            kind = "a positive whole number" if key == "sizes" else "positive"
            raise InputError(place, f"must be {kind}, found {show(amounts[-1])}")
    return amounts
