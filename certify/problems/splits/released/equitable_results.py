"""The results of `partition` and `schedule`."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any

from gmpy2 import mpq

from certify.answers import claims
from certify.answers.certificate import Certificate
from certify.answers.results import Result
from certify.engines.splitting.dummies import short_groups
from certify.inputs.part_limits import Limited
from certify.models.matroids import Quota
from certify.problems.splits.telling import means_remark
from certify.values.display import counted, in_full, listing, table
from certify.values.names import naturally

# More groups than this would crowd the names out of the table of parts.
MOST_GROUP_COLUMNS = 6
_STOPPED = "a limit ended the search between the two"


@dataclass(frozen=True, kw_only=True, repr=False)
class PartitionResult(Result):
    """`parts` holds the caller's own labels, and `loads[i]` is the weight of `parts[i]`.

    No split has a spread below `lower_bound`.
    """

    parts: list[list[Hashable]]
    loads: list[mpq]
    spread: mpq
    largest_weight: mpq
    ef1: bool
    lower_bound: mpq = field(default_factory=mpq)

    @property
    def optimal(self) -> bool:
        return bool(self.spread == self.lower_bound)

    def _parts_table(self, title: str) -> str:
        parts, matroid = (
            self.certificate.claim_as(claims.LoadsFields)["parts"],
            self.certificate.instance["matroid"],
        )
        groups = {g["name"]: set(g["elements"]) for g in matroid.get("groups", ()) if "name" in g}
        shown = naturally(groups) if len(groups) <= MOST_GROUP_COLUMNS else []
        groups = {name: groups[name] for name in shown}
        rows = [
            (
                str(number),
                self._show(load),
                f"{len(names):,}",
                *(str(len(group.intersection(names))) for group in groups.values()),
                listing(naturally(names), 48),
            )
            for number, (names, load) in enumerate(zip(parts, self.loads), 1)
        ]
        return table((title, "load", "size", *groups, "members"), rows)

    def _quality(self, noun: str) -> str:
        bound = f"No {noun} is below {self._show(self.lower_bound)}"
        if self.optimal:
            return f"{bound}, so this one is optimal." if self.lower_bound else "That is optimal."
        return f"{bound}; {_STOPPED if self.undecided else '--exact finds the optimum'}."

    def _answer(self) -> str:
        lines = [self._parts_table("part")]
        if self.certificate.claim_as(claims.PartitionClaim).get("fewest"):
            lines.append(f"{counted(len(self.parts), 'part')}, and no fewer can hold everything.")
        guarantee = f"guaranteed at most the largest weight, {self._show(self.largest_weight)}"
        lines += f"Spread {self._show(self.spread)}; {guarantee}.", self._quality("spread")
        if (
            self.certificate.claim_as(claims.PartitionClaim)["even"]
            and len(set(map(len, self.parts))) > 1
        ):
            means = [load / len(part) for load, part in zip(self.loads, self.parts) if part]
            lines += means_remark(
                means, self.certificate.notations.get("weight"), self.certificate.with_flags
            )
        if in_full() and self.ef1:
            lines.append("Fair by EF1: without its heaviest member, no part outweighs another.")
        elif in_full():
            lines.append("Not EF1: even without its heaviest member, a part outweighs another.")
        return "\n".join(lines)


@dataclass(frozen=True, kw_only=True, repr=False)
class ScheduleResult(PartitionResult):
    """No schedule has a makespan below `lower_bound`."""

    makespan: mpq

    @property
    def optimal(self) -> bool:
        return bool(self.makespan == self.lower_bound)

    def _answer(self) -> str:
        found = f"Makespan {self._show(self.makespan)}, spread {self._show(self.spread)}."
        return f"{self._parts_table('machine')}\n{found} {self._quality('schedule')}"


@dataclass(frozen=True, kw_only=True, repr=False)
class BinPackingResult(ScheduleResult):
    """No load exceeds `max_load`, and that takes at least `lower_bound` machines."""

    max_load: mpq
    noun: str = "machine"

    @property
    def optimal(self) -> bool:
        return bool(len(self.parts) == self.lower_bound)

    def _answer(self) -> str:
        found = f"{counted(len(self.parts), self.noun)} of at most {self._show(self.max_load)}"
        if self.optimal:
            quality = "No fewer can do, so this is optimal."
        else:
            rest = _STOPPED if self.undecided else "--exact finds the fewest"
            quality = f"At least {self.lower_bound} are needed; {rest}."
        return f"{self._parts_table(self.noun)}\n{found}. {quality}"


def result_fields(limited: Limited, certificate: Certificate) -> dict[str, Any]:
    """A result is read off the checked claim, so the two cannot differ."""
    claim, matroid, instance = (
        certificate.claim_as(claims.LoadsFields),
        limited.matroid,
        limited.instance,
    )
    k = len(claim["parts"])
    notes = list(instance.notes)
    if limited.even:
        by_group = ", and their counts from each group," * isinstance(matroid, Quota)
        notes.append(f"The parts' sizes{by_group} differ by at most one.")
    for g in short_groups(matroid, k)[:1]:
        name = certificate.instance["matroid"]["groups"][g].get("name", f"groups[{g}]")
        notes.append(
            f"{listing([name])} is too small to give {counted(k, 'part')} its minimum, "
            "so minimums do not count."
        )
    return {
        "certificate": certificate,
        "parts": [instance.labels([matroid.index[name] for name in p]) for p in claim["parts"]],
        "loads": [mpq(load) for load in claim["loads"]],
        "spread": mpq(claim["spread"]),
        "largest_weight": max(instance.weights or [mpq(0)]),
        "ef1": claim["ef1"],
        "notes": tuple(notes),
    }
