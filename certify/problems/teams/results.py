"""The result of `partition` for teams."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass

from gmpy2 import mpq

from certify.ground.answers.notation import in_notation
from certify.ground.certificate import Certificate
from certify.ground.display import listing, printable, table
from certify.ground.numbers import approximate
from certify.ground.results import Result
from certify.problems.teams.request import Group, Request, Split

# More counts than this would crowd the names out of the table, so they get tables of their own.
MOST_BESIDE_NAMES = 6
# A column with more values than this gets no table.
MOST_VALUES = 20


@dataclass(frozen=True, kw_only=True, repr=False)
class Teams(Result):
    """`parts` holds the caller's own labels. `totals[column][p]` is the sum of part p's scores.

    `loads` are the first column's totals, and `counts[column][value][p]` have a value.
    A count is at most `misses[column]` from its part's share, rounded up or down.
    `spreads[column]` is the most that a total is above its share, plus the most that one is below.
    `spread` is the largest of them; with several columns, each relative to its largest entry.
    No split with these misses has a spread below `lower_bound`.
    """

    parts: list[list[Hashable]]
    loads: list[mpq]
    totals: dict[str, list[mpq]]
    misses: dict[str, int]
    spreads: dict[str, mpq]
    spread: mpq
    lower_bound: mpq
    _request: Request
    _split: Split

    @classmethod
    def of(
        cls, request: Request, certificate: Certificate, *, exact: bool, hints: Sequence[str]
    ) -> Teams:
        """A result is read off the checked claim, so the two cannot differ."""
        roster, claim = request.roster, certificate.claim
        part_of = {name: p for p, part in enumerate(claim["parts"]) for name in part}
        split = [part_of[name] for name in roster.elements]
        label_of = dict(zip(roster.elements, roster.labels or roster.elements))
        open_counts = set(claim["misses"]) - {"0"} and "misses" not in certificate.proof
        return cls(
            certificate=certificate,
            notes=(*roster.notes, *hints),
            undecided=exact and bool(open_counts or claim["lower_bound"] != claim["spread"]),
            parts=[[label_of[name] for name in part] for part in claim["parts"]],
            loads=list(map(mpq, claim["loads"])),
            totals={score.name: request.loads(score, split) for score in roster.scores},
            misses={c.name: int(miss) for c, miss in zip(roster.categories, claim["misses"])},
            spreads={s.name: mpq(spread) for s, spread in zip(roster.scores, claim["spreads"])},
            spread=mpq(claim["spread"]),
            lower_bound=mpq(claim["lower_bound"]),
            _request=request,
            _split=split,
        )

    @property
    def optimal(self) -> bool:
        return bool(self.spread == self.lower_bound)

    @property
    def counts(self) -> dict[str, dict[str, list[int]]]:
        columns = zip(self._request.roster.categories, self._request.categories)
        return {c.name: {g.value: self._count(g) for g in groups} for c, groups in columns}

    def _count(self, group: Group) -> list[int]:
        found = Counter(self._split[e] for e in group.people)
        return [found[part] for part in range(len(self.parts))]

    def _answer(self) -> str:
        return "\n".join([*self._tables(), *self._rules(), *self._counts(), *self._scores()])

    def _tables(self) -> list[str]:
        request, parts = self._request, self.certificate.claim["parts"]
        numbers = [str(number) for number in range(1, request.k + 1)]
        columns = [("part", numbers), ("size", [f"{len(part):,}" for part in parts])]
        for name, _, notation in request.roster.scores:
            columns.append((name, [in_notation(total, notation) for total in self.totals[name]]))
        shown = [groups for groups in request.categories if 0 < len(groups) <= MOST_VALUES]
        counts = [[(g, list(map(str, self._count(g)))) for g in groups] for groups in shown]
        if sum(map(len, shown)) <= MOST_BESIDE_NAMES:
            values = Counter(g.value for groups in shown for g in groups)
            for g, cells in (pair for own in counts for pair in own):
                plain = values[g.value] == 1 and not g.value.isdigit()
                columns.append((g.value if plain else f"{g.column} {g.value}", cells))
            counts = []
        columns.append(("members", [listing(part, 40) for part in parts]))
        tables = [columns]
        for own in counts:
            first = own[0][0].column, [f"part {number}" for number in numbers]
            tables.append([first, *((g.value, cells) for g, cells in own)])
        return [table([name for name, _ in own], list(zip(*(c for _, c in own)))) for own in tables]

    def _rules(self) -> list[str]:
        roster = self._request.roster
        kinds = (roster.together, "together"), (roster.apart, "apart")
        return [
            f"Those with the same {printable(c.name)} stay {how}."
            for own, how in kinds
            for c in own
        ]

    def _counts(self) -> list[str]:
        request, lines = self._request, []
        even = [name for name, miss in self.misses.items() if not miss]
        each = " and ".join(f"each {printable(name)}" for name in even)
        if request.is_equal:
            what = ["Sizes"] * ("shares" not in request.asked or not self.spreads)
            what += [f"{'c' if what else 'C'}ounts of {each}"] * bool(even)
            lines += [f"{' and '.join(what)} differ by at most one."] * bool(what)
        elif even:
            lines.append(f"Counts of {each} are in proportion, to within one.")
        for groups, (name, miss) in zip(request.categories, self.misses.items()):
            if miss and request.is_equal:
                gap = max(max(counts) - min(counts) for counts in map(self._count, groups))
                lines.append(f"Counts of each {printable(name)} differ by at most {gap}.")
            elif miss:
                lines.append(
                    f"Counts of each {printable(name)} are in proportion, to within {miss + 1}."
                )
        if len(even) < len(self.misses):
            proved = "misses" in self.certificate.proof
            open_end = "a limit ended the search" if self.undecided else "--exact decides that"
            lines.append(
                "No split has all counts nearer."
                if proved
                else f"Nearer counts may exist; {open_end}."
            )
        return lines

    def _scores(self) -> list[str]:
        request, claim = self._request, self.certificate.claim
        scores = request.roster.scores
        if not scores:
            return []

        def shown(value: mpq) -> str:
            if len(scores) == 1:
                return in_notation(value, scores[0].notation)
            return (
                f"{approximate(100 * value, 3)}%"
                if value < 1
                else f"{int(-(-100 * value // 1)):,}%"
            )

        around = "" if request.is_equal else " around the shares"
        line = f"Spread{around} {shown(self.spread)}"
        if len(scores) > 1:
            each = [f"{name} {in_notation(self.spreads[name], way)}" for name, _, way in scores]
            worst = f"The worst is {shown(self.spread)} of its column's largest entry"
            line = f"Spread{around}: {listing(each, 400)}.\n{worst}"
        line += f"; Theorem 10 allows {shown(mpq(claim['bound']))}." if "bound" in claim else "."
        if self.optimal:
            return [line, "That is optimal."]
        end = (
            "a limit ended the search"
            if self.undecided
            else "--exact proves the optimum of small cases"
        )
        return [line, f"No spread is below {shown(self.lower_bound)}; {end}."]
