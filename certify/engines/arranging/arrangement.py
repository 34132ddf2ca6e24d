"""A model as arrays: items in parts, and a row for each total that a rule or objective looks at."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np
from gmpy2 import mpq

from certify.engines.arrays import Floats, Indices
from certify.engines.improving.goals import EXACT
from certify.engines.improving.independent import IndependentPlacement
from certify.engines.improving.placements import Placement
from certify.engines.splitting.structure import as_rules, barred, bundles_of
from certify.models.splits.model import (
    ONE,
    Answer,
    Column,
    Overall,
    Part,
    Rule,
    SplitModel,
    Term,
)
from certify.values.numbers import common_scale

# The search holds a number for each part and feature, in a few copies.
MOST_ROWS = 5_000_000
# Where parts differ, it also holds one for each item, part and slot.
MOST_ENTRIES = 30_000_000
# Copies are moved one at a time, which is too slow for more.
MOST_ITEMS = 200_000
# Unused parts that a search may open: at least so many of a kind, or one for so many used ones.
SPARE_PARTS, USED_PER_SPARE = 3, 8
# A part's odds are never taken as less than this, however small its share.
LEAST_ODDS = 1e-30


class LayoutTooLarge(Exception):
    """The model cannot be laid out."""


class Contributions(NamedTuple):
    """Item `items[i]` adds `amounts[i]` units of this size to a column's total."""

    items: Indices
    amounts: Floats
    unit: mpq

    @property
    def typical(self) -> float:
        return float(np.abs(self.amounts).sum() / max(1, np.count_nonzero(self.amounts))) or 1.0


class Feature(NamedTuple):
    """The totals of a column in these parts are a feature of theirs."""

    parts: Indices
    feature: int
    amounts: Contributions


class Arrangement:
    """An item is a copy, or elements that stay together. `kinds[p]` is the kind of part p.

    Copies that may be left out have a last part for that. Ask for the `place` of every rule and
    term, and for each `sum_of` terms, and then make the `layout`.
    """

    def __init__(self, model: SplitModel, start: Answer) -> None:
        self.model = model
        self.rules, self.matroid = as_rules(model)
        if sum(own.most for own in model.copies or ()) > MOST_ITEMS:
            raise LayoutTooLarge
        bundles = [[e] for e in range(model.size)] if self.matroid else bundles_of(model)
        self.items = [own for own in bundles for _ in range(model.copies_of(own[0]).most)]
        self._items_of: list[list[int]] = [[] for _ in model.elements] if model.copies else []
        self._item_of = np.zeros(model.size, dtype=np.intp)
        for at, item in enumerate(self.items if model.copies else ()):
            for e in item:
                self._items_of[e].append(at)
        if not model.copies:
            sizes = list(map(len, self.items))
            self._item_of[list(chain(*self.items))] = np.repeat(np.arange(len(sizes)), sizes)
        self.kinds = self._parts(start)
        self._parts_of = [np.flatnonzero(self.kinds == kind) for kind in range(len(model.kinds))]
        self.has_rest = any(own.least < own.most for own in model.copies or ())
        self.width = len(self.kinds) + self.has_rest
        if self.width < 2 or not self.items:
            raise LayoutTooLarge
        self._amounts: dict[Column, Contributions] = {}
        self._features: list[dict[int, Contributions]] = []
        self._shared: dict[Column | None, list[int]] = defaultdict(list)
        self._sums: list[Floats] = []

    def _parts(self, start: Answer) -> Indices:
        used = Counter[int]()
        for part in start:
            used[part.kind] += part.repeats
        counts = [
            min(kind.count, used[at] + SPARE_PARTS + used[at] // USED_PER_SPARE)
            for at, kind in enumerate(self.model.kinds)
        ]
        if sum(counts) > MOST_ROWS:
            raise LayoutTooLarge
        return np.repeat(np.arange(len(counts)), counts)

    def parts_of(self, owner: Rule | Term) -> Indices:
        if owner.kinds is None:
            return np.arange(len(self.kinds))
        return np.concatenate([self._parts_of[kind] for kind in owner.kinds] or [self.kinds[:0]])

    def _by_item(self, elements: Sequence[int], whole: list[int], unit: mpq) -> Contributions:
        """Very long numbers are rounded down, so that floats add them exactly."""
        if self.model.copies:
            pairs = [(i, a) for e, a in zip(elements, whole) for i in self._items_of[e]]
            places, whole = np.array([i for i, _ in pairs], dtype=np.intp), [a for _, a in pairs]
        else:
            places = self._item_of[np.array(elements, dtype=np.intp)]
        if shift := (sum(map(abs, whole)) // EXACT).bit_length():
            whole = [amount >> shift for amount in whole]
        items, back = np.unique(places, return_inverse=True)
        amounts = np.bincount(back, np.array(whole, dtype=float), len(items)).astype(float)
        return Contributions(items, amounts, unit * 2**shift)

    def amounts(self, column: Column) -> Contributions:
        if column not in self._amounts:
            self._amounts[column] = self._by_item(column.elements, *column.scaled)
        return self._amounts[column]

    def place(self, owner: Rule | Term) -> Feature:
        """Owners for different kinds share a feature, if their columns are equal or both long."""
        column = owner.column or Column("", range(self.model.size), [0 * ONE] * self.model.size)
        amounts, kinds = self.amounts(column), self.model.kinds_of(owner)
        is_long = owner.kinds is not None and len(self.kinds) * len(amounts.items) >= len(
            self.items
        )
        known = self._shared[column] + self._shared[None] * is_long
        free = (at for at in known if self._features[at].keys().isdisjoint(kinds))
        if (feature := next(free, None)) is None:
            feature = len(self._features)
            self._features.append({})
            self._shared[column].append(feature)
            self._shared[None] += [feature] * is_long
        self._features[feature] |= dict.fromkeys(kinds, amounts)
        if len(self._features) * self.width > MOST_ROWS:
            raise LayoutTooLarge
        return Feature(self.parts_of(owner), feature, amounts)

    @property
    def has_features(self) -> bool:
        return bool(self._features)

    def rows(self, place: Feature) -> Indices:
        """Once all places are known."""
        return place.parts * len(self._features) + place.feature

    def sum_of(self, terms: Sequence[Term]) -> tuple[int, Floats, mpq]:
        """The number of a sum of the items' values, each part's constant, and their unit."""
        if (len(self._sums) + 1) * len(self.items) * self.width > MOST_ENTRIES:
            raise LayoutTooLarge
        own = [self.amounts(term.column) if term.column else None for term in terms]
        steps = [term.factor * a.unit if a else 0 * ONE for term, a in zip(terms, own)]
        unit = common_scale([*steps, *(term.constant for term in terms)])[1]
        reach = sum(s * mpq(np.abs(a.amounts).sum()) for s, a in zip(steps, own) if a)
        reach += sum(abs(term.constant) * len(self.parts_of(term)) for term in terms)
        unit *= 2 ** int(reach / unit // EXACT).bit_length()
        costs, constants = np.zeros((len(self.items), self.width)), np.zeros(len(self.kinds))
        for term, amounts, step in zip(terms, own, steps):
            constants[parts := self.parts_of(term)] = float(term.constant // unit)
            if amounts:
                values = np.floor(amounts.amounts * float(step / unit))
                costs[amounts.items[:, None], parts] = values[:, None]
        self._sums.append(costs)
        return len(self._sums) - 1, constants, unit

    def layout(self, start: Answer) -> Placement:
        odds = self._odds()
        state = self.state_of(start, odds)
        arrays = *self._in_slots(), odds, np.array(self._sums) if self._sums else None
        if self.matroid is None:
            return Placement(*arrays, state)
        elements = [item[0] for item in self.items]
        return IndependentPlacement(arrays, state, self.matroid, elements, len(self.kinds))

    def _odds(self) -> Floats:
        """Where each item may go. In a matroid, rows keep items out, since a start may not."""
        model = self.model
        shares = [model.kinds[kind].share or ONE for kind in self.kinds.tolist()]
        total = sum(shares)
        odds = np.array([[*(float(share / total) for share in shares), *[1.0] * self.has_rest]])
        odds = odds.clip(LEAST_ODDS)
        bars = {} if self.matroid else barred(model)
        if not (bars or self.has_rest):
            return odds
        if len(self.items) * self.width > MOST_ENTRIES:
            raise LayoutTooLarge
        odds = np.repeat(odds, len(self.items), axis=0)
        for kind, elements in bars.items():
            items = self._by_item(list(elements), [1] * len(elements), ONE).items
            odds[items[:, None], self._parts_of[kind]] = 0
        for e, own in enumerate(model.copies or () if self.has_rest else ()):
            odds[self._items_of[e][: own.least], -1] = 0
        if not odds.any(axis=1).all():
            raise LayoutTooLarge
        return odds

    def _in_slots(self) -> tuple[Indices, Floats]:
        """Each feature takes the first slot that is free in all of its items."""
        size = len(self.items)
        distinct = [list({id(own): own for own in f.values()}.values()) for f in self._features]
        depth = self.width if any(own[1:] for own in distinct) else 1
        numbers: list[Indices] = []
        amounts: list[Floats] = []
        for number, (feature, columns) in enumerate(zip(self._features, distinct)):
            items = np.concatenate([own.items for own in columns] or [self.kinds[:0]])
            # A feature that no item adds to still needs a slot that knows it.
            items = items if len(items) else np.zeros(1, dtype=np.intp)
            slot = next((s for s, own in enumerate(numbers) if own[items].max() < 0), len(numbers))
            if slot == len(numbers):
                if (slot + 1) * size * depth > MOST_ENTRIES:
                    raise LayoutTooLarge
                numbers.append(np.full(size, -1))
                amounts.append(np.zeros((size, depth)))
            numbers[slot][items] = number
            for kind, own in feature.items() if columns[1:] else ():
                amounts[slot][own.items[:, None], self._parts_of[kind]] = own.amounts[:, None]
            for own in () if columns[1:] else columns:
                amounts[slot][own.items] = own.amounts[:, None]
        # An item with nothing in a slot adds 0 to one of that slot's features.
        return np.array([np.where(own < 0, own.max(), own) for own in numbers]), np.array(amounts)

    def state_of(self, answer: Answer, odds: Floats) -> Indices:
        """Elements that stay together join the first. An item goes only where it may."""
        state = np.full(len(self.items), self.width - 1)
        free = [iter(own.tolist()) for own in self._parts_of]
        waiting = [own[::-1] for own in self._items_of]
        leads = np.zeros(self.model.size, dtype=bool)
        leads[[item[0] for item in self.items]] = True
        for part in answer:
            for _, p in zip(range(part.repeats), free[part.kind]):
                members = np.array(part.listed() if part.copies else part.members, dtype=np.intp)
                members = members[leads[members]]
                if self.model.copies:
                    state[[waiting[e].pop() for e in members.tolist() if waiting[e]]] = p
                else:
                    state[self._item_of[members]] = p
        for item in np.flatnonzero(odds[np.arange(len(odds)), state] == 0) if odds[1:].size else ():
            allowed = np.flatnonzero(odds[item])
            state[item] = allowed[item % len(allowed)]
        return state

    def answer(self, state: Indices) -> Answer:
        held: list[list[int]] = [[] for _ in range(self.width)]
        for item, p in zip(self.items, state.tolist()):
            held[p] += item
        parts = zip(self.kinds.tolist(), held)
        kept = ((kind, own) for kind, own in parts if own or not self.model.kinds[kind].optional)
        if self.model.copies:
            return [Part.holding(kind, own) for kind, own in kept]
        return [Part(kind, sorted(own)) for kind, own in kept]

    def hard_rules(self) -> Iterable[Rule | Overall]:
        """Those that neither the items nor their odds keep by themselves."""
        model, is_free = self.model, self.matroid is None
        for rule in self.rules:
            if isinstance(rule, Overall):
                yield rule
                continue
            is_barred = is_free and rule.forbids and rule.least is None
            is_bundled = (
                rule.least == rule.most == 0 and not self.amounts(rule.column).amounts.any()
            )
            if not (is_barred or is_bundled):
                yield rule
        for e, (_, most, each) in enumerate(model.copies or () if is_free else ()):
            if each < most:
                yield Rule(model.elements[e], Column.counting("", [e]), None, mpq(each))
