"""Teams as integer programs for the exact search, numbered as docs/format/teams.md prescribes."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import combinations

from certify.engines.exact.memory import Memory
from certify.engines.exact.model import Choice, Load, Model, Row, Terms, combined, negated
from certify.engines.exact.presolve import Inequality
from certify.engines.exact.proof import Sum, write_proof
from certify.engines.exact.search import Outcome, Task, minimise
from certify.ground.budget import Budget
from certify.ground.certificate import Json
from certify.problems.teams.request import ZERO, Request, Split

# Parts with equal shares are numbered by their first bundle among this many.
LEADERS = 40


def heaviest_first(request: Request) -> list[int]:
    sizes = [sum(own, ZERO) for own in zip(*request.magnitudes)] or [ZERO] * len(request.bundles)
    return sorted(range(len(sizes)), key=lambda b: -sizes[b])


class TeamProgram:
    """Choice `part × len(bundles) + b` puts the b-th of these bundles into a part.

    If there are other people, a further choice for each part counts those that it gets.
    """

    def __init__(self, request: Request, bundles: Sequence[int], memory_limit: int) -> None:
        self.request, self.bundles, self._memory = request, bundles, Memory(memory_limit)
        self._place = {e: at for at, b in enumerate(bundles) for e in request.bundles[b]}
        k, count, others = request.k, len(bundles), request.size - len(self._place)
        # An estimate of the entries of all rows, before any is built.
        columns = 3 + 2 * len(request.categories) + len(request.roster.apart)
        self._memory.reserve(
            k * (columns * count + len(request.apart) + min(LEADERS, count) ** 2 // 4)
        )
        names = [request.roster.elements[request.bundles[b][0]] for b in bundles]
        shares = list(enumerate(request.shares, 1))
        choices = [Choice(f"{name} in part {p}", 1, share) for p, share in shares for name in names]
        choices += [Choice(f"others in part {p}", others, others * s) for p, s in shares if others]
        self.model = model = Model(choices, "spread")
        self._implied: list[Inequality] = []
        for b, name in enumerate(names):
            model.add_equation(
                {part * count + b: 1 for part in range(k)}, 1, f"{name} has one part"
            )
        if others:
            spare = dict.fromkeys(range(k * count, k * count + k), 1)
            model.add_equation(spare, others, "the others have parts")
        for part, (low, high) in enumerate(request.sizes):
            size = self._count(self._place, part) | ({k * count + part: 1} if others else {})
            self._add_range(size, low, high, f"the size of part {part + 1}")
        for group in request.apart:
            label = f"those with the {group.column} {group.value} stay apart"
            model.rows += [Row(self._count(group.people, part), 1, label) for part in range(k)]
        for part in range(1, k):
            if request.shares[part] == request.shares[part - 1]:
                for b in range(min(LEADERS, count)):
                    earlier = {(part - 1) * count + other: -1 for other in range(b)}
                    label = f"part {part + 1} is numbered after part {part}"
                    model.rows.append(Row({part * count + b: 1, **earlier}, 0, label))

    def _count(self, people: Iterable[int], part: int) -> Terms:
        first = part * len(self.bundles)
        return dict(Counter(first + self._place[e] for e in people if e in self._place))

    def _add_range(self, terms: Terms, low: int, high: int, label: str) -> None:
        self.model.rows += Row(terms, high, label), Row(negated(terms), -low, label)

    def limit_misses(self, misses: Sequence[int]) -> None:
        for groups, miss in zip(self.request.categories, misses):
            for column, value, people in groups:
                for part, (low, high) in enumerate(self.request.windows(len(people))):
                    label = f"the count of the {column} {value} in part {part + 1}"
                    self._add_range(self._count(people, part), low - miss, high + miss, label)

    def measure_spread(self) -> None:
        """The objective is at least the difference of any two parts' errors, in each column."""
        request, model, count = self.request, self.model, len(self.bundles)
        pairs = list(combinations(range(request.k), 2))
        self._memory.reserve(2 * len(pairs) * count * len(request.amounts))
        loads = []
        for score, by_bundle in zip(request.roster.scores, request.amounts):
            amounts = [by_bundle[b] for b in self.bundles]
            for p, q in pairs:
                sizes = dict(enumerate(amounts, p * count))
                sizes |= {q * count + b: -amount for b, amount in enumerate(amounts)}
                target = (request.shares[p] - request.shares[q]) * sum(amounts, ZERO)
                loads.append([Load(f"{score.name} of parts {p + 1} and {q + 1}", sizes, target)])
        model.add_loads(loads, prefix=False, one_sided=False)
        for c, by_bundle in enumerate(request.amounts):
            sides = dict(zip(pairs, model.two_sided[c * len(pairs) :]))
            units = [int(by_bundle[b] / model.unit) for b in self.bundles]
            for part in range(request.k):
                for sign in 1, -1:
                    rows = [
                        own[(p == part) != (sign > 0)]
                        for (p, q), own in sides.items()
                        if part in (p, q)
                    ]
                    self._imply(rows, [sign * amount for amount in units])

    def _imply(self, rows: list[int], amounts: list[int]) -> None:
        """A part is near all others, and so near its share. Propagation alone would not see it."""
        model = self.model
        parts = [(row, 1) for row in rows] + [(r, a) for r, a in zip(model.equations, amounts) if a]
        terms = combined((model.rows[row].terms, factor) for row, factor in parts)
        limit = sum(model.rows[row].limit * factor for row, factor in parts)
        slope = -terms.pop(model.objective)
        self._implied.append(Inequality(terms, limit, slope, Sum(list(parts))))

    def search(self, start: Split | None, budget: Budget, work: int | None) -> Outcome:
        """The least spread from `start` on; without one, any split at all."""
        k, count = self.request.k, len(self.bundles)
        order = [part * count + b for b in range(count) for part in range(k)]
        order += range(k * count, self.model.objective)
        choices = None if start is None else self._choices(start)
        task = Task(
            self.model, choices, order, implied=self._implied, ceiling=None if choices else 0
        )
        return minimise(task, budget, self._memory, work=work)

    def _choices(self, split: Split) -> list[int]:
        """With neighbouring parts of equal share renumbered, as the rows ask."""
        request, count = self.request, len(self.bundles)
        parts = [split[request.bundles[b][0]] for b in self.bundles]
        first = {part: at for at, part in reversed(list(enumerate(parts)))}
        runs = [0]
        for before, share in zip(request.shares, request.shares[1:]):
            runs.append(runs[-1] + (share != before))
        renumbered = sorted(range(request.k), key=lambda part: (runs[part], first.get(part, count)))
        return [int(own == part) for part in renumbered for own in parts]

    def split_of(self, choices: Sequence[int]) -> Split:
        """People outside the bundles fill the parts in order."""
        k, count = self.request.k, len(self.bundles)
        parts = [choices[b : k * count : count].index(1) for b in range(count)]
        spare = (part for part, own in enumerate(choices[k * count :]) for _ in range(own))
        place = self._place
        return [parts[place[e]] if e in place else next(spare) for e in range(self.request.size)]

    def proof_of(self, outcome: Outcome) -> Json:
        proof = write_proof(self.model, outcome.proof)
        del proof["ranks"]
        return proof
