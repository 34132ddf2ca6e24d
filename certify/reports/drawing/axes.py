"""From exact numbers of any magnitude to places on a canvas."""

from __future__ import annotations

import gmpy2
from gmpy2 import mpq

from certify.reports.drawing.canvas import GREY, PALE, Canvas, width_of
from certify.values.numbers import approximate


class AxisScale:
    """Maps low..high to start..end. It divides exactly first, so no number overflows a float."""

    def __init__(self, low: mpq, high: mpq, start: float, end: float, whole: bool = False) -> None:
        self.low, self.high = mpq(low), mpq(high if high > low else low + 1)
        self.start, self.end, self._whole = start, end, whole

    def __call__(self, value: mpq) -> float:
        share = float((value - self.low) / (self.high - self.low))
        return self.start + share * (self.end - self.start)

    def ticks(self) -> list[mpq]:
        """A handful of round numbers; integers, if the scale counts things."""
        span = self.high - self.low
        power = mpq(10) ** int(gmpy2.floor(gmpy2.log10(gmpy2.mpfr(span))) - 1)
        step = next(power * factor for factor in (1, 2, 5, 10, 20) if span <= 7 * power * factor)
        step = max(step, mpq(1)) if self._whole else step
        return [step * at for at in range(-(-self.low // step), self.high // step + 1)]


def draw_bottom_axis(
    canvas: Canvas, scale: AxisScale, top: float, bottom: float, title: str
) -> float:
    """Upright grid lines with their numbers. Returns where the axis ends."""
    free = 0.0
    for tick in scale.ticks():
        x, half = scale(tick), width_of(label := approximate(tick)) / 2
        canvas.line([(x, top), (x, bottom + 4)], PALE)
        if free <= x - half and x + half <= canvas.width:
            canvas.text(x, bottom + 14, label, "middle", fill=GREY)
            free = x + half + 6
    canvas.text((scale.start + scale.end) / 2, bottom + 32, title, "middle")
    return bottom + 44


def draw_left_axis(canvas: Canvas, scale: AxisScale, left: float, right: float, title: str) -> None:
    for tick in scale.ticks():
        canvas.line([(left - 4, scale(tick)), (right, scale(tick))], PALE if tick else GREY)
        canvas.text(left - 8, scale(tick), approximate(tick), "end", fill=GREY)
    canvas.text(12, scale.end - 18, title)
