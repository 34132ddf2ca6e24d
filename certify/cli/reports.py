"""`certify report` and `certify export`."""

from __future__ import annotations

import sys
from typing import Annotated

import typer

from certify.cli.app import app
from certify.cli.common import command, write_out
from certify.cli.progress import progress_line
from certify.display import printable

CertificateFile = Annotated[
    str, typer.Argument(metavar="CERT", help="A certificate; - is standard input.")
]


@command(app, "certify report teams.json -o teams.html")
def report(
    file: CertificateFile,
    output: Annotated[
        str,
        typer.Option("-o", "--output", metavar="PAGE", help="The page; - is standard output."),
    ],
) -> int:
    """Check a certificate, and write one HTML page of the verdict with pictures of the proof.

    A refused certificate gets a page that shows the failing step, and the exit code of `check`.
    """
    from certify import reports

    with progress_line("checking and drawing"):
        page = reports.report(file)
    write_out(output, page.html)
    if not page.verdict:
        print(f"{printable(file)}: {page.verdict}", file=sys.stderr)
    if output != "-":
        print(f"Certificate {page.verdict.status}; the page is in {printable(output)}.")
    return page.verdict.exit_code


@command(app, "certify export certificates/morell-skutella-4.json --vipr -o proof.vipr")
def export(
    file: CertificateFile,
    vipr: Annotated[
        bool, typer.Option("--vipr", help="The case tree in VIPR 1.1, for other checkers.")
    ] = False,
    latex: Annotated[
        bool, typer.Option("--latex", help="The claim and the instance's tables.")
    ] = False,
    svg: Annotated[
        str | None,
        typer.Option(metavar="PICTURE", help="A picture of the report, such as loads or graph."),
    ] = None,
    output: Annotated[
        str,
        typer.Option("-o", "--output", metavar="FILE", help="Where to; - is standard output."),
    ] = "-",
) -> int:
    """Check a certificate, and write it for another checker or for a paper."""
    from certify import reports

    try:
        with progress_line("checking and exporting"):
            text = reports.export(file, vipr=vipr, latex=latex, svg=svg)
    except reports.Refused as refused:
        print(f"{printable(file)}: {refused.verdict}", file=sys.stderr)
        return refused.verdict.exit_code
    write_out(output, text)
    return 0
