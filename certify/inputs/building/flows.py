"""What makes a flow an instance: positive demands, conservation and no directed cycle."""

from __future__ import annotations

from graphlib import CycleError, TopologicalSorter

from gmpy2 import mpq

from certify.models.instances import FlowInstance
from certify.values.display import listing
from certify.values.errors import InputError
from certify.values.numbers import quoted, show


def require_valid_flow(instance: FlowInstance) -> None:
    for terminal, demand in instance.demands.items():
        if demand <= 0 or terminal == instance.source:
            cause = f"must be positive, found {show(demand)}" if demand <= 0 else "is the source"
            raise InputError(f"demands[{quoted(terminal)}]", cause)
    order: TopologicalSorter[str] = TopologicalSorter()
    inflow = dict.fromkeys(instance.vertices, mpq(0))
    outflow = dict(inflow)
    for arc in instance.arcs:
        order.add(arc.head, arc.tail)
        outflow[arc.tail] += arc.flow
        inflow[arc.head] += arc.flow
    try:
        order.prepare()
    except CycleError as error:
        raise InputError(
            "arcs", f"a directed cycle runs through {listing(error.args[1])}"
        ) from None
    for vertex in instance.vertices[1:]:
        demand = instance.demands.get(vertex, mpq(0))
        if inflow[vertex] != outflow[vertex] + demand:
            raise InputError(
                f"vertex {quoted(vertex)}",
                f"flow is not conserved: {show(inflow[vertex])} comes in, "
                f"{show(outflow[vertex])} goes out, and its demand is {show(demand)}",
            )
