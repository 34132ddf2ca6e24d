"""Finds the items that an answer mentions, and records their parts."""

from __future__ import annotations

import difflib
import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property
from typing import Any

from certify.inputs.cells.grid import BLANKS
from certify.inputs.cells.typed import cell_of
from certify.inputs.side_files import part_name
from certify.values.errors import InputError
from certify.values.names import name_of
from certify.values.numbers import quoted

CHOSEN = "chosen"
_YES = {"1", "1.0", "yes", "y", "true", "x", CHOSEN}
_NO = {"0", "0.0", "no", "n", "false", "-", ""}
_EMPTY = {"", "-", "nan", "n/a"}
_GUARDED = re.compile(r"""'\s*[-=+@].*|="(.*)\"""")
_BY_POSITION = re.compile(r"(?:(?:row|line|entry) )?[0-9]+")
_NEAREST = 3


def truth(cell: str) -> bool | None:
    """None for a cell that is neither a yes nor a no."""
    word = cell.casefold()
    return True if word in _YES else False if word in _NO else None


def unguarded(cell: str) -> str:
    """The text without what keeps a spreadsheet from running it, or making a number of it."""
    if found := _GUARDED.fullmatch(cell):
        return cell[1:] if found[1] is None else found[1]
    return str(cell)


def part_names(cells: Iterable[str]) -> list[str]:
    """Without those that stand for an empty cell."""
    return [name for name in map(part_name, cells) if name.casefold() not in _EMPTY]


def _loosely(name: str) -> str:
    return " ".join(unicodedata.normalize("NFC", unguarded(name.strip(BLANKS))).casefold().split())


class Register:
    """A mention is a name, a label, or the two ends of an edge."""

    def __init__(
        self,
        names: Sequence[str],
        labels: Sequence[Hashable] | None,
        ends: Sequence[tuple[str, str]] | None,
    ) -> None:
        self.names, self.ends = names, ends
        self._parts: list[list[str]] = [[] for _ in names]
        self._by_name = {name: e for e, name in enumerate(names)}
        self._by_label = {label: e for e, label in enumerate(labels or ())}
        # For each mention that fits several items: how often it was met, and where first.
        self._met: Counter[tuple[int, ...]] = Counter()
        self._first: dict[tuple[int, ...], str] = {}

    def __len__(self) -> int:
        return len(self.names)

    @cached_property
    def is_nameless(self) -> bool:
        """Whether the items are named by their positions, as those of a table without names are."""
        return all(map(_BY_POSITION.fullmatch, self.names))

    @cached_property
    def _by_ends(self) -> dict[frozenset[str], list[int]]:
        edges = defaultdict(list)
        for e, pair in enumerate(self.ends or ()):
            edges[frozenset(pair)].append(e)
        return edges

    @cached_property
    def _by_spelling(self) -> dict[str, list[int]]:
        """Case and spaces may differ where that confuses no two items. So may an edge's way."""
        alike = defaultdict(list)
        for e, name in enumerate(self.names):
            alike[_loosely(name)].append(e)
        turned = {f"{v}-{u}": e for e, (u, v) in reversed(list(enumerate(self.ends or ())))}
        for name, e in turned.items():
            alike.setdefault(_loosely(name), [e])
        return {name: items for name, items in alike.items() if len(items) == 1}

    def find(self, mention: Any) -> list[int]:
        """The items that a mention may mean: several for parallel edges, and for namesakes."""
        if type(mention) is str and mention in self._by_name:
            return [self._by_name[mention]]
        if type(mention).__name__ in ("bool", "bool_"):
            return []
        if isinstance(mention, tuple | list):
            return self._find_tuple(tuple(mention))
        if not isinstance(mention, Hashable):
            return []
        if not isinstance(mention, str) and mention in self._by_label:
            return [self._by_label[mention]]
        name = str(cell_of(mention))
        if (e := self._by_name.get(name, self._by_label.get(name))) is not None:
            return [e]
        return self._by_spelling.get(_loosely(name), [])

    def _find_tuple(self, mention: tuple[Any, ...]) -> list[int]:
        if mention and isinstance(mention[-1], dict):  # networkx's attributes
            mention = mention[:-1]
        try:
            for label in mention, (*mention[1::-1], *mention[2:]) if self.ends else mention:
                if label in self._by_label:
                    return [self._by_label[label]]
        except TypeError:  # it holds lists, so it is no label
            return []
        if len(mention) != 2 or not self.ends:
            return []
        pair = (unguarded(end) if isinstance(end, str) else name_of(end) for end in mention)
        return self._by_ends.get(frozenset(pair), [])

    def namesakes(self, name: str) -> list[int]:
        """The items that --number-duplicates has made of one name: Ann, Ann#2 and so on."""
        found = list(self.find(name))
        while found and (e := self._by_name.get(f"{self.names[found[0]]}#{len(found) + 1}")):
            found.append(e)
        return found

    def put(self, mention: Any, parts: Iterable[str], place: str) -> None:
        self.put_one_of(self.find(mention), mention, parts, place)

    def put_one_of(self, items: list[int], mention: Any, parts: Iterable[str], place: str) -> None:
        """Equal mentions of several items mean them in turn. A stranger in no part is harmless."""
        parts = list(parts)
        if len(items) > 1:
            key = tuple(items)
            self._first.setdefault(key, place)
            self._parts[items[min(self._met[key], len(items) - 1)]] += parts
            self._met[key] += 1
        elif items:
            self._parts[items[0]] += parts
        elif parts:
            raise InputError(place, self._unknown(mention))

    def put_in_order(self, parts: Sequence[Sequence[str]]) -> None:
        for own, given in zip(self._parts, parts, strict=True):
            own += given

    def _unknown(self, mention: Any) -> str:
        if self.ends and isinstance(mention, tuple | list) and len(mention) == 2:
            return f"there is no edge between {quoted(mention[0])} and {quoted(mention[1])}"
        if near := difflib.get_close_matches(str(mention)[:200], self.names, _NEAREST):
            hint = f"did you mean {' or '.join(map(quoted, near))}?"
        else:
            hint = f"the names are such as {', '.join(map(quoted, self.names[:_NEAREST]))}"
        return f"unknown name {quoted(str(mention))}; {hint}"

    def finished(self) -> list[list[str]]:
        for items, count in self._met.items():
            if count < len(items):
                either = " or ".join(quoted(self.names[e]) for e in items[:_NEAREST])
                raise InputError(self._first[items], f"this may be {either}; list them by name")
        return self._parts
