"""The two ways to refuse a certificate."""

from __future__ import annotations


class Refusal(Exception):
    """`reason` is a stable code from docs/format/; `place` is a Node, or its path as text."""

    status: str

    def __init__(self, reason: str, place: object, message: str) -> None:
        super().__init__(message)
        self.reason, self.place, self.message = reason, str(place), message


class Malformed(Refusal):
    """The file is not a certificate, or its instance is not a problem of the stated kind."""

    status = "malformed"


class Invalid(Refusal):
    """The certificate is well formed but does not prove its claim."""

    status = "invalid"
