"""The instances of `pack` and `intersect`, from what was read and the limits that were asked."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from typing import Any, cast

from gmpy2 import mpq

from certify.answers.certificate import IndependenceTest, Json
from certify.inputs import Loaded, Problem, Vector, costs_as_costs, matroid_problem
from certify.inputs.building.table_instances import NO_WEIGHTS
from certify.inputs.part_limits import apply_limits
from certify.models.instances import ItemList, MatroidInstance
from certify.models.matroids import Matroid
from certify.values.display import counted
from certify.values.errors import InputError
from certify.values.names import suggestion
from certify.values.numbers import quoted, show

# These say where the weights are, which only one of two files has to hold.
_WEIGHT_OPTIONS = "weight_column", "unit_weights", "missing_weight"


@dataclass(frozen=True)
class TwoMatroids(MatroidInstance):
    """`other` is on the same elements, in an order of its own."""

    other: Matroid = field(kw_only=True)

    @property
    def oracle(self) -> IndependenceTest | None:
        first, second = super().oracle, self.other.oracle
        # The checker takes a pair of tests for this kind, and certificates only pass it on.
        return cast(IndependenceTest, (first, second)) if first and second else first or second

    def to_json(self) -> Json:
        other = {"elements": list(self.other.elements), "matroid": self.other.to_json()}
        return {**super().to_json(), "other": other}


def packing_instance(
    loaded: Loaded,
    *,
    weights: Vector | None = None,
    costs: Vector | None = None,
    size: int | None = None,
    capacity: int | None = None,
) -> MatroidInstance:
    """The instance that `pack` solves. A table of items needs a limit on a part."""
    instance = _limited(loaded, weights, costs, size, capacity)
    if size is None and capacity is None and getattr(loaded, "matroid", None) is None:
        cause = "is needed to say how many items make a full part; --capacity limits each group"
        raise InputError("--size", cause)
    return instance


def intersection_instance(
    first: Loaded,
    second: Loaded,
    *,
    weights: Vector | None = None,
    costs: Vector | None = None,
    size: int | None = None,
    capacity: int | Sequence[int] | None = None,
) -> TwoMatroids:
    """The instance that `intersect` solves. Either side may bring the weights and the costs."""
    capacities = _capacities(first, second, capacity)
    ours = _limited(first, weights, costs, size, capacities[0])
    theirs = _limited(second, None, None, None, capacities[1])
    matroid, other = cast(Matroid, ours.matroid), cast(Matroid, theirs.matroid)
    _require_same_elements(matroid, other)
    notes = [*ours.notes, *(f"The second input: {note}" for note in theirs.notes)]
    if capacity is None and capacities != [None, None]:
        notes.append("At most one is chosen from each group; --capacity allows more.")
    values = {f.name: getattr(ours, f.name) for f in fields(ours)}
    values |= {"notes": tuple(notes), "notations": {**theirs.notations, **ours.notations}}
    for key, given in ("weights", weights), ("costs", costs):
        if given is None and (listed := getattr(theirs, key)) is not None:
            reordered = [listed[other.index[name]] for name in ours.elements]
            _require_agreement(key, ours.elements, values[key] or reordered, reordered)
            values[key] = reordered
    return TwoMatroids(**values, other=other)


def reading_of_each(
    first: Problem, second: Problem, reading: Mapping[str, Any], other_group_column: str | None
) -> tuple[dict[str, Any], dict[str, Any]]:
    """The reading options for two inputs: they serve each table, and the first has the weights."""
    ours, theirs = dict(reading), dict(reading)
    if not _is_table(second):
        theirs = {}
    elif not _is_table(first):
        ours = {}
    else:
        theirs = {key: value for key, value in theirs.items() if key not in _WEIGHT_OPTIONS}
    if other_group_column is not None:
        theirs |= {"group_column": [other_group_column], "kind": "items"}
        theirs = {k: v for k, v in theirs.items() if k not in ("source_column", "target_column")}
    return ours, theirs


def _is_table(problem: Problem) -> bool:
    if isinstance(problem, str | os.PathLike):
        return not os.fspath(problem).lower().endswith(".json")
    ready = isinstance(problem, Matroid | Mapping | Loaded)
    return not (ready or hasattr(problem, "is_multigraph"))


def _limited(
    loaded: Loaded,
    weights: Vector | None,
    costs: Vector | None,
    size: int | None,
    capacity: int | None,
) -> MatroidInstance:
    loaded = costs_as_costs(loaded)
    instance = matroid_problem(loaded, weights=weights, costs=costs, negative=True)
    any_sign = replace(loaded, negative_weight=None)
    limited = apply_limits(any_sign, size=size, capacity=capacity, weighted=False)
    notes = [note for note in limited.instance.notes if not note.startswith(NO_WEIGHTS)]
    if instance.rows:
        notes.append("The rows put no limit on this answer; `certify optimise` keeps to them.")
    return replace(instance, matroid=limited.matroid, notes=tuple(notes))


def _capacities(
    first: Loaded, second: Loaded, capacity: int | Sequence[int] | None
) -> list[int | None]:
    """The limit on the groups of each input: one number serves every table that has groups."""
    listed = isinstance(capacity, Sequence) and not isinstance(capacity, str)
    given = list(cast(Sequence[int], capacity)) if listed else [cast(int | None, capacity)]
    if len(given) == 2:
        return list(given)
    if len(given) != 1:
        raise InputError("capacity", f"takes one number, or one for each input; found {len(given)}")
    grouped = [isinstance(side, ItemList) and any(side.groups or ()) for side in (first, second)]
    if given[0] is not None and not any(grouped):
        raise InputError("capacity", "limits each group, but neither input has a group column")
    return [(1 if given[0] is None else given[0]) if has else None for has in grouped]


def _require_same_elements(first: Matroid, second: Matroid) -> None:
    for ours, theirs, has, lacks in (
        (first, second, "first", "second"),
        (second, first, "second", "first"),
    ):
        if missing := [name for name in ours.elements if name not in theirs.index]:
            more = f", and so are {len(missing) - 1:,} more" if len(missing) > 1 else ""
            unmatched = [name for name in theirs.elements if name not in ours.index]
            hint = suggestion(missing[0], unmatched) or "; a name column can give both the same"
            cause = f"{quoted(missing[0])} is in the {has} input but not in the {lacks}{more}"
            raise InputError("elements", cause + hint)


def _require_agreement(key: str, names: Sequence[str], ours: list[mpq], theirs: list[mpq]) -> None:
    if differing := [e for e, (a, b) in enumerate(zip(ours, theirs)) if a != b]:
        e = differing[0]
        raise InputError(
            key,
            f"the inputs disagree on {counted(len(differing), 'element')}: {quoted(names[e])} has "
            f"{show(ours[e])} in the first and {show(theirs[e])} in the second",
        )
