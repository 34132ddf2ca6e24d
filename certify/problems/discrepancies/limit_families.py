"""Three families whose least prefix discrepancies tend to 1 + ln 2, 3/2 and 2.

docs/records.md has the arguments. The numbers of rung j of member k are formulas in j and k.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from gmpy2 import mpq

from certify.models.instances import AssignmentInstance, Edge, MatroidInstance
from certify.models.matroids import Partition
from certify.problems.discrepancies.problem import Question
from certify.values.numbers import whole

TRAPS, LADDERS, COSTLY_LADDER = "prefix-gap", "prefix-bases", "prefix-bases-cost"
_ONE = mpq(1)
_LOWEST_RUNG = 4


class Formula(NamedTuple):
    """A quotient of two linear forms, each as its constant and its factors of j and of k."""

    over: tuple[int, int, int]
    under: tuple[int, int, int]

    def at(self, j: int, k: int) -> mpq:
        return mpq(*(constant + of_j * j + of_k * k for constant, of_j, of_k in self))

    def to_json(self) -> list[list[str]]:
        return [list(map(str, form)) for form in self]


class LimitFamily(NamedTuple):
    """`room` is the invariant of the induction. A member beyond `most_k` is too large to build."""

    formulas: dict[str, Formula]
    room: Formula
    base: mpq
    shortfall: mpq
    first_k: int
    most_k: int
    question: Question


_TRAP = {
    "rung_size": Formula((0, 1, 0), (0, 0, 2)),  # j/2k
    "rung_share": Formula((1, 0, 0), (0, 1, 0)),  # 1/j
    "last_share": Formula((-1, 1, 0), (0, 0, 2)),  # (j − 1)/2k
}
_LADDER = {
    "rung_weight": Formula((-2, 1, 0), (0, 1, 0)),  # 1 − 2/j
    "rung_share": Formula((2, 0, 0), (0, 1, 0)),  # 2/j
}
_LADDER_ROOM = Formula((-4, 1, 0), (0, 1, 0))  # 1 − 4/j
_PREFIX, _AT_NO_COST = Question(prefix=True), Question(prefix=True, keep_cost=True)
LIMIT_FAMILIES = {
    TRAPS: LimitFamily(_TRAP, _TRAP["rung_size"], _ONE, _ONE, 1, 6, _PREFIX),
    LADDERS: LimitFamily(_LADDER, _LADDER_ROOM, mpq(3, 2), mpq(9, 2), 4, 250, _PREFIX),
    COSTLY_LADDER: LimitFamily(_LADDER, _LADDER_ROOM, mpq(2), mpq(5), 4, 100_000, _AT_NO_COST),
}


class _Offer(NamedTuple):
    size: mpq
    share: mpq


def _trap(k: int, number: int, machine: int, new: Iterator[int]) -> Iterator[dict[int, _Offer]]:
    if number == 0:
        return
    size, share, last = (formula.at for formula in _TRAP.values())
    partner = next(new)
    rungs = [_Offer(size(j, k), share(j, k)) for j in range(number + 1, 2 * k + 1)]
    for own in *rungs, _Offer(_ONE, last(number, k)):
        yield {machine: own, partner: _Offer(_ONE, 1 - own.share)}
    for either in machine, partner:
        yield from _trap(k, number - 1, either, new)


def _traps(k: int) -> AssignmentInstance:
    machines = range(k * 4**k)
    first, new = machines[:k], iter(machines[k:])
    jobs = [dict.fromkeys(first, _Offer(_ONE, _ONE / k))]
    jobs += (job for machine in first for job in _trap(k, 2 * k, machine, new))
    edges = [Edge(m, j, *offer) for j, job in enumerate(jobs) for m, offer in job.items()]
    names = [f"j{j}" for j in range(len(jobs))]
    return AssignmentInstance([f"m{m}" for m in machines], names, edges)


class Element(NamedTuple):
    """A basis takes one element of each group."""

    group: str
    weight: mpq
    x: mpq
    cost: mpq = mpq(0)


def one_of_each_group(line: list[Element], with_costs: bool, first: int = 0) -> MatroidInstance:
    """The elements are named by their places, counted from `first`."""
    names = [f"e{at}" for at in range(first, first + len(line))]
    groups: dict[str, list[str]] = {}
    for name, element in zip(names, line):
        groups.setdefault(element.group, []).append(name)
    matroid = Partition(names, [(members, 1) for members in groups.values()])
    _, weights, x, costs = map(list, zip(*line))
    return MatroidInstance(names, matroid, weights, x, costs if with_costs else None)


def _ladder(k: int, name: str) -> list[Element]:
    line: list[Element] = []
    for j in reversed(range(_LOWEST_RUNG, k)):
        weight, share = (formula.at(j, k) for formula in _LADDER.values())
        line += Element(f"{name} {j}", weight, share), Element(f"{name} {j}", _ONE, 1 - share)
    return line


def limit_member(name: str, k: int) -> AssignmentInstance | MatroidInstance:
    family = LIMIT_FAMILIES[name]
    k = whole(k, "k", least=family.first_k, most=family.most_k)
    if name == TRAPS:
        return _traps(k)
    if name == COSTLY_LADDER:
        first = [Element("first", mpq(0), 1 - _ONE / k, _ONE), Element("first", _ONE, _ONE / k)]
        return one_of_each_group(first + _ladder(k, "after"), with_costs=True)
    line: list[Element] = []
    for i in range(k):
        line += reversed(_ladder(k, f"before {i}"))
        line += Element("centre", _ONE, _ONE / k), *_ladder(k, f"after {i}")
    return one_of_each_group(line, with_costs=False)
