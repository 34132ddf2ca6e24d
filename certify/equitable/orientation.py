"""Orienting a graph so that no vertex holds more than k edges."""

from __future__ import annotations

from certify.budget import Budget
from certify.matroids import Graphic


def orient(graph: Graphic, k: int, budget: Budget) -> list[list[int]]:
    """The edges that each vertex holds. A vertex has over k only if no orientation avoids it."""
    tails, heads = graph.tails, graph.heads
    held: list[list[int]] = [[] for _ in graph.vertices]
    undecided = [0] * len(held)
    for vertex in tails + heads:
        undecided[vertex] += 1
    for e, (u, v) in enumerate(zip(tails, heads)):
        if u == v:
            continue
        # The end that needs the larger share of its remaining edges takes this one.
        needier = (k - len(held[u])) * undecided[v] >= (k - len(held[v])) * undecided[u]
        held[u if needier else v].append(e)
        undecided[u] -= 1
        undecided[v] -= 1

    other_end = [u ^ v for u, v in zip(tails, heads)]
    crowded = [v for v, edges in enumerate(held) if len(edges) > k]
    while crowded and _pass_edges_on(held, other_end, crowded, k):
        budget.check()
        crowded = [v for v in crowded if len(held[v]) > k]
    return held


def _pass_edges_on(held: list[list[int]], other_end: list[int], crowded: list[int], k: int) -> bool:
    """Grow disjoint trees from all crowded vertices, and reverse a path to a vacancy in each."""
    origin = {v: v for v in crowded}
    entered_by: dict[int, int] = {}
    served: set[int] = set()
    queue = list(crowded)
    for vertex in queue:
        root = origin[vertex]
        if root in served:
            continue
        for e in held[vertex]:
            reached = other_end[e] ^ vertex
            if reached in origin:
                continue
            origin[reached] = root
            entered_by[reached] = e
            if len(held[reached]) >= k:
                queue.append(reached)
                continue
            while reached != root:
                edge = entered_by[reached]
                held[reached].append(edge)
                reached ^= other_end[edge]
                held[reached].remove(edge)
            served.add(root)
            break
    return bool(served)
