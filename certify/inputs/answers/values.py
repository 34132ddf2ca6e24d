"""An answer as JSON or as a Python value: maps, lists, claims and certificates."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Set
from dataclasses import replace
from numbers import Integral
from typing import Any

from certify.inputs.answers.register import CHOSEN, Register, part_names
from certify.inputs.answers.tables import read_table
from certify.inputs.cells.fields import Field, WrittenNumber
from certify.inputs.cells.typed import cell_of
from certify.inputs.formats.values import grid_of
from certify.inputs.side_files import Readings
from certify.values.errors import InputError
from certify.values.numbers import quoted, whole

# A claim's few patterns may stand for any number of copies, and each becomes an entry here.
_MOST_COPIES = 10**7


def read_value(data: Any, register: Register) -> None:
    data = getattr(data, "certificate", data)  # of a result
    if hasattr(data, "claim") and hasattr(data, "data"):
        data = data.data
    if hasattr(data, "is_multigraph"):
        _read_members(data, CHOSEN, "", register)
    elif hasattr(data, "columns"):
        _read_records(data, register)
    elif hasattr(data, "iloc"):
        _read_series(data, register)
    elif isinstance(data, Set):  # which a networkx view of edges is, as well as a map
        _read_list(sorted(data, key=str), register, is_ordered=False)
    elif isinstance(data, Mapping):
        _read_map(data, register)
    elif _is_collection(data):
        _read_list(list(data), register, is_ordered=True)
    else:
        raise InputError("", f"expected a path, a dict, a list or a table, found {quoted(data)}")


def _is_collection(value: Any) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes)


def _known(mentions: Iterable[Any], register: Register) -> int:
    return sum(bool(register.find(mention)) for mention in mentions)


def _parts(value: Any) -> list[str]:
    """What an item's entry says: a part, several, none, or whether it is chosen."""
    if _is_collection(value) and not isinstance(value, tuple):
        return [part for entry in value for part in _parts(entry)]
    if type(value).__name__ in ("bool", "bool_"):
        return [CHOSEN] * bool(value)
    return part_names([cell_of(value)])


def _read_members(members: Any, part: str, place: str, register: Register) -> None:
    if hasattr(members, "is_multigraph"):
        members = members.edges
    for at, member in enumerate(members):
        register.put(member, [part], f"{place}[{at}]")


def _read_records(data: Any, register: Register) -> None:
    grid = grid_of(data, first=0)
    if grid.labels and _known(grid.labels, register) == len(grid.labels) and register.is_nameless:
        rows = [[cell_of(label), *row] for label, row in zip(grid.labels, grid.rows)]
        grid = replace(grid, rows=rows, header=["name", *(grid.header or ())])
    read_table(Readings([grid]), register)


def _read_series(series: Any, register: Register) -> None:
    """Its index names the items, or else just counts them."""
    keys = series.index.tolist()
    if not all(isinstance(key, Integral) for key in keys) or _known(keys, register) == len(keys):
        for key, value in series.items():
            register.put(key, _parts(value), quoted(key))
    else:
        is_whole = sorted(keys) == list(range(len(keys)))
        _read_list(
            (series.sort_index() if is_whole else series).tolist(), register, is_ordered=True
        )


def _read_map(data: Mapping[Any, Any], register: Register) -> None:
    if not data or _known(data, register) < len(data):
        if "claim" in data:
            kinds = Field(data).value.get("instance", {})
            kinds = kinds.get("kinds") if isinstance(kinds, Mapping) else None
            return _read_claim(Field(data)["claim"], kinds, register)
        if any(_is_collection(data.get(key)) for key in ("parts", CHOSEN)):
            return _read_claim(Field(data), None, register)
    groups = {key: list(value) for key, value in data.items() if _is_collection(value)}
    members = [member for group in groups.values() for member in group]
    # Keys are items or parts. Where both could be, as with numbers, the lists should be distinct.
    by_part = len(groups) == len(data) and _known(members, register) > 0
    if by_part and _known(data, register) == len(data):
        by_part = len(set(map(str, members))) == len(members) > len(data)
    for key, value in data.items():
        if by_part:
            _read_members(value, str(cell_of(key)), quoted(key), register)
        else:
            register.put(key, _parts(value), quoted(key))


def _read_claim(claim: Field, kinds: Any, register: Register) -> None:
    if CHOSEN in claim and "parts" not in claim:
        chosen = claim[CHOSEN]
        if not isinstance(chosen.value, Mapping):
            return _read_members(chosen.values(), CHOSEN, chosen.place, register)
        for job, machine in chosen.entries():
            register.put(job.value, _parts(machine.value), job.place)
        return
    if "parts" not in claim:
        raise claim.error("has neither 'parts' nor 'chosen'")
    if isinstance(claim["parts"].value, Mapping):
        return _read_map(claim["parts"].value, register)
    parts = claim["parts"].items()
    lists = {key: _one_each(claim[key], parts) for key in ("copies", "repeats") if key in claim}
    names, listed = _PartNames(claim, parts, kinds), 0
    for at, part in enumerate(parts):
        members = part.items()
        copies = [1] * len(members)
        if "copies" in lists:
            copies = list(map(_count, _one_each(lists["copies"][at], members)))
        repeats = _count(lists["repeats"][at]) if "repeats" in lists else 1
        if (listed := listed + repeats * max(1, sum(copies))) > _MOST_COPIES:
            raise part.error(f"the answer has more than {_MOST_COPIES:,} copies")
        own = [names.next(at) for _ in range(repeats)]
        for member, count in zip(members, copies):
            register.put(member.value, [name for name in own for _ in range(count)], member.place)


def _one_each(field: Field, others: list[Field]) -> list[Field]:
    if len(entries := field.items()) != len(others):
        raise field.error(f"has {len(entries)} entries, where {len(others)} are needed")
    return entries


def _count(field: Field) -> int:
    return whole(field.value, field.place)


class _PartNames:
    """As results name them: by their kind, numbered if it has several; or else by their place."""

    def __init__(self, claim: Field, parts: list[Field], kinds: Any) -> None:
        self._kinds = Field(kinds, "instance.kinds").items() if kinds and "kinds" in claim else []
        self._of = _one_each(claim["kinds"], parts) if self._kinds else []
        self._used: Counter[int] = Counter()

    def next(self, at: int) -> str:
        index = 0
        if self._kinds:
            index = whole(self._of[at].value, self._of[at].place, most=len(self._kinds) - 1)
        self._used[index] += 1
        if not (kind := self._kinds[index]["name"].name() if self._kinds else ""):
            is_choice = len(self._kinds) == 1 == _count(self._kinds[0]["count"])  # a knapsack
            return CHOSEN if is_choice else str(self._used.total())
        return kind if _count(self._kinds[index]["count"]) == 1 else f"{kind} {self._used[index]}"


def _read_list(entries: list[Any], register: Register, *, is_ordered: bool) -> None:
    if entries and all(isinstance(entry, Mapping) for entry in entries):
        return _read_records(entries, register)
    nested = [_is_collection(entry) for entry in entries]
    known = _known(entries, register)
    if any(nested) and not known:
        return _read_lists(entries, register)
    if is_ordered and len(entries) == len(register) and not any(nested):
        texts = {e for e in entries if isinstance(e, str) and not isinstance(e, WrittenNumber)}
        if 2 * _known(texts, register) <= len(entries):
            return register.put_in_order(list(map(_parts, entries)))
    if is_ordered and entries and not known and len(set(map(str, entries))) < len(entries):
        cause = f"has {len(entries):,} entries for {len(register):,} items, and names none of them"
        raise InputError("", cause)
    _read_members(entries, CHOSEN, "", register)


def _read_lists(entries: list[Any], register: Register) -> None:
    """The members of each part, or pairs of an item and its part."""
    for at, entry in enumerate(entries):
        if not _is_collection(entry):
            raise InputError(f"[{at}]", f"expected a list like the others, found {quoted(entry)}")
    rows = [list(entry.edges if hasattr(entry, "is_multigraph") else entry) for entry in entries]
    if all(len(row) == 2 for row in rows) and len(rows) > 1:
        seconds = [row[1] for row in rows]
        repeat = len(rows) == len(register) and len(set(map(str, seconds))) < len(rows)
        if repeat or not _known(seconds, register):
            for at, (mention, part) in enumerate(rows):
                register.put(mention, _parts(part), f"[{at}]")
            return
    for at, members in enumerate(rows):
        _read_members(members, str(at + 1), f"[{at}]", register)
