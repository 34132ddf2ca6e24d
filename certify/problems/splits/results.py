"""The result of a question that has the kind `split`."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from gmpy2 import mpq

from certify.answers import claims
from certify.answers.certificate import Certificate
from certify.answers.columns import AnswerColumn
from certify.answers.notation import in_notation
from certify.answers.results import Result
from certify.models.splits.model import ZERO, Term
from certify.models.splits.written import answer_from
from certify.problems.splits.posing.objectives import WISHES
from certify.problems.splits.posing.pose import Stated
from certify.problems.splits.telling import (
    Overview,
    PartTotals,
    Quality,
    beside_names,
    means_remark,
    nouns_of,
)
from certify.values.display import listing, printable, table, wrapped


class Move(NamedTuple):
    """`origin` is None for a newcomer."""

    item: Hashable
    origin: str | None
    part: str


def written(amounts: PartTotals) -> list[str]:
    return ["" if own is None else in_notation(own, amounts.notation) for own in amounts.totals]


def shown_amounts(layout: Overview, nouns: tuple[str, str]) -> list[PartTotals]:
    """The totals, the means where those are levelled, and what is left of a part that is filled."""
    model, amounts = layout.model, list(layout.amounts)
    if any("of means" in own.name or any(m.mean for m in own.measures) for own in model.objectives):
        amounts += [layout.means(own) for own in amounts if own.title not in ("cost", "profit")]
    if any(limit is not None for limit in layout.limits):
        notation, is_bar = amounts[0].notation, nouns[0] == "bar"
        if len(set(layout.limits)) > 1 or model.kinds[1:]:
            amounts.insert(
                1, PartTotals("of stock" if is_bar else "limit", layout.limits, notation)
            )
        if any(kind.optional for kind in model.kinds):
            amounts.append(PartTotals("offcut" if is_bar else "left", layout.spare, notation))
    return amounts


def tables_of(layout: Overview, nouns: tuple[str, str]) -> Iterator[str]:
    answer, (beside, apart) = layout.answer, beside_names(layout.counts)
    repeats = any(part.repeats > 1 for part in answer)
    columns = [(nouns[0], list(layout.names))]
    columns += [("repeats", [f"{part.repeats:,}" for part in answer])] * repeats
    columns.append(("size", [f"{part.size:,}" for part in answer]))
    columns += [(own.title, written(own)) for own in shown_amounts(layout, nouns)]
    columns += [(title, list(map(str, counts))) for title, counts in beside.items()]
    columns.append((nouns[1], [listing(layout.members(p), 44) for p in range(len(answer))]))
    yield table([title for title, _ in columns], list(zip(*(cells for _, cells in columns))))
    for category, values in apart.items():
        rows = zip((f"{nouns[0]} {name}" for name in layout.names), *values.values())
        yield table([category, *values], [list(map(str, row)) for row in rows])


@dataclass(frozen=True, kw_only=True, repr=False)
class Split(Result):
    """`parts` holds the caller's own labels, once for each copy. Part p is called `names[p]`.

    It stands for `repeats[p]` equal parts. `value` is that of the objective that the command is
    for, and no split is below `lower_bound` in it, unless it is worse in an earlier objective.
    `values` and `lower_bounds` have every objective, by name and in order.
    """

    value: mpq
    lower_bound: mpq
    values: dict[str, mpq]
    lower_bounds: dict[str, mpq]
    _stated: Stated
    _layout: Overview

    @staticmethod
    def fields_of(
        stated: Stated, certificate: Certificate, names: Sequence[str] | None = None
    ) -> dict[str, Any]:
        """A result is read off the checked claim, so the two cannot differ."""
        claim, model = certificate.claim_as(claims.SplitClaim), stated.model
        answer = (
            answer_from(model, certificate.claim_as(claims.PartsFields)) if "parts" in claim else ()
        )
        titles = [own.name for own in model.objectives]
        return {
            "certificate": certificate,
            "notes": stated.notes,
            "value": mpq(claim.get("value", 0)),
            "lower_bound": mpq(claim.get("lower_bound", 0)),
            "values": dict(zip(titles, map(mpq, claim.get("values", ())))),
            "lower_bounds": dict(zip(titles, map(mpq, claim.get("lower_bounds", ())))),
            "_stated": stated,
            "_layout": Overview(model, answer, stated.notations, names),
        }

    @cached_property
    def parts(self) -> list[list[Hashable]]:
        return [[self._stated.labels[e] for e in part.listed()] for part in self._layout.answer]

    @property
    def names(self) -> list[str]:
        return list(self._layout.names)

    @property
    def repeats(self) -> list[int]:
        return [part.repeats for part in self._layout.answer]

    @property
    def optimal(self) -> bool:
        """Whether every objective meets its bound."""
        return self.values == self.lower_bounds

    @property
    def totals(self) -> dict[str, list[mpq]]:
        """For each column of numbers, each part's total."""
        return {own.title: [total or ZERO for total in own.totals] for own in self._layout.amounts}

    @property
    def loads(self) -> list[mpq]:
        """The totals of the first such column, or else the sizes."""
        return next(iter(self.totals.values()), [mpq(part.size) for part in self._layout.answer])

    @property
    def counts(self) -> dict[str, dict[str, list[int]]]:
        return self._layout.counts

    def _of_type(self, objective_type: str, otherwise: mpq) -> mpq:
        objectives, at = self._stated.model.objectives, self._stated.headline
        is_own = self.values and objectives[at].type == objective_type
        return self.values[objectives[at].name] if is_own else otherwise

    @property
    def spread(self) -> mpq:
        return self._of_type(
            "spread", max(self.loads, default=ZERO) - min(self.loads, default=ZERO)
        )

    @property
    def makespan(self) -> mpq:
        return self._of_type("greatest", max(self.loads, default=ZERO))

    @property
    def cost(self) -> mpq:
        return self._of_type("total", ZERO)

    @property
    def chosen(self) -> list[Hashable] | dict[Hashable, Any]:
        """What a single part holds; or else each item's part, or its list of parts."""
        if self._is_choice:
            return [label for part in self.parts for label in part]
        homes = zip(self._stated.labels, self._layout.tally.homes)
        listed = {label: [self._layout.names[p] for p, _ in own] for label, own in homes if own}
        is_single = all(len(own) == 1 for own in listed.values())
        return {label: own[0] for label, own in listed.items()} if is_single else listed

    @property
    def _is_choice(self) -> bool:
        model = self._stated.model
        return sum(k.count for k in model.kinds) == 1 and any(
            not own.least for own in model.copies or ()
        )

    @cached_property
    def moves(self) -> list[Move]:
        """Who leaves their part, and where each newcomer goes."""
        stated, layout = self._stated, self._layout
        return [
            Move(label, origin, layout.names[p])
            for label, origin, homes in zip(stated.labels, stated.origin, layout.tally.homes)
            for p, _ in homes
            if stated.model.kinds[layout.answer[p].kind].name != origin
        ]

    def _column(self) -> AnswerColumn:
        layout, model = self._layout, self._stated.model
        rows = self._stated.rows or range(model.size)
        names = dict(zip(reversed(rows), reversed(model.elements)))
        count = len(self._stated.source.counts or ()) or model.size
        places: list[dict[str, int]] = [{} for _ in range(count)]
        for row, homes in zip(rows, layout.tally.homes):
            for p, copies in homes:
                name = layout.names[p]
                places[row][name] = places[row].get(name, 0) + copies
        numbered = not any(kind.name for kind in model.kinds) and layout.names[:1] == ["1"]
        runs = {name for name, part in zip(layout.names, layout.answer) if part.repeats > 1}
        values = [bool(own) if self._is_choice else _cell(own, numbered, runs) for own in places]
        heading, own_table = "chosen" if self._is_choice else "part", self.certificate.table
        if own_table and own_table.row_is == "edge":
            edges, machines = (getattr(self._stated.source, key) for key in ("edges", "machines"))
            return AnswerColumn(
                "chosen", [machines[edge.machine] in places[edge.job] for edge in edges]
            )
        return AnswerColumn(
            heading, values, [("name",), *((names.get(row, ""),) for row in range(count))]
        )

    def _answer(self) -> str:
        return "\n".join([*self._parts(self._layout), *self._rules(), *self._quality()])

    def _parts(self, layout: Overview) -> Iterator[str]:
        if not self._is_choice:
            yield from tables_of(layout, nouns_of(layout.model))
        for p, part in enumerate(layout.answer if self._is_choice else ()):
            yield wrapped(f"Chosen ({part.size:,}): ", listing(layout.members(p)))

    def _rules(self) -> Iterator[str]:
        names = list(dict.fromkeys(rule.name for rule in self._stated.model.rules))
        if len(names) == 1:
            yield f"The rule is kept: {printable(names[0])}."
        elif names:
            yield f"{'Both' if len(names) == 2 else f'All {len(names):,}'} rules are kept."

    def _quality(self) -> Iterator[str]:
        model, layout = self._stated.model, self._layout
        quality = Quality(
            model, self.certificate.claim_as(claims.SplitClaim), self._stated.notations
        )
        for j, (objective, value) in enumerate(zip(model.objectives, quality.values)):
            yield quality.stated(j, value)
            if objective.name == WISHES and value:
                yield wrapped("Without: ", listing(layout.unmet_wishes(), 200))
            if objective.name == "spread":
                yield from self._means(objective.measures[0].terms)
        if self.moves:
            rows = [(str(item), origin or "(new)", part) for item, origin, part in self.moves]
            yield table(("who", "from", "to"), rows)
        yield from quality.closeness()
        if not self.optimal:
            yield "A limit ended the search." if self.undecided else "--exact finds the optimum."

    def _means(self, terms: Sequence[Term]) -> list[str]:
        """Where totals are to be equal, though sizes differ."""
        layout, is_equal = self._layout, len({term[2:] for term in terms}) == 1
        if not (is_equal and layout.amounts and len({part.size for part in layout.answer}) > 1):
            return []
        _, means, notation = layout.means(layout.amounts[0])
        return means_remark(means, notation, self.certificate.with_flags)


def _cell(places: dict[str, int], numbered: bool, runs: set[str]) -> Any:
    """A part's number or name; for copies, a list such as "2 × A; B". `runs` name several."""
    entries = [f"{n} × {name}" if n > 1 or name in runs else name for name, n in places.items()]
    cell = "; ".join(entries)
    return int(cell) if numbered and cell.isdecimal() else cell or None
