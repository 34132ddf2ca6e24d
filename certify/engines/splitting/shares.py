"""The linear program in which the classes of parts share the elements out in any fractions.

Its duals bound a `total`, or show that the rules cannot be kept. Where it is a flow, as in an
assignment without side rules, its solution is whole and is the best answer. HiGHS only suggests:
the bound is computed again in rationals, as the checker will.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import highspy
import numpy as np
from gmpy2 import mpq

from certify.engines import tariffs
from certify.engines.arrays import Floats
from certify.engines.highs import silent_highs
from certify.engines.splitting.capped import Capped, ceiling, floor, widened
from certify.engines.splitting.refutations import ByParts, Factor, Prices
from certify.engines.work import Effort
from certify.models.splits.model import ONE, ZERO, Answer, Column, Overall, Part, Rule, Term

# Duals are rounded to this many steps of their scale, which keeps the proof's numbers short.
STEPS = 2**36
# Floats this near to a whole number count as that; the answer is then tested exactly.
TOLERANCE = 1e-6
# Past this many coefficients the program takes longer than a default run may.
MOST_ENTRIES = 2_000_000

# For some classes: the entries, their factor, and what a used part adds.
Amounts = dict[int, tuple[Column | None, mpq, mpq]]


class _Row(NamedTuple):
    """The amounts of all parts add up to at most `limit`; `factor` says so in a proof."""

    amounts: Amounts
    limit: mpq
    factor: Factor


class Shared(NamedTuple):
    """No answer is below `lower`; None if there is no answer at all."""

    lower: mpq | None
    proof: ByParts
    answer: Answer | None = None


class Shares:
    def __init__(self, question: Capped) -> None:
        self.question, self.model, self.classes = question, question.model, question.classes
        self._class_of = {own.kind: c for c, own in enumerate(self.classes)}
        self._held = [list(self.model.may_hold(own.kind)) for own in self.classes]
        self.rows = list(self._rows())
        self._costs: Amounts = {}
        if self.model.objectives and question.last.type == "total":
            self._costs = self._amounts(question.last.measures[0].terms, ONE)

    def _amounts(self, terms: Sequence[Term], sign: mpq) -> Amounts:
        seen = ((k, t) for k, t in self.model.by_kind(terms).items() if k in self._class_of)
        return {self._class_of[k]: (t.column, sign * t.factor, sign * t.constant) for k, t in seen}

    def _rows(self) -> Iterator[_Row]:
        question, model = self.question, self.model
        size = Column.dense("size", [ONE] * model.size)
        for own in self.classes:
            least, most = map(mpq, question.sizes[own.kind])
            yield from self._part_rows(0, Rule("size", size, least, most, (own.kind,)))
        for at, rule in enumerate(model.rules):
            if isinstance(rule, Overall):
                yield from self._sum_rows(question.rule_row(at), rule)
            elif rule.or_zero or not model.is_size(rule.column):
                yield from self._part_rows(question.rule_row(at), rule)
        for j, (objective, cap) in enumerate(zip(model.objectives, question.caps)):
            first = question.first_row(j)
            for row, rule in enumerate(objective.rules, first):
                yield from self._part_rows(row, widened(rule, cap))
            for row, measure in enumerate(objective.measures, first):
                if objective.type == "total":
                    yield from self._sum_rows(row, Overall("", measure.terms, None, cap))
                elif objective.type == "greatest" and not measure.mean:
                    for column, kinds, factor, constant in (t for t in measure.terms if t.column):
                        most = (cap - constant) / factor
                        yield from self._part_rows(row, Rule("", column or size, None, most, kinds))

    def _sum_rows(self, row: int, rule: Overall) -> Iterator[_Row]:
        for sign, limit in (1, rule.most), (-1, rule.least):
            if limit is not None:
                yield _Row(self._amounts(rule.terms, sign * ONE), sign * limit, Factor(row, sign))

    def _part_rows(self, row: int, rule: Rule) -> Iterator[_Row]:
        unit, classes = rule.column.unit, map(self._class_of.get, self.model.kinds_of(rule))
        for c in (c for c in classes if c is not None):
            for sign, limit in (1, rule.most), (-1, rule.least):
                if limit is not None:
                    most = max(sign * limit, ZERO) if rule.or_zero else sign * limit
                    amounts = {c: (rule.column, sign * ONE, -floor(most / unit) * unit)}
                    yield _Row(dict(amounts), ZERO, Factor(row, sign, c))

    def _entries(self, amounts: Amounts) -> Iterator[tuple[int, int | None, mpq]]:
        """Each is a class, an element or None for the class's used parts, and a coefficient."""
        for c, (column, factor, constant) in amounts.items():
            only = self.model.kinds[self.classes[c].kind].only
            for e, value in zip(column.elements, column.values) if column else ():
                if value and (only is None or e in only):
                    yield c, e, value * factor
            yield c, None, constant

    def solve(self, effort: Effort) -> Shared | None:
        """None if it shows nothing, or is too large."""
        columns = (own[0] for row in self.rows for own in row.amounts.values())
        count = sum(len(own.elements) for own in columns if own) + sum(map(len, self._held))
        if count > MOST_ENTRIES or effort.exhausted:
            return None
        highs, scales, cost_scale = self._program()
        if (seconds := effort.budget.remaining()) is not None:
            highs.setOptionValue("time_limit", seconds)
        highs.run()
        effort.spend(tariffs.SHARES_LP(count, highs.getInfo().simplex_iteration_count))
        if highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
            _, has_ray, ray = highs.getDualRay()  # type: ignore[attr-defined]
            if not has_ray:
                return None
            bound, prices = self._priced(ray / (np.abs(ray).max() or 1), scales, None)
            return Shared(None, ByParts([prices])) if bound > 0 else None
        if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal or not self._costs:
            return None
        solution = highs.getSolution()
        bound, prices = self._priced(np.array(solution.row_dual), scales, cost_scale)
        lower = ceiling(bound / self.question.unit) * self.question.unit
        return Shared(lower, ByParts([prices]), self._whole(np.array(solution.col_value)))

    def _program(self) -> tuple[highspy.Highs, list[mpq], mpq]:
        """Its rows are the elements', then `rows`. Each is divided by its scale, as costs are."""
        model, highs = self.model, silent_highs(presolve="off")
        cells = [(c, e) for c, held in enumerate(self._held) for e in (*held, None)]
        place = {cell: at for at, cell in enumerate(cells)}
        low, high = np.zeros(len(cells)), np.zeros(len(cells))
        homes: list[list[tuple[int, float]]] = [[] for _ in model.elements]
        for at, (c, e) in enumerate(cells):
            parts = self.classes[c].parts
            if e is None:
                low[at], high[at] = parts * (not model.kinds[self.classes[c].kind].optional), parts
            else:
                high[at] = parts * min(model.copies_of(e)[1:])
                homes[e].append((at, 1.0))
        highs.addVars(len(cells), low, high)

        def scaled(amounts: Amounts) -> tuple[list[tuple[int, float]], mpq]:
            entries = list(self._entries(amounts))
            scale = max((abs(value) for *_, value in entries), default=ONE) or ONE
            return [(place[c, e], float(value / scale)) for c, e, value in entries if value], scale

        costs, cost_scale = scaled(self._costs)
        rows = [scaled(row.amounts) for row in self.rows]
        if costs:
            highs.changeColsCost(len(costs), *map(np.array, zip(*costs)))
        listed = [*homes, *(entries for entries, _ in rows)]
        copies = [model.copies_of(e) for e in range(model.size)]
        lower = [*(own.least for own in copies), *[-np.inf] * len(rows)]
        limits = (max(-1e15, min(1e15, row.limit / own[1])) for row, own in zip(self.rows, rows))
        upper = [*(own.most for own in copies), *map(float, limits)]
        starts = np.cumsum([0, *map(len, listed)])
        flat = np.array([pair for entries in listed for pair in entries]).reshape(-1, 2)
        ends = np.array(lower, float), np.array(upper, float)
        highs.addRows(
            len(listed), *ends, len(flat), starts[:-1], flat[:, 0].astype(np.int32), flat[:, 1]
        )
        return highs, [scale for _, scale in rows], cost_scale

    def _priced(self, duals: Floats, scales: list[mpq], costs: mpq | None) -> tuple[mpq, Prices]:
        """The bound that these duals prove on the `costs`, which have that scale, or on 0."""
        model, scale = self.model, costs or ONE
        whole = [mpq(round(dual * STEPS), STEPS) * scale for dual in duals.tolist()]
        prices, multipliers = whole[: model.size], whole[model.size :]
        weighed = [
            (row, -own / s) for row, own, s in zip(self.rows, multipliers, scales) if own < 0
        ]
        factors = [row.factor._replace(factor=row.factor.factor * own) for row, own in weighed]
        charged = [(row.amounts, own) for row, own in weighed]
        if costs is not None:
            factors.append(Factor(self.question.first_row(len(self.question.caps)), 1))
            charged.append((self._costs, ONE))
        charges: list[dict[int | None, mpq]] = [defaultdict(mpq) for _ in self.classes]
        for amounts, multiplier in charged:
            for c, e, value in self._entries(amounts):
                charges[c][e] += multiplier * value
        bound = -sum((row.limit * own for row, own in weighed), ZERO)
        for e, price in enumerate(prices):
            bound += price * model.copies_of(e)[price <= 0]
        for own, held, charge in zip(self.classes, self._held, charges):
            gains = ((e, charge.get(e, ZERO) - prices[e]) for e in held)
            least = charge[None] + sum(g * min(model.copies_of(e)[1:]) for e, g in gains if g < 0)
            bound += own.parts * (min(least, ZERO) if model.kinds[own.kind].optional else least)
        return bound, Prices(factors, prices)

    def _whole(self, values: Floats) -> Answer | None:
        """If the solution is whole, each class deals its elements to its parts in turn."""
        rounded = np.rint(values)
        if np.abs(values - rounded).max(initial=0) > TOLERANCE or rounded.sum() > MOST_ENTRIES:
            return None
        counts, answer = iter(rounded.astype(int).tolist()), list[Part]()
        for own, held in zip(self.classes, self._held):
            listed = [e for e, count in zip(held, counts) for _ in range(count)]
            used = next(counts)
            kinds = (kind for kind in own.kinds for _ in range(self.model.kinds[kind].count))
            answer += (Part.holding(kind, listed[p::used]) for p, kind in zip(range(used), kinds))
        return answer
