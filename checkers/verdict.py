"""What the checker concludes."""

from __future__ import annotations

from dataclasses import dataclass

EXIT_CODES = {"verified": 0, "invalid": 1, "malformed": 2}


@dataclass(frozen=True)
class Verdict:
    """True exactly when the certificate proves its claim."""

    status: str  # a key of EXIT_CODES
    kind: str = ""
    statements: tuple[str, ...] = ()  # what was proved, in words
    sha256: str = ""  # of the instance
    trust: str = ""  # what the proof relies on
    reason: str = ""  # the code of a refusal
    place: str = ""
    message: str = ""

    @property
    def ok(self) -> bool:
        return self.status == "verified"

    def __bool__(self) -> bool:
        return self.ok

    @property
    def exit_code(self) -> int:
        return EXIT_CODES[self.status]

    def __str__(self) -> str:
        if not self.ok:
            return f"{self.status.upper()} at {self.place}: {self.message} [{self.reason}]"
        lines = [*self.statements, f"Instance SHA-256: {self.sha256}", f"Trusted: {self.trust}."]
        return "\n  ".join([f"VERIFIED {self.kind}", *lines])
