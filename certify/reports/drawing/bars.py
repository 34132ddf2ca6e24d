"""Stacked horizontal bars."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from gmpy2 import mpq

from certify.display import counted
from certify.numbers import approximate, show
from certify.reports.drawing.axes import Scale, draw_bottom_axis
from certify.reports.drawing.canvas import INK, WIDTH, Canvas, short, width_of

MOST_BARS = 24
MOST_PIECES = 60
_HEIGHT, _GAP = 24, 6


class Bar(NamedTuple):
    """`pieces` are named amounts, none negative."""

    name: str
    pieces: Sequence[tuple[str, mpq]]
    fill: str

    @property
    def total(self) -> mpq:
        return sum((amount for _, amount in self.pieces), mpq(0))


def stacked_bars(
    title: str, bars: Sequence[Bar], axis: str, mark: tuple[str, mpq] | None = None
) -> str:
    """Each bar's pieces, largest first. `mark` is a named value to draw across all bars."""
    canvas, top = Canvas(), 28 if mark else 12
    totals = [bar.total for bar in bars]
    left = 20 + max((width_of(short(bar.name)) for bar in bars), default=0)
    scale = Scale(0, max([*totals, mark[1] if mark else 0]), left, WIDTH - 90)
    bottom = top + len(bars) * (_HEIGHT + _GAP)
    end = draw_bottom_axis(canvas, scale, top, bottom, axis)
    for at, (bar, total) in enumerate(zip(bars, totals)):
        y = top + at * (_HEIGHT + _GAP)
        canvas.text(left - 8, y + _HEIGHT / 2, short(bar.name), "end")
        _draw_pieces(canvas, scale, bar, y)
        canvas.text(scale.end + 10, y + _HEIGHT / 2, approximate(total), font_weight="bold")
    if mark:
        x = scale(mark[1])
        canvas.line([(x, top - 6), (x, bottom)], INK, stroke_dasharray="4 3")
        words = f"{mark[0]} {approximate(mark[1])}"
        canvas.text(max(x + 4, width_of(words)), top - 15, words, "end")
    return canvas.finish(title, end)


def _draw_pieces(canvas: Canvas, scale: Scale, bar: Bar, y: float) -> None:
    pieces = sorted(bar.pieces, key=lambda piece: piece[1], reverse=True)
    wide = sum(scale(amount) - scale.start >= 2 for _, amount in pieces[:MOST_PIECES])
    if len(rest := pieces[wide:]) > 1:
        lump = counted(len(rest), "smaller element" if wide else "element")
        pieces[wide:] = [(lump, sum(amount for _, amount in rest))]
    reached = mpq(0)
    for name, amount in pieces:
        x, reached = scale(reached), reached + amount
        width, tip = scale(reached) - x, f"{short(name, 100)}: {show(amount)}"
        canvas.box((x, y), (width, _HEIGHT), bar.fill, tip, stroke="white", class_="piece")
        if width_of(label := short(name, 30)) < width - 2:
            canvas.text(x + width / 2, y + _HEIGHT / 2, label, "middle", fill="white", font_size=11)
