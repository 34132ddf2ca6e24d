"""`certify examples`."""

from __future__ import annotations

from typing import Annotated

import typer

from certify.cli.app import app
from certify.cli.common import command
from certify.values.display import counted, printable


@command(app, "certify examples examples")
def examples(
    folder: Annotated[
        str, typer.Argument(metavar="FOLDER", help="Where to; it is made if need be.")
    ] = "examples",
    overwrite: Annotated[
        bool, typer.Option("--overwrite", help="Replace files of the same name that differ.")
    ] = False,
) -> int:
    """Write the example files that the manual and --help use."""
    from certify.api import example_files

    paths = example_files.examples(folder, overwrite=overwrite)
    print(f"{counted(len(paths), 'file')} are in {printable(folder)}; README.md describes them.")
    return 0
