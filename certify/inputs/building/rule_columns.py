"""The columns that rules name, with a value for each element, edge or job."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any, TypeVar

from certify.inputs.options import LINKS, PLACES, plain_role
from certify.inputs.tables.amounts import AmountsByRole
from certify.inputs.tables.counts import read_counts
from certify.inputs.tables.links import Directory, asks_nothing, read_links
from certify.inputs.tables.lookalikes import settled_names
from certify.inputs.tables.table import Table
from certify.models.instances import Category, Links, Score
from certify.values.display import counted
from certify.values.errors import InputError
from certify.values.numbers import quoted

T = TypeVar("T")

# How a data frame saves whole numbers, in a column that has gaps.
_FLOATED = re.compile(r"|[0-9]+\.0")


def scores_of(table: Table, amounts: AmountsByRole, role: str) -> tuple[Score, ...]:
    keys = table.layout.roles(role)
    return tuple(Score(table.layout.heading(k), amounts[k], amounts.notations[k]) for k in keys)


def rule_columns(
    table: Table,
    amounts: AmountsByRole,
    names: Sequence[str],
    owners: Sequence[int | None] | None = None,
) -> dict[str, Any]:
    """The fields of `Instance` that rules read. `owners[at]` is the job that a row is about."""
    layout = table.layout

    def collected(key: str, values: list[T], needed: bool = False) -> list[T]:
        if owners is None:
            return values
        return _per_job(table, key, values, owners, names, needed)

    labels = _labels(table)

    def categories(role: str) -> tuple[Category, ...]:
        keys = layout.roles(role)
        return tuple(Category(layout.heading(key), collected(key, labels[key])) for key in keys)

    groups = categories("group")
    for heading, values in groups:
        if None in values:
            where = f" of {quoted(heading)}" if len(groups) > 1 else ""
            table.remarks.append(f"{counted(values.count(None), 'item')} in no group{where}")
    links: dict[str, tuple[Links, ...]] = {}
    directory = Directory(names)
    for key in (key for role in LINKS for key in layout.roles(role)):
        listed = collected(key, [others or None for others in read_links(table, key, directory)])
        others = [[o for o in named or () if o != e] for e, named in enumerate(listed)]
        links[plain_role(key)] = (
            *links.get(plain_role(key), ()),
            Links(layout.heading(key), others),
        )
    counts = None
    if "count" in table.cells:
        counts = collected("count", read_counts(table, gaps=owners is not None), needed=True)
    scores = zip(layout.roles("weight"), scores_of(table, amounts, "weight"))
    return {
        "scores": tuple(s._replace(values=collected(k, s.values, needed=True)) for k, s in scores),
        "categories": groups,
        "together": categories("together"),
        "apart": categories("apart"),
        "marks": {role: found for role in (*PLACES, "not_alone") if (found := categories(role))},
        "links": links,
        "counts": counts,
    }


def _labels(table: Table) -> dict[str, list[str | None]]:
    """The cells of each column of categories or parts. All columns of parts share one spelling."""
    roles = table.layout.roles
    places = [key for role in PLACES for key in roles(role)]
    for key in places:
        if all(map(_FLOATED.fullmatch, table.cells[key])):
            table.cells[key] = [cell.removesuffix(".0") for cell in table.cells[key]]
    alone = [[key] for role in ("group", "together", "apart", "not_alone") for key in roles(role)]
    labels = {}
    for keys in filter(None, [*alone, places]):
        for key, column in zip(keys, settled_names(table, *keys, optional=keys)):
            void = _void(table, key, column)
            labels[key] = [None if not cell or cell in void else cell for cell in column]
    return labels


def _void(table: Table, key: str, column: list[str]) -> set[str]:
    """The values that stand for an empty cell. In a category, "no" is a value like any other."""
    role, values = plain_role(key), set(column) - {""}
    if role in ("group", "not_alone"):
        return set()
    void = {value for value in values if asks_nothing(value, values, of_parts=role in PLACES)}
    if void:
        title = table.layout.title(table.columns[key])
        table.remarks.append(f"{quoted(min(void))} in column {title} as an empty cell")
    return void


def _per_job(
    table: Table,
    key: str,
    values: list[T],
    owners: Sequence[int | None],
    names: Sequence[str],
    needed: bool,
) -> list[Any]:
    """A job's value is written once, or is the same on each of its rows."""
    first: dict[int, int] = {}
    for at, (job, value) in enumerate(zip(owners, values)):
        if job is None or value is None:
            continue
        if values[earlier := first.setdefault(job, at)] != value:
            here, there = quoted(table.cells[key][at]), quoted(table.cells[key][earlier])
            cause = f"{quoted(names[job])} has {here} here, but {there} in {table.row(earlier)}"
            raise InputError(table.place(at, key), cause)
    if needed and len(first) < len(names):
        at = next(at for at, job in enumerate(owners) if job is not None and job not in first)
        raise InputError(table.place(at, key), f"the {plain_role(key)} is missing")
    return [values[first[job]] if job in first else None for job in range(len(names))]
