"""`certify check`."""

from __future__ import annotations

from typing import Annotated

import typer

from certify.cli.app import app
from certify.cli.common import command
from certify.cli.parallel import Parallel
from certify.cli.source import Reading
from certify.errors import InputError


@command(app, "certify check examples/proofs/teams.json --instance examples/people.csv")
def check(
    certificates: Annotated[
        list[str], typer.Argument(metavar="CERT...", help="Certificates; - is standard input.")
    ],
    reading: Reading,
    parallel: Parallel,
    instance: Annotated[
        str | None, typer.Option(metavar="FILE", help="The instance that they must be about.")
    ] = None,
    size: Annotated[
        int | None, typer.Option(metavar="R", min=0, help="The --size that items were split with.")
    ] = None,
    capacity: Annotated[
        int | None, typer.Option(metavar="Q", min=0, help="The --capacity, likewise.")
    ] = None,
) -> int:
    """Verify certificates. The exit code is the worst among them."""
    from certify.checking import subject_of
    from certify.cli.verdicts import print_verdicts

    if instance == "-" and "-" in certificates:
        raise InputError("-", "standard input can be read only once")
    if instance is None and reading != Reading():
        raise InputError("--instance", "is missing, but options say how to read it")
    subject = subject_of(instance, size=size, capacity=capacity, read=reading.read)
    return print_verdicts(
        certificates, subject, workers=parallel.workers, scheduler=parallel.scheduler
    )
