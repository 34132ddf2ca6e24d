"""Finds a table's header below any titles, or works out the columns of a table that has none."""

from __future__ import annotations

from dataclasses import replace
from itertools import islice

from certify.inputs.cells.grid import Grid, is_blank
from certify.inputs.cells.numerals import is_missing, looks_numeric
from certify.inputs.columns.header_search import SEARCHED_ROWS, best_header, has_numbers, trimmed
from certify.inputs.columns.headings import (
    match,
    names_items,
    words,
)
from certify.inputs.columns.numbered_headers import is_header
from certify.inputs.columns.shapes import are_names, by_shape, require_no_count
from certify.inputs.options import ReadOptions
from certify.values.errors import InputError
from certify.values.numbers import quoted

# Above a table without numbers, more lines than this are a document rather than its titles.
_MOST_TITLES = 4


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
    if options.costs:
        return _above_costs(grid, [first, *islice(filled, SEARCHED_ROWS)], options)
    score, at = best_header(grid, options)
    # One familiar word, far down among rows like its own, is a name and no heading.
    if score == 1 and at > first and len(grid.rows[at]) > 1 and has_numbers(grid.rows[at - 1]):
        score = 0
    if score == 1 and not options.named_columns() and _is_among_names(grid, first, at):
        score = 0
    if score == 1 and _is_among_words(grid, first, at):
        score = 0
    may_be_title = score == 1 and sum(map(bool, grid.rows[at])) == 1
    if options.kind != "graph" and (not score or may_be_title):
        numbered = _with_numbers(grid, skipped)
        if numbered is not None:
            grid.remarks.append(f"the header in {grid.unit} {grid.numbers[numbered]}")
            return trimmed(grid.rows[numbered]), numbered + 1
    if score:
        if at > first:
            grid.remarks.append(f"the header in {grid.unit} {grid.numbers[at]}")
        return [""] * _has_row_labels(grid, at) + trimmed(grid.rows[at]), at + 1
    if grid.delimiter == " " and grid.unit == "line" and not skipped:
        rows = list(filter(any, grid.rows))  # words have nothing to trim
    else:
        rows = [trimmed(grid.rows[at]) for at in (first, *filled)]
    if _heads_matrix(rows, options) or _heads_names(rows):
        grid.remarks.append(f"the header in {grid.unit} {grid.numbers[first]}")
        return rows[0], first + 1
    if headings := by_shape(grid, rows, options):
        if headings == ["weight"]:
            require_no_count(grid, rows, options)
        grid.remarks.append(_shape_remark(grid, rows, headings, options))
        return headings, 0
    if (above := _above_first_numbers(grid, skipped)) is not None:
        grid.remarks.append(f"the header in {grid.unit} {grid.numbers[above]}")
        return trimmed(grid.rows[above]), above + 1
    if (options.named_columns() or options.kind) and not has_numbers(rows[0]):
        return rows[0], first + 1
    raise InputError(
        f"{grid.unit} {grid.numbers[first]}", _lack_of_header(grid, rows, grid.numbers[first])
    )


def _above_costs(grid: Grid, filled: list[int], options: ReadOptions) -> tuple[list[str], int]:
    """The first row with several cells names the parts, unless it is like the rows below it."""
    at = next((at for at in filled if sum(map(bool, trimmed(grid.rows[at]))) > 1), filled[0])
    below = filled[filled.index(at) + 1 :]
    if below[1:] and _is_lower_header(trimmed(grid.rows[below[0]])):
        at = below[0]
    corner, *others = row = trimmed(grid.rows[at])
    has_words = not all(looks_numeric(cell) or is_missing(cell) for cell in others)
    serial = others == [str(c + 1) for c in range(len(others))]
    heads_jobs = bool(match([corner], replace(options, kind="assignment")).candidates)
    if has_words and looks_numeric(row[-1]) and len(row) == 3 and not looks_numeric(row[1]):
        grid.remarks.append("no header, so the columns are job, machine, cost")
        return ["job", "machine", "cost"], at
    if has_words or not corner or heads_jobs or names_items(corner):
        if at > filled[0]:
            grid.remarks.append(f"the header in {grid.unit} {grid.numbers[at]}")
        return row, at + 1
    if serial and not looks_numeric(corner):
        number, unnamed = grid.numbers[at], ",".join(["name", *others])
        how = f"--header-row {number} reads it as the parts, and --header {unnamed} as costs"
        raise InputError(f"{grid.unit} {number}", f"may be a header or a row of costs; {how}")
    grid.remarks.append("no header, so the parts are numbered")
    labelled = not (looks_numeric(corner) or is_missing(corner))
    return ["name"] * labelled + [str(c + 1) for c in range(len(row) - labelled)], at


def _is_lower_header(row: list[str]) -> bool:
    """Of a header in two rows, the lower one names the parts."""
    return len(row) > 2 and not any(looks_numeric(cell) or is_missing(cell) for cell in row[1:])


def _shape_remark(
    grid: Grid, rows: list[list[str]], headings: list[str], options: ReadOptions
) -> str:
    """What was made of the columns, and the other reading if there is one."""
    if headings[0] == "column 1":
        return "no header"
    said = f"no header, so the columns are {', '.join(headings)}"
    if headings[0] == "source" and not options.kind and grid.delimiter == " ":
        return f"{said} (--kind items makes each line an item)"
    if headings[0] == "source" and not options.kind:
        return f"{said} (--header names others)"
    if headings == ["weight"] and len(rows) > 4 and not options.skip_rows:
        if rows[1] == [str(len(rows) - 2)]:
            return f"{said} (--format makespan reads the first two as counts of machines and jobs)"
        if rows[0] == [str(len(rows) - 2)]:
            return f"{said} (if the first is a count, --skip-row {grid.numbers[0]} leaves it out)"
    return said


def _lack_of_header(grid: Grid, rows: list[list[str]], first: int) -> str:
    """Only flags that would read this file are offered."""
    sample = rows[:SEARCHED_ROWS]
    found = quoted((" " if grid.delimiter == " " else ", ").join(rows[0]))
    widths = {len(row) for row in sample}
    lines = [(grid.delimiter or " ").join(row) for row in sample]
    is_weighed = any(map(has_numbers, sample))
    if not are_names(lines) and (len(widths) > 1 or not all(map(has_numbers, sample))):
        return f"found {found}, and no table, list or graph in a format that certify reads"
    if widths == {1} and not is_weighed:
        return f"found {found} and other names, but no weights; --unit-weights makes each 1"
    expected = f"expected a header such as name,weight or source,target,weight, found {found}"
    if all(looks_numeric(cell) for row in sample for cell in row[1:]) and min(widths) > 1:
        edges = ", --kind graph edges" if widths <= {2, 3} else ""
        if widths <= {2, 3} and all(row[-1].isdigit() for row in sample):
            edges += (
                f", --header {'name,' * (widths == {3})}weight,count pieces and their quantities"
            )
        kinds = f"--kind matrix reads a table of numbers{edges}"
        return f"{expected}; {kinds}, and --header A,B,C gives the columns other roles"
    if grid.delimiter == " " and all(has_numbers(row[-1:]) for row in sample):
        return f"{expected}; --kind items reads each line as a name and a weight"
    return (
        f"{expected}; --header-row {first} reads this {grid.unit} as the header, "
        "--header name,weight gives the columns of a file that has none, "
        "and --header A,B,C other columns"
    )


def _has_row_labels(grid: Grid, at: int) -> bool:
    """R numbers the rows and gives that column no heading. Among commas, 1,5 may be one number."""
    below = grid.rows[at + 1 : at + SEARCHED_ROWS]
    shapes = [(len(row), row[:1]) for row in below]
    numbered = [(len(grid.rows[at]) + 1, [str(n + 1)]) for n in range(len(below))]
    return grid.delimiter in (" ", "\t") and len(below) > 1 and shapes == numbered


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


def _with_numbers(grid: Grid, skipped: set[int]) -> int | None:
    """The first row with a number, if it is the header, and only titles are above it."""
    numbered = zip(range(SEARCHED_ROWS), grid.numbers, grid.rows)
    rows = {at: trimmed(row) for at, n, row in numbered if n not in skipped and not is_blank(row)}
    for at, row in rows.items():
        if has_numbers(row):
            below = [other for later, other in rows.items() if later > at]
            return at if is_header(row, below, (grid.unit, grid.numbers[at])) else None
        if sum(map(bool, row)) > 1:
            return None
    return None


def _heads_matrix(rows: list[list[str]], options: ReadOptions) -> bool:
    """An empty corner shows a matrix's headings, even if they are numbers."""
    corner, *headings = rows[0]
    if len(rows) < 2 or len(headings) < 2:
        return False
    if not corner and all(headings) and all(row[0] for row in rows[1:SEARCHED_ROWS]):
        return options.kind == "matrix" or headings == [str(c + 1) for c in range(len(headings))]
    return options.kind == "matrix" and not any(map(looks_numeric, headings))


def _heads_names(rows: list[list[str]]) -> bool:
    """Whether a bare list begins with a plural, such as "Students"."""
    heading = rows[0][0].casefold().rstrip(":")
    is_list = len(rows) > 1 and all(len(row) == 1 for row in rows[:SEARCHED_ROWS])
    return is_list and (heading == "people" or names_items(heading.removesuffix("s")))


def _is_among_words(grid: Grid, first: int, at: int) -> bool:
    """Whether one familiar word is in a row like that above it, in a table without numbers."""
    if at == first or any(map(has_numbers, grid.rows[at + 1 : at + SEARCHED_ROWS])):
        return False
    return 1 < sum(map(bool, grid.rows[at])) <= sum(map(bool, grid.rows[at - 1]))


def _is_among_names(grid: Grid, first: int, at: int) -> bool:
    """Whether one familiar word is just another line of a list, or part of a sentence."""
    cells = list(filter(None, trimmed(grid.rows[at])))
    if any(map(has_numbers, grid.rows[at + 1 : at + 3])):
        return False
    if len(cells) > 1:
        return sum(not is_blank(row) for row in grid.rows[first:at]) > _MOST_TITLES
    is_far = at > first + 1 and words(cells[0]) != ("name",) and not is_blank(grid.rows[at - 1])
    return is_far or not are_names(cells)
