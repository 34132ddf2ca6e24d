"""Options, and groups of options, that several commands have."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Annotated, Any

import typer

from certify.values.errors import InputError

Exact = Annotated[bool, typer.Option("--exact", help="Find the optimum, and prove it.")]
MaxDegree = Annotated[
    int | None, typer.Option(metavar="D", help="For a graph: at most D chosen edges at a vertex.")
]
PartSize = Annotated[int | None, typer.Option(metavar="R", help="At most R elements in a part.")]
PartCapacity = Annotated[
    int | None, typer.Option(metavar="Q", help="At most Q of each group in a part.")
]

_MEMORY_LIMIT = typer.Option(
    metavar="MB", min=1, help="Stop before the exact search needs more memory."
)
MemoryLimit = Annotated[int, _MEMORY_LIMIT]
OptionalMemoryLimit = Annotated[int | None, _MEMORY_LIMIT]

# What a name for -o suggests, when that is no certificate.
_MEANT = {
    "csv tsv xlsx xls ods": "--csv {name} writes the answer as a table",
    "html htm": "--report {name} writes a page, as `certify report` does from a certificate",
    "svg tex vipr v": "`certify export` makes such a file from the certificate",
}
OUTPUT_PANEL = "Output"


def _option(*spellings: str, **settings: Any) -> Any:
    return typer.Option(*spellings, rich_help_panel=OUTPUT_PANEL, **settings)


@dataclass(frozen=True)
class Output:
    """The options of every solving command."""

    output: Annotated[
        str | None,
        _option(
            "-o", "--output", metavar="CERT", help="Write the certificate; - is standard output."
        ),
    ] = None
    time_limit: Annotated[
        float | None, typer.Option(metavar="SECONDS", help="Stop after this long.")
    ] = None
    json: Annotated[bool, _option("--json", help="Print the claim as JSON.")] = False
    full: Annotated[bool, _option("--full", help="Print the whole answer, however long.")] = False
    report: Annotated[
        str | None, _option(metavar="PAGE", help="Write an HTML page of the answer and its proof.")
    ] = None

    @property
    def table_file(self) -> str | None:
        return None

    def require_clear_targets(self) -> None:
        """Refuse a name for -o that asks for something else, and two things on one stream."""
        from certify.answers.spreadsheets import ending, require_table_name

        for endings, advice in _MEANT.items():
            if self.output and ending(self.output)[1:] in endings.split():
                name = re.sub(r"(?i)\.(xls|ods)$", ".xlsx", self.output)
                if "--csv" in advice and not isinstance(self, TableOutput):
                    advice = "this command has no table to write"
                cause = f"writes the certificate, which is JSON; {advice.format(name=name)}"
                raise InputError("-o", cause)
        require_table_name(self.table_file or "")
        streamed = [self.json or self.output == "-", self.table_file == "-", self.report == "-"]
        if sum(streamed) > 1:
            things = [thing for thing, on in zip(("JSON", "the table", "the page"), streamed) if on]
            raise InputError("-", f"standard output cannot hold both {things[1]} and {things[0]}")


@dataclass(frozen=True)
class TableOutput(Output):
    """The options of a command that chooses or assigns."""

    csv: Annotated[
        str | None,
        _option(
            metavar="FILE",
            help="Write your table back with the answer as one more column. A name that ends in"
            " .xlsx gets a workbook; - is standard output.",
        ),
    ] = None

    @property
    def table_file(self) -> str | None:
        return self.csv
