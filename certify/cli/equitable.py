"""`certify partition` and `certify schedule`."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

from certify.cli.app import app
from certify.cli.common import command, solve_file
from certify.cli.options import Exact, OptionalMemoryLimit, PartCapacity, PartSize, TableOutput
from certify.cli.source import RuledSource

if TYPE_CHECKING:
    from certify.ground.results import Result
    from certify.inputs import Loaded


@dataclass(frozen=True)
class Parts:
    """The options that both commands have."""

    exact: Exact = False
    size: PartSize = None
    capacity: PartCapacity = None
    no_trace: Annotated[
        bool, typer.Option("--no-trace", help="Leave the exchange sequence out.")
    ] = False
    memory_limit: OptionalMemoryLimit = None

    def keywords(self, output: TableOutput) -> dict[str, Any]:
        return {
            "exact": self.exact,
            "size": self.size,
            "capacity": self.capacity,
            "trace": not self.no_trace,
            "time_limit": output.time_limit,
            "memory_limit": self.memory_limit,
        }


@command(app, "certify partition examples/people.csv -k 4 --csv teams.csv -o teams.json")
def partition(
    source: RuledSource,
    parts: Parts,
    output: TableOutput,
    k: Annotated[
        str | None,
        typer.Option("-k", "-m", metavar="K|least", help="The number of parts, or the fewest."),
    ] = None,
    sizes: Annotated[
        str | None, typer.Option(metavar="20,20,36", help="Unequal parts, with so many members.")
    ] = None,
    shares: Annotated[
        str | None,
        typer.Option(metavar="80,20", help="Unequal parts, with these shares of the weight."),
    ] = None,
    bases: Annotated[
        bool, typer.Option("--bases", help="Insist that the parts are bases.")
    ] = False,
    method: Annotated[
        Literal["sweep", "rebalance"],
        typer.Option(metavar="NAME", help="sweep (Algorithm 1), or rebalance (no promise of EF1)."),
    ] = "sweep",
) -> int:
    """Split into K teams or parts of nearly equal weight, and prove how close to the best.

    Repeat --weight-column or --group-column to balance several columns. --together-column and
    --apart-column keep people in one part, or in different ones.
    """
    import certify

    def solve(loaded: Loaded) -> Result:
        options: dict[str, Any] = {"k": k, "sizes": sizes, "shares": shares, "bases": bases}
        return certify.partition(loaded, method=method, **options, **parts.keywords(output))

    return solve_file(source, output, solve)


@command(app, "certify schedule examples/jobs.csv -m 2 --exact -o plan.json")
def schedule(
    source: RuledSource,
    parts: Parts,
    output: TableOutput,
    m: Annotated[
        int | None, typer.Option("-m", "-k", metavar="M", help="The number of machines.")
    ] = None,
    max_load: Annotated[
        str | None,
        typer.Option(metavar="L", help="In place of -m: the fewest machines of at most this load."),
    ] = None,
) -> int:
    """Put jobs on identical machines so that the last one ends early, and prove a lower bound."""
    import certify

    def solve(loaded: Loaded) -> Result:
        return certify.schedule(loaded, m=m, max_load=max_load, **parts.keywords(output))

    return solve_file(source, output, solve)
