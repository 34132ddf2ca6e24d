"""Headers that hold numbers, such as `name,2025`, and so look like a row of data."""

from __future__ import annotations

import re
from collections.abc import Sequence

from certify.inputs.cells.numerals import is_missing, looks_numeric
from certify.inputs.columns.headings import names_items, words
from certify.values.errors import InputError
from certify.values.numbers import quoted

_YEAR = re.compile(r"(?:19|20)[0-9][0-9](?:/(?:19|20)?[0-9][0-9])?")
# Years that head a column today. 2000 is more often an amount.
_RECENT = re.compile(r"199[0-9]|200[1-9]|20[1-3][0-9]")
_NUMBERING = "#", "id", "no", "nr"


def is_header(row: list[str], below: Sequence[list[str]], place: tuple[str, int]) -> bool:
    """Whether the first row with a number is a header. Where that is open, this asks."""
    columns = [[other[c] for other in below if other[c : c + 1] > [""]] for c in range(len(row))]
    numeric = [c for c, cells in enumerate(columns) if cells and all(map(looks_numeric, cells))]
    numbers = [c for c, cell in enumerate(row) if looks_numeric(cell)]
    if len(below) < 2 or len(row) < 2 or not numbers:
        return False
    listed = [row[c] for c in numbers]
    cells = [cell for c in numbers for cell in columns[c]]
    are_years = all(map(_YEAR.fullmatch, listed))
    stand_out = are_years and 2 * sum(map(bool, map(_YEAR.fullmatch, cells))) < len(cells)
    in_order = sorted(set(listed)) in (listed, listed[::-1])
    if stand_out and in_order and len(listed) > 1 and len(row) > 2:  # two alone may be an edge
        return True
    texts = [cell for c, cell in enumerate(row) if c not in numbers]
    is_known = any(cell.casefold() in _NUMBERING or words(cell) == ("name",) for cell in texts)
    is_named = len(row[0]) > 1 and names_items(row[0]) and not any(map(str.isdigit, row[0]))
    is_named &= not any(names_items(cell) for cell in columns[0])
    over_numbers = any(c not in numbers and not is_missing(row[c]) for c in numeric)
    is_season = "/" in listed[0] and not any("/" in cell for cell in cells)
    if are_years and (
        is_known or is_named or is_season or not row[0] or (stand_out and over_numbers)
    ):
        return True
    if is_known and (words(row[0]) == ("name",) or over_numbers):
        return True
    is_recent = stand_out and all(map(_RECENT.fullmatch, listed)) and bool(texts)
    if is_named or (is_recent and not _are_as_large(cells)):
        unit, number = place
        raise InputError(
            f"{unit} {number}",
            f"{quoted(', '.join(row))} may be a header or an item; --header-row {number} reads it "
            f"as the header, and --header {_plain_header(len(row), numeric)} as an item",
        )
    return False


def _are_as_large(cells: list[str]) -> bool:
    """Whether a year would be an ordinary value among these, as it is among chess ratings."""
    return all(re.fullmatch(r"[12][0-9]{3}", cell) for cell in cells)


def _plain_header(width: int, numeric: list[int]) -> str:
    weight = next((c for c in numeric if c), 1)
    return ",".join("weight" if c == weight else f"c{c + 1}" if c else "name" for c in range(width))
