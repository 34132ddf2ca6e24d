"""The least makespan of m independent sets, by the search and proof system of discrepancies."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate

from gmpy2 import mpq

from certify.budget import Budget
from certify.certificate import Certificate, Json
from certify.errors import InputError, LimitReached
from certify.exact.memory import DEFAULT_MEMORY_LIMIT, Memory
from certify.exact.model import Choice, Load, Model, Row
from certify.exact.presolve import Inequality
from certify.exact.proof import Fact, Split, Step, Sum, Total, write_proof
from certify.exact.ranks import RankRows
from certify.exact.search import Task, minimise
from certify.instances import MatroidInstance
from certify.numbers import common_scale, text, texts

# Machines are alike, so they are numbered by their first job among this many heaviest ones.
LEADERS = 40


class ScheduleModel:
    """Choice `part × n + e` puts job e on a machine."""

    def __init__(self, instance: MatroidInstance, parts: Sequence[Sequence[int]]) -> None:
        weights = instance.weights or []
        self.m, self.n = m, n = len(parts), len(weights)
        self.weights, _ = common_scale(weights)
        self.heaviest = sorted(range(n), key=lambda job: -weights[job])
        place = {job: at for at, job in enumerate(self.heaviest)}
        numbered = sorted(parts, key=lambda part: min((place[job] for job in part), default=n))
        self.start = [0] * (m * n)
        for part, jobs in enumerate(numbered):
            for job in jobs:
                self.start[part * n + job] = 1
        names = (f"{job} on machine {part + 1}" for part in range(m) for job in instance.elements)
        self.model = model = Model([Choice(name, 1, mpq(1)) for name in names], "makespan")
        for job, name in enumerate(instance.elements):
            model.add_equation(dict.fromkeys(range(job, m * n, n), 1), 1, f"{name} has one machine")
        loads = [
            Load(f"machine {p + 1}", dict(enumerate(weights, p * n)), mpq(0)) for p in range(m)
        ]
        model.add_loads([[load] for load in loads], prefix=False, one_sided=True)
        for part in range(1, m):
            for at, job in enumerate(self.heaviest[:LEADERS]):
                earlier = {(part - 1) * n + other: -1 for other in self.heaviest[:at]}
                label = f"machine {part + 1} is numbered after machine {part}"
                model.rows.append(Row({part * n + job: 1, **earlier}, 0, label))

    def _all_loads(self) -> Sum:
        """The total weight is at most m times the makespan."""
        placed: list[tuple[Fact, int]] = [
            (row, -weight) for row, weight in zip(self.model.equations, self.weights) if weight
        ]
        return Sum([*placed, *((row, 1) for row in self.model.measured)])

    def least_loads(self) -> list[Inequality]:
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

    def floor(self) -> tuple[int, Step]:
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

    def parts(self, choices: list[int]) -> list[list[int]]:
        return [[e for e in range(self.n) if choices[p * self.n + e]] for p in range(self.m)]


def plain_bound(weights: list[int], m: int) -> int:
    """No makespan is below the mean load or the longest job."""
    return max([-(-sum(weights) // m), *weights])


def prove_makespan(
    instance: MatroidInstance,
    m: int,
    parts: list[list[int]],
    budget: Budget,
    memory_limit: int = DEFAULT_MEMORY_LIMIT,
) -> Certificate:
    """An optimal schedule with its proof, starting from `parts`, a valid schedule on m machines.

    At a limit, the claim's `lower_bound` is less than its `makespan`.
    """
    if instance.matroid is None or instance.weights is None:
        raise InputError("instance", "an exact schedule needs a matroid and weights")
    memory = Memory(memory_limit)
    weights, unit = common_scale(instance.weights)
    parts = [*parts, *([] for _ in range(m - len(parts)))]
    lower, proof = plain_bound(weights, m), Json()
    try:
        if lower < max(sum(weights[job] for job in part) for part in parts):
            memory.reserve(m * (3 * len(weights) + m + min(LEADERS, len(weights)) ** 2 // 4))
            budget.check()
            built = ScheduleModel(instance, parts)
            order = [part * built.n + job for job in built.heaviest for part in range(m)]
            ranks = RankRows(instance.matroid, m)
            task = Task(built.model, built.start, order, ranks, built.least_loads(), built.floor())
            outcome = minimise(task, budget, memory)
            parts = built.parts(outcome.choices)
            if outcome.lower > lower:
                lower = outcome.lower
                proof = write_proof(built.model, outcome.proof, instance.elements)
    except (LimitReached, KeyboardInterrupt):
        lower = plain_bound(weights, m)
    loads = [sum(weights[job] for job in part) * unit for part in parts]
    claim = {
        "m": m,
        "parts": [instance.names(part) for part in parts],
        "loads": texts(loads),
        "spread": text(max(loads) - min(loads)),
        "makespan": text(max(loads)),
        "lower_bound": text(lower * unit),
    }
    budget.report("checking the proof")
    return instance.issue("exact-schedule", claim, proof)
