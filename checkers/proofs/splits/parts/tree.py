"""Follows the steps of a proof by parts."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

from gmpy2 import mpq

from checkers.display import shown
from checkers.proofs.bounds.prices import Knapsacks
from checkers.proofs.splits.parts.cases import Case, Stock
from checkers.proofs.splits.parts.fitting import fitting
from checkers.proofs.splits.parts.fullness import is_full, obstacle
from checkers.proofs.splits.parts.lists import Part, PartList
from checkers.proofs.splits.parts.prices import Prices
from checkers.proofs.splits.parts.rows import MeasureRow
from checkers.proofs.splits.questions import Question
from checkers.reading.nodes import Node
from checkers.refusals import Invalid

_LENGTHS = {"least": 3, "used": 3, "prices": 2, "filter": 2, "list": 1, "full": 2}


def refute_by_parts(steps: Node, question: Question) -> None:
    """Returns only if the question has no solution."""
    walk, budget = _Walk(steps, question), steps.budget
    size = len(question.model.copies)
    # For each open step: the cases that it still owes, and the cells that were held before it.
    owed: list[tuple[Iterator[Case], int]] = []
    case: Case | None = walk.stock.start()
    for at, step in enumerate(steps.values()):
        if case is None:
            raise Invalid("extra-step", steps.at(at), "every case is closed before this step")
        held = budget.cells
        # Nearly all steps are plain indices, which need no node.
        if type(step) is int and 0 <= step < size:
            owed.append((walk.options(case, step), held))
        else:
            owed.append((walk.cases_after(case, steps.at(at)), held))
        while owed and (case := next(owed[-1][0], None)) is None:
            budget.cells = owed.pop()[1]
    if case is not None:
        raise Invalid("missing-case", steps, "the steps end while a case is still open")


class _Walk:
    """Each rule gives the cases that a step leaves open. One is closed before the next is made."""

    def __init__(self, steps: Node, question: Question) -> None:
        self.stock, self._knapsacks = Stock(steps, question), Knapsacks()

    def cases_after(self, case: Case, step: Node) -> Iterator[Case]:
        stock = self.stock
        if type(step.value) is not list:
            step.index(len(stock.most))
        rule = step.items(len(step.value) or 1)[0].choice(*_LENGTHS)
        _, *arguments = step.items(_LENGTHS[rule])
        stock.budget.hold(step, stock.cells_per_case + len(case.gaps))
        if rule == "least":
            yield from self._least(case, *arguments)
        elif rule == "used":
            yield from self._used(case, *arguments)
        elif rule == "list":
            yield self._listed(case, [part for _, part in fitting(stock, case)])
        elif rule == "full":
            if self._obstacle:
                message = f"full parts do not suffice, since the question has {self._obstacle}"
                raise Invalid("not-downward", step, message)
            yield from self.options(case, arguments[0].index(len(stock.most)), full=True)
        else:
            prices = Prices(arguments[0], stock, case, self._knapsacks)
            if rule == "filter":
                yield self._filtered(case, prices)
            elif prices.gap >= 0:
                message = f"these prices leave a gap of {shown(mpq(prices.gap, prices.scale))}"
                raise Invalid("prices-hold", arguments[0], message)

    def options(self, case: Case, e: int, *, full: bool = False) -> Iterator[Case]:
        stock, alive = self.stock, case.alive
        mask_steps = case.listed.steps if case.listed else 0
        stock.budget.spend(stock.node, mask_steps * (2 * len(case.ranges) + len(case.gaps) + 1))
        if found := fitting(stock, case, e):
            cells = stock.cells_per_case + len(case.gaps)
            stock.budget.hold(stock.node, cells + 2 * (case.listed.cells if case.listed else 0))
            steps = 4 * cells + len(case.counts)
            per_copy = 2 + mask_steps + sum([own.length for own in case.filters])
            for place, part in found:
                if not full or is_full(stock, part):
                    stock.budget.spend(stock.node, steps + per_copy * len(part.members))
                    yield stock.take(case, part, alive)
                    stock.give_back(part)
                    # Taking the last copy of e removes all options from the list anyway.
                    if case.listed and stock.most[e] > 1:
                        alive = alive.bit_clear(place)
        if not stock.least(e):
            stock.budget.hold(
                stock.node, stock.cells_per_case + (case.listed.cells if case.listed else 0)
            )
            most = stock.most[e]
            yield stock.without(case, e)
            stock.most[e] = most

    @cached_property
    def _obstacle(self) -> str | None:
        return obstacle(self.stock.model)

    def _least(self, case: Case, number: Node, threshold: Node) -> Iterator[Case]:
        numbered = self.stock.rows.numbered
        row = numbered[number.index(len(numbered))]
        if not isinstance(row, MeasureRow) or (at := row.spread) is None:
            raise Invalid("not-a-spread", number, "this row is no measure of a spread")
        (a, b), t = case.ranges[at], int(threshold.rational() // row.unit)
        for low, high in (
            (a, t if b is None else min(b, t)),
            (t + 1 if a is None else max(a, t + 1), b),
        ):
            crossed = case.crossed or (low is not None and high is not None and low > high)
            ranges = (*case.ranges[:at], (low, high), *case.ranges[at + 1 :])
            yield case._replace(ranges=ranges, crossed=crossed)

    def _used(self, case: Case, number: Node, threshold: Node) -> Iterator[Case]:
        counts, idle, listed = case.counts, case.idle, case.listed
        if not self.stock.model.kinds[own := number.index(len(counts))].optional:
            raise Invalid("not-optional", number, "all parts of this class are used")
        t, alive = threshold.index(counts[own]), case.alive
        if listed is not None and not t:
            self.stock.budget.hold(number, listed.cells)
            alive &= listed.outside.get(own, alive)

        def put(values: tuple[int, ...], value: int) -> tuple[int, ...]:
            return (*values[:own], value, *values[own + 1 :])

        fall = counts[own] - t
        yield case._replace(counts=put(counts, t), idle=put(idle, idle[own] - fall), alive=alive)
        yield case._replace(idle=put(idle, min(idle[own], fall - 1)))

    def _filtered(self, case: Case, prices: Prices) -> Case:
        sieve, kept = prices.as_filter()
        case = case._replace(filters=(*case.filters, sieve), gaps=(*case.gaps, prices.gap))
        # A part that does not fit now never will, so the list may as well lose it.
        return case if kept is None else self._listed(case, kept)

    def _listed(self, case: Case, parts: list[Part]) -> Case:
        listed = PartList(self.stock.node, parts, len(case.ranges), case.filters)
        return case._replace(listed=listed, alive=listed.everything)
