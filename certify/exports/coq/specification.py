"""The part of the specification that a claim uses: the definitions that it leads to by name.

A file of the specification has a title, its scopes, and definitions, each with the comments above
it. A section counts as one definition.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import groupby

from certify.exports.coq import library

_COMMENT = r"\(\*(?:(?!\*\)).)*\*\)"
_SECTION = r"Section (?P<section>\w+)\..*?\nEnd (?P=section)\."
_COMMAND = rf"(?:{_COMMENT}|(?!\(\*).)+?\.(?: *{_COMMENT})?"
_ENTRY = re.compile(rf"(?:{_COMMENT}\s*)*(?:{_SECTION}|{_COMMAND})\n", re.S)
_SCOPE = re.compile(r"^Open Scope \w+\.\n", re.M)
_NAMED = re.compile(r"^ *(?:Definition|Fixpoint|Notation|Record|Inductive|with) (\w+)", re.M)
_DATA = re.compile(r"^ *(?:Record|Inductive) .*?:=(.*?)\.$", re.M | re.S)
_CONSTRUCTOR_OR_FIELD = re.compile(r"(?:\A|[|{;](?=\s*\w+(?:[^;\]]|$)))\s*([A-Za-z]\w*)")


def without_comments(text: str) -> str:
    return re.sub(rf" *{_COMMENT}", "", text, flags=re.S)


def words(text: str) -> set[str]:
    return set(re.findall(r"(?<![\w.])[A-Za-z_][\w']*", without_comments(text)))


def defined(text: str) -> list[str]:
    """The names that the definitions in this text bring in."""
    code = without_comments(text)
    parts = (name for data in _DATA.findall(code) for name in _CONSTRUCTOR_OR_FIELD.findall(data))
    return [*_NAMED.findall(code), *parts]


@dataclass(frozen=True)
class SpecificationEntry:
    """A definition, under its file's title and in the scope that is open there."""

    title: str
    scope: str
    text: str


@cache
def entries(name: str) -> tuple[SpecificationEntry, ...]:
    title, rest = library.body(name).split("*)\n", 1)
    found, scope = [], ""
    for match in _ENTRY.finditer(rest):
        text = match[0].lstrip("\n")
        if _SCOPE.fullmatch(without_comments(text).lstrip()):
            scope = without_comments(text).lstrip()
        else:
            found.append(SpecificationEntry(f"{title}*)\n", scope, text))
    return tuple(found)


def divided(
    files: Sequence[str], statement: str
) -> tuple[list[SpecificationEntry], list[SpecificationEntry]]:
    """The entries of these files that the statement uses, and the others."""
    wanted = words(statement)
    used: list[SpecificationEntry] = []
    others: list[SpecificationEntry] = []
    for entry in reversed([entry for name in files for entry in entries(name)]):
        names = defined(entry.text)
        # An entry that names nothing, such as a notation for lists, may bear on any other.
        if not names or wanted.intersection(names):
            wanted |= words(entry.text)
            used.append(entry)
        else:
            others.append(entry)
    return used[::-1], others[::-1]


def written(chosen: Iterable[SpecificationEntry]) -> str:
    text, scope = [], ""
    for title, of_one_file in groupby(chosen, lambda entry: entry.title):
        text.append(f"\n{title}")
        for entry in of_one_file:
            text.append(entry.text if entry.scope == scope else entry.scope + entry.text)
            scope = entry.scope
    return "".join(text)
