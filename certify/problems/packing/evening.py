"""Making disjoint bases equitable, and then more even with the help of the spare elements."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from gmpy2 import mpq

from certify.engines.closing import alike_gap
from certify.engines.splitting.allocation import Allocation
from certify.engines.splitting.polish import polish
from certify.engines.splitting.sweep import sweep
from certify.engines.work import Effort
from certify.models.matroids import Matroid, Minor
from certify.models.splits.model import Column, Measure, Objective, PartKind, SplitModel, Term
from certify.values.budget import Budget

# Elements of circuits that are looked at, in all: about a quarter of a second.
EFFORT = 500_000
# Spare elements that are tried for one trade, so that the effort lasts for several.
SPARES_PER_TRADE = 400


def even_out(
    matroid: Matroid, parts: list[list[int]], weights: list[int], costs: list[int], budget: Budget
) -> list[list[int]]:
    """Equitable bases in place of `parts`, at the same total cost. `costs` may be empty."""
    if len(parts) == 1:
        return parts
    # Bases have one size, so adding to every weight changes no difference between them.
    least = min([0, *weights])
    weights = [weight - least for weight in weights]
    minor, start = _restricted(matroid, parts)
    allocation = Allocation(minor, [weights[e] for e in minor.kept], start)
    sweep(allocation, range(len(parts)), budget)
    polish(allocation, budget)
    allocation = Allocation(matroid, weights, _widened(minor, allocation.members))
    _Spares(allocation, minor.deleted, costs or [0] * matroid.size).trade(budget)
    parts = [sorted(members) for members in allocation.members]
    if max(allocation.loads) - min(allocation.loads) <= 1:
        return parts
    minor, start = _restricted(matroid, parts)
    load = Measure("load", (Term(Column.dense("weight", [mpq(weights[e]) for e in minor.kept])),))
    kinds, spread = [PartKind("", len(parts))], Objective("spread", "spread", (load,))
    gap = alike_gap(SplitModel(minor.elements, kinds, (), [spread], matroid=minor), start)
    gap.improve(Effort(None, budget))
    return _widened(minor, (part.members for part in gap.standing.answer))


def _restricted(matroid: Matroid, parts: list[list[int]]) -> tuple[Minor, list[list[int]]]:
    """The matroid without the spare elements, and the parts by its indices."""
    spares = sorted(set(range(matroid.size)).difference(*parts))
    minor = Minor(matroid, delete=[matroid.labels[e] for e in spares])
    return minor, [[minor.own_index[e] for e in part] for part in parts]


def _widened(minor: Minor, parts: Iterable[Iterable[int]]) -> list[list[int]]:
    return [[minor.kept[e] for e in part] for part in parts]


class _Spares:
    """Trades a member of a heaviest or lightest part for a spare element of the same cost."""

    def __init__(self, allocation: Allocation, spares: list[int], costs: Sequence[int]) -> None:
        self._allocation, self._costs, self._effort = allocation, costs, EFFORT
        in_use = {costs[e] for members in allocation.members for e in members}
        self._spares = dict.fromkeys(e for e in spares if costs[e] in in_use)

    def trade(self, budget: Budget) -> None:
        allocation = self._allocation
        loads, weights = allocation.loads, allocation.weights
        untried = len(self._spares)
        while untried > 0 and self._effort > 0 and min(loads) < max(loads) and not budget.expired():
            batch = list(islice(self._spares, SPARES_PER_TRADE))
            for spare in batch:  # to the back of the queue
                self._spares[spare] = self._spares.pop(spare)
            if (best := max(self._trades(batch), default=None)) is None:
                untried -= len(batch)
                continue
            _, home, entering, leaving = best
            allocation.part(home).swap(entering, leaving)
            allocation.members[home] ^= {entering, leaving}
            loads[home] += weights[entering] - weights[leaving]
            self._spares[leaving] = self._spares.pop(entering)
            untried = len(self._spares)

    def _trades(self, batch: list[int]) -> Iterator[tuple[int, int, int, int]]:
        """Those that bring a load nearer to the others' median: gain, part, entering, leaving."""
        loads, weights, costs = self._allocation.loads, self._allocation.weights, self._costs
        low, high = min(loads), max(loads)
        self._effort -= len(loads)
        for home in loads.index(high), loads.index(low):
            others = sorted(loads[:home] + loads[home + 1 :])
            aim, load = others[(len(others) - (loads[home] == high)) // 2], loads[home]
            part = self._allocation.part(home)
            for spare in batch:
                circuit = part.circuit(spare) or []
                self._effort -= len(circuit) + 1
                for member in circuit:
                    new = load + weights[spare] - weights[member]
                    gain = abs(load - aim) - abs(new - aim)
                    if gain > 0 and low <= new <= high and costs[spare] == costs[member]:
                        yield gain, home, spare, member
                if self._effort <= 0:
                    return
