"""Names that differ only as slips do. "sales" beside "Sales" would quietly make a second group."""

from __future__ import annotations

import unicodedata
from collections.abc import Collection, Mapping
from itertools import chain
from typing import Any

from certify.inputs.columns.headings import is_rule
from certify.inputs.options import plain_role
from certify.inputs.tables.spellings import near_spellings, synonyms
from certify.inputs.tables.table import Table
from certify.values.errors import InputError
from certify.values.numbers import quoted


def settled_names(table: Table, *roles: str, optional: Collection[str] = ()) -> list[list[str]]:
    """The columns of `roles`, which name things of one sort, as --similar-names wants them.

    The roles in `optional` may have empty cells.
    """
    first: dict[str, str] = {}  # one string for all mentions of a name
    given = (table.names(role, optional=role in optional) for role in roles)
    columns = [list(map(first.setdefault, column, column)) for column in given]
    choice, names = table.options.similar_names, list(first)
    if choice == "keep":
        return columns
    is_category = plain_role(roles[0]) in ("group", "not_alone")
    if is_category and (same := synonyms(list(filter(None, names)))):
        merged = ", ".join(f"{quoted(value)} as {quoted(usual)}" for value, usual in same.items())
        table.remarks.append(f"{merged} (--similar-names keep leaves them apart)")
        columns = [[same.get(name, name) for name in column] for column in columns]
        names = [name for name in names if name not in same]
    # Among many short keys, such as those of pairs, "a" and "A" are meant as two.
    short = choice == "merge" or (is_rule(roles[0]) and len(names) <= 26)
    usual = _usual_spellings(names, short=short)
    if is_category:
        near = near_spellings([name for name in names if name and name not in usual])
        near = {name: near.get(spelt, spelt) for name, spelt in near.items()}
        usual = {name: near.get(spelt, spelt) for name, spelt in usual.items()} | near
    if not usual:
        return columns
    slip = next(iter(usual))
    both = f"{quoted(usual[slip])} and {quoted(slip)}"
    if choice == "merge":
        table.remarks.append(f"similar names merged, such as {both}")
        return [[usual.get(name, name) for name in column] for column in columns]
    if (
        table.kind == "graph" and "source" in roles
    ):  # vertices may be words or codes, whose case matters
        table.remarks.append(f"{both} kept apart (--similar-names merge makes them one)")
        return columns
    role, column = next((role, column) for role, column in zip(roles, columns) if slip in column)
    hint = "--similar-names merge makes them one, and --similar-names keep leaves them apart"
    raise InputError(table.place(column.index(slip), role), f"{both} are nearly the same; {hint}")


def similar_vertices(data: Mapping[str, Any]) -> list[str]:
    """A remark on a valid JSON instance. Vertices are not declared, so a slip makes a new one."""
    matroid = data.get("matroid", {})
    ends = chain.from_iterable(matroid.get("edges") or matroid.get("neighbours") or ())
    usual = _usual_spellings(list(dict.fromkeys(ends)), short=False)
    return [f"{quoted(usual[slip])} and {quoted(slip)} are two names" for slip in list(usual)[:1]]


def _usual_spellings(names: list[str], *, short: bool) -> dict[str, str]:
    """The first spelling of each name that was met before. "a" and "A" count only if `short`."""
    joined = "\n".join(["", *names, ""])
    tidy = joined.isascii() and not any(
        slip in joined for slip in ("  ", "\t", ".\n", " \n", "\n ")
    )
    if tidy and len(set(map(str.lower, names))) == len(names):
        return {}
    first: dict[str, str] = {}
    usual = {}
    for name in names:
        plain = name if name.isascii() else unicodedata.normalize("NFKC", name)
        key = " ".join(plain.casefold().split()).rstrip(".")
        if first.setdefault(key, name) != name and (short or len(key) > 2):
            usual[name] = first[key]
    return usual
