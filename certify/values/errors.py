"""The ways a call ends without a result. Each has its own exit code on the command line."""

from __future__ import annotations

from typing import Any


class InputError(ValueError):
    """The input or an option is wrong: `place` says where, `cause` says what (exit 2)."""

    def __init__(self, place: str, cause: str) -> None:
        super().__init__(place, cause)
        self.place = place
        self.cause = cause

    def __str__(self) -> str:
        return f"{self.place}: {self.cause}" if self.place else self.cause

    def within(self, outer: str) -> InputError:
        """The same error, placed inside a file or an enclosing field."""
        return InputError(f"{outer}: {self.place}" if self.place else outer, self.cause)


def not_a_matroid(symptom: str) -> InputError:
    """The error for a user's independence test that has broken a theorem about matroids."""
    return InputError("oracle", f"it does not behave like a matroid ({symptom})")


class Impossible(Exception):
    """What was asked for does not exist, and `certificate`, a `Certificate`, proves it (exit 3)."""

    # Certificates raise the errors of this file, so it cannot import their class.
    def __init__(self, message: str, certificate: Any) -> None:
        super().__init__(message, certificate)
        self.message = message
        self.certificate = certificate

    def __str__(self) -> str:
        return self.message

    @property
    def violated_set(self) -> list[str] | None:
        """The names in the set whose rank is too small, when that is the obstacle."""
        names: list[str] | None = self.certificate.claim.get("violated_set")
        return names


class LimitReached(Exception):
    """A time or memory limit, or Ctrl-C, came before anything was proved (exit 4)."""


class SolverFault(RuntimeError):
    """A fault of this program, such as an answer that the checker refused (exit 70)."""
