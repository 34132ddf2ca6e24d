"""`certify report` and `certify export`."""

from __future__ import annotations

import os
import sys
from typing import Annotated

import typer

from certify.cli.app import app
from certify.cli.common import command, write_out
from certify.cli.progress import progress_line
from certify.values.display import printable
from certify.values.errors import InputError

CertificateFile = Annotated[
    str, typer.Argument(metavar="CERT", help="A certificate; - is standard input.")
]

_FLAGS = {".v": "--coq", ".vipr": "--vipr", ".tex": "--latex", ".svg": "--svg PICTURE"}
_TABLES = ".csv", ".tsv", ".xlsx"


def _suffix(output: str) -> str:
    return os.path.splitext(output)[1].lower()


@command(app, "certify report examples/proofs/teams.json -o teams.html")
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

    suffix = _suffix(output)
    if suffix in _FLAGS:
        raise InputError("-o", f"a report is HTML; for {suffix}, use `export {_FLAGS[suffix]}`")
    if suffix in _TABLES:
        cause = "a report is HTML; for a table, give --csv to the command that found the answer"
        raise InputError("-o", cause)
    with progress_line("checking and drawing"):
        page = reports.report(file)
    write_out(output, page.html)
    if not page.verdict:
        print(f"{printable(file)}: {page.verdict}", file=sys.stderr)
    if output != "-":
        print(f"Certificate {page.verdict.status}; the page is in {printable(output)}.")
    return page.verdict.exit_code


@command(app, "certify export examples/proofs/flow.json --vipr -o proof.vipr")
def export(
    file: CertificateFile,
    coq: Annotated[
        bool, typer.Option("--coq", help="A theorem with its proof, which `coqc Claim.v` checks.")
    ] = False,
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

    if not (coq or vipr or latex or svg is not None) and (meant := _FLAGS.get(_suffix(output))):
        raise InputError("export", f"no format is given; for {printable(output)}, add {meant}")
    try:
        with progress_line("checking and exporting"):
            text = reports.export(file, vipr=vipr, latex=latex, svg=svg, coq=coq)
    except reports.Refused as refused:
        print(f"{printable(file)}: {refused.verdict}", file=sys.stderr)
        return refused.verdict.exit_code
    write_out(output, text)
    return 0
