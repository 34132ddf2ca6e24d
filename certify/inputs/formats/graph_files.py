"""GraphML, GML and graph6, through networkx.

Left to itself networkx would turn decimals into floats, reorder edges, and merge or refuse some
parallel ones, so each reader asks it for text and keeps the file's own order.
graph6 has no order of edges to keep.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import count, pairwise
from typing import TYPE_CHECKING, Any, TypeVar

from certify.inputs.cells.grid import Grid, edge_grid
from certify.values.errors import InputError
from certify.values.numbers import quoted

if TYPE_CHECKING:
    from xml.etree.ElementTree import Element

T = TypeVar("T")

_GML_TOKEN = re.compile(r'"[^"]*"|#[^\r\n]*|[\[\]]|[^\s\[\]"]+|"')
_GML_POSITION = "positionInFile"
_GRAPH6 = re.compile(r"(?:>>(?:graph|sparse)6<<)?(:?)([?-~]+)")
_MOST_VERTICES = 10**7


def _pick(graphs: Sequence[T], problem: int | None, remarks: list[str]) -> T:
    if not graphs:
        raise InputError("", "holds no graph")
    number = 1 if problem is None else problem
    if not 1 <= number <= len(graphs):
        raise InputError("--problem", f"the file has graphs 1 to {len(graphs)}, and no {number}")
    if len(graphs) > 1:
        remarks.append(f"graph {number} of {len(graphs)} (--problem N picks another)")
    return graphs[number - 1]


def _grid(
    edges: list[tuple[str, str, dict[str, str]]],
    remarks: list[str],
    vertex_count: int,
    directed: bool = False,
) -> Grid:
    if not edges:
        raise InputError("", "the graph has no edges")
    grid = edge_grid(edges)
    grid.remarks, grid.vertex_count, grid.directed = remarks, vertex_count, directed
    return grid


def parse_xml(text: str) -> Element:
    from xml.etree import ElementTree

    if "<!ENTITY" in text:
        raise InputError("", "defines XML entities, which neither GraphML nor JUnit XML needs")
    try:
        return ElementTree.fromstring(text.lstrip())
    except ElementTree.ParseError as error:
        raise InputError("", f"not valid XML: {error}") from None


def read_graphml(text: str, problem: int | None, remarks: list[str]) -> Grid:
    """Vertices are named by their ids. Edges of nested graphs count too."""
    from networkx import NetworkXError
    from networkx.readwrite.graphml import GraphMLReader

    root = parse_xml(text)
    reader: Any = GraphMLReader()
    space = f"{{{reader.NS_GRAPHML}}}"
    if root.tag.rpartition("}")[2] != "graphml":
        found = f"found XML that begins with {quoted(root.tag)}"
        raise InputError("", f"expected GraphML or JUnit XML, {found}")
    own_space = root.tag.removesuffix("graphml")
    for element in root.iter():
        if element.tag.rpartition("}")[0] == own_space[:-1]:
            element.tag = space + element.tag.removeprefix(own_space)
    for key in root.iter(space + "key"):
        key.attrib.update(
            {"attr.type": "string", "attr.name": key.get("attr.name", key.get("id", ""))}
        )
    remarks.append("GraphML")
    graph = _pick(root.findall(space + "graph"), problem, remarks)
    if graph.find(f".//{space}hyperedge") is not None:
        raise InputError("", "has a hyperedge, but an edge must have two ends")
    keys, defaults = reader.find_graphml_keys(root)
    usual = {
        keys[key]["name"]: value
        for key, value in defaults.items()
        if keys[key]["for"] in ("edge", "all", None)
    }
    edges = []
    for number, edge in enumerate(graph.iter(space + "edge"), 1):
        try:
            given = usual | reader.decode_data_elements(keys, edge)
        except NetworkXError as error:
            raise InputError(f"edge {number}", str(error)) from None
        attributes = {name: value or "" for name, value in given.items()}
        edges.append((edge.get("source", ""), edge.get("target", ""), attributes))
    by_default = "true" if graph.get("edgedefault") == "directed" else "false"
    directed = any(e.get("directed", by_default) == "true" for e in graph.iter(space + "edge"))
    return _grid(edges, remarks, len(graph.findall(f".//{space}node")), directed)


def _gml_graphs(text: str) -> list[str]:
    """Each `graph [ ... ]` of a file. What is left open goes to the parser, which will say so."""
    starts, depth, previous = [], 0, None
    for token in _GML_TOKEN.finditer(text):
        if token[0] == "[" and not depth and previous and previous[0] == "graph":
            starts.append(previous.start())
        depth += (token[0] == "[") - (token[0] == "]")
        previous = token
    bounds = [0, *starts[1:], len(text)]
    return [text[start:end] for start, end in pairwise(bounds)]


def _gml_as_text(text: str) -> list[str]:
    """The same lines with every value quoted, each edge numbered, and parallel edges allowed."""
    positions = count()
    key = None

    def rewrite(found: re.Match[str]) -> str:
        nonlocal key
        token = found[0]
        if token.startswith("#"):
            return ""
        if key is None:
            key = None if token == "]" else token
            return token + "InFile" if token in ("directed", "multigraph", "key") else token
        owner, key = key, None
        if token != "[":
            return '"' + " ".join(token.strip('"').splitlines()) + '"'
        if owner == "graph":
            return "[ directed 1 multigraph 1 "
        return f"[ {_GML_POSITION} {next(positions)} " if owner == "edge" else token

    return re.split(r"\r\n?|\n", _GML_TOKEN.sub(rewrite, text))


def read_gml(text: str, problem: int | None, remarks: list[str]) -> Grid:
    """Vertices are named by their labels if those are distinct, and else by their ids."""
    import networkx

    remarks.append("GML")
    if problem is not None or len(re.findall(r"\bgraph\s*\[", text)) > 1:
        text = _pick(_gml_graphs(text), problem, remarks)
    try:
        graph: Any = networkx.parse_gml(_gml_as_text(text), label="id")
    except networkx.NetworkXError as error:
        raise InputError("", f"not valid GML: {str(error)[:200]}") from None
    except (AttributeError, TypeError, ValueError, IndexError, RecursionError):
        raise InputError("", "not valid GML: expected graph [ node [...] edge [...] ]") from None
    names = {v: str(data.get("label", data.get("name", v))) for v, data in graph.nodes(data=True)}
    if len(set(names.values())) < len(names) or "" in names.values():
        names = {vertex: str(vertex) for vertex in graph}
        remarks.append("vertices named by their ids, since labels repeat or are empty")
    listed = sorted(graph.edges(data=True), key=lambda edge: edge[2].pop(_GML_POSITION))
    edges = [
        (names[u], names[v], {k: str(value) for k, value in data.items() if k != "keyInFile"})
        for u, v, data in listed
    ]
    return _grid(edges, remarks, len(graph), graph.graph.get("directedInFile") == "1")


def _vertex_count(code: str) -> tuple[int, str]:
    """The number that a graph6 or sparse6 code begins with, and the rest of the code."""
    start, end = (2, 8) if code.startswith("~~") else (1, 4) if code.startswith("~") else (0, 1)
    digits = reversed(code[start:end])
    return sum((ord(c) - 63) << 6 * place for place, c in enumerate(digits)), code[end:]


def looks_like_graph6(word: str) -> bool:
    """Whether a word has just the length that its first letter calls for, or is sparse6."""
    if not (found := _GRAPH6.fullmatch(word)):
        return False
    vertices, rest = _vertex_count(found[2])
    return bool(found[1]) or len(rest) == (vertices * (vertices - 1) // 2 + 5) // 6


def read_graph6(text: str, problem: int | None, remarks: list[str]) -> Grid:
    """graph6 or sparse6, a graph on each line. Vertices count from 0, and there are no weights."""
    import networkx

    remarks.append("graph6")
    word = _pick(text.split(), problem, remarks)
    found = _GRAPH6.fullmatch(word)
    if not found or not looks_like_graph6(word):
        raise InputError("", f"{quoted(word)} is neither graph6 nor sparse6")
    if _vertex_count(found[2])[0] > _MOST_VERTICES:
        raise InputError("", f"the graph has more than {_MOST_VERTICES:,} vertices")
    decode: Any = networkx.from_sparse6_bytes if found[1] else networkx.from_graph6_bytes
    try:
        graph = decode((found[1] + found[2]).encode())
    except (networkx.NetworkXError, ValueError, IndexError):
        raise InputError("", f"{quoted(word)} is cut short") from None
    return _grid([(str(u), str(v), {}) for u, v in graph.edges()], remarks, len(graph))
