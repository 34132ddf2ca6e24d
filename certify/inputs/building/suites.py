"""The column "file" of a list of tests, which names such as tests/a.py::test_x imply."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import Any

from certify.inputs.cells.grid import Grid
from certify.inputs.columns.header_search import SEARCHED_ROWS
from certify.inputs.columns.headings import find_column
from certify.inputs.options import ReadOptions, plain_role
from certify.models.instances import Category, Instance, ItemList
from certify.values.errors import InputError

_ROLES = "together", "apart", "group"
# What follows the file, as in tests/a.py::test_b and spec/a_spec.rb[1:2].
_AFTER_FILE = re.compile(r"(?<=.)::.|(?<=\.rb)(?:\[[0-9:]+\]|:[0-9]+)\Z")


def rules_on_files(grid: Grid, options: ReadOptions) -> list[str]:
    """The roles that name a column "file", if there is none and the names hold the files."""
    named = options.named_columns().items()
    roles = [plain_role(role) for role, heading in named if heading.casefold() == "file"]
    rows = [options.header or grid.header or [], *grid.rows[:SEARCHED_ROWS]]
    if not roles or not set(roles) <= set(_ROLES) or any(find_column(r, "file") for r in rows):
        return []
    return roles if any(_AFTER_FILE.search(cell) for row in rows for cell in row) else []


def without_files(options: ReadOptions, roles: list[str]) -> ReadOptions:
    others: dict[str, list[str]] = {}
    for role, heading in options.named_columns().items():
        if plain_role(role) in roles and heading.casefold() != "file":
            others.setdefault(f"{plain_role(role)}_column", []).append(heading)
    changes: dict[str, Any] = {f"{role}_column": None for role in roles} | others
    columns = {role: h for role, h in (options.columns or {}).items() if role not in roles}
    return replace(options, columns=columns or None, **changes)


def with_files(tests: Instance, roles: list[str]) -> ItemList:
    if not isinstance(tests, ItemList) or not any(map(_AFTER_FILE.search, tests.elements)):
        raise InputError("", "there is no column 'file', and no names such as a.py::test_x")
    files = Category("file", [_AFTER_FILE.split(name)[0] for name in tests.elements])
    changes: dict[str, Any] = {}
    for role in roles:
        key = "categories" if role == "group" else role
        changes[key] = (*getattr(tests, key), files)
    if "categories" in changes:
        changes["groups"] = changes["categories"][0].values
    note = "A test's file is the start of its name."
    return replace(tests, notes=(*tests.notes, note), **changes)
