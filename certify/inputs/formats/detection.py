"""Which format a file is in. Those that certify does not read are refused by name."""

from __future__ import annotations

import re
from pathlib import PurePath

from certify.inputs.cells.grid import split_lines
from certify.inputs.formats import counted_lists, graph_files, job_lists, numbered_graphs, orlib
from certify.inputs.options import Format, ReadOptions
from certify.values.errors import InputError

# Signatures are looked for this far into a text, which leaves room for long comments.
_START = 2**16
_AS_TABLE = "save the table as xlsx or CSV"
_AS_GRAPH = "save the graph as GraphML or as an edge list"
_AS_JSON = "write its limits as the rows of a JSON instance, or as a table of machines and jobs"

_WORKBOOKS: dict[bytes, Format] = {b"PK\x03\x04": "xlsx", b"\xd0\xcf\x11\xe0": "xls"}
_UNREAD_BYTES = {
    rb"\x1f\x8b": "compressed with gzip; unpack it first",
    rb"BZh[1-9]1AY": "compressed with bzip2; unpack it first",
    rb"\xfd7zXZ|7z\xbc\xaf|\x28\xb5\x2f\xfd|Rar!\x1a": "compressed; unpack it first",
    rb"%PDF-": f"a PDF; {_AS_TABLE}",
    rb"\{\\rtf": f"an RTF document; {_AS_TABLE}",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a": f"a picture; {_AS_TABLE}",
    rb"SQLite format 3\0": f"an SQLite database; {_AS_TABLE}",
    rb"PAR1\x15|ARROW1\0": f"a Parquet or Arrow file; {_AS_TABLE}, or pass it as a DataFrame",
    rb"\x93NUMPY": "a numpy file; in Python, pass the array that numpy.load gives",
    rb"\x80[\x02-\x05]": f"a Python pickle; {_AS_TABLE}",
    rb"\x89HDF|MATLAB \d.0 MAT": f"an HDF5 or MATLAB file; {_AS_TABLE}",
}
_GRAPHVIZ = r"""(?m)^[ \t]*(?:strict )?(?:di)?graph[ \t]*(?:"[^"]*"|\w+)?\s*\{(?![ \t]*['}])"""
_UNREAD_TEXT = {
    f"an LP file; {_AS_JSON}": (
        r"(?im)\A(?:\s|\\.*|//.*|/\*(?s:.*?)\*/)*+(?:min|max)(?:imi[sz]e|imum)?"
        r"(?: ?:.*;\s*$|\s(?s:.*?)^[ \t]*(?:subject to|such that|s\.t\.|st)\s[^,;]{0,2000}?[<>=])"
        r"|\A\s*(?:\\.*\s*)*+(?:min|max)imi[sz]e\s*\n\s*\w+:"
    ),
    f"an MPS file; {_AS_JSON}": r"(?m)^ROWS[ \t]*\n[ \t]+[NELG][ \t]",
    f"an AMPL or GMPL file; {_AS_JSON}": r"(?m)^[ \t]*(?:param|set) \w+[^\n,]*:=|^var \w+.*=.*;$",
    "a DIMACS formula in CNF, which holds no items and no graph": r"(?m)^p w?cnf +\d+ +\d",
    "a DIMACS network of capacities; write a flow as a table of source, target and flow": (
        r"(?m)^p (?:max|min|asn) +\d+ +\d"
    ),
    f"a Graphviz file; {_AS_GRAPH}": _GRAPHVIZ,
    f"a LEDA graph; {_AS_GRAPH}": r"(?m)^LEDA\.GRAPH$",
    f"a SteinLib file; {_AS_GRAPH}": r"(?i)\A\s*33D32945 STP",
    f"a UCINET file; {_AS_GRAPH}": r"(?i)\A\s*dl[ ,\n]+n ?=",
    f"an adjacency list from networkx; {_AS_GRAPH}": r"\A#.*\n# GMT .*\n#",
    f"an ARFF file; {_AS_TABLE}": r"(?im)^@relation\s",
    "YAML; save it as JSON": (
        r"\A%YAML|\A(?:---\n|#.*\n|\n|[\w-]+: .*\n)*[\w-]+:\n(?: +[\w-]+:| *- )"
    ),
    "a script": r"\A#! ?/",
}
_SIGNATURES: dict[Format, str] = {
    "json": r"""\A\s*(?:```\w*\s*|//.*\s*)?(?:\{\s*(?:["'}/]|\w+\s*:|\Z)"""
    r"""|\[\s*(?:[\[{"\]]|[-0-9.eE+]+\s*(?:,|\]\s*\Z)))""",
    "junit": r"\A(?:\s|<\?.*?\?>|<!--(?s:.*?)-->|<!DOCTYPE[^>]*>)*+<(?:\w+:)?test(?:suites?|run)\b",
    "graphml": r"(?i)\A\s*<(?:\?xml|graphml|gexf|!--|!DOCTYPE|html)",
    "gml": r"(?m)^[ \t]*graph\s*\[",
    "mtx": r"(?i)\A\s*%%?MatrixMarket\s",
    "pajek": r"(?im)^[ \t]*\*vertices[ \t]+\d",
    "tsplib": r"(?m)^ *DIMENSION\s*:\s*\d.*\n(?:\s*[A-Z_]+[ \t]*:.*\n)*?\s*[A-Z_]+_SECTION",
    "makespan": r"(?m)^p p_cmax\s",
    "dimacs": r"\A\s*(?:c.*\n\s*)*p[ \t]+(?:edges?|col|sp|tw)[ \t]+\d+[ \t]+\d",
}
_SUFFIXES: dict[str, Format] = {
    ".json": "json",
    ".jsonl": "json",
    ".graphml": "graphml",
    ".gml": "gml",
    ".g6": "graph6",
    ".s6": "graph6",
    ".graph6": "graph6",
    ".edges": "edges",
    ".edgelist": "edges",
    ".tsp": "tsplib",
    ".metis": "metis",
}


def workbook_format(content: bytes) -> Format | None:
    """None for what may be text. Other binary files are refused."""
    for signature, what in _UNREAD_BYTES.items():
        if re.match(signature, content):
            raise InputError("", f"is {what}")
    found = _WORKBOOKS.get(content[:4])
    return "ods" if found == "xlsx" and b"opendocument.spreadsheet" in content[:200] else found


def begins_as_json(text: str) -> bool:
    return bool(re.match(_SIGNATURES["json"], text))


def text_format(text: str, name: str, options: ReadOptions) -> Format:
    """The format, by content where that is telling, and else by the file's suffix."""
    start, suffix = "\n".join(split_lines(text[:_START])), PurePath(name).suffix.lower()
    is_table = suffix in (".csv", ".tsv") or options.delimiter or options.header
    if re.search(r"[^-0-9.\s]", start) and (form := _by_signature(start)):
        return form
    if suffix in _SUFFIXES and not (
        _SUFFIXES[suffix] == "edges" and re.search("[,;]", start[:4096])
    ):
        return _SUFFIXES[suffix]
    if re.fullmatch(r"[-0-9.\s]*", re.sub(r"(?m)^%.*", "", start)):
        if is_table:
            return _counted(text, options) or "csv"
        return _format_of_numbers(text, options)
    if is_table:
        return "csv"
    is_codes = " " not in start.strip() and all(map(graph_files.looks_like_graph6, text.split()))
    return "graph6" if is_codes and not options.kind else "csv"


def _by_signature(start: str) -> Format | None:
    for form, signature in _SIGNATURES.items():
        if re.search(signature, start) and not (form == "gml" and re.search(_GRAPHVIZ, start)):
            return form
    for what, signature in _UNREAD_TEXT.items():
        if re.search(signature, start):
            raise InputError("", f"is {what}")
    return None


def _counted(text: str, options: ReadOptions) -> Format | None:
    """An option that says what the first lines are has settled the question."""
    if options.kind or options.header_row or options.skip_rows or options.delimiter:
        return None
    return counted_lists.recognised(text)


def _format_of_numbers(text: str, options: ReadOptions) -> Format:
    """Each of these formats begins with counts, which the rest of the file must bear out."""
    if options.kind in (None, "graph") and numbered_graphs.looks_like_metis(text):
        return "metis"
    if options.kind or "%" in text:
        return "csv"
    if form := _counted(text, options):
        return form
    lines = split_lines(text[:_START])
    whole_lines = lines[:-1] if len(text) > _START and len(lines) > 1 else lines
    widths = {len(line.split()) for line in whole_lines} - {0}
    # The counts of an edge list's even lines may fit by chance.
    if widths == {3} or (widths == {2} and text.split(maxsplit=2)[:2] != ["2", "2"]):
        return "csv"
    if orlib.looks_like(text):
        return "orlib"
    if job_lists.looks_like(text):
        return "makespan"
    widths = {len(line.split()) for line in split_lines(text)} - {0}
    if len(widths) > 1 and max(widths) > 4:
        if options.problem is not None or options.maximise is not None:
            return "orlib"
        raise InputError(
            "",
            "holds uneven lines of numbers, whose counts fit no known format; "
            "--format orlib, --format metis and --format makespan each say what it lacks",
        )
    return "csv"
