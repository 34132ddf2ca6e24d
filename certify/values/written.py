"""What a user wrote, kept beside the instance so that an answer can be given in the same form."""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import accumulate
from typing import Any, Literal

# "units" is as in 1h 30m, 12.5s and 300ms.
Duration = Literal["h:mm", "h:mm:ss", "units"]
RowIs = Literal["element", "edge", "arc", "job"]
_BETWEEN_CELLS = "\x1f"


@dataclass(frozen=True)
class Notation:
    """How the numbers of one column were written.

    `fractions` is set if any was a fraction such as 1/3; all others were whole or decimal.
    `unit` is a currency or a measure that was dropped; "%" was read as hundredths. In a column of
    durations the number 1 stands for `seconds` seconds. `profits` were negated, to give costs.
    A `mixed` column had several units, which were all converted to `unit`. `headed` is the unit
    that the column's heading names.
    """

    fractions: bool = False
    decimal_comma: bool = False
    unit: str = ""
    duration: Duration | None = None
    seconds: int = 1
    profits: bool = False
    mixed: bool = False
    headed: str = field(default="", compare=False)


@dataclass(frozen=True)
class UserTable:
    """The user's own table: every column, and every row below the header, as written.

    Item, edge or arc number `i` of the instance is `rows[positions[i]]`. Where an assignment was a
    matrix, `row_is` "job" and `i` counts jobs. Other rows, such as totals, were left out. A row
    may be shorter or longer than `headings`, which certify supplied unless `has_header`. A
    workbook's cell that held a number has it in its attribute `number`, as text.
    """

    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    positions: Sequence[int]
    row_is: RowIs = "element"
    has_header: bool = True
    delimiter: str = ""


class _PackedRows(Sequence[Sequence[str]]):
    """Rows as one text, in a tenth of the memory that a list of cells for each would take."""

    def __init__(self, lines: list[str]) -> None:
        self.text = "".join(lines)
        self._starts = array("q", accumulate(map(len, lines), initial=0))

    def __len__(self) -> int:
        return len(self._starts) - 1

    def __getitem__(self, index: Any) -> Any:
        at = range(len(self))[index]
        if isinstance(at, range):
            return [self[row] for row in at]
        line = self.text[self._starts[at] : self._starts[at + 1]]
        return line.split(_BETWEEN_CELLS) if line else []


def packed(rows: Sequence[Sequence[str]]) -> Sequence[Sequence[str]]:
    """The same rows of plain text, kept small. A row of one empty cell becomes one of none."""
    small = _PackedRows(list(map(_BETWEEN_CELLS.join, rows)))
    gaps = sum(map(len, rows)) - sum(map(bool, rows))
    return small if small.text.count(_BETWEEN_CELLS) == gaps else rows
