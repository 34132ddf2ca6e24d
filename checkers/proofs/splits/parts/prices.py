"""Prices on the elements and factors on the rows, and the gap that they leave in a case."""

from __future__ import annotations

from collections import defaultdict

from gmpy2 import mpq

from checkers.proofs.bounds.prices import Knapsacks, Range, doubling
from checkers.proofs.splits.parts.cases import Case, Stock
from checkers.proofs.splits.parts.fitting import fitting
from checkers.proofs.splits.parts.lists import Charge, Filter, Part
from checkers.proofs.splits.parts.rows import LimitRow, MeasureRow, SumRow
from checkers.reading.budget import cells_of
from checkers.reading.models import ZERO, Column
from checkers.reading.nodes import Node
from checkers.refusals import Invalid


class _Entries:
    """What the entries of `rows` charge a part of one class, in rationals."""

    def __init__(self) -> None:
        self.constant, self.per_copy = ZERO, ZERO
        self.per_unit: dict[Column, mpq] = defaultdict(mpq)
        self.misses: list[tuple[mpq, SumRow]] = []


class Prices:
    """`gap` and the charges are whole, as they are multiplied by `scale`."""

    def __init__(self, node: Node, stock: Stock, case: Case, knapsacks: Knapsacks) -> None:
        node.only("rows", "prices", "knapsacks", "counted")
        self._node, self._stock, self._case, self._knapsacks = node, stock, case, knapsacks
        size, budget = len(stock.most), stock.budget
        budget.spend(node, len(case.counts))
        self._entries = {own: _Entries() for own, count in enumerate(case.counts) if count}
        self._allowed = ZERO  # the sum of factor × limit over the entries of sums
        for entry in node["rows"].each() if "rows" in node else ():
            self._add_entry(entry)
        given = node["prices"].rationals(size) if "prices" in node else None
        self._counted, self._packed = node.asks("counted"), self._read_knapsacks()
        numbers = [*(given or ()), *self._numbers()]
        self.scale = int(node.common_denominator(numbers, len(numbers)))
        longest = max((number.numerator.bit_length() for number in numbers), default=0)
        self._length = stock.length + cells_of(longest + self.scale.bit_length()) - 1
        budget.hold(node, (1 + len(self._entries)) * (4 + size) * self._length)
        budget.spend(node, 6 * (1 + len(self._entries)) * size * self._length)
        each = {own: self._coefficients(entries) for own, entries in self._entries.items()}
        least = self._least_coefficients(each)
        prices = [int(p * self.scale) for p in given] if given else [own or 0 for own in least]
        self._charges = {
            own: Charge(
                int(entries.constant * self.scale),
                [coefficient - price for coefficient, price in zip(each[own], prices)],
                [(factor * self.scale, row) for factor, row in entries.misses],
            )
            for own, entries in self._entries.items()
        }
        misses = sum(row.length for entries in self._entries.values() for _, row in entries.misses)
        self._steps = self._length * (1 + 4 * misses)
        self._fitting = [part for _, part in fitting(stock, case)] if case.listed else None
        self._least = self._least_charges()
        homeless = any(own is None and stock.least(e) for e, own in enumerate(least))
        closed = homeless or case.crossed or len(self._least) < len(self._entries)
        self.gap = -self.scale if closed else self._gap(prices)

    def as_filter(self) -> tuple[Filter, list[Part] | None]:
        """With the parts of the list that fit it too, if there is a list."""
        excess = {
            own: charge._replace(constant=charge.constant - self._least.get(own, 0))
            for own, charge in self._charges.items()
        }
        kept = self._fitting and [p for p in self._fitting if excess[p.own].of(p) <= self.gap]
        return Filter(excess, self._packed, self._steps), kept

    def _add_entry(self, entry: Node) -> None:
        rows, fields = self._stock.rows, entry.items()
        row = rows.numbered[entry.items(min(3, max(2, len(fields))))[0].index(len(rows.numbered))]
        if not (factor := fields[1].rational()):
            raise Invalid("factor-sign", fields[1], "must not be 0")
        if isinstance(row, SumRow):
            return self._add_sum(entry, row, factor)
        classes = [fields[2].index(len(self._case.counts))] if fields[2:] else row.classes
        length = self._stock.length + cells_of(factor.denominator.bit_length())
        self._stock.budget.spend(entry, 30 * len(classes) * length)
        for own in classes:
            if own in self._entries and own in row.classes:
                entries = self._entries[own]
                for band in row.bands(own, self._case.ranges):
                    if (limit := band.most if factor > 0 else band.least) is not None:
                        entries.constant -= factor * band.unit * limit
                        entries.per_copy += factor * band.unit * band.offset
                        entries.per_unit[band.column] += factor * band.unit * band.scale
        return None

    def _add_sum(self, entry: Node, row: SumRow, factor: mpq) -> None:
        limit = row.most if factor > 0 else row.least
        if limit is None or len(entry.value) > 2:
            side = "upper" if factor > 0 else "lower"
            message = f"this sum has no {side} limit" if limit is None else "a sum has no class"
            raise Invalid("no-such-limit", entry, message)
        self._allowed += factor * (limit - self._case.spent[row.place])
        self._stock.budget.spend(entry, 30 * len(self._entries) * self._stock.length)
        for own, entries in self._entries.items():
            if term := row.terms.get(own):
                entries.constant += factor * term.constant
                entries.per_unit[term.column] += factor * term.factor * term.column.unit
            if own in row.rules and self._case.listed:
                entries.misses.append((factor, row))

    def _read_knapsacks(self) -> dict[int, LimitRow | MeasureRow]:
        """For each class, the first that is for it."""
        found: dict[int, LimitRow | MeasureRow] = {}
        numbered = self._stock.rows.numbered
        for node in self._node["knapsacks"].each() if "knapsacks" in self._node else ():
            row = numbered[node.index(len(numbered))]
            if isinstance(row, SumRow) or (isinstance(row, MeasureRow) and row.mean):
                raise Invalid("not-a-knapsack", node, "this row does not limit a part's total")
            self._stock.budget.spend(node, 4 * len(row.classes))
            for own, limited in row.classes.items():
                if limited.column.negative:
                    raise Invalid("not-a-knapsack", node, "this row has a negative entry")
                found.setdefault(own, row)
        return found

    def _numbers(self) -> list[mpq]:
        """A charge is a sum of whole multiples of these."""
        numbers = []
        for entries in self._entries.values():
            numbers += [entries.constant, entries.per_copy, *entries.per_unit.values()]
            numbers += [factor * row.unit for factor, row in entries.misses]
        return numbers

    def _coefficients(self, entries: _Entries) -> list[int]:
        each = [int(entries.per_copy * self.scale)] * len(self._stock.most)
        for column, amount in entries.per_unit.items():
            self._stock.budget.spend(self._node, 2 * len(column.entries) * self._length)
            factor = int(amount * self.scale)
            for e, entry in column.entries.items():
                each[e] += factor * entry
        return each

    def _least_coefficients(self, each: dict[int, list[int]]) -> list[int | None]:
        """For each element, among the classes that are left and may hold it."""
        least: list[int | None] = [None] * len(self._stock.most)
        for own, coefficients in each.items():
            only = self._stock.model.kinds[own].only
            for e in range(len(least)) if only is None else only:
                if (known := least[e]) is None or coefficients[e] < known:
                    least[e] = coefficients[e]
        return least

    def _least_charges(self) -> dict[int, int]:
        """The m of each class that has one."""
        found: dict[int, list[int]] = {
            own: [0] * (not self._case.need(own)) for own in self._charges
        }
        if self._fitting is None:
            for own, charge in self._charges.items():
                if (least := self._least_sum(own, charge.each)) is not None:
                    found[own].append(charge.constant + least)
        else:
            copies = sum(4 + len(part.members) for part in self._fitting)
            self._stock.budget.spend(self._node, 2 * copies * self._steps)
            for part in self._fitting:
                found[part.own].append(self._charges[part.own].of(part))
        return {own: min(charges) for own, charges in found.items() if charges}

    def _least_sum(self, own: int, each: list[int]) -> int | None:
        """Of so much for each copy, over the ways that count; None if there is none."""
        bounds = self._stock.bounds(own)
        sizes = self._stock.question.sizes[own] if self._counted else None
        bands = self._packed[own].bands(own, self._case.ranges) if own in self._packed else []
        if not bands:
            return _cheapest([(each[e], bound) for e, bound in bounds.items()], sizes)
        column, _, least, most, *_ = bands[0]
        loads = {e: column.entries.get(e, 0) for e in bounds}
        heaviest = sum(loads[e] * bound for e, bound in bounds.items())
        room = Range(max(0, least or 0), heaviest if most is None else min(most, heaviest))
        items: list[tuple[int, int]] = []
        for e, bound in bounds.items():
            copies = min(bound, room.most // loads[e]) if loads[e] else bound
            if sizes:
                self._stock.budget.hold(self._node, copies := max(0, min(copies, sizes.most)))
                items += [(loads[e], -each[e])] * copies
            elif room.least or each[e] < 0:
                items += [(times * loads[e], -times * each[e]) for times in doubling(copies)]
        worth = self._knapsacks.most_worth(self._node, tuple(items), room, sizes)
        return None if worth is None else -worth

    def _gap(self, prices: list[int]) -> int:
        """Rounded down, which changes nothing, since every excess is whole."""
        stock, case = self._stock, self._case
        paid = sum(p * (stock.least(e) if p > 0 else stock.most[e]) for e, p in enumerate(prices))
        charged = sum(
            least * (case.need(own) if least > 0 else case.counts[own])
            for own, least in self._least.items()
        )
        return int(self._allowed * self.scale // 1) - paid - charged


def _cheapest(offers: list[tuple[int, int]], sizes: Range | None) -> int | None:
    """The least cost of so many copies. An offer is the cost of one, and how many there are."""
    if sizes is None:
        return sum(cost * copies for cost, copies in offers if cost < 0)
    total = size = 0
    for cost, copies in sorted(offers):
        taken = max(0, min(copies, (sizes.most if cost < 0 else sizes.least) - size))
        total, size = total + cost * taken, size + taken
    return total if sizes.least <= size <= sizes.most else None
