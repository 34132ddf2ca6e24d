"""The commands `round`, `relax` and `membership`."""

from __future__ import annotations

from typing import Annotated

import typer

from certify.cli.app import app
from certify.cli.common import command, solve_file
from certify.cli.options import MaxDegree, Output, TableOutput
from certify.cli.source import Source

METHODS = (
    "beck-fiala, degree-bounded, shmoys-tardos, prefix-uniform, prefix-binary, "
    "prefix-uniform-cost or prefix-log; or a number, such as theorem-10."
)


@command(app, "certify round examples/jobs.json -o jobs.cert.json", name="round")
def round_command(
    source: Source,
    output: TableOutput,
    prefix: Annotated[
        bool, typer.Option("--prefix", help="Stay close in every prefix, not in every row.")
    ] = False,
    method: Annotated[str | None, typer.Option(metavar="NAME", help=METHODS)] = None,
    snap: Annotated[
        bool, typer.Option("--snap", help="First move an x that just misses to an exact point.")
    ] = False,
    snap_within: Annotated[
        str | None,
        typer.Option(
            metavar="DISTANCE", help="How far --snap may move an entry; 1/20 if not given."
        ),
    ] = None,
    max_degree: MaxDegree = None,
    no_improve: Annotated[
        bool, typer.Option("--no-improve", help="Stop at the theorem's answer, without a search.")
    ] = False,
    step: Annotated[
        str | None,
        typer.Option(metavar="UNIT", help="Round plain numbers to multiples of this, such as 0.1."),
    ] = None,
    total: Annotated[
        str | None,
        typer.Option(metavar="N", help="Share out this much, such as seats, in proportion."),
    ] = None,
) -> int:
    """Round numbers and keep their totals, or turn shares into whole choices.

    A fractional basis, assignment or vector is rounded at no more cost, and provably close.
    Without x, an exact LP finds the cheapest point within the limits or capacities.
    """
    from certify.problems import rounding

    return solve_file(
        source,
        output,
        lambda loaded: rounding.round(
            loaded,
            prefix=prefix,
            method=method,
            snap=snap,
            snap_within=snap_within,
            max_degree=max_degree,
            improve=not no_improve,
            step=step,
            total=total,
            time_limit=output.time_limit,
        ),
    )


@command(app, "certify relax examples/network.json")
def relax(source: Source, output: TableOutput, max_degree: MaxDegree = None) -> int:
    """Find the cheapest fractional basis or assignment within the limits, exactly."""
    from certify.problems import rounding

    return solve_file(
        source,
        output,
        lambda loaded: rounding.relax(loaded, max_degree=max_degree, time_limit=output.time_limit),
    )


@command(app, "certify membership examples/rota.json")
def membership(source: Source, output: Output) -> int:
    """Prove that x is a convex combination of bases, or find a set that it overfills."""
    from certify.problems import rounding

    return solve_file(
        source, output, lambda loaded: rounding.membership(loaded, time_limit=output.time_limit)
    )
