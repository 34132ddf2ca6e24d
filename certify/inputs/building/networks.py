"""A networkx graph as an instance. Its edges' attributes are its columns."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from certify.inputs.building.json_instances import VECTOR_ROLES
from certify.inputs.building.table_instances import from_grid, graph_remarks
from certify.inputs.building.vectors import with_vector
from certify.inputs.columns.choosing import require_columns
from certify.inputs.columns.headings import find_column, is_rule
from certify.inputs.formats.values import grid_of
from certify.inputs.options import RULES, ReadOptions, plain_role
from certify.models.instances import MatroidInstance
from certify.models.matroids import Graphic
from certify.values.errors import InputError
from certify.values.numbers import quoted

_APPLICABLE = {"columns", "unit_weights", "similar_names"}
_APPLICABLE |= {f"{role}_column" for role in ("weight", *RULES)}
_RULE_FIELDS = "categories", "together", "apart", "marks", "links", "counts"


def from_network(graph: Any, options: ReadOptions) -> MatroidInstance:
    """Edges have the weights of their attribute `weight`, or of those that an option names."""
    named = options.named_columns()
    for option in options.given():
        if option not in _APPLICABLE:
            raise InputError(option, "does not apply to a networkx graph")
    if unknown := {role for role in named if not is_rule(role)} - set(VECTOR_ROLES.values()):
        cause = f"a graph's edges have weights, x, cost and rules; found {quoted(min(unknown))}"
        raise InputError("columns", cause)
    forests = Graphic(graph)
    remarks = graph_remarks(forests, graph.is_directed(), len(graph))
    notes = (f"Read as a graph: {'; '.join(remarks)}.",) if remarks else ()
    instance = MatroidInstance(forests.elements, forests, notes=notes)
    if any(plain_role(role) in RULES for role in named):
        instance = _with_rules(instance, graph, options)
    for key, role in VECTOR_ROLES.items():
        if role in named:
            instance = with_vector(instance, forests, key, named[role])
    for role in filter(lambda role: role.startswith("weight#"), named):
        other = with_vector(instance, forests, "weights", named[role])
        refusal = instance.negative_weight or other.negative_weight
        scores = (*instance.scores, other.scores[0])
        instance = replace(instance, scores=scores, negative_weight=refusal)
    if options.unit_weights:
        return with_vector(instance, forests, "weights", [1] * forests.size)
    taken = "weight" in named or "weight" in (named[role] for role in named if is_rule(role))
    if taken or not any("weight" in data for *_, data in graph.edges(data=True)):
        return instance
    try:
        weighted = with_vector(instance, forests, "weights", "weight")
        if weighted.negative_weight:
            raise weighted.negative_weight
    except InputError as error:  # the caller may have other weights, or need none
        note = f"The graph's own weights are used only if weights='weight' asks: {error}."
        return replace(instance, notes=(*instance.notes, note))
    return weighted


def _with_rules(instance: MatroidInstance, graph: Any, options: ReadOptions) -> MatroidInstance:
    """The attributes that rules name are read as a table of items. An absent one is empty."""
    attributes = [data for *_, data in graph.edges(data=True)]
    keys = {str(key): key for data in attributes for key in data}
    wanted: dict[str, list[str]] = {}
    used: dict[str, None] = {}
    for role, heading in options.named_columns().items():
        if plain_role(role) in RULES:
            wanted.setdefault(plain_role(role), []).append(heading)
            require_columns(list(keys), [heading])
            used |= dict.fromkeys(list(keys)[c] for c in find_column(list(keys), heading))
    columns = {name: [data.get(keys[name]) for data in attributes] for name in used}
    grid = grid_of({**columns, "": instance.elements}, first=0)
    reading = ReadOptions(
        kind="items",
        name_column=str(len(grid.header or ())),
        columns=wanted,
        unit_weights=True,
        totals="keep",
        similar_names=options.similar_names,
    )
    items = from_grid(replace(grid, unit="edge"), reading)
    return replace(instance, **{field: getattr(items, field) for field in _RULE_FIELDS})
