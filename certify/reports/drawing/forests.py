"""Sets of edges of a large graph, each drawn by itself as trees, so that no two edges cross."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import networkx

from certify.reports.drawing.canvas import Canvas, Point, at_any_width, pair, short, width_of
from certify.values.display import counted

MOST_PANELS = 6
# Each edge needs about this many pixels of width, if leaves are to be told apart.
_ROOM_PER_EDGE = 2
_MARGIN, _TALLEST, _LEVEL = 12, 130, 26


class Panel(NamedTuple):
    name: str
    ends: Sequence[Sequence[str]]
    stroke: str


def _trees(ends: Sequence[Sequence[str]], most: int) -> tuple[list[str], dict[str, list[str]]]:
    """Roots, and each vertex's children: largest trees first, breadth first, to `most` edges."""
    graph = networkx.Graph([(both[0], both[1]) for both in ends])
    order = {vertex: at for at, vertex in enumerate(graph)}
    roots: list[str] = []
    children: dict[str, list[str]] = {}
    for component in sorted(networkx.connected_components(graph), key=len, reverse=True):
        if len(children) - len(roots) >= most:
            break
        roots.append(max(component, key=lambda vertex: (graph.degree(vertex), -order[vertex])))
        children[roots[-1]] = []
        for parent, child in networkx.bfs_edges(graph, roots[-1]):
            if len(children) - len(roots) >= most:
                break
            children[parent].append(child)
            children[child] = []
    return roots, children


def _places(roots: list[str], children: dict[str, list[str]]) -> tuple[dict[str, Point], int]:
    """Each vertex's middle among the leaves and its depth, and the number of leaves."""
    leaves: dict[str, int] = {}
    for vertex in reversed(children):
        leaves[vertex] = sum(leaves[child] for child in children[vertex]) or 1
    places: dict[str, Point] = {}
    rows = [(roots, 0.0, 0)]
    for siblings, start, depth in rows:
        for vertex in siblings:
            places[vertex] = start + leaves[vertex] / 2, depth
            rows.append((children[vertex], start, depth + 1))
            start += leaves[vertex]
    return places, sum(leaves[root] for root in roots)


def _draw_panel(canvas: Canvas, panel: Panel, top: float) -> float:
    room = canvas.width - 2 * _MARGIN
    roots, children = _trees(panel.ends, int(room // _ROOM_PER_EDGE))
    places, breadth = _places(roots, children)
    drawn, depth = len(children) - len(roots), max((y for _, y in places.values()), default=0)
    title = f"{short(panel.name)}: {counted(len(panel.ends), 'edge')}"
    title += f", {drawn:,} drawn" * (drawn < len(panel.ends))
    canvas.text(_MARGIN, top + 12, title, font_weight="bold")
    level = min(_LEVEL, _TALLEST / (depth or 1))
    at = {v: (_MARGIN + x / breadth * room, top + 42 + y * level) for v, (x, y) in places.items()}
    path = "".join(f"M{pair(at[v])}L{pair(at[child])}" for v in children for child in children[v])
    canvas.add("path", d=path, fill="none", stroke=panel.stroke, stroke_width=1.2, class_="trees")
    free = 0.0
    for root in roots:
        (x, y), half = at[root], width_of(name := short(root, 16)) / 2
        canvas.dot((x, y), 2, panel.stroke, root)
        if free <= x - half and x + half <= canvas.width:
            canvas.text(x, y - 11, name, "middle", font_size=11)
            free = x + half + 6
    return top + 54 + depth * level


@at_any_width
def forests(canvas: Canvas, title: str, panels: Sequence[Panel]) -> str:
    end = 0.0
    for panel in panels:
        end = _draw_panel(canvas, panel, end)
    return canvas.finish(title, end)
