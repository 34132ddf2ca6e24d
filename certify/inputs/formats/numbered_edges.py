"""What the graph formats with numbered vertices and announced counts have in common."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator

from certify.inputs.cells.grid import Grid, lines_of
from certify.values.display import counted
from certify.values.errors import InputError
from certify.values.numbers import quoted

Line = tuple[int, list[str]]

COUNT = re.compile(r"[0-9]{1,12}")


class Edges:
    """Rows of two vertices and perhaps a weight, each with its line."""

    def __init__(self, vertices: int) -> None:
        self.vertices = vertices
        self.rows: list[list[str]] = []
        self.lines: list[int] = []
        self._names: dict[str, str] = {}

    def vertex(self, word: str, line: int) -> str:
        """One string for all mentions, which keeps a large graph small."""
        if word not in self._names:
            if not COUNT.fullmatch(word) or not 1 <= int(word) <= self.vertices:
                cause = f"expected a vertex from 1 to {self.vertices}, found {quoted(word)}"
                raise InputError(f"line {line}", cause)
            self._names[word] = word.lstrip("0")
        return self._names[word]

    def add(self, line: int, words: list[str]) -> None:
        if len(words) not in (2, 3):
            raise unexpected(line, words, "two vertices and perhaps a weight")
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


def lines_with_words(text: str, comment: str) -> Iterator[Line]:
    for number, line in enumerate(lines_of(text), 1):
        if (words := line.split()) and not words[0].startswith(comment):
            yield number, words


def unexpected(line: int, words: list[str], expected: str) -> InputError:
    return InputError(f"line {line}", f"expected {expected}, found {quoted(' '.join(words))}")


def read_counts(line: int, words: list[str], many: int, expected: str) -> list[int]:
    if len(words) != many or not all(map(COUNT.fullmatch, words)):
        raise unexpected(line, words, expected)
    return list(map(int, words))


def require_count(listed: int, announced: int, noun: str, plural: str = "") -> None:
    if listed != announced:
        raise InputError("", f"announces {counted(announced, noun, plural)}, but lists {listed:,}")
