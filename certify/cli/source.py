"""The instance file of a command, and the flags that settle how it is read."""

from __future__ import annotations

from dataclasses import dataclass, fields
from typing import TYPE_CHECKING, Annotated, Any

import typer

from certify.ground.errors import InputError
from certify.ground.numbers import quoted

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


# Every flag with a value collects a list, so that a repeated one is seen and never dropped.
Texts = list[str] | None
Counts = list[int] | None
_REPEATED = (
    "weight_column group_column together_column apart_column columns ignore_columns skip_rows"
).split()
_FORMATS = (
    "json, csv, xlsx, xls, ods, edges, graphml, gml, graph6, dimacs, mtx, metis, pajek, tsplib, "
    "orlib or makespan."
)


@dataclass(frozen=True, kw_only=True)
class Reading:
    """One flag for each field of `ReadOptions`."""

    name_column: Annotated[Texts, _flag("The column of names.", "NAME")] = None
    weight_column: Annotated[
        Texts, _flag("The column of weights. Repeat it to balance several.", "NAME")
    ] = None
    group_column: Annotated[
        Texts, _flag("The column of groups. Repeat it to balance several.", "NAME")
    ] = None
    together_column: Annotated[Texts, _flag("Equal values share a part.", "NAME")] = None
    apart_column: Annotated[Texts, _flag("Equal values never share a part.", "NAME")] = None
    source_column: Annotated[Texts, _flag("The column of first ends.", "NAME")] = None
    target_column: Annotated[Texts, _flag("The column of second ends.", "NAME")] = None
    columns: Annotated[
        Texts,
        _flag(
            "The column of x, cost, machine, job, size, capacity, flow or demand.",
            "ROLE=NAME",
            "--column",
        ),
    ] = None
    ignore_columns: Annotated[Texts, _flag("Leave a column out.", "NAME", "--ignore-column")] = None
    header: Annotated[Texts, _flag("The columns of a file with no header.", "A,B,C")] = None
    header_row: Annotated[Counts, _flag("The row of the header.", "N")] = None
    skip_rows: Annotated[Counts, _flag("Leave a row out.", "N", "--skip-row")] = None
    totals: Annotated[Texts, _flag("What to do with a row of totals.", "drop|keep")] = None
    missing_weight: Annotated[
        Texts, _flag("Fill empty weights, or skip their rows.", "VALUE|skip")
    ] = None
    unit_weights: Annotated[bool, _flag("Make every weight 1.", None, "--unit-weights")] = False
    number_duplicates: Annotated[
        bool, _flag("Tell equal names apart by #2, #3.", None, "--number-duplicates")
    ] = False
    similar_names: Annotated[Texts, _flag("Names such as Sales and sales.", "merge|keep")] = None
    decimal: Annotated[Texts, _flag("The decimal mark.", "point|comma")] = None
    delimiter: Annotated[Texts, _flag("A character, tab or space.", "CHAR")] = None
    encoding: Annotated[Texts, _flag("Such as cp1250 or gbk.", "NAME")] = None
    sheet: Annotated[Texts, _flag("The sheet of a workbook.", "NAME")] = None
    skip_hidden: Annotated[bool, _flag("Leave hidden rows out.", None, "--skip-hidden")] = False
    kind: Annotated[Texts, _flag("items, graph, assignment, flow or matrix.", "KIND")] = None
    format: Annotated[Texts, _flag(_FORMATS, "FORMAT")] = None
    source_vertex: Annotated[Texts, _flag("The source of a flow.", "NAME")] = None
    problem: Annotated[Counts, _flag("Which problem or graph of several.", "N")] = None
    maximise: Annotated[
        bool | None, _flag("Read the costs as profits, or not.", None, "--maximise/--minimise")
    ] = None

    def read(self, path: str) -> Loaded:
        """The instance in a file. How it was read is printed with the result."""
        from certify.inputs import ReadOptions, read_file
        from certify.inputs.options import flag

        options = {field.name: getattr(self, field.name) for field in fields(Reading)}
        for option, values in options.items():
            if isinstance(values, list) and option not in _REPEATED:
                options[option] = _only(flag(option), values)
        pairs = [_role_and_heading(pair) for pair in self.columns or ()]
        headings = {role: [h for r, h in pairs if r == role] for role, _ in pairs}
        options["columns"] = headings or None
        options["header"] = None if self.header is None else options["header"].split(",")
        return read_file(path, ReadOptions(**options))


def _only(name: str, values: list[Any]) -> Any:
    if len(distinct := list(dict.fromkeys(values))) > 1:
        both = " and ".join(map(quoted, distinct[:2]))
        raise InputError(name, f"takes one value, but was given {both}")
    return values[0]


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
            metavar="FILE", help="JSON, a table (CSV, Excel) or a graph file; - is standard input."
        ),
    ]

    def load(self) -> Loaded:
        return self.read(self.file)
