"""A verified certificate's instance, whole, as tables."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from gmpy2 import mpq

from certify.answers.certificate import Json
from certify.reports.content import PageTable, Value, formula, linear
from certify.values.display import counted

# A sentence, and the table that it introduces.
Captioned = tuple[str, PageTable | None]
Column = tuple[str, Sequence[Any], Callable[[Any], Value]]

_PLAIN_MATROIDS = {
    "uniform": "is uniform of rank {rank}",
    "partition": "is a partition matroid with these groups",
    "laminar": "is a laminar matroid with these groups",
    "quota": "has the sets of {rank} elements that meet these quotas as its bases",
    "graphic": "is graphic",
    "linear": "is linear over {field}",
    "transversal": "is transversal",
    "bases": "has these bases",
    "circuits": "has these circuits",
    "oracle": "is given by a Python function",
    "dual": "is the dual of {inner}",
    "truncation": "is the truncation of {inner} to rank {rank}",
    "minor": "is a minor of {inner}",
    "sum": "is the direct sum of {inner}1, {inner}2 and so on",
}
_PER_ELEMENT: dict[str, tuple[str, Callable[[Any], Value]]] = {
    "edges": ("ends", list),
    "columns": ("vector", lambda column: list(map(mpq, column))),
    "neighbours": ("neighbours", list),
}


def _by_columns(*columns: Column) -> PageTable:
    titles, lists, readers = zip(*columns)
    rows = ([read(value) for read, value in zip(readers, row)] for row in zip(*lists))
    return PageTable(titles, rows, len(lists[0]))


def _records(records: Sequence[Json], **readers: Callable[[Any], Value]) -> PageTable:
    """A column for each field that some record has."""
    keys = [key for key in readers if any(key in record for record in records)] or list(readers)
    rows = ([readers[key](r[key]) if key in r else "" for key in keys] for r in records)
    return PageTable(keys, rows, len(records))


def instance_tables(instance: Json) -> Iterator[Captioned]:
    if "elements" in instance:
        yield from _elements(instance)
        yield from _model(instance) if "kinds" in instance else ()
    elif "arcs" in instance:
        arcs = _records(instance["arcs"], **{"from": str, "to": str, "flow": mpq, "cost": mpq})
        yield f"A flow on {counted(arcs.count, 'arc')} from the source {instance['source']}.", arcs
        demands = instance["demands"]
        columns = ("terminal", list(demands), str), ("demand", list(demands.values()), mpq)
        yield "The demands.", _by_columns(*columns)
    elif "jobs" in instance:
        order = {job: at for at, job in enumerate(instance["jobs"])}
        listed = sorted(instance["edges"], key=lambda edge: order[edge["job"]])
        machines = counted(len(instance["machines"]), "machine")
        sizes = f"{counted(len(order), 'job')}, in order, on {machines}."
        yield sizes, _records(listed, job=str, machine=str, size=mpq, x=mpq, cost=mpq)
        if capacities := instance.get("capacities"):
            rows = [(machine, mpq(capacity)) for machine, capacity in capacities.items()]
            yield "The capacities.", PageTable.of(("machine", "capacity"), rows)
    elif "rung_share" in instance:
        formulas = [(key, formula(forms)) for key, forms in instance.items() if key != "family"]
        yield f"The family {instance['family']}.", PageTable.of(("number", "formula"), formulas)
    else:
        amounts = [
            (e.replace(">", " → "), linear(terms)) for e, terms in instance["amounts"].items()
        ]
        yield "The edges of one gadget.", PageTable.of(("edge", "amount"), amounts)
        items = [(item, linear(terms)) for item, terms in instance["sizes"].items()]
        yield "Its items.", PageTable.of(("item", "size"), items)


def _model(instance: Json) -> Iterator[Captioned]:
    """The whole model, beside its elements."""

    def listed(entries: Json | list[str]) -> Value:
        pairs = entries.items() if isinstance(entries, dict) else zip(instance["elements"], entries)
        return [f"{name}: {value}" for name, value in pairs]

    def records(rows: list[Json], **own: Callable[[Json], Value]) -> PageTable:
        return PageTable(
            ["number", *own],
            ([at, *(read(row) for read in own.values())] for at, row in enumerate(rows)),
            len(rows),
        )

    def rest(row: Json) -> str:
        return "; ".join(f"{key} {value}" for key, value in row.items() if key != "name").replace(
            "'", ""
        )

    def name(row: Json) -> str:
        return str(row["name"])

    if "copies" in instance:
        rows = [[name, *own] for name, own in zip(instance["elements"], instance["copies"])]
        yield "The copies.", PageTable.of(("element", "least", "most", "in one part"), rows)
    yield "The kinds of part.", records(instance["kinds"], name=name, data=rest)
    yield (
        "The columns.",
        records(instance["columns"], name=name, entries=lambda row: listed(row["entries"])),
    )
    yield "The rules.", records(instance["rules"], name=name, data=rest)
    yield "The objectives, in order.", records(instance["objectives"], name=name, data=rest)


def _own_columns(matroid: Json) -> list[Column]:
    return [
        (title, matroid[key], read) for key, (title, read) in _PER_ELEMENT.items() if key in matroid
    ]


def _elements(instance: Json) -> Iterator[Captioned]:
    elements, matroid = instance["elements"], instance.get("matroid", {})
    vectors = ("weight", "weights"), ("x", "x"), ("cost", "costs")
    columns: list[Column] = [("element", elements, str), *_own_columns(matroid)]
    columns += [(title, instance[key], mpq) for title, key in vectors if key in instance]
    columns += [(score["name"], score["weights"], mpq) for score in instance.get("scores", ())]
    for key, note in ("categories", ""), ("together", " (together)"), ("apart", " (apart)"):
        columns += [(own["name"] + note, own["values"], str) for own in instance.get(key, ())]
    yield f"{counted(len(elements), 'element')}, in order.", _by_columns(*columns)
    if matroid:
        yield from _matroid(matroid, elements, "M")
    if other := instance.get("other"):
        yield from _matroid(other["matroid"], other["elements"], "N")
    if rows := instance.get("rows"):

        def entries(listed: Json) -> Value:
            return [f"{name}: {size}" for name, size in listed.items()]

        yield "The rows.", _records(rows, name=str, lower=mpq, upper=mpq, entries=entries)


def _matroid(matroid: Json, elements: list[str], symbol: str) -> Iterator[Captioned]:
    """The outermost matroid is M; its columns are in the table of elements already."""
    kind, inner = matroid["type"], f"{symbol}." if matroid["type"] == "sum" else f"{symbol}′"
    field = "Q" if matroid.get("field") == "Q" else f"GF({matroid.get('field')})"
    words = _PLAIN_MATROIDS[kind].format(rank=matroid.get("rank"), field=field, inner=inner)
    table = None
    if "groups" in matroid:
        counts = dict.fromkeys(("minimum", "maximum", "capacity"), int)
        table = _records(matroid["groups"], name=str, **counts, elements=list)
    elif kind in ("bases", "circuits"):
        table = _by_columns(("elements", matroid[kind], list))
    elif kind == "minor":
        table = PageTable.of(("contracted", "deleted"), [(matroid["contract"], matroid["delete"])])
    elif symbol != "M" and (_own_columns(matroid) or "." in symbol):
        table = _by_columns(("element", elements, str), *_own_columns(matroid))
    yield f"The matroid {symbol} {words}.", table
    if "of" in matroid:
        yield from _matroid(matroid["of"], matroid.get("elements", elements), inner)
    for at, summand in enumerate(matroid.get("summands", ()), 1):
        yield from _matroid(summand["matroid"], summand["elements"], f"{inner}{at}")
