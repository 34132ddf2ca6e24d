"""From whatever a Python caller passes to an instance."""

from __future__ import annotations

import os
import re
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import replace
from typing import Any, Unpack, cast

from certify.ground.errors import InputError
from certify.ground.files import PathLike
from certify.ground.names import suggestion
from certify.ground.numbers import quoted
from certify.ground.written import UserTable
from certify.inputs.building.json_instances import (
    VECTOR_ROLES,
    first_negative,
    instance_from_json,
    notation_of,
    rationals,
    read_rows,
)
from certify.inputs.building.table_instances import from_grid, graph_remarks, no_weights
from certify.inputs.cells.fields import Field
from certify.inputs.cells.grid import Grid
from certify.inputs.columns.headings import find_column
from certify.inputs.formats.values import is_instance
from certify.inputs.options import ReadingKeywords, ReadOptions
from certify.inputs.reader import Loaded, read_file, read_values
from certify.things.instances import (
    AssignmentInstance,
    FlowInstance,
    ItemList,
    MatroidInstance,
    Score,
)
from certify.things.matroids import Graphic, Matroid, Uniform

# A file, JSON-shaped data, an instance that was read already, a matroid, a networkx graph, or a
# list, map, array or DataFrame of items.
Problem = PathLike | Mapping[Any, Any] | Loaded | Matroid | Iterable[Any]
# A number per element: in order, by label, or as the name of a column or of an edge attribute.
Vector = Iterable[Any] | Mapping[Any, Any] | str


def load(problem: Problem, **reading: Unpack[ReadingKeywords]) -> Loaded:
    """The instance that `problem` stands for. A networkx graph stands for its forests."""
    options = ReadOptions.from_keywords(reading)
    if isinstance(problem, str | os.PathLike):
        return read_file(problem, options)
    if hasattr(problem, "is_multigraph"):
        return _network(problem, options)
    if not (isinstance(problem, Loaded | Matroid) or is_instance(problem)):
        try:
            return read_values(problem, options)
        except InputError as error:
            raise error if error.place else error.within("problem") from None
    for option in options.given():
        raise InputError(option, "says how to read a file or a table, but the problem is neither")
    if isinstance(problem, Matroid):
        return MatroidInstance(problem.elements, problem)
    return problem if isinstance(problem, Loaded) else instance_from_json(problem)


def _network(graph: Any, options: ReadOptions) -> MatroidInstance:
    """Edges have the weights of their attribute `weight`, or of the one that an option names."""
    named = options.named_columns()
    for option in options.given():
        if option not in ("weight_column", "columns", "unit_weights"):
            raise InputError(option, "does not apply to a networkx graph")
    if unknown := set(named) - set(VECTOR_ROLES.values()):
        raise InputError(
            "columns", f"a graph's edges have one weight, x and cost; found {quoted(min(unknown))}"
        )
    forests = Graphic(graph)
    remarks = graph_remarks(forests, graph.is_directed(), len(graph))
    notes = (f"Read as a graph: {'; '.join(remarks)}.",) if remarks else ()
    instance = MatroidInstance(forests.elements, forests, notes=notes)
    for key, role in VECTOR_ROLES.items():
        if role in named:
            instance = _with_vector(instance, forests, key, named[role])
    if options.unit_weights:
        return _with_vector(instance, forests, "weights", [1] * forests.size)
    if "weight" in named or not any("weight" in data for *_, data in graph.edges(data=True)):
        return instance
    try:
        weighted = _with_vector(instance, forests, "weights", "weight")
        require_plain(weighted)
    except InputError as error:  # the caller may have other weights, or need none
        note = f"The graph's own weights are used only if weights='weight' asks: {error}."
        return replace(instance, notes=(*notes, note))
    return weighted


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
    changes: dict[str, Any] = {"scores": ()} if isinstance(instance, ItemList) else {}
    return replace(
        instance,
        weights=None,
        costs=instance.weights,
        notes=tuple(re.sub(r" as weight\b", " as cost", note) for note in instance.notes),
        notations={"cost": instance.notations["weight"]},
        negative_weight=None,
        weights_are_costs=False,
        **changes,
    )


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
            notes = list(instance.notes)
            if key == "weights" and isinstance(loaded, ItemList) and loaded.matrix:
                notes.append(no_weights([column.name for column in loaded.matrix]))
            how = "".join(f" {note}" for note in notes)
            raise InputError(
                key, "missing from the instance, and needed here" + (how and f".{how}")
            )
    return instance


def _with_vector(
    instance: MatroidInstance, ground: Matroid, key: str, given: Vector
) -> MatroidInstance:
    in_order = not (isinstance(given, str) or hasattr(given, "items"))

    def place(e: int) -> str:
        return f"{key}[{e if in_order else quoted(ground.labels[e])}]"

    notation = None
    if isinstance(given, str):
        try:
            if instance.table and instance.table.has_header:
                _, values, notation = _other_column(instance.table, given)
            else:
                values = ground.attribute(given)
        except InputError as error:
            raise error.within(key) from None
    elif hasattr(given, "items"):  # a mapping, or a pandas Series, whose order must not count
        values = _by_label(ground, list(given.items()), key)
    else:
        values = Field(given, key).values()
    ground.require_one_each(values, key)
    numbers = rationals(values, place)
    notations = {**instance.notations, VECTOR_ROLES[key]: notation or notation_of(values)}
    changes: dict[str, Any] = {key: numbers, "notations": notations}
    if key == "weights":
        changes |= {"negative_weight": first_negative(numbers, place), "weights_are_costs": False}
    return replace(instance, **changes)


def _other_column(table: UserTable, heading: str) -> Score:
    """The numbers in a column of the user's table, which is read as if it held the weights."""
    if len(found := find_column(table.headings, heading)) != 1:
        hint = "" if found else suggestion(heading, table.headings)
        raise InputError("", f"there is no single column {quoted(heading)}{hint}")
    (c,) = found
    rows = [[str(e), *table.rows[at][c : c + 1]] for e, at in enumerate(table.positions)]
    grid = Grid(rows, range(len(rows)), "element", table.delimiter, ["name", "weight"], typed=True)
    try:
        return cast(ItemList, from_grid(grid, ReadOptions(totals="keep"))).scores[0]
    except InputError as error:  # its advice is about flags, which play no part here
        place = error.place.replace("'weight'", quoted(table.headings[c]))
        raise InputError(place, error.cause.partition("; --")[0]) from None


def _by_label(ground: Matroid, pairs: list[tuple[Hashable, Any]], key: str) -> list[Any]:
    found = dict(zip(ground.indices((label for label, _ in pairs), key), (v for _, v in pairs)))
    for e, label in enumerate(ground.labels):
        if e not in found:
            raise InputError(key, f"has no value for {quoted(label)}")
    return [found[e] for e in range(ground.size)]
