"""What kind of table this is, and which column has which role, from its headings and its cells."""

from __future__ import annotations

from dataclasses import replace
from operator import itemgetter

from certify.inputs.cells.grid import BLANKS, Grid
from certify.inputs.columns.by_content import Contents
from certify.inputs.columns.choosing import choose_columns, require_columns
from certify.inputs.columns.headings import (
    NUMERIC,
    find_column,
    is_numeric_role,
    is_own_name,
    match,
    names_costs,
    names_items,
    names_profits,
)
from certify.inputs.columns.naming import lists_items, name_column
from certify.inputs.columns.pairs import as_matrix, as_pairs
from certify.inputs.columns.quantities import Quantities, measured, quantities
from certify.inputs.options import Kind, ReadOptions, numbered_role, plain_role
from certify.values.display import listing
from certify.values.errors import InputError
from certify.values.numbers import quoted
from certify.values.written import RowIs

ENDS = "source", "target"
_ROW_IS: dict[Kind, RowIs] = {"assignment": "edge", "flow": "arc"}


class ColumnRoles:
    """`columns[role]` counts from 0. `name_parts` are the columns of first and last names.

    With `guess_matrix`, several columns of numbers that have no role are a matrix's entries.
    """

    def __init__(
        self,
        headings: list[str],
        rows: list[list[str]],
        options: ReadOptions,
        grid: Grid,
        guess_matrix: bool,
    ) -> None:
        self.headings, self._options = headings, options
        self._contents = contents = Contents(headings, rows, options, grid.labels is not None)
        width = max(len(headings), max(map(len, rows), default=0))
        self._filled = [c for c in range(width) if _is_filled(rows, c)]
        self.name_parts: tuple[int, int] | None = None
        self._are_times = False
        self.quantities = Quantities()
        found = match(headings, options)
        if options.costs and options.kind not in (None, "assignment", "matrix"):
            raise InputError("--costs", f"cannot be used with --kind {options.kind}")
        pairs = as_pairs(contents, found)
        if not pairs and (matrix := self._as_matrix()):
            self.kind: Kind = "assignment"
            self.row_is: RowIs = "job"
            self.columns = matrix
            return
        self._are_times = not pairs and contents.are_times(found)
        if self._are_times or (not pairs and lists_items(contents, found)):
            contents.options = replace(options, kind="items")
            found = match(headings, contents.options)
        found = pairs or found
        self.kind, self.row_is = found.kind, _ROW_IS.get(found.kind, "element")
        self.columns = choose_columns(headings, contents.refined(found), options)
        self.name_parts = contents.name_parts() if self.kind == "items" else None
        if grid.index_first and self.kind == "items" and 0 in self._unused():
            self._adopt_index()
        if options.maximise:
            self._adopt_profits()
        if options.kind == "matrix":
            self._adopt_matrix()
        else:
            self._adopt_amounts(guess_matrix and not options.kind)
            self._adopt_names()
            self._adopt_counts()

    def _as_matrix(self) -> dict[str, int] | None:
        named = self._options.named_columns()
        columns = {role: find_column(self.headings, heading) for role, heading in named.items()}
        if any(len(found) != 1 for found in columns.values()):
            if self._options.costs:
                require_columns(self.headings, named.values())
            return None
        return as_matrix(self._contents, {role: found[0] for role, found in columns.items()})

    def release_rows(self) -> None:
        self._contents.rows = []

    @property
    def numeric_roles(self) -> list[str]:
        """Weights come first."""
        roles = filter(is_numeric_role, self.columns)
        return sorted(roles, key=lambda role: NUMERIC.index(plain_role(role)))

    def roles(self, role: str) -> list[str]:
        """The keys of all columns that have a role, in the order in which they were named."""
        return [key for key in self.columns if plain_role(key) == role]

    def heading(self, role: str) -> str:
        column = self.columns[role]
        return "".join(self.headings[column : column + 1]) or f"column {column + 1}"

    def title(self, column: int) -> str:
        """A column as messages name it."""
        heading = self.headings[column] if column < len(self.headings) else ""
        return quoted(heading) if heading else str(column + 1)

    def argument(self, column: int) -> str:
        return self._contents.argument(column)

    def unexplained(self) -> list[int]:
        """The columns that are neither read nor ignored on request, where items are split."""
        if self.kind != "items" or "x" in self.columns or self.roles("entry"):
            return []
        ends = self._contents.match_as("graph").candidates
        known = {*self._contents.ignored, *(c for role in ENDS for c in ends.get(role, ()))}
        return [c for c in self._unused() if c not in known]

    def keys(self) -> list[int]:
        """The unused columns that could name the rows."""
        return [c for c in self._unused() if c < len(self.headings) and self._contents.is_key(c)]

    def repeating(self) -> list[int]:
        """The unused columns of text in which some value recurs."""
        filled = self._contents.filled
        return [
            c for c in self._contents.texts(self._unused()) if len(set(filled[c])) < len(filled[c])
        ]

    def hints(self) -> list[str]:
        return self._contents.hints(self._unused(), self.columns)

    def unused_numbers(self) -> list[str]:
        """The headings of the columns of numbers that have no role."""
        return [self.headings[c] for c in self._contents.numeric(self._unused())]

    def profits(self) -> int | None:
        """A column that is headed as profits, where no other column holds costs."""
        guessed = [self.columns["weight"]] if self._weight_is_guessed() else []
        if self.row_is == "job":
            return None
        if "cost" in self.columns:
            columns = [self.columns["cost"]]
        elif self.weights_are_costs():
            columns = []
        else:
            columns = self._contents.numeric(self._unused()) + guessed
        return next(filter(self._is_profit, columns), None)

    def weights_are_costs(self) -> bool:
        alone = "cost" not in self.columns
        return alone and self._weight_is_guessed() and names_costs(self.heading("weight"))

    def _weight_is_guessed(self) -> bool:
        return "weight" in self.columns and "weight" not in self._options.named_columns()

    def _is_profit(self, column: int) -> bool:
        return any(map(names_profits, self.headings[column : column + 1]))

    def remarks(self, *, may_be_items: bool) -> list[str]:
        """Each decision, and for a graph that `may_be_items`, that other reading."""
        said = []
        if self._are_times:
            said.append(
                "each row an item, from one time to another (--kind graph makes it an edge)"
            )
        if entries := [self.title(self.columns[role]) for role in self.roles("entry")]:
            what = "each job's size on the machines" if self.row_is == "job" else "numbers in"
            if self._options.costs:
                what = f"each row's {'profit' if self._options.maximise else 'cost'} in the parts"
            said.append(f"{what} {listing(entries, 50)}")
        for role, c in sorted(self.columns.items(), key=itemgetter(1)):
            is_plain = c < len(self.headings) and is_own_name(self.headings[c], role)
            if role == "cost" and self._options.maximise:
                said.append(f"column {self.title(c)} as profits")
            elif role == "count" and (not is_plain or self.quantities.sure == c):
                said.append(f"column {self.title(c)} as the number of copies")
            elif role == "name" and self.name_parts:
                said.append(f"{' and '.join(map(self.title, self.name_parts))} as name")
            elif not is_plain and plain_role(role) != "entry":
                said.append(f"column {self.title(c)} as {plain_role(role).replace('_', ' ')}")
        guessed = self.kind == "graph" and may_be_items and not self._options.kind
        ends_come_later = 0 not in map(self.columns.get, ENDS)
        if guessed and (ends_come_later or any(map(names_items, self.headings))):
            said.append("each row an edge (--kind items makes it an item)")
        profits = self.profits() if self._options.maximise is None else None
        if profits is not None:
            when = "for optimise, pack and intersect, or with --maximise"
            said.append(f"column {self.title(profits)} as profits only {when}")
        if unused := [self.title(c) for c in self._unused() if c != profits]:
            said.append(f"column{'s' * (len(unused) > 1)} {listing(unused, 50)} ignored")
        return said

    def _unused(self) -> list[int]:
        used = {*self.columns.values(), *(self.name_parts or ())}
        return [c for c in self._filled if c not in used]

    def _adopt_index(self) -> None:
        """A data frame's index names its rows, unless a column is clearly one of names."""
        name = self.columns.get("name")
        is_given = "name" in self._options.named_columns() or self.name_parts
        if name is None or not (is_given or names_items(self.headings[name])):
            self.columns["name"] = 0

    def _adopt_counts(self) -> None:
        if (
            self.kind != "items"
            or "weight" not in self.columns
            or {"count", "x"} & set(self.columns)
        ):
            return
        self.quantities = quantities(self._contents, self.columns["weight"], self._unused())
        if self.quantities.sure is not None:
            self.columns["count"] = self.quantities.sure

    def _adopt_profits(self) -> None:
        """--maximise takes a column headed as profits, or else the costs."""
        if "cost" in self._options.named_columns():
            return
        if headed := list(filter(self._is_profit, self._unused())):
            self.columns["cost"] = headed[0]
        elif self.weights_are_costs():
            self.columns["cost"] = self.columns.pop("weight")

    def _adopt_amounts(self, guess_matrix: bool) -> None:
        """Without a known heading, the only numbers are weights, and several are a matrix."""
        named = {"weight", "count"} & set(self._options.named_columns())
        if self.kind == "items" and not (
            named or self._options.unit_weights or "x" in self.columns
        ):
            pieces = measured(self._contents, self.columns.get("weight"), self._unused())
            self.columns |= {} if pieces is None else {"weight": pieces}
        weighed = self._options.unit_weights or {"weight", "x"} & set(self.columns)
        if weighed or self.kind not in ("items", "graph"):
            return
        contents, unused = self._contents, self._unused()
        if (weights := contents.sole_amount(unused)) is not None:
            self.columns["weight"] = weights
        elif guess_matrix and set(self.columns) <= {"name"}:
            entries = contents.entries(unused)
            if len(entries) > 1 and len(contents.texts(unused)) + len(self.columns) <= 1:
                self._adopt_entries(entries)

    def _adopt_names(self) -> None:
        if self.kind != "items" or "name" in self.columns:
            return
        if not (self.columns or self._options.unit_weights or self._contents.has_index):
            present = listing([quoted(heading) for heading in self.headings if heading], 200)
            spare = self._contents.numeric(self._unused())[:4]
            flags = [f"--weight-column {self.argument(c)} reads {self.title(c)}, " for c in spare]
            how = f"{''.join(flags)}{'and ' * bool(flags)}--unit-weights makes each 1"
            raise InputError("", f"no column gives the weight among {present}; {how}")
        if (names := name_column(self._contents, self._unused())) is not None:
            self.columns["name"] = names

    def _adopt_matrix(self) -> None:
        """Headings mean nothing in a matrix: its first column of text names the rows."""
        named = self._options.named_columns()
        entries = [self.columns[role] for role in self.roles("weight") if role in named]
        for role in named:
            if plain_role(role) not in ("name", "weight"):
                raise InputError(
                    "--kind", f"a matrix has no column for the role {plain_role(role)}"
                )
        self.columns = {"name": self.columns["name"]} if "name" in self.columns else {}
        self._adopt_entries(entries or self._contents.entries(self._unused()))
        if "entry" not in self.columns:
            raise InputError("", "no column holds numbers; --weight-column NAME names each")
        self._adopt_names()

    def _adopt_entries(self, columns: list[int]) -> None:
        self.columns |= {numbered_role("entry", n): c for n, c in enumerate(columns, 1)}


def _is_filled(rows: list[list[str]], column: int) -> bool:
    return any(row[column].strip(BLANKS) for row in rows if column < len(row))
