"""Plain numbers: a column or a table, rounded so that it still adds up."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from gmpy2 import lcm, mpq

from certify.answers import claims
from certify.answers.columns import AnswerColumn
from certify.answers.notation import in_notation
from certify.answers.results import Result
from certify.engines.lp.program import ONE, ZERO, Optimal
from certify.engines.lp.solver import LinearProgram
from certify.inputs import read_amount, require_no_rules
from certify.inputs.cells.numerals import numeral
from certify.models.instances import ItemList, Score
from certify.models.rosters import Roster
from certify.problems.rounding.seats import quotas, read_total, tie_in_words, tie_of
from certify.values.budget import Budget
from certify.values.display import table
from certify.values.errors import InputError, SolverFault
from certify.values.numbers import rational, show, text, texts
from certify.values.written import Notation, UserTable

Columns = list[list[mpq]]


def is_plain_numbers(items: ItemList, is_asked: bool) -> bool:
    """Whether this is a table of numbers alone, and no fractional choice of its items."""
    if items.costs is not None:
        return False
    if items.x is None:
        return bool(items.matrix) or items.weights is not None
    percentages = items.notations.get("x", Notation()).unit == "%"
    return items.weights is None and (is_asked or percentages or max(items.x, default=0) > 1)


def numbers_of(items: ItemList) -> Roster:
    """The instance of a certificate: the columns to round, and no others."""
    require_no_rules(items, but=("weight", "group"))
    roster = Roster.of(items)
    scores = items.matrix or roster.scores
    if not scores:
        scores = (Score("x", items.x or [], items.notations.get("x", Notation())),)
    return replace(roster, scores=scores, categories=())


@dataclass(frozen=True, kw_only=True, repr=False)
class RoundedNumbers(Result):
    """`rounded` has a number for each row, or for a table a list of them. All are whole `step`s.

    They add up to `total`. `distance` is the sum of the changes. In a column, `tied` names the
    rows with equal remainders of which only some could go up.
    """

    rounded: list[Any]
    total: mpq
    distance: mpq
    step: mpq
    _roster: Roster
    _exact: Sequence[Score]
    _columns: Columns

    @property
    def tied(self) -> list[str]:
        names = {name for side in tie_of(self.certificate) for name in side}
        return [name for name in self._roster.elements if name in names]

    def _answer(self) -> str:
        scores, names = self._exact, [*self._roster.elements, "total"]
        first = scores[0].notation
        if len(scores) > 1:
            columns = [(name, own, way) for (name, _, way), own in zip(scores, self._columns)]
            columns.append(("total", list(map(sum, self.rounded)), first))
        else:
            shares = [("exact share", scores[0].values, first)] * self._is_shared_out
            columns = [self._roster.scores[0], *shares, ("rounded", self.rounded, first)]
        cells = [[in_notation(v, way) for v in (*own, sum(own))] for _, own, way in columns]
        lines = [table(["", *(name for name, _, _ in columns)], list(zip(names, *cells)))]
        lines.append(f"The total, {in_notation(self.total, first)}, {self._of_total()}.")
        among = "with that total"
        if len(scores) > 1:
            lines.append("A row's or column's total is kept if it can be, or else rounded itself.")
            among = "with totals so near"
        change = in_notation(self.distance, first)
        lines.append(f"The changes add up to {change}, the least possible {among}.")
        return "\n".join([*lines, *tie_in_words(self.certificate)])

    @property
    def _is_shared_out(self) -> bool:
        return "in_proportion" in self.certificate.claim_as(claims.RoundedNumbersClaim)

    def _of_total(self) -> str:
        if self._is_shared_out:
            return "is shared out in proportion"
        exact = sum(sum(score.values) for score in self._exact)
        if exact == self.total:
            return "is kept"
        half = ", where a half goes up" if 2 * (self.total - exact) == self.step else ""
        return f"is the nearest to {in_notation(exact, self._exact[0].notation)}{half}"

    def _column(self) -> AnswerColumn:
        scores = self._roster.scores
        rows = zip(self._roster.elements, *(score.values for score in scores))
        stand_in = [("name", *(score.name for score in scores)), *rows]
        return _RoundedColumns("rounded", self.rounded, stand_in, self._exact, self._columns)


@dataclass(frozen=True)
class _RoundedColumns(AnswerColumn):
    """One more column for each that was rounded."""

    scores: Sequence[Score] = ()
    rounded: Sequence[Sequence[mpq]] = ()

    def beside(self, table: UserTable | None) -> list[list[Any]]:
        rows = [list(row) for row in self.table]
        for (name, _, notation), values in zip(self.scores, self.rounded):
            in_words = notation.unit == "%" or notation.duration
            cells = [in_notation(value, notation) for value in values] if in_words else values
            heading = self.heading if len(self.scores) == 1 else f"{name} {self.heading}"
            rows = AnswerColumn(heading, cells, rows).beside(table)
            table = table and replace(table, headings=rows[0], rows=rows[1:])
        return rows


def round_numbers(items: ItemList, step: Any, total: Any, budget: Budget) -> RoundedNumbers:
    """Every number and every total goes to a neighbouring multiple of `step`, as near as can be.

    The grand total comes first, then the totals of rows and columns, then the numbers themselves.
    With a `total`, the numbers are first scaled so that they add up to it.
    """
    roster = numbers_of(items)
    scores: Sequence[Score] = roster.scores
    if total is not None:
        total, way = read_total(total, scores)
        scores = quotas(scores, roster.elements, total, way)
        roster = replace(roster, notations={"weight": way})
    unit = _step(step, scores)
    if total is not None and total % unit:
        cause = f"{in_notation(total, way)} is no multiple of the step, {in_notation(unit, way)}"
        raise InputError("total", f"{cause}; --step (step in Python) gives another")
    in_proportion = total is not None
    exact = [[value / unit for value in score.values] for score in scores]
    numbers = [value for column in exact for value in column]
    if not numbers:
        raise InputError("instance", "has no numbers to round")
    priority = len(numbers) * lcm(1, *{value.denominator for value in numbers})
    raised = int((sum(value % 1 for value in numbers) + mpq(1, 2)) // 1)
    if len(exact) == 1:
        ups, prices = _largest_remainders(numbers, raised, priority)
    else:
        ups, prices = _transportation(exact, raised, priority, budget)
    flat = [(value // 1 + up) * unit for value, up in zip(numbers, ups)]
    height = len(roster.elements)
    columns = [flat[at : at + height] for at in range(0, len(flat), height)]
    total, distance = sum(flat), sum(abs(y - value * unit) for y, value in zip(flat, numbers))
    claim: claims.RoundedNumbersClaim = {
        "step": text(unit),
        "rounded": list(map(texts, columns)),
        "total": text(total),
        "distance": text(distance),
    }
    if in_proportion:
        claim["in_proportion"] = True
    return RoundedNumbers(
        certificate=roster.issue(claims.ROUNDED_NUMBERS, claim, {"prices": texts(prices)}),
        notes=roster.notes,
        rounded=flat if len(columns) == 1 else list(map(list, zip(*columns))),
        total=total,
        distance=distance,
        step=unit,
        _roster=roster,
        _exact=scores,
        _columns=columns,
    )


def _step(given: Any, scores: Sequence[Score]) -> mpq:
    """A step is in the column's own unit, so 1 is 1% in a column of percentages."""
    percentages = {score.notation.unit == "%" for score in scores}
    if len(percentages) > 1:
        cause = "some columns are percentages and some are not, so their rows have no totals"
        raise InputError("instance", f"{cause}; --weight-column NAME rounds one column")
    if isinstance(given, str) and True in percentages:
        given = given.strip().removesuffix("%")
    elif isinstance(given, str) and (found := numeral(given.strip())) and found.symbol:
        given, *others = {read_amount(given, score.notation, "step") for score in scores}
        if others:
            raise InputError("step", "the columns are in different units; write all in one")
    if (step := ONE if given is None else rational(given, "step")) <= 0:
        raise InputError("step", f"must be positive, found {show(step)}")
    return step / 100 if True in percentages else step


def _price(value: mpq) -> mpq:
    """How much further its ceiling is from a number than its floor."""
    return 1 - 2 * (value % 1)


def _largest_remainders(
    numbers: list[mpq], raised: int, priority: int
) -> tuple[list[mpq], list[mpq]]:
    """Which numbers go up, and the prices of the rows, the column and the total."""
    prices = list(map(_price, numbers))
    ups, threshold = [ZERO] * len(numbers), -ONE
    for at in sorted(range(len(numbers)), key=prices.__getitem__)[:raised]:
        ups[at], threshold = ONE, prices[at]
    return ups, [*(-price for price in prices), ZERO, (priority + 1) * threshold]


def _transportation(
    exact: Columns, raised: int, priority: int, budget: Budget
) -> tuple[list[mpq], list[mpq]]:
    """The same for a table. The program is a flow, so its vertices are whole."""
    program, height = LinearProgram(), len(exact[0])
    remainders = [value % 1 for column in exact for value in column]
    for remainder in remainders:
        program.add_column(_price(remainder), 0, int(remainder > 0))
    lines = [range(i, len(remainders), height) for i in range(height)]
    lines += [range(at, at + height) for at in range(0, len(remainders), height)]
    totals = []
    for cells in lines:
        total = sum(remainders[cell] for cell in cells)
        totals.append(program.add_column(priority * _price(total), total // 1, -(-total // 1)))
        program.add_row({totals[-1]: 1, **dict.fromkeys(cells, -1)}, 0, 0)
    program.add_count(totals[:height], raised, raised)
    answer = program.solve(budget)
    if not isinstance(answer, Optimal):
        raise SolverFault("a table has no rounding")
    return answer.values[: len(remainders)], answer.duals
