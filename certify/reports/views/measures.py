"""A rounded assignment or basis against its fractional point: each row's or prefix's error."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from heapq import nlargest
from itertools import accumulate
from typing import NamedTuple

from gmpy2 import mpq

from certify.answers import claims
from certify.answers.certificate import Certificate, Json
from certify.reports.views.common import numbers
from certify.reports.wording import Wording


class Line(NamedTuple):
    """A row of W, or a machine. `entries` are its sizes by element or edge, in prefix order."""

    name: str
    entries: dict[int, mpq]
    lower: mpq | None = None
    upper: mpq | None = None


class MeasuredLoad(NamedTuple):
    """The load of line number `line`, up to the element or edge `last`, or whole if that is None.

    `target` is the fractional load; without x, the nearest value within the line's limits.
    """

    line: int
    last: int | None
    load: mpq
    target: mpq

    @property
    def error(self) -> mpq:
        return self.load - self.target


def lines_of(instance: Json, prefix: bool = False) -> list[Line]:
    if "jobs" in instance:
        order = {job: at for at, job in enumerate(instance["jobs"])}
        capacities = {machine: mpq(c) for machine, c in instance.get("capacities", {}).items()}
        lines = {name: Line(name, {}, None, capacities.get(name)) for name in instance["machines"]}
        for e, edge in sorted(enumerate(instance["edges"]), key=lambda pair: order[pair[1]["job"]]):
            lines[edge["machine"]].entries[e] = mpq(edge["size"])
        return list(lines.values())
    if "weights" in instance and (prefix or "rows" not in instance):
        return [Line("weights", dict(enumerate(numbers(instance["weights"]))))]
    index = {name: e for e, name in enumerate(instance["elements"])}
    return [
        Line(
            row["name"],
            dict(sorted((index[name], mpq(w)) for name, w in row["entries"].items())),
            *(mpq(row[key]) if key in row else None for key in ("lower", "upper")),
        )
        for row in instance.get("rows", ())
    ]


class Rounded:
    """What a `rounding` or `discrepancy` certificate chose, and how far that is from x."""

    def __init__(self, certificate: Certificate) -> None:
        instance, claim = certificate.instance, certificate.claim_as(claims.RoundedFields)
        self.instance, self.words = instance, Wording(certificate)
        self.prefix, self._one_sided = claim["prefix"], claim.get("one_sided", False)
        self.lines = lines_of(instance, self.prefix)
        self.is_assignment = "jobs" in instance
        if self.is_assignment:
            edges = instance["edges"]
            self.names: list[str] = [edge["job"] for edge in edges]
            self.chosen = [claim["chosen"][edge["job"]] == edge["machine"] for edge in edges]
            given = [edge["x"] for edge in edges] if all("x" in edge for edge in edges) else None
        else:
            self.names, taken, given = instance["elements"], set(claim["chosen"]), instance.get("x")
            self.chosen = [name in taken for name in self.names]
        self.x = None if given is None else numbers(given)
        if self.x is not None:
            snap = "snap" in claim and certificate.claim_as(claims.RoundingClaim)["snap"]
            for e, value in snap["x"] if snap else ():
                self.x[e] = mpq(value)

    @cached_property
    def measures(self) -> list[MeasuredLoad]:
        return [found for at, line in enumerate(self.lines) for found in self._measure(at, line)]

    def _measure(self, at: int, line: Line) -> Iterator[MeasuredLoad]:
        loads = [size * self.chosen[e] for e, size in line.entries.items()]
        targets = [size * self.x[e] for e, size in line.entries.items()] if self.x else []
        if self.prefix:
            for last, load, target in zip(line.entries, accumulate(loads), accumulate(targets)):
                yield MeasuredLoad(at, last, load, target)
            return
        load, target = sum(loads, mpq(0)), sum(targets, mpq(0))
        if self.x is None:
            too_low = line.lower is not None and load < line.lower
            too_high = line.upper is not None and load > line.upper
            target = line.lower if too_low else line.upper if too_high else load
        yield MeasuredLoad(at, None, load, target)

    def badness(self, measure: MeasuredLoad) -> mpq:
        return measure.error if self._one_sided else abs(measure.error)

    def worst(self, count: int) -> list[MeasuredLoad]:
        return nlargest(count, self.measures, key=self.badness)

    def name(self, measure: MeasuredLoad) -> str:
        line = self.lines[measure.line].name
        return line if measure.last is None else f"{line}, up to {self.names[measure.last]}"
