"""Text alone in a row: "# so far", or below the table "Source: HR". A name is neither."""

from __future__ import annotations

import re
from collections.abc import Sequence

from certify.inputs.cells.grid import is_blank
from certify.inputs.columns.header_search import trimmed

_COMMENT = re.compile(r"#+ .*|\(\d+ rows?\)")
_FOOTNOTE = re.compile(r"|\*.*|.*\w: .*|(?:\S+ ){2}.*\d.*|(?:\S+ ){4}.*")


def comments_in(rows: Sequence[Sequence[str]], numbers: Sequence[int]) -> set[int]:
    """The positions of comments and footnotes. `numbers` are the rows' own, in the file."""
    comments: set[int] = set()
    at = len(rows)
    while at and _FOOTNOTE.fullmatch(_lone_text(rows[at - 1])):
        at -= 1
    for below in range(max(at, 1), len(rows)):
        apart = numbers[below] > numbers[below - 1] + 1 or is_blank(rows[below - 1])
        if _lone_text(rows[below]) and (apart or comments):
            comments.add(below)
    marked = (at for at, row in enumerate(rows) if row and row[0][:1] in "#(")
    return comments | {at for at in marked if _COMMENT.fullmatch(_lone_text(rows[at]))}


def _lone_text(row: Sequence[str]) -> str:
    """A row's only filled cell. Several give a line break, which no comment matches."""
    filled = list(filter(None, trimmed(row)))
    return "\n" if len(filled) > 1 else "".join(filled)
