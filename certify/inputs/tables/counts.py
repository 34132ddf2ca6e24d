"""How many copies of each row there are."""

from __future__ import annotations

from certify.inputs.cells.counts import count_in
from certify.inputs.cells.numerals import is_missing
from certify.inputs.tables.table import Table
from certify.values.errors import InputError
from certify.values.numbers import quoted


def read_counts(table: Table, *, gaps: bool) -> list[int | None]:
    """With `gaps`, a cell may be empty."""
    cells = table.cells["count"]
    mark = table.options.decimal or ("comma" if "decimal commas" in table.remarks else None)
    known = {cell: count_in(cell, mark) for cell in set(cells)}
    counts = list(map(known.__getitem__, cells))
    column = table.layout.argument(table.columns["count"])
    leave_out = f"; --ignore-column {column} reads one of each row"
    if "count" in table.options.named_columns():
        leave_out = ""
    for at in (at for at, count in enumerate(counts) if count is None):
        found = quoted(str(cells[at]))
        if is_missing(cells[at]):
            if not gaps:
                cause = "the count is missing; write it, or 0 for none"
                raise InputError(table.place(at, "count"), cause + leave_out)
        elif not mark and count_in(cells[at], "comma") is not None:
            how = "--decimal comma reads it as thousands, and --decimal point as a decimal"
            raise InputError(table.place(at, "count"), f"{found} is ambiguous: {how}")
        else:
            cause = f"expected a whole number of copies from 0 to 10^12, found {found}"
            raise InputError(table.place(at, "count"), cause + leave_out)
    return counts
