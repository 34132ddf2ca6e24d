"""Cells as a file holds them, before any has a meaning."""

from __future__ import annotations

import io
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

# Trimmed from every cell: spaces of all widths, and the invisible marks that pasting leaves.
BLANKS = (
    " \t\r\n\v\f\0\x1a\xa0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009"
    "\u200a\u200b\u200e\u200f\u202a\u202c\u202f\u205f\u2060\u3000\ufeff"
)


class Cell(str):
    """A cell of a workbook, or a typed value, that is more than the text it shows.

    `number` is its value, with a decimal point or as a fraction. Without one, `fault` says why it
    is no number, and if it is `broken` it is no name either.
    """

    __slots__ = "broken", "fault", "number"
    number: str | None
    fault: str
    broken: bool

    def __new__(
        cls, shown: str, number: str | None = None, fault: str = "", broken: bool = False
    ) -> Cell:
        cell = super().__new__(cls, shown)
        cell.number, cell.fault, cell.broken = number, fault, broken
        return cell


class Percentage(Cell):
    """A number that its sheet shows in hundredths."""

    __slots__ = ()


@dataclass
class Grid:
    """`rows[i]` is what messages call `unit` number `numbers[i]`.

    `header` is set when the format itself names the columns. `delimiter` is empty unless the
    cells were cut from text, and only a `typed` grid holds any `Cell`. `remarks` collects the
    decisions made so far. `values` are a Python caller's own objects in the cells, and `labels`
    those for the rows. A data frame may have its `index_first`, as a column. A graph file may be
    `directed`, and give its `vertex_count`.
    """

    rows: list[list[str]]
    numbers: Sequence[int]
    unit: str = "row"
    delimiter: str = ""
    header: list[str] | None = None
    typed: bool = False
    remarks: list[str] = field(default_factory=list)
    values: Sequence[Sequence[Any]] | None = None
    labels: Sequence[Hashable] | None = None
    index_first: bool = False
    directed: bool = False
    vertex_count: int = 0


def split_lines(text: str) -> list[str]:
    """Unlike str.splitlines, this leaves form feeds and the like inside their names."""
    return text.replace("\r\n", "\n").replace("\r", "\n").split("\n")


def lines_of(text: str) -> Iterator[str]:
    """The lines one at a time, with their ends."""
    return io.StringIO(text, newline=None)


def is_blank(row: Sequence[str]) -> bool:
    return not "".join(row).strip(BLANKS)


def edge_grid(edges: Sequence[tuple[str, str, Mapping[str, str]]]) -> Grid:
    """A graph file's edges as a table, with a column for each attribute."""
    names = dict.fromkeys(key for _, _, attributes in edges for key in attributes)
    keys = [key for key in names if key.casefold() not in ("source", "target")]
    rows = [[u, v, *(attributes.get(key, "") for key in keys)] for u, v, attributes in edges]
    return Grid(rows, range(1, len(rows) + 1), "edge", header=["source", "target", *keys])
