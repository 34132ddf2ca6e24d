"""Stacked horizontal bars."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from gmpy2 import mpq

from certify.reports.drawing.axes import AxisScale, draw_bottom_axis
from certify.reports.drawing.canvas import INK, Canvas, at_any_width, short, width_of
from certify.values.display import counted
from certify.values.numbers import approximate, show

MOST_BARS = 24
MOST_PIECES = 60
_HEIGHT, _GAP, _NARROWEST_PIECE = 24, 6, 8
# A number with more characters than this is rounded beside a bar; its tip stays exact.
_LONGEST_NUMBER = 14

Written = Callable[[mpq], str]


class Bar(NamedTuple):
    """`pieces` are named amounts, none negative. `limit` is drawn as a stroke across the bar."""

    name: str
    pieces: Sequence[tuple[str, mpq]]
    fill: str
    limit: mpq | None = None

    @property
    def total(self) -> mpq:
        return sum((amount for _, amount in self.pieces), mpq(0))


@at_any_width
def stacked_bars(
    canvas: Canvas,
    title: str,
    bars: Sequence[Bar],
    axis: str,
    mark: tuple[str, mpq] | None = None,
    *,
    written: Written = show,
    limit: str = "limit",
) -> str:
    """Each bar's pieces, largest first. `mark` is a named value to draw across all bars."""

    def number(value: mpq) -> str:
        exact = written(value)
        return exact if len(exact) <= _LONGEST_NUMBER else "≈" + approximate(value)

    top, totals = 28 if mark else 12, [bar.total for bar in bars]
    limits = [bar.limit for bar in bars if bar.limit is not None]
    labels = list(map(number, totals))
    for at, bar in enumerate(bars):
        if (
            bar.limit is not None
            and len(both := f"{labels[at]} of {number(bar.limit)}") <= _LONGEST_NUMBER
        ):
            labels[at] = both
    left = 20 + max((width_of(canvas.name(bar.name)) for bar in bars), default=0)
    right = canvas.width - 24 - max(map(width_of, labels), default=0)
    scale = AxisScale(
        min([0, *limits]), max([*totals, *limits, mark[1] if mark else 0]), left, right
    )
    bottom = top + len(bars) * (_HEIGHT + _GAP)
    # Round numbers of seconds are no round durations, and each bar has its total beside it.
    plain = all(written(tick) == show(tick) for tick in scale.ticks())
    end = draw_bottom_axis(canvas, scale, top, bottom, axis) if plain else bottom + 6
    for at, (bar, label) in enumerate(zip(bars, labels)):
        y = top + at * (_HEIGHT + _GAP)
        canvas.text(left - 8, y + _HEIGHT / 2, canvas.name(bar.name), "end")
        _draw_pieces(canvas, scale, bar, y, written)
        canvas.text(right + 10, y + _HEIGHT / 2, label, font_weight="bold")
        if bar.limit is not None:
            x, tip = scale(bar.limit), f"{limit} {written(bar.limit)}"
            canvas.line(
                [(x, y - 2), (x, y + _HEIGHT + 2)], INK, tip, stroke_width=3, class_="limit"
            )
    if mark:
        x = scale(mark[1])
        canvas.line([(x, top - 6), (x, bottom)], INK, stroke_dasharray="4 3")
        words = f"{mark[0]} {number(mark[1])}"
        canvas.text(max(x + 4, width_of(words)), top - 15, words, "end")
    return canvas.finish(title, canvas.legend(end, [(limit, INK)] * bool(limits)))


def _draw_pieces(canvas: Canvas, scale: AxisScale, bar: Bar, y: float, written: Written) -> None:
    pieces = sorted(bar.pieces, key=lambda piece: piece[1], reverse=True)
    wide = sum(scale(amount) - scale(0) >= _NARROWEST_PIECE for _, amount in pieces[:MOST_PIECES])
    if len(rest := pieces[wide:]) > 1:
        lump = counted(len(rest), "smaller item" if wide else "item")
        pieces[wide:] = [(lump, sum(amount for _, amount in rest))]
    reached = mpq(0)
    for name, amount in pieces:
        x, reached = scale(reached), reached + amount
        width, tip = scale(reached) - x, f"{short(name, 100)}: {written(amount)}"
        canvas.box((x, y), (width, _HEIGHT), bar.fill, tip, stroke="white", class_="piece")
        if width_of(label := short(name, 30)) < width - 2:
            canvas.text(x + width / 2, y + _HEIGHT / 2, label, "middle", fill="white", font_size=11)
