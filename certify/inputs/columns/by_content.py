"""What a table's cells settle where its headings leave a column's role open."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from certify.inputs.advice import argument
from certify.inputs.cells.durations import CLOCKS
from certify.inputs.cells.grid import BLANKS, Cell
from certify.inputs.cells.numerals import numeral
from certify.inputs.columns.headings import Match, find_column, is_vague, match, words
from certify.inputs.options import Kind, ReadOptions, plain_role
from certify.values.display import listing, printable
from certify.values.numbers import quoted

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
    r"|unnamed \d+"
)
_WHEN = re.compile(
    r"(?i)\d{1,2}[:.h]\d\d(?::\d\d)? ?[ap]m|\d{1,2} ?[ap]m|\d{1,2}:\d\d(?::\d\d)?"
    r"|(?:\d{4}[-/]\d\d?[-/]\d\d?|\d{1,2}([./])\d{1,2}\1\d\d(?:\d\d)?)(?:[ T]\d{1,2}:\d\d.*)?"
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


def is_serial(cells: Sequence[str]) -> bool:
    """Whether cells count the rows, from 0 or from 1."""
    return any(all(cell == str(n) for n, cell in enumerate(cells, start)) for start in (0, 1))


class Contents:
    """The filled cells of each column in the first rows. Ignored columns count as empty.

    A data frame `has_index`, which names its rows unless a column clearly does.
    """

    def __init__(
        self, headings: list[str], rows: list[list[str]], options: ReadOptions, has_index: bool
    ) -> None:
        self.has_index = has_index
        self.headings, self.rows, self.options = headings, rows, options
        self.ignored = {
            c for h in options.ignore_columns or () for c in find_column(headings, str(h))
        }
        self.filled: list[list[str]] = [[] for _ in headings]
        for row in rows[:_SAMPLE]:
            for c, cell in enumerate(row[: len(headings)]):
                if c not in self.ignored and cell.strip(BLANKS):
                    self.filled[c].append(cell if isinstance(cell, Cell) else cell.strip(BLANKS))
        self.row_count = sum(sum(map(bool, row)) > 1 for row in rows[:_SAMPLE])

    def refined(self, found: Match) -> Match:
        """`found`, without the candidates that their cells rule out."""
        candidates = dict(found.candidates)
        named = self.options.named_columns()
        if found.kind in ("items", "graph") and "weight" not in named:
            weights = candidates.get("weight", [])
            numeric = [c for c in weights if self._is_numeric(c)]
            if numeric:
                candidates["weight"] = numeric
        # Beside numbers, a column "share" of yes and no is just another column.
        if found.kind in ("items", "graph") and "x" not in named:
            others = set(self.numeric(range(len(self.headings))))
            if others and not others & set(candidates.get("x", ())):
                candidates.pop("x", None)
        if found.kind == "items" and "name" not in named:
            names = [c for c in candidates.pop("name", ()) if not self._is_no_name(c)]
            candidates |= {"name": names} if names else {}
        groups = candidates.get("group", [])
        if "group" not in named and len(groups) > 1 and is_vague(self.headings[groups[0]], "group"):
            del candidates["group"]
        if found.kind == "items" and (parts := self.name_parts()):
            candidates["name"] = [parts[0]]
        return replace(found, candidates=candidates)

    def _is_no_name(self, column: int) -> bool:
        """A class label or a type code does not name the rows, whatever its heading is."""
        heading = self.headings[column]
        if not is_vague(heading, "name") or self.options.number_duplicates:
            return False
        if words(heading) == ("label",):
            return self.has_index or not self.is_key(column)
        return self.is_category(column)

    def is_key(self, column: int) -> bool:
        """Whether every row that has several cells has a value of its own here."""
        cells = self.filled[column]
        return len(set(cells)) == len(cells) >= self.row_count

    def name_parts(self) -> tuple[int, int] | None:
        """The columns of first and last names, if there are both."""
        joined = [
            "".join(words(heading)).removeprefix("whatis").removeprefix("your")
            for heading in self.headings
        ]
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
        # Beside a year or a room, distinct codes in the first column still name the rows.
        is_code = amounts[0] == 0 and self.numeric(unused)[1:] and self.numbers_rows(0)
        return None if self._is_clock(amounts[0]) or is_code else amounts[0]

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

    def entries(self, unused: Sequence[int]) -> list[int]:
        """The columns of a matrix: all that hold amounts, but for a last one of totals."""
        amounts = self._amounts(unused)
        has_totals = amounts and is_total(self.headings[amounts[-1]])
        return amounts[:-1] if has_totals else amounts

    def hints(self, unused: Sequence[int], used: Mapping[str, int]) -> list[str]:
        """A line for the unused columns that look like categories, and one for scores."""
        categories = [c for c in self._within(unused) if self.is_category(c)]
        scores = [c for c in self._amounts(unused) if "weight" in used and not self._is_clock(c)]
        hints = []
        for role, found in ("group", categories), ("weight", scores):
            if found:
                # A flag replaces the column that was found by its heading, so that is named too.
                named = [c for key, c in used.items() if plain_role(key) == role] + found[:1]
                flags = " ".join(f"--{role}-column {self.argument(c)}" for c in named)
                titles = listing([quoted(self.headings[c]) for c in found])
                looks, which = _LOOKS[role][len(found) > 1], "the first" if found[1:] else "it"
                hints.append(f"Not used: {titles} {looks}; {flags} balances {which} too.")
        return hints

    def numeric(self, columns: Sequence[int]) -> list[int]:
        return [c for c in self._within(columns) if self._is_numeric(c)]

    def texts(self, columns: Sequence[int]) -> list[int]:
        return [c for c in self._within(columns) if not self._is_numeric(c)]

    def argument(self, column: int) -> str:
        """A column as the value of a flag."""
        heading = "".join(self.headings[column : column + 1])
        usable = find_column(self.headings, heading) == [column] and len(heading) < 40
        usable &= not heading.startswith("-")
        return argument(heading) if usable and printable(heading) == heading else str(column + 1)

    def is_category(self, column: int) -> bool:
        cells = self.filled[column]
        few = 1 < len(set(cells)) <= min(_MOST_CATEGORIES, len(cells) // 2)
        return few and bool(self.headings[column]) and not self._is_numeric(column)

    def _amounts(self, columns: Sequence[int]) -> list[int]:
        """Serial numbers, rooms, years and codes such as 007 are no amounts."""
        return [
            c
            for c in self.numeric(columns)
            if not self._is_no_amount(c)
            and not any(re.fullmatch("0[0-9]+", cell) for cell in self.filled[c])
        ]

    def _is_no_amount(self, column: int) -> bool:
        heading = self.headings[column]
        if words(heading) not in ((), ("n",)) or heading == "#":
            return bool(_NO_AMOUNT.fullmatch(" ".join(words(heading))))
        return not any(self.filled[:column]) or is_serial(self.filled[column])

    def _is_clock(self, column: int) -> bool:
        first = numeral(self.filled[column][0])
        return first is not None and first.symbol in CLOCKS

    def numbers_rows(self, column: int) -> bool:
        """Whether a first column holds serial numbers or codes, as under "#"."""
        cells = self.filled[column]
        if self.has_index or not self.is_key(column) or not all(map(str.isdigit, cells)):
            return False
        is_code = len(set(map(len, cells))) == 1 and len(cells[0]) > 3
        return self._is_no_amount(column) or (len(cells) > 2 and (is_serial(cells) or is_code))

    def is_sparse(self, column: int) -> bool:
        return len(self.filled[column]) < self.row_count - self.row_count // 10

    def holds_lists(self, column: int) -> bool:
        return 2 * sum(";" in cell for cell in self.filled[column]) > len(self.filled[column])

    def holds_times(self, column: int) -> bool:
        return all(map(_WHEN.fullmatch, self.filled[column]))

    def _within(self, columns: Sequence[int]) -> list[int]:
        return [c for c in columns if c < len(self.filled) and self.filled[c]]

    def _is_numeric(self, column: int) -> bool:
        cells = self.filled[column]
        numbers = sum(bool(c.number if isinstance(c, Cell) else numeral(c)) for c in cells)
        return bool(numbers) and 2 * numbers >= len(cells)
