"""An answer to any model in the user's words, for the screen and the page alike.

All of it is read off the model and the checked claim, so a stored certificate reads the same.
"""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from gmpy2 import mpq

from certify.answers import claims
from certify.answers.notation import in_notation
from certify.models.splits.model import (
    ZERO,
    Answer,
    Column,
    Objective,
    Overall,
    Rule,
    SplitModel,
    Term,
)
from certify.models.splits.tally import Fault, Tally
from certify.problems.splits.posing.drafting import WITH_A_CUT
from certify.problems.splits.posing.goods import NOUNS
from certify.problems.splits.posing.objectives import COUNTS, MOVES, WISHES
from certify.values.display import counted, listing
from certify.values.names import naturally
from certify.values.numbers import approximate
from certify.values.written import Notation

# More counts than this would crowd the names out of the table, and more values make no table.
MOST_BESIDE_NAMES, MOST_VALUES = 6, 20
# A broken rule names so many of the parts that break it.
MOST_PARTS_NAMED = 3
# In a part of up to this size, each copy is drawn as a piece of its own.
MOST_PIECES = 60

_NUMBERED = re.compile(r"(?:row|line|item) [0-9]+")

# For each category, and each of its values, each part's count.
Counts = dict[str, dict[str, list[int]]]


class PartTotals(NamedTuple):
    """A column of the table of parts: a total, or None, for each."""

    title: str
    totals: list[mpq | None]
    notation: Notation | None


def part_names(model: SplitModel, answer: Answer) -> list[str]:
    """A kind's own name, numbered if it has several parts; or else the part's place.

    A part that is repeated has a run of numbers, such as "3–7".
    """
    seen, names = Counter[str](), []
    for part in answer:
        kind = model.kinds[part.kind]
        first = seen[kind.name] + 1
        seen[kind.name] += part.repeats
        run = f"{first}–{seen[kind.name]}" if part.repeats > 1 else str(first)
        names.append(
            f"{kind.name} {run}".lstrip() if kind.count > 1 or not kind.name else kind.name
        )
    return names


def nouns_of(model: SplitModel) -> tuple[str, str]:
    """What a part and its members are called. Only a part that is filled up is more than a part."""
    aims = {own.name for own in model.objectives}
    for noun, members in NOUNS.items():
        if f"number of {noun}s" in aims:
            return noun, members
    if "stock" in aims:
        return "bar", "pieces"
    return ("machine", "jobs") if "makespan" in aims else ("part", "members")


def beside_names(counts: Counts) -> tuple[dict[str, list[int]], Counts]:
    """The counts that fit beside the names, and the categories that need a table each."""
    shown = {name: own for name, own in counts.items() if 0 < len(own) <= MOST_VALUES}
    if sum(map(len, shown.values())) > MOST_BESIDE_NAMES:
        return {}, shown
    values = Counter(value for own in shown.values() for value in own)
    pairs = ((name, value, row) for name, own in shown.items() for value, row in own.items())
    return {
        v if values[v] == 1 and not v.isdigit() else f"{name} {v}": c for name, v, c in pairs
    }, {}


class Overview:
    """The tables of one answer."""

    def __init__(
        self,
        model: SplitModel,
        answer: Answer,
        notations: Mapping[str, Notation],
        names: Sequence[str] | None = None,
    ) -> None:
        self.model, self.answer, self.notations = model, answer, notations
        self.tally, self.names = Tally(model, answer), names or part_names(model, answer)

    def members(self, p: int) -> list[str]:
        held = Counter[str]()
        for e, copies in self.answer[p].held():
            held[self._titles[e]] += copies
        return [f"{held[name]} × {name}" if held[name] > 1 else name for name in naturally(held)]

    @cached_property
    def _titles(self) -> Sequence[str]:
        """Pieces without names of their own are known by their lengths."""
        model = self.model
        title, columns = next(iter(self._by_title.items()), ("", {}))
        has_copies = any(own.most > 1 for own in model.copies or ())
        if not (has_copies and columns and all(map(_NUMBERED.fullmatch, model.elements))):
            return model.elements
        column, notation = next(iter(columns.values())), self.notations.get(f"of {title}")
        return [in_notation(n * column.unit, notation) for n in column.listed(model.size)]

    @cached_property
    def _by_title(self) -> dict[str, dict[int, Column]]:
        """Columns of one name are one amount, which differs from kind to kind."""
        model, titled = self.model, defaultdict[str, dict[int, Column]](dict)
        terms = [t for own in model.objectives for measure in own.measures for t in measure.terms]
        owners: list[Rule | Term] = [
            *(Rule("", own) for own in model.shown),
            *terms,
            *model.part_rules,
        ]
        for owner in owners:
            column = owner.column
            if column and not model.is_size(column) and column.name != getattr(owner, "name", None):
                is_count = column.is_count and len(column.elements) < model.size
                if not is_count and not column.name.startswith("variation of "):
                    titled[column.name] |= dict.fromkeys(model.kinds_of(owner), column)
        return titled

    def _totals(self, columns: Mapping[int, Column]) -> list[mpq | None]:
        kinds = enumerate(part.kind for part in self.answer)
        return [self.tally.total(columns[k], p) if k in columns else None for p, k in kinds]

    @cached_property
    def amounts(self) -> list[PartTotals]:
        listed = []
        for title, columns in self._by_title.items():
            if not title.endswith(WITH_A_CUT):
                notation = self.notations.get(f"of {title}")
                sign = -1 if notation and notation.profits else 1
                totals = [total and sign * total for total in self._totals(columns)]
                listed.append(PartTotals("profit" if sign < 0 else title, totals, notation))
        return listed

    def pieces(self) -> tuple[str, list[list[tuple[int, mpq]]]]:
        """An amount that is nowhere negative, and what each member of each part adds to it."""
        title, columns = next(
            (
                own
                for own in self._by_title.items()
                if not any(c.is_signed for c in own[1].values())
            ),
            ("size", {}),
        )

        def amount(e: int, kind: int) -> mpq:
            column = columns.get(kind)
            return column.units.get(e, 0) * column.unit if column else mpq(not columns)

        return title, [
            [(e, n * amount(e, part.kind)) for e, n in part.held()]
            if part.size > MOST_PIECES
            else [(e, amount(e, part.kind)) for e in part.listed()]
            for part in self.answer
        ]

    def means(self, amounts: PartTotals) -> PartTotals:
        sizes = (part.size for part in self.answer)
        means = [
            None if own is None or not size else own / size
            for own, size in zip(amounts.totals, sizes)
        ]
        return PartTotals(f"mean {amounts.title}", means, amounts.notation)

    @cached_property
    def limits(self) -> list[mpq | None]:
        """Each part's greatest load, and then what is left of it after the last cut."""
        return [limit for limit, _ in self._room]

    @cached_property
    def spare(self) -> list[mpq | None]:
        return [spare for _, spare in self._room]

    @cached_property
    def _room(self) -> list[tuple[mpq | None, mpq | None]]:
        title = next(iter(self._by_title), "")
        rules = (own for own in self.model.part_rules if own.most is not None and not own.or_zero)
        loads = (own for own in rules if own.column.name.removesuffix(WITH_A_CUT) == title)
        by_kind = {kind: rule for rule in loads for kind in self.model.kinds_of(rule)}
        room: list[tuple[mpq | None, mpq | None]] = []
        for p, part in enumerate(self.answer):
            rule, plain = (
                by_kind.get(part.kind),
                self._by_title[title].get(part.kind) if title else None,
            )
            if rule is None or rule.most is None or plain is None or not plain.values:
                room.append((None, None))
                continue
            kerf = rule.column.values[0] - plain.values[0]
            room.append(
                (rule.most - kerf, max(ZERO, rule.most - kerf - self.tally.total(rule.column, p)))
            )
        return room

    @cached_property
    def counts(self) -> Counts:
        model, found = self.model, defaultdict[str, dict[str, Column]](dict)
        rules = [*model.part_rules, *(rule for own in model.objectives for rule in own.rules)]
        for rule in rules:
            category, colon, value = rule.column.name.partition(": ")
            if colon and rule.column.name != rule.name and rule.column.is_count:
                found[category][value] = rule.column
        parts = range(len(self.answer))
        return {
            category: {v: [int(self.tally.total(own[v], p)) for p in parts] for v in naturally(own)}
            for category, own in found.items()
        }

    def moves(self) -> list[tuple[str, str, str]]:
        """Who leaves which part for which. A move counts in each kind but the one it leaves."""
        model, counted_moves = self.model, (o for o in self.model.objectives if o.name == MOVES)
        terms = model.by_kind(term for own in counted_moves for term in own.measures[0].terms)
        movers = {kind: term.column.units for kind, term in terms.items() if term.column}
        moves = []
        for name, part in zip(self.names, self.answer):
            for e in (e for e in part.members if e in movers.get(part.kind, ())):
                homes = (k.name for at, k in enumerate(model.kinds) if e not in movers.get(at, ()))
                moves.append((model.elements[e], next(homes, "a part that is gone"), name))
        return moves

    def unmet_wishes(self) -> list[str]:
        wishes = (rule for own in self.model.objectives if own.name == WISHES for rule in own.rules)
        unmet = (rule.column.elements[0] for rule in wishes if self.tally.misses(rule))
        return naturally(self.model.elements[e] for e in unmet)

    def fault_in_words(self, fault: Fault) -> str:
        model, (what, at) = self.model, fault
        if what == "count":
            found = sum(part.repeats for part in self.answer if part.kind == at)
            return f"there are {counted(found, 'part')}, not {model.kinds[at].count:,}"
        if what == "matroid":
            members = self.answer[at].members
            kept = model.matroid.greedy(members) if model.matroid else members
            extra = listing([model.elements[e] for e in members if e not in kept])
            cause = f"; it would be without {extra}" * bool(extra)
            return f"part {self.names[at]} is not independent{cause}"
        if what == "rule":
            return self._broken(model.rules[at])
        homes = listing([self.names[p] for p, _ in self.tally.homes[at]])
        if what == "only":
            return f"{model.elements[at]} may not be in {homes}"
        placed = sum(copies * self.answer[p].repeats for p, copies in self.tally.homes[at])
        if not placed:
            return f"{model.elements[at]} is in no part"
        return f"{model.elements[at]} is placed {counted(placed, 'time')}, in {homes}"

    def _broken(self, rule: Rule | Overall) -> str:
        if isinstance(rule, Overall):
            return f"{rule.name}; here it comes to {in_notation(self.tally.overall(rule), None)}"
        parts, concerned = list(self.tally.misses(rule)), rule.column.units
        places = []
        for p in parts[:MOST_PARTS_NAMED]:
            names = [self.model.elements[e] for e in self.answer[p].members if e in concerned]
            places.append(f"part {self.names[p]} has {listing(naturally(names)) or 'none'}")
        more = f", and {len(parts) - MOST_PARTS_NAMED:,} more parts break it" * (
            len(parts) > MOST_PARTS_NAMED
        )
        return f"{rule.name}; but {'; '.join(places)}{more}"


class Quality:
    """The values of a claim, and how close to the best they are proved to be."""

    def __init__(
        self, model: SplitModel, claim: claims.SplitClaim, notations: Mapping[str, Notation]
    ) -> None:
        self.objectives, self.notations = model.objectives, notations
        self.values = list(map(mpq, claim.get("values", ())))
        self.bounds = list(map(mpq, claim.get("lower_bounds", ())))
        self.headline = claim.get("objective", 0)

    def _is_profit(self, objective: Objective) -> bool:
        return self.notations.get(f"of {objective.name}", Notation()).profits

    def noun(self, j: int) -> str:
        return "profit" if self._is_profit(self.objectives[j]) else self.objectives[j].name

    def amount(self, j: int, value: mpq) -> str:
        objective = self.objectives[j]
        notation = self.notations.get(f"of {objective.name}")
        if objective.name.startswith("worst ") and objective.measures[1:]:
            return percentage(value)
        return in_notation(-value if self._is_profit(objective) else value, notation)

    def stated(self, j: int, value: mpq) -> str:
        objective = self.objectives[j]
        if objective.name == WISHES:
            wishes = len(objective.rules)
            met = "All" if not value else f"{wishes - value} of"
            return f"{met} {wishes:,} with a wish are with someone they named."
        if objective.name == COUNTS:
            near = f"is within {value} of" if value else "has"
            return f"Each part {near} its share of each group, rounded up or down."
        relative = " of its column's largest entry" * (
            objective.name.startswith("worst ") and bool(objective.measures[1:])
        )
        return f"{self.noun(j)[:1].upper()}{self.noun(j)[1:]} {self.amount(j, value)}{relative}."

    @property
    def is_optimal(self) -> bool:
        return self.values == self.bounds

    def bounded(self, j: int) -> str:
        """What is proved of an objective, and among which answers."""
        earlier = " and ".join(map(self.noun, range(j)))
        noun, is_profit = self.noun(j), self._is_profit(self.objectives[j])
        if not self.bounds[j] and self.values[j]:
            return f"A {'higher' if is_profit else 'lower'} {noun} is not ruled out"
        said = f"no {noun} is {'above' if is_profit else 'below'} {self.amount(j, self.bounds[j])}"
        return f"At that {earlier}, {said}" if earlier else said.replace("no", "No", 1)

    def closeness(self) -> Iterator[str]:
        if self.is_optimal:
            yield "That is optimal."
            return
        for j, (value, bound) in enumerate(zip(self.values, self.bounds)):
            if bound < value or (j == self.headline and value):
                yield f"{self.bounded(j)}."


def percentage(value: mpq) -> str:
    return f"{approximate(100 * value, 3)}%" if value < 1 else f"{int(-(-100 * value // 1)):,}%"


def means_remark(
    means: Sequence[mpq | None], notation: Notation | None, with_flags: bool
) -> list[str]:
    """Equal totals put the weaker into the larger parts, which the totals do not show."""
    known = [
        mpq(round(100 * own), 100) if abs(own) > 1 else own for own in means if own is not None
    ]
    if len(set(known)) < 2:
        return []
    low, high = in_notation(min(known), notation), in_notation(max(known), notation)
    option = "--balance means" if with_flags else 'balance="means"'
    return [f"Sizes differ, so the means run from {low} to {high}; {option} levels those."]
