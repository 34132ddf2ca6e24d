"""A first split, in which the sizes and up to two columns of names are as even as can be.

The people are the edges of a bipartite graph between the two columns' values. Halving the parts
again and again, and the edges with them, colours that graph evenly (de Werra).
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Hashable, Mapping, Sequence

from gmpy2 import mpq

Cell = tuple[Hashable, Hashable]


def round_table(table: Mapping[Cell, mpq]) -> dict[Cell, int]:
    """Each cell, and each total of a row, a column and all, goes to its floor or ceiling.

    With the totals as further edges, the remainders at every vertex add up to a whole number. So
    they lie on even cycles, and shifting along one makes an edge whole.
    """
    exact: dict[Cell, mpq] = defaultdict(mpq)
    for (row, column), value in table.items():
        left, right = (0, row), (1, column)
        exact[left, right] = value
        exact[left, "rows"] -= value
        exact["columns", right] -= value
        exact["columns", "rows"] += value
    open_edges: dict[Hashable, dict[Cell, Hashable]] = defaultdict(dict)
    for edge, value in exact.items():
        if value % 1:
            open_edges[edge[0]][edge], open_edges[edge[1]][edge] = edge[1], edge[0]
    for start, edges in open_edges.items():
        while edges:
            cycle = _cycle(open_edges, start)
            shift = min(
                -exact[edge] % 1 if at % 2 else exact[edge] % 1 for at, edge in enumerate(cycle)
            )
            for at, edge in enumerate(cycle):
                exact[edge] += shift if at % 2 else -shift
                if not exact[edge] % 1:
                    del open_edges[edge[0]][edge], open_edges[edge[1]][edge]
    return {(row, column): int(exact[(0, row), (1, column)]) for row, column in table}


def _cycle(open_edges: Mapping[Hashable, dict[Cell, Hashable]], vertex: Hashable) -> list[Cell]:
    path: list[Cell] = []
    reached: dict[Hashable, int] = {}
    while vertex not in reached:
        reached[vertex] = len(path)
        # From the end: a dictionary is slow to find its first entry after many deletions.
        edge = next(edge for edge in reversed(open_edges[vertex]) if edge not in path[-1:])
        path.append(edge)
        vertex = open_edges[vertex][edge]
    return path[reached[vertex] :]


def deal(
    size: int, shares: list[mpq], columns: Sequence[Sequence[Hashable]], order: list[int]
) -> list[int]:
    """Each person's part, by two `columns`. Neighbours in `order` go to different parts."""
    people, is_equal = order, len(set(shares)) == 1
    first, second, *_ = *columns, [None] * size, [None] * size
    cells = list(zip(first, second))
    split = [0] * size
    if len(columns) < 2 and not is_equal:
        _deal_at_once(shares, people, cells, split)
        return split
    pending = [(people, 0, len(shares))]
    while pending:
        people, start, end = pending.pop()
        if end - start == 1 or not people:
            for e in people:
                split[e] = start
            continue
        middle = (start + end) // 2
        share = mpq(middle - start, end - start)
        if not is_equal:
            share = sum(shares[start:middle]) / sum(shares[start:end])
        ours, theirs = _halves(people, cells, share)
        pending += (ours, start, middle), (theirs, middle, end)
    return split


def _halves(people: list[int], cells: Sequence[Cell], share: mpq) -> tuple[list[int], list[int]]:
    counts = Counter(cells[e] for e in people)
    wanted = round_table({cell: count * share for cell, count in counts.items()})
    # Each cell's picks are spread evenly over its members, from a start that varies.
    credit = {
        cell: (at + len(people) + people[0]) % count
        for at, (cell, count) in enumerate(counts.items())
    }
    ours: list[int] = []
    theirs: list[int] = []
    for e in people:
        cell = cells[e]
        picked, credit[cell] = divmod(credit[cell] + wanted[cell], counts[cell])
        (ours if picked else theirs).append(e)
    return ours, theirs


def _deal_at_once(
    shares: list[mpq], people: list[int], cells: Sequence[Cell], split: list[int]
) -> None:
    """For unequal parts, where the errors of repeated halving would add up."""
    members = defaultdict(list)
    for e in people:
        members[cells[e]].append(e)
    parts = list(enumerate(shares))
    counts = round_table({(c, p): len(own) * s for c, own in members.items() for p, s in parts})
    for cell, own in members.items():
        turns = [((n + 0.5) / counts[cell, p], p) for p, _ in parts for n in range(counts[cell, p])]
        for e, (_, part) in zip(own, sorted(turns), strict=True):
            split[e] = part
