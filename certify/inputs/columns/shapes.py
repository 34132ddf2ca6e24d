"""The columns of a table without a header, where its shape is evidence enough."""

from __future__ import annotations

import re
from collections.abc import Sequence

from certify.inputs.cells.counts import count_in
from certify.inputs.cells.grid import Grid
from certify.inputs.cells.numerals import looks_numeric
from certify.inputs.options import ReadOptions
from certify.values.errors import InputError
from certify.values.numbers import quoted

SAMPLED_ROWS = 100
# A line of more words than this is a sentence, and no name.
_MOST_WORDS = 12
_WORD = re.compile(r"[^\W\d_](?:[^\W\d_]|['’.-])*")
_CODE = re.compile(r".*(?:\s[<>:]?=+\s|[;{:]$|^[\w -]+: \S|^(?:import|from|def) ).*")
_SEPARATORS = "= : - – -- -> => → <->".split()
_EDGES = ["source", "target", "weight"]
_ITEMS = {"n": ["weight"], "tn": ["name", "weight"], "tnt": ["name", "weight", "group"]}


def are_names(lines: Sequence[str]) -> bool:
    """Whether lines are a list of names, rather than prose, settings or a program."""
    sample = [line for line in lines[:SAMPLED_ROWS] if line]
    odd = sum(len(line.split()) > _MOST_WORDS or bool(_CODE.fullmatch(line)) for line in sample)
    return 4 * odd < len(sample) and all(line.isprintable() or "\xa0" in line for line in sample)


def _hardly_meet(ends: Sequence[Sequence[str]]) -> bool:
    """Whether few words occur twice. Even in a tree, only half of the ends are new vertices."""
    words = [word for row in ends for word in row]
    return 4 * len(set(words)) > 3 * len(words)


def _other_reading(grid: Grid, shown: Sequence[str], as_items: str) -> InputError:
    return InputError(
        f"{grid.unit} {grid.numbers[0]}",
        f"{quoted(' '.join(shown))} may be an edge or an item, and the lines hardly share a word; "
        f"--kind graph reads edges, and --kind items {as_items}",
    )


def join_words(grid: Grid, options: ReadOptions, *, has_header: bool) -> None:
    """Make one name of "Ann Berg" in lines that were split at spaces, where that is what it is."""
    rows = grid.rows[has_header:]
    if not rows or options.header or options.named_columns() or options.skip_rows:
        return
    mark = "".join(rows[0][1:2])
    if mark in _SEPARATORS and not has_header and all(r[1:2] == [mark] and r[2:] for r in rows):
        grid.rows = rows = [[row[0], *row[2:]] for row in rows]
        grid.remarks.append(f"{quoted(mark)} as a separator")
    sample = rows[:SAMPLED_ROWS]
    weighed = all(len(row) > 1 and looks_numeric(row[-1]) for row in sample)
    names = [row[:-1] if weighed else row for row in sample]
    if options.kind not in (None, "items") or max(map(len, names)) < 2:
        return
    words = [word for name in names for word in name]
    if has_header:
        joined = weighed and len(grid.rows[0]) == 2 and all(map(_WORD.fullmatch, words))
    elif options.kind:
        joined = weighed or not any(map(looks_numeric, words))
    elif len(rows) > 1 and all(map(_WORD.fullmatch, words)) and _hardly_meet(names):
        joined = len(rows) > 2 and all(name[0].istitle() and len(name[0]) > 1 for name in names)
        if joined:
            grid.remarks.append("each line one name (--kind graph makes it an edge)")
        elif min(map(len, words)) > 1 and set(map(len, names)) == {2}:
            raise _other_reading(grid, rows[0], "names of two words")
    else:
        joined = False
    if joined:
        cut = [([*row[:-1]], row[-1:]) if weighed and row[1:] else (row, []) for row in rows]
        grid.rows[has_header:] = [[" ".join(name), *weight] for name, weight in cut]


def by_shape(grid: Grid, rows: list[list[str]], options: ReadOptions) -> list[str] | None:
    """The headings for `rows`, the grid's filled rows, if the first of them is data already."""
    sample, spaced = rows[:SAMPLED_ROWS], grid.delimiter == " "
    width = max(map(len, sample))
    columns = [[row[c] for row in sample if len(row) > c] for c in range(width)]
    # One bad value must not change the shape: it gets its own message later.
    shape = "".join(
        "n" if looks_numeric(cells[0]) and 2 * sum(map(looks_numeric, cells)) > len(cells) else "t"
        for cells in columns
    )
    unnamed = [f"column {c + 1}" for c in range(width)]
    if options.named_columns():
        by_number = all(heading.isdigit() for heading in options.named_columns().values())
        return unnamed if by_number and "n" in shape else None
    if shape == "t" and options.kind in (None, "items"):
        is_list = options.unit_weights and (options.kind or are_names(columns[0]))
        return ["name"] if is_list and not any(map(looks_numeric, columns[0][1:2])) else None
    edges = _EDGES[:width] if width in (2, 3) else None
    if options.kind == "items":
        return _ITEMS.get(re.sub("^n(?=.)", "t", shape))
    if options.kind == "graph":
        return edges if spaced or grid.typed or shape[-1] == "n" else None
    if options.kind:
        return unnamed if options.kind == "matrix" and re.fullmatch("t?n+", shape) else None
    if shape in _ITEMS and (width == 1 or len(set(columns[0])) == len(columns[0])):
        return _ITEMS[shape]
    could_be_edges = edges and (spaced or shape[2:] == "n" or (grid.typed and shape == "tt"))
    if could_be_edges and _are_edges(grid, rows, shape, options):
        return edges
    if shape == "nn" and _has_decimals(columns, shape) and _is_serial(columns[0]):
        return _ITEMS["tn"]
    return unnamed if re.fullmatch("n{4,}", shape) or _has_decimals(columns, shape) else None


def _is_serial(cells: list[str]) -> bool:
    return cells == [str(n + 1) for n in range(len(cells))]


def _has_decimals(columns: list[list[str]], shape: str) -> bool:
    """Whether all are numbers, and those where the ends of edges would be are not all whole."""
    ends = (cell for column in columns[:2] for cell in column)
    return re.fullmatch("nn+", shape) is not None and any("." in cell for cell in ends)


def _are_edges(grid: Grid, rows: list[list[str]], shape: str, options: ReadOptions) -> bool:
    ends = [row[:2] for row in rows[:SAMPLED_ROWS]]
    if all(":" in end and looks_numeric(end) for pair in ends for end in pair):
        return False  # times of day
    tails = {row[0] for row in rows}
    meeting = any(row[1] in tails for row in rows if len(row) > 1)
    if grid.delimiter != " ":
        return meeting
    if options.format != "edges" and not meeting:
        _require_no_pieces(grid, rows, shape)
    if not shape.endswith("n") and not are_names(list(map(" ".join, rows[:SAMPLED_ROWS]))):
        return False
    if shape.startswith("nn") and options.format != "edges":
        _require_no_counts(grid, rows, options)
        if not meeting and any("." in end for pair in ends for end in pair):
            return False
        serial = _is_serial([pair[0] for pair in ends])
        if shape == "nn" and serial and len(rows) > 2 and _hardly_meet([r[:2] for r in rows]):
            raise _other_reading(grid, rows[0], "a number and a weight")
    return True


def require_no_count(grid: Grid, rows: list[list[str]], options: ReadOptions) -> None:
    """A list of numbers may begin with how many follow. Among a few, that is mere chance."""
    is_open = grid.unit == "line" and not (options.kind or options.skip_rows)
    if is_open and len(rows) > 4 and rows[0] == [str(len(rows) - 1)]:
        line = grid.numbers[0]
        raise InputError(
            f"line {line}",
            f"{rows[0][0]} may count the numbers below it; --skip-row {line} leaves it out, "
            "and --kind items reads it as a weight",
        )


def _require_no_pieces(grid: Grid, rows: list[list[str]], shape: str) -> None:
    """Lines such as "leg 1200 12" or "1200 12" never meet, and one number dwarfs the other."""
    if shape not in ("nn", "tnn", "nnn") or len({row[0] for row in rows}) < len(rows):
        return
    if shape == "nn" and _is_serial([row[0] for row in rows]):  # numbered items
        return
    pairs = [[count_in(cell) or 0 for cell in row[-2:]] for row in rows if len(row) == len(shape)]
    first, second = zip(*pairs)
    order = ["weight", "count"] if min(first) > max(second) else ["count", "weight"]
    small, large = sorted([first, second], key=max)
    if 4 * max(small) <= min(large) and min(small):
        header = ",".join(["name"] * (len(shape) - 2) + order)
        raise InputError(
            f"{grid.unit} {grid.numbers[0]}",
            f"{quoted(' '.join(rows[0]))} may be an edge, or a length and a quantity; "
            f"--kind graph reads edges, and --header {header} reads pieces",
        )


def _require_no_counts(grid: Grid, rows: list[list[str]], options: ReadOptions) -> None:
    """Many edge lists begin with their numbers of vertices and edges, which look like an edge."""
    first = rows[0]
    # Among a few edges without weights, the numbers fit by chance too often.
    is_telling = len(rows) > 4 or len(rows[-1]) == 3
    if len(first) != 2 or first[1] != str(len(rows) - 1) or not is_telling or options.skip_rows:
        return
    ends = {end for row in rows[1:] for end in row[:2]}
    numbered = all(end.isdecimal() and len(end) < 10 for end in (first[0], *ends))
    if numbered and int(first[0]) - max(map(int, ends)) in (0, 1):
        line = grid.numbers[0]
        raise InputError(
            f"{grid.unit} {line}",
            f"{quoted(' '.join(first))} may count the vertices and edges below it; "
            f"--skip-row {line} leaves it out, and --kind graph reads it as an edge",
        )
