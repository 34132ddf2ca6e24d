"""The matroid that a command's limits put on an instance."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

from gmpy2 import mpq

from certify.inputs import Problem, Vector, load, matroid_problem
from certify.models.instances import ItemList, MatroidInstance
from certify.models.matroids import Laminar, Matroid, Partition, Quota, Truncation, Uniform
from certify.models.splits.model import Column
from certify.values.errors import InputError
from certify.values.numbers import whole

MOST_PARTS = 10**6


@dataclass(frozen=True)
class Limited:
    """`even` asks that the parts' sizes, and each group's counts, differ by at most one.

    `free` is true if the user has put no limit on a part.
    """

    instance: MatroidInstance
    matroid: Matroid
    even: bool
    free: bool = False

    @cached_property
    def column(self) -> Column:
        return Column.dense("weight", self.instance.weights or [])

    @property
    def scaled(self) -> tuple[list[int], mpq]:
        """The weights as integers, and their unit."""
        return self.column.scaled


def apply_limits(
    problem: Problem,
    *,
    weights: Vector | None = None,
    size: int | None = None,
    capacity: int | None = None,
    even_parts: int | None = None,
    costs: Vector | None = None,
    weighted: bool = True,
) -> Limited:
    """Items with no limit are split evenly into `even_parts`, or are free if that is None."""
    loaded = load(problem)
    instance = matroid_problem(loaded, weights=weights, costs=costs, needs=["weights"] * weighted)
    names = instance.elements
    groups: dict[str, list[str]] = {}
    if isinstance(loaded, ItemList) and loaded.groups:
        for name, group in zip(names, loaded.groups):
            if group is not None:
                groups.setdefault(group, []).append(name)
    size = None if size is None else whole(size, "size")
    free = instance.matroid is None and size is None and capacity is None
    even = free and even_parts is not None

    matroid: Matroid
    if capacity is not None:
        if not groups:
            raise InputError("capacity", "limits each group, but the instance has no group column")
        limits = [(members, whole(capacity, "capacity")) for members in groups.values()]
        matroid = (
            Partition(names, limits, group_names=groups)
            if size is None
            else Laminar(names, [*limits, (list(names), size)], group_names=[*groups, None])
        )
    elif instance.matroid is not None:
        matroid = instance.matroid if size is None else Truncation(instance.matroid, size)
    elif even and even_parts is not None:
        k = even_parts
        quotas = [(group, len(group) // k, -(-len(group) // k)) for group in groups.values()]
        rank = -(-len(names) // k)
        matroid = Quota(names, rank, quotas, group_names=groups) if quotas else Uniform(names, rank)
    else:
        matroid = Uniform(names, len(names) if size is None else size)
        if groups:
            note = "The groups put no limit on a part; --capacity gives them one."
            instance = replace(instance, notes=(*instance.notes, note))
    return Limited(replace(instance, matroid=matroid), matroid, even, free)
