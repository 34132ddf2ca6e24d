"""A matrix of cells with named rows and columns."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from certify.reports.drawing.canvas import PALE, RED, WIDTH, Canvas, short, width_of

MOST_ROWS, MOST_COLUMNS = 24, 28
_HEIGHT = 24


class Cell(NamedTuple):
    """A cell with a dark `fill` is `solid`, and gets white text."""

    text: str = ""
    fill: str = PALE
    solid: bool = False
    tip: str = ""


def window(count: int, most: int, around: int = 0) -> range:
    """At most `most` consecutive places of `count`, with `around` towards their end."""
    start = max(0, min(around - 3 * most // 4, count - most))
    return range(start, min(count, start + most))


def matrix(
    title: str,
    rows: Sequence[str],
    columns: Sequence[str],
    cell: Callable[[int, int], Cell | None],
    legend: Sequence[tuple[str, str]],
    marked: tuple[int, int] | None = None,
) -> str:
    """`marked` is a row and a column: that row is framed from its start up to that column.

    A large matrix is cut to the part around that place, and says so.
    """
    down = window(len(rows), MOST_ROWS, marked[0] if marked else 0)
    across = window(len(columns), MOST_COLUMNS, marked[1] if marked else 0)
    cells = {(r, c): found for r in down for c in across if (found := cell(r, c))}
    left = 20 + max((width_of(short(rows[r])) for r in down), default=0)
    longest = max((width_of(short(columns[c])) for c in across), default=0)
    needed = max((width_of(found.text) for found in cells.values()), default=0) + 6
    width = max(needed, min(56, (WIDTH - left - 70) / max(1, len(across))))
    slanted = longest > width - 4
    top = 22 + (0.82 * longest if slanted else 6)
    canvas = Canvas(max(WIDTH, left + width * len(across) + 70))

    def corner(r: int, c: int) -> tuple[float, float]:
        return left + (c - across.start) * width, top + (r - down.start) * _HEIGHT

    for c in across:
        x = corner(0, c)[0] + width / 2
        turn = {"transform": f"rotate(-55 {x:.1f} {top - 9:.1f})"} if slanted else {}
        canvas.text(x, top - 9, short(columns[c]), "start" if slanted else "middle", **turn)
    for r in down:
        canvas.text(left - 8, corner(r, 0)[1] + _HEIGHT / 2, short(rows[r]), "end")
    for (r, c), found in cells.items():
        x, y = corner(r, c)
        kind = "solid" if found.solid else "cell"
        canvas.box((x + 1, y + 1), (width - 2, _HEIGHT - 2), found.fill, found.tip, class_=kind)
        if found.text:
            ink = {"fill": "white"} if found.solid else {}
            canvas.text(x + width / 2, y + _HEIGHT / 2, found.text, "middle", font_size=11, **ink)
    if marked:
        size = (marked[1] - across.start + 1) * width, _HEIGHT
        frame = {"stroke": RED, "stroke_width": 2.5, "class_": "mark"}
        canvas.box(corner(marked[0], across.start), size, "none", "", **frame)
    end = top + len(down) * _HEIGHT + 8
    cuts = [
        f"{what} {part.start + 1:,} to {part.stop:,} of {len(names):,}"
        for what, part, names in (("rows", down, rows), ("columns", across, columns))
        if len(part) < len(names)
    ]
    if cuts:
        canvas.text(12, end + 8, f"Shown: {', and '.join(cuts)}.")
    return canvas.finish(title, canvas.legend(end + 20 * bool(cuts), legend))
