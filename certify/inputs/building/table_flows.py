"""A table of arcs as a flow."""

from __future__ import annotations

from gmpy2 import mpq

from certify.inputs.building.flows import require_valid_flow
from certify.inputs.tables.amounts import AmountsByRole
from certify.inputs.tables.keys import is_edge, per_name
from certify.inputs.tables.lookalikes import settled_names
from certify.inputs.tables.table import Table
from certify.models.instances import Arc, FlowInstance
from certify.values.display import counted, listing
from certify.values.errors import InputError
from certify.values.names import suggestion
from certify.values.numbers import quoted, show


def from_arcs(table: Table, amounts: AmountsByRole) -> FlowInstance:
    tails, heads = settled_names(table, "source", "target", optional=["source"])
    costs = amounts.get("cost", [None] * len(table))
    arcs = [
        Arc(*given)
        for at, given in enumerate(zip(tails, heads, amounts["flow"], costs))
        if is_edge(table, amounts, at, "source", "demand")
    ]
    kept = {end: mpq(0) for arc in arcs for end in (arc.tail, arc.head)}
    for arc in arcs:
        kept[arc.tail] -= arc.flow
        kept[arc.head] += arc.flow
    source = _source(kept, table.options.source_vertex)
    demands = per_name(table, "demand", heads, amounts.get("demand", []))
    if not demands:
        demands = kept
        terminals = counted(sum(amount > 0 for amount in kept.values()), "terminal")
        table.remarks.append(f"source {quoted(source)}; {terminals}, each demanding what it keeps")
    instance = FlowInstance(source, arcs, {name: d for name, d in demands.items() if d > 0})
    require_valid_flow(instance)
    table.drop([at for at, tail in enumerate(tails) if not tail])
    return instance


def _source(kept: dict[str, mpq], given: str | None) -> str:
    if given is not None:
        if given not in kept:
            cause = f"unknown vertex {quoted(given)}{suggestion(given, kept)}"
            raise InputError("--source-vertex", cause)
        return given
    senders = [vertex for vertex, amount in kept.items() if amount < 0]
    if len(senders) != 1:
        some = listing([f"{quoted(vertex)} by {show(-kept[vertex])}" for vertex in senders], 100)
        raise InputError(
            "",
            f"a flow has one source, but more leaves than enters at {some or 'no vertex'}; "
            "--source-vertex NAME names it, and --kind graph reads the table as a graph",
        )
    return senders[0]
