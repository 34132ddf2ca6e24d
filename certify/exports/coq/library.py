"""The Coq sources that ship in checkers/coq/, and how several of them become one text."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import cache
from importlib.resources import files

SPECIFICATION = "Specification"

_OURS = re.compile(r"^From Certify Require Export (.*)\.\n", re.M)
_STANDARD = re.compile(r"^From Coq Require .*\.\n", re.M)


@cache
def _source(name: str) -> str:
    return (files("checkers") / "coq" / f"{name}.v").read_text(encoding="utf-8")


def in_order(names: Iterable[str]) -> list[str]:
    """These files and all that they need, each after what it needs."""
    ordered: dict[str, None] = {}
    for name in names:
        needed = " ".join(_OURS.findall(_source(name))).split()
        ordered |= dict.fromkeys([*_needs(tuple(needed)), name])
    return list(ordered)


@cache
def _needs(names: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(in_order(names))


def inlined(names: Iterable[str]) -> tuple[str, str]:
    """The files' imports of the standard library, which Coq wants outside modules, and the rest."""
    text = "\n".join(_OURS.sub("", _source(name)) for name in names)
    return "".join(_STANDARD.findall(text)), _STANDARD.sub("", text)


def whole(name: str) -> str:
    """A file that is to be read, as it stands."""
    return _OURS.sub("", _source(name))
