"""An undirected graph with coloured edges."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import networkx

from certify.reports.drawing.canvas import INK, Canvas, Point, at_any_width, pair, short

# A graph with more edges or vertices, or a dense one, is a tangle in which nothing can be seen.
MOST_EDGES, MOST_VERTICES = 300, 200
_ALWAYS_CLEAR, _DENSE = 100, 4
_MOST_NAMED = 100
_MARGIN = 48


class DrawnEdge(NamedTuple):
    ends: tuple[str, str]
    stroke: str
    width: float
    tip: str


def is_tangle(ends: Sequence[Sequence[str]]) -> bool:
    vertices = len({vertex for both in ends for vertex in both})
    most = min(MOST_EDGES, max(_ALWAYS_CLEAR, _DENSE * vertices))
    return len(ends) > most or vertices > MOST_VERTICES


def neighbourhood(ends: Sequence[Sequence[str]], first: Sequence[int], most: int) -> list[int]:
    """The numbers of the edges that fit a picture: those of `first`, then breadth first."""
    at_vertex = defaultdict(list)
    for edge, both in enumerate(ends):
        for vertex in both:
            at_vertex[vertex].append(edge)
    if len(ends) <= most and len(at_vertex) <= MOST_VERTICES:
        return list(range(len(ends)))
    taken: dict[int, None] = {}
    seen: set[str] = set()
    for seeds in (first, *([edge] for edge in range(min(most, len(ends))))):
        queue = list(seeds)
        for edge in queue:
            new = set(ends[edge]) - seen
            if len(taken) < most and len(seen) + len(new) <= MOST_VERTICES:
                taken[edge] = None
                seen |= new
                queue += [other for vertex in sorted(new) for other in at_vertex[vertex][:most]]
    return sorted(taken)


@lru_cache(maxsize=1)
def _springs(ends: tuple[tuple[str, str], ...]) -> dict[str, Point]:
    """It is kept, since the same graph is drawn next at another width."""
    names = list(dict.fromkeys(end for both in ends for end in both))
    number = {name: at for at, name in enumerate(names)}
    graph = networkx.empty_graph(len(names) + 1)
    graph.add_edges_from((number[u], number[v]) for u, v in ends)
    # An unseen vertex tugs at all others, so that components and leaves do not drift away.
    pull = 0.25 if len(names) > 12 else 0.01
    graph.add_edges_from(((len(names), at) for at in range(len(names))), weight=pull)
    spacing = 2.2 / math.sqrt(len(names) + 1)
    found = networkx.spring_layout(graph, k=spacing, iterations=200, seed=1)
    return {name: (float(found[at][0]), float(found[at][1])) for name, at in number.items()}


def _layout(links: Sequence[DrawnEdge], width: float, height: float) -> dict[str, Point]:
    found = _springs(tuple(link.ends for link in links))

    def stretched(axis: int, length: float) -> list[float]:
        values = [place[axis] for place in found.values()]
        low, span = min(values, default=0), max(values, default=0) - min(values, default=0)
        shares = [(value - low) / span if span else 0.5 for value in values]
        return [width / 2 * (1 - axis) + height / 2 * axis + (s - 0.5) * length for s in shares]

    tall = height - 2 * _MARGIN
    return dict(
        zip(found, zip(stretched(0, min(width - 2 * _MARGIN, 1.6 * tall)), stretched(1, tall)))
    )


def _path(start: Point, end: Point, repeat: int) -> str:
    """Parallel edges bend to either side in turn, and loops grow."""
    (x, y), (u, v) = start, end
    if start == end:
        reach = 36 + 10 * repeat
        left, right = (x - reach, y + reach), (x + reach, y + reach)
        return f"M{pair(start)} C{pair(left)} {pair(right)} {pair(end)}"
    bend = 24 * ((repeat + 1) // 2) * (-1) ** repeat / math.dist(start, end)
    middle = (x + u) / 2 + bend * (v - y), (y + v) / 2 - bend * (u - x)
    return f"M{pair(start)} Q{pair(middle)} {pair(end)}"


@at_any_width
def graph(
    canvas: Canvas, title: str, links: Sequence[DrawnEdge], legend: Sequence[tuple[str, str]]
) -> str:
    """Later links are drawn over earlier ones."""
    degrees = Counter(end for link in links for end in link.ends)
    vertices = len(degrees)
    height = min(620, 240 + 10 * vertices, 1.4 * canvas.width)
    places = _layout(links, canvas.width, height)
    repeats = Counter[tuple[str, str]]()
    for link in links:
        ends = min(link.ends), max(link.ends)
        path = _path(places[ends[0]], places[ends[1]], repeats[ends])
        repeats[ends] += 1
        style = {"stroke": link.stroke, "stroke_width": link.width, "stroke_linecap": "round"}
        canvas.add("path", link.tip, d=path, fill="none", class_="edge", **style)
    for name, place in places.items():
        canvas.dot(place, 3.5, INK, name, stroke="white")
    taken: list[tuple[float, float, float]] = []
    for name, _ in degrees.most_common() if vertices <= _MOST_NAMED else ():
        # A name that would cover that of a busier vertex is left to its tip.
        (x, y), half = places[name], 2.9 * len(label := short(name, 16))
        if all(abs(x - u) > half + other or abs(y - v) > 11 for u, v, other in taken):
            taken.append((x, y, half))
            canvas.label(x, y - 11, label, size=10 if vertices > 20 else 12)
    return canvas.finish(title, canvas.legend(height - 20, legend))
