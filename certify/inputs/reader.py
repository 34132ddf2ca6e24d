"""From a file, or standard input, to an instance."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import fields, replace
from functools import partial
from typing import Any, Concatenate, ParamSpec

from certify.inputs.advice import error_in_keywords, in_keywords, with_tried_advice
from certify.inputs.building.json_instances import instance_from_json, parse_json
from certify.inputs.building.table_instances import Loaded, from_grid
from certify.inputs.building.vectors import with_unit_weights
from certify.inputs.cells.grid import Grid
from certify.inputs.formats import (
    counted_lists,
    detection,
    graph_files,
    job_lists,
    junit,
    numbered_graphs,
    orlib,
    values,
)
from certify.inputs.formats.decoding import decode
from certify.inputs.formats.delimited import read_text
from certify.inputs.formats.matrix_market import read_matrix_market
from certify.inputs.formats.multiples import read_multiples
from certify.inputs.formats.tsplib import read_tsplib
from certify.inputs.options import Format, ReadOptions, flag
from certify.inputs.tables.lookalikes import similar_vertices
from certify.models.instances import ItemList
from certify.values.errors import InputError
from certify.values.files import PathLike, file_name, read_bytes

__all__ = ["Loaded", "for_python", "read", "read_file", "read_values"]

P = ParamSpec("P")

_ONE_GRAPH: dict[Format, Callable[[str, list[str]], Grid]] = {
    "dimacs": numbered_graphs.read_dimacs,
    "mtx": read_matrix_market,
    "metis": numbered_graphs.read_metis,
    "pajek": numbered_graphs.read_pajek,
    "tsplib": read_tsplib,
}
_SEVERAL_GRAPHS: dict[Format, Callable[[str, int | None, list[str]], Grid]] = {
    "graphml": graph_files.read_graphml,
    "gml": graph_files.read_gml,
    "graph6": graph_files.read_graph6,
}

# An option that cannot apply to a file is refused: it would otherwise seem to have been obeyed.
_BY_FORMAT = {"delimiter", "encoding", "sheet", "skip_hidden", "problem"}
_BY_LAYOUT = {"header", "header_row", "totals"}
_TABLE = {field.name for field in fields(ReadOptions)} - _BY_FORMAT
_BARE_GRAPH = set("format encoding kind unit_weights missing_weight skip_rows maximise".split())
_APPLICABLE: dict[Format, set[str]] = {
    "json": _TABLE,
    "csv": _TABLE | {"encoding", "delimiter"},
    "edges": _TABLE | {"encoding"},
    "xlsx": _TABLE | {"sheet", "skip_hidden"},
    "xls": _TABLE | {"sheet"},
    "ods": _TABLE | {"sheet"},
    "graphml": _TABLE - _BY_LAYOUT | {"encoding", "problem"},
    "gml": _TABLE - _BY_LAYOUT | {"encoding", "problem"},
    "graph6": {"format", "unit_weights", "problem", "skip_rows"},
    **dict.fromkeys(_ONE_GRAPH, _BARE_GRAPH),
    "pajek": _BARE_GRAPH | {"similar_names"},
    "orlib": {"format", "encoding", "problem", "maximise"},
    "makespan": {"format", "encoding", "unit_weights", "skip_rows"},
    "bpplib": {"format", "encoding", "unit_weights"},
    "knapsack": {"format", "encoding", "header", "maximise"},
    "junit": _TABLE - _BY_LAYOUT - {"kind"} | {"encoding"},
}


def read_file(path: PathLike, options: ReadOptions) -> Loaded:
    """Read an instance; "-" is standard input. Messages and notes name the command line's flags."""
    name, content = file_name(path), read_bytes(path)
    try:
        instance = with_tried_advice(partial(_parse, content, name), options, len(content))
    except InputError as error:
        raise error.within(name) from None
    return _reworded(instance, lambda error: error.within(name), str, with_flags=True)


def for_python(read: Callable[[], Loaded], problem: str = "problem_number") -> Loaded:
    """What `read` gives or raises, with keywords in place of flags. `problem` is one of them."""
    reworded = partial(error_in_keywords, problem=problem)
    try:
        return _reworded(read(), reworded, partial(in_keywords, problem=problem), with_flags=False)
    except InputError as error:
        raise reworded(error) from None


def _reworded(
    instance: Loaded,
    refusal: Callable[[InputError], InputError],
    note: Callable[[str], str],
    *,
    with_flags: bool,
) -> Loaded:
    changes: dict[str, Any] = {"with_flags": with_flags}
    for key in "negative_weight", "unsettled_counts", "maximised":
        if isinstance(kept := getattr(instance, key), InputError):
            changes[key] = refusal(kept)
        elif kept:
            changes[key] = _reworded(kept, refusal, note, with_flags=with_flags)
    notes, hints = tuple(map(note, instance.notes)), tuple(map(note, instance.hints))
    return replace(instance, notes=notes, hints=hints, **changes)


def _with_options(options: Callable[P, ReadOptions]) -> Callable[Concatenate[PathLike, P], Loaded]:
    """Gives `read` the typed keywords of `ReadOptions` without listing them twice."""

    def read(path: PathLike, /, *arguments: P.args, **keywords: P.kwargs) -> Loaded:
        """Read an instance from JSON, a table or a graph file; "-" is standard input.

        The keywords are the fields of `ReadOptions`, such as `weight_column="hours"` or
        `decimal="comma"`. The result's `notes` say how the file was read.
        """
        return for_python(lambda: read_file(path, options(*arguments, **keywords)), "problem")

    return read


read = _with_options(ReadOptions)


def read_values(data: Any, options: ReadOptions) -> Loaded:
    """The instance in a Python list, map or table, whose entries count from 0."""
    _require_applicable(_TABLE - {"format"}, options, "a Python value")
    grid = values.grid_of(data, first=0)

    def read(options: ReadOptions) -> Loaded:
        return from_grid(replace(grid, remarks=[]), options)

    return with_tried_advice(read, options, 8 * len(grid.rows) * len(grid.rows[0]))


def _parse(content: bytes, name: str, options: ReadOptions) -> Loaded:
    packed = detection.workbook_format(content)
    if options.format in ("xlsx", "xls", "ods") or (packed and not options.format):
        from certify.inputs.formats.workbook import read_workbook

        form = packed or options.format or "xlsx"
        _require_applicable(_APPLICABLE[form], options, f"a file in the format {form}")
        return from_grid(read_workbook(content, form, options), options)
    if packed:
        raise InputError("--format", f"the file is a workbook, and no {options.format} text")
    remarks: list[str] = []
    if options.format == "json" or (
        not options.format and detection.begins_as_json(content[:4096].decode("latin-1"))
    ):
        _require_unicode(content)
    text = decode(content, options.encoding, remarks)
    if not text.strip():
        raise InputError("", "is empty")
    form = options.format or detection.text_format(text, name, options)
    _require_applicable(_APPLICABLE[form], options, f"a file in the format {form}")
    if form == "json":
        return _json(text, options, remarks)
    if form == "orlib":
        return _orlib(text, name, options)
    if form == "makespan":
        grid, machines = job_lists.read_jobs(text, remarks)
        jobs = from_grid(grid, options)
        return replace(jobs, machine_count=machines) if isinstance(jobs, ItemList) else jobs
    if form in ("bpplib", "knapsack"):
        return _with_capacity(text, options, remarks, is_knapsack=form == "knapsack")
    if form == "junit":
        grid = junit.read_junit(text, options, remarks)
        return from_grid(grid, replace(options, kind="items", totals="keep"))
    if form == "csv" and (pieces := read_multiples(text, options, remarks)):
        return from_grid(pieces, replace(options, header=None, count_column="count"))
    if form in ("csv", "edges"):
        return from_grid(read_text(text, replace(options, format=form), remarks), options)
    if form == "mtx" and options.kind == "matrix":
        grid = read_matrix_market(text, remarks, as_table=True)
    elif form in _ONE_GRAPH:
        grid = _ONE_GRAPH[form](text, remarks)
    else:
        grid = _SEVERAL_GRAPHS[form](text, options.problem, remarks)
    if options.kind in ("items", "assignment", "matrix") and "source" in (grid.header or ()):
        raise InputError("--kind", f"a {form} file holds a graph or a flow")
    return from_grid(grid, options)


def _with_capacity(
    text: str, options: ReadOptions, remarks: list[str], *, is_knapsack: bool
) -> Loaded:
    options = replace(options, kind="items", totals="keep")
    if is_knapsack:
        grid, capacity = counted_lists.read_knapsack(text, options.header, remarks)
        options = replace(options, header=None, maximise=options.maximise is not False)
    else:
        grid, capacity = counted_lists.read_bins(text, remarks)
        options = replace(options, count_column="count" if grid.rows[0][2:] else None)
    items = from_grid(grid, options)
    return replace(items, max_load=capacity) if isinstance(items, ItemList) else items


def _json(text: str, options: ReadOptions, remarks: list[str]) -> Loaded:
    data = parse_json(text)
    if not values.is_instance(data):
        if not isinstance(data, list | dict):
            raise InputError("", "expected a JSON list or object, found a single value")
        grid = values.grid_of(data, first=1)
        return from_grid(replace(grid, remarks=remarks), options)
    _require_applicable({"format", "unit_weights"}, options, "an instance in JSON")
    instance = instance_from_json(data)
    if options.unit_weights:
        instance = with_unit_weights(instance)
        remarks.append("every weight 1")
    remarks += similar_vertices(data)
    return replace(instance, notes=tuple(f"Read as JSON: {said}." for said in remarks))


def _require_unicode(content: bytes) -> None:
    """The checker must be able to read the same file, and it guesses no code page."""
    try:
        decode(content, "UTF-8", [])
    except InputError as error:
        cause = "is not in UTF-8 or UTF-16, as JSON must be; save it as UTF-8"
        raise InputError(error.place, cause) from None


def _orlib(text: str, name: str, options: ReadOptions) -> Loaded:
    try:
        return orlib.parse(text, name, options.problem, maximise=options.maximise)
    except InputError as error:  # it names the file, as read_file is about to
        raise InputError(error.place.removeprefix(name).lstrip(": "), error.cause) from None


def _require_applicable(applicable: set[str], options: ReadOptions, what: str) -> None:
    for option in options.given():
        if option not in applicable:
            raise InputError(flag(option), f"does not apply to {what}")
