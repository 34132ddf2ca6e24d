"""The integer program of a split, for the exact search, as docs/format/equitable.md numbers it."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate

from gmpy2 import mpq

from certify.engines.exact.memory import Memory
from certify.engines.exact.model import Choice, Model, Row
from certify.engines.exact.presolve import Inequality
from certify.engines.exact.proof import Fact, Split, Step, Sum, Total
from certify.engines.exact.ranks import RankRows
from certify.engines.exact.search import Task
from certify.engines.splitting.splits import Splits

# Parts are alike, so they are numbered by their first element among this many heaviest ones.
LEADERS = 40


class SplitProgram:
    """Choice `part × n + e` puts element e in a part."""

    def __init__(self, splits: Splits, memory: Memory, *, by_spread: bool) -> None:
        self.splits, self.by_spread, self.weights = splits, by_spread, splits.weights
        self.m, self.n = m, n = splits.k, len(splits.weights)
        counting = sum(2 * len(group) for group, _ in splits.counts)
        # An estimate of the entries of all rows, before any is built.
        memory.reserve(m * (3 * n + m * (1 + 3 * by_spread) + counting + min(LEADERS, n) ** 2 // 4))
        self.heaviest = sorted(range(n), key=lambda e: -self.weights[e])
        elements, noun = splits.matroid.elements, "part" if by_spread else "machine"
        names = [f"{noun} {part + 1}" for part in range(m)]
        choices = [Choice(f"{e} in {name}", 1, mpq(1)) for name in names for e in elements]
        self.model = model = Model(choices, "spread" if by_spread else "makespan")
        for e, element in enumerate(elements):
            model.add_equation(dict.fromkeys(range(e, m * n, n), 1), 1, f"{element} has one {noun}")
        self._measure(names)
        for part in range(1, m):
            for at, e in enumerate(self.heaviest[:LEADERS]):
                earlier = {(part - 1) * n + other: -1 for other in self.heaviest[:at]}
                label = f"{names[part]} is numbered after {names[part - 1]}"
                model.rows.append(Row({part * n + e: 1, **earlier}, 0, label))
        for group, (least, most) in splits.counts:
            for part, name in enumerate(names):
                for sign, limit, word in (1, most, "at most"), (-1, least, "at least"):
                    terms = {part * n + e: sign for e in group}
                    label = f"{name} has {word} {limit} of a group of {len(group)}"
                    model.rows.append(Row(terms, sign * limit, label))

    def _measure(self, names: list[str]) -> None:
        model, first_row = self.model, len(self.model.rows)
        loads = [
            {part * self.n + e: w for e, w in enumerate(self.weights) if w}
            for part in range(self.m)
        ]
        if self.by_spread:
            totals = {
                model.add_total(load, f"load of {name}"): name for load, name in zip(loads, names)
            }
            for high, low in ((high, low) for high in totals for low in totals if high != low):
                model.add_side({high: 1, low: -1}, 0, f"{totals[high]} above {totals[low]}")
        else:
            for load, name in zip(loads, names):
                model.add_side(load, 0, f"{name}, from above")
        model.unit = self.splits.unit
        model.row_units |= dict.fromkeys(range(first_row, len(model.rows)), model.unit)

    def task(self, parts: Sequence[Sequence[int]]) -> Task:
        """The search for something better than these parts."""
        order = [part * self.n + e for e in self.heaviest for part in range(self.m)]
        ranks = RankRows(self.splits.matroid, self.m)
        if not self.by_spread:
            implied, floor = self._least_loads(), self._counting_floor()
        else:
            implied, (mean, rest) = self._near_the_mean(), divmod(self.splits.total, self.m)
            uneven = Split(self.model.objective + 1, True, mean, implied[1].fact, implied[0].fact)
            floor = (1, uneven) if rest else (0, 0)
        return Task(self.model, self.choices(parts), order, ranks, implied, floor)

    def choices(self, parts: Sequence[Sequence[int]]) -> list[int]:
        place = {e: at for at, e in enumerate(self.heaviest)}
        numbered = sorted(parts, key=lambda part: min((place[e] for e in part), default=self.n))
        taken = {part * self.n + e for part, members in enumerate(numbered) for e in members}
        return [int(choice in taken) for choice in range(self.m * self.n)]

    def parts(self, choices: list[int]) -> list[list[int]]:
        return [[e for e in range(self.n) if choices[p * self.n + e]] for p in range(self.m)]

    def _near_the_mean(self) -> list[Inequality]:
        """Each load is within (1 − 1/m) times the spread of the mean, from above and from below."""
        model, m = self.model, self.m
        placed = [(row, w) for row, w in zip(model.equations, self.weights) if w]
        whole = Sum([*placed, *((row, -1) for row in model.equations[self.n :])])
        implied = []
        for total in range(model.objective + 1, model.objective + 1 + m):
            for sign in 1, -1:
                own = [
                    (row, 1) for row in model.measured if model.rows[row].terms.get(total) == sign
                ]
                fact = Sum([(whole, sign), *own])
                implied.append(Inequality({total: sign * m}, sign * self.splits.total, m - 1, fact))
        return implied

    def _all_loads(self) -> Sum:
        """The total weight is at most m times the makespan."""
        placed: list[tuple[Fact, int]] = [
            (row, -weight) for row, weight in zip(self.model.equations, self.weights) if weight
        ]
        return Sum([*placed, *((row, 1) for row in self.model.measured)])

    def _least_loads(self) -> list[Inequality]:
        """A machine must take what the others cannot, which propagation alone would not see."""
        placed = Sum(self._all_loads().parts[: -self.m] or [(0, 1)])
        return [
            Inequality(
                {part * self.n + job: -w for job, w in enumerate(self.weights) if w},
                -sum(self.weights),
                self.m - 1,
                Sum([(placed, 1), *((row, 1) for row in self.model.measured if row != own)]),
            )
            for part, own in enumerate(self.model.measured)
        ]

    def _counting_floor(self) -> tuple[int, Step]:
        """The best of the bounds by the mean load and by counting, with its proof.

        Some machine holds more than j of the jm + 1 heaviest jobs.
        """
        ordered = [self.weights[job] for job in self.heaviest]
        before = [0, *accumulate(ordered)]
        counted = {
            j: before[j * self.m + 1] - before[j * self.m - j] for j in range(-(-self.n // self.m))
        }
        mean = -(-before[-1] // self.m)
        if mean >= max(counted.values(), default=0):
            return mean, self._all_loads()
        j = max(counted, key=counted.__getitem__)
        jobs, price = self.heaviest[: j * self.m + 1], ordered[j * self.m - j]
        counts = [Total([(part * self.n + job, 1) for job in jobs]) for part in range(self.m)]
        placed: list[tuple[Fact, int]] = [(self.model.equations[job], -1) for job in jobs]
        step: Step = Sum([*placed, *((count, 1) for count in counts)])
        for count, row in zip(counts, self.model.measured):
            step = Split(count, False, j + 1, Sum([(row, 1), (count, -price)]), step)
        return counted[j], step
