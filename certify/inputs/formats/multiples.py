"""Lists of pieces with their quantities, such as `12 x 1200 mm` on each line."""

from __future__ import annotations

import re

from certify.inputs.cells.counts import count_in
from certify.inputs.cells.grid import BLANKS, Grid, split_lines
from certify.inputs.cells.numerals import looks_numeric
from certify.inputs.options import ReadOptions
from certify.values.errors import InputError
from certify.values.numbers import quoted

_TIMES = re.compile(r"(?<=[^\s])\s?[xX×*@]\s?(?=[0-9])")
_LINE = re.compile(
    r"(?:[-*•] )?(?:(?P<name>[^\W\d][^,;\t]*?)[:,;]?\s+)?"
    r"(?P<first>[0-9][^xX×*@]*?)\s*[xX×*@]\s*(?P<second>[0-9].*)"
)
# Timber is called 2x4, and may have a weight behind it.
_NAME_AND_WEIGHT = re.compile(r"\S+[xX×*@]\S*?(?:[,;\t]\s*|\s+)[0-9.]+|\S.*[^\s][xX]\t.*")
# Bare numbers are a count and a length only if the lengths are this many times the counts.
_RATIO = 4


def read_multiples(text: str, options: ReadOptions, remarks: list[str]) -> Grid | None:
    """None unless every line, but for a title, is a multiple or one bare amount."""
    is_table = options.named_columns() or options.delimiter or options.unit_weights
    if options.kind not in (None, "items") or is_table or not _TIMES.search(text[:4096]):
        return None
    numbered = enumerate((line.strip(BLANKS) for line in split_lines(text)), 1)
    lines = {number: line for number, line in numbered if line and line[0] != "#"}
    if lines and not any(map(str.isdigit, lines[top := min(lines)])):
        title = lines.pop(top)
        if re.search("[,;|\t]", title):  # the header of several columns
            return None
    pairs: dict[int, tuple[str, str, str]] = {}
    for number, line in lines.items():
        if len(line) < 200 and (found := _pair(line)):
            pairs[number] = found
        elif not looks_numeric(line):
            return None
    if not pairs or (side := _side_of_counts(pairs, lines, options)) is None:
        return None
    rows = []
    for number, line in lines.items():
        name, *numbers = pairs.get(number, ("", *(["1", line] if side == 0 else [line, "1"])))
        rows.append([name or f"line {number}", *numbers])
    order = ["count", "weight"] if side == 0 else ["weight", "count"]
    at = min(pairs)
    count, amount = pairs[at][1 + side], pairs[at][2 - side]
    said = [*remarks, f"{quoted(lines[at])} as {count} copies of {amount}"]
    return Grid(rows, list(lines), "line", " ", ["name", *order], remarks=said)


def _pair(line: str) -> tuple[str, str, str] | None:
    if not (found := _LINE.fullmatch(line)):
        return None
    name, first, second = found.groups("")
    if _NAME_AND_WEIGHT.fullmatch(line):
        return None
    if not name and not looks_numeric(second):  # 12 x 1200 mm legs
        words = second.split()
        cut = next((n for n in (2, 1) if looks_numeric(" ".join(words[:n]))), 0)
        second, name = " ".join(words[:cut]), " ".join(words[cut:])
    is_amount = all(looks_numeric(cell) or count_in(cell) is not None for cell in (first, second))
    return (name, first, second) if is_amount and not _TIMES.search(f"0 {name}") else None


def _side_of_counts(
    pairs: dict[int, tuple[str, str, str]], lines: dict[int, str], options: ReadOptions
) -> int | None:
    """0 if the count comes first, 1 if it comes last, and None if neither number is one."""
    if options.header is not None:
        if sorted(options.header) != ["count", "weight"]:
            raise InputError("--header", "expected count,weight or weight,count for these lines")
        return list(options.header).index("count")
    _, *sides = zip(*pairs.values())
    counts = [list(map(count_in, cells)) for cells in sides]
    whole = [side for side in (0, 1) if None not in counts[side]]
    if len(whole) < 2:
        return next(iter(whole), None)
    sizes = [[count or 0 for count in side] for side in counts]
    for side in whole:
        if _RATIO * max(sizes[side]) <= min(sizes[1 - side]):
            return side
    how = "--header count,weight reads the first, and --header weight,count the second"
    cause = f"in {quoted(lines[min(pairs)])}, either number may be the quantity; {how}"
    raise InputError(f"line {min(pairs)}", cause)
