"""The four kinds of table as instances: items, graphs, assignments and flows."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import replace

from certify.inputs.building.assignments import from_matrix, from_pairs
from certify.inputs.building.rule_columns import rule_columns, scores_of
from certify.inputs.building.suites import rules_on_files, with_files, without_files
from certify.inputs.building.table_flows import from_arcs
from certify.inputs.cells.grid import Grid
from certify.inputs.columns.headings import is_rule
from certify.inputs.options import ReadOptions
from certify.inputs.tables.accounting import (
    about_counts,
    mentions,
    read_names_as_links,
    require_no_unread_links,
)
from certify.inputs.tables.amounts import AmountsByRole, read_amounts
from certify.inputs.tables.keys import distinct_names
from certify.inputs.tables.lookalikes import settled_names
from certify.inputs.tables.table import Table
from certify.inputs.tables.totals import notice_unlabelled_total, settle_totals
from certify.inputs.tables.units import share_unit
from certify.models.instances import (
    AssignmentInstance,
    FlowInstance,
    ItemList,
    MatroidInstance,
)
from certify.models.matroids import Graphic
from certify.models.matroids.graphic import edge_names
from certify.values.display import counted, listing
from certify.values.errors import InputError
from certify.values.names import name_of
from certify.values.numbers import quoted

Loaded = MatroidInstance | ItemList | AssignmentInstance | FlowInstance

_NOUNS = {"items": "items", "graph": "a graph", "assignment": "an assignment", "flow": "a flow"}
# How the note begins that a command which needs no weights may leave out.
NO_WEIGHTS = "No column gives weights"


def from_grid(grid: Grid, options: ReadOptions) -> Loaded:
    """The instance in a grid. Its notes list every decision that reading it took."""
    if roles := rules_on_files(grid, options):
        return with_files(from_grid(grid, without_files(options, roles)), roles)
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
    build = {"items": _items, "graph": _graph, "assignment": from_pairs, "flow": from_arcs}
    weightless = table.kind in ("items", "graph") and not {"weight", "x", "entry"} & set(amounts)
    spare = table.layout.unused_numbers()
    ruled = any(map(is_rule, table.options.named_columns()))
    groups = [] if "group" in table.columns or table.kind != "items" else table.layout.repeating()
    spread = [table.layout.argument(c) for c in groups[:1]]
    advice = [no_weights(spare, *spread)] if weightless and (spare or not ruled) else []
    by_job = table.layout.row_is == "job"
    instance: Loaded = (from_matrix if by_job else build[table.kind])(table, amounts)
    notes = []
    if table.remarks:
        noun = "a matrix" if table.kind == "items" and "entry" in amounts else _NOUNS[table.kind]
        notes.append(f"Read as {noun}: {'; '.join(dict.fromkeys(table.remarks))}.")
    return replace(
        instance,
        notes=(*notes, *table.left_out(), *advice),
        unsettled_counts=about_counts(table, table.layout.quantities.possible),
        table=table.as_written(),
        notations=amounts.notations,
        negative_weight=amounts.negative_weight,
        weights_are_costs=table.layout.weights_are_costs(),
    )


def no_weights(spare: list[str], category: str = "") -> str:
    """--unit-weights is not offered first where it would drop the `spare` columns of numbers."""
    if spare:
        named = listing([quoted(heading) for heading in spare])
        how = "--weight-column NAME names one, and --unit-weights makes each 1 instead"
        return f"{NO_WEIGHTS} by its heading, though {named} may; {how}."
    spread = f", and --group-column {category} spreads that column's values" if category else ""
    return f"{NO_WEIGHTS}; --unit-weights makes each 1{spread}."


def _items(table: Table, amounts: AmountsByRole) -> Loaded:
    labels = _own_labels(table)
    if "name" in table.cells:
        names = distinct_names(table)
    elif labels:
        names = list(map(name_of, labels))
    else:
        names = [f"{table.grid.unit} {number}" for number in table.numbers]
        table.remarks.append(f"items named by their {table.grid.unit}s")

    read_names_as_links(table, names)
    rules = rule_columns(table, amounts, names)
    if question := about_counts(table, table.layout.quantities.likely):
        raise question
    if "name" in table.cells or table.grid.labels:
        require_no_unread_links(table, names)
    categories = rules["categories"]
    return ItemList(
        names,
        amounts.get("weight"),
        categories[0].values if categories else None,
        amounts.get("x"),
        amounts.get("cost"),
        matrix=scores_of(table, amounts, "entry"),
        hints=(*table.layout.hints(), *(mentions(table, names) if "name" in table.cells else ())),
        labels=labels,
        **rules,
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


def _graph(table: Table, amounts: AmountsByRole) -> Loaded:
    table.release_rows()
    ends = settled_names(table, "source", "target")
    table.cells = {role: c for role, c in table.cells.items() if role == "name" or is_rule(role)}
    names = None
    if "name" in table.cells:
        given = table.cells["name"]
        insisted = "name" in table.options.named_columns() or table.options.number_duplicates
        if insisted or (all(given) and len(set(given)) == len(given)):
            names = distinct_names(table)
        else:
            table.remarks.append("edges named by their ends, since names repeat or are missing")
    graph = Graphic(zip(*ends), names or edge_names(zip(*ends)))
    table.remarks += graph_remarks(graph, table.grid.directed, table.grid.vertex_count)
    rules = rule_columns(table, amounts, graph.elements)
    weights, x, costs = map(amounts.get, ("weight", "x", "cost"))
    return MatroidInstance(graph.elements, graph, weights, x, costs, **rules)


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
