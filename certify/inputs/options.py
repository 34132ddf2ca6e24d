"""How to read a file, where the file itself leaves that open."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from typing import Literal, get_args

from certify.errors import InputError
from certify.numbers import Number, quoted

Format = Literal["json", "csv", "xlsx", "edges", "graphml", "gml", "graph6", "orlib"]
Kind = Literal["items", "graph", "assignment", "flow"]
Mark = Literal["point", "comma"]
Totals = Literal["drop", "keep"]
Similar = Literal["merge", "keep"]

_CHOICES = {
    "format": Format,
    "kind": Kind,
    "decimal": Mark,
    "totals": Totals,
    "similar_names": Similar,
}
_FLAGS = {"columns": "--column", "ignore_columns": "--ignore-column", "skip_rows": "--skip-row"}


def flag(option: str) -> str:
    """The command line's spelling of an option."""
    return _FLAGS.get(option, "--" + option.replace("_", "-"))


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """Each option settles one question that a file can leave open; docs/instances.md lists them.

    A column is named by its heading, or by its number from 1. Rows count from 1 too.
    """

    format: Format | None = None
    kind: Kind | None = None
    name_column: str | None = None
    weight_column: str | None = None
    group_column: str | None = None
    source_column: str | None = None
    target_column: str | None = None
    columns: Mapping[str, str] | None = None
    ignore_columns: Sequence[str] | None = None
    header: Sequence[str] | None = None
    header_row: int | None = None
    skip_rows: Sequence[int] | None = None
    totals: Totals | None = None
    missing_weight: Number | None = None
    unit_weights: bool = False
    number_duplicates: bool = False
    similar_names: Similar | None = None
    decimal: Mark | None = None
    delimiter: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    skip_hidden: bool = False
    source_vertex: str | None = None
    problem: int | None = None
    maximise: bool | None = None

    def __post_init__(self) -> None:
        for option, choices in _CHOICES.items():
            if (value := getattr(self, option)) not in (None, *get_args(choices)):
                allowed = ", ".join(get_args(choices))
                raise InputError(option, f"expected one of {allowed}; found {quoted(value)}")
        for option in "ignore_columns", "header", "skip_rows":
            if isinstance(value := getattr(self, option), str | int):
                raise InputError(option, f"expected a list, found {quoted(value)}")
        for first, second in (
            ("header", "header_row"),
            ("unit_weights", "weight_column"),
            ("unit_weights", "missing_weight"),
        ):
            if {first, second} <= set(self.given()):
                raise InputError(flag(first), f"cannot be used with {flag(second)}")

    def given(self) -> list[str]:
        """The options that were set."""
        return [f.name for f in fields(self) if getattr(self, f.name) is not f.default]

    def named_columns(self) -> dict[str, str]:
        """The heading that the user gave for each role."""
        named = {
            "name": self.name_column,
            "weight": self.weight_column,
            "group": self.group_column,
            "source": self.source_column,
            "target": self.target_column,
            **(self.columns or {}),
        }
        return {role: str(heading) for role, heading in named.items() if heading is not None}
