"""From a file, or standard input, to an instance."""

from __future__ import annotations

import csv
import io
import sys
from pathlib import Path

from certify.errors import InputError
from certify.files import PathLike
from certify.inputs.json_instances import from_json, parse_json
from certify.inputs.options import ReadOptions
from certify.instances import AssignmentInstance, FlowInstance, ItemList, MatroidInstance
from certify.matroids import Graphic
from certify.numbers import nonnegative

Loaded = MatroidInstance | ItemList | AssignmentInstance | FlowInstance


def read_file(path: PathLike, options: ReadOptions) -> Loaded:
    """Read an instance; "-" is standard input."""
    try:
        content = (sys.stdin.buffer.read() if path == "-" else Path(path).read_bytes()).decode()
        if content.lstrip().startswith("{"):
            return from_json(parse_json(content))
        rows = list(csv.DictReader(io.StringIO(content)))
        column = options.weight_column or "weight"
        weights = [nonnegative(row[column], f"row {at}") for at, row in enumerate(rows, 2)]
        if "source" in rows[0]:
            graph = Graphic([(row["source"], row["target"]) for row in rows])
            return MatroidInstance(graph.elements, graph, weights)
        groups = [row["group"] for row in rows] if "group" in rows[0] else None
        return ItemList([row["name"] for row in rows], weights, groups)
    except OSError as error:
        raise InputError(str(path), f"cannot be read: {error.strerror}") from None
    except InputError as error:
        raise error.within(str(path)) from None
