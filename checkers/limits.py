"""Bounds on what the checker reads, so that a hostile file is refused quickly."""

from __future__ import annotations

import os
from dataclasses import dataclass, fields


@dataclass(frozen=True)
class Limits:
    """Each is raised by an argument here, or by CERTIFY_MAX_BYTES, CERTIFY_MAX_DEPTH and so on."""

    bytes: int = 256 * 2**20  # of a file; and what is derived from it may have a cell for every 16
    depth: int = 64  # of nested lists and objects
    digits: int = 100_000  # of a rational, and of a decimal with its exponent written out
    count: int = 10**12  # the largest k, rank or capacity
    steps: int = 2 * 10**8  # of the work that a file's length does not bound; a long file gets more

    @classmethod
    def from_environment(cls) -> Limits:
        """The defaults, with the environment's changes. ValueError if one is no number."""
        changes = {}
        for field in fields(cls):
            variable = f"CERTIFY_MAX_{field.name.upper()}"
            if value := os.environ.get(variable):
                if not value.isdecimal():
                    raise ValueError(f"{variable} must be a whole number, found {value!r}")
                changes[field.name] = int(value)
        return cls(**changes)
