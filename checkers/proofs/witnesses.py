"""Evaluating a witness: parts, a basis, an assignment, or a set that stands in their way.

Kinds that share a rule here refuse under codes of their own, which they pass as the `reason`.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import chain

from gmpy2 import mpq

from checkers.display import counted, quoted
from checkers.reading.instances import ZERO, Choices, MatroidInstance
from checkers.reading.nodes import Node
from checkers.refusals import Invalid

Parts = list[list[int]]


def total(values: Sequence[mpq], members: Iterable[int]) -> mpq:
    return sum(map(values.__getitem__, members), ZERO)


def dot(entries: Mapping[int, mpq], values: Sequence[mpq]) -> mpq:
    return sum((w * values[e] for e, w in entries.items() if values[e]), ZERO)


def read_parts(
    node: Node, index: dict[str, int], k: int, *, reason: str, left_over: Iterable[int] = ()
) -> Parts:
    """k sets that hold every element once, but for those that are left over."""
    parts = [part.names(index) for part in node.each(k)]
    times = [0] * len(index)
    for e in chain(left_over, *parts):
        times[e] += 1
    for name, count in zip(index, times):
        if count != 1:
            raise Invalid(reason, node, f"{quoted(name)} is listed {count} times, not once")
    return parts


def owners(parts: Parts) -> list[int]:
    """Each element's part, where none is left over."""
    owner = [0] * sum(map(len, parts))
    for part, members in enumerate(parts):
        for e in members:
            owner[e] = part
    return owner


def require_loads(claim: Node, weights: Sequence[mpq], parts: Parts) -> list[mpq]:
    """The parts' loads, which the claim must give truly, with their spread."""
    loads = [total(weights, part) for part in parts]
    claim["loads"].must_list(loads, "the load")
    claim["spread"].must_equal(max(loads) - min(loads), "the spread")
    return loads


def require_basis(
    node: Node, instance: MatroidInstance, members: Collection[int], what: str, *, reason: str
) -> None:
    rank = instance.needed_matroid.rank(members)
    if not len(members) == rank == instance.rank:
        found = f"{len(members)} elements of rank {rank}"
        raise Invalid(reason, node, f"{what} has {found}; a basis has {instance.rank}")


def read_solution(node: Node, instance: Choices, *, reason: str, edge_reason: str) -> list[int]:
    """The 0/1 vector of an assignment, of a basis or, without a matroid, of any set."""
    if isinstance(instance, MatroidInstance):
        chosen = node.names(instance.index)
        if instance.matroid:
            require_basis(node, instance, chosen, "this set", reason=reason)
    else:
        chosen = []
        for job, machine in node.entries():
            pair = machine.name(instance.machines), job.name(instance.jobs)
            if pair not in instance.edge_index:
                raise Invalid(edge_reason, machine, "the job may not go to this machine")
            chosen.append(instance.edge_index[pair])
        if missing := len(instance.jobs) - len(chosen):
            raise Invalid(reason, node, f"leaves out {counted(missing, 'job')}")
    vector = [0] * instance.size
    for e in chosen:
        vector[e] = 1
    return vector


def read_set(node: Node, instance: MatroidInstance) -> tuple[list[int], int]:
    """A set, and the most of it that a solution can hold: with a matroid, its rank."""
    members = node.names(instance.index)
    return members, instance.matroid.rank(members) if instance.matroid else len(members)


def require_crowded(node: Node, instance: MatroidInstance, k: int) -> int:
    """The set must be too large for k independent sets to cover. Returns its rank."""
    members, rank = read_set(node, instance)
    if len(members) <= k * rank:
        raise Invalid("no-obstacle", node, f"{len(members)} elements of rank {rank} fit {k} parts")
    return rank


def require_bottleneck(node: Node, instance: MatroidInstance, k: int) -> tuple[int, int]:
    """A basis needs r(E) − r(A) elements outside the set A, and there are too few for k bases.

    Returns how many one needs, and how many there are.
    """
    members, rank = read_set(node, instance)
    needed, others = instance.rank - rank, instance.size - len(members)
    if others >= k * needed:
        message = f"the {others} elements outside it can give {k} bases {needed} each"
        raise Invalid("no-bottleneck", node, message)
    return needed, others
