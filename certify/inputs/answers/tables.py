"""An answer as a table: a row for each item, or a column for each part."""

from __future__ import annotations

import re
from collections import Counter
from itertools import permutations
from typing import NamedTuple

from certify.inputs.answers.copies import each_copy
from certify.inputs.answers.register import CHOSEN, Register, part_names, truth, unguarded
from certify.inputs.cells.grid import Grid
from certify.inputs.cells.numerals import looks_numeric
from certify.inputs.columns.headings import words
from certify.inputs.side_files import Readings, require_sound
from certify.values.display import counted, listing
from certify.values.errors import InputError
from certify.values.numbers import quoted

# What --csv calls its column, and then what people call theirs.
_ANSWERS = (
    re.compile(r"(?:part|machine|chosen)(?: [0-9]+)?"),
    re.compile(r"answer|team|bin|bar|fold|shard|selected|assigned(?: to)?|assignment"),
)
_NAMES = {"name", "names", "item", "element", "job", "edge", "id", "source", "from"}
_NUMBERS = {"weight", "cost", "size", "length", "value", "profit", "score"}
_SAMPLE, _MOST_TITLES, _MOST_COLUMNS = 200, 10, 12


class _Key(NamedTuple):
    """The columns that tell an item: its name, its first and last names, or its two ends."""

    columns: tuple[int, ...]
    are_ends: bool = False

    def mention(self, row: list[str]) -> str | tuple[str, ...]:
        cells = tuple(row[c] for c in self.columns)
        return cells if self.are_ends else " ".join(cells).strip()


def read_table(readings: Readings, register: Register) -> None:
    def score(grid: Grid) -> tuple[int, ...]:
        headers = [row for row in grid.rows[:_MOST_TITLES] if _answer_columns(row)]
        found = _best_key(grid, register)[0]
        return bool(found or headers), found, any(sum(map(bool, row)) > 1 for row in headers)

    _Table(readings.best(score), register).read()


def _plain(heading: str) -> str:
    return " ".join(words(heading))


def _answer_columns(row: list[str]) -> list[int]:
    for pattern in _ANSWERS:
        if found := [c for c, cell in enumerate(row) if pattern.fullmatch(_plain(cell))]:
            return found
    return []


def _best_key(grid: Grid, register: Register) -> tuple[int, _Key]:
    """How many items the best columns tell, among the first rows."""
    rows, width = grid.rows[:_SAMPLE], len(grid.rows[0])
    answer = _answer_columns(rows[0])[-1:] if width > 1 else []
    columns = [c for c in range(width) if c not in answer]
    if register.is_nameless and width > 2 - bool(answer):
        # Any column of small numbers would seem to hold the positions.
        columns = [c for c in columns if _plain(rows[0][c]) in _NAMES or not answer]
    keys = [_Key((c,)) for c in columns]
    pairs = permutations(columns[:_MOST_COLUMNS], 2)
    keys += [_Key(pair, bool(register.ends)) for pair in pairs]

    def told(key: _Key) -> int:
        mentions = {key.mention(row) for row in rows}
        return sum(bool(register.find(mention)) for mention in mentions)

    return max(((told(key), key) for key in keys), key=lambda x: x[0], default=(0, _Key(())))


class _Table:
    def __init__(self, grid: Grid, register: Register) -> None:
        self.grid, self.register = grid, register
        self.found, self.key = _best_key(grid, register)
        start = self._start()
        self.header = grid.rows[start - 1] if start else None
        self.rows, self.numbers = grid.rows[start:], grid.numbers[start:]
        self._read: dict[tuple[int, str], list[str]] = {}  # the parts that a cell stands for

    def _start(self) -> int:
        """The first row of data. A misspelt first name must not pass for a heading."""
        rows, register = self.grid.rows, self.register
        if self.grid.header is not None:
            return 1
        known = (at for at, row in enumerate(rows) if register.find(self.key.mention(row)))
        first = next(known, len(rows)) if self.found else min(len(rows), _MOST_TITLES)
        for at, row in reversed(list(enumerate(rows[: max(first, 1)]))):
            # "Part 1" may be a part's name.
            answers = [row[c] for c in _answer_columns(row)]
            is_named = at < first and not _NAMES.isdisjoint(map(_plain, row))
            if is_named or any(len(words(cell)) == 1 for cell in answers):
                return at + 1
        if not self.found or not first:
            return 0
        above, below = rows[first - 1], rows[first:]
        others = [c for c, cell in enumerate(above) if cell and c not in self.key.columns]
        is_data = any(
            looks_numeric(above[c]) or any(row[c] == above[c] for row in below) for c in others
        )
        return 0 if is_data or not others else first

    def _place(self, at: int, *columns: int) -> str:
        row = f"{self.grid.unit} {self.numbers[at]}"
        if len(columns) != 1 or len(self.rows[at]) == 1:
            return row
        heading = self.header[columns[0]] if self.header else ""
        return f"{row}, column {quoted(heading) if heading else columns[0] + 1}"

    def read(self) -> None:
        filled = [c for c in range(len(self.grid.rows[0])) if any(row[c] for row in self.rows)]
        if self._has_a_column_for_each_part(filled):
            for at, row in enumerate(self.rows):
                for c in filter(row.__getitem__, filled):
                    part = self.header[c] if self.header else ""
                    self.register.put(row[c], [part or str(c + 1)], self._place(at, c))
        elif self._is_in_order(filled):
            self._read_in_order(filled)
        else:
            if not self.found:  # then the first name shows what is wrong
                self.key = _Key((0,))
            self._read_rows(self._answer_column([c for c in filled if c not in self.key.columns]))

    def _has_a_column_for_each_part(self, filled: list[int]) -> bool:
        if not self.header or len(filled) < 2 or self.key.are_ends or self.register.is_nameless:
            return False
        columns = [[row[c] for row in self.rows[:_SAMPLE] if row[c]] for c in filled]
        names = [name for column in columns for name in column]
        known = (sum(bool(self.register.find(name)) for name in column) for column in columns)
        are_names = all(2 * count > len(column) for count, column in zip(known, columns))
        return are_names and 10 * len(set(names)) > 9 * len(names)

    def _is_in_order(self, filled: list[int]) -> bool:
        """Whether the rows are the items themselves, one after another and without their names."""
        is_headed = bool(self.header and _answer_columns(self.header))
        if len(filled) > 1:
            return is_headed and not self.found and self.register.is_nameless
        cells = [row[c] for row in self.rows for c in filled]
        known = sum(bool(self.register.find(cell)) for cell in set(cells))
        return len(cells) == len(self.register) and 2 * known <= len(cells) > len(set(cells))

    def _read_in_order(self, filled: list[int]) -> None:
        column = self._answer_column(filled)
        answers = [self._parts(at, column) for at in range(len(self.rows))]
        if len(answers) != len(self.register) and column is not None:
            # A row that was left out, such as a total, has no answer.
            answers = [parts for parts, row in zip(answers, self.rows) if row[column]]
        if len(answers) != len(self.register):
            cause = f"names no items, and has {counted(len(answers), 'answer')}"
            raise InputError("", f"{cause} for {counted(len(self.register), 'item')}")
        self.register.put_in_order(answers)

    def _answer_column(self, others: list[int]) -> int | None:
        """None for a table that just lists the chosen items."""
        if self.header:
            named = [c for c in _answer_columns(self.header) if c not in self.key.columns]
            if named or len(self.header) == 1 == len(others):
                return (named or others)[-1]
            details = [c for c in others if _plain(self.header[c]) in _NUMBERS]
            others = [c for c in others if c not in details]
            if details and not others and len(self.rows) >= len(self.register):
                raise InputError("", "lists every item, but has no column 'part' or 'chosen'")
        elif self.key.are_ends and others and len(self.rows) < len(self.register):
            cause = "what follows an edge may be its weight or its part; add a header"
            raise InputError(self._place(0), f"{cause}, such as source,target,weight")
        if len(others) > 1:
            titles = [quoted(self.header[c]) if self.header else f"column {c + 1}" for c in others]
            raise InputError("", f"the part could be any of {listing(titles)}; head one 'part'")
        return others[0] if others else None

    def _parts(self, at: int, column: int | None) -> list[str]:
        if column is None:
            return [CHOSEN]
        cell = self.rows[at][column]
        if type(cell) is str and (known := self._read.get((column, cell))) is not None:
            return known
        parts = self._read[column, cell] = self._cell_parts(cell, column, self._place(at, column))
        return parts

    def _cell_parts(self, cell: str, column: int, place: str) -> list[str]:
        require_sound(cell, place)
        if self.header and words(self.header[column])[:1] in ((CHOSEN,), ("selected",)):
            if (is_chosen := truth(cell)) is None:
                raise InputError(place, f"expected yes or no, found {quoted(str(cell))}")
            return [CHOSEN] * is_chosen
        if cell.casefold() in ("true", "false"):
            return [CHOSEN] * bool(truth(cell))
        return each_copy(part_names(unguarded(cell).split(";")), place)

    def _read_rows(self, column: int | None) -> None:
        mentions = [self.key.mention(row) for row in self.rows]
        repeats = Counter(mentions)
        # An assignment has a row for each job and machine, and some of those rows are chosen.
        machines = [c for c, h in enumerate(self.header or ()) if _plain(h) == "machine"]
        for at, mention in enumerate(mentions):
            parts = self._parts(at, column)
            if parts == [CHOSEN] and machines and len(repeats) < len(mentions):
                parts = self._parts(at, machines[0])
            has_namesakes = repeats[mention] > 1 and isinstance(mention, str)
            find = self.register.namesakes if has_namesakes else self.register.find
            place = self._place(at, *self.key.columns)
            self.register.put_one_of(find(mention), mention, parts, place)  # type: ignore[arg-type]
