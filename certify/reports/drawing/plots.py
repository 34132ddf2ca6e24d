"""Curves, errors inside a band, and values on a line."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from gmpy2 import mpq

from certify.reports.drawing.axes import AxisScale, draw_bottom_axis, draw_left_axis
from certify.reports.drawing.canvas import (
    BAND,
    BLUE,
    GREY,
    INK,
    RED,
    Canvas,
    at_any_width,
    short,
    width_of,
)
from certify.values.numbers import approximate, show

MOST_POINTS = 600
_LEFT, _MARGIN, _TOP, _BOTTOM = 72, 20, 36, 276


class Curve(NamedTuple):
    name: str
    points: Sequence[tuple[mpq, mpq]]
    stroke: str
    dashed: bool = False


class Mark(NamedTuple):
    x: mpq
    y: mpq
    tip: str


def thinned(points: Sequence[tuple[mpq, mpq]]) -> Sequence[tuple[mpq, mpq]]:
    """The lowest and highest of each run of points, so that no peak is lost."""
    if len(points) <= MOST_POINTS:
        return points
    run = -(-2 * len(points) // MOST_POINTS)
    kept = {0, len(points) - 1}
    for start in range(0, len(points), run):
        places = range(start, min(start + run, len(points)))
        kept |= {pick(places, key=lambda at: points[at][1]) for pick in (min, max)}
    return [points[at] for at in sorted(kept)]


def _vertical_scale(canvas: Canvas, values: list[mpq], band: mpq | None, whole: bool) -> AxisScale:
    """It holds 0, the values and the band, which is drawn."""
    values = [mpq(0), *values, *([] if band is None else [-band, band])]
    scale = AxisScale(min(values), max(values), _BOTTOM, _TOP, whole)
    if band is not None:
        right = canvas.width - _MARGIN
        size = right - _LEFT, scale(-band) - scale(band)
        canvas.box((_LEFT, scale(band)), size, BAND, class_="band")
        canvas.text(right, _TOP - 18, f"band ±{approximate(band)}", "end")
    return scale


@at_any_width
def curves(
    canvas: Canvas,
    title: str,
    lines: Sequence[Curve],
    axes: tuple[str, str],
    *,
    marks: Sequence[Mark] = (),
    marked: str = "",
    band: mpq | None = None,
    whole: tuple[bool, bool] = (True, False),
) -> str:
    """Curves over a shared axis. `marked` says what the marks are, and `whole` which axes count."""
    right = canvas.width - _MARGIN
    lines = [line._replace(points=thinned(line.points)) for line in lines]
    points = [point for line in lines for point in line.points]
    across = AxisScale(0, max((x for x, _ in points), default=0), _LEFT, right, whole[0])
    up = _vertical_scale(canvas, [y for _, y in points], band, whole[1])
    end = draw_bottom_axis(canvas, across, _TOP, _BOTTOM, axes[0])
    draw_left_axis(canvas, up, _LEFT, right, axes[1])
    for line in lines:
        dashes = "5 4" if line.dashed else "none"
        placed = ((across(x), up(y)) for x, y in line.points)
        canvas.line(placed, line.stroke, line.name, stroke_width=1.6, stroke_dasharray=dashes)
    for mark in marks:
        canvas.dot((across(mark.x), up(mark.y)), 4, RED, mark.tip, stroke="white", class_="mark")
    entries = [(short(line.name, 40), line.stroke) for line in lines if line.name]
    return canvas.finish(title, canvas.legend(end, entries + [(marked, RED)] * bool(marks)))


@at_any_width
def columns(
    canvas: Canvas,
    title: str,
    values: Sequence[tuple[str, mpq]],
    axis: str,
    *,
    band: mpq | None = None,
    marked: int | None = None,
) -> str:
    """A column for each named value, up or down from 0. The one at `marked` is red."""
    right = canvas.width - _MARGIN
    up = _vertical_scale(canvas, [value for _, value in values], band, whole=False)
    draw_left_axis(canvas, up, _LEFT, right, axis)
    step = (right - _LEFT) / max(1, len(values))
    longest = max((width_of(canvas.name(name)) for name, _ in values), default=0)
    slanted, width = longest > step - 4, min(0.7 * step, 36)
    for at, (name, value) in enumerate(values):
        x, fill = _LEFT + (at + 0.5) * step, RED if at == marked else BLUE
        top, bottom = sorted((up(value), up(0)))
        tip = f"{short(name, 100)}: {show(value)}"
        kind = "mark" if at == marked else "column"
        canvas.box((x - width / 2, top - 1), (width, bottom - top + 2), fill, tip, class_=kind)
        if not slanted:
            canvas.text(x, _BOTTOM + 16, canvas.name(name), "middle")
        elif step >= 12:
            turn = f"rotate(-55 {x:.1f} {_BOTTOM + 12})"
            canvas.text(x, _BOTTOM + 12, canvas.name(name), "end", transform=turn)
    return canvas.finish(title, _BOTTOM + 28 + (0.82 * longest if slanted and step >= 12 else 0))


@at_any_width
def number_line(
    canvas: Canvas, title: str, values: Sequence[mpq], marks: Sequence[tuple[str, mpq]], axis: str
) -> str:
    """A stroke for each value, and a few named places above them."""
    everything = [*values, *(value for _, value in marks)]
    scale = AxisScale(min(everything), max(everything), 70, canvas.width - 70)
    top = 16 + 18 * len(marks)
    end = draw_bottom_axis(canvas, scale, top, top + 36, axis)
    canvas.line([(scale.start, top + 18), (scale.end, top + 18)], GREY)
    for pixel, value in {round(scale(value)): value for value in values}.items():
        canvas.line([(pixel, top + 6), (pixel, top + 30)], BLUE, show(value), stroke_width=2.5)
    for at, (_, value) in enumerate(marks):
        x, y = scale(value), 12 + 18 * at
        canvas.line([(x, y + 8), (x, top + 18)], INK, stroke_dasharray="2 2")
        canvas.dot((x, top + 18), 4, RED, show(value), class_="mark")
    for at, (name, value) in enumerate(marks):
        canvas.label(scale(value), 12 + 18 * at, f"{name} {approximate(value)}")
    return canvas.finish(title, end)
