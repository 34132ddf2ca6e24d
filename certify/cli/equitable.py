"""`certify partition` and `certify schedule`."""

from __future__ import annotations

import sys
from collections.abc import Callable
from contextlib import redirect_stdout
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from certify.cli.app import app
from certify.cli.common import Output, command, solve_file
from certify.cli.source import Source
from certify.errors import InputError

if TYPE_CHECKING:
    from certify.equitable import PartitionResult
    from certify.inputs import Loaded


@dataclass(frozen=True)
class Parts:
    """The options that both commands have."""

    size: Annotated[int | None, typer.Option(metavar="R", help="At most R elements in a part.")] = (
        None
    )
    capacity: Annotated[
        int | None, typer.Option(metavar="Q", help="At most Q of each group in a part.")
    ] = None
    no_trace: Annotated[
        bool, typer.Option("--no-trace", help="Leave the exchange sequence out.")
    ] = False
    csv: Annotated[
        str | None,
        typer.Option(metavar="FILE", help="Write the part of each item; - is standard output."),
    ] = None

    def run(
        self, source: Source, output: Output, solve: Callable[[Loaded], PartitionResult]
    ) -> int:
        def export(result: PartitionResult) -> None:
            if self.csv:
                result.save_csv("/dev/stdout" if self.csv == "-" else self.csv)

        if self.csv == "-" and (output.json or output.output == "-"):
            raise InputError("--csv", "standard output cannot hold both the table and JSON")
        with redirect_stdout(sys.stderr if self.csv == "-" else sys.stdout):
            return solve_file(source, output, solve, export)


@command(app, "certify partition examples/people.csv -k 4 --csv teams.csv -o teams.json")
def partition(
    source: Source,
    k: Annotated[int, typer.Option("-k", metavar="K", help="The number of parts.")],
    parts: Parts,
    output: Output,
    bases: Annotated[
        bool, typer.Option("--bases", help="Insist that the parts are bases.")
    ] = False,
    method: Annotated[
        Literal["sweep", "rebalance"],
        typer.Option(metavar="NAME", help="sweep (Algorithm 1), or rebalance (no promise of EF1)."),
    ] = "sweep",
) -> int:
    """Split into K independent sets of nearly equal weight: equitable and EF1."""
    from certify import equitable

    def solve(loaded: Loaded) -> PartitionResult:
        return equitable.partition(
            loaded,
            k=k,
            bases=bases,
            size=parts.size,
            capacity=parts.capacity,
            method=method,
            trace=not parts.no_trace,
            time_limit=output.time_limit,
        )

    return parts.run(source, output, solve)


@command(app, "certify schedule examples/jobs.csv -m 2 --exact -o plan.json")
def schedule(
    source: Source,
    m: Annotated[int, typer.Option("-m", metavar="M", help="The number of machines.")],
    parts: Parts,
    output: Output,
    exact: Annotated[bool, typer.Option("--exact", help="Find and prove the optimum.")] = False,
    memory_limit: Annotated[
        int | None, typer.Option(metavar="MB", min=1, help="Memory for the search of --exact.")
    ] = None,
) -> int:
    """Put jobs on M identical machines with a small makespan, and prove a lower bound."""
    from certify import equitable

    def solve(loaded: Loaded) -> PartitionResult:
        return equitable.schedule(
            loaded,
            m=m,
            exact=exact,
            size=parts.size,
            capacity=parts.capacity,
            trace=not parts.no_trace,
            time_limit=output.time_limit,
            memory_limit=memory_limit,
        )

    return parts.run(source, output, solve)
