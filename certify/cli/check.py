"""`certify check`."""

from __future__ import annotations

from dataclasses import asdict
from typing import Annotated

import typer

from certify.cli.app import app
from certify.cli.common import command
from certify.cli.parallel import Parallel
from certify.cli.rules import RuleOptions
from certify.cli.source import RuledReading
from certify.values.errors import InputError


@command(app, "certify check examples/proofs/teams.json --instance examples/people.csv")
def check(
    certificates: Annotated[
        list[str], typer.Argument(metavar="CERT...", help="Certificates; - is standard input.")
    ],
    reading: RuledReading,
    rules: RuleOptions,
    parallel: Parallel,
    instance: Annotated[
        list[str] | None,
        typer.Option(metavar="FILE", help="What they must be about; twice for an intersection."),
    ] = None,
    answer: Annotated[
        str | None, typer.Option(metavar="FILE", help="The answer that an audit must judge.")
    ] = None,
    total: Annotated[str | None, typer.Option(metavar="N", help="As for round.")] = None,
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
        answer=answer,
        total=total,
        **rules.keywords(),
    )
    return print_verdicts(
        certificates, subject, workers=parallel.workers, scheduler=parallel.scheduler
    )
