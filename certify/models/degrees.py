"""Limits on the degrees of a graph's vertices, as rows."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from gmpy2 import mpq

from certify.models.instances import Instance, MatroidInstance, Row
from certify.models.matroids import Graphic
from certify.values.errors import InputError
from certify.values.numbers import whole


def with_max_degree(instance: Instance, max_degree: Any) -> MatroidInstance:
    """The graph with one more row for each vertex: at most `max_degree` of its edges are chosen.

    A graph that has weights and no costs is asking for the lightest tree, so they become its costs.
    """
    limit = mpq(whole(max_degree, "max_degree"))
    if not isinstance(instance, MatroidInstance) or not isinstance(instance.matroid, Graphic):
        cause = (
            "is for graphs, and this is none; for a table of edges, --kind graph reads it as one"
        )
        raise InputError("max_degree", cause)
    if instance.x is not None:
        cause = "cannot be used with x, which sets each vertex's target itself"
        raise InputError("max_degree", f"{cause}; for a table, --ignore-column leaves x out")
    graph = instance.matroid
    stars: list[dict[int, mpq]] = [{} for _ in graph.vertices]
    for edge, (tail, head) in enumerate(zip(graph.tails, graph.heads)):
        stars[tail][edge] = stars[head][edge] = mpq(1)
    rows = [Row(vertex, star, None, limit) for vertex, star in zip(graph.vertices, stars)]
    limited = replace(instance, rows=[*(instance.rows or ()), *rows])
    if instance.costs is None and instance.weights is not None:
        note = "The edges have no costs, so their weights are taken as costs."
        return replace(limited, costs=instance.weights, notes=(*instance.notes, note))
    return limited
