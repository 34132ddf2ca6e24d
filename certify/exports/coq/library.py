"""The Coq sources that ship in checkers/coq/. A file is known by its name, whatever its folder."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from functools import cache
from importlib.resources import files
from importlib.resources.abc import Traversable

# Each folder's files need only those of its own and of earlier folders.
LAYERS = "specification", "common", "matroids", "trees", "choices", "kinds"

_OURS = re.compile(r"^From Certify Require Export ([\w\s]*)\.\n", re.M)
_STANDARD = re.compile(r"^From Coq Require .*\.\n", re.M)


def _below(folder: Traversable) -> Iterator[Traversable]:
    for entry in sorted(folder.iterdir(), key=lambda entry: entry.name):
        if entry.is_dir():
            yield from _below(entry)
        elif entry.name.endswith(".v"):
            yield entry


@cache
def _files() -> dict[str, tuple[str, Traversable]]:
    root = files("checkers") / "coq"
    found = ((layer, file) for layer in LAYERS for file in _below(root / layer))
    return {file.name.removesuffix(".v"): (layer, file) for layer, file in found}


def names() -> list[str]:
    return in_order(_files())


def is_specification(name: str) -> bool:
    return layer(name) == LAYERS[0]


def layer(name: str) -> str:
    return _files()[name][0]


@cache
def source(name: str) -> str:
    return _files()[name][1].read_text(encoding="utf-8")


def in_order(wanted: Iterable[str]) -> list[str]:
    """These files and all that they need, each after what it needs."""
    return list(dict.fromkeys(file for name in wanted for file in (*_needs(name), name)))


@cache
def _needs(name: str) -> tuple[str, ...]:
    return tuple(in_order(" ".join(_OURS.findall(source(name))).split()))


def standard_imports(wanted: Iterable[str]) -> str:
    """What the files take from the standard library, which Coq wants outside modules."""
    return "".join(line for name in wanted for line in _STANDARD.findall(source(name)))


def body(name: str) -> str:
    """A file without its imports."""
    return _STANDARD.sub("", _OURS.sub("", source(name)))
