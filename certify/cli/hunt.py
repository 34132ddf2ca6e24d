"""`certify hunt`."""

from __future__ import annotations

import os
import sys
from typing import TYPE_CHECKING, Annotated

import typer

from certify.cli.app import app
from certify.cli.common import command, conclude, solve_file, write_out
from certify.cli.options import Output
from certify.cli.parallel import Parallel
from certify.cli.source import Reading, Source
from certify.values.display import counted, printable
from certify.values.errors import InputError

if TYPE_CHECKING:
    from certify.answers.certificate import Certificate
    from certify.hunting import HuntResult
    from certify.inputs import Loaded

_NAMES = (
    "goemans, morell-skutella, carpool, prefix-gap, prefix-bases, prefix-bases-cost, multi-row "
    "or gabow."
)


@command(app, "certify hunt goemans --seed 1 --until 1 --workers 1 -o best.json")
def hunt(
    conjecture: Annotated[str, typer.Argument(metavar="CONJECTURE", help=_NAMES)],
    output: Output,
    parallel: Parallel,
    reading: Reading,
    file: Annotated[
        str | None,
        typer.Option("--from", metavar="FILE", help="Start at this instance or certificate."),
    ] = None,
    other_file: Annotated[
        str | None,
        typer.Option("--gadget", metavar="FILE", help="Start at copies of this gadget."),
    ] = None,
    ladder: Annotated[
        int | None, typer.Option(metavar="N", help="Start at the ladder of N jobs or elements.")
    ] = None,
    seed: Annotated[int, typer.Option(metavar="N", help="Of all random choices.")] = 0,
    trials: Annotated[
        int | None, typer.Option(metavar="N", help="Run this many; 0 only proves the start.")
    ] = None,
    until: Annotated[
        str | None, typer.Option(metavar="RATIO", help="Stop once a higher ratio is proved.")
    ] = None,
    size: Annotated[
        int | None, typer.Option(metavar="N", help="The most terminals, jobs or elements.")
    ] = None,
    gadget_size: Annotated[
        int | None, typer.Option(metavar="N", help="The most in a gadget; 24 by default.")
    ] = None,
    copies: Annotated[
        int | None, typer.Option(metavar="N", help="The most copies of a gadget; 100 by default.")
    ] = None,
    hubs: Annotated[
        int | None, typer.Option(metavar="N", help="The hubs of a gadget; 1 by default.")
    ] = None,
    uniform: Annotated[
        bool, typer.Option("--uniform", help="Prefix bases: uniform matroids only.")
    ] = False,
    k: Annotated[
        int | None, typer.Option("-k", metavar="K", help="multi-row: the parts; 2 by default.")
    ] = None,
    sparsity: Annotated[
        int | None,
        typer.Option(metavar="N", help="multi-row: the most entries in a column; 2 by default."),
    ] = None,
    state: Annotated[
        str | None,
        typer.Option(metavar="FILE", help="Save and resume progress here; CERT.progress with -o."),
    ] = None,
) -> int:
    """Search for instances with a high ratio. Without --trials or --time-limit, for 60 s."""
    from certify import hunting

    if file is None and other_file is None and reading != Reading():
        raise InputError("--from", "is missing, but options say how to read it")
    target = output.output
    is_file = target not in (None, "-") and (os.path.isfile(target) or not os.path.exists(target))
    if state is None and is_file:
        state = f"{target}.progress"
    taken = target, file, other_file
    if state and os.path.realpath(state) in {os.path.realpath(p) for p in taken if p}:
        raise InputError(state, "is named twice, and would be overwritten")

    def keep(certificate: Certificate) -> None:
        if target and is_file:
            write_out(target, certificate.to_text())

    def report_work(result: HuntResult) -> None:
        line = f"Trials took {result.cpu_seconds:.1f} s of CPU time"
        line += f" on {counted(result.workers, 'worker')}." if result.workers else "."
        print(line + (f" Progress is in {printable(state)}." if state else ""), file=sys.stderr)

    def search(start: Loaded | None = None) -> HuntResult:
        has_options = other_file is not None and reading != Reading()
        return hunting.hunt(
            conjecture,
            start=start,
            gadget=reading.read(str(other_file)) if has_options else other_file,
            ladder=ladder,
            seed=seed,
            trials=trials,
            time_limit=output.time_limit,
            until=until,
            size=size,
            gadget_size=gadget_size,
            copies=copies,
            hubs=hubs,
            uniform=uniform,
            k=k,
            sparsity=sparsity,
            state=state,
            workers=parallel.workers,
            scheduler=parallel.scheduler,
            on_best=keep,
        )

    if file is None:
        return conclude(output, search, report_work)
    return solve_file(Source(file=file, **vars(reading)), output, search, report_work)
