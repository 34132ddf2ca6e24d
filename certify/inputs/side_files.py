"""A second input beside the items, such as a table of parts or an answer.

No reading flag applies to one, and none is needed: its reader knows what the cells should say, and
takes the sheet or the delimiter under which they say it.
"""

from __future__ import annotations

import os
import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

from certify.inputs.building.json_instances import parse_json
from certify.inputs.cells.grid import BLANKS, Cell, Grid, is_blank
from certify.inputs.formats import detection
from certify.inputs.formats.decoding import decode
from certify.inputs.formats.delimited import every_cut
from certify.values.display import listing
from certify.values.errors import InputError
from certify.values.files import file_name, read_bytes
from certify.values.numbers import quoted


class Readings(NamedTuple):
    """The ways to cut a file into cells. For a workbook they are its sheets, which have titles.

    The grids of a text hold its first rows, and `whole` has a call for each that gives all.
    """

    grids: Sequence[Grid]
    titles: Sequence[str] = ()
    whole: Sequence[Callable[[], Grid]] = ()

    def best(self, score: Callable[[Grid], tuple[int, ...]]) -> Grid:
        """The first of the best, whose score begins with 0 if it is no such table at all."""
        grids = list(map(_tidied, self.grids))
        if not (scores := {at: score(grid) for at, grid in enumerate(grids) if grid.rows}):
            raise InputError("", "is empty")
        tied = [at for at, own in scores.items() if own == max(scores.values())]
        if self.titles and len(tied) > 1 and scores[tied[0]][0]:
            titles = listing([quoted(self.titles[at]) for at in tied])
            raise InputError("", f"the sheets {titles} fit equally; save one of them alone")
        return _tidied(self.whole[tied[0]]()) if self.whole else grids[tied[0]]


@contextmanager
def opened(source: Any, keyword: str) -> Iterator[Any]:
    """A Python value, a JSON file's value, or `Readings`. Errors are placed within the source."""
    if not isinstance(source, str | os.PathLike):
        name, content = keyword, None
    else:
        name, content = file_name(source), read_bytes(source)
    try:
        yield source if content is None else _parse(content, name)
    except InputError as error:
        raise error.within(name) from None


def _parse(content: bytes, name: str) -> Any:
    if form := detection.workbook_format(content):
        from certify.inputs.formats.workbook import visible_sheets

        sheets = visible_sheets(content, form)
        return Readings(list(sheets.values()), list(sheets))
    try:
        text = decode(content, None, [])
    except InputError as error:  # its advice is a flag, which is for the items' file
        cause = f"{error.cause.partition('; ')[0]}; save the file as UTF-8"
        raise InputError(error.place, cause) from None
    if not text.strip():
        raise InputError("", "is empty")
    if detection.begins_as_json(text) or name.lower().endswith((".json", ".jsonl")):
        return parse_json(text)
    cuts = list(every_cut(text))
    return Readings([sample for sample, _ in cuts], whole=[whole for _, whole in cuts])


def _tidied(grid: Grid) -> Grid:
    """The filled rows, trimmed and of one width. A header that the format gives is row 0."""
    numbered = list(zip(grid.numbers, grid.rows))
    if grid.header is not None:
        numbered.insert(0, (0, grid.header))
    kept = [(n, row) for n, row in numbered if not is_blank(row) and not row[0].startswith("# ")]
    width = max((len(row) for _, row in kept), default=0)
    rows = [
        [cell if isinstance(cell, Cell) else cell.strip(BLANKS) for cell in row]
        + [""] * (width - len(row))
        for _, row in kept
    ]
    numbers = [number for number, _ in kept]
    return Grid(rows, numbers, grid.unit, grid.delimiter, grid.header, grid.typed)


def part_name(cell: str) -> str:
    """As the items' own cells are read. A column with gaps has 1.0 for the part 1."""
    name = unicodedata.normalize("NFC", str(cell).strip(BLANKS))
    return re.sub(r"\A([0-9]+)\.0\Z", r"\1", re.sub("[\xa0\u202f]", " ", name))


def require_sound(cell: str, place: str) -> None:
    """A spreadsheet's error is neither a name nor an empty cell."""
    if isinstance(cell, Cell) and cell.broken:
        raise InputError(place, f"{quoted(str(cell))} {cell.fault}")
