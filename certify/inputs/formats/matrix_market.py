"""Matrix Market files. scipy would give floats, and merge or reorder the entries."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from math import comb

from certify.inputs.cells.grid import Grid, lines_of
from certify.inputs.formats.numbered_edges import (
    Edges,
    Line,
    lines_with_words,
    read_counts,
    require_count,
    unexpected,
)
from certify.values.errors import InputError
from certify.values.numbers import quoted

_ZERO = re.compile(r"[-+]?[0.]+(?:[eE][-+]?[0-9]+)?")


def read_matrix_market(text: str, remarks: list[str], *, as_table: bool = False) -> Grid:
    """A sparse or symmetric matrix is a graph. Any other array, or one `as_table`, is a table."""
    banner = next(iter(lines_of(text.lstrip())), "").lower().split()
    if len(banner) != 5 or banner[1] != "matrix" or banner[2] not in ("coordinate", "array"):
        raise unexpected(1, banner, "%%MatrixMarket matrix coordinate real general, or the like")
    layout, field, symmetry = banner[2:]
    if field == "complex":
        raise InputError("line 1", "a complex number cannot be a weight")
    lines = lines_with_words(text, "%")
    line, words = next(lines, (1, []))
    remarks.append("Matrix Market")
    if layout == "array":
        height, width = read_counts(line, words, 2, "the numbers of rows and columns")
        if symmetry == "symmetric" and height == width and not as_table:
            return _dense_graph(lines, height, remarks)
        return _dense_matrix(lines, height, width, symmetry, remarks)
    height, width, entries = read_counts(line, words, 3, "the numbers of rows, columns and entries")
    edges = Edges(max(height, width))
    for line, words in lines:
        edges.add(line, words)
    require_count(len(edges.rows), entries, "entry", "entries")
    if height == width:
        directed = symmetry == "general" and not edges.merge_directions(remarks)
        return edges.grid(remarks, directed=directed)
    remarks.append("each entry an edge from its row r1, r2, ... to its column c1, c2, ...")
    for line, row in zip(edges.lines, edges.rows):
        if int(row[0]) > height or int(row[1]) > width:
            raise unexpected(line, row, f"an entry within {height} rows and {width} columns")
        row[:2] = f"r{row[0]}", f"c{row[1]}"
    edges.vertices = height + width
    return edges.grid(remarks)


def _dense_matrix(
    lines: Iterable[Line], height: int, width: int, symmetry: str, remarks: list[str]
) -> Grid:
    entries = [word for _, word in _entries(lines, height, width, symmetry)]
    rows = [["0"] * width for _ in range(height)]
    for (row, column), entry in zip(_positions(height, width, symmetry), entries):
        if symmetry != "general":
            negated = entry[1:] if entry.startswith("-") else "-" + entry.lstrip("+")
            rows[column][row] = entry if symmetry == "symmetric" else negated
        rows[row][column] = entry
    header = [f"column {c + 1}" for c in range(width)]
    return Grid(rows, range(1, height + 1), header=header, remarks=remarks)


def _dense_graph(lines: Iterable[Line], size: int, remarks: list[str]) -> Grid:
    edges, entries = Edges(size), _entries(lines, size, size, "symmetric")
    for (row, column), (line, entry) in zip(_positions(size, size, "symmetric"), entries):
        if not _ZERO.fullmatch(entry):
            edges.add(line, [str(row + 1), str(column + 1), entry])
    remarks.append("each entry other than 0 an edge (--kind matrix reads a table of numbers)")
    return edges.grid(remarks)


def _entries(
    lines: Iterable[Line], height: int, width: int, symmetry: str
) -> list[tuple[int, str]]:
    """An array's entries, each with its line."""
    triangles = {"symmetric": height * (height + 1) // 2, "skew-symmetric": comb(height, 2)}
    if symmetry != "general" and (symmetry not in triangles or height != width):
        cause = f"an array must be general, or square and symmetric; this is {quoted(symmetry)}"
        raise InputError("line 1", f"{cause}, with {height} rows and {width} columns")
    entries = [(line, word) for line, words in lines for word in words]
    require_count(len(entries), triangles.get(symmetry, height * width), "entry", "entries")
    if not entries:
        raise InputError("", "the matrix has no entries")
    return entries


def _positions(height: int, width: int, symmetry: str) -> Iterator[tuple[int, int]]:
    """Column by column. Of a symmetric array only the lower triangle is written."""
    for column in range(width):
        top = 0 if symmetry == "general" else column + (symmetry != "symmetric")
        yield from ((row, column) for row in range(top, height))
