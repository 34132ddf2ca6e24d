"""What a hunt returns."""

from __future__ import annotations

from dataclasses import dataclass

from gmpy2 import mpq

from certify.answers.certificate import Json
from certify.answers.results import Result
from certify.values.display import counted, table
from certify.values.numbers import exact_decimal


@dataclass(frozen=True, kw_only=True, repr=False)
class HuntResult(Result):
    """The best instance found, and its checked `ratio`, which is None for `gabow`.

    If the instance is `copies` copies of a `gadget`, those are given. The result is `undecided`
    if no trial ran. Of the finished `trials`, `resumed` came from saved progress. `refused` counts
    outcomes that failed their check. `cpu_seconds` is what the trials took, and `stopped` names a
    limit.
    """

    conjecture: str
    ratio: mpq | None
    instance: Json
    trials: int
    resumed: int
    refused: int
    cpu_seconds: float
    workers: int
    stopped: str
    findings: tuple[str, ...]
    gadget: Json | None = None
    copies: int | None = None

    def _answer(self) -> str:
        work = "Undecided: no trial ran" if self.undecided else counted(self.trials, "trial")
        if self.resumed:
            work += f", {self.resumed:,} of them from saved progress"
        ending = f"{work}; {self.stopped}." if self.stopped else f"{work}."
        lines = [*self.findings, *self._gadget_lines(), ending]
        if self.refused:
            lines.append(f"{counted(self.refused, 'result')} failed the check and did not count.")
        return "\n".join(lines)

    def _gadget_lines(self) -> list[str]:
        """The table has the headings that `--gadget` reads."""
        if self.gadget is None or self.copies is None:
            return []
        if "arcs" in self.gadget:
            header, demands = ["from", "to", "flow", "demand"], self.gadget["demands"]
            rows = [
                [arc["from"], arc["to"], _number(arc["flow"]), _number(demands.get(arc["to"], ""))]
                for arc in self.gadget["arcs"]
            ]
            parts = counted(len(demands), "terminal")
        else:
            header, parts = (
                ["job", "machine", "size", "x"],
                counted(len(self.gadget["jobs"]), "job"),
            )
            rows = [
                [edge["job"], edge["machine"], _number(edge["size"]), _number(edge["x"])]
                for edge in self.gadget["edges"]
            ]
        copies = counted(self.copies, "copy", "copies")
        return [f"The instance is {copies} of this gadget of {parts}:", table(header, rows)]


def _number(exact: str) -> str:
    return exact and (exact_decimal(mpq(exact)) or exact)
