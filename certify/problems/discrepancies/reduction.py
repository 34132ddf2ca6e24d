"""A weighted carpool instance as a flow with the same least discrepancy."""

from __future__ import annotations

from typing import Unpack

from gmpy2 import mpq

from certify import inputs
from certify.models.instances import Arc, AssignmentInstance, FlowInstance
from certify.problems.discrepancies.assignments import require_shares
from certify.values.errors import InputError
from certify.values.numbers import quoted, show


def carpool_to_flow(
    problem: inputs.Problem, **reading: Unpack[inputs.ReadingKeywords]
) -> FlowInstance:
    """The flow whose arcs carry an assignment's prefix loads. Sizes must not depend on machines.

    Each machine is a chain from the source through its jobs, last job first, with an exit to each
    job's terminal. The exits are measured too: one is off by at most the largest size, so both
    least discrepancies agree whenever either reaches that size. Jobs of size 0 are left out.
    """
    instance = inputs.load(problem, **reading)
    inputs.require_no_rules(instance)
    if not isinstance(instance, AssignmentInstance):
        raise InputError("instance", "the reduction needs an assignment")
    x = require_shares(instance)
    sizes: dict[int, mpq] = {}
    for edge in instance.edges:
        if (size := sizes.setdefault(edge.job, edge.size)) != edge.size:
            cause = f"has sizes {show(size)} and {show(edge.size)}, but a carpool job has one size"
            raise InputError(f"job {quoted(instance.jobs[edge.job])}", cause)
    terminals = {job: f"job {instance.jobs[job]}" for job in sorted(sizes) if sizes[job]}
    chains: list[list[tuple[int, mpq, mpq | None]]] = [[] for _ in instance.machines]
    for edge, share in sorted(zip(instance.edges, x), key=lambda pair: -pair[0].job):
        if edge.size:
            cost = None if edge.cost is None else edge.cost / edge.size
            chains[edge.machine].append((edge.job, edge.size * share, cost))
    arcs: list[Arc] = []
    for machine, chain in enumerate(chains):
        tail, load = "source", sum((amount for _, amount, _ in chain), mpq(0))
        for job, amount, cost in chain:
            # Numbers keep these vertices distinct, whatever the names hold.
            head = f"machine {machine} to job {job}"
            arcs += Arc(tail, head, load), Arc(head, terminals[job], amount, cost)
            tail, load = head, load - amount
    return FlowInstance("source", arcs, {name: sizes[job] for job, name in terminals.items()})
