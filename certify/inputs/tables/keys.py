"""The columns that say what a row is about."""

from __future__ import annotations

from gmpy2 import mpq

from certify.inputs.tables.amounts import AmountsByRole
from certify.inputs.tables.table import Table
from certify.values.errors import InputError
from certify.values.names import numbered_apart
from certify.values.numbers import quoted, show


def distinct_names(table: Table, role: str = "name") -> list[str]:
    names = table.names(role)
    if len(set(names)) == len(names):
        return names
    if table.options.number_duplicates:
        table.remarks.append("repeated names numbered #2, #3 and so on")
        return numbered_apart(names)
    first: dict[str, int] = {}
    at = next(at for at, name in enumerate(names) if first.setdefault(name, at) != at)
    cause = f"duplicate name {quoted(names[at])}, also in {table.row(first[names[at]])}"
    layout, remedies = table.layout, ["--number-duplicates keeps both"]
    if role == "name" and "name" not in table.options.named_columns():
        others = layout.keys()[:2]
        remedies += [
            f"--name-column {layout.argument(c)} names them by that column" for c in others
        ]
    raise table.error(at, role, cause, *remedies)


def per_name(table: Table, role: str, names: list[str], values: list[mpq]) -> dict[str, mpq]:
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


def is_edge(table: Table, amounts: AmountsByRole, at: int, role: str, side: str) -> bool:
    """False for a row that leaves `role` empty, and gives nothing but its `side` number."""
    if table.cells[role][at]:
        return True
    filled = [key for key in amounts if key in table.cells and amounts[key][at] is not None]
    if filled != [side]:
        raise table.error(at, role, f"the {role} is missing")
    return False
