"""Graph formats whose vertices are numbered from 1: DIMACS, METIS and Pajek.

The libraries that read them give floats, and merge or reorder edges. Each format announces its
counts, so a file that was cut short is refused.
"""

from __future__ import annotations

import re

from certify.inputs.cells.grid import Grid, lines_of
from certify.inputs.formats.numbered_edges import (
    COUNT,
    Edges,
    lines_with_words,
    read_counts,
    require_count,
    unexpected,
)
from certify.values.errors import InputError

_PAJEK_WORD = re.compile(r'"[^"]*"|\S+', re.ASCII)
_NUMBER = re.compile(r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")


def read_dimacs(text: str, remarks: list[str]) -> Grid:
    """`p edge N M` and lines `e U V`, `p sp N M` and lines `a U V W`, or PACE's `p tw N M`."""
    lines = lines_with_words(text, "c")
    line, words = next(lines, (1, []))
    if words[:1] != ["p"]:
        raise unexpected(line, words, "p edge VERTICES EDGES")
    vertices, announced = read_counts(line, words[2:], 2, "the numbers of vertices and edges")
    edges, directed = Edges(vertices), words[1] == "sp"
    remarks.append("DIMACS")
    for line, words in lines:
        if words[0] in ("n", "v"):
            remarks += {"the values of vertices ignored"}.difference(remarks)
        else:
            edges.add(line, words[1:] if words[0] in ("e", "a") else words)
    listed = len(edges.rows)
    merged = edges.merge_directions(remarks)
    if len(edges.rows) != announced:
        require_count(listed, announced, "edge")
    return edges.grid(remarks, directed=directed and not merged)


def looks_like_metis(text: str) -> bool:
    """Whether the text lists the neighbours of as many vertices as it announces, consistently."""
    first = next(lines_with_words(text[:4096], "%"), (1, []))[1]
    if not 2 <= len(first) <= 4 or not all(map(COUNT.fullmatch, first)) or int(first[0]) < 3:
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
    counts = read_counts(line, words, min(max(len(words), 2), 4), expected)
    vertices, announced, code, many = [*counts, *[0, 0, 0, 1][len(counts) :]]
    if not re.fullmatch("[01]{3}", f"{code:03}"):
        raise unexpected(line, words, expected)
    skipped, step = code // 100 + code // 10 % 10 * many, 1 + code % 10
    edges, vertex = Edges(vertices), 0
    for vertex, (line, words) in enumerate(lines, 1):
        if words and vertex > vertices:
            raise InputError(f"line {line}", f"is one more than the {vertices:,} vertices have")
        if words and (len(words) < skipped or (len(words) - skipped) % step):
            raise unexpected(line, words, f"the weights and neighbours of the format {code:03}")
        for at in range(skipped, len(words), step):
            edges.add(line, [str(vertex), *words[at : at + step]])
            if edges.rows[-1][0] == edges.rows[-1][1]:
                raise InputError(f"line {line}", f"vertex {vertex} is its own neighbour")
    if (lone := edges.unpaired()) is not None:
        u, v = edges.rows[lone][:2]
        cause = f"vertex {u} lists {v}, but {v} does not list {u} in the same way"
        raise InputError(f"line {edges.lines[lone]}", cause)
    edges.keep_one_direction()
    require_count(len(edges.rows), announced, "edge")
    remarks += ["METIS", *["the weights of vertices ignored"] * bool(skipped)]
    return edges.grid(remarks)


def read_pajek(text: str, remarks: list[str]) -> Grid:
    """Vertices are named by their labels if those are distinct, and else by their numbers."""
    edges, labels, section, directed = Edges(0), {}, "", False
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
                (edges.vertices,) = read_counts(line, words[1:2], 1, "the number of vertices")
                two_modes = len(words) > 2
            elif section == "*matrix" and (not edges.vertices or two_modes):
                raise InputError(f"line {line}", "*Matrix must follow *Vertices of one mode")
            elif not re.fullmatch(r"\*(?:network|matrix|(?:arcs|edges)(?:list)?)", section):
                raise unexpected(line, words, "*Vertices, *Edges, *Arcs or *Matrix")
            continue
        if section in ("", "*network"):
            raise unexpected(line, words, "*Vertices")
        directed |= section.startswith(("*arcs", "*matrix"))
        if section == "*vertices":
            labels[edges.vertex(words[0], line)] = words[:2][-1].strip('"')
        elif section == "*matrix":
            matrix_row += 1
            if len(words) != edges.vertices:
                raise unexpected(line, words, f"{edges.vertices} entries")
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


def _name_by_labels(edges: Edges, labels: dict[str, str], remarks: list[str]) -> None:
    names = {vertex: vertex for row in edges.rows for vertex in row[:2]} | labels
    if len(set(names.values())) < len(names) or "" in names.values():
        remarks.append("vertices named by their numbers, since labels repeat or are empty")
        return
    for row in edges.rows:
        row[:2] = names[row[0]], names[row[1]]
