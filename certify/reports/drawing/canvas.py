"""An SVG document. It has no style sheet, so that it looks the same in a page and in a paper."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property, wraps
from typing import Concatenate, ParamSpec
from xml.etree.ElementTree import Element, SubElement, tostring

from certify.values.display import printable

# The room on a page: in a window or a paper, and on a telephone of 390 pixels.
WIDE, NARROW = 820, 358
INK, GREY, PALE, BLUE, RED, BAND = "#1d2430", "#8a93a0", "#dfe3e8", "#0072b2", "#d0342c", "#e3f1e6"
# The first seven are Okabe and Ito's, which the colour-blind can tell apart.
COLOURS = (
    *(BLUE, "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00"),
    *("#333333", "#8c6d31", "#7b4fbf", "#a3b018", "#17807e", "#9e2a4b"),
)
FONT_SIZE = 12
# No font is at hand to measure with; this is wider than most text in Helvetica.
_LETTER_WIDTH = 0.6 * FONT_SIZE

Point = tuple[float, float]


def colour(number: int) -> str:
    return COLOURS[number % len(COLOURS)]


def short(name: str, most: int = 18) -> str:
    """A harmless label of at most `most` characters."""
    shown = printable(name[: most + 1])
    return shown if len(shown) <= most else shown[: most - 1] + "…"


def width_of(text: str) -> float:
    return len(text) * _LETTER_WIDTH


def _written(value: object) -> str:
    return f"{value:.1f}".removesuffix(".0") if isinstance(value, float) else str(value)


def pair(point: Point) -> str:
    return f"{_written(float(point[0]))},{_written(float(point[1]))}"


class Canvas:
    """Attributes are keywords, with _ for -. All text is escaped when the document is written."""

    def __init__(self, width: float) -> None:
        self.width = width
        self._root = Element("svg", xmlns="http://www.w3.org/2000/svg", role="img")
        self._title = SubElement(self._root, "title")
        self.add("rect", width="100%", height="100%", fill="white")

    def name(self, name: str) -> str:
        """A name, cut to the room that a margin has."""
        return short(name, 18 if self.width > NARROW else 14)

    def add(self, tag: str, tip: str = "", **attributes: object) -> Element:
        """`tip` shows when the pointer rests on the shape."""
        named = {key.rstrip("_").replace("_", "-"): _written(v) for key, v in attributes.items()}
        element = SubElement(self._root, tag, named)
        if tip:
            SubElement(element, "title").text = short(tip, 300)
        return element

    def text(
        self, x: float, y: float, words: str, anchor: str = "start", **attributes: object
    ) -> None:
        """Words whose middle is at height y."""
        placed = {"x": x, "y": y + 0.35 * FONT_SIZE, "text_anchor": anchor, "fill": INK}
        self.add("text", "", **(placed | attributes)).text = printable(words)

    def label(self, x: float, y: float, words: str, fill: str = INK, size: int = 11) -> None:
        """Centred words with a white edge, which stay legible over lines."""
        edge = {"stroke": "white", "stroke_width": 3, "stroke_linejoin": "round"}
        self.text(x, y, words, "middle", font_size=size, fill="white", aria_hidden="true", **edge)
        self.text(x, y, words, "middle", font_size=size, fill=fill)

    def line(
        self, points: Iterable[Point], stroke: str, tip: str = "", **attributes: object
    ) -> None:
        path = " ".join(map(pair, points))
        self.add("polyline", tip, points=path, fill="none", stroke=stroke, **attributes)

    def box(
        self, corner: Point, size: Point, fill: str, tip: str = "", **attributes: object
    ) -> None:
        (x, y), (width, height) = corner, size
        self.add("rect", tip, x=x, y=y, width=width, height=height, fill=fill, **attributes)

    def dot(
        self, centre: Point, radius: float, fill: str, tip: str = "", **attributes: object
    ) -> None:
        self.add("circle", tip, cx=centre[0], cy=centre[1], r=radius, fill=fill, **attributes)

    def legend(self, top: float, entries: Sequence[tuple[str, str]]) -> float:
        """Words with their colours, in as many lines as needed. Returns where they end."""
        x = 12.0
        for words, fill in entries:
            if x > 12 and x + 16 + width_of(words) > self.width:
                x, top = 12.0, top + 18
            self.box((x, top + 4), (11, 11), fill)
            self.text(x + 16, top + 9, words)
            x += 30 + width_of(words)
        return top + 22 if entries else top

    def finish(self, title: str, height: float) -> str:
        self._title.text = printable(title)
        width, tall = _written(float(self.width)), _written(float(height))
        self._root.attrib |= {"width": width, "height": tall, "viewBox": f"0 0 {width} {tall}"}
        font = "Helvetica, Arial, sans-serif"
        self._root.attrib |= {"font-family": font, "font-size": str(FONT_SIZE)}
        return tostring(self._root, encoding="unicode")


class Picture:
    """A drawing that is laid out for each width when that is asked for, and not merely shrunk."""

    def __init__(self, draw: Callable[[Canvas], str]) -> None:
        self._draw = draw

    @cached_property
    def wide(self) -> str:
        return self._draw(Canvas(WIDE))

    @cached_property
    def narrow(self) -> str:
        return self._draw(Canvas(NARROW))


_Given = ParamSpec("_Given")


def at_any_width(draw: Callable[Concatenate[Canvas, _Given], str]) -> Callable[_Given, Picture]:
    """Turn a function that draws on its first argument into one that gives a `Picture`."""

    @wraps(draw)
    def picture(*arguments: _Given.args, **keywords: _Given.kwargs) -> Picture:
        return Picture(lambda canvas: draw(canvas, *arguments, **keywords))

    return picture
