"""How long tests take, from JUnit XML."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import TYPE_CHECKING

from certify.inputs.cells.grid import Grid
from certify.inputs.formats.graph_files import parse_xml
from certify.inputs.options import ReadOptions
from certify.values.display import counted
from certify.values.errors import InputError
from certify.values.names import numbered_apart

if TYPE_CHECKING:
    from xml.etree.ElementTree import Element

_COLUMNS = "name", "time", "file", "classname", "suite"


def _tag(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def _cases(root: Element) -> Iterator[dict[str, str]]:
    """A suite's own time is the sum of its tests', and does not count."""
    pending = [(root, {"file": "", "suite": ""})]
    while pending:
        element, outer = pending.pop()
        own = outer | {"file": element.get("file") or element.get("filepath") or outer["file"]}
        if _tag(element) == "testcase":
            is_skipped = any(_tag(child) == "skipped" for child in element)
            own |= {key: element.get(key, "").strip() for key in ("name", "classname")}
            yield own | {"time": element.get("time") or "0" * is_skipped}
        else:
            own["suite"] = element.get("name", outer["suite"])
            pending += [(child, own) for child in reversed(element)]


def _file_of(case: dict[str, str]) -> str:
    """pytest names a module and then its classes. Elsewhere a class has a file to itself."""
    if case["suite"] == "pytest":
        return re.sub(r"(?:\.[A-Z]\w*)+$", "", case["classname"])
    return case["classname"].partition("$")[0] or case["suite"]


def _names(cases: list[dict[str, str]], remarks: list[str]) -> list[str]:
    """A test's class and name, after its file or suite if that is what tells two apart."""
    names = [
        case["name"]
        if case["name"].startswith(case["classname"])
        else f"{case['classname']}::{case['name']}"
        for case in cases
    ]
    if len(set(names)) < len(names):
        longer = [f"{c['file'] or c['suite']}::{name}" for c, name in zip(cases, names)]
        names = longer if len(set(longer)) > len(set(names)) else names
    if len(set(names)) < len(names):
        remarks.append("repeated tests numbered #2, #3 and so on")
    return numbered_apart(names)


def _asks_for_files(options: ReadOptions) -> bool:
    return "file" in (heading.casefold() for heading in options.named_columns().values())


def read_junit(text: str, options: ReadOptions, remarks: list[str]) -> Grid:
    """A row for each `testcase`."""
    if not (cases := list(_cases(parse_xml(text)))):
        raise InputError("", "is a report of tests, but has no testcase")
    remarks.append(f"JUnit XML, with {counted(len(cases), 'test')}")
    for case, name in zip(cases, _names(cases, remarks)):
        case["name"] = name
    if _asks_for_files(options) and not any(case["file"] for case in cases):
        remarks.append("no file is named, so each module or class stands for one")
        for case in cases:
            case["file"] = _file_of(case)
    header = [key for key in _COLUMNS if key == "time" or any(case[key] for case in cases)]
    rows = [[case[key] for key in header] for case in cases]
    return Grid(rows, range(1, len(rows) + 1), "test", header=header, remarks=remarks)
