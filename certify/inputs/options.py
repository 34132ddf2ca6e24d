"""The choices that settle how a file is read."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """Each is detected when left out."""

    weight_column: str | None = None
