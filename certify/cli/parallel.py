"""The options of every command that can spread its work."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Annotated

import typer


@dataclass(frozen=True)
class Parallel:
    workers: Annotated[
        int | None,
        typer.Option(metavar="N", help="Local processes; one per core by default."),
    ] = None
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Use this running dask cluster.")
    ] = None
