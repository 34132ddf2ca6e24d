"""What a table's cells settle where its headings leave a column's role open."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace

from certify.errors import InputError
from certify.inputs.grid import BLANKS, Cell
from certify.inputs.headings import Match, find_column, is_vague, words
from certify.inputs.numerals import DURATIONS, numeral
from certify.inputs.options import ReadOptions
from certify.numbers import quoted

_SAMPLE = 200
_NO_AMOUNT = re.compile(
    r"|(?:.* )?(?:id|no|nr|num|number|nummer|index|row|code|zip|phone|year|date|timestamp)"
    r"|n|unnamed \d+|column \d+"
)
_FIRST_NAME = "firstname", "givenname", "forename", "first", "vorname", "prenom"
_LAST_NAME = "lastname", "surname", "familyname", "last", "nachname", "name", "nom"


class Contents:
    """The filled cells of each column in the first rows. Ignored columns count as empty."""

    def __init__(self, headings: list[str], rows: list[list[str]], options: ReadOptions) -> None:
        self.headings, self.options = headings, options
        ignored = {c for h in options.ignore_columns or () for c in find_column(headings, str(h))}
        self.filled: list[list[str]] = [[] for _ in headings]
        for row in rows[:_SAMPLE]:
            for c, cell in enumerate(row[: len(headings)]):
                if c not in ignored and cell.strip(BLANKS):
                    self.filled[c].append(cell if isinstance(cell, Cell) else cell.strip(BLANKS))

    def refined(self, found: Match) -> Match:
        """`found`, without the candidates that their cells rule out."""
        candidates = dict(found.candidates)
        named = self.options.named_columns()
        if found.kind in ("items", "graph") and "weight" not in named:
            weights = candidates.get("weight", [])
            numeric = [c for c in weights if self._is_numeric(c)]
            if numeric:
                candidates["weight"] = numeric
            # Beside weights, a column "share" of yes and no is just another column.
            if (
                numeric
                and "x" not in named
                and not any(map(self._is_numeric, candidates.get("x", [])))
            ):
                candidates.pop("x", None)
        groups = candidates.get("group", [])
        if "group" not in named and len(groups) > 1 and is_vague(self.headings[groups[0]], "group"):
            del candidates["group"]
        if found.kind == "items" and (parts := self.name_parts()):
            candidates["name"] = [parts[0]]
        return replace(found, candidates=candidates)

    def name_parts(self) -> tuple[int, int] | None:
        """The columns of first and last names, if there are both."""
        joined = ["".join(words(heading)) for heading in self.headings]
        first, last = (
            [
                joined.index(word)
                for word in known
                if word in joined and self.filled[joined.index(word)]
            ]
            for known in (_FIRST_NAME, _LAST_NAME)
        )
        wanted = "name" not in self.options.named_columns()
        return (first[0], last[0]) if first and last and wanted else None

    def sole_amount(self, unused: Sequence[int]) -> int | None:
        """The only column that could hold weights. Serial numbers, years and clocks could not."""
        numeric = [
            c
            for c in self._within(unused)
            if not _NO_AMOUNT.fullmatch(" ".join(words(self.headings[c]))) and self._is_numeric(c)
        ]
        if len(numeric) != 1:
            return None
        first = numeral(self.filled[numeric[0]][0])
        return None if first and first.symbol in DURATIONS else numeric[0]

    def name_column(self, unused: Sequence[int]) -> int | None:
        """The first column of text, unless it and another look like the ends of edges."""
        texts = [c for c in self._within(unused) if not self._is_numeric(c)]
        if not texts:
            return None
        names = set(self.filled[texts[0]])
        for other in texts[1:] if self.options.kind is None else ():
            ends = set(self.filled[other])
            if 2 * len(names & ends) >= len(ends):
                both = f"{quoted(self.headings[texts[0]])} and {quoted(self.headings[other])}"
                raise InputError(
                    "",
                    f"the columns {both} share names, as the ends of edges do; --source-column "
                    "and --target-column read a graph, and --kind items a list of items",
                )
        return texts[0]

    def _within(self, columns: Sequence[int]) -> list[int]:
        return [c for c in columns if c < len(self.filled) and self.filled[c]]

    def _is_numeric(self, column: int) -> bool:
        cells = self.filled[column]
        numbers = sum(bool(c.number if isinstance(c, Cell) else numeral(c)) for c in cells)
        return bool(numbers) and 2 * numbers >= len(cells)
