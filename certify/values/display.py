"""Plain text for people: harmless names, short lists and aligned tables."""

from __future__ import annotations

import sys
import unicodedata
from collections.abc import Callable, Sequence
from contextvars import ContextVar
from dataclasses import dataclass

MOST_ROWS = 12
# An answer is small, and shown whole, if shortening would save no more than this: about a screen.
SMALL_ROWS, SMALL_CHARACTERS = 50, 2500
# A table's last column is wrapped to keep within this.
LINE_WIDTH = 100


@dataclass
class _Cuts:
    """Whether lists and tables may be shortened, and what they have left out."""

    allowed: bool
    asked_in_full: bool = False
    rows: int = 0
    characters: int = 0


_cuts: ContextVar[_Cuts] = ContextVar("cuts")


def whole_if_small(write: Callable[[], str], always: bool = False) -> tuple[str, bool]:
    """The text that `write` makes with `listing` and `table`, and whether nothing is left out."""
    text = _written(write, cuts := _Cuts(allowed=not always, asked_in_full=always))
    if not (cuts.rows or cuts.characters):
        return text, True
    if cuts.rows <= SMALL_ROWS and cuts.characters <= SMALL_CHARACTERS:
        return _written(write, _Cuts(allowed=False)), True
    return text, False


def _written(write: Callable[[], str], cuts: _Cuts) -> str:
    token = _cuts.set(cuts)
    try:
        return write()
    finally:
        _cuts.reset(token)


def in_full() -> bool:
    """Whether the user has asked for every detail of the answer that is being written."""
    return _cuts.get(_Cuts(allowed=True)).asked_in_full


def printable(name: str) -> str:
    """`name` with control characters escaped, so that it cannot steer a terminal."""
    if name.isprintable():
        return name
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in name)


def counted(count: int, noun: str, plural: str = "") -> str:
    """A count with its noun: "1 part", "2 parts"."""
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def listing(names: Sequence[str], width: int = 60) -> str:
    """As many names as fit in about `width` characters, and how many more there are."""
    cuts = _cuts.get(_Cuts(allowed=True))
    width = width if cuts.allowed else sys.maxsize
    shown: list[str] = []
    used = 0
    for name in names:
        short = printable(name if len(name) <= width else name[: width - 3] + "...")
        used += len(short) + 2
        if shown and used > width:
            cuts.characters += sum(len(rest) + 2 for rest in names[len(shown) :])
            return f"{', '.join(shown)} and {len(names) - len(shown):,} more"
        cuts.characters += max(len(name) - width, 0)
        shown.append(short)
    return ", ".join(shown)


def table(header: Sequence[str], rows: Sequence[Sequence[str]], most: int = MOST_ROWS) -> str:
    """Aligned columns. Rows past `most` are only counted."""
    cuts = _cuts.get(_Cuts(allowed=True))
    most = most if cuts.allowed else len(rows)
    cells = [[printable(cell) for cell in row] for row in [header, *rows[:most]]]
    widths = [max(map(_width, column)) for column in zip(*cells)][:-1]
    lines = []
    for row in cells:
        start = "".join(cell + " " * (width + 2 - _width(cell)) for cell, width in zip(row, widths))
        lines.append(wrapped(start, row[-1]).rstrip())
    if len(rows) > most:
        cuts.rows += len(rows) - most
        lines.append(f"... and {len(rows) - most:,} more")
    return "\n".join(lines)


def wrapped(start: str, listed: str) -> str:
    """`start`, then a list that breaks after its commas and goes on below its own beginning."""
    indent = min(_width(start), LINE_WIDTH // 2)
    first, *rest = listed.split(", ")
    pieces, used = [start, first], _width(start + first)
    for name in rest:
        used += _width(name) + 2
        if used >= LINE_WIDTH:
            pieces.append(",\n" + " " * indent + name)
            used = indent + _width(name)
        else:
            pieces.append(", " + name)
    return "".join(pieces)


def _width(text: str) -> int:
    """Columns on a terminal: two for a Chinese character, and none for an accent."""
    if text.isascii():
        return len(text)
    wide = sum(unicodedata.east_asian_width(character) in ("W", "F") for character in text)
    return len(text) + wide - sum(bool(unicodedata.combining(character)) for character in text)
