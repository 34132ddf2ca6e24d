"""From whatever a Python caller passes to an instance."""

from __future__ import annotations

import os
from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import replace
from typing import Any

from gmpy2 import mpq

from certify.errors import InputError
from certify.files import PathLike
from certify.inputs.fields import Field
from certify.inputs.json_instances import from_json, read_rows, read_vector
from certify.inputs.options import ReadOptions
from certify.inputs.reader import Loaded, read_file
from certify.instances import AssignmentInstance, FlowInstance, ItemList, MatroidInstance
from certify.matroids import Graphic, Matroid, Uniform
from certify.numbers import nonnegative, quoted, rational

# A file, JSON-shaped data, an instance that was read already, or a matroid.
Problem = PathLike | Mapping[str, Any] | Loaded | Matroid
# A number per element: in order, by label, or as the name of a networkx edge attribute.
Vector = Iterable[Any] | Mapping[Any, Any] | str


def load(problem: Problem) -> Loaded:
    """The instance that `problem` stands for. A networkx graph stands for its forests."""
    if isinstance(problem, Loaded):
        return problem
    if isinstance(problem, str | os.PathLike):
        return read_file(problem, ReadOptions())
    if isinstance(problem, Mapping):
        return from_json(problem)
    matroid = Graphic(problem) if hasattr(problem, "is_multigraph") else problem
    if not isinstance(matroid, Matroid):
        cause = f"expected a path, a dict, an instance or a matroid, found {quoted(problem)}"
        raise InputError("problem", cause)
    return MatroidInstance(matroid.elements, matroid)


def matroid_problem(
    problem: Problem,
    *,
    weights: Vector | None = None,
    x: Vector | None = None,
    costs: Vector | None = None,
    rows: Iterable[Mapping[str, Any]] | None = None,
    needs: Iterable[str] = (),
) -> MatroidInstance:
    """A matroid instance, with the caller's lists in place of its own.

    `rows` has the JSON form, with labels allowed for names. `needs` names the fields that the
    command cannot do without. A list of items has no matroid.
    """
    instance = load(problem)
    if isinstance(instance, AssignmentInstance | FlowInstance):
        kind = "a flow" if isinstance(instance, FlowInstance) else "an assignment"
        other = "graph" if isinstance(instance, FlowInstance) else "items"
        cause = f"this is {kind}, but elements of a matroid are needed"
        raise InputError("instance", f"{cause}; for a table, --kind {other} reads it as such")
    if isinstance(instance, ItemList):
        items = instance
        instance = MatroidInstance(
            items.elements, None, items.weights, items.x, items.costs, notes=items.notes
        )
    changes: dict[str, Any] = {}
    if any(given is not None for given in (weights, x, costs, rows)):
        ground = instance.matroid or Uniform(instance.elements, 0)
        for key, given in ("weights", weights), ("x", x), ("costs", costs):
            if given is not None:
                read = nonnegative if key == "weights" else rational
                changes[key] = _vector(ground, given, key, read)
        if rows is not None:
            field = Field(rows, "rows")
            changes["rows"] = read_rows(field, lambda key: ground.position(key.value, key.place))
    instance = replace(instance, **changes)
    for key in needs:
        if getattr(instance, key) is None:
            how = "".join(f" {note}" for note in instance.notes)
            raise InputError(
                key, "missing from the instance, and needed here" + (how and f".{how}")
            )
    return instance


def _vector(ground: Matroid, given: Vector, key: str, read: Callable[[Any, str], mpq]) -> list[mpq]:
    if isinstance(given, str):
        try:
            values = ground.attribute(given)
        except InputError as error:
            raise error.within(key) from None
    elif hasattr(given, "items"):  # a mapping, or a pandas Series, whose order must not count
        values = _by_label(ground, list(given.items()), key)
    else:
        return read_vector(Field(given, key), ground.size, read)
    try:
        return [read(value, "") for value in values]
    except InputError:  # again, now paying for the places
        return [read(v, f"{key}[{quoted(label)}]") for label, v in zip(ground.labels, values)]


def _by_label(ground: Matroid, pairs: list[tuple[Hashable, Any]], key: str) -> list[Any]:
    found = dict(zip(ground.indices((label for label, _ in pairs), key), (v for _, v in pairs)))
    for e, label in enumerate(ground.labels):
        if e not in found:
            raise InputError(key, f"has no value for {quoted(label)}")
    return [found[e] for e in range(ground.size)]
