"""An acyclic network, drawn in layers."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence
from itertools import accumulate, pairwise
from statistics import fmean
from typing import NamedTuple

import networkx

from certify.reports.drawing.canvas import INK, PALE, Canvas, at_any_width, pair, short, width_of

MOST_ARCS = 90
_SWEEPS = 12
_PASSING_ROOM = 0.08


class Arrow(NamedTuple):
    tail: str
    head: str
    label: str
    stroke: str
    width: float
    tip: str
    kind: str = "arc"


def _layers(arrows: Sequence[Arrow]) -> tuple[list[list[Hashable]], list[list[Hashable]]]:
    """The stops on each layer, and each arrow's route through them.

    Vertices are on even layers. An arrow has a stop of its own on each layer between its ends, so
    that it passes beside vertices and other arrows, and has room for its label.
    """
    network = networkx.DiGraph([(arrow.tail, arrow.head) for arrow in arrows])
    generations = networkx.topological_generations(network)
    depth = {vertex: 2 * at for at, level in enumerate(generations) for vertex in level}
    layers: list[list[Hashable]] = [[] for _ in range(max(depth.values(), default=0) + 1)]
    routes: list[list[Hashable]] = []
    for at, arrow in enumerate(arrows):
        between = range(depth[arrow.tail] + 1, depth[arrow.head])
        routes.append([arrow.tail, *((at, level) for level in between), arrow.head])
        for level, stop in enumerate(routes[-1], depth[arrow.tail]):
            if stop not in layers[level]:
                layers[level].append(stop)
    return layers, routes


def _untangle(layers: list[list[Hashable]], routes: list[list[Hashable]]) -> dict[Hashable, float]:
    """Move each stop towards its neighbours. Returns places; a stop with words takes up 1."""
    room = {stop: _PASSING_ROOM for route in routes for stop in route[2:-1]}
    above, below = defaultdict(list), defaultdict(list)
    for upper, lower in (step for route in routes for step in pairwise(route)):
        above[lower].append(upper)
        below[upper].append(lower)
    widest = max(sum(room.get(stop, 1) for stop in layer) for layer in layers)
    place = {s: (at + 0.5) / len(layer) * widest for layer in layers for at, s in enumerate(layer)}
    for sweep in range(3 * _SWEEPS):
        # First one side at a time, which undoes crossings; then both, which straightens arrows.
        sides = [above, below] if sweep > _SWEEPS else [below] if sweep % 2 else [above]
        for layer in layers[::-1] if sweep % 2 else layers:
            near = {stop: [other for side in sides for other in side[stop]] for stop in layer}
            wish = {stop: fmean(place[other] for other in near[stop] or [stop]) for stop in layer}
            layer.sort(key=wish.__getitem__)
            rooms = [room.get(stop, 1) for stop in layer]
            place.update(zip(layer, _apart([wish[stop] for stop in layer], rooms)))
    return place


def _apart(wishes: list[float], rooms: list[float]) -> list[float]:
    """The places nearest to rising wishes that leave each its room: crowded runs are pooled."""
    packed = [end - room / 2 for end, room in zip(accumulate(rooms), rooms)]
    pools: list[list[float]] = []
    for at, wish in zip(packed, wishes):
        pools.append([wish - at])
        while len(pools) > 1 and fmean(pools[-2]) > fmean(pools[-1]):
            pools[-2:] = [pools[-2] + pools[-1]]
    shifts = [shift for pool in pools for shift in [fmean(pool)] * len(pool)]
    return [shift + at for at, shift in zip(packed, shifts)]


def _curve(stops: list[complex]) -> list[tuple[complex, complex, complex, complex]]:
    """Bézier pieces through the stops, with no corner at any (a Catmull–Rom spline)."""
    padded = [stops[0], *stops, stops[-1]]
    return [
        (start, start + (end - before) / 8, end - (after - start) / 8, end)
        for before, start, end, after in zip(padded, padded[1:], padded[2:], padded[3:])
    ]


def _pairs(*points: complex) -> str:
    return " ".join(pair((point.real, point.imag)) for point in points)


def _draw_arrow(canvas: Canvas, arrow: Arrow, stops: list[complex]) -> None:
    pieces = _curve(stops)
    path = f"M{_pairs(stops[0])}" + "".join(f" C{_pairs(*piece[1:])}" for piece in pieces)
    style = {"stroke": arrow.stroke, "stroke_width": arrow.width, "class_": arrow.kind}
    canvas.add("path", arrow.tip, d=path, fill="none", **style)
    # The head sits in the middle of the last piece, clear of the label and the vertex.
    a, b, c, d = pieces[-1]
    middle, heading = (a + 3 * (b + c) + d) / 8, d + c - b - a
    along = heading / abs(heading) * (3 + arrow.width)
    corners = middle + along, middle - along * (1 + 0.7j), middle - along * (1 - 0.7j)
    canvas.add("polygon", points=_pairs(*corners), fill=arrow.stroke)


def _placed(
    layers: list[list[Hashable]], place: dict[Hashable, float], slot: float, room: float
) -> tuple[dict[Hashable, complex], float, float]:
    """Each stop's point, and the width and height: downwards, or sideways if that is narrower."""
    low, breadth = min(place.values()), max(place.values()) - min(place.values()) + 1
    if slot * breadth > room and len(layers) < breadth:
        width = max(room, 1.3 * slot * len(layers))
        onward, across, height = complex(width / len(layers)), 24j, 24 * breadth + 12
        origin = onward / 2 + 18j
    else:
        width = max(room, slot * breadth)
        onward, across, height = 40j, complex(min(width / breadth, 2.5 * slot)), 40 * len(layers)
        origin = width / 2 - across * (breadth - 1) / 2 + 24j
    points = {
        stop: origin + onward * level + across * (place[stop] - low)
        for level, layer in enumerate(layers)
        for stop in layer
    }
    return points, width, height


@at_any_width
def network(
    canvas: Canvas,
    title: str,
    arrows: Sequence[Arrow],
    terminals: Mapping[str, str],
    legend: Sequence[tuple[str, str]],
) -> str:
    """`terminals` gives the words to add to some vertices."""
    layers, routes = _layers(arrows)
    names = {
        vertex: short(vertex, 12) + (f": {terminals[vertex]}" if vertex in terminals else "")
        for arrow in arrows
        for vertex in (arrow.tail, arrow.head)
    }
    words = [*names.values(), *(arrow.label for arrow in arrows)]
    slot = 0.85 * max(map(width_of, words)) + 14
    points, canvas.width, height = _placed(layers, _untangle(layers, routes), slot, canvas.width)
    for arrow, route in sorted(zip(arrows, routes), key=lambda drawn: drawn[0].width):
        _draw_arrow(canvas, arrow, [points[stop] for stop in route])
    for arrow, route in zip(arrows, routes):
        x, y, wide = points[route[1]].real, points[route[1]].imag, 0.8 * width_of(arrow.label)
        canvas.box((x - wide / 2, y - 7), (wide, 14), "white")
        ink = arrow.stroke if arrow.kind == "mark" else INK
        canvas.text(x, y, arrow.label, "middle", font_size=11, fill=ink)
    for vertex, name in names.items():
        x, y, wide = points[vertex].real, points[vertex].imag, 0.85 * width_of(name) + 12
        fill, corner = (PALE, 2) if vertex in terminals else ("white", 10)
        canvas.box((x - wide / 2, y - 10), (wide, 20), fill, vertex, stroke=INK, rx=corner)
        canvas.text(x, y, name, "middle", font_size=11)
    return canvas.finish(title, canvas.legend(height, legend))
