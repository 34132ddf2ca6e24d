"""The integer programs whose case trees show that certain teams do not exist."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import combinations

from gmpy2 import mpq

from checkers.kinds.teams.request import Request
from checkers.proofs.trees.cases import refute
from checkers.proofs.trees.program import CELLS_PER_ROW, Program, Row, Terms, room_for
from checkers.proofs.trees.rows import LEADERS, add_numbering, add_placements
from checkers.proofs.witnesses import total
from checkers.reading.instances import ZERO
from checkers.reading.nodes import Node
from checkers.reading.units import unit_of, units_below


class Teams:
    """Choice `part × len(bundles) + b` puts the b-th of these bundles into a part.

    If there are other people, a further choice for each part counts those that it gets.
    """

    def __init__(self, request: Request, bundles: Sequence[int], proof: Node) -> None:
        self.request, self.proof, roster, k = request, proof, request.roster, request.k
        self._members = [request.bundles[b] for b in bundles]
        self._place = {e: b for b, members in enumerate(self._members) for e in members}
        count, others = len(bundles), roster.size - len(self._place)
        columns = 2 + len(roster.categories) + len(roster.apart)
        groups = sum(len(column.groups) for column in (*roster.categories, *roster.apart))
        rows = 2 * CELLS_PER_ROW * (1 + groups) + min(LEADERS, count) ** 2
        proof.budget.hold(proof, k * (2 * columns * roster.size + rows))
        spare = [{k * count + part: 1} if others else {} for part in range(k)]
        self.program = program = Program([1] * (k * count) + [others] * (k * (others > 0)), 0)
        add_placements(program, k, count)
        if others:
            program.add_equation(dict.fromkeys(range(k * count, k * count + k), 1), others)
        for part, (low, high) in enumerate(request.sizes):
            program.add_range(self._count(self._place, part) | spare[part], low, high)
        for group in (group for column in roster.apart for group in column.groups.values()):
            program.rows += [Row(self._count(group, part), 1) for part in range(k)]
        for part in range(1, k):
            if request.shares[part] == request.shares[part - 1]:
                add_numbering(program, part, range(count))

    def _count(self, people: Iterable[int], part: int) -> Terms:
        first = part * len(self._members)
        return dict(Counter(first + self._place[e] for e in people if e in self._place))

    def limit_misses(self, misses: Sequence[int]) -> None:
        for column, miss in zip(self.request.roster.categories, misses):
            for group in column.groups.values():
                for part, (low, high) in enumerate(self.request.windows(len(group))):
                    self.program.add_range(self._count(group, part), low - miss, high + miss)

    def limit_spread(self, bound: mpq) -> None:
        """For each column, the errors of any two parts differ by less than `bound`."""
        request, count = self.request, len(self._members)
        coefficients = 2 * request.k**2 * (CELLS_PER_ROW + count) * len(request.roster.scores)
        self.proof.budget.require_room(self.proof, coefficients)
        loads = []
        for score in request.roster.scores:
            scale = request.scale(score)
            amounts = [total(score.values, own) / scale for own in self._members]
            whole = sum(amounts, ZERO)
            for p, q in combinations(range(request.k), 2):
                loads.append((p, q, amounts, (request.shares[p] - request.shares[q]) * whole))
        numbers = [number for *_, amounts, target in loads for number in (target, *amounts)]
        unit = unit_of(numbers)
        longest = int(max(map(abs, numbers), default=ZERO) / unit)
        self.proof.budget.hold(self.proof, coefficients * room_for(longest))
        self.program.high[self.program.objective] = threshold = units_below(bound, unit)
        self.program.note_bound(self.program.objective, threshold)
        for p, q, amounts, target in loads:
            terms = {p * count + b: int(amount / unit) for b, amount in enumerate(amounts)}
            terms |= {q * count + b: -int(amount / unit) for b, amount in enumerate(amounts)}
            self.program.add_load(terms, int(target / unit), one_sided=False)

    def refute(self) -> None:
        refute(self.program, self.proof.only("totals", "sums", "lemmas", "cases"))


def heaviest_first(request: Request) -> list[int]:
    """All bundles, by falling sum of their columns' amounts, each in its own scale."""
    sizes = [ZERO] * len(request.bundles)
    for score in request.roster.scores:
        scale = request.scale(score)
        for e, value in enumerate(score.values):
            sizes[request.bundle_of[e]] += abs(value) / scale
    return sorted(range(len(sizes)), key=lambda b: -sizes[b])
