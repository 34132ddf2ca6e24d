"""A Python caller's own numbers, in place of those of an instance."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import replace
from typing import Any, cast

from gmpy2 import mpq

from certify.inputs.building.json_instances import (
    VECTOR_ROLES,
    first_negative,
    notation_of,
    rationals,
)
from certify.inputs.building.table_instances import Loaded, from_grid
from certify.inputs.cells.fields import Field
from certify.inputs.cells.grid import Grid
from certify.inputs.columns.headings import find_column
from certify.inputs.options import ReadOptions
from certify.models.instances import ItemList, MatroidInstance, Score
from certify.models.matroids import Matroid
from certify.values.errors import InputError
from certify.values.names import suggestion
from certify.values.numbers import quoted
from certify.values.written import Notation, UserTable

# A number per element: in order, by label, or as the name of a column or of an edge attribute.
Vector = Iterable[Any] | Mapping[Any, Any] | str


def with_vector(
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
        name = given if isinstance(given, str) else "weight"
        changes["scores"] = (Score(name, numbers, notations["weight"]), *instance.scores[1:])
    return replace(instance, **changes)


def with_unit_weights(instance: Loaded) -> Loaded:
    if not isinstance(instance, MatroidInstance | ItemList):
        raise InputError("--unit-weights", "does not apply to an assignment or a flow in JSON")
    ones = [mpq(1)] * len(instance.elements)
    notations = {**instance.notations, "weight": Notation()}
    return replace(instance, weights=ones, scores=(), notations=notations, negative_weight=None)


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
