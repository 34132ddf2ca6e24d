"""The four kinds of table as instances: items, graphs, assignments and flows."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import replace

from gmpy2 import mpq

from certify.ground.display import counted, listing
from certify.ground.errors import InputError
from certify.ground.names import index_names, name_of, numbered_apart, suggestion
from certify.ground.numbers import quoted, show
from certify.ground.written import Notation
from certify.inputs.building.flows import require_valid_flow
from certify.inputs.cells.grid import Grid
from certify.inputs.options import ReadOptions
from certify.inputs.tables.amounts import Amounts, read_amounts
from certify.inputs.tables.lookalikes import settled_names
from certify.inputs.tables.table import Table
from certify.inputs.tables.totals import notice_unlabelled_total, settle_totals
from certify.inputs.tables.units import share_unit
from certify.things.instances import (
    Arc,
    AssignmentInstance,
    Category,
    Edge,
    FlowInstance,
    ItemList,
    MatroidInstance,
    Score,
)
from certify.things.matroids import Graphic
from certify.things.matroids.graphic import edge_names

Loaded = MatroidInstance | ItemList | AssignmentInstance | FlowInstance

_NOUNS = {"items": "items", "graph": "a graph", "assignment": "an assignment", "flow": "a flow"}
_CAPACITY = "capacity", "capacities", "limit", "kapazität"
# How the note begins that a command which needs no weights may leave out.
NO_WEIGHTS = "No column gives weights"


def from_grid(grid: Grid, options: ReadOptions) -> Loaded:
    """The instance in a grid. Its notes list every decision that reading it took."""
    table = Table(grid, options)
    if options.maximise is None and table.layout.profits() is not None:
        maximised: Loaded | InputError
        try:
            maximised = from_grid(replace(grid), replace(options, maximise=True))
        except InputError as error:
            maximised = error
        return replace(_from_guess(table), maximised=maximised)
    return _from_guess(table)


def _from_guess(table: Table) -> Loaded:
    grid, options = table.grid, table.options
    try:
        return _from_table(table)
    except InputError as error:
        if options.kind or table.kind != "items" or not table.layout.roles("entry"):
            raise
        # It was only a guess that these are a matrix's entries, and the names may still serve.
        no_matrix = f"It is no matrix of numbers: {error}"
    try:
        items = _from_table(Table(grid, options, guess_matrix=False))
    except InputError as error:
        raise InputError(error.place, f"{error.cause}. {no_matrix}") from None
    return replace(items, notes=(*items.notes, f"{no_matrix}."))


def _from_table(table: Table) -> Loaded:
    if table.options.source_vertex is not None and table.kind != "flow":
        raise InputError("--source-vertex", f"is for flows, but this is {_NOUNS[table.kind]}")
    settle_totals(table)
    amounts = read_amounts(table)
    notice_unlabelled_total(table, amounts)
    if table.kind == "flow":
        share_unit(table, amounts, "flow", "demand")
    elif table.kind == "assignment" and not table.options.unit_weights:
        share_unit(table, amounts, "size", "capacity")
    build = {"items": _items, "graph": _graph, "assignment": _assignment, "flow": _flow}
    weightless = table.kind in ("items", "graph") and not {"weight", "x", "entry"} & set(amounts)
    advice = [no_weights(table.layout.unused_numbers())] if weightless else []
    by_job = table.layout.row_is == "job"
    instance: Loaded = (_jobs_by_machines if by_job else build[table.kind])(table, amounts)
    notes = []
    if table.remarks:
        noun = "a matrix" if table.kind == "items" and "entry" in amounts else _NOUNS[table.kind]
        notes.append(f"Read as {noun}: {'; '.join(dict.fromkeys(table.remarks))}.")
    return replace(
        instance,
        notes=(*notes, *advice),
        table=table.as_written(),
        notations=amounts.notations,
        negative_weight=amounts.negative_weight,
        weights_are_costs=table.layout.weights_are_costs(),
    )


def no_weights(spare: list[str]) -> str:
    """--unit-weights is not offered first where it would drop the `spare` columns of numbers."""
    if spare:
        named = listing([quoted(heading) for heading in spare])
        how = "--weight-column NAME names one, and --unit-weights makes each 1 instead"
        return f"{NO_WEIGHTS} by its heading, though {named} may; {how}."
    return f"{NO_WEIGHTS}; --unit-weights makes each 1."


def _distinct_names(table: Table, role: str = "name") -> list[str]:
    names = table.names(role)
    if len(set(names)) == len(names):
        return names
    if table.options.number_duplicates:
        table.remarks.append("repeated names numbered #2, #3 and so on")
        return numbered_apart(names)
    first: dict[str, int] = {}
    at = next(at for at, name in enumerate(names) if first.setdefault(name, at) != at)
    cause = f"duplicate name {quoted(names[at])}, also in {table.row(first[names[at]])}"
    remedies = "--number-duplicates keeps both", "--name-column NAME names another column"
    raise table.error(at, role, cause, *remedies[: 1 + (role == "name")])


def _items(table: Table, amounts: Amounts) -> Loaded:
    labels = _own_labels(table)
    if "name" in table.cells:
        names = _distinct_names(table)
    elif labels:
        names = list(map(name_of, labels))
    else:
        names = [f"{table.grid.unit} {number}" for number in table.numbers]
        table.remarks.append(f"items named by their {table.grid.unit}s")

    def scores(role: str) -> tuple[Score, ...]:
        keys = table.layout.roles(role)
        return tuple(Score(table.layout.heading(k), amounts[k], amounts.notations[k]) for k in keys)

    categories = _categories(table, "group")
    for heading, values in categories:
        if None in values:
            where = f" of {quoted(heading)}" if len(categories) > 1 else ""
            table.remarks.append(f"{counted(values.count(None), 'item')} in no group{where}")
    return ItemList(
        names,
        amounts.get("weight"),
        categories[0].values if categories else None,
        amounts.get("x"),
        amounts.get("cost"),
        scores=scores("weight"),
        categories=categories,
        together=_categories(table, "together"),
        apart=_categories(table, "apart"),
        matrix=scores("entry"),
        hints=tuple(table.layout.hints()),
        labels=labels,
    )


def _own_labels(table: Table) -> list[Hashable] | None:
    """A Python caller's objects in the column of names, or else those for the rows."""
    grid = table.grid
    if grid.values is None or table.layout.name_parts:
        return None
    rows = [table.start + position for position in table.positions]
    if (column := table.columns.get("name")) is None:
        return [(grid.labels or range(len(grid.values)))[at] for at in rows]
    given = [next(iter(grid.values[at][column:]), None) for at in rows]
    labels = [str.__str__(label) if isinstance(label, str) else label for label in given]
    try:
        distinct = len(set(labels)) == len(set(map(name_of, labels))) == len(labels)
    except TypeError:  # such as a list, which can label nothing
        distinct = False
    return labels if distinct else None


def _categories(table: Table, role: str) -> tuple[Category, ...]:
    columns = []
    for key in table.layout.roles(role):
        (given,) = settled_names(table, key, optional=key)
        columns.append(Category(table.layout.heading(key), [name or None for name in given]))
    return tuple(columns)


def _graph(table: Table, amounts: Amounts) -> Loaded:
    table.release_rows()
    ends = settled_names(table, "source", "target")
    table.cells = {role: table.cells[role] for role in {"name"} & set(table.cells)}
    names = None
    if "name" in table.cells:
        given = table.cells["name"]
        insisted = "name" in table.options.named_columns() or table.options.number_duplicates
        if insisted or (all(given) and len(set(given)) == len(given)):
            names = _distinct_names(table)
        else:
            table.remarks.append("edges named by their ends, since names repeat or are missing")
    graph = Graphic(zip(*ends), names or edge_names(zip(*ends)))
    table.remarks += graph_remarks(graph, table.grid.directed, table.grid.vertex_count)
    weights, x, costs = map(amounts.get, ("weight", "x", "cost"))
    return MatroidInstance(graph.elements, graph, weights, x, costs)


def graph_remarks(graph: Graphic, directed: bool, vertex_count: int) -> list[str]:
    """What a graph's forests do not keep of it."""
    remarks = []
    if directed:
        arcs = set(zip(graph.tails, graph.heads))
        opposite = any(u != v and (v, u) in arcs for u, v in arcs)
        remarks.append("directions ignored" + ", so opposite arcs are parallel edges" * opposite)
    if (lonely := vertex_count - len(graph.vertices)) > 0:
        remarks.append(f"{counted(lonely, 'vertex', 'vertices')} without edges left out")
    return remarks


def _per_name(table: Table, role: str, names: list[str], values: list[mpq]) -> dict[str, mpq]:
    """A number that belongs to a machine or a vertex: written once, or the same on each row."""
    first: dict[str, int] = {}
    for at, (name, value) in enumerate(zip(names, values)):
        if value is not None and values[earlier := first.setdefault(name, at)] != value:
            raise InputError(
                table.place(at, role),
                f"the {role} of {quoted(name)} is {show(value)} here, "
                f"but {show(values[earlier])} in {table.row(earlier)}",
            )
    return {name: values[at] for name, at in first.items()}


def _is_edge(table: Table, amounts: Amounts, at: int, role: str, side: str) -> bool:
    """False for a row that leaves `role` empty, and gives nothing but its `side` number."""
    if table.cells[role][at]:
        return True
    filled = [key for key in amounts if key in table.cells and amounts[key][at] is not None]
    if filled != [side]:
        raise table.error(at, role, f"the {role} is missing")
    return False


def _assignment(table: Table, amounts: Amounts) -> Loaded:
    (machine_names,) = settled_names(table, "machine")
    (job_names,) = settled_names(table, "job", optional="job")
    machines = {name: m for m, name in enumerate(dict.fromkeys(machine_names))}
    jobs = {name: j for j, name in enumerate(dict.fromkeys(filter(None, job_names)))}
    absent = [None] * len(table)
    numbers = zip(amounts["size"], amounts.get("x", absent), amounts.get("cost", absent))
    first: dict[tuple[str, str], int] = {}
    edges = []
    for at, (machine, job, given) in enumerate(zip(machine_names, job_names, numbers)):
        if not _is_edge(table, amounts, at, "job", "capacity"):
            continue
        if (earlier := first.setdefault((machine, job), at)) != at:
            cause = f"{quoted(job)} on {quoted(machine)} is also in {table.row(earlier)}"
            raise table.error(at, "job", cause)
        edges.append(Edge(machines[machine], jobs[job], *given))
    capacities = None
    if limits := _per_name(table, "capacity", machine_names, amounts.get("capacity", [])):
        for name in machines:
            if name not in limits:
                place = table.place(machine_names.index(name), "capacity")
                raise InputError(place, f"the machine {quoted(name)} has no capacity")
        capacities = [limits[name] for name in machines]
    table.drop([at for at, job in enumerate(job_names) if not job])
    return AssignmentInstance(list(machines), list(jobs), edges, capacities)


def _jobs_by_machines(table: Table, amounts: Amounts) -> Loaded:
    """An empty cell keeps a job off a machine. A row named "capacity" gives their limits."""
    roles, names = table.layout.roles("entry"), _distinct_names(table, "job")
    machines = list(index_names(map(table.layout.heading, roles), "machines"))
    notations = [amounts.notations[role] for role in roles if any(amounts[role])] or [Notation()]
    if len({(notation.unit, notation.seconds) for notation in notations}) > 1:
        raise InputError("", "the machines' columns are in different units; write all in one")
    rows = dict(zip(names, zip(*(amounts[role] for role in roles))))
    capacities = None
    if limits := [at for at, name in enumerate(names) if name.casefold() in _CAPACITY][:1]:
        capacities = list(rows.pop(names[limits[0]]))
        if None in capacities:
            raise InputError(
                table.place(limits[0], roles[capacities.index(None)]), "the capacity is missing"
            )
        table.remarks.append(f"{table.row(limits[0])} as capacities")
        table.drop(limits)
    edges = []
    for job, sizes in enumerate(rows.values()):
        if all(size is None for size in sizes):
            raise table.error(job, "job", "no machine has a size for this job")
        edges += [Edge(m, job, size) for m, size in enumerate(sizes) if size is not None]
    if barred := len(rows) * len(machines) - len(edges):
        table.remarks.append(
            f"a job kept off a machine by {counted(barred, 'cell')} without a size"
        )
    amounts.notations = {"size": notations[0]}
    return AssignmentInstance(machines, list(rows), edges, capacities)


def _flow(table: Table, amounts: Amounts) -> Loaded:
    tails, heads = settled_names(table, "source", "target", optional="source")
    costs = amounts.get("cost", [None] * len(table))
    arcs = [
        Arc(*given)
        for at, given in enumerate(zip(tails, heads, amounts["flow"], costs))
        if _is_edge(table, amounts, at, "source", "demand")
    ]
    kept = {end: mpq(0) for arc in arcs for end in (arc.tail, arc.head)}
    for arc in arcs:
        kept[arc.tail] -= arc.flow
        kept[arc.head] += arc.flow
    source = _source(kept, table.options.source_vertex)
    demands = _per_name(table, "demand", heads, amounts.get("demand", []))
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
