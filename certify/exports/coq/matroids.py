"""Uniform, partition, quota and graphic matroids as values of `matroid` in the specification."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from certify.exports.coq.syntax import Number, annotated, integer, name, rational
from certify.exports.coq.theorem import Theorem
from certify.ground.certificate import Json
from certify.ground.errors import InputError

TYPES = "uniform", "partition", "quota", "graphic"
_NO_GROUP = -1


class Elements:
    """The elements of an instance, numbered in its order."""

    def __init__(self, instance: Json) -> None:
        self.names: list[str] = instance["elements"]
        self.number = {element: number for number, element in enumerate(self.names)}

    def column(self, entries: Iterable[str]) -> str:
        """A list with an entry for each element, beside its number and name."""
        labels = (f"{number}: {name(element)}" for number, element in enumerate(self.names))
        return annotated(zip(entries, labels, strict=True))

    def rationals(self, values: Iterable[Number]) -> str:
        return self.column(map(rational, values)) + "%Q"

    def hint(self, theorem: Theorem, members: Iterable[str]) -> str:
        """Define a set among the hints, and give its name."""
        numbers = (str(self.number[member]) for member in members)
        return theorem.hint("list Z", theorem.hint_list("Z", numbers))


def _define_groups(theorem: Theorem, elements: Elements, groups: Sequence[Json]) -> None:
    group_of = {member: g for g, group in enumerate(groups) for member in group["elements"]}
    if len(group_of) < sum(len(group["elements"]) for group in groups):
        raise InputError("instance.matroid.groups", "an element is listed twice")
    numbers = (integer(group_of.get(element, _NO_GROUP)) for element in elements.names)
    theorem.define("Each element's group.", "given_groups : list Z", elements.column(numbers))


def _by_group(groups: Sequence[Json], entries: Iterable[str]) -> str:
    names = (f": {name(group['name'])}" if "name" in group else "" for group in groups)
    return annotated(zip(entries, (f"group {g}{named}" for g, named in enumerate(names))))


def _graphic(theorem: Theorem, elements: Elements, edges: Sequence[Sequence[str]]) -> str:
    at = {v: i for i, v in enumerate(dict.fromkeys(end for edge in edges for end in edge))}
    ends = (
        (f"({at[u]}, {at[v]})", f"{e}: {name(element)}, from {name(u)} to {name(v)}")
        for e, (element, (u, v)) in enumerate(zip(elements.names, edges, strict=True))
    )
    theorem.define("Each edge's ends.", "given_ends : list (Z * Z)", annotated(ends))
    return "[] (Graphic given_ends)"


def define_matroid(theorem: Theorem, elements: Elements, matroid: Json) -> None:
    """Define `instance` as this matroid, whose type is one of `TYPES`."""
    if matroid["type"] == "uniform":
        rule = f"[] (Uniform {integer(matroid['rank'])})"
    elif matroid["type"] == "graphic":
        rule = _graphic(theorem, elements, matroid["edges"])
    else:
        groups = matroid["groups"]
        _define_groups(theorem, elements, groups)
        if matroid["type"] == "partition":
            capacities = (integer(group["capacity"]) for group in groups)
            rule = f"given_groups (Partition\n  {_by_group(groups, capacities)})"
        else:
            limits = (f"({integer(g['minimum'])}, {integer(g['maximum'])})" for g in groups)
            rule = f"given_groups (Quota {integer(matroid['rank'])}\n  {_by_group(groups, limits)})"
    theorem.define("The matroid.", "instance : matroid", f"Matroid {len(elements.names)} {rule}")
