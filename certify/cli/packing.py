"""`certify pack` and `certify intersect`."""

from __future__ import annotations

from dataclasses import fields
from typing import TYPE_CHECKING, Annotated, Any

import typer

from certify.cli.app import app
from certify.cli.common import command, conclude
from certify.cli.options import PartCapacity, PartSize, TableOutput
from certify.cli.source import Reading, Source
from certify.values.errors import InputError

if TYPE_CHECKING:
    from certify.problems.packing import Intersection, Packing


@command(app, "certify pack examples/cables.csv -k 2 --csv networks.csv")
def pack(
    source: Source,
    k: Annotated[
        str, typer.Option("-k", "-m", metavar="K|most", help="How many; or the most there are.")
    ],
    output: TableOutput,
    lightest: Annotated[
        bool, typer.Option("--lightest", help="Minimise the total weight, as is done with costs.")
    ] = False,
    size: PartSize = None,
    capacity: PartCapacity = None,
) -> int:
    """Pick K disjoint spanning trees, full teams or bases: the cheapest, and equitable."""
    from certify.problems import packing

    def solve() -> Packing:
        loaded = source.load()
        notes.extend(packing.packing_instance(loaded, size=size, capacity=capacity).notes)
        count: Any = k  # pack reads the number, and refuses any other word than "most"
        return packing.pack(
            loaded,
            k=count,
            lightest=lightest,
            size=size,
            capacity=capacity,
            time_limit=output.time_limit,
        )

    notes: list[str] = []
    return conclude(output, solve, notes=notes)


@command(app, "certify intersect examples/cables.csv examples/contractors.csv")
def intersect(
    source: Source,
    other_file: Annotated[
        str, typer.Argument(metavar="OTHER", help="A second file on the same elements.")
    ],
    output: TableOutput,
    largest: Annotated[
        bool, typer.Option("--largest", help="Choose as many as possible, and then the heaviest.")
    ] = False,
    size: Annotated[int | None, typer.Option(metavar="R", help="Choose at most R.")] = None,
    capacity: Annotated[
        list[int] | None,
        typer.Option(
            metavar="Q",
            help="At most Q of each group of a table, by default 1. Give it twice for two tables.",
        ),
    ] = None,
    other_group_column: Annotated[
        str | None, typer.Option(metavar="NAME", help="Read OTHER as items with these groups.")
    ] = None,
) -> int:
    """Choose the heaviest set that keeps the rules of two files: matroid intersection."""
    from certify.problems import packing
    from certify.problems.packing.problems import reading_of_each

    if source.file == other_file == "-":
        raise InputError("-", "standard input can be read only once")
    flags = {field.name: getattr(source, field.name) for field in fields(Reading)}
    ours, theirs = reading_of_each(source.file, other_file, flags, other_group_column)

    def solve() -> Intersection:
        sides = Reading(**ours).read(source.file), Reading(**theirs).read(other_file)
        result = packing.intersect(
            *sides, largest=largest, size=size, capacity=capacity, time_limit=output.time_limit
        )
        notes.extend(result.notes)
        return result

    notes: list[str] = []
    return conclude(output, solve, notes=notes)
