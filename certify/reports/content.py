"""What a page is made of. All text is plain: the page and the LaTeX export each escape it."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, TypeAlias

from gmpy2 import mpq

from certify.numbers import approximate

if TYPE_CHECKING:
    from certify.cases import Outline

# Words, an exact number, or several of either.
Value: TypeAlias = str | int | mpq | Sequence[str | mpq]


@dataclass(frozen=True)
class Table:
    """`rows` has `count` rows, and may be read only once. The row at `marked` stands out."""

    header: Sequence[str]
    rows: Iterable[Sequence[Value]]
    count: int
    marked: int | None = None

    @classmethod
    def of(cls, header: Sequence[str], rows: Sequence[Sequence[Value]]) -> Table:
        return cls(header, rows, len(rows))


@dataclass(frozen=True)
class Section:
    """`name` is the section's anchor, and the name of its picture."""

    name: str
    title: str
    text: str = ""
    svg: str = ""
    table: Table | None = None
    tree: Outline | None = None
    code: str = ""


def brief(value: mpq) -> str:
    """A number as a picture has room for it: exact if that is short."""
    exact = str(value)
    return exact if len(exact) <= 7 else "≈" + approximate(value, 4)


def linear(terms: Sequence[str]) -> str:
    """A polynomial that a certificate writes as [constant, slope]."""
    constant, slope = terms
    return f"{slope}k + {constant}".replace("+ -", "− ").removesuffix(" + 0")
