"""An answer as one more column of the user's table."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import count
from typing import Any

from gmpy2 import mpq

from certify.answers.certificate import Certificate, Json
from certify.values.numbers import show
from certify.values.written import UserTable

_ELEMENT_COLUMNS = {"weights": "weight", "x": "x", "costs": "cost"}


@dataclass(frozen=True)
class AnswerColumn:
    """`values[i]` is the answer for the row that `UserTable.positions[i]` names; None is no answer.

    `table` stands in when the instance did not come from one.
    """

    heading: str
    values: Sequence[Any]
    table: Sequence[Sequence[Any]] = ()

    def labels(self, table: UserTable | None) -> list[Any]:
        """One for each row of the user's table. A row that was left out has None."""
        if table is None:
            return list(self.values)
        labels = [None] * len(table.rows)
        for position, value in zip(table.positions, self.values, strict=True):
            labels[position] = value
        return labels

    def beside(self, table: UserTable | None) -> list[list[Any]]:
        """The headings and every row, each with this column at its end."""
        headings, *rows = self.table if table is None else [table.headings, *table.rows]
        width = max(map(len, [headings, *rows]))
        taken = {str(heading).strip().casefold() for heading in headings}
        names = (self.heading if n == 1 else f"{self.heading} {n}" for n in count(1))
        heading = next(name for name in names if name.casefold() not in taken)
        cells = zip([headings, *rows], [heading, *self.labels(table)], strict=True)
        return [[*row, *[""] * (width - len(row)), cell] for row, cell in cells]


def element_column(certificate: Certificate, heading: str, by_name: dict[str, Any]) -> AnswerColumn:
    """A column for the instance's elements. Those that `by_name` lacks have no answer."""
    instance = certificate.instance
    keys = ["weights"] if "parts" in certificate.claim else list(_ELEMENT_COLUMNS)
    numbers = {_ELEMENT_COLUMNS[key]: map(mpq, instance[key]) for key in keys if key in instance}
    table = [("name", *numbers), *zip(instance["elements"], *numbers.values())]
    return AnswerColumn(heading, [by_name.get(name) for name in instance["elements"]], table)


def claimed_column(certificate: Certificate) -> AnswerColumn | None:
    """The answer of any claim that has `parts`, `chosen` or a fractional point `x`."""
    instance, claim = certificate.instance, certificate.claim
    if not claim.keys() & {"parts", "chosen", "x"}:
        return None
    if "arcs" in instance:
        return _routed(instance, claim["chosen"])
    if "jobs" in instance:
        by_job = certificate.table is None or certificate.table.row_is == "job"
        return _assigned(instance, claim, by_job)
    if "parts" in claim:
        numbers = {name: at for at, part in enumerate(claim["parts"], 1) for name in part}
        return element_column(certificate, "part", numbers)
    if "chosen" in claim:
        flags = dict.fromkeys(instance["elements"], False) | dict.fromkeys(claim["chosen"], True)
        return element_column(certificate, "chosen", flags)
    return replace(element_column(certificate, "share", {}), values=list(map(mpq, claim["x"])))


def _assigned(instance: Json, claim: Json, by_job: bool) -> AnswerColumn:
    pairs = [(edge["job"], edge["machine"]) for edge in instance["edges"]]
    jobs = [("job",), *zip(instance["jobs"])]
    if "chosen" in claim:
        if by_job:
            return AnswerColumn("machine", [claim["chosen"][job] for job in instance["jobs"]], jobs)
        return AnswerColumn("chosen", [claim["chosen"][job] == machine for job, machine in pairs])
    shares = list(map(mpq, claim["x"]))
    if not by_job:
        return AnswerColumn("share", shares)
    used = defaultdict(list)
    for (job, machine), share in zip(pairs, shares):
        if share:
            used[job].append(machine if share == 1 else f"{machine}: {show(share)}")
    return AnswerColumn("machine", ["; ".join(used[job]) for job in instance["jobs"]], jobs)


def _routed(instance: Json, paths: dict[str, list[int]]) -> AnswerColumn:
    loads = [mpq(0)] * len(instance["arcs"])
    for terminal, arcs in paths.items():
        for arc in arcs:
            loads[arc] += mpq(instance["demands"][terminal])
    rows = ((arc["from"], arc["to"], mpq(arc["flow"])) for arc in instance["arcs"])
    return AnswerColumn("routed", loads, [("from", "to", "flow"), *rows])
