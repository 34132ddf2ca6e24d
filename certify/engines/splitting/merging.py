"""Elements that a question cannot tell apart, as one element with copies."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import replace
from functools import cached_property

from gmpy2 import mpq

from certify.engines.improving.splitting import Range
from certify.engines.splitting.capped import Capped, PartClass
from certify.models.splits.model import (
    Answer,
    Column,
    Copies,
    Objective,
    Overall,
    Part,
    Rule,
    SplitModel,
    Term,
)


def equal_elements(capped: Capped) -> list[list[int]]:
    model = capped.model
    data: list[list[Hashable]] = [[] for _ in model.elements]
    for at, column in enumerate(model.columns):
        for e, amount in column.units.items():
            data[e].append((at, amount))
    for at, own in enumerate(capped.classes):
        for e in model.kinds[own.kind].only or ():
            data[e].append(at)
    lots: dict[Hashable, list[int]] = defaultdict(list)
    for e, own_data in enumerate(data):
        _, most, each = model.copies_of(e)
        lots[tuple(own_data) if each >= most else e].append(e)
    return list(lots.values())


class Merged(Capped):
    """Element i stands for the elements `lots[i]` of `whole`. There is no matroid."""

    whole: Capped
    lots: list[list[int]]

    def __init__(self, whole: Capped, lots: list[list[int]]) -> None:
        super().__init__(_merged(whole.model, lots), whole.caps)
        vars(self).update(whole=whole, lots=lots)

    @cached_property
    def sizes(self) -> list[Range]:
        return self.whole.sizes

    @cached_property
    def units(self) -> list[mpq]:
        return self.whole.units

    @cached_property
    def classes(self) -> list[PartClass]:
        return self.whole.classes

    def unmerged(self, answer: Answer) -> Answer:
        """Each element gets its least copies first."""
        model = self.whole.model
        stock = [
            [
                *([e, own.most - own.least] for e, own in reversed(members)),
                *([e, own.least] for e, own in reversed(members)),
            ]
            for members in ([(e, model.copies_of(e)) for e in lot] for lot in self.lots)
        ]
        parts = []
        for part in answer:
            left = part.repeats
            while left:
                parts.append(_drawn(part, left, stock))
                left -= parts[-1].repeats
        return parts


def _drawn(part: Part, most: int, stock: list[list[list[int]]]) -> Part:
    """One real part for a merged one, repeated as often as the same elements last."""
    for lot in (stock[i] for i in part.members):
        while not lot[-1][1]:
            lot.pop()
    repeats = max(1, min([most, *(stock[i][-1][1] // copies for i, copies in part.held())]))
    held: dict[int, int] = defaultdict(int)
    for i, wanted in part.held():
        while wanted:
            top = stock[i][-1]
            if taken := min(wanted, top[1]):
                held[top[0]] += taken
                top[1], wanted = top[1] - taken * repeats, wanted - taken
            else:
                stock[i].pop()
    members = sorted(held)
    copies = [held[e] for e in members]
    return Part(part.kind, members, copies if max(copies, default=1) > 1 else None, repeats)


def merged_if_smaller(capped: Capped) -> Capped:
    if capped.model.matroid or len(lots := equal_elements(capped)) == capped.model.size:
        return capped
    return Merged(capped, lots)


def _merged(model: SplitModel, lots: list[list[int]]) -> SplitModel:
    place = {lot[0]: at for at, lot in enumerate(lots)}

    def narrowed(column: Column) -> Column:
        entries = zip(column.elements, column.values)
        return Column.sparse(column.name, {place[e]: a for e, a in entries if e in place})

    columns = {column: narrowed(column) for column in model.columns}

    def terms(listed: Sequence[Term]) -> tuple[Term, ...]:
        return tuple(own._replace(column=own.column and columns[own.column]) for own in listed)

    def rule(own: Rule) -> Rule:
        return own._replace(column=columns[own.column])

    def objective(own: Objective) -> Objective:
        measures = tuple(measure._replace(terms=terms(measure.terms)) for measure in own.measures)
        return own._replace(measures=measures, rules=tuple(map(rule, own.rules)))

    def copies(lot: list[int]) -> Copies:
        least, most, _ = map(sum, zip(*map(model.copies_of, lot)))
        return Copies(least, most, most) if lot[1:] else model.copies_of(lot[0])

    def only(held: frozenset[int] | None) -> frozenset[int] | None:
        return None if held is None else frozenset(place[e] for e in held if e in place)

    return SplitModel(
        [model.elements[lot[0]] for lot in lots],
        [replace(kind, only=only(kind.only)) for kind in model.kinds],
        [
            r._replace(terms=terms(r.terms)) if isinstance(r, Overall) else rule(r)
            for r in model.rules
        ],
        list(map(objective, model.objectives)),
        list(map(copies, lots)),
    )
