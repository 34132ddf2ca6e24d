"""Cells that name other rows, as people write them."""

from __future__ import annotations

import re
import unicodedata
from collections import defaultdict
from collections.abc import Collection, Sequence
from functools import cached_property
from typing import Any

from certify.inputs.cells.typed import cell_of
from certify.inputs.tables.table import Table
from certify.values.display import listing
from certify.values.errors import InputError
from certify.values.numbers import quoted

_DASHES = frozenset("- – — -- ? n/a #n/a none null nan tbd".split())
_NO = frozenset(
    "no false nobody nein falsch non faux nee nej nei não nie нет ложь 否 いいえ".split()
)
# Short as they are, these mean "no" only beside their "yes".
_YES_OF = {"n": {"y", "j", "s", "o"}, "0": {"1", "x"}}
# From the surest separator to the least sure. A name may hold any of them.
_SEPARATORS = [re.compile(r"[;；\n\r|]"), re.compile("[,，、]"), re.compile(r" and | ?[&/+] ?")]
_NUMBERED = re.compile(r"#[0-9]+\Z")


def asks_nothing(value: str, column: Collection[str] = (), *, of_parts: bool = False) -> bool:
    """Whether a cell among the distinct values `column` is as good as empty."""
    word = value.casefold()
    if word in _DASHES or of_parts:
        return word in _DASHES
    if word in _YES_OF and len(column) <= 2:
        return {other.casefold() for other in column} - {word} <= _YES_OF[word]
    return word in _NO


def _words(name: str) -> list[str]:
    if not name.isascii():
        letters = unicodedata.normalize("NFKD", name).replace("’", "'")
        name = "".join(c for c in letters if not unicodedata.combining(c))
    return name.casefold().replace(",", " ").split()


class Directory:
    """Finds a row by its name: as typed, in another case or spacing, or by a first name."""

    def __init__(self, names: Sequence[str]) -> None:
        self.names = names

    @cached_property
    def _exact(self) -> dict[str, int]:
        return dict(zip(self.names, range(len(self.names))))

    @cached_property
    def _repeated(self) -> dict[str, list[int]]:
        """Of rows that were numbered apart, "Ann" is any, and "Ann#1" the first."""
        repeated: dict[str, list[int]] = {}
        for name in self.names if "#" in "".join(self.names) else ():
            if (stem := _NUMBERED.sub("", name)) != name and stem in self._exact:
                repeated.setdefault(f"{stem}#1", [self._exact[stem]])
                repeated.setdefault(stem, [self._exact[stem]]).append(self._exact[name])
        return repeated

    @cached_property
    def _loose(self) -> list[dict[str, list[int]]]:
        whole: dict[str, list[int]] = defaultdict(list)
        short: dict[str, list[int]] = defaultdict(list)
        for e, name in enumerate(self.names):
            words = _words(_NUMBERED.sub("", name))
            whole["".join(words)].append(e)
            if "," in name:  # "Berg, Ann"
                words = _words(" ".join(reversed(name.split(",", 1))))
                short["".join(words)].append(e)
            if len(words) > 1:
                short[words[0]].append(e)
                short[f"{words[0]}{words[-1][0]}."].append(e)
        return [whole, short]

    def find(self, name: str) -> list[int]:
        """The rows that a name may mean."""
        if name in self._exact:
            return self._repeated.get(name) or [self._exact[name]]
        if name in self._repeated or not any(map(str.isalpha, name)):
            return self._repeated.get(name) or self._as_whole(name)
        words = _words(name)
        key = "".join(words) + "." * (len(words) > 1 and len(words[-1]) == 1)
        whole, short = self._loose
        return whole.get("".join(words)) or ([] if "," in name else short.get(key, []))

    def _as_whole(self, name: str) -> list[int]:
        """A data frame saves the number 7 as 7.0, in a column that has gaps."""
        found = self._exact.get(name.removesuffix(".0"))
        return [] if found is None else [found]

    def split(self, cell: str, level: int = 0) -> list[str]:
        """The names in a cell."""
        cell = cell.strip()
        if level == len(_SEPARATORS) or self.find(cell):
            return [cell]
        pieces = _SEPARATORS[level].split(cell)
        return [name for piece in pieces if piece.strip() for name in self.split(piece, level + 1)]

    def fault(self, name: str) -> str:
        """Why a name finds no single row."""
        import difflib

        if found := self.find(name):
            meant = [f"{name}#1" if self.names[e] == name else self.names[e] for e in found]
            return f"{quoted(name)} is ambiguous: it could be {listing(list(map(quoted, meant)))}"
        known = {key: rows for keys in reversed(self._loose) for key, rows in keys.items()}
        near = difflib.get_close_matches("".join(_words(name[:200])), known, n=3, cutoff=0.5)
        rows = list(dict.fromkeys(e for key in near for e in known[key]))[:3]
        nearest = ", ".join(quoted(self.names[e]) for e in rows)
        hint = f"; the nearest {'are' if rows[1:] else 'is'} {nearest}" if rows else ""
        return f"no row is named {quoted(name)}{hint}"


def names_in(table: Table, at: int, column: int, cell: str, directory: Directory) -> list[str]:
    values = table.grid.values
    given = values[table.start + table.positions[at]][column : column + 1] if values else ()
    listed = _listed(given[0], directory) if given else None
    return directory.split(cell) if listed is None else listed


def read_links(table: Table, role: str, directory: Directory) -> list[list[int]]:
    """For each row, the rows that its cell names, in order and once each."""
    links = []
    for at, cell in enumerate(table.names(role, optional=True)):
        others = []
        for name in names_in(table, at, table.columns[role], cell, directory):
            if len(found := directory.find(name)) == 1:
                others += found
            elif found or not (asks_nothing(name) or name.casefold() == "na"):
                raise InputError(table.place(at, role), directory.fault(name))
        links.append(list(dict.fromkeys(others)))
    return links


def _listed(value: Any, directory: Directory) -> list[str] | None:
    """The names in a Python list. A pair may be an edge."""

    def name(entry: Any) -> str:
        if isinstance(entry, tuple) and not directory.find(str(entry)):
            spellings = ["-".join(map(str, ends)) for ends in (entry, entry[::-1])]
            return next(filter(directory.find, spellings), spellings[0])
        return str(cell_of(entry))

    if isinstance(value, tuple) and directory.find(name(value)):
        return [name(value)]
    if isinstance(value, set | frozenset):
        return sorted(map(name, value))
    is_list = isinstance(value, list | tuple) or getattr(value, "ndim", 0) == 1
    return list(filter(None, map(name, value))) if is_list else None
