"""Instances from JSON."""

from __future__ import annotations

import json
import re
from collections import Counter
from collections.abc import Callable, Iterable
from functools import lru_cache, partial
from typing import Any

from gmpy2 import mpq

from certify.inputs.building.flows import require_valid_flow
from certify.inputs.building.json_matroids import read_matroid
from certify.inputs.cells.fields import Field, Records, WrittenNumber
from certify.models.instances import (
    Arc,
    AssignmentInstance,
    Category,
    Edge,
    FlowInstance,
    ItemList,
    MatroidInstance,
    Row,
    Score,
)
from certify.values.errors import InputError
from certify.values.numbers import nonnegative, quoted, rational, show
from certify.values.written import Notation

MATROID_KEYS = ("elements", "matroid", "weights", "x", "costs", "rows")
ASSIGNMENT_KEYS = ("machines", "jobs", "edges", "capacities")
FLOW_KEYS = ("source", "arcs", "demands")
RULE_KEYS = ("scores", "categories", "together", "apart")
_NOT_SPACE = re.compile(r"\S")
VECTOR_ROLES = {"weights": "weight", "x": "x", "costs": "cost"}


def parse_json(content: str) -> Any:
    """JSON values, with numbers kept as written and repeated keys refused.

    A record on each line is a list of records.
    """

    def fields(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        found = dict(pairs)
        if len(found) < len(pairs):
            [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
            raise InputError("", f"the key {quoted(key)} appears twice in one object")
        return found

    decoder = json.JSONDecoder(
        object_pairs_hook=fields,
        parse_int=lru_cache(256)(WrittenNumber),  # a matrix repeats a few
        parse_float=WrittenNumber,
        parse_constant=WrittenNumber,
    )
    try:
        values: list[Any] = []
        at = 0
        while start := _NOT_SPACE.search(content, at):
            if values and not (start[0] == "{" and isinstance(values[0], dict)):
                raise json.JSONDecodeError("Extra data", content, start.start())
            value, at = decoder.raw_decode(content, start.start())
            values.append(value)
        return values[0] if len(values) == 1 else values
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(place, f"not valid JSON: {_json_fault(content, error)}") from None
    except RecursionError:
        raise InputError("", "the JSON is nested too deeply") from None


def _json_fault(content: str, error: json.JSONDecodeError) -> str:
    """The parser's complaint, or the usual slip behind it."""
    before, rest = content[: error.pos].rstrip(), content[error.pos :]
    if before.endswith(",") and rest.startswith(("]", "}")):
        return f"remove the comma before {rest[0]}"
    if rest.startswith(("//", "/*", "#")):
        return "remove the comment"
    if rest.startswith("```"):
        return "remove the code fence (```)"
    if rest.startswith(("'", "“", "”")):
        return f'text needs plain double quotes ("), found {rest[0]}'
    return f"{error.msg.removesuffix(' at')}, found {quoted(rest[:20]) if rest else 'the end'}"


def _instance_field(data: Any) -> Field:
    root = Field(data)
    if "format" in root and "instance" in root and "kinds" in root["instance"]:
        cause = "is the model of a split, with its rules; give the file that it was made from"
        raise root["instance"].error(f"{cause}, or this one to `check`, `report` or `audit`")
    return root["instance"] if "format" in root and "instance" in root else root


def instance_from_json(data: Any) -> MatroidInstance | ItemList | AssignmentInstance | FlowInstance:
    """`from_json`, or the items in a certificate of teams."""
    root = _instance_field(data)
    is_roster = "scores" in root and set(root.value) <= {"elements", *RULE_KEYS}
    return _roster(root) if is_roster else from_json(data)


def from_json(data: Any) -> MatroidInstance | AssignmentInstance | FlowInstance:
    """The instance that JSON values describe. A certificate stands for its instance."""
    root = _instance_field(data)
    shapes = MATROID_KEYS, ASSIGNMENT_KEYS, FLOW_KEYS
    keys = max(shapes, key=lambda shape: sum(key in root for key in shape))
    root.only(*keys, *(() if keys is FLOW_KEYS else RULE_KEYS))
    try:
        if keys is ASSIGNMENT_KEYS:
            return _assignment(root)
        return _flow(root) if keys is FLOW_KEYS else _matroid_instance(root)
    except RecursionError:
        raise InputError("matroid", "is nested too deeply") from None


def _matroid_instance(root: Field) -> MatroidInstance:
    index = root["elements"].new_names()
    elements = list(index)

    vectors = {key: read_vector(root[key], len(elements)) for key in VECTOR_ROLES if key in root}
    notations = {VECTOR_ROLES[key]: notation_of(root[key].values()) for key in vectors}
    rules = _rule_columns(root, len(elements), "elements")
    if "weights" in vectors:
        weights = vectors["weights"]
        rules["scores"] = (Score("weight", weights, notations["weight"]), *rules["scores"])
        if refusal := first_negative(weights, "weights[{}]".format):
            rules["negative_weight"] = refusal
    elif rules["scores"]:
        _, vectors["weights"], notations["weight"] = rules["scores"][0]
    return MatroidInstance(
        elements,
        read_matroid(root["matroid"], elements) if "matroid" in root else None,
        vectors.get("weights"),
        vectors.get("x"),
        vectors.get("costs"),
        read_rows(root["rows"], lambda key: key.known(index, "element"))
        if "rows" in root
        else None,
        notations=notations,
        **rules,
    )


def notation_of(values: Iterable[Any]) -> Notation:
    """Of numbers from JSON or Python. Whatever prints with a slash is a fraction."""
    written = (value for value in values if type(value) not in (int, float, WrittenNumber))
    return Notation(fractions=any("/" in str(value) for value in written))


def first_negative(weights: list[mpq], place: Callable[[int], str]) -> InputError | None:
    """The refusal that a solver gives if it cannot take negative weights."""
    if min(weights, default=0) >= 0:
        return None
    e = next(e for e, weight in enumerate(weights) if weight < 0)
    return InputError(place(e), f"must not be negative, found {show(weights[e])}")


def _rule_columns(root: Field, size: int, noun: str) -> dict[str, Any]:
    """The fields of `Instance` that the keys of a roster give."""
    scores, refusal = [], None
    for column in root["scores"].items() if "scores" in root else ():
        listed = column.only("name", "weights")["weights"]
        weights = read_vector(listed, size, noun)
        scores.append(Score(column["name"].name(), weights, notation_of(listed.values())))
        refusal = refusal or first_negative(weights, partial("{}[{}]".format, listed.place))

    def category(column: Field) -> Category:
        listed = column.only("name", "values")["values"]
        given = ["" if value is None else value for value in listed.values()]
        if len(given) != size:
            raise listed.error(f"has {len(given)} entries for {size} {noun}")
        names = Field(given, listed.place).names()
        return Category(column["name"].name(), [name or None for name in names])

    columns = {key: tuple(map(category, root[key].items())) for key in RULE_KEYS[1:] if key in root}
    return {"scores": tuple(scores), "negative_weight": refusal, **columns}


def _roster(root: Field) -> ItemList:
    elements = list(root["elements"].new_names())
    rules = _rule_columns(root, len(elements), "elements")
    scores, categories = rules["scores"], rules.get("categories")
    return ItemList(
        elements,
        scores[0].values if scores else None,
        categories[0].values if categories else None,
        notations={"weight": scores[0].notation} if scores else {},
        **rules,
    )


def read_vector(field: Field, size: int, noun: str = "elements") -> list[mpq]:
    """A list with one number per element."""
    values = field.values()
    if len(values) != size:
        raise field.error(f"has {len(values)} entries for {size} {noun}")
    return rationals(values, lambda at: f"{field.place}[{at}]")


def rationals(values: list[Any], place: Callable[[int], str]) -> list[mpq]:
    try:
        return list(map(rational, values))
    except InputError:  # again, now paying for the places
        return [rational(value, place(at)) for at, value in enumerate(values)]


def read_rows(field: Field, element: Callable[[Field], int]) -> list[Row]:
    """The matrix W. `element` finds the element that a key of `entries` names."""
    rows = []
    for row in field.items():
        row.only("name", "entries", "lower", "upper")
        entries: dict[int, mpq] = {}
        for key, entry in row["entries"].entries():
            if (e := element(key)) in entries:
                raise key.error("this element is listed twice")
            entries[e] = entry.number(nonnegative)
        rows.append(Row(row["name"].name(), entries, row.optional("lower"), row.optional("upper")))
    return rows


def _assignment(root: Field) -> AssignmentInstance:
    machines, jobs = root["machines"].new_names(), root["jobs"].new_names()
    records = Records(root["edges"], "machine", "job", "x", "size", "cost")
    columns = (
        records.column("machine", lambda field: field.known(machines, "machine")),
        records.column("job", lambda field: field.known(jobs, "job")),
        records.column("size", lambda field: field.number(nonnegative)),
    )
    edges = list(map(Edge, *columns, records.optional("x"), records.optional("cost")))
    first: dict[tuple[int, int], int] = {}
    for e, edge in enumerate(edges):
        if (earlier := first.setdefault((edge.machine, edge.job), e)) != e:
            raise records[e].error(f"repeats the machine and job of edges[{earlier}]")
        if (edge.x is None) != (edges[0].x is None):
            raise records[e].error("differs from edges[0]: give 'x' on every edge or on none")
    capacities = None
    if "capacities" in root:
        limits = root["capacities"]
        given = {m.known(machines, "machine"): c.number(nonnegative) for m, c in limits.entries()}
        for name, machine in machines.items():
            if machine not in given:
                raise limits.error(f"the machine {quoted(name)} has no capacity")
        capacities = [given[machine] for machine in machines.values()]
    notations = {key: notation_of(records.written(key)) for key in ("size", "x", "cost")}
    rules = _rule_columns(root, len(jobs), "jobs")
    return AssignmentInstance(
        list(machines), list(jobs), edges, capacities, notations=notations, **rules
    )


def _flow(root: Field) -> FlowInstance:
    records = Records(root["arcs"], "from", "to", "flow", "cost")
    ends = records.column("from", Field.name), records.column("to", Field.name)
    flows = records.column("flow", lambda field: field.number(nonnegative))
    arcs = list(map(Arc, *ends, flows, records.optional("cost")))
    demands = {key.name(): d.number(nonnegative) for key, d in root["demands"].entries()}
    notations = {key: notation_of(records.written(key)) for key in ("flow", "cost")}
    notations["demand"] = notation_of(root["demands"].value.values())
    instance = FlowInstance(root["source"].name(), arcs, demands, notations=notations)
    require_valid_flow(instance)
    return instance
