"""`certify check`."""

from __future__ import annotations

from dataclasses import asdict
from typing import Annotated, Any

import typer

from certify.cli.app import app
from certify.cli.common import command
from certify.cli.parallel import Parallel
from certify.cli.source import RuledReading
from certify.ground.errors import InputError


def _insist(metavar: str, what: str, *spellings: str) -> Any:
    return typer.Option(*spellings, metavar=metavar, help=f"Insist on this {what}.")


@command(app, "certify check examples/proofs/teams.json --instance examples/people.csv")
def check(
    certificates: Annotated[
        list[str], typer.Argument(metavar="CERT...", help="Certificates; - is standard input.")
    ],
    reading: RuledReading,
    parallel: Parallel,
    instance: Annotated[
        list[str] | None,
        typer.Option(metavar="FILE", help="What they must be about; twice for an intersection."),
    ] = None,
    size: Annotated[
        int | None, typer.Option(metavar="R", min=0, help="At most R elements in a part.")
    ] = None,
    capacity: Annotated[
        list[int] | None, typer.Option(metavar="Q", help="At most Q of each group in a part.")
    ] = None,
    max_degree: Annotated[
        int | None, typer.Option(metavar="D", min=0, help="At most D chosen edges at a vertex.")
    ] = None,
    k: Annotated[str | None, _insist("K", "number of parts", "-k", "-m")] = None,
    sizes: Annotated[str | None, _insist("A,B,C", "list of sizes")] = None,
    shares: Annotated[str | None, _insist("A,B,C", "list of shares")] = None,
    max_load: Annotated[str | None, _insist("L", "greatest load")] = None,
    other_group_column: Annotated[
        str | None, typer.Option(metavar="NAME", help="As for intersect.")
    ] = None,
) -> int:
    """Verify certificates. The exit code is the worst among them.

    With --instance, your file and flags set the rules: give those that it was solved with.
    """
    from certify.api.checking import subject_of
    from certify.cli.verdicts import print_verdicts

    files = instance or []
    if "-" in files and (files + certificates).count("-") > 1:
        raise InputError("-", "standard input can be read only once")
    if not files and reading != RuledReading():
        raise InputError("--instance", "is missing, but options say how to read it")
    subject = subject_of(
        files,
        asdict(reading),
        lambda file, flags: RuledReading(**flags).read(file),
        other_group_column,
        size=size,
        capacity=capacity[0] if capacity and len(capacity) == 1 else capacity or None,
        max_degree=max_degree,
        k=k,
        sizes=sizes,
        shares=shares,
        max_load=max_load,
    )
    return print_verdicts(
        certificates, subject, workers=parallel.workers, scheduler=parallel.scheduler
    )
