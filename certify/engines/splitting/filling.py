"""A first split of any model: each element in turn goes to a part in which it fits."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from gmpy2 import mpq

from certify.engines.splitting.capped import Capped, floor
from certify.engines.splitting.structure import barred, bundles_of
from certify.models.matroids import IndependentSet
from certify.models.splits.model import ZERO, Answer, Part, Rule, SplitModel, Term
from certify.values.budget import Budget

# An element looks at so many parts that are in use before it opens another.
MOST_TRIED = 2000


@dataclass
class _Bin:
    """`totals` are by rule, in their columns' units."""

    kind: int
    independent: IndependentSet | None
    held: Counter[int] = field(default_factory=Counter)
    totals: dict[int, int] = field(default_factory=lambda: defaultdict(int))
    size: int = 0
    load: mpq = ZERO


class Filling:
    """It keeps the upper limits where it can, and leaves all other rules to a search."""

    def __init__(self, model: SplitModel, budget: Budget) -> None:
        self.model, self.budget, self.sizes = model, budget, Capped(model).sizes
        self._barred = barred(model)
        soft = [rule for own in model.objectives for rule in own.rules]
        rules = [
            r for r in (*model.part_rules, *soft) if r.most is not None and not r.column.is_signed
        ]
        self._hard = len(rules) - sum(r.most is not None and not r.column.is_signed for r in soft)
        # For each element: a rule, its entry, and its limit, by kind or under None for all kinds.
        self._limits: list[dict[int | None, list[tuple[int, int, int]]]] = [
            {} for _ in model.elements
        ]
        for at, rule in enumerate(rules):
            self._add_limit(at, rule)
        main = next((own for own in model.objectives if own.measures), None)
        self._terms = model.by_kind(main.measures[0].terms) if main else {}
        self._adds_up = bool(main and main.type == "total")
        kinds = enumerate(model.kinds)
        self._bins = [
            self._bin(k) for k, own in kinds if not own.optional for _ in range(own.count)
        ]
        self._unused = Counter({k: own.count for k, own in enumerate(model.kinds) if own.optional})
        self._placed = Counter[int]()

    def _add_limit(self, at: int, rule: Rule) -> None:
        most = floor((rule.most or ZERO) / rule.column.unit)
        for kind in [None] if rule.kinds is None else rule.kinds:
            for e, amount in rule.column.units.items():
                self._limits[e].setdefault(kind, []).append((at, amount, most))

    def _bin(self, kind: int) -> _Bin:
        matroid, term = self.model.matroid, self._terms.get(kind, Term(None))
        return _Bin(kind, matroid.empty_set() if matroid else None, load=term.constant)

    def _value(self, bundle: Sequence[int], kind: int) -> mpq:
        column, _, factor, _ = self._terms.get(kind, Term(None))
        return (
            factor * column.unit * sum(column.units.get(e, 0) for e in bundle) if column else ZERO
        )

    def _entries(self, bundle: Sequence[int], kind: int) -> Iterator[tuple[int, int, int]]:
        return (own for e in bundle for key in (None, kind) for own in self._limits[e].get(key, ()))

    def _room(self, bundle: Sequence[int], own: _Bin, rules: int | None) -> int:
        """For how many more copies the part has room, under so many of the rules; None is all."""
        if not self._barred.get(own.kind, frozenset()).isdisjoint(bundle):
            return 0
        room = self.model.copies_of(bundle[0]).each - own.held[bundle[0]]
        amounts: dict[int, int] = defaultdict(int)
        for at, amount, most in self._entries(bundle, own.kind):
            if rules is None or at < rules:
                amounts[at] += amount
                room = min(room, (most - own.totals[at]) // amounts[at])
        if room > 0 and own.independent and not own.independent.can_add(bundle[0]):
            return 0
        return room

    def _put(self, bundle: Sequence[int], own: _Bin, copies: int) -> None:
        if not own.size and self.model.kinds[own.kind].optional:
            self._bins.append(own)
            self._unused[own.kind] -= 1
        for at, amount, _ in self._entries(bundle, own.kind):
            own.totals[at] += amount * copies
        for e in bundle:
            own.held[e] += copies
            self._placed[e] += copies
            if own.independent:
                own.independent.add(e)
        own.size += copies * len(bundle)
        own.load += copies * self._value(bundle, own.kind)

    def _in_order(self, bundle: Sequence[int]) -> list[_Bin]:
        """Cheap or light parts first; where use is all that costs, the first that fits."""
        values = [self._value(bundle, kind) for kind in range(len(self.model.kinds))]
        bins = self._bins[-MOST_TRIED:] if self._unused else self._bins
        if not self._adds_up:
            bins = sorted(bins, key=lambda own: (own.load + values[own.kind], own.size))
        elif any(values):
            bins = sorted(bins, key=lambda own: values[own.kind])
        fresh = [self._bin(kind) for kind, count in self._unused.items() if count]
        return bins + sorted(fresh, key=lambda own: -self._capacity(bundle, own.kind))

    def _capacity(self, bundle: Sequence[int], kind: int) -> mpq:
        """Copies that a new part takes, for what it costs."""
        rooms = (mpq(most, amount) for _, amount, most in self._entries(bundle, kind))
        return min(rooms, default=mpq(1)) / (self._terms.get(kind, Term(None)).constant or 1)

    def _place(self, bundle: Sequence[int]) -> bool:
        while (left := self.model.copies_of(bundle[0]).least - self._placed[bundle[0]]) > 0:
            self.budget.check()
            bins, before = self._in_order(bundle), left
            # To level the parts, each gets only a share of the copies at a time.
            batch = left if self._adds_up else max(1, left // (2 * len(bins) or 1))
            for rules in None, self._hard, 0:
                for own in bins:
                    if left and (room := min(left, batch, self._room(bundle, own, rules))) > 0:
                        self._put(bundle, own, room)
                        left -= room
                if left < before:
                    break
            else:
                return False
        return True

    def _add_if_wanted(self, bundle: Sequence[int]) -> None:
        """Copies that may be left out go where they gain, or where a part is too small."""
        most = self.model.copies_of(bundle[0]).most
        for own in self._in_order(bundle) if self._placed[bundle[0]] < most else ():
            wanted = most - self._placed[bundle[0]]
            if not (self._adds_up and self._value(bundle, own.kind) < 0):
                wanted = min(
                    wanted, (self.sizes[own.kind].least - own.size) * (own.kind not in self._unused)
                )
            if (room := min(wanted, self._room(bundle, own, self._hard))) > 0:
                self._put(bundle, own, room)

    def _follow(self, hint: Answer) -> None:
        free = defaultdict(list)
        for own in reversed(self._bins):
            free[own.kind].append(own)
        for part in (own for own in hint for _ in range(own.repeats)):
            if not (free[part.kind] or self._unused[part.kind]):
                continue
            own = free[part.kind].pop() if free[part.kind] else self._bin(part.kind)
            for e, copies in part.held():
                left = self.model.copies_of(e).most - self._placed[e]
                if (room := min(copies, left, self._room([e], own, 0))) > 0:
                    self._put([e], own, room)

    def fill(self, order: Iterable[int], hint: Answer = ()) -> Answer | None:
        """Elements stay where a `hint` has them. None if some copy fits nowhere at all."""
        self._follow(hint)
        model = self.model
        alone = model.matroid or hint
        bundles = {own[0]: own for own in ([] if alone else bundles_of(model))}
        listed = [[e] if alone else bundles[e] for e in order if alone or e in bundles]
        # Those with few places to go to come first.
        listed.sort(key=lambda own: -sum(own[0] in bars for bars in self._barred.values()))
        if not all(map(self._place, listed)):
            return None
        spare = [own for own in listed if self._placed[own[0]] < model.copies_of(own[0]).most]
        for bundle in sorted(spare, key=lambda own: self._value(own, 0)):
            self._add_if_wanted(bundle)
        return [_part(own) for own in self._bins]


def _part(own: _Bin) -> Part:
    members = sorted(+own.held)
    copies = [own.held[e] for e in members]
    return Part(own.kind, members, copies if max(copies, default=1) > 1 else None)
