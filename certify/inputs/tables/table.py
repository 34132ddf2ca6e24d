"""A grid's rows of data, with a role for each column that matters."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Collection, Sequence
from functools import cached_property
from itertools import chain, compress
from operator import itemgetter

from certify.inputs.cells.grid import BLANKS, Cell, Grid, is_blank
from certify.inputs.columns.header_row import split_header
from certify.inputs.columns.header_search import trimmed
from certify.inputs.columns.headings import is_numeric_role, is_own_name, is_rule
from certify.inputs.columns.layout import ENDS, ColumnRoles
from certify.inputs.columns.shapes import are_names
from certify.inputs.options import ReadOptions, plain_role
from certify.inputs.tables.comments import comments_in
from certify.values.display import counted, listing
from certify.values.errors import InputError
from certify.values.files import spreadsheet_text
from certify.values.numbers import quoted
from certify.values.written import UserTable, packed

_UNIT = re.compile(
    r"|[(\[][^0-9]*[)\]]|-+|[%$€£]|[km]?g|lbs?|t|[kcm]?m|m?s|min|h|hrs?|hours|days|pts|points|"
    r"eur|usd|units?|text|number",
    re.IGNORECASE,
)
_NO_BREAK = str.maketrans("\xa0\u202f", "  ")
_FORCED_TEXT = re.compile(r'="([^"]*)"')


class Table:
    """`cells[role][i]` is trimmed, and comes from the file's row `numbers[i]`.

    That row is number `positions[i]` of those below the header, counted from 0.
    """

    def __init__(self, grid: Grid, options: ReadOptions, *, guess_matrix: bool = True) -> None:
        self.grid, self.options = grid, options
        self.headings, self.start = split_header(grid, options)
        self.remarks = list(grid.remarks)
        self.rows, self.numbers = grid.rows[self.start :], grid.numbers[self.start :]
        self.positions: Sequence[int] = range(len(self.rows))
        self.cells: dict[str, list[str]] = {}
        self._left_out: list[tuple[int, list[str]]] = []
        self._verbatim = False
        self._untidy: set[int] = set()
        self._skip_requested()
        self.layout = layout = ColumnRoles(self.headings, self.rows, options, grid, guess_matrix)
        self.kind, self.columns = layout.kind, layout.columns
        self._require_aligned()
        self.cells = {role: self._column(c) for role, c in self.columns.items()}
        if layout.name_parts:
            both = zip(*map(self._column, layout.name_parts))
            self.cells["name"] = [f"{first} {last}".strip() for first, last in both]
        self._keep_vertices_apart()
        self._require_names()
        self.remarks += layout.remarks(may_be_items=grid.header is None)
        self._drop_comments()
        self._drop_rows_without_data()

    def __len__(self) -> int:
        return len(self.numbers)

    def as_written(self) -> UserTable:
        grid, start = self.grid, self.start
        has_header = bool(start) or grid.header is not None
        rows = self._written_rows
        return UserTable(
            self.headings, rows, self.positions, self.layout.row_is, has_header, grid.delimiter
        )

    @cached_property
    def _written_rows(self) -> Sequence[Sequence[str]]:
        rows = self.grid.rows[self.start :]
        return rows if self.grid.typed else packed(rows)

    def release_rows(self) -> None:
        """Free the rows of a large graph before it is built. Only `cells` are read afterwards."""
        if self._written_rows:
            self.rows = self.grid.rows = []
            self.layout.release_rows()

    def row(self, at: int) -> str:
        return f"{self.grid.unit} {self.numbers[at]}"

    def place(self, at: int, role: str) -> str:
        return f"{self.row(at)}, column {self.layout.title(self.columns[role])}"

    def error(self, at: int, role: str, cause: str, *remedies: str) -> InputError:
        """An error about a cell. Leaving its row out is always the last remedy."""
        skip = f"--skip-row {self.numbers[at]} leaves the {self.grid.unit} out"
        return InputError(self.place(at, role), f"{cause}; {', '.join([*remedies, skip])}")

    def drop(self, positions: Collection[int], why: str = "") -> None:
        """Leave rows out. With `why`, a remark says so."""
        if not positions:
            return
        if why:
            numbers = listing([str(self.numbers[at]) for at in sorted(positions)], 24)
            plural = "s" if len(positions) > 1 else ""
            self.remarks.append(f"{self.grid.unit}{plural} {numbers} left out ({why})")
            if why not in ("units", "the header again"):
                self._left_out += [
                    (self.numbers[at], self.rows[at]) for at in positions if self.rows
                ]
        kept = [True] * len(self)
        for at in positions:
            kept[at] = False
        self.rows = list(compress(self.rows, kept))
        self.numbers = list(compress(self.numbers, kept))
        self.positions = list(compress(self.positions, kept))
        self.cells = {role: list(compress(cells, kept)) for role, cells in self.cells.items()}

    def label(self, row: Sequence[str]) -> str:
        """What a reader knows a row by: its name or its ends, or else its first cells."""
        roles = [role for role in ("name", *ENDS, "job", "machine") if role in self.columns]
        columns = self.layout.name_parts or [self.columns[role] for role in roles]
        cells = trimmed(row)
        known = [cells[c] for c in columns if c < len(cells) and cells[c]]
        return quoted(" ".join(known or list(filter(None, cells))[:3]))

    def left_out(self) -> list[str]:
        """A note that names each row that was skipped, if any was."""
        unit = self.grid.unit
        named = [f"{self.label(row)} ({unit} {n})" for n, row in sorted(self._left_out) if any(row)]
        return [f"Left out: {', '.join(named)}."] if named else []

    def ignore(self, role: str, why: str) -> None:
        """Leave a role's column out after all."""
        title = self.layout.title(self.columns.pop(role))
        del self.cells[role]
        self.remarks[:] = [said for said in self.remarks if said != f"column {title} as {role}"]
        self.remarks.append(f"column {title} ignored ({why})")

    def names(self, role: str, *, optional: bool = False) -> list[str]:
        """A column's text as typed, but for how accents and spaces are stored, and guards."""
        names = self.cells[role]
        if self.grid.typed:
            for at, cell in enumerate(names):
                if isinstance(cell, Cell) and cell.broken:
                    raise self.error(at, role, f"{quoted(str(cell))} {cell.fault}")
            names = list(map(str, names))
        if not optional and "" in names:
            raise self.error(names.index(""), role, f"the {plain_role(role)} is missing")
        if self._verbatim and role in ENDS:
            return names
        joined = "\n" + "\n".join(names)
        if "\xa0" in joined or "\u202f" in joined or not unicodedata.is_normalized("NFC", joined):
            names = list(map(_tidy, names))
        if self.grid.delimiter and ("\n'" in joined or '\n="' in joined):
            guarded, names = names, list(map(_unguarded, names))
            if changed := next(((a, b) for a, b in zip(guarded, names) if a != b), None):
                self.remarks.append(f"{quoted(changed[0])} as the text {quoted(changed[1])}")
        return names

    def _untrimmed(self, column: int) -> list[str]:
        try:
            return list(map(itemgetter(column), self.rows))
        except IndexError:
            return [row[column] if column < len(row) else "" for row in self.rows]

    def _column(self, column: int) -> list[str]:
        cells = self._untrimmed(column)
        if _is_tidy(cells):
            return cells
        self._untidy.add(column)
        return [cell if isinstance(cell, Cell) else cell.strip(BLANKS) for cell in cells]

    def _keep_vertices_apart(self) -> None:
        """In a table "Paris " beside "Paris" is a slip, but a graph file declares two vertices."""
        if not set(ENDS) <= set(self.columns) or not self._untidy & {self.columns[r] for r in ENDS}:
            return
        ends = {role: self._untrimmed(self.columns[role]) for role in ENDS}
        first: dict[str, str] = {}
        for name in dict.fromkeys(chain(*ends.values())):
            if (tidy := _tidy(name)) and (other := first.setdefault(tidy, name)) != name:
                self._verbatim = self.grid.header is not None or self.grid.delimiter == " "
                if self._verbatim:
                    self.cells |= ends
                else:
                    self.remarks.append(f"{quoted(other)} and {quoted(name)} as one vertex")
                return

    def _require_names(self) -> None:
        """A familiar word in one line of any text does not make the others a list of items."""
        guessed = not (self.options.kind or self.options.header or self.options.named_columns())
        alone = list(self.columns) == ["name"] and len(self.headings) == 1
        doubtful = guessed and alone and self.rows and not is_own_name(self.headings[0], "name")
        if doubtful and not self.grid.typed and not are_names(self.cells["name"]):
            raise InputError("", "is no table, list or graph in a format that certify reads")

    def _skip_requested(self) -> None:
        skipped = set(self.options.skip_rows or ())
        if absent := skipped and skipped.difference(self.grid.numbers):
            raise InputError("--skip-row", f"{self.grid.unit} {quoted(min(absent))} holds nothing")
        if skipped:
            self.drop([at for at, n in enumerate(self.numbers) if n in skipped], "--skip-row")

    def _require_aligned(self) -> None:
        """A delimiter inside an unquoted cell moves all later cells into the wrong columns."""
        width, delimiter = len(self.headings), self.grid.delimiter
        widths = set(map(len, self.rows))
        if not delimiter or (max(widths, default=0) <= width and all(self.headings)):
            return
        numeric = [self.columns[role] for role in self.layout.numeric_roles if delimiter == ","]
        uneven = width in widths
        for at, row in enumerate(self.rows):
            split = any(
                row[c + 1].strip().isdigit()
                and ((uneven and len(row) > width) or self.headings[c + 1 : c + 2] == [""])
                for c in numeric
                if c + 1 < len(row)
            )
            if split or any(trimmed(row[width:])):
                raise InputError(
                    self.row(at),
                    f"{quoted(delimiter.join(row))} has more cells than the header has headings; "
                    f"put quotes around a name or number that holds {quoted(delimiter)}, or give "
                    "the extra column a heading; --delimiter names another separator",
                )

    def _drop_comments(self) -> None:
        numeric = (self.cells[role] for role in self.layout.numeric_roles)
        if self.grid.header is None and not all(map(all, numeric)):
            self.drop(comments_in(self.rows, self.numbers), "comments")

    def _drop_rows_without_data(self) -> None:
        if self.cells:
            self._drop_by_cells()
        elif self.grid.values is None:  # no column is read, and each row with content is an item
            self.drop([at for at, row in enumerate(self.rows) if is_blank(row)])
        if not self.rows:
            raise InputError("", f"has {counted(len(self.headings), 'column')} but no data")

    def _drop_by_cells(self) -> None:
        roles = sorted(self.cells, key=is_rule)
        first = self.cells[roles[0]]
        if "" in first:
            empty = [at for at, row in enumerate(zip(*self.cells.values())) if not any(row)]
            self.drop([at for at in empty if not any(trimmed(self.rows[at]))])
            empty = [at for at, row in enumerate(zip(*self.cells.values())) if not any(row)]
            # Where no column names the rows, each is an item, whose cells may be empty.
            if self._naming_roles:
                self.drop(empty, "nothing in the columns that are read")
        heading = self.headings[self.columns[roles[0]] :][:1]
        if len(roles) > 1 and self.grid.header is None and set(heading) & set(self.cells[roles[0]]):
            repeats = [at for at, row in enumerate(self.rows) if trimmed(row) == self.headings]
            self.drop(repeats, "the header again")
        if self.rows and self.grid.header is None and self._begins_with_units():
            self.drop([0], "units")

    @property
    def _naming_roles(self) -> list[str]:
        return [role for role in self.cells if not (is_numeric_role(role) or is_rule(role))]

    def _begins_with_units(self) -> bool:
        """A row such as `,kg,`. One that names something lacks a number instead."""
        first = {role: cells[0] for role, cells in self.cells.items()}
        numeric = [cell for role, cell in first.items() if is_numeric_role(role)]
        names = [cell for role, cell in first.items() if role in self._naming_roles]
        unnamed = all(re.fullmatch(r"|[(\[].*[)\]]", cell) for cell in names)
        return (
            bool(names)
            and bool(numeric or self.start)
            and unnamed
            and all(map(_UNIT.fullmatch, numeric))
        )


def _is_tidy(cells: list[str]) -> bool:
    joined = "".join(cells)
    return joined.isascii() and joined.isprintable() and " " not in joined


def _tidy(name: str) -> str:
    return unicodedata.normalize("NFC", name.strip(BLANKS)).translate(_NO_BREAK)


def _unguarded(name: str) -> str:
    """Undo what keeps a spreadsheet from reading text as a formula or a number."""
    if forced := _FORCED_TEXT.fullmatch(name):
        return forced[1] or name
    return name[1:] if name.startswith("'") and spreadsheet_text(name[1:]) == name else name
