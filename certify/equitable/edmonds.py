"""Edmonds' matroid partition by shortest augmenting paths, for any matroid."""

from __future__ import annotations

from collections.abc import Sequence

from certify.budget import Budget
from certify.matroids import IndependentSet, Matroid


class Overfull(Exception):
    """k independent sets cannot cover `elements`: there are more than k times their rank."""

    def __init__(self, elements: Sequence[int]) -> None:
        super().__init__()
        self.elements = sorted(elements)


def augment(
    parts: Sequence[IndependentSet], owner: list[int], pusher: dict[int, int], last: int, home: int
) -> None:
    """Put `last` in part `home`, and let each element before it take the place that opens.

    `pusher[e]` can replace e in its part. Going backwards along a path without shortcuts keeps
    every part independent at each step.
    """
    while True:
        left = owner[last]
        if left >= 0:
            parts[left].remove(last)
        parts[home].add(last)
        owner[last] = home
        if left < 0:
            return
        last, home = pusher[last], left


def cover_by_paths(matroid: Matroid, k: int, order: list[int], budget: Budget) -> list[list[int]]:
    """Deal the elements in `order` round the parts, making room by exchanges where needed."""
    parts = [matroid.empty_set() for _ in range(k)]
    owner = [-1] * matroid.size
    rank = matroid.rank()
    left_over = []
    turn = 0
    for element in order:
        budget.check()
        for home in (p % k for p in range(turn, turn + k)):
            if len(parts[home].members) < rank and parts[home].can_add(element):
                parts[home].add(element)
                owner[element] = home
                turn = home + 1
                break
        else:
            left_over.append(element)
    for done, element in enumerate(left_over):
        budget.report(f"first partition: {len(left_over) - done} elements to place")
        _insert(parts, owner, element, rank, budget)
    return [sorted(part.members) for part in parts]


def _insert(
    parts: list[IndependentSet], owner: list[int], element: int, rank: int, budget: Budget
) -> None:
    pusher = {element: -1}
    queue = [element]
    roomy = [home for home, part in enumerate(parts) if len(part.members) < rank]
    for current in queue:
        budget.check()
        for home, part in enumerate(parts):
            if home == owner[current]:
                continue
            circuit = part.circuit(current)
            if circuit is None:
                return augment(parts, owner, pusher, current, home)
            for pushed in circuit:
                if pushed in pusher:
                    continue
                pusher[pushed] = current
                queue.append(pushed)
                # Testing on arrival saves a whole level of circuits.
                for target in roomy:
                    if target != home and parts[target].can_add(pushed):
                        return augment(parts, owner, pusher, pushed, target)
    # Every part spans all that was reached, and one element is still outside.
    raise Overfull(queue)
