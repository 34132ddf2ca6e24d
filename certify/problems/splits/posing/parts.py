"""The parts of a split: how many there are, what they are called, and what each is allowed."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace

from gmpy2 import mpq

from certify.inputs.part_tables import PartRow, read_parts
from certify.problems.splits.posing.asked import Asked
from certify.problems.splits.posing.goods import Goods
from certify.values.display import counted, listing
from certify.values.errors import InputError
from certify.values.names import naturally, suggestion
from certify.values.numbers import quoted, show


@dataclass(frozen=True)
class Berth:
    """A kind of part, as the user describes it. A `count` of None is as many as are needed.

    Each part should get the `share` of everything; None is an equal one.
    """

    name: str = ""
    count: int | None = 1
    min_size: int | None = None
    max_size: int | None = None
    max_load: mpq | None = None
    cost: mpq | None = None
    speed: mpq | None = None
    share: mpq | None = None


def _values(goods: Goods, *roles: str) -> list[str]:
    columns = (column for role in roles for column in goods.marked(role))
    return naturally(value for column in columns for value in column.values if value)


def _further_names(names: list[str], count: int) -> list[str]:
    """For new parts beside these: the next numbers or letters, if that is how they are named."""
    stems = {re.sub(r"(?:[0-9]+|(?<![A-Za-z])[A-Z])$", "", name) for name in names}
    stem = stems.pop() if len(stems) == 1 and stems.isdisjoint(names) else "part "
    by_letter = stem != "part " and not any(name[-1].isdigit() for name in names)
    ends = [*"ABCDEFGHIJKLMNOPQRSTUVWXYZ"] * by_letter + list(map(str, range(1, count + 1)))
    first = len(names) if stem == "part " else 0
    fresh = (stem + end for end in ends[first:] if stem + end not in names)
    return [name for name, _ in zip(fresh, range(count - len(names)))]


def berths_of(goods: Goods, asked: Asked, *, is_open: bool, is_choice: bool) -> list[Berth]:
    """With `is_open`, their number is to be found. A choice has one part, unless more are asked."""
    amounts, count = asked.amounts(), asked.part_count()
    notation = goods.scores[0].notation if goods.scores else goods.instance.notations.get("size")
    rows = [] if asked.parts is None else read_parts(asked.parts, notation)
    count = len(amounts) if amounts else count
    if goods.assignment:
        berths = _machines(goods, rows)
    elif rows:
        berths = [_berth(row, is_open) for row in rows]
        if count is not None and len(rows) == 1 and rows[0].count is None:
            berths = [replace(berths[0], count=count)]
    else:
        berths = _by_names(
            goods, count or len(asked.part_names) or int(is_choice) or None, is_open, asked
        )
    _require_known(goods, berths)
    there = sum(own.count or 0 for own in berths)
    if count is not None and count != there:
        raise InputError("k", f"is {count}, but the input has {counted(there, 'part')}")
    return _with_amounts(berths, amounts, asked) if amounts else berths


def _berth(row: PartRow, is_open: bool) -> Berth:
    """Where parts are used as needed, a row with neither a name nor a count is any number."""
    count = row.count if row.count is not None or (is_open and not row.name) else 1
    return Berth(row.name or "", count, *row[2:])


def _machines(goods: Goods, rows: list[PartRow]) -> list[Berth]:
    """A row of the parts' table is about the machine of its name, or without one about all."""
    machines = list(getattr(goods.assignment, "machines", ()))
    for row in rows:
        if row.name is not None and row.name not in machines:
            cause = f"the input has no part {quoted(row.name)}{suggestion(row.name, machines)}"
            raise InputError("parts", cause)
    by_name = {row.name: row for row in rows}
    if len(by_name) < len(rows):
        raise InputError("parts", "has several rows without a name, but the input names its parts")
    own = (by_name.get(name) or by_name.get(None, PartRow())._replace(count=1) for name in machines)
    return [_berth(row._replace(name=name), False) for name, row in zip(machines, own)]


def _by_names(goods: Goods, count: int | None, is_open: bool, asked: Asked) -> list[Berth]:
    names = _values(goods, "fixed", "from", "choice")
    names = naturally([*names, *asked.part_names]) if names else []
    if is_open and asked.part_count() is None:
        return [*map(Berth, names), Berth(count=None)]
    if names and not {"k", "sizes", "shares"} & asked.given():
        count = len(names)
    if count is None and not names:
        raise InputError("k", "missing; give the number of parts, or --sizes or --shares")
    if not names:
        return [Berth(count=count)]
    if count is not None and count < len(names):
        cause = f"is {count}, but the rows name {counted(len(names), 'part')}: {listing(names)}"
        raise InputError("k", f"{cause}; --parts FILE names those that there are to be")
    return list(map(Berth, naturally(names + _further_names(names, count or len(names)))))


def _require_known(goods: Goods, berths: list[Berth]) -> None:
    """A row may come from a part that is gone, but cannot be sent to one."""
    names = [own.name for own in berths]
    for role in "fixed", "choice":
        for heading, values in goods.marked(role):
            for name, value in zip(goods.names, values):
                if value and value not in names:
                    hint = suggestion(value, names) or f"; the parts are {listing(names)}"
                    place = f"{quoted(name)}, column {quoted(heading)}"
                    raise InputError(place, f"there is no part {quoted(value)}{hint}")


def _with_amounts(berths: list[Berth], amounts: list[mpq], asked: Asked) -> list[Berth]:
    total = sum(amounts)
    if len(berths) == 1 and len(set(amounts)) == 1:
        listed, amounts = berths, amounts[:1]
    else:
        listed = [replace(own, count=1) for own in berths for _ in range(own.count or 0)]
    if asked.sizes is None:
        return [replace(own, share=amount / total) for own, amount in zip(listed, amounts)]
    sizes = zip(listed, map(int, amounts))
    return [replace(own, min_size=size, max_size=size, share=size / total) for own, size in sizes]


def require_sizes_add_up(asked: Asked, placed: int) -> None:
    if asked.sizes is not None and (total := sum(asked.amounts() or ())) != placed:
        raise InputError(
            "sizes", f"add up to {show(total)}, but there are {counted(placed, 'item')}"
        )
