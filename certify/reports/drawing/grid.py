"""A matrix of cells with named rows and columns."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from certify.reports.drawing.canvas import PALE, RED, Canvas, at_any_width, width_of

MOST_ROWS, MOST_COLUMNS = 24, 28
_HEIGHT, _NARROWEST = 24, 18


class GridCell(NamedTuple):
    """A cell with a dark `fill` is `solid`, and gets white text."""

    text: str = ""
    fill: str = PALE
    solid: bool = False
    tip: str = ""


def window(count: int, most: int, around: int = 0) -> range:
    """At most `most` consecutive places of `count`, with `around` towards their end."""
    start = max(0, min(around - 3 * most // 4, count - most))
    return range(start, min(count, start + most))


@at_any_width
def matrix(
    canvas: Canvas,
    title: str,
    rows: Sequence[str],
    columns: Sequence[str],
    cell: Callable[[int, int], GridCell | None],
    legend: Sequence[tuple[str, str]],
    marked: tuple[int, int] | None = None,
) -> str:
    """`marked` is a row and a column: that row is framed from its start up to that column.

    A large matrix is cut to the part around that place, and says so. Columns that do not fit the
    width go on below, and a row is drawn only where it has a cell.
    """
    down = window(len(rows), MOST_ROWS, marked[0] if marked else 0)
    across = window(len(columns), MOST_COLUMNS, marked[1] if marked else 0)
    cells = {(r, c): found for r in down for c in across if (found := cell(r, c))}
    left = 20 + max((width_of(canvas.name(rows[r])) for r in down), default=0)
    longest = max((width_of(canvas.name(columns[c])) for c in across), default=0)
    needed = max([_NARROWEST, *(width_of(found.text) + 6 for found in cells.values())])
    room = canvas.width - left - 0.5 * longest - 4
    bands = -(-len(across) // max(1, int(room // needed))) or 1
    in_band = -(-len(across) // bands) or 1
    width = max(needed, min(56, room / in_band))
    slanted, end = longest > width - 4, 0.0
    for start in range(0, len(across), in_band):
        band, y = across[start : start + in_band], end + 22 + (0.82 * longest if slanted else 6)
        for at, c in enumerate(band):
            x, name = left + (at + 0.5) * width, canvas.name(columns[c])
            turn = {"transform": f"rotate(-55 {x:.1f} {y - 9:.1f})"} if slanted else {}
            canvas.text(x, y - 9, name, "start" if slanted else "middle", **turn)
        for r in (r for r in down if any((r, c) in cells for c in band)):
            canvas.text(left - 8, y + _HEIGHT / 2, canvas.name(rows[r]), "end")
            for at, c in enumerate(band):
                if (r, c) in cells:
                    _draw_cell(canvas, cells[r, c], left + at * width, y, width)
            if marked and r == marked[0] and band.start <= marked[1]:
                size = min(marked[1] - band.start + 1, len(band)) * width, _HEIGHT
                canvas.box((left, y), size, "none", stroke=RED, stroke_width=2.5, class_="mark")
            y += _HEIGHT
        end = y + 8
    for what, part, names in ("Rows", down, rows), ("Columns", across, columns):
        if len(part) < len(names):
            canvas.text(
                12, end + 8, f"{what} {part.start + 1:,} to {part.stop:,} of {len(names):,}"
            )
            end += 20
    return canvas.finish(title, canvas.legend(end, legend))


def _draw_cell(canvas: Canvas, cell: GridCell, x: float, y: float, width: float) -> None:
    kind = "solid" if cell.solid else "cell"
    canvas.box((x + 1, y + 1), (width - 2, _HEIGHT - 2), cell.fill, cell.tip, class_=kind)
    if cell.text:
        ink = {"fill": "white"} if cell.solid else {}
        canvas.text(x + width / 2, y + _HEIGHT / 2, cell.text, "middle", font_size=11, **ink)
