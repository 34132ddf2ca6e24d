"""The instance file of a command, and the flags that settle how it is read."""

from __future__ import annotations

from dataclasses import dataclass, fields
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

from certify.errors import InputError

if TYPE_CHECKING:
    from certify.inputs import Loaded


def _flag(description: str, metavar: str | None = None, *spellings: str) -> Any:
    return typer.Option(
        *spellings,
        metavar=metavar,
        help=description,
        show_default=False,
        rich_help_panel="Reading the file (needed only when a message asks)",
    )


@dataclass(frozen=True, kw_only=True)
class Reading:
    """One flag for each field of `ReadOptions`."""

    name_column: Annotated[str | None, _flag("The column of names.", "NAME")] = None
    weight_column: Annotated[str | None, _flag("The column of weights.", "NAME")] = None
    group_column: Annotated[str | None, _flag("The column of groups.", "NAME")] = None
    source_column: Annotated[str | None, _flag("The column of first ends.", "NAME")] = None
    target_column: Annotated[str | None, _flag("The column of second ends.", "NAME")] = None
    columns: Annotated[
        list[str] | None,
        _flag(
            "The column of x, cost, machine, job, size, capacity, flow or demand.",
            "ROLE=NAME",
            "--column",
        ),
    ] = None
    ignore_columns: Annotated[
        list[str] | None, _flag("Leave a column out.", "NAME", "--ignore-column")
    ] = None
    header: Annotated[str | None, _flag("The columns of a file with no header.", "A,B,C")] = None
    header_row: Annotated[int | None, _flag("The row of the header.", "N")] = None
    skip_rows: Annotated[list[int] | None, _flag("Leave a row out.", "N", "--skip-row")] = None
    totals: Annotated[Literal["drop", "keep"] | None, _flag("What to do with a row of totals.")] = (
        None
    )
    missing_weight: Annotated[
        str | None, _flag("Fill empty weights, or skip their rows.", "VALUE|skip")
    ] = None
    unit_weights: Annotated[bool, _flag("Make every weight 1.", None, "--unit-weights")] = False
    number_duplicates: Annotated[
        bool, _flag("Tell equal names apart by #2, #3.", None, "--number-duplicates")
    ] = False
    similar_names: Annotated[
        Literal["merge", "keep"] | None, _flag("Names such as Sales and sales.")
    ] = None
    decimal: Annotated[Literal["point", "comma"] | None, _flag("The decimal mark.")] = None
    delimiter: Annotated[str | None, _flag("A character, tab or space.", "CHAR")] = None
    encoding: Annotated[str | None, _flag("Such as cp1250 or gbk.", "NAME")] = None
    sheet: Annotated[str | None, _flag("The sheet of a workbook.", "NAME")] = None
    skip_hidden: Annotated[bool, _flag("Leave hidden rows out.", None, "--skip-hidden")] = False
    kind: Annotated[
        Literal["items", "graph", "assignment", "flow"] | None,
        _flag("items, graph, assignment or flow.", "KIND"),
    ] = None
    format: Annotated[
        Literal["json", "csv", "xlsx", "edges", "graphml", "gml", "graph6", "orlib"] | None,
        _flag("json, csv, xlsx, edges, graphml, gml, graph6 or orlib.", "FORMAT"),
    ] = None
    source_vertex: Annotated[str | None, _flag("The source of a flow.", "NAME")] = None
    problem: Annotated[int | None, _flag("Which problem or graph of several.", "N")] = None
    maximise: Annotated[
        bool | None, _flag("OR-Library: profits, or costs.", None, "--maximise/--minimise")
    ] = None

    def read(self, path: str) -> Loaded:
        """The instance in a file. How it was read is printed with the result."""
        from certify.inputs import ReadOptions, read_file

        options = {field.name: getattr(self, field.name) for field in fields(Reading)}
        options["columns"] = dict(map(_role_and_heading, self.columns or ())) or None
        options["header"] = None if self.header is None else self.header.split(",")
        return read_file(path, ReadOptions(**options))


def _role_and_heading(pair: str) -> tuple[str, str]:
    role, equals, heading = pair.partition("=")
    if not equals:
        raise InputError("--column", f"expected ROLE=NAME, such as x=share; found {pair!r}")
    return role.strip().lower(), heading


@dataclass(frozen=True, kw_only=True)
class Source(Reading):
    file: Annotated[
        str,
        typer.Argument(
            metavar="FILE", help="JSON, a table (CSV, xlsx) or a graph file; - is standard input."
        ),
    ]

    def load(self) -> Loaded:
        return self.read(self.file)
