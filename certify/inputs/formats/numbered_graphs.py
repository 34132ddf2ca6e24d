"""Graph formats whose vertices are numbered from 1: DIMACS, Matrix Market, METIS and Pajek.

The libraries that read them give floats, and merge or reorder edges. Each format announces its
counts, so a file that was cut short is refused.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain

from certify.ground.display import counted
from certify.ground.errors import InputError
from certify.ground.numbers import quoted
from certify.inputs.cells.grid import Grid, lines_of

Line = tuple[int, list[str]]

_COUNT = re.compile(r"[0-9]{1,12}")
_PAJEK_WORD = re.compile(r'"[^"]*"|\S+', re.ASCII)
_NUMBER = re.compile(r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")


class _Edges:
    """Rows of two vertices and perhaps a weight, each with its line."""

    def __init__(self, vertices: int) -> None:
        self.vertices = vertices
        self.rows: list[list[str]] = []
        self.lines: list[int] = []
        self._names: dict[str, str] = {}

    def vertex(self, word: str, line: int) -> str:
        """One string for all mentions, which keeps a large graph small."""
        if word not in self._names:
            if not _COUNT.fullmatch(word) or not 1 <= int(word) <= self.vertices:
                cause = f"expected a vertex from 1 to {self.vertices}, found {quoted(word)}"
                raise InputError(f"line {line}", cause)
            self._names[word] = word.lstrip("0")
        return self._names[word]

    def add(self, line: int, words: list[str]) -> None:
        if len(words) not in (2, 3):
            raise _unexpected(line, words, "two vertices and perhaps a weight")
        words[0], words[1] = self.vertex(words[0], line), self.vertex(words[1], line)
        self.rows.append(words)
        self.lines.append(line)

    def unpaired(self) -> int | None:
        """The position of an edge that is not also listed from its other end."""
        listed = Counter(map(tuple, self.rows))
        for at, (u, v, *weight) in enumerate(self.rows):
            if listed[u, v, *weight] != listed[v, u, *weight]:
                return at
        return None

    def keep_one_direction(self) -> None:
        kept = [at for at, row in enumerate(self.rows) if int(row[0]) <= int(row[1])]
        self.rows, self.lines = [self.rows[at] for at in kept], [self.lines[at] for at in kept]

    def merge_directions(self, remarks: list[str]) -> bool:
        """If every edge is listed from both ends, that is how an undirected graph was written."""
        first = next((row for row in self.rows if row[0] != row[1]), None)
        if not first or [first[1], first[0], *first[2:]] not in self.rows:
            return False
        if self.unpaired() is not None:
            return False
        self.keep_one_direction()
        remarks.append("each edge once, though it is listed from both ends")
        return True

    def grid(self, remarks: list[str], *, directed: bool = False) -> Grid:
        if not self.rows:
            raise InputError("", "the graph has no edges")
        header = ["source", "target", "weight"][: max(map(len, self.rows))]
        grid = Grid(self.rows, self.lines, "line", header=header, remarks=remarks)
        grid.vertex_count, grid.directed = self.vertices, directed
        return grid


def _lines(text: str, comment: str) -> Iterator[Line]:
    for number, line in enumerate(lines_of(text), 1):
        if (words := line.split()) and not words[0].startswith(comment):
            yield number, words


def _unexpected(line: int, words: list[str], expected: str) -> InputError:
    return InputError(f"line {line}", f"expected {expected}, found {quoted(' '.join(words))}")


def _counts(line: int, words: list[str], many: int, expected: str) -> list[int]:
    if len(words) != many or not all(map(_COUNT.fullmatch, words)):
        raise _unexpected(line, words, expected)
    return list(map(int, words))


def _require_count(listed: int, announced: int, noun: str, plural: str = "") -> None:
    if listed != announced:
        raise InputError("", f"announces {counted(announced, noun, plural)}, but lists {listed:,}")


def read_dimacs(text: str, remarks: list[str]) -> Grid:
    """`p edge N M` and lines `e U V`, `p sp N M` and lines `a U V W`, or PACE's `p tw N M`."""
    lines = _lines(text, "c")
    line, words = next(lines, (1, []))
    if words[:1] != ["p"]:
        raise _unexpected(line, words, "p edge VERTICES EDGES")
    vertices, announced = _counts(line, words[2:], 2, "the numbers of vertices and edges")
    edges, directed = _Edges(vertices), words[1] == "sp"
    remarks.append("DIMACS")
    for line, words in lines:
        if words[0] in ("n", "v"):
            remarks += {"the values of vertices ignored"}.difference(remarks)
        else:
            edges.add(line, words[1:] if words[0] in ("e", "a") else words)
    listed = len(edges.rows)
    merged = edges.merge_directions(remarks)
    if len(edges.rows) != announced:
        _require_count(listed, announced, "edge")
    return edges.grid(remarks, directed=directed and not merged)


def read_matrix_market(text: str, remarks: list[str]) -> Grid:
    """A sparse matrix is a graph with an edge for each entry. A dense one is a table of numbers."""
    banner = next(iter(lines_of(text.lstrip())), "").lower().split()
    if len(banner) != 5 or banner[1] != "matrix" or banner[2] not in ("coordinate", "array"):
        raise _unexpected(1, banner, "%%MatrixMarket matrix coordinate real general, or the like")
    layout, field, symmetry = banner[2:]
    if field == "complex":
        raise InputError("line 1", "a complex number cannot be a weight")
    lines = _lines(text, "%")
    line, words = next(lines, (1, []))
    remarks.append("Matrix Market")
    if layout == "array":
        height, width = _counts(line, words, 2, "the numbers of rows and columns")
        return _dense_matrix(lines, height, width, symmetry, remarks)
    height, width, entries = _counts(line, words, 3, "the numbers of rows, columns and entries")
    edges = _Edges(max(height, width))
    for line, words in lines:
        edges.add(line, words)
    _require_count(len(edges.rows), entries, "entry", "entries")
    if height == width:
        directed = symmetry == "general" and not edges.merge_directions(remarks)
        return edges.grid(remarks, directed=directed)
    remarks.append("each entry an edge from its row r1, r2, ... to its column c1, c2, ...")
    for line, row in zip(edges.lines, edges.rows):
        if int(row[0]) > height or int(row[1]) > width:
            raise _unexpected(line, row, f"an entry within {height} rows and {width} columns")
        row[:2] = f"r{row[0]}", f"c{row[1]}"
    edges.vertices = height + width
    return edges.grid(remarks)


def _dense_matrix(
    lines: Iterable[Line], height: int, width: int, symmetry: str, remarks: list[str]
) -> Grid:
    if symmetry != "general":
        raise InputError(
            "line 1", f"a dense matrix must be general, and this is {quoted(symmetry)}"
        )
    entries = list(chain.from_iterable(words for _, words in lines))
    _require_count(len(entries), height * width, "entry", "entries")
    if not entries:
        raise InputError("", "the matrix has no entries")
    rows = [entries[row::height] for row in range(height)]
    header = [f"column {c + 1}" for c in range(width)]
    return Grid(rows, range(1, height + 1), header=header, remarks=remarks)


def looks_like_metis(text: str) -> bool:
    """Whether the text lists the neighbours of as many vertices as it announces, consistently."""
    first = next(_lines(text[:4096], "%"), (1, []))[1]
    if not 2 <= len(first) <= 4 or not all(map(_COUNT.fullmatch, first)) or int(first[0]) < 3:
        return False
    try:
        read_metis(text, [])
    except InputError:
        return False
    return True


def read_metis(text: str, remarks: list[str]) -> Grid:
    """`N M [FORMAT [WEIGHTS]]`, and then a line of neighbours for each vertex."""
    lines = ((n, line.split()) for n, line in enumerate(lines_of(text), 1) if line[:1] != "%")
    line, words = next((found for found in lines if found[1]), (1, []))
    expected = "the numbers of vertices and edges, and perhaps a format such as 011"
    counts = _counts(line, words, min(max(len(words), 2), 4), expected)
    vertices, announced, code, many = [*counts, *[0, 0, 0, 1][len(counts) :]]
    if not re.fullmatch("[01]{3}", f"{code:03}"):
        raise _unexpected(line, words, expected)
    skipped, step = code // 100 + code // 10 % 10 * many, 1 + code % 10
    edges, vertex = _Edges(vertices), 0
    for vertex, (line, words) in enumerate(lines, 1):
        if words and vertex > vertices:
            raise InputError(f"line {line}", f"is one more than the {vertices:,} vertices have")
        if words and (len(words) < skipped or (len(words) - skipped) % step):
            raise _unexpected(line, words, f"the weights and neighbours of the format {code:03}")
        for at in range(skipped, len(words), step):
            edges.add(line, [str(vertex), *words[at : at + step]])
            if edges.rows[-1][0] == edges.rows[-1][1]:
                raise InputError(f"line {line}", f"vertex {vertex} is its own neighbour")
    if (lone := edges.unpaired()) is not None:
        u, v = edges.rows[lone][:2]
        cause = f"vertex {u} lists {v}, but {v} does not list {u} in the same way"
        raise InputError(f"line {edges.lines[lone]}", cause)
    edges.keep_one_direction()
    _require_count(len(edges.rows), announced, "edge")
    remarks += ["METIS", *["the weights of vertices ignored"] * bool(skipped)]
    return edges.grid(remarks)


def read_pajek(text: str, remarks: list[str]) -> Grid:
    """Vertices are named by their labels if those are distinct, and else by their numbers."""
    edges, labels, section, directed = _Edges(0), {}, "", False
    matrix_row = 0
    remarks.append("Pajek")
    for line, written in enumerate(lines_of(text), 1):
        words = _PAJEK_WORD.findall(written) if section == "*vertices" else written.split()
        if not words or words[0].startswith("%"):
            continue
        if words[0].startswith("*"):
            section, matrix_row = words[0].lower(), 0
            if section == "*vertices":
                if edges.vertices:
                    raise InputError(f"line {line}", "begins a second list; save one network alone")
                (edges.vertices,) = _counts(line, words[1:2], 1, "the number of vertices")
                two_modes = len(words) > 2
            elif section == "*matrix" and (not edges.vertices or two_modes):
                raise InputError(f"line {line}", "*Matrix must follow *Vertices of one mode")
            elif not re.fullmatch(r"\*(?:network|matrix|(?:arcs|edges)(?:list)?)", section):
                raise _unexpected(line, words, "*Vertices, *Edges, *Arcs or *Matrix")
            continue
        if section in ("", "*network"):
            raise _unexpected(line, words, "*Vertices")
        directed |= section.startswith(("*arcs", "*matrix"))
        if section == "*vertices":
            labels[edges.vertex(words[0], line)] = words[:2][-1].strip('"')
        elif section == "*matrix":
            matrix_row += 1
            if len(words) != edges.vertices:
                raise _unexpected(line, words, f"{edges.vertices} entries")
            for column, entry in enumerate(words, 1):
                if entry.strip("0."):
                    edges.add(line, [str(matrix_row), str(column), entry])
        elif section.endswith("list"):
            for neighbour in words[1:]:
                edges.add(line, [words[0], neighbour])
        else:  # what follows the weight tells how to draw the edge
            drawn = len(words) > 3 and not _NUMBER.fullmatch(words[2])
            edges.add(line, words[: 2 if drawn else 3])
    if matrix_row and edges.merge_directions(remarks):
        directed = False
    _name_by_labels(edges, labels, remarks)
    return edges.grid(remarks, directed=directed)


def _name_by_labels(edges: _Edges, labels: dict[str, str], remarks: list[str]) -> None:
    names = {vertex: vertex for row in edges.rows for vertex in row[:2]} | labels
    if len(set(names.values())) < len(names) or "" in names.values():
        remarks.append("vertices named by their numbers, since labels repeat or are empty")
        return
    for row in edges.rows:
        row[:2] = names[row[0]], names[row[1]]
