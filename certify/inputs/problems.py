"""From whatever a Python caller passes to an instance."""

from __future__ import annotations

import os
import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from typing import Any, Unpack, cast

from certify.inputs.advice import error_in_keywords
from certify.inputs.building.json_instances import (
    instance_from_json,
    read_rows,
)
from certify.inputs.building.networks import from_network
from certify.inputs.building.table_instances import NO_WEIGHTS, no_weights
from certify.inputs.building.vectors import Vector, with_unit_weights, with_vector
from certify.inputs.cells.fields import Field
from certify.inputs.formats.values import is_instance
from certify.inputs.options import ReadingKeywords, ReadOptions, flag
from certify.inputs.reader import Loaded, for_python, read_file, read_values
from certify.models.instances import (
    AssignmentInstance,
    FlowInstance,
    ItemList,
    MatroidInstance,
)
from certify.models.matroids import Matroid, Uniform
from certify.values.errors import InputError
from certify.values.files import PathLike
from certify.values.numbers import quoted

# A file, JSON-shaped data, an instance that was read already, a matroid, a networkx graph, or a
# list, map, array or DataFrame of items.
Problem = PathLike | Mapping[Any, Any] | Loaded | Matroid | Iterable[Any]


def load(problem: Problem, *, costs: bool = False, **reading: Unpack[ReadingKeywords]) -> Loaded:
    """The instance that `problem` stands for. A networkx graph stands for its forests."""
    try:
        options = replace(ReadOptions.from_keywords(reading), costs=costs)
    except InputError as error:
        raise error_in_keywords(error) from None
    if isinstance(problem, Loaded) and not options.given():
        return problem
    return for_python(lambda: _load(problem, options))


def _load(problem: Problem, options: ReadOptions) -> Loaded:
    if isinstance(problem, str | os.PathLike):
        return read_file(problem, options)
    if hasattr(problem, "is_multigraph"):
        return from_network(problem, options)
    if not (isinstance(problem, Loaded | Matroid) or is_instance(problem)):
        try:
            return read_values(problem, options)
        except InputError as error:
            raise error if error.place else error.within("problem") from None
    for option in (option for option in options.given() if option != "unit_weights"):
        raise InputError(option, "says how to read a file or a table, but the problem is neither")
    if isinstance(problem, Matroid):
        problem = MatroidInstance(problem.elements, problem)
    instance = problem if isinstance(problem, Loaded) else instance_from_json(problem)
    return with_unit_weights(instance) if options.unit_weights else instance


def costs_as_costs(instance: Loaded) -> Loaded:
    """The instance as a command that optimises reads it.

    A table's lone column of costs, which `partition` would balance, is costs. Profits count.
    """
    if isinstance(instance.maximised, InputError):
        raise instance.maximised
    if instance.maximised:
        return cast(Loaded, instance.maximised)
    if not instance.weights_are_costs or not isinstance(instance, ItemList | MatroidInstance):
        return instance
    return replace(
        instance,
        weights=None,
        costs=instance.weights,
        notes=tuple(re.sub(r" as weight\b", " as cost", note) for note in instance.notes),
        notations={"cost": instance.notations["weight"]},
        negative_weight=None,
        weights_are_costs=False,
        scores=instance.scores[1:],
    )


def require_plain(instance: Loaded) -> None:
    """Refuse rules and negative weights, rather than leave them out."""
    require_no_rules(instance)
    if instance.negative_weight:
        raise instance.negative_weight


def require_no_rules(instance: Loaded, but: Collection[str] = ()) -> None:
    """Refuse the columns of rules, except for the roles in `but`."""
    allowed = [flag(f"{role}_column") for role in but]
    for asked in (asked for asked in instance.asks if asked not in allowed):
        names = {
            "--weight-column": [quoted(score.name) for score in instance.scores],
            "--group-column": [quoted(category.name) for category in instance.categories],
        }.get(asked, [])
        other = ""
        if len(names) > 1:
            cause = f"names {', '.join(names)}, but this command can use only one"
        elif asked == "--count-column":
            cause = "this command cannot take copies of a row"
            other = ", and --ignore-column NAME leaves the quantities out"
        else:
            cause = "this command cannot keep that rule"
        raise refusal_for(instance, asked, f"{cause}; partition, schedule and optimise can{other}")


def require_settled_counts(instance: Loaded) -> None:
    """Before bins are packed, ask about a column that may say how many of each row there are."""
    if instance.unsettled_counts:
        raise instance.unsettled_counts


def refusal_for(instance: Loaded, place: str, cause: str) -> InputError:
    """An error that names reading flags, in the words of whoever read the instance."""
    error = InputError(place, cause)
    return error if instance.with_flags else error_in_keywords(error)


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
    and `several` the columns of rules, which the caller then reads.
    """
    loaded = load(problem)
    if isinstance(loaded, AssignmentInstance | FlowInstance):
        kind = "a flow" if isinstance(loaded, FlowInstance) else "an assignment"
        other = "graph" if isinstance(loaded, FlowInstance) else "items"
        cause = f"this is {kind}, but elements of a matroid are needed"
        advice = f"; --kind {other} reads the table as such" if loaded.table else ""
        raise refusal_for(loaded, "instance", cause + advice)
    instance = loaded.without_matroid() if isinstance(loaded, ItemList) else loaded
    if not several:
        require_no_rules(loaded)
        # A list's groups are for the caller to make a matroid of.
        instance = replace(instance, categories=()) if instance.categories else instance
    vectors = {"weights": weights, "x": x, "costs": costs}
    if rows is not None or any(given is not None for given in vectors.values()):
        ground = instance.matroid or Uniform(instance.element_labels or instance.elements, 0)
        for key, given in vectors.items():
            if given is not None:
                instance = with_vector(instance, ground, key, given)
        if rows is not None:
            field = Field(rows, "rows")
            listed = read_rows(field, lambda key: ground.position(key.value, key.place))
            instance = replace(instance, rows=listed)
    if instance.negative_weight and not negative:
        raise instance.negative_weight
    for key in needs:
        if getattr(instance, key) is None:
            notes = list(instance.notes)
            if key == "weights" and isinstance(loaded, ItemList) and loaded.matrix:
                notes.append(no_weights([column.name for column in loaded.matrix]))
            elif key == "weights" and not any(note.startswith(NO_WEIGHTS) for note in notes):
                notes.append("--unit-weights makes each 1.")
            how = "".join(f" {note}" for note in notes)
            raise refusal_for(
                loaded, key, "missing from the instance, and needed here" + (how and f".{how}")
            )
    return instance
