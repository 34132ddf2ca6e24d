"""From a file, or standard input, to an instance."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import fields, replace
from pathlib import PurePath
from typing import Concatenate, ParamSpec

from certify.errors import InputError
from certify.files import PathLike, file_name, read_bytes
from certify.inputs import graph_files, orlib
from certify.inputs.decoding import decode
from certify.inputs.delimited import read_text, split_lines
from certify.inputs.json_instances import from_json, parse_json
from certify.inputs.lookalikes import similar_vertices
from certify.inputs.options import Format, ReadOptions, flag
from certify.inputs.table_instances import Loaded, from_grid

__all__ = ["Loaded", "read", "read_file"]

P = ParamSpec("P")

_SUFFIXES: dict[str, Format] = {
    ".json": "json",
    ".graphml": "graphml",
    ".gml": "gml",
    ".g6": "graph6",
    ".s6": "graph6",
    ".graph6": "graph6",
    ".edges": "edges",
    ".edgelist": "edges",
}
_UNREAD = {
    b"\xd0\xcf\x11\xe0": "an old or password-protected Excel workbook; save it as xlsx or CSV",
    b"\x1f\x8b": "compressed with gzip; unpack it first",
    b"%PDF-": "a PDF; save the table as xlsx or CSV",
}
_JSON = re.compile(r'\s*(?:```\w*\s*|//.*\s*)?(?:\{\s*(?:["\'}/]|\w+\s*:|$)|\[\s*[\[{])')
_XML = re.compile(r"\s*<(?:\?xml|graphml|!--|!DOCTYPE|html)", re.IGNORECASE)
_GML = re.compile(r"(?:^|[\r\n])[ \t]*graph\s*\[")

# An option that cannot apply to a file is refused: it would otherwise seem to have been obeyed.
_BY_FORMAT = {"delimiter", "encoding", "sheet", "skip_hidden", "problem", "maximise"}
_BY_LAYOUT = {"header", "header_row", "totals"}
_TABLE = {field.name for field in fields(ReadOptions)} - _BY_FORMAT
_APPLICABLE: dict[Format, set[str]] = {
    "json": {"format"},
    "csv": _TABLE | {"encoding", "delimiter"},
    "edges": _TABLE | {"encoding"},
    "xlsx": _TABLE | {"sheet", "skip_hidden"},
    "graphml": _TABLE - _BY_LAYOUT | {"encoding", "problem"},
    "gml": _TABLE - _BY_LAYOUT | {"encoding"},
    "graph6": {"format", "unit_weights", "problem", "skip_rows"},
    "orlib": {"format", "encoding", "problem", "maximise"},
}


def read_file(path: PathLike, options: ReadOptions) -> Loaded:
    """Read an instance; "-" is standard input."""
    name, content = file_name(path), read_bytes(path)
    try:
        instance = _parse(content, name, options)
    except InputError as error:
        raise error.within(name) from None
    refusal = instance.negative_weight
    return replace(instance, negative_weight=refusal.within(name)) if refusal else instance


def _with_options(options: Callable[P, ReadOptions]) -> Callable[Concatenate[PathLike, P], Loaded]:
    """Gives `read` the typed keywords of `ReadOptions` without listing them twice."""

    def read(path: PathLike, /, *arguments: P.args, **keywords: P.kwargs) -> Loaded:
        """Read an instance from JSON, a table or a graph file; "-" is standard input.

        The keywords are the fields of `ReadOptions`, such as `weight_column="hours"` or
        `decimal="comma"`. The result's `notes` say how the file was read.
        """
        return read_file(path, options(*arguments, **keywords))

    return read


read = _with_options(ReadOptions)


def _parse(content: bytes, name: str, options: ReadOptions) -> Loaded:
    for signature, what in _UNREAD.items():
        if content.startswith(signature):
            raise InputError("", f"is {what}")
    if options.format == "xlsx" or (not options.format and content.startswith(b"PK\x03\x04")):
        from certify.inputs.workbook import read_workbook

        _require_applicable("xlsx", options)
        return from_grid(read_workbook(content, options), options)
    remarks: list[str] = []
    if options.format == "json" or (
        not options.format and _JSON.match(content[:4096].decode("latin-1"))
    ):
        _require_unicode(content)
    text = decode(content, options.encoding, remarks)
    if not text.strip():
        raise InputError("", "is empty")
    form = options.format or _detect(text, name, options)
    _require_applicable(form, options)
    match form:
        case "json":
            instance = from_json(data := parse_json(text))
            remarks += similar_vertices(data)
            return replace(instance, notes=tuple(f"Read as JSON: {said}." for said in remarks))
        case "orlib":
            return _orlib(text, name, options)
        case "graphml":
            grid = graph_files.read_graphml(text, options.problem, remarks)
        case "gml":
            grid = graph_files.read_gml(text, remarks)
        case "graph6":
            grid = graph_files.read_graph6(text, options.problem, remarks)
        case _:
            grid = read_text(text, replace(options, format=form), remarks)
    if form in ("graphml", "gml", "graph6") and options.kind in ("items", "assignment"):
        raise InputError("--kind", f"a {form} file holds a graph or a flow")
    return from_grid(grid, options)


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


def _detect(text: str, name: str, options: ReadOptions) -> Format:
    """The format, by content where that is telling, and else by the file's suffix."""
    start, suffix = text[:4096], PurePath(name).suffix.lower()
    if _JSON.match(start):
        return "json"
    if _XML.match(start):
        return "graphml"
    if _GML.search(start):
        return "gml"
    if suffix in _SUFFIXES and (_SUFFIXES[suffix] != "edges" or not re.search("[,;]", start)):
        return _SUFFIXES[suffix]
    if suffix in (".csv", ".tsv") or options.delimiter or options.kind or options.header:
        return "csv"
    if " " not in start.strip() and all(map(graph_files.looks_like_graph6, text.split())):
        return "graph6"
    return "orlib" if re.fullmatch(r"[-0-9.\s]*", start) and _is_orlib(text) else "csv"


def _is_orlib(text: str) -> bool:
    """All numbers, and not in the even lines of an edge list, whose count may fit by chance."""
    widths = {len(line.split()) for line in split_lines(text)} - {0}
    if widths in ({2}, {3}) and text.split(maxsplit=2)[:2] != ["2", "2"]:
        return False
    uneven = len(widths) > 1 and max(widths) > 4
    return uneven or (widths != {3} and orlib.looks_like(text))


def _require_applicable(form: Format, options: ReadOptions) -> None:
    for option in options.given():
        if option not in _APPLICABLE[form]:
            raise InputError(flag(option), f"does not apply to a file in the format {form}")
