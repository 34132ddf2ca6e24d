"""What a hunt returns."""

from __future__ import annotations

from dataclasses import dataclass

from gmpy2 import mpq

from certify.certificate import Json
from certify.display import counted
from certify.results import Result


@dataclass(frozen=True, kw_only=True, repr=False)
class HuntResult(Result):
    """The best instance found, and its checked `ratio`, which is None for `gabow`.

    Of the finished `trials`, `resumed` came from saved progress. `refused` counts outcomes that
    failed their check. `cpu_seconds` is what the trials took, and `stopped` names a limit.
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

    def _answer(self) -> str:
        work = counted(self.trials, "trial")
        if self.resumed:
            work += f", {self.resumed:,} of them from saved progress"
        ending = f"{work}; {self.stopped}." if self.stopped else f"{work}."
        lines = [*self.findings, ending]
        if self.refused:
            lines.append(f"{counted(self.refused, 'result')} failed the check and did not count.")
        return "\n".join(lines)
