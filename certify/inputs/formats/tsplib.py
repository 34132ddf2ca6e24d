"""TSPLIB files (Reinelt, 1991): the complete graph on the cities, with the format's own lengths."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterator, Sequence
from itertools import combinations, permutations

from certify.inputs.cells.grid import Grid, lines_of
from certify.values.display import counted, listing
from certify.values.errors import InputError
from certify.values.numbers import common_scale, quoted, rational
from checkers import Limits

Point = Sequence[int]
Sections = dict[str, list[tuple[int, list[str]]]]

# A few lines of coordinates stand for very many edges. Each counts as this much of a file.
_BYTES_PER_EDGE = 64
_KEY = re.compile(r"\s*([A-Z][A-Z_0-9]*)\s*(?::(.*))?")
# The columns that a row of the matrix lists, by row and dimension. A triangle by columns is the
# other triangle by rows.
_LAYOUTS: dict[str, Callable[[int, int], range]] = {
    "FULL_MATRIX": lambda row, n: range(n),
    **dict.fromkeys(["UPPER_ROW", "LOWER_COL"], lambda row, n: range(row + 1, n)),
    **dict.fromkeys(["LOWER_ROW", "UPPER_COL"], lambda row, n: range(row)),
    **dict.fromkeys(["UPPER_DIAG_ROW", "LOWER_DIAG_COL"], lambda row, n: range(row, n)),
    **dict.fromkeys(["LOWER_DIAG_ROW", "UPPER_DIAG_COL"], lambda row, n: range(row + 1)),
}


def _nearest(numerator: int, denominator: int) -> int:
    return (2 * numerator + denominator) // (2 * denominator)


def _squared(a: Point, b: Point) -> int:
    return sum((p - q) ** 2 for p, q in zip(a, b))


def _root_up(square: int, divisor: int) -> int:
    return math.isqrt(-(-square // divisor) - 1) + 1 if square else 0


def _on_the_globe(a: Point, b: Point, scale: int) -> int:
    """The format defines this length by these constants, in floating point."""

    def radians(scaled: int) -> float:
        degrees = int(scaled / scale)
        return 3.141592 * (degrees + 5 * (scaled / scale - degrees) / 3) / 180

    (north, east), (other_north, other_east) = map(radians, a), map(radians, b)
    across = math.cos(east - other_east)
    near, far = math.cos(north - other_north), math.cos(north + other_north)
    cosine = ((1 + across) * near - (1 - across) * far) / 2
    return int(6378.388 * math.acos(max(-1, min(1, cosine))) + 1)


# The length between two points whose coordinates were multiplied by `scale`.
_LENGTHS: dict[str, Callable[[Point, Point, int], int]] = {
    "EUC": lambda a, b, scale: (math.isqrt(4 * _squared(a, b) // scale**2) + 1) // 2,
    "CEIL": lambda a, b, scale: _root_up(_squared(a, b), scale**2),
    "ATT": lambda a, b, scale: _root_up(_squared(a, b), 10 * scale**2),
    "MAN": lambda a, b, scale: _nearest(sum(abs(p - q) for p, q in zip(a, b)), scale),
    "MAX": lambda a, b, scale: _nearest(max(abs(p - q) for p, q in zip(a, b)), scale),
    "GEO": _on_the_globe,
}


def read_tsplib(text: str, remarks: list[str]) -> Grid:
    """Cities count from 1. Edges are in the order 1-2, 1-3, ..., 2-3, ..."""
    keys, sections = _parts(text)
    kind, rule = keys.get("TYPE", "TSP").partition(" ")[0], keys.get("EDGE_WEIGHT_TYPE", "")
    if kind not in ("TSP", "ATSP", "CVRP"):
        cause = f"is a TSPLIB file of the type {quoted(kind)}, and only TSP, ATSP and CVRP are read"
        raise InputError("", cause)
    if not re.fullmatch("[0-9]{1,9}", keys.get("DIMENSION", "")) or int(keys["DIMENSION"]) < 2:
        raise InputError("DIMENSION", "expected the number of cities, at least 2")
    n = int(keys["DIMENSION"])
    if (edges := n * (n - 1) // 2) * _BYTES_PER_EDGE > Limits.from_environment().bytes:
        cause = f"{n:,} cities have {edges:,} edges, which is too many"
        raise InputError("DIMENSION", f"{cause}; CERTIFY_MAX_BYTES raises that limit")
    pairs = (permutations if kind == "ATSP" else combinations)(range(n), 2)
    if rule == "EXPLICIT":
        layout = keys.get("EDGE_WEIGHT_FORMAT", "")
        length = _from_matrix(sections, layout, n, symmetric=kind != "ATSP")
    else:
        length = _from_coordinates(sections, rule, n)
    cities = [str(city + 1) for city in range(n)]
    rows = [[cities[u], cities[v], length(u, v)] for u, v in pairs]
    remarks.append(f"TSPLIB, the complete graph on {n:,} cities with {rule} lengths")
    if unused := [name for name in sections if name != "DISPLAY_DATA_SECTION"]:
        remarks.append(f"{listing(unused)} ignored")
    header = ["source", "target", "weight"]
    grid = Grid(rows, range(1, len(rows) + 1), "edge", header=header, remarks=remarks)
    grid.directed = kind == "ATSP"
    return grid


def _parts(text: str) -> tuple[dict[str, str], Sections]:
    keys: dict[str, str] = {}
    sections: Sections = {}
    section = None
    for number, line in enumerate(lines_of(text), 1):
        if not (words := line.split()):
            continue
        if not (key := _KEY.fullmatch(line.rstrip())):
            if section is None:
                raise InputError(f"line {number}", f"expected KEY: VALUE, found {quoted(line)}")
            section.append((number, words))
        elif key[1].endswith("_SECTION"):
            section = sections.setdefault(key[1], [])
        elif key[1] != "EOF":
            keys[key[1]], section = (key[2] or "").strip(), None
    return keys, sections


def _from_matrix(
    sections: Sections, layout: str, n: int, *, symmetric: bool
) -> Callable[[int, int], str]:
    if layout not in _LAYOUTS or not (symmetric or layout == "FULL_MATRIX"):
        known = ", ".join(_LAYOUTS) if symmetric else "FULL_MATRIX"
        raise InputError("EDGE_WEIGHT_FORMAT", f"expected {known}; found {quoted(layout)}")
    words = [word for _, line in sections.pop("EDGE_WEIGHT_SECTION", []) for word in line]
    if len(words) != (needed := sum(len(_LAYOUTS[layout](row, n)) for row in range(n))):
        cause = f"has {counted(len(words), 'number')}, but {layout} needs {needed:,}"
        raise InputError("EDGE_WEIGHT_SECTION", cause)
    matrix = [[""] * n for _ in range(n)]
    for (u, v), word in zip(_entries(layout, n), words):
        matrix[u][v] = word

    def length(u: int, v: int) -> str:
        there, back = matrix[u][v], matrix[v][u]
        if symmetric and there and back and there != back:
            cause = f"from {u + 1} to {v + 1} is {quoted(there)}, but back is {quoted(back)}"
            raise InputError("EDGE_WEIGHT_SECTION", f"{cause}; that needs TYPE: ATSP")
        return there or back

    return length


def _entries(layout: str, n: int) -> Iterator[tuple[int, int]]:
    return ((row, column) for row in range(n) for column in _LAYOUTS[layout](row, n))


def _from_coordinates(sections: Sections, rule: str, n: int) -> Callable[[int, int], str]:
    if not re.fullmatch("(?:EUC|MAN|MAX)_[23]D|CEIL_2D|ATT|GEO", rule):
        known = "EXPLICIT, EUC, MAN or MAX in 2D or 3D, CEIL_2D, ATT or GEO"
        raise InputError("EDGE_WEIGHT_TYPE", f"expected {known}; found {quoted(rule)}")
    axes, lines = 3 if rule.endswith("3D") else 2, sections.pop("NODE_COORD_SECTION", [])
    if len(lines) != n:
        raise InputError("", f"announces {n:,} cities, but lists {len(lines):,}")
    coordinates = [rational(1)]
    for city, (line, words) in enumerate(lines, 1):
        if len(words) != 1 + axes or words[0].lstrip("0") != str(city):
            cause = f"expected city {city} and {axes} coordinates, found {quoted(' '.join(words))}"
            raise InputError(f"line {line}", cause)
        coordinates += [rational(word, f"line {line}") for word in words[1:]]
        if max(map(abs, coordinates[-axes:])) > (360 if rule == "GEO" else 10**100):
            raise InputError(f"line {line}", f"a coordinate is too large for {rule}")
    (scale, *scaled), _ = common_scale(coordinates)
    points = [scaled[at : at + axes] for at in range(0, len(scaled), axes)]
    length = _LENGTHS[rule.partition("_")[0]]
    return lambda u, v: str(length(points[u], points[v], scale))
