"""What a page is made of. All text is plain: the page and the LaTeX export each escape it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Literal, NamedTuple, TypeAlias

from gmpy2 import mpq

from certify.reports.drawing.canvas import Picture
from certify.values.numbers import approximate, show

if TYPE_CHECKING:
    from certify.exports.outlines import Outline

# Words, an exact number, or several of either.
Value: TypeAlias = str | int | mpq | Sequence[str | mpq]


class Amount(str):
    """A number that is already written in the user's notation."""


class Headline(NamedTuple):
    """Empty `sentences` are left out."""

    title: str
    sentences: list[str]
    tone: Literal["answer", "impossible", "counterexample"] = "answer"


@dataclass(frozen=True)
class PageTable:
    """`rows` has `count` rows, and may be read only once. The row at `marked` stands out.

    A table that `leads` is the answer itself: it is never folded, and stands above its picture.
    """

    header: Sequence[str]
    rows: Iterable[Sequence[Value]]
    count: int
    marked: int | None = None
    leads: bool = False

    @classmethod
    def of(cls, header: Sequence[str], rows: Sequence[Sequence[Value]]) -> PageTable:
        return cls(header, rows, len(rows))

    @classmethod
    def leading(cls, columns: Mapping[str, Sequence[Value]]) -> PageTable:
        rows = list(zip(*columns.values()))
        return cls(list(columns), rows, len(rows), leads=True)


@dataclass(frozen=True)
class Section:
    """`name` is the section's anchor, and the name of its picture.

    The proof and the method are `folded`, below the answer.
    """

    name: str
    title: str
    text: str = ""
    picture: Picture | None = None
    table: PageTable | None = None
    tree: Outline | None = None
    code: str = ""
    folded: bool = False

    @property
    def svg(self) -> str:
        return self.picture.wide if self.picture else ""


def folded(sections: Iterable[Section]) -> Iterator[Section]:
    return (replace(section, folded=True) for section in sections)


def brief(value: mpq) -> str:
    """A number as a picture has room for it: exact if that is short."""
    exact = (written for written in (show(value), str(value)) if len(written) <= 7)
    return next(exact, None) or "≈" + approximate(value, 4)


def linear(terms: Sequence[str]) -> str:
    """A polynomial that a certificate writes as [constant, slope]."""
    constant, slope = terms
    return f"{slope}k + {constant}".replace("+ -", "− ").removesuffix(" + 0")


def _form(form: Sequence[str]) -> str:
    constant, of_j, of_k = form
    named = (of_j, "j"), (of_k, "k")
    terms = [name if a == "1" else a + name for a, name in named if a != "0"]
    terms += [constant] * (constant != "0" or not terms)
    written = " + ".join(terms).replace("+ -", "− ")
    return f"({written})" if len(terms) > 1 else written


def formula(forms: Sequence[Sequence[str]]) -> str:
    """A quotient of two forms, each written as its constant and its factors of j and of k."""
    return " / ".join(map(_form, forms))
