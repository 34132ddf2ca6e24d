"""Copies of a gadget around its hubs, and the way back. Exact, and for any flow or assignment.

A gadget is an ordinary instance in which some machines, or some vertices next to the source,
are named as hubs. The copies share those and the source, and nothing else.
"""

from __future__ import annotations

import re
from dataclasses import replace
from typing import NamedTuple

from gmpy2 import mpq

from certify.inputs import Loaded
from certify.models.instances import Arc, AssignmentInstance, FlowInstance
from certify.values.errors import InputError
from certify.values.numbers import quoted

Copyable = AssignmentInstance | FlowInstance

_HUB = re.compile(r"hub[ _-]?\d*", re.IGNORECASE)


class Amplified(NamedTuple):
    gadget: Copyable
    copies: int

    def whole(self) -> Copyable:
        """Copy c calls its own parts NAME.c. In an assignment, the copies follow each other."""
        if isinstance(self.gadget, FlowInstance):
            return _flow(self.gadget, range(1, self.copies + 1))
        return _assignment(self.gadget, range(1, self.copies + 1))


def is_hub(name: str) -> bool:
    return bool(_HUB.fullmatch(name))


def hub_names(count: int) -> list[str]:
    return ["hub"] if count == 1 else [f"hub{number}" for number in range(1, count + 1)]


def hubs_of(gadget: Copyable) -> list[str]:
    if isinstance(gadget, FlowInstance):
        return [name for name in gadget.vertices[1:] if is_hub(name)]
    return [name for name in gadget.machines if is_hub(name)]


def require_gadget(gadget: Copyable) -> None:
    hubs, is_flow = hubs_of(gadget), isinstance(gadget, FlowInstance)
    if not hubs:
        part = "vertex" if is_flow else "machine"
        raise InputError("", f"no {part} is named hub (or hub1, hub2, ...) for copies to share")
    for hub in hubs:
        if isinstance(gadget, FlowInstance):
            tails = [arc.tail for arc in gadget.arcs if arc.head == hub]
            if tails != [gadget.source] or hub in gadget.demands:
                cause = "a hub has no demand, and one arc into it, which comes from the source"
                raise InputError(f"vertex {quoted(hub)}", cause)


def renamed(instance: Copyable, new: dict[str, str]) -> Copyable:
    """The instance with other names for some vertices, machines or jobs."""
    if isinstance(instance, AssignmentInstance):
        machines, jobs = ([new.get(n, n) for n in ns] for ns in (instance.machines, instance.jobs))
        return AssignmentInstance(machines, jobs, instance.edges)
    arcs = [Arc(new.get(a.tail, a.tail), new.get(a.head, a.head), a.flow) for a in instance.arcs]
    demands = {new.get(name, name): demand for name, demand in instance.demands.items()}
    return FlowInstance(new.get(instance.source, instance.source), arcs, demands)


def _flow(gadget: FlowInstance, copies: range) -> FlowInstance:
    hubs = hubs_of(gadget)
    own = [name for name in gadget.vertices[1:] if name not in hubs]
    arcs = [Arc(a.tail, a.head, a.flow * len(copies)) for a in gadget.arcs if a.head in hubs]
    demands: dict[str, mpq] = {}
    for copy in copies:
        names = {name: f"{name}.{copy}" for name in own}
        if gadget.source in names.values():
            raise InputError("source", f"{quoted(gadget.source)} is the name of a copied vertex")
        part = renamed(gadget, names)
        assert isinstance(part, FlowInstance)
        arcs += [arc for arc in part.arcs if arc.head not in hubs]
        demands |= part.demands
    return FlowInstance(gadget.source, arcs, demands)


def _assignment(gadget: AssignmentInstance, copies: range) -> AssignmentInstance:
    machines: dict[str, int] = {}
    edges, jobs = [], [f"{job}.{copy}" for copy in copies for job in gadget.jobs]
    for copy in copies:
        names = [name if is_hub(name) else f"{name}.{copy}" for name in gadget.machines]
        numbers = [machines.setdefault(name, len(machines)) for name in names]
        first = (copy - 1) * len(gadget.jobs)
        edges += [
            edge._replace(machine=numbers[edge.machine], job=first + edge.job, cost=None)
            for edge in gadget.edges
        ]
    return AssignmentInstance(list(machines), jobs, edges)


def recognised(instance: Loaded) -> Amplified | None:
    """The gadget of which `whole` makes exactly this instance, if there is one."""
    if not isinstance(instance, Copyable) or not (hubs := hubs_of(instance)):
        return None
    names = list(instance.demands if isinstance(instance, FlowInstance) else instance.jobs)
    if not (size := sum(name.endswith(".1") for name in names)):
        return None
    copies = len(names) // size
    first: Copyable
    if isinstance(instance, FlowInstance):
        arcs = [replace(a, flow=a.flow / copies) for a in instance.arcs if a.head in hubs]
        arcs += [arc for arc in instance.arcs if arc.head.endswith(".1")]
        first = FlowInstance(instance.source, arcs, {t: instance.demands[t] for t in names[:size]})
        own = first.vertices[1:]
    else:
        machines = [name for name in instance.machines if is_hub(name) or name.endswith(".1")]
        edges = [e for e in instance.edges if e.job < size and e.machine < len(machines)]
        first, own = AssignmentInstance(machines, names[:size], edges), [*machines, *names[:size]]
    found = Amplified(renamed(first, {name: name.removesuffix(".1") for name in own}), copies)
    return found if found.whole().to_json() == instance.to_json() else None
