"""From whatever a Python caller passes to an instance."""

from __future__ import annotations

import os
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import replace
from typing import Any, Unpack

from certify.errors import InputError
from certify.files import PathLike
from certify.inputs.fields import Field
from certify.inputs.json_instances import (
    VECTOR_ROLES,
    first_negative,
    from_json,
    notation_of,
    rationals,
    read_rows,
)
from certify.inputs.options import ReadingKeywords, ReadOptions
from certify.inputs.reader import Loaded, read_file
from certify.inputs.table_instances import NO_WEIGHTS
from certify.instances import AssignmentInstance, FlowInstance, ItemList, MatroidInstance
from certify.matroids import Graphic, Matroid, Uniform
from certify.numbers import quoted

# A file, JSON-shaped data, an instance that was read already, or a matroid.
Problem = PathLike | Mapping[str, Any] | Loaded | Matroid
# A number per element: in order, by label, or as the name of a networkx edge attribute.
Vector = Iterable[Any] | Mapping[Any, Any] | str


def load(problem: Problem, **reading: Unpack[ReadingKeywords]) -> Loaded:
    """The instance that `problem` stands for. A networkx graph stands for its forests."""
    options = ReadOptions.from_keywords(reading)
    if isinstance(problem, str | os.PathLike):
        return read_file(problem, options)
    for option in options.given():
        raise InputError(option, "says how to read a file or a table, but the problem is neither")
    if isinstance(problem, Loaded):
        return problem
    if isinstance(problem, Mapping):
        return from_json(problem)
    matroid = Graphic(problem) if hasattr(problem, "is_multigraph") else problem
    if not isinstance(matroid, Matroid):
        cause = f"expected a path, a dict, an instance or a matroid, found {quoted(problem)}"
        raise InputError("problem", cause)
    return MatroidInstance(matroid.elements, matroid)


def require_plain(instance: Loaded) -> None:
    """Refuse what only the solver for teams can take, rather than leave it out."""
    _require_one_column_each(instance)
    if instance.negative_weight:
        raise instance.negative_weight


def _require_one_column_each(instance: Loaded) -> None:
    if not isinstance(instance, ItemList) or instance.is_plain:
        return
    for role, columns in ("together", instance.together), ("apart", instance.apart):
        if columns:
            cause = (
                f"this command cannot keep items {role}; partition can, without limits on a part"
            )
            raise InputError(f"--{role}-column", cause)
    several_scores = len(instance.scores) > 1
    names = [quoted(c.name) for c in (instance.scores if several_scores else instance.categories)]
    raise InputError(
        "--weight-column" if several_scores else "--group-column",
        f"names {', '.join(names)}, but this command can use only one; partition balances several",
    )


def matroid_problem(
    problem: Problem,
    *,
    weights: Vector | None = None,
    x: Vector | None = None,
    costs: Vector | None = None,
    rows: Iterable[Mapping[str, Any]] | None = None,
    needs: Iterable[str] = (),
    negative: bool = False,
    several: bool = False,
) -> MatroidInstance:
    """A matroid instance, with the caller's lists in place of its own.

    `rows` has the JSON form, with labels allowed for names. `needs` names the fields that the
    command cannot do without. A list of items has no matroid. `negative` allows negative weights,
    and `several` a list of items that is not plain, whose other columns the caller then reads.
    """
    loaded = load(problem)
    if isinstance(loaded, AssignmentInstance | FlowInstance):
        kind = "a flow" if isinstance(loaded, FlowInstance) else "an assignment"
        other = "graph" if isinstance(loaded, FlowInstance) else "items"
        cause = f"this is {kind}, but elements of a matroid are needed"
        advice = f"; --kind {other} reads the table as such" if loaded.table else ""
        raise InputError("instance", cause + advice)
    if not several:
        _require_one_column_each(loaded)
    instance = loaded.without_matroid() if isinstance(loaded, ItemList) else loaded
    vectors = {"weights": weights, "x": x, "costs": costs}
    if rows is not None or any(given is not None for given in vectors.values()):
        ground = instance.matroid or Uniform(instance.element_labels or instance.elements, 0)
        for key, given in vectors.items():
            if given is not None:
                instance = _with_vector(instance, ground, key, given)
        if rows is not None:
            field = Field(rows, "rows")
            listed = read_rows(field, lambda key: ground.position(key.value, key.place))
            instance = replace(instance, rows=listed)
    if instance.negative_weight and not negative:
        raise instance.negative_weight
    for key in needs:
        if getattr(instance, key) is None:
            is_matrix = key == "weights" and isinstance(loaded, ItemList) and bool(loaded.matrix)
            how = "".join(f" {note}" for note in [*instance.notes, *[NO_WEIGHTS] * is_matrix])
            raise InputError(
                key, "missing from the instance, and needed here" + (how and f".{how}")
            )
    return instance


def _with_vector(
    instance: MatroidInstance, ground: Matroid, key: str, given: Vector
) -> MatroidInstance:
    in_order = False
    if isinstance(given, str):
        try:
            values = ground.attribute(given)
        except InputError as error:
            raise error.within(key) from None
    elif hasattr(given, "items"):  # a mapping, or a pandas Series, whose order must not count
        values = _by_label(ground, list(given.items()), key)
    else:
        values, in_order = Field(given, key).values(), True

    def place(e: int) -> str:
        return f"{key}[{e if in_order else quoted(ground.labels[e])}]"

    ground.require_one_each(values, key)
    numbers = rationals(values, place)
    changes: dict[str, Any] = {key: numbers}
    changes["notations"] = {**instance.notations, VECTOR_ROLES[key]: notation_of(values)}
    if key == "weights":
        changes["negative_weight"] = first_negative(numbers, place)
    return replace(instance, **changes)


def _by_label(ground: Matroid, pairs: list[tuple[Hashable, Any]], key: str) -> list[Any]:
    found = dict(zip(ground.indices((label for label, _ in pairs), key), (v for _, v in pairs)))
    for e, label in enumerate(ground.labels):
        if e not in found:
            raise InputError(key, f"has no value for {quoted(label)}")
    return [found[e] for e in range(ground.size)]
