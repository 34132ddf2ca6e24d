"""Printing the verdicts of `certify check`. Without typer, so that a bare check starts quickly."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from typing import TYPE_CHECKING

from certify.api.checking import verdicts
from certify.values.display import printable

if TYPE_CHECKING:
    from certify.api.subjects import UsersQuestion


def print_verdicts(
    paths: Sequence[str],
    subject: UsersQuestion | None = None,
    *,
    workers: int | None = None,
    scheduler: str | None = None,
) -> int:
    """Print how the instance was read and then each verdict. Returns the worst exit code."""
    for note in subject.loaded.notes if subject else ():
        print(note, flush=True)
    worst = 0
    for verdict, path in zip(verdicts(paths, subject, workers=workers, scheduler=scheduler), paths):
        stream = sys.stdout if verdict else sys.stderr
        print(f"{printable(path)}: {verdict}", file=stream, flush=True)
        worst = max(worst, verdict.exit_code)
    return worst
