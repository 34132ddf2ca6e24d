"""The `certify` application, on which each file of commands registers its own."""

from __future__ import annotations

from importlib import import_module
from typing import Annotated

import typer

from certify import __version__

_FILES = "splits packing rounding cases blocks hunt check reports examples"
# Where --help lists the commands that do not solve a user's own problem.
PANELS = {
    **dict.fromkeys(["family", "separation", "exchange", "gabow", "hunt"], "Research"),
    **dict.fromkeys(["check", "report", "export"], "Certificates"),
}

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
    epilog="Exit codes: 0 solved or verified, 1 not proved, 2 bad input, 3 proved impossible, "
    "4 undecided at a limit, 70 a fault of the program.",
)


def with_commands() -> typer.Typer:
    """The application. Importing a file registers its commands, in the order of --help."""
    for commands in _FILES.split():
        import_module(f"certify.cli.{commands}")
    return app


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"certify {__version__}")
        raise typer.Exit


@app.callback()
def options(
    version: Annotated[
        bool,
        typer.Option(
            "--version", callback=_print_version, is_eager=True, help="Print the version."
        ),
    ] = False,
) -> None:
    """Split teams, jobs and networks fairly, with a proof of every answer that anyone can check.

    To try it: certify examples, then certify partition examples/people.csv -k 4
    """
