"""The checker's own statement of the three families whose bounds tend to a limit."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from gmpy2 import mpq

# A quotient of two linear forms, each as its constant and its factors of j and of k.
Forms = list[list[int]]
TRAPS, LADDERS, COSTLY_LADDER = "prefix-gap", "prefix-bases", "prefix-bases-cost"


class Family(NamedTuple):
    formulas: dict[str, Forms]
    first_k: int


_TRAP = {
    "rung_size": [[0, 1, 0], [0, 0, 2]],
    "rung_share": [[1, 0, 0], [0, 1, 0]],
    "last_share": [[-1, 1, 0], [0, 0, 2]],
}
_LADDER = {"rung_weight": [[-2, 1, 0], [0, 1, 0]], "rung_share": [[2, 0, 0], [0, 1, 0]]}
FAMILIES = {
    TRAPS: Family(_TRAP, 1),
    LADDERS: Family(_LADDER, 4),
    COSTLY_LADDER: Family(_LADDER, 4),
}


def _at(forms: Forms, j: int, k: int) -> mpq:
    return mpq(*(number + of_j * j + of_k * k for number, of_j, of_k in forms))


def _trap(k: int, number: int, a: int, b: int) -> Iterator[list[tuple[int, mpq, mpq]]]:
    """Each job's machines, with its share and size there. New machines are numbered from b on."""
    if number == 0:
        return
    rungs = [
        (_at(_TRAP["rung_share"], j, k), _at(_TRAP["rung_size"], j, k))
        for j in range(number + 1, 2 * k + 1)
    ]
    for share, size in *rungs, (_at(_TRAP["last_share"], number, k), mpq(1)):
        yield [(a, share, size), (b, 1 - share, mpq(1))]
    yield from _trap(k, number - 1, a, b + 1)
    yield from _trap(k, number - 1, b, b + 2 ** (number - 1))


def _assignment(k: int) -> object:
    jobs = [[(a, mpq(1, k), mpq(1)) for a in range(k)]]
    for a in range(k):
        jobs += _trap(k, 2 * k, a, k + a * (4**k - 1))
    return {
        "machines": [f"m{machine}" for machine in range(k * 4**k)],
        "jobs": [f"j{job}" for job in range(len(jobs))],
        "edges": [
            {"machine": f"m{machine}", "job": f"j{job}", "x": str(share), "size": str(size)}
            for job, offers in enumerate(jobs)
            for machine, share, size in offers
        ],
    }


def _ladder(k: int, number: int) -> list[tuple[object, mpq | int, mpq]]:
    """Each element's group, weight and x."""
    line: list[tuple[object, mpq | int, mpq]] = []
    for j in reversed(range(4, k)):
        weight, share = _at(_LADDER["rung_weight"], j, k), _at(_LADDER["rung_share"], j, k)
        line += ((number, j), weight, share), ((number, j), 1, 1 - share)
    return line


def _partition(line: list[tuple[object, mpq | int, mpq]]) -> dict[str, object]:
    groups = defaultdict(list)
    for element, (group, _, _) in enumerate(line):
        groups[group].append(f"e{element}")
    listed = [{"elements": members, "capacity": 1} for members in groups.values()]
    return {
        "elements": [f"e{element}" for element in range(len(line))],
        "matroid": {"type": "partition", "groups": listed},
        "weights": [str(weight) for _, weight, _ in line],
        "x": [str(x) for _, _, x in line],
    }


def member(name: str, k: int, size: int) -> object:
    """None if there is no such member, or it is sure to have over `size` edges or elements."""
    if not FAMILIES[name].first_k <= k <= size + 3:
        return None
    if name == TRAPS:
        return _assignment(k) if k * k * 4**k <= size else None
    if name == COSTLY_LADDER:
        line = [("first", 0, 1 - mpq(1, k)), ("first", 1, mpq(1, k)), *_ladder(k, 0)]
        return _partition(line) | {"costs": ["1"] + ["0"] * (len(line) - 1)}
    if k * (k - 3) > size:
        return None
    stretches = (
        [*reversed(_ladder(k, 2 * i)), ("centre", 1, mpq(1, k)), *_ladder(k, 2 * i + 1)]
        for i in range(k)
    )
    return _partition([element for stretch in stretches for element in stretch])
