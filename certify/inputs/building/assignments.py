"""A table of jobs and machines as an assignment."""

from __future__ import annotations

from dataclasses import replace

from gmpy2 import mpq

from certify.inputs.building.rule_columns import rule_columns
from certify.inputs.tables.amounts import AmountsByRole
from certify.inputs.tables.keys import distinct_names, is_edge, per_name
from certify.inputs.tables.lookalikes import settled_names
from certify.inputs.tables.table import Table
from certify.models.instances import AssignmentInstance, Edge
from certify.values.display import counted
from certify.values.errors import InputError
from certify.values.names import index_names, name_of
from certify.values.numbers import quoted
from certify.values.written import Notation

_CAPACITY = "capacity", "capacities", "limit", "kapazität", "places"


def from_pairs(table: Table, amounts: AmountsByRole) -> AssignmentInstance:
    (machine_names,) = settled_names(table, "machine")
    (job_names,) = settled_names(table, "job", optional=["job"])
    machines = {name: m for m, name in enumerate(dict.fromkeys(machine_names))}
    jobs = {name: j for j, name in enumerate(dict.fromkeys(filter(None, job_names)))}
    absent = [None] * len(table)
    numbers = zip(amounts["size"], amounts.get("x", absent), amounts.get("cost", absent))
    first: dict[tuple[str, str], int] = {}
    edges = []
    for at, (machine, job, given) in enumerate(zip(machine_names, job_names, numbers)):
        if not is_edge(table, amounts, at, "job", "capacity"):
            continue
        if (earlier := first.setdefault((machine, job), at)) != at:
            cause = f"{quoted(job)} on {quoted(machine)} is also in {table.row(earlier)}"
            raise table.error(at, "job", cause)
        edges.append(Edge(machines[machine], jobs[job], *given))
    capacities = None
    if limits := per_name(table, "capacity", machine_names, amounts.get("capacity", [])):
        for name in machines:
            if name not in limits:
                place = table.place(machine_names.index(name), "capacity")
                raise InputError(place, f"the machine {quoted(name)} has no capacity")
        capacities = [limits[name] for name in machines]
    rules = rule_columns(table, amounts, list(jobs), list(map(jobs.get, job_names)))
    table.drop([at for at, job in enumerate(job_names) if not job])
    return AssignmentInstance(list(machines), list(jobs), edges, capacities, **rules)


def from_matrix(table: Table, amounts: AmountsByRole) -> AssignmentInstance:
    """An empty cell keeps a job off a machine. A row named "capacity" gives their limits."""
    roles, options = table.layout.roles("entry"), table.options
    names = distinct_names(table, "job") if "job" in table.cells else _row_names(table)
    machines = list(index_names(map(table.layout.heading, roles), "machines"))
    notations = [amounts.notations[role] for role in roles if any(amounts[role])] or [Notation()]
    if len({(notation.unit, notation.seconds) for notation in notations}) > 1:
        raise InputError("", "the machines' columns are in different units; write all in one")
    rows = dict(zip(names, zip(*(amounts[role] for role in roles))))
    capacities = None
    if limits := [at for at, name in enumerate(names) if name.casefold() in _CAPACITY][:1]:
        capacities = list(rows.pop(names[limits[0]]))
        for role, capacity in zip(roles, capacities):
            if capacity is None or capacity < 0:
                fault = "is missing" if capacity is None else "must not be negative"
                raise InputError(table.place(limits[0], role), f"the capacity {fault}")
        table.remarks.append(f"{table.row(limits[0])} as capacities")
    jobs = {name: j for j, name in enumerate(rows)}
    rules = rule_columns(table, amounts, list(jobs), list(map(jobs.get, names)))
    table.drop(limits)
    held, one = "cost" if options.costs else "size", mpq(1)
    edges = []
    for job, numbers in enumerate(rows.values()):
        given = [(m, number) for m, number in enumerate(numbers) if number is not None]
        if not given:
            raise table.error(
                job, next(iter(table.columns)), f"no machine has a {held} for this job"
            )
        if options.costs:
            edges += [Edge(m, job, one, None, -c if options.maximise else c) for m, c in given]
        else:
            edges += [Edge(m, job, size) for m, size in given]
    if barred := len(rows) * len(machines) - len(edges):
        cells = counted(barred, "cell")
        table.remarks.append(f"a job kept off a machine by {cells} without a {held}")
    amounts.notations = {held: replace(notations[0], profits=bool(options.maximise))}
    return AssignmentInstance(machines, list(jobs), edges, capacities, **rules)


def _row_names(table: Table) -> list[str]:
    if table.grid.values is not None:
        labels = table.grid.labels or range(len(table.grid.values))
        return [name_of(labels[table.start + position]) for position in table.positions]
    table.remarks.append(f"jobs named by their {table.grid.unit}s")
    return list(map(table.row, range(len(table))))
