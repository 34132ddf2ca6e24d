"""The integer program of a problem, numbered as docs/format/cases.md prescribes.

Variables come in this order: the choices, the objective, then the running loads of prefixes.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from gmpy2 import mpq

from certify.values.numbers import common_scale

Terms = dict[int, int]

# Up to so many running loads are few enough for presolve to write their chains out.
FEW_LOADS = 400


class ProgramRow(NamedTuple):
    """The sum of coefficient × variable over `terms` is at most `limit`."""

    terms: Terms
    limit: int
    label: str


class Choice(NamedTuple):
    """An integer from 0 to `most`. The searches try values near `share` first."""

    name: str
    most: int
    share: mpq

    @property
    def guess(self) -> int:
        return int((2 * self.share + 1) // 2)


@dataclass(frozen=True)
class Load:
    """A sum of size × choice, to be kept near `target`."""

    name: str
    sizes: dict[int, mpq]
    target: mpq


def negated(terms: Terms) -> Terms:
    return {variable: -coefficient for variable, coefficient in terms.items()}


def combined(parts: Iterable[tuple[Terms, int]]) -> Terms:
    """The sum of multiples of linear forms, without zero terms."""
    total: Terms = {}
    for terms, factor in parts:
        for variable, coefficient in terms.items():
            total[variable] = total.get(variable, 0) + factor * coefficient
    return {variable: coefficient for variable, coefficient in total.items() if coefficient}


def least(terms: Terms, low: Sequence[int], high: Sequence[int]) -> int:
    """The least value of a linear form over a box."""
    return sum(a * (low[v] if a > 0 else high[v]) for v, a in terms.items())


def greatest(terms: Terms, low: Sequence[int], high: Sequence[int]) -> int:
    return sum(a * (high[v] if a > 0 else low[v]) for v, a in terms.items())


class IntegerProgram:
    """Bounded integer variables and rows. The objective, counted in `unit`s, is to be least.

    The objective's own range is left at zero here: each search or proof sets its upper end.
    `measured` lists the rows that bound it, and `two_sided` the pairs among them.
    `row_units` turns rows back into the user's numbers.
    """

    def __init__(self, choices: Sequence[Choice], objective_name: str = "discrepancy") -> None:
        self.choices = choices
        self.objective = len(choices)
        self.names = [choice.name for choice in choices] + [objective_name]
        self.low = [0] * len(self.names)
        self.high = [choice.most for choice in choices] + [0]
        self.rows = [ProgramRow({self.objective: -1}, 0, f"the {objective_name} is not negative")]
        self.equations: list[int] = []
        self.unit = mpq(1)
        self.row_units: dict[int, mpq] = {}
        self._running: list[Terms] = []
        self.measured: list[int] = []
        self.two_sided: list[tuple[int, int]] = []

    def add_equation(self, terms: Terms, value: int, label: str) -> None:
        """Two rows: at most `value`, then at least. `equations` lists the first of each pair."""
        self.equations.append(len(self.rows))
        self.rows += [ProgramRow(terms, value, label), ProgramRow(negated(terms), -value, label)]

    def add_total(self, terms: Terms, name: str) -> int:
        """A new variable that equals a sum of earlier ones."""
        variable = len(self.names)
        self.names.append(name)
        self.low.append(least(terms, self.low, self.high))
        self.high.append(greatest(terms, self.low, self.high))
        self._running.append(terms)
        self.add_equation({**terms, variable: -1}, 0, f"the meaning of {name}")
        return variable

    def add_cost_limit(self, costs: Sequence[mpq], limit: mpq) -> None:
        (scaled_limit, *scaled), unit = common_scale([limit, *costs])
        terms = {choice: cost for choice, cost in enumerate(scaled) if cost}
        self.row_units[len(self.rows)] = unit
        self.rows.append(ProgramRow(terms, scaled_limit, "the cost does not rise"))

    def add_loads(self, lines: Sequence[Sequence[Load]], *, prefix: bool, one_sided: bool) -> None:
        """Tie the objective to every load; with `prefix`, to the running sums of each line."""
        numbers = [
            n for line in lines for load in line for n in (load.target, *load.sizes.values())
        ]
        integers, self.unit = common_scale(numbers)
        scaled = iter(integers)
        first_row = len(self.rows)
        for line in lines:
            terms: Terms = {}
            target = 0
            for load in line:
                target += next(scaled)
                terms |= {choice: size for choice, size in zip(load.sizes, scaled) if size}
                if prefix:
                    terms = {self.add_total(terms, f"load of {load.name}"): 1}
                self.add_side(terms, target, f"{load.name}, from above")
                if not one_sided:
                    self.add_side(negated(terms), -target, f"{load.name}, from below")
                    self.two_sided.append((self.measured[-2], self.measured[-1]))
        self.row_units |= dict.fromkeys(range(first_row, len(self.rows)), self.unit)

    def add_side(self, terms: Terms, target: int, label: str) -> None:
        """The objective is at least the excess of these terms over their target."""
        self.measured.append(len(self.rows))
        self.rows.append(ProgramRow({**terms, self.objective: -1}, target, label))

    @property
    def has_few_loads(self) -> bool:
        return len(self._running) <= FEW_LOADS

    def _with_totals(self, choices: Sequence[int]) -> list[int]:
        values = [*choices, 0]
        for terms in self._running:
            values.append(sum(a * values[v] for v, a in terms.items()))
        return values

    def fractional(self) -> list[mpq]:
        """The value of every variable at the choices' shares, the objective aside."""
        return self._with_totals([choice.share for choice in self.choices])

    def completed(self, choices: Sequence[int]) -> list[int]:
        """The value of every variable at these choices, with the least objective they allow."""
        values = self._with_totals(choices)
        rows = (self.rows[number] for number in self.measured)
        excess = (sum(a * values[v] for v, a in row.terms.items()) - row.limit for row in rows)
        values[self.objective] = max([0, *excess])
        return values

    def value(self, choices: Sequence[int]) -> int:
        return self.completed(choices)[self.objective]

    def threshold_below(self, bound: mpq) -> int:
        """The greatest objective, in units, that is less than `bound`."""
        return -int(-bound // self.unit) - 1
