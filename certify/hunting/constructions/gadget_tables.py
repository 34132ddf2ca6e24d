"""A researcher's own gadget: any flow or assignment, or a table with a row for each job."""

from __future__ import annotations

import os
import re
from dataclasses import replace
from typing import Unpack

from gmpy2 import mpq

from certify import inputs
from certify.inputs.cells.grid import Grid, is_blank
from certify.inputs.formats.decoding import decode
from certify.inputs.formats.delimited import read_text
from certify.models.instances import AssignmentInstance, Edge
from certify.values.display import counted
from certify.values.errors import InputError
from certify.values.files import file_name, read_bytes
from certify.values.numbers import nonnegative, quoted

COLUMNS = "first", "first_size", "x", "second", "second_size"
# A title and a few notes may stand above the header.
HEADER_WITHIN = 10
_HEADER = re.compile(rb"(?=.*first)(?=.*second)")


def load_gadget(given: inputs.Problem, **reading: Unpack[inputs.ReadingKeywords]) -> inputs.Loaded:
    """`given` as an instance. Only a plain file can be a table of `COLUMNS`: it is read twice."""
    if not reading and isinstance(given, str | os.PathLike) and os.path.isfile(given):
        content = read_bytes(given)
        lines = content.replace(b"\0", b"").lower().split(b"\n")[:HEADER_WITHIN]
        if any(_HEADER.match(line) for line in lines) and b"{" not in lines[0]:
            remarks: list[str] = []
            try:
                grid = read_text(decode(content, None, remarks), inputs.ReadOptions(), remarks)
                return _assignment(grid)
            except InputError as error:
                raise error.within(file_name(given)) from None
    return inputs.load(given, **reading)


def _assignment(grid: Grid) -> AssignmentInstance:
    """A job has the share x on its first machine, and the rest on its second."""
    rows = [pair for pair in zip(grid.numbers, grid.rows) if not is_blank(pair[1])]
    headings = [[cell.strip().lower().replace(" ", "_") for cell in row] for _, row in rows]
    at = next((at for at, row in enumerate(headings) if "first_size" in row), 0)
    header, remarks, rows = headings[at], list(grid.remarks), rows[at + 1 :]
    if any(header.count(column) != 1 for column in COLUMNS):
        cause = f"expected the columns {', '.join(COLUMNS)}; found {quoted(', '.join(header))}"
        raise InputError("header", cause)
    remarks += [f"{counted(at, 'row')} above the header left out"] * bool(at)
    remarks += [f"column {quoted(name)} ignored" for name in header if name and name not in COLUMNS]
    if not rows:
        raise InputError("", "has no job below its header")
    machines: dict[str, int] = {}
    edges = []
    for job, (number, row) in enumerate(rows):
        cells = dict(zip(header, map(str.strip, row)))
        if not is_blank(row[len(header) :]) or not all(map(cells.get, COLUMNS)):
            cause = f"expected a cell for each of {', '.join(COLUMNS)}, and none past the header"
            raise InputError(f"row {number}", cause)
        first_size, x, second_size = (
            nonnegative(cells[column], f"row {number}, column {column}")
            for column in ("first_size", "x", "second_size")
        )
        if x > 1:
            raise InputError(f"row {number}, column x", f"must be at most 1, found {cells['x']}")
        if cells["first"] == cells["second"]:
            raise InputError(f"row {number}", f"names the machine {quoted(cells['first'])} twice")
        for column, size, share in ("first", first_size, x), ("second", second_size, mpq(1) - x):
            edges.append(Edge(machines.setdefault(cells[column], len(machines)), job, size, share))
    jobs = [f"j{job}" for job in range(1, len(rows) + 1)]
    note = "; ".join(["Read as a gadget: a job in each row, x on its first machine", *remarks])
    return replace(AssignmentInstance(list(machines), jobs, edges), notes=(f"{note}.",))
