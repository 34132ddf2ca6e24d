"""Names of elements, vertices, machines and jobs."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable, Mapping

from gmpy2 import mpz

from certify.values.errors import InputError
from certify.values.numbers import quoted

_LONGEST_NUMBER = 20
_DIGITS = re.compile("[0-9]+")


def name_of(label: Hashable) -> str:
    """The text that stands for a user's object in certificates."""
    return str(mpz(label)) if type(label) is int else str(label)


def index_names(names: Iterable[str], place: str) -> dict[str, int]:
    """Each name's position. The names must be distinct."""
    index: dict[str, int] = {}
    for position, name in enumerate(names):
        if index.setdefault(name, position) != position:
            cause = f"duplicate name {quoted(name)}, also at {place}[{index[name]}]"
            raise InputError(f"{place}[{position}]", cause)
    return index


def numbered_apart(names: Iterable[str]) -> list[str]:
    """Distinct names: a repeat of "Ann" becomes "Ann#2", unless some name is that already."""
    names = list(names)
    taken = set(names)
    repeats: dict[str, int] = {}
    distinct = []
    for stem in names:
        name = stem
        while stem in repeats and name in taken:
            repeats[stem] += 1
            name = f"{stem}#{repeats[stem]}"
        repeats.setdefault(stem, 1)
        taken.add(name)
        distinct.append(name)
    return distinct


def suggestion(given: str, known: Iterable[str]) -> str:
    """The end of an error message that offers the nearest known word, if one is near."""
    import difflib

    folded = {word.casefold(): word for word in known}
    near = difflib.get_close_matches(given[:200].casefold().strip(), folded, n=1)
    return f"; did you mean {quoted(folded[near[0]])}?" if near else ""


def look_up(index: Mapping[str, int], label: Hashable, place: str, noun: str = "element") -> int:
    """The position of a name that must be known."""
    name = name_of(label)
    if name not in index:
        raise InputError(place, f"unknown {noun} {quoted(name)}{suggestion(name, index)}")
    return index[name]


def naturally(names: Iterable[str]) -> list[str]:
    """Distinct names in the order that people give them: 2 before 10, and n2 before n10."""

    def key(name: str) -> str:
        return _DIGITS.sub(lambda run: run[0].zfill(_LONGEST_NUMBER), name.casefold())

    return sorted(dict.fromkeys(names), key=key)
