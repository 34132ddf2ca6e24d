"""The result of `partition` for teams."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace

from gmpy2 import mpq

from certify.answers import claims
from certify.answers.certificate import Certificate
from certify.answers.notation import in_notation
from certify.answers.results import Result
from certify.models.rosters import Roster
from certify.models.splits.model import ZERO
from certify.problems.splits.posing.rules import groups_in
from certify.problems.splits.telling import (
    MOST_VALUES,
    beside_names,
    means_remark,
    percentage,
)
from certify.values.display import in_full, listing, printable, table
from certify.values.names import naturally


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
    _roster: Roster
    _split: list[int]

    @classmethod
    def of(
        cls, request: Roster, certificate: Certificate, *, exact: bool, hints: Sequence[str]
    ) -> Teams:
        """A result is read off the checked claim, so the two cannot differ."""
        roster, claim = request, certificate.claim_as(claims.TeamsClaim)
        part_of = {name: p for p, part in enumerate(claim["parts"]) for name in part}
        split = [part_of[name] for name in roster.elements]
        label_of = dict(zip(roster.elements, roster.labels or roster.elements))
        totals = {score.name: [ZERO] * claim["k"] for score in roster.scores}
        for score in roster.scores:
            for part, value in zip(split, score.values):
                totals[score.name][part] += value
        teams = cls(
            certificate=certificate,
            notes=(*roster.notes, *hints),
            parts=[[label_of[name] for name in part] for part in claim["parts"]],
            loads=list(map(mpq, claim["loads"])),
            totals=totals,
            misses={c.name: int(miss) for c, miss in zip(roster.categories, claim["misses"])},
            spreads={s.name: mpq(spread) for s, spread in zip(roster.scores, claim["spreads"])},
            spread=mpq(claim["spread"]),
            lower_bound=mpq(claim["lower_bound"]),
            _roster=roster,
            _split=split,
        )
        return replace(teams, undecided=exact and not teams.optimal)

    @property
    def optimal(self) -> bool:
        """Whether the counts and then the spread are proved to be the best."""
        return bool(self.spread == self.lower_bound) and self._are_counts_best

    @property
    def _are_counts_best(self) -> bool:
        return not any(self.misses.values()) or "misses" in self.certificate.proof

    @property
    def _is_equal(self) -> bool:
        claim = self.certificate.claim_as(claims.TeamsClaim)
        return len(set(claim.get("sizes") or claim.get("shares") or ())) < 2

    @property
    def counts(self) -> dict[str, dict[str, list[int]]]:
        counts = {}
        for column in self._roster.categories:
            found = Counter(zip(column.values, self._split))
            values = naturally(filter(None, column.values))
            counts[column.name] = {v: [found[v, p] for p in range(len(self.parts))] for v in values}
        return counts

    def _answer(self) -> str:
        return "\n".join([*self._tables(), *self._rules(), *self._counts(), *self._scores()])

    def _tables(self) -> list[str]:
        parts, numbers = (
            self.certificate.claim_as(claims.TeamsClaim)["parts"],
            range(1, len(self.parts) + 1),
        )
        columns = [("part", list(map(str, numbers))), ("size", [f"{len(p):,}" for p in parts])]
        for name, _, notation in self._roster.scores:
            columns.append((name, [in_notation(total, notation) for total in self.totals[name]]))
        few = any(len(set(own.values)) <= MOST_VALUES + 1 for own in self._roster.categories)
        beside, apart = beside_names(self.counts if few else {})
        columns += [(title, list(map(str, counts))) for title, counts in beside.items()]
        columns.append(("members", [listing(naturally(part), 40) for part in parts]))
        tables = [columns]
        for category, values in apart.items():
            first = category, [f"part {number}" for number in numbers]
            tables.append([first, *((v, list(map(str, own))) for v, own in values.items())])
        return [table([name for name, _ in own], list(zip(*(c for _, c in own)))) for own in tables]

    def _rules(self) -> list[str]:
        kinds = (self._roster.together, "together"), (self._roster.apart, "apart")
        return [
            f"Those with the same {printable(column.name)} stay {how}."
            for own, how in kinds
            for column in own
            if any(group.members[1:] for group in groups_in(column))
        ]

    def _counts(self) -> list[str]:
        lines = []
        even = [name for name, miss in self.misses.items() if not miss]
        each = " and ".join(f"each {printable(name)}" for name in even)
        if self._is_equal:
            what = ["Sizes"] * (
                "shares" not in self.certificate.claim_as(claims.TeamsClaim) or not self.spreads
            )
            what += [f"{'c' if what else 'C'}ounts of {each}"] * bool(even)
            lines += [f"{' and '.join(what)} differ by at most one."] * bool(what)
        elif even:
            lines.append(f"Counts of {each} are in proportion, to within one.")
        for name, miss in self.misses.items():
            if miss and self._is_equal:
                gap = max(max(counts) - min(counts) for counts in self.counts[name].values())
                lines.append(f"Counts of each {printable(name)} differ by at most {gap}.")
            elif miss:
                lines.append(
                    f"Counts of each {printable(name)} are in proportion, to within {miss + 1}."
                )
        if len(even) < len(self.misses):
            open_end = "a limit ended the search" if self.undecided else "--exact decides that"
            lines.append(
                "No split has all counts nearer."
                if self._are_counts_best
                else f"Nearer counts may exist; {open_end}."
            )
        return lines

    def _scores(self) -> list[str]:
        claim, scores = self.certificate.claim_as(claims.TeamsClaim), self._roster.scores
        if not scores:
            return []

        def shown(value: mpq) -> str:
            return percentage(value) if scores[1:] else in_notation(value, scores[0].notation)

        around = "" if self._is_equal else " around the shares"
        line = f"Spread{around} {shown(self.spread)}"
        if len(scores) > 1:
            each = [f"{name} {in_notation(self.spreads[name], way)}" for name, _, way in scores]
            worst = f"The worst is {shown(self.spread)} of its column's largest entry"
            line = f"Spread{around}: {listing(each, 400)}.\n{worst}"
        allowed = "bound" in claim and in_full()
        line += f"; Theorem 10 allows {shown(mpq(claim['bound']))}." if allowed else "."
        return [line, self._closeness(shown(self.lower_bound)), *self._other_readings()]

    def _closeness(self, bound: str) -> str:
        if self.optimal:
            return "That is optimal."
        if self.spread == self.lower_bound:
            return "No split with counts as near has a lower spread."
        end = "a limit ended the search" if self.undecided else "--exact finds the optimum"
        return f"No spread is below {bound}; {end}."

    def _other_readings(self) -> list[str]:
        """What the totals do not show: the shares of the rows, or the means."""
        sizes, (name, _, notation) = list(map(len, self.parts)), self._roster.scores[0]
        if "shares" in self.certificate.claim_as(claims.TeamsClaim) and self._split:
            rows = listing([percentage(mpq(size, len(self._split))) for size in sizes])
            option = "--unit-weights" if self._roster.with_flags else "unit_weights=True"
            how = f"{option} takes shares of the rows instead"
            return [f"The shares are of {printable(name)}. Of the rows, they are {rows}; {how}."]
        if not self._is_equal or len(set(sizes)) < 2:
            return []
        return means_remark(
            [t / n if n else None for t, n in zip(self.loads, sizes)],
            notation,
            self._roster.with_flags,
        )
