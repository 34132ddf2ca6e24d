"""`certify discrepancy` and `certify family`."""

from __future__ import annotations

from typing import Annotated

import typer

from certify.cli.app import app
from certify.cli.common import command, conclude, solve_file, write_out
from certify.cli.options import MemoryLimit, TableOutput
from certify.cli.source import Source
from certify.values.errors import InputError

# The library's default, repeated so that --help need not import the solvers.
MEMORY_LIMIT = 2048
_FAMILIES = "morell-skutella, carpool, prefix-gap, prefix-bases or prefix-bases-cost."


@command(app, "certify discrepancy examples/costly-flow.json --one-sided --keep-cost -o proof.json")
def discrepancy(
    source: Source,
    output: TableOutput,
    prefix: Annotated[bool, typer.Option("--prefix", help="Measure every prefix.")] = False,
    one_sided: Annotated[bool, typer.Option("--one-sided", help="Count only excess.")] = False,
    keep_cost: Annotated[
        bool, typer.Option("--keep-cost", help="Admit only roundings that cost no more.")
    ] = False,
    at_least: Annotated[
        str | None, typer.Option(metavar="VALUE", help="Prove only this lower bound.")
    ] = None,
    memory_limit: MemoryLimit = MEMORY_LIMIT,
) -> int:
    """Find the least discrepancy of any rounding, and prove that none is better.

    FILE holds a fractional flow, assignment or matroid basis.

    A limit, or Ctrl-C, gives the interval proved so far and exit code 4.
    """
    from certify.problems import discrepancies as cases

    return solve_file(
        source,
        output,
        lambda loaded: cases.discrepancy(
            loaded,
            prefix=prefix,
            one_sided=one_sided,
            keep_cost=keep_cost,
            at_least=at_least,
            time_limit=output.time_limit,
            memory_limit=memory_limit,
        ),
    )


@command(app, "certify family morell-skutella -k 4 -o proof.json")
def family(
    name: Annotated[str, typer.Argument(metavar="NAME", help=_FAMILIES)],
    output: TableOutput,
    k: Annotated[int | None, typer.Option("-k", "-m", metavar="K", help="Which member.")] = None,
    all_k: Annotated[bool, typer.Option("--all-k", help="Prove it for every k.")] = False,
    instance_only: Annotated[
        bool, typer.Option("--instance-only", help="Write the instance, with no proof.")
    ] = False,
    as_flow: Annotated[
        bool, typer.Option("--as-flow", help="With --instance-only: reduce carpool to a flow.")
    ] = False,
    memory_limit: MemoryLimit = MEMORY_LIMIT,
) -> int:
    """Build a family of counterexamples or records, and prove its discrepancy."""
    from certify.answers.certificate import serialise
    from certify.problems import discrepancies as cases

    if as_flow and not (instance_only and name == "carpool"):
        raise InputError("--as-flow", "goes with the family carpool and --instance-only")
    if output.csv and (all_k or instance_only):
        raise InputError("--csv", "writes a rounding; --all-k and --instance-only give none")
    if output.report and instance_only:
        raise InputError("--report", "shows a proof, and --instance-only gives none")
    if not instance_only:
        return conclude(
            output,
            lambda: cases.family(
                name, k=k, all_k=all_k, time_limit=output.time_limit, memory_limit=memory_limit
            ),
        )
    if k is None or all_k:
        raise InputError("--instance-only", "needs -k K, and does not go with --all-k")
    instance = cases.family_instance(name, k)
    if as_flow:
        instance = cases.carpool_to_flow(instance)
    write_out(output.output or "-", serialise(instance.to_json()))
    return 0
