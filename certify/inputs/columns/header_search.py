"""Which of the first rows looks most like a header, by the words in it."""

from __future__ import annotations

from collections.abc import Sequence

from certify.inputs.cells.grid import BLANKS, Grid, is_blank
from certify.inputs.cells.numerals import is_missing, looks_numeric
from certify.inputs.columns.headings import (
    NUMERIC,
    find_column,
    is_known,
    match,
)
from certify.inputs.options import ReadOptions

SEARCHED_ROWS = 100


def trimmed(row: Sequence[str]) -> list[str]:
    return [cell.strip(BLANKS) for cell in row]


def header_score(row: Sequence[str], options: ReadOptions) -> int:
    """How many roles a row names, or 0 if it is more likely to be data."""
    cells = trimmed(row)
    if not options.named_columns() and not any(map(is_known, cells)):
        return 0
    found = match(cells, options)
    if not any(role in found.candidates for role in NUMERIC):
        # "item,3", "u v" and "name = x" are data, although they hold words that headers use.
        used = [cells[columns[0]] for columns in found.candidates.values()]
        numbers = any(cell[:1].isdigit() or looks_numeric(cell) for cell in cells)
        if numbers or "=" in cells or all(len(cell) == 1 for cell in used):
            return 0
    elif found.score == 1 and any(map(looks_numeric, cells)):
        return 0
    return found.score


def best_header(grid: Grid, options: ReadOptions) -> tuple[int, int]:
    """The score and the position of the likeliest header among the first rows."""
    best, position = 0, 0
    skipped = set(options.skip_rows or ())
    rows = {
        at: row
        for at, (number, row) in enumerate(zip(grid.numbers, grid.rows[:SEARCHED_ROWS]))
        if number not in skipped and options.header_row in (None, number) and not is_blank(row)
    }
    if rows and options.header_row is None and begins_with_title(list(rows.values())):
        del rows[min(rows)]
    if named := _holding_named(rows, options):
        return named
    for at, row in rows.items():
        score = header_score(row, options)
        # Of a header in two rows, the lower one names the columns.
        if score > best or (score == best > 1 and at == position + 1):
            best, position = score, at
        elif at == 1 and best == len(grid.rows[0]) > 1:
            break  # the first row is nothing but known headings
    return best, position


def begins_with_title(rows: Sequence[Sequence[str]]) -> bool:
    """Whether one cell, such as "Scores", stands above a row of words and then one with numbers."""
    if len(rows) < 3 or sum(map(bool, rows[0])) != 1 or sum(map(bool, rows[1])) < 2:
        return False
    pairs = zip(trimmed(rows[1]), trimmed(rows[2]))
    return not has_numbers(rows[1]) and any(
        not is_missing(a) and looks_numeric(b) for a, b in pairs
    )


def _holding_named(rows: dict[int, list[str]], options: ReadOptions) -> tuple[int, int] | None:
    """The score and position of the row that has every heading that the options name."""
    widest = max(map(len, rows.values()), default=0)
    numbers = {str(c + 1) for c in range(widest)}
    wanted = set(options.named_columns().values()) - numbers
    best: tuple[int, bool, bool, int] | None = None
    position = 0
    for at, row in rows.items() if wanted else ():
        cells = trimmed(row)
        if not all(find_column(cells, heading) for heading in wanted):
            continue
        score = match(cells, options).score
        fit = (
            score,
            wanted <= set(cells),
            len(cells) > 1 and not has_numbers(cells),
            sum(map(bool, cells)) > 1,
        )
        # Of a header in two rows, the lower one names the columns.
        is_lower = fit == best and at == position + 1 and score > 1 and not has_numbers(cells)
        if best is None or fit > best or is_lower:
            best, position = fit, at
    return best and (best[0] + 1, position)


def has_numbers(row: Sequence[str]) -> bool:
    return any(map(looks_numeric, trimmed(row)))
