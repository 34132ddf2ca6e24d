"""Finds a table's header below any titles, or works out the columns of a table that has none."""

from __future__ import annotations

import re
from collections.abc import Sequence

from certify.errors import InputError
from certify.inputs.grid import BLANKS, Grid, is_blank
from certify.inputs.headings import NUMERIC, match
from certify.inputs.numerals import is_missing, looks_numeric
from certify.inputs.options import ReadOptions
from certify.numbers import quoted

SEARCHED_ROWS = 100


def trimmed(row: Sequence[str]) -> list[str]:
    return [cell.strip(BLANKS) for cell in row]


def header_score(row: Sequence[str], options: ReadOptions) -> int:
    """How many roles a row names, or 0 if it is more likely to be data."""
    cells = trimmed(row)
    found = match(cells, options)
    if not any(role in found.candidates for role in NUMERIC):
        # "item,3" and "u v" are data, although they hold words that headers use.
        used = [cells[columns[0]] for columns in found.candidates.values()]
        numbers = any(cell[:1].isdigit() or looks_numeric(cell) for cell in cells)
        if numbers or all(len(cell) == 1 for cell in used):
            return 0
    elif found.score == 1 and any(map(looks_numeric, cells)) and not options.named_columns():
        return 0
    return found.score


def best_header(grid: Grid, options: ReadOptions) -> tuple[int, int]:
    """The score and the position of the likeliest header among the first rows."""
    best, position = 0, 0
    skipped = set(options.skip_rows or ())
    for at, (number, row) in enumerate(zip(grid.numbers, grid.rows[:SEARCHED_ROWS])):
        if number in skipped or options.header_row not in (None, number) or is_blank(row):
            continue
        score = header_score(row, options)
        # Of a header in two rows, the lower one names the columns.
        if score > best or (score == best > 1 and at == position + 1):
            best, position = score, at
        elif at == 1 and best == len(grid.rows[0]) > 1:
            break  # the first row is nothing but known headings
    return best, position


def split_header(grid: Grid, options: ReadOptions) -> tuple[list[str], int]:
    """The headings, and the position of the first row below them."""
    if options.header is not None:
        return trimmed(options.header), 0
    if options.header_row is not None:
        if options.header_row not in grid.numbers:
            raise InputError("--header-row", f"{grid.unit} {options.header_row} holds nothing")
        at = grid.numbers.index(options.header_row)
        return trimmed(grid.rows[at]), at + 1
    if grid.header is not None:
        return grid.header, 0
    skipped = set(options.skip_rows or ())
    filled = (
        at for at, row in enumerate(grid.rows) if not (is_blank(row) or grid.numbers[at] in skipped)
    )
    if (first := next(filled, None)) is None:
        raise InputError("", "is empty")
    score, at = best_header(grid, options)
    # One familiar word, far down among rows like its own, is a name and no heading.
    if score == 1 and at > first and len(grid.rows[at]) > 1 and _has_numbers(grid.rows[at - 1]):
        score = 0
    if score:
        if at > first:
            grid.remarks.append(f"the header in {grid.unit} {grid.numbers[at]}")
        return [""] * _has_row_labels(grid, at) + trimmed(grid.rows[at]), at + 1
    rows = [trimmed(grid.rows[at]) for at in (first, *filled)]
    if headings := _by_shape(rows, grid.delimiter == " ", options):
        grid.remarks.append(f"no header, so the columns are {', '.join(headings)}")
        return headings, 0
    if (above := _above_first_numbers(grid, skipped)) is not None:
        grid.remarks.append(f"the header in {grid.unit} {grid.numbers[above]}")
        return trimmed(grid.rows[above]), above + 1
    if (options.named_columns() or options.kind) and not _has_numbers(rows[0]):
        return rows[0], first + 1
    raise InputError(
        f"{grid.unit} {grid.numbers[first]}",
        f"expected a header such as name,weight or source,target,weight, found "
        f"{quoted(', '.join(rows[0]))}; --name-column and --weight-column name other headings, "
        "and --header name,weight gives the columns of a file that has none",
    )


def _has_row_labels(grid: Grid, at: int) -> bool:
    """R numbers the rows and gives that column no heading. Among commas, 1,5 may be one number."""
    below = grid.rows[at + 1 : at + SEARCHED_ROWS]
    shapes = [(len(row), row[:1]) for row in below]
    numbered = [(len(grid.rows[at]) + 1, [str(n + 1)]) for n in range(len(below))]
    return grid.delimiter in (" ", "\t") and len(below) > 1 and shapes == numbered


def _has_numbers(row: Sequence[str]) -> bool:
    return any(map(looks_numeric, trimmed(row)))


def _above_first_numbers(grid: Grid, skipped: set[int]) -> int | None:
    """A header of unknown words: the last row of text, if it has a word above the first number."""
    above = None
    for at, row in enumerate(grid.rows[:SEARCHED_ROWS]):
        if is_blank(row) or grid.numbers[at] in skipped:
            continue
        numeric = [c for c, cell in enumerate(trimmed(row)) if looks_numeric(cell)]
        if not numeric:
            if above is not None and sum(map(bool, grid.rows[above])) > 1 < sum(map(bool, row)):
                return None  # two such rows: the second may be data that lacks its number
            above = at
        elif above is not None:
            headings = trimmed(grid.rows[above])[numeric[-1] :]
            return above if headings and not is_missing(headings[0]) else None
        else:
            return None
    return None


def _by_shape(rows: list[list[str]], spaced: bool, options: ReadOptions) -> list[str] | None:
    """The columns of a table whose first row is data already, if its shape leaves no doubt."""
    sample = rows[:SEARCHED_ROWS]
    width = max(map(len, sample))
    columns = [[row[c] for row in sample if len(row) > c] for c in range(width)]
    # One bad value must not change the shape: it gets its own message later.
    shape = "".join(
        "n" if looks_numeric(cells[0]) and 2 * sum(map(looks_numeric, cells)) > len(cells) else "t"
        for cells in columns
    )
    if options.named_columns():
        by_number = all(heading.isdigit() for heading in options.named_columns().values())
        return [f"column {c + 1}" for c in range(width)] if by_number and "n" in shape else None
    items = {"n": ["weight"], "tn": ["name", "weight"], "tnt": ["name", "weight", "group"]}
    edges = ["source", "target", "weight"][:width] if width in (2, 3) else None
    if options.kind == "items":
        return items.get(re.sub("^n(?=.)", "t", shape))
    if options.kind == "graph":
        return edges if spaced or shape[-1] == "n" else None
    if options.kind:
        return None
    if shape in items and (width == 1 or len(set(columns[0])) == len(columns[0])):
        return items[shape]
    if edges and (spaced or shape[2:] == "n"):
        meeting = {row[0] for row in rows} & {row[1] for row in rows if len(row) > 1}
        return edges if spaced or meeting else None
    return None
