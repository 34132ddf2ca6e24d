"""What a table's cells settle where its headings leave a column's role open."""

from __future__ import annotations

import re
import shlex
from collections.abc import Mapping, Sequence
from dataclasses import replace

from certify.ground.display import listing, printable
from certify.ground.errors import InputError
from certify.ground.numbers import quoted
from certify.inputs.cells.durations import CLOCKS
from certify.inputs.cells.grid import BLANKS, Cell
from certify.inputs.cells.numerals import numeral
from certify.inputs.columns.headings import KEYS, Match, find_column, is_vague, match, words
from certify.inputs.options import Kind, ReadOptions, plain_role

_SAMPLE = 200
# More values than this are rather a remark on each item than something to share out.
_MOST_CATEGORIES = 20
# Numbers that name a thing or a place, and measure nothing.
_NO_AMOUNT = re.compile(
    r"|(?!.* (?:per|pro|par|por|each|a) )(?:.* )?"
    r"(?:id|no|nr|num|number|nummer|index|row|code|zip|phone|year|date|timestamp|room|"
    r"floor|seat|desk|table|office|building|house|flat|apartment|locker|gate|platform|bib|jersey|"
    r"shirt|badge|ticket|invoice|account|serial|pin|postcode|zipcode|plz|tel|telephone|telefon|"
    r"mobile|fax|ext|extension|isbn|ean|upc|ssn|port|version|month|born|birthyear|dob|raum|zimmer|"
    r"etage|jahr|salle|chambre|annee|numero|aula|sala|habitacion|\w+nummer|(?:user|student)id)"
    r"|n|unnamed \d+"
)
_WHEN = re.compile(
    r"(?i)\d{1,2}[:.h]\d\d(?::\d\d)? ?[ap]m|\d{1,2} ?[ap]m|\d{1,2}:\d\d(?::\d\d)?"
    r"|(?:\d{4}-\d\d-\d\d|\d{1,2}([./])\d{1,2}\1\d\d(?:\d\d)?)(?:[ T]\d{1,2}:\d\d.*)?"
)
_LOOKS = {
    "group": ("looks like a category", "look like categories"),
    "weight": ("looks like a score", "look like scores"),
}
_TOTAL = re.compile(r"(?:\w+ )?(?:totals?|sum|summe|gesamt|somme)")
_FIRST_NAME = "firstname", "givenname", "forename", "first", "vorname", "prenom"
_LAST_NAME = "lastname", "surname", "familyname", "last", "nachname", "name", "nom"


def is_total(heading: str) -> bool:
    return bool(_TOTAL.fullmatch(" ".join(words(heading))))


class Contents:
    """The filled cells of each column in the first rows. Ignored columns count as empty."""

    def __init__(self, headings: list[str], rows: list[list[str]], options: ReadOptions) -> None:
        self.headings, self.rows, self.options = headings, rows, options
        self.ignored = {
            c for h in options.ignore_columns or () for c in find_column(headings, str(h))
        }
        self.filled: list[list[str]] = [[] for _ in headings]
        for row in rows[:_SAMPLE]:
            for c, cell in enumerate(row[: len(headings)]):
                if c not in self.ignored and cell.strip(BLANKS):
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
        """The only column that could hold weights."""
        amounts = self._amounts(unused)
        if len(amounts) != 1 or self.headings[amounts[0]] == f"column {amounts[0] + 1}":
            return None
        return None if self._is_clock(amounts[0]) else amounts[0]

    def are_times(self, found: Match) -> bool:
        """Whether a supposed graph's "from" and "to" are times of day or dates."""
        if (
            found.kind != "graph"
            or self.options.kind
            or not {"source", "target"} <= set(found.candidates)
        ):
            return False
        ends = [found.candidates[role][0] for role in ("source", "target")]
        if "source" in self.options.named_columns() or words(self.headings[ends[0]]) == ("source",):
            return False
        cells = [cell for c in ends for cell in self.filled[c]]
        return 2 * sum(map(bool, map(_WHEN.fullmatch, cells))) > len(cells)

    def match_as(self, kind: Kind) -> Match:
        return match(self.headings, replace(self.options, kind=kind))

    def lists_items(self, found: Match) -> bool:
        """Whether a table that is given groups lists items, whose ends or machines are details."""
        named = self.options.named_columns()
        if "group" not in named or self.options.kind or found.kind == "items":
            return False
        if set(named) & {*KEYS[found.kind], "size", "capacity", "demand"}:
            return False
        if found.kind == "graph" and ("source",) in map(words, self.headings):
            return False
        names = [self.filled[c] for c in self.match_as("items").candidates.get("name", ())]
        return bool(names) and len(set(names[0])) == len(names[0])

    def entries(self, unused: Sequence[int]) -> list[int]:
        """The columns of a matrix: all that hold amounts, but for a last one of totals."""
        amounts = self._amounts(unused)
        has_totals = amounts and is_total(self.headings[amounts[-1]])
        return amounts[:-1] if has_totals else amounts

    def hints(self, unused: Sequence[int], used: Mapping[str, int]) -> list[str]:
        """A line for the unused columns that look like categories, and one for scores."""
        categories = [c for c in self._within(unused) if self._is_category(c)]
        scores = [c for c in self._amounts(unused) if "weight" in used and not self._is_clock(c)]
        hints = []
        for role, found in ("group", categories), ("weight", scores):
            if found:
                # A flag replaces the column that was found by its heading, so that is named too.
                named = [c for key, c in used.items() if plain_role(key) == role] + found[:1]
                flags = " ".join(f"--{role}-column {self._argument(c)}" for c in named)
                titles = listing([quoted(self.headings[c]) for c in found])
                looks, which = _LOOKS[role][len(found) > 1], "the first" if found[1:] else "it"
                hints.append(f"Not used: {titles} {looks}; {flags} balances {which} too.")
        return hints

    def numeric(self, columns: Sequence[int]) -> list[int]:
        return [c for c in self._within(columns) if self._is_numeric(c)]

    def texts(self, columns: Sequence[int]) -> list[int]:
        return [c for c in self._within(columns) if not self._is_numeric(c)]

    def _argument(self, column: int) -> str:
        heading = self.headings[column]
        usable = find_column(self.headings, heading) == [column] and len(heading) < 40
        return shlex.quote(heading) if usable and printable(heading) == heading else str(column + 1)

    def _is_category(self, column: int) -> bool:
        cells = self.filled[column]
        few = 1 < len(set(cells)) <= min(_MOST_CATEGORIES, len(cells) // 2)
        return few and bool(self.headings[column]) and not self._is_numeric(column)

    def _amounts(self, columns: Sequence[int]) -> list[int]:
        """Serial numbers, rooms, years and codes such as 007 are no amounts."""
        return [
            c
            for c in self.numeric(columns)
            if not _NO_AMOUNT.fullmatch(" ".join(words(self.headings[c])))
            and not any(re.fullmatch("0[0-9]+", cell) for cell in self.filled[c])
        ]

    def _is_clock(self, column: int) -> bool:
        first = numeral(self.filled[column][0])
        return first is not None and first.symbol in CLOCKS

    def name_column(self, unused: Sequence[int]) -> int | None:
        """The first column of text that is no category. Two that share names may be edges."""
        texts = self.texts(unused)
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
        if self.options.number_duplicates:
            return texts[0]
        return next((c for c in texts if not self._is_category(c)), None)

    def _within(self, columns: Sequence[int]) -> list[int]:
        return [c for c in columns if c < len(self.filled) and self.filled[c]]

    def _is_numeric(self, column: int) -> bool:
        cells = self.filled[column]
        numbers = sum(bool(c.number if isinstance(c, Cell) else numeral(c)) for c in cells)
        return bool(numbers) and 2 * numbers >= len(cells)
