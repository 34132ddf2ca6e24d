"""The `matroid` field of a JSON instance."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from certify.inputs.cells.fields import Field
from certify.models import matroids
from certify.models.matroids import Matroid
from certify.values.errors import InputError
from certify.values.names import suggestion
from certify.values.numbers import quoted
from checkers import Limits

KEYS = {
    "uniform": ("rank",),
    "partition": ("groups",),
    "laminar": ("groups",),
    "quota": ("rank", "groups"),
    "graphic": ("edges",),
    "linear": ("field", "columns"),
    "transversal": ("neighbours",),
    "bases": ("bases",),
    "circuits": ("circuits",),
    "dual": ("of",),
    "truncation": ("of", "rank"),
    "minor": ("elements", "of", "contract", "delete"),
    "sum": ("summands",),
}


def read_matroid(field: Field, elements: list[str]) -> Matroid:
    """The matroid that `field` describes, on these elements."""
    # The place counts the enclosing lists and objects; a certificate and the groups add six.
    nesting = field.place.count(".") + field.place.count("[") + 6
    if nesting > 8 and nesting > (limit := Limits.from_environment().depth):
        cause = f"is nested more than {limit} deep; CERTIFY_MAX_DEPTH raises that limit"
        raise InputError("matroid", cause)
    if "type" not in field:
        field.only("type", *dict.fromkeys(key for keys in KEYS.values() for key in keys))
    kind = field["type"].name()
    if kind == "oracle":
        raise field.error("an oracle is a Python function; pass certify.Oracle(...) from Python")
    if kind not in KEYS:
        hint = suggestion(kind, KEYS) or f"; the types are {', '.join(KEYS)}"
        raise field["type"].error(f"unknown type {quoted(kind)}{hint}")
    build = _constructor(kind, field.only("type", *KEYS[kind]), elements)
    with field.enclosing():
        matroid = build()
    if list(matroid.elements) != elements:
        kept = quoted(list(matroid.elements))
        raise field.error(f"the minor keeps {kept}, which must be the elements, in that order")
    return matroid


def _constructor(kind: str, field: Field, elements: list[str]) -> Callable[[], Matroid]:
    """Read the arguments now; the constructor's own errors need their place put in front."""
    match kind:
        case "uniform":
            return partial(matroids.Uniform, elements, field["rank"].value)
        case "partition" | "laminar":
            listed = [g.only("elements", "capacity", "name") for g in field["groups"].items()]
            groups = [(group["elements"].names(), group["capacity"].value) for group in listed]
            limited = matroids.Laminar if kind == "laminar" else matroids.Partition
            return partial(limited, elements, groups, group_names=_group_names(listed))
        case "quota":
            keys = "elements", "minimum", "maximum", "name"
            listed = [group.only(*keys) for group in field["groups"].items()]
            quotas = [
                (g["elements"].names(), g["minimum"].value, g["maximum"].value) for g in listed
            ]
            rank, names = field["rank"].value, _group_names(listed)
            return partial(matroids.Quota, elements, rank, quotas, group_names=names)
        case "graphic":
            return partial(matroids.Graphic, _name_lists(field["edges"]), elements)
        case "linear":
            columns = [column.values() for column in field["columns"].items()]
            return partial(matroids.Linear, elements, columns, field["field"].value)
        case "transversal":
            return partial(matroids.Transversal, elements, _name_lists(field["neighbours"]))
        case "bases":
            return partial(matroids.Bases, elements, _name_lists(field["bases"]))
        case "circuits":
            return partial(matroids.Circuits, elements, _name_lists(field["circuits"]))
        case "dual":
            return partial(matroids.Dual, read_matroid(field["of"], elements))
        case "truncation":
            inner = read_matroid(field["of"], elements)
            return partial(matroids.Truncation, inner, field["rank"].value)
        case "minor":
            inner = read_matroid(field["of"], list(field["elements"].new_names()))
            contract, delete = field["contract"].names(), field["delete"].names()
            return partial(matroids.Minor, inner, contract=contract, delete=delete)
        case _:
            listed = [summand.only("elements", "matroid") for summand in field["summands"].items()]
            summands = [read_matroid(s["matroid"], list(s["elements"].new_names())) for s in listed]
            return partial(matroids.DirectSum, summands, elements)


def _group_names(groups: list[Field]) -> list[str | None]:
    return [group["name"].name() if "name" in group else None for group in groups]


def _name_lists(field: Field) -> list[list[str]]:
    return [names.names() for names in field.items()]
