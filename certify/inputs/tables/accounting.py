"""The unused columns that could change the question. Each is asked about."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from itertools import islice

from certify.inputs.cells.grid import BLANKS
from certify.inputs.cells.numerals import looks_numeric
from certify.inputs.options import numbered_role, plain_role
from certify.inputs.tables.links import Directory, asks_nothing, names_in
from certify.inputs.tables.table import Table
from certify.values.errors import InputError
from certify.values.numbers import quoted

_SAMPLE, _MOST_SEARCHED = 40, 2000
_WORD = re.compile(r"[^\W_]+")


def about_counts(table: Table, columns: Sequence[int]) -> InputError | None:
    """The question about columns that may hold quantities."""
    if not columns:
        return None
    layout, (first, *others) = table.layout, columns
    ignore = " ".join(f"--ignore-column {layout.argument(c)}" for c in columns)
    if layout.quantities.reversible:
        weight, own = table.columns["weight"], layout.argument(table.columns["weight"])
        return InputError(
            f"column {layout.title(weight)}",
            f"may say how many there are of each {layout.title(first)}; "
            f"--weight-column {layout.argument(first)} --count-column {own} reads so many copies, "
            f"and --weight-column {own} {ignore} reads one of each row",
        )
    return InputError(
        f"column {layout.title(first)}",
        f"holds whole numbers beside {layout.title(table.columns['weight'])}"
        + "".join(f", as does {layout.title(c)}" for c in others[:3])
        + f", which may say how many of each there are; --count-column {layout.argument(first)} "
        f"reads so many copies, and {ignore} reads one of each row",
    )


def require_no_unread_links(table: Table, names: Sequence[str]) -> None:
    """Cells that name other rows are requests, but only the user knows of which sort."""
    unused = table.layout.unexplained() if len(names) > 2 else []
    if not unused:
        return
    directory, everyone = Directory(names), "\n".join(["", *names]).casefold()
    found = [
        (c, min(rows)) for c in unused if (rows := _naming_others(table, c, directory, everyone))
    ]
    if not found:
        return
    layout, ((column, at), *others) = table.layout, found
    name = layout.argument(column)
    also = "".join(f", as does the column {layout.title(c)}" for c, _ in others)
    raise InputError(
        f"{table.row(at)}, column {layout.title(column)}",
        f"{quoted(str(table.rows[at][column]))} names another row{also}; "
        f"--with-column {name} keeps them together, --without-column {name} keeps them apart, "
        f"--wish-column {name} asks for at least one of them, "
        f"and --ignore-column {name} leaves the column out",
    )


def mentions(table: Table, names: Sequence[str]) -> list[str]:
    """A hint for each column of remarks in which a row speaks of another, in a small table."""
    unused = table.layout.unexplained() if len(names) <= _MOST_SEARCHED else []
    directory, hints = Directory(names), []
    for column in unused:
        said = (
            (at, row[column])
            for at, row in enumerate(table.rows)
            if " " in "".join(row[column:][:1])
        )
        for at, cell in islice(said, _SAMPLE):
            words = [word for word in _WORD.findall(cell[:200])[1:] if word.istitle()]
            if any(len(w) > 2 and directory.find(w) not in ([], [at]) for w in words):
                hints.append(
                    f"Not used: {table.layout.title(column)} speaks of other rows, as in "
                    f"{table.row(at)}; --with-column and --without-column read a column of names."
                )
                break
    return hints


def read_names_as_links(table: Table, names: Sequence[str]) -> None:
    """A column of `together` or `apart` may hold the names of other rows, and no shared values.

    Where each names someone else, as friends do, it is one of `with` or `without`. Where many name
    the same few, as staff name their managers, the values are shared after all.
    """
    layout, roles = table.layout, {"together": "with", "apart": "without"}
    if not (keys := [key for role in roles for key in layout.roles(role)]) or not table.rows:
        return
    directory, everyone = Directory(names), "\n".join(["", *names]).casefold()
    for key in keys:
        column, role = table.columns[key], roles[plain_role(key)]
        if not (others := _naming_others(table, column, directory, everyone)):
            continue
        times = Counter(table.cells[key])
        alone = sum(times[table.cells[key][at]] == 1 for at in others)
        title = layout.title(column)
        if 2 * alone > len(others) or _mutual(others):
            new = numbered_role(role, len(layout.roles(role)) + 1)
            table.columns[new], table.cells[new] = table.columns.pop(key), table.cells.pop(key)
            table.remarks.append(f"the names in {title} as rows to be {role}")
        else:
            how = f"--{role}-column {layout.argument(column)} reads them as rows to be {role}"
            table.remarks.append(f"the names in {title} as shared values ({how})")


def _is_among(word: str, everyone: str) -> bool:
    """Whether some name begins with a word, or has it behind a comma."""
    return word in everyone and any(
        re.search(rf"{start}{re.escape(word)}(?![^\W_])", everyone) for start in ("\n", ", ")
    )


def _mutual(others: dict[int, list[int]]) -> int:
    """How many rows name one that names them."""
    return sum(any(at in others.get(e, ()) for e in rows) for at, rows in others.items())


def _naming_others(
    table: Table, column: int, directory: Directory, everyone: str
) -> dict[int, list[int]]:
    """The rows that the first filled cells name, if most of those cells name other rows."""
    cells = ((at, row[column]) for at, row in enumerate(table.rows) if column < len(row))
    filled = ((at, cell.strip(BLANKS)) for at, cell in cells if cell)
    sample = dict(islice(((at, c) for at, c in filled if c and not asks_nothing(c)), _SAMPLE))
    starts = (_WORD.search(cell.casefold()) for cell in sample.values())
    # A quick look spares most tables an index of their names.
    words = Counter(found[0] for found in starts if found)
    if 2 * sum(n for word, n in words.items() if _is_among(word, everyone)) < max(len(sample), 1):
        return {}
    named: dict[int, list[int]] = {}
    for at, cell in sample.items():
        rows = [directory.find(name) for name in names_in(table, at, column, cell, directory)]
        if rows and 2 * sum(map(bool, rows)) >= len(rows):
            named[at] = [e for found in rows for e in found]
    others = {at: rows for at, rows in named.items() if at not in rows}
    if not others or 2 * len(others) < len(sample) or 5 * len(others) < 4 * len(named):
        return {}
    meant = {directory.names[e] for rows in others.values() for e in rows}
    if all(len(name) < 3 or name.isdigit() for name in meant):
        # Letters and numbers are also grades and amounts, so these need more than to fit.
        are_numbers = all(map(looks_numeric, sample.values()))
        lists = not are_numbers and any(len(set(rows)) > 1 for rows in others.values())
        is_code = min(map(len, meant)) > 2 or not any(n.isdigit() or n.isalpha() for n in meant)
        is_varied = 2 * len(meant) > len(others) + (not are_numbers)
        telling = lists or (is_varied and (is_code or 2 * _mutual(others) > len(others)))
        if not telling or (not lists and len(others) < len(sample)):
            return {}
    return others
