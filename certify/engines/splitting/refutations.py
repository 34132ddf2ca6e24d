"""The three forms in which a search shows that a question has no solution.

docs/format/splits.md gives their rules. A `plain` bound is one that the released kinds of
certificate derive by themselves.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, NamedTuple

from gmpy2 import mpq

from certify.engines.improving.splitting import Range

if TYPE_CHECKING:
    from certify.engines.exact.proof import Step
    from certify.engines.splitting.programs import SplitProgram


class Window(NamedTuple):
    """At these prices the elements are worth more than parts with such loads can hold."""

    loads: Range
    counted: bool
    prices: Sequence[int]


class ByWindows(NamedTuple):
    heaviest: Sequence[int]
    windows: Sequence[Window] = ()
    measure: int = 0
    plain: bool = False


class ByCases(NamedTuple):
    program: SplitProgram
    tree: Step


class Factor(NamedTuple):
    """Positive for the row's upper limit, and negative for its lower; in one class, or in all."""

    row: int
    factor: mpq | int
    part_class: int | None = None


@dataclass(frozen=True)
class Prices:
    """They close a case, or with `filters` only rule some parts out."""

    rows: Sequence[Factor] = ()
    prices: Sequence[mpq | int] | None = None
    knapsacks: Sequence[int] = ()
    counted: bool = False
    filters: bool = False


class LeastValue(NamedTuple):
    """Two cases: the least value of this row's measure is at most `bound`, or above it."""

    row: int
    bound: mpq


class Used(NamedTuple):
    """Two cases: at most `most` further parts of this optional class are used, or more."""

    part_class: int
    most: int


class Full(NamedTuple):
    element: int


# An int is an element, and has a case for each part that can hold it.
PartStep = int | Full | LeastValue | Used | Prices | Literal["list"]


class ByParts(NamedTuple):
    steps: Sequence[PartStep]
    merged: bool = False
    plain: bool = False


Disproof = ByWindows | ByCases | ByParts
