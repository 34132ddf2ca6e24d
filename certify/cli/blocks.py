"""`certify blocks`, `separation`, `exchange` and `gabow`."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated

import typer

from certify.cli.app import app
from certify.cli.common import command, solve_file
from certify.cli.options import Output, TableOutput
from certify.cli.source import Source
from certify.values.errors import InputError

if TYPE_CHECKING:
    from certify.answers.results import Result
    from certify.inputs import Loaded


@dataclass(frozen=True)
class Halves:
    """The limits that make a matroid of a table of items."""

    size: Annotated[
        int | None, typer.Option(metavar="R", help="At most R elements in a block.")
    ] = None
    capacity: Annotated[
        int | None, typer.Option(metavar="Q", help="At most Q of each group in a block.")
    ] = None


@dataclass(frozen=True)
class TwoBases:
    """NAMES are separated by commas, or the option is repeated."""

    basis: Annotated[
        list[str] | None,
        typer.Option("--basis", "-B", metavar="NAMES", help="The first basis, such as a,b,c."),
    ] = None
    other: Annotated[
        list[str] | None,
        typer.Option("--other", "-D", metavar="NAMES", help="The second; found if left out."),
    ] = None


def _names(values: list[str] | None, loaded: Loaded) -> list[str] | None:
    """Split at commas, except in a value that is itself an element's name."""
    if values is None:
        return None
    known = set(getattr(loaded, "elements", ()))
    names = []
    for value in values:
        parts = [value] if value in known else value.split(",") if value else []
        names += [part if part in known else part.strip() for part in parts]
    return names


@command(app, "certify blocks examples/wheel.json --near 20 -o wheel.cert.json")
def blocks(
    source: Source,
    halves: Halves,
    output: TableOutput,
    near: Annotated[
        str | None, typer.Option(metavar="VALUE", help="Also choose a block of about this weight.")
    ] = None,
    ignore_x: Annotated[
        bool, typer.Option("--ignore-x", help="Do not choose a block near the instance's w·x.")
    ] = False,
    all: Annotated[
        bool, typer.Option("--all", help="List every block weight; for small matroids.")
    ] = False,
) -> int:
    """Split in two: what a half can weigh, and a half that weighs about VALUE.

    A half is a block: a basis whose complement is one too. Without --near, x gives the target.
    """
    from certify.problems import block_matroids

    def solve(loaded: Loaded) -> Result:
        if output.csv and near is None and (ignore_x or getattr(loaded, "x", None) is None):
            raise InputError("--csv", "marks the chosen block, and none is; --near VALUE picks one")
        return block_matroids.blocks(
            loaded,
            near=near,
            ignore_x=ignore_x,
            all=all,
            size=halves.size,
            capacity=halves.capacity,
            time_limit=output.time_limit,
        )

    return solve_file(source, output, solve)


@command(app, "certify separation examples/wheel.json --split 20")
def separation(
    source: Source,
    halves: Halves,
    output: Output,
    split: Annotated[
        str | None,
        typer.Option(metavar="VALUE", help="Blocks above this weight are heavy (the widest gap)."),
    ] = None,
) -> int:
    """The LP in the proof of Theorem 2, for a small matroid: a primal and a dual with γ ≤ 1."""
    from certify.problems import block_matroids

    def solve(loaded: Loaded) -> Result:
        return block_matroids.separation(
            loaded,
            split=split,
            size=halves.size,
            capacity=halves.capacity,
            time_limit=output.time_limit,
        )

    return solve_file(source, output, solve)


@command(app, "certify exchange examples/k4-blocks.json -B ab,ac,bd -S ac,bd,cd")
def exchange(
    source: Source,
    bases: TwoBases,
    output: TableOutput,
    subset: Annotated[
        list[str] | None, typer.Option("--subset", "-S", metavar="NAMES", help="The set S.")
    ] = None,
    above: Annotated[
        str | None, typer.Option(metavar="VALUE", help="S is the elements heavier than this.")
    ] = None,
) -> int:
    """One exchange of Theorem 3: move an element of S to the basis that has fewer."""
    from certify.problems import block_matroids

    def solve(loaded: Loaded) -> Result:
        return block_matroids.exchange(
            loaded,
            subset=_names(subset, loaded),
            above=above,
            basis=_names(bases.basis, loaded),
            other=_names(bases.other, loaded),
            time_limit=output.time_limit,
        )

    return solve_file(source, output, solve)


@command(app, "certify gabow examples/k4-blocks.json -B ab,ac,bd")
def gabow(
    source: Source,
    bases: TwoBases,
    output: TableOutput,
    leaving: Annotated[
        list[str] | None, typer.Option(metavar="NAMES", help="These leave B first, in this order.")
    ] = None,
    entering: Annotated[
        list[str] | None, typer.Option(metavar="NAMES", help="These enter B first, in this order.")
    ] = None,
) -> int:
    """A serial symmetric exchange between two bases, or a case tree that there is none."""
    from certify.problems import block_matroids

    def solve(loaded: Loaded) -> Result:
        return block_matroids.gabow(
            loaded,
            basis=_names(bases.basis, loaded),
            other=_names(bases.other, loaded),
            leaving=_names(leaving, loaded) or (),
            entering=_names(entering, loaded) or (),
            time_limit=output.time_limit,
        )

    return solve_file(source, output, solve)
