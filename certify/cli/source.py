"""The instance file of a command, and the flags that settle how it is read."""

from __future__ import annotations

from dataclasses import dataclass, fields
from typing import TYPE_CHECKING, Annotated, Any

import typer

from certify.values.errors import InputError
from certify.values.numbers import quoted

if TYPE_CHECKING:
    from certify.inputs import Loaded

RULES_PANEL = "Rules"
READING_PANEL = "Reading the file (needed only when a message asks)"


def _flag(
    description: str,
    metavar: str | None = None,
    *spellings: str,
    panel: str = READING_PANEL,
    hidden: bool = False,
) -> Any:
    return typer.Option(
        *spellings,
        metavar=metavar,
        help=description,
        show_default=False,
        rich_help_panel=panel,
        hidden=hidden,
    )


def _rule(description: str) -> Any:
    return _flag(description, "NAME", panel=RULES_PANEL)


# Every flag with a value collects a list, so that a repeated one is seen and never dropped.
Texts = list[str] | None
Counts = list[int] | None
_REPEATED = "columns", "ignore_columns", "skip_rows"
_FORMATS = (
    "json, csv, xlsx, xls, ods, edges, graphml, gml, graph6, dimacs, mtx, metis, pajek, tsplib, "
    "orlib, makespan, bpplib, knapsack or junit."
)


@dataclass(frozen=True, kw_only=True)
class Reading:
    """The fields of `ReadOptions` that every command takes."""

    name_column: Annotated[Texts, _flag("The column of names.", "NAME")] = None
    weight_column: Annotated[Texts, _flag("The column of weights.", "NAME")] = None
    group_column: Annotated[Texts, _flag("The column of groups.", "NAME")] = None
    # Taken so that the refusal can name the commands that keep these rules.
    together_column: Annotated[Texts, _flag("", "NAME", hidden=True)] = None
    apart_column: Annotated[Texts, _flag("", "NAME", hidden=True)] = None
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
        Texts, _flag("Fill empty weights, or skip their rows.", "VALUE|mean|skip")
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
        from certify.inputs.options import REPEATABLE, flag

        repeated = {*_REPEATED, *(f"{role}_column" for role in REPEATABLE)}
        options = {f.name: getattr(self, f.name) for f in fields(self) if f.name != "file"}
        for option, values in options.items():
            if isinstance(values, list) and option not in repeated:
                options[option] = _only(flag(option), values)
        pairs = [_role_and_heading(pair) for pair in self.columns or ()]
        headings = {role: [h for r, h in pairs if r == role] for role, _ in pairs}
        options["columns"] = headings or None
        options["header"] = None if self.header is None else options["header"].split(",")
        return read_file(path, ReadOptions(**options))


@dataclass(frozen=True, kw_only=True)
class RuledReading(Reading):
    """Every field of `ReadOptions`, for the commands that split things under rules."""

    weight_column: Annotated[Texts, _rule("Numbers to balance. Repeat it for several.")] = None
    group_column: Annotated[Texts, _rule("Categories to spread. Repeat it for several.")] = None
    together_column: Annotated[Texts, _rule("Equal values share a part.")] = None
    apart_column: Annotated[Texts, _rule("Equal values never share a part.")] = None
    count_column: Annotated[Texts, _rule("So many copies of the row.")] = None
    fixed_column: Annotated[Texts, _rule("The part that the row must go to.")] = None
    from_column: Annotated[Texts, _rule("The part where the row is now.")] = None
    with_column: Annotated[Texts, _rule("Names rows to be with.")] = None
    without_column: Annotated[Texts, _rule("Names rows not to be with.")] = None
    wish_column: Annotated[Texts, _rule("Names rows, to be with one of them if possible.")] = None
    not_alone_column: Annotated[Texts, _rule("No part has just one row of a value.")] = None
    choice_column: Annotated[Texts, _rule("A first choice of part. Repeat it for the next.")] = None
    answer_column: Annotated[Texts, _rule("An answer of your own, for audit.")] = None
    costs: Annotated[
        bool,
        _flag("The table holds each row's cost in each part.", None, "--costs", panel=RULES_PANEL),
    ] = False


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


@dataclass(frozen=True, kw_only=True)
class RuledSource(RuledReading, Source):
    """A file, with the columns that rules name."""
