"""How to read a file, where the file itself leaves that open."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any, Literal, TypedDict, get_args

from certify.values.errors import InputError
from certify.values.names import suggestion
from certify.values.numbers import Number, quoted

Format = Literal[
    "json",
    "csv",
    "xlsx",
    "xls",
    "ods",
    "edges",
    "graphml",
    "gml",
    "graph6",
    "dimacs",
    "mtx",
    "metis",
    "pajek",
    "tsplib",
    "orlib",
    "makespan",
    "bpplib",
    "knapsack",
    "junit",
]
Kind = Literal["items", "graph", "assignment", "flow", "matrix"]
Columns = str | Sequence[str]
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
# The roles whose cells name parts, and those whose cells name other rows.
PLACES = "fixed", "from", "choice", "answer"
LINKS = "with", "without", "wish"
# The roles of the columns that rules name, in any kind of table but a flow.
RULES = "group", "together", "apart", "not_alone", *PLACES, *LINKS, "count"
# The roles that several columns may have.
REPEATABLE = "weight", "group", "together", "apart", "not_alone", "choice", *LINKS


def flag(option: str) -> str:
    """The command line's spelling of an option."""
    return _FLAGS.get(option, "--" + option.replace("_", "-"))


def plain_role(role: str) -> str:
    """Where several columns have one role, the later ones are "weight#2", "weight#3" and so on."""
    return role.partition("#")[0]


def numbered_role(role: str, number: int) -> str:
    return role if number == 1 else f"{role}#{number}"


class ReadingKeywords(TypedDict, total=False):
    """`ReadOptions` as keywords of a function whose first argument is already called `problem`.

    `costs` is not here, since some functions take a list of that name. They pass True on to `load`.
    """

    format: Format | None
    kind: Kind | None
    name_column: str | None
    weight_column: Columns | None
    group_column: Columns | None
    together_column: Columns | None
    apart_column: Columns | None
    count_column: str | None
    fixed_column: str | None
    from_column: str | None
    with_column: Columns | None
    without_column: Columns | None
    wish_column: Columns | None
    not_alone_column: Columns | None
    choice_column: Columns | None
    answer_column: str | None
    source_column: str | None
    target_column: str | None
    columns: Mapping[str, Columns] | None
    ignore_columns: Sequence[str] | None
    header: Sequence[str] | None
    header_row: int | None
    skip_rows: Sequence[int] | None
    totals: Totals | None
    missing_weight: Number | None
    unit_weights: bool
    number_duplicates: bool
    similar_names: Similar | None
    decimal: Mark | None
    delimiter: str | None
    encoding: str | None
    sheet: str | None
    skip_hidden: bool
    source_vertex: str | None
    problem_number: int | None
    maximise: bool | None


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """Each option settles one question that a file can leave open; docs/instances.md lists them.

    A column is named by its heading, or by its number from 1. Rows count from 1 too.
    """

    format: Format | None = None
    kind: Kind | None = None
    name_column: str | None = None
    weight_column: Columns | None = None
    group_column: Columns | None = None
    together_column: Columns | None = None
    apart_column: Columns | None = None
    count_column: str | None = None
    fixed_column: str | None = None
    from_column: str | None = None
    with_column: Columns | None = None
    without_column: Columns | None = None
    wish_column: Columns | None = None
    not_alone_column: Columns | None = None
    choice_column: Columns | None = None
    answer_column: str | None = None
    source_column: str | None = None
    target_column: str | None = None
    columns: Mapping[str, Columns] | None = None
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
    costs: bool = False

    def __post_init__(self) -> None:
        for option, choices in _CHOICES.items():
            if (value := getattr(self, option)) not in (None, *get_args(choices)):
                allowed = ", ".join(get_args(choices))
                raise InputError(flag(option), f"expected one of {allowed}; found {quoted(value)}")
        for option in "ignore_columns", "header", "skip_rows":
            if isinstance(value := getattr(self, option), str | int):
                raise InputError(option, f"expected a list, found {quoted(value)}")
        if not isinstance(self.costs, bool):
            raise InputError("costs", f"expected True or False, found {quoted(self.costs)}")
        for first, second in (
            ("header", "header_row"),
            ("unit_weights", "weight_column"),
            ("unit_weights", "missing_weight"),
        ):
            if {first, second} <= set(self.given()):
                raise InputError(flag(first), f"cannot be used with {flag(second)}")

    @classmethod
    def from_keywords(cls, keywords: ReadingKeywords) -> ReadOptions:
        """As Python would, this raises TypeError for a keyword that does not exist."""
        known = ReadingKeywords.__annotations__
        for keyword in keywords:
            if keyword not in known:
                hint = suggestion(keyword, known)
                raise TypeError(f"got an unexpected keyword argument {quoted(keyword)}{hint}")
        options: dict[str, Any] = dict(keywords)
        return cls(problem=options.pop("problem_number", None), **options)

    def given(self) -> list[str]:
        """The options that were set."""
        return [f.name for f in fields(self) if getattr(self, f.name) is not f.default]

    def named_columns(self) -> dict[str, str]:
        """The heading that the user gave for each role."""
        return dict(self._named)

    @cached_property
    def _named(self) -> dict[str, str]:
        named: dict[str, str] = {}
        others = self.columns or {}
        for role in dict.fromkeys(["name", "weight", *RULES, "source", "target", *others]):
            headings = [*_listed(getattr(self, f"{role}_column", None)), *_listed(others.get(role))]
            if len(headings) > 1 and role not in REPEATABLE:
                both = " and ".join(map(quoted, headings[:2]))
                raise InputError("", f"{both} are both named as the {role}, which has one column")
            named |= {numbered_role(role, n): heading for n, heading in enumerate(headings, 1)}
        return named


def _listed(headings: Any) -> list[str]:
    if headings is None:
        return []
    several = hasattr(headings, "__iter__") and not isinstance(headings, str)
    return [str(heading) for heading in (headings if several else [headings])]
