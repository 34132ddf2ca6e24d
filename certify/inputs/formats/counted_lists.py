"""Benchmarks of bin packing and of knapsacks, and other lists that may begin with their count.

BPPLIB's files are the count, the capacity, and a size on each line, perhaps with its quantity. A
knapsack's first line has the count and the capacity, and each other line a profit and a weight.
Nothing but the count tells them from a plain list or from edges, so a doubtful one is asked about.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import pairwise
from statistics import median_low
from typing import NamedTuple

from gmpy2 import mpq

from certify.inputs.cells.grid import Grid, split_lines
from certify.inputs.formats import job_lists
from certify.inputs.options import Format
from certify.values.display import counted
from certify.values.errors import InputError
from certify.values.numbers import nonnegative, quoted, show

_COUNT = re.compile(r"[0-9]{1,9}")
_AMOUNT = re.compile(r"[0-9]{1,30}(?:\.[0-9]{1,30})?")
# Among so many numbers a count does not fit by chance. Fewer need more evidence.
_MANY, _SEVERAL = 30, 8
_AS_LIST = "--kind items reads every line as a weight"


class _Line(NamedTuple):
    number: int
    words: list[str]

    def unexpected(self, expected: str) -> InputError:
        found = quoted(" ".join(self.words))
        return InputError(f"line {self.number}", f"expected {expected}, found {found}")


def _lines(text: str) -> list[_Line]:
    split = enumerate(map(str.split, split_lines(text)), 1)
    return [_Line(number, words) for number, words in split if words]


def _falls(numbers: Sequence[mpq]) -> bool:
    return all(a >= b for a, b in pairwise(numbers))


def recognised(text: str) -> Format | None:
    """None for a text that has no count in front. One that may have is refused with a question."""
    if not _may_be_counted(text):
        return None
    lines = _lines(text)
    if not all(_AMOUNT.fullmatch(word) for line in lines for word in line.words):
        return None
    widths = [len(line.words) for line in lines]
    if set(widths) == {1}:
        return _of_one_column(lines)
    if widths[:2] == [1, 1] and set(widths[2:]) == {2}:
        return _of_quantities(lines, job_lists.looks_like(text))
    if _is_numbered_knapsack(lines):
        return "knapsack"
    _require_no_knapsack(lines)
    return None


def _may_be_counted(text: str) -> bool:
    """A quick test, which spares a large graph or a long list a second reading."""
    start = [line.words for line in _lines(text[:4096])[:3]]
    if len(start) < 3 or len(start[0]) > 2 or len(start[1]) > 3:
        return False
    below = len(re.findall(r"(?<=[\r\n])[ \t]*[0-9]", text.lstrip()))
    counts = [int(word) for word in [*start[0], *start[1]][:2] if _COUNT.fullmatch(word)]
    if list(map(len, start)) == [1, 1, 2] or {below, below - 1} & set(counts):
        return True
    return len(start[0]) == 1 and len(counts) == 2 and below < counts[0] < counts[1]  # cut short


def _of_one_column(lines: list[_Line]) -> Format | None:
    numbers = [mpq(line.words[0]) for line in lines]
    first, second, *sizes = numbers
    n, has_room = len(sizes), second > max(sizes)
    if first == n and second >= max(sizes):
        is_orderly = n >= _SEVERAL or (n > 2 and _falls(sizes))
        if n >= _MANY or (is_orderly and has_room and not _falls(numbers)):
            return "bpplib"
    # The textbooks' lists are in order, and often begin with about their length.
    is_sorted = _falls(numbers[::-1]) or (
        _falls(numbers) and not (first == n > second and has_room)
    )
    if n < 3 or (is_sorted and n < _MANY):
        return None
    place, found = f"line {lines[0].number}", quoted(lines[0].words[0])
    if first == n + 1:
        cause = (
            f"{found} may count the numbers below it; --skip-row {lines[0].number} leaves it out"
        )
    elif first == n and second >= median_low(sizes):
        cause = f"{found} and the next line may be a count and a capacity; --format bpplib says so"
    elif second == n > first and first.denominator == 1:
        cause = f"{found} and the next line may count machines and jobs; --format makespan says so"
    elif n >= _SEVERAL and n < first < second and has_room and _falls(sizes):
        cause = f"{found} may announce more items than the {n:,} below it; fetch the file again"
    else:
        return None
    raise InputError(place, f"{cause}, and {_AS_LIST}")


def _of_quantities(lines: list[_Line], may_be_jobs: bool) -> Format | None:
    if not may_be_jobs:
        return "bpplib"
    if lines[0].words != [str(len(lines) - 2)]:
        return None
    cause = "the first two numbers may be a count and a capacity, or count machines and jobs"
    raise InputError("", f"{cause}; --format bpplib or --format makespan says which")


def _is_numbered_knapsack(lines: list[_Line]) -> bool:
    """The count, then a number, a profit and a weight on each line, and the capacity last."""
    framed = lines[0].words == [str(len(lines) - 2)] and len(lines[-1].words) == 1
    return framed and {len(line.words) for line in lines[1:-1]} == {3}


def _without_solution(lines: list[_Line]) -> list[_Line]:
    """Pisinger's files end with a line that has a 0 or a 1 for each item."""
    last = lines[-1].words
    is_solution = len(last) == len(lines) - 2 > 2 and set(last) <= {"0", "1"}
    return lines[:-1] if is_solution else lines


def _require_no_knapsack(lines: list[_Line]) -> None:
    head, *items = _without_solution(lines)
    count = str(len(items))
    if len(items) < 3 or count not in head.words or {len(x.words) for x in [head, *items]} != {2}:
        return
    capacity = mpq(head.words[head.words[0] == count])
    columns = [[mpq(line.words[c]) for line in items] for c in (0, 1)]
    are_vertices = max(capacity, *map(max, columns)) <= len(items) + 1
    if not are_vertices and capacity >= min(map(median_low, columns)):
        raise InputError(
            f"line {head.number}",
            f"{quoted(' '.join(head.words))} may be a knapsack's count and capacity; --format "
            "knapsack reads a profit and a weight from each line below (with --header "
            "weight,profit the other way round), and --kind graph reads every line as an edge",
        )


def _capacity(line: _Line, at: int = 0) -> mpq:
    return nonnegative(line.words[at], f"line {line.number}")


def _grid(lines: list[_Line], header: list[str], remarks: list[str]) -> Grid:
    for line in lines:
        if len(line.words) != len(header):
            raise line.unexpected(" and ".join(f"a {heading}" for heading in header))
    rows = [[f"item {n}", *line.words] for n, line in enumerate(lines, 1)]
    numbers = [line.number for line in lines]
    return Grid(rows, numbers, "line", header=["name", *header], remarks=remarks)


def read_bins(text: str, remarks: list[str]) -> tuple[Grid, mpq]:
    """The items, perhaps with a column "count", and the capacity of a bin."""
    lines = _lines(text)
    if len(lines) > 1 and len(lines[0].words) == 2:  # the count and the capacity on one line
        lines[:1] = (_Line(lines[0].number, [word]) for word in lines[0].words)
    if len(lines[0].words) != 1 or not _COUNT.fullmatch(lines[0].words[0]):
        raise lines[0].unexpected("the number of items")
    if len(lines) < 3 or len(lines[1].words) != 1:
        raise lines[:2][-1].unexpected("the capacity, with the items below it")
    count, capacity, items = int(lines[0].words[0]), _capacity(lines[1]), lines[2:]
    if count != len(items):
        raise InputError("", f"announces {counted(count, 'item')}, but lists {len(items):,}")
    head = f"a count and bins of {show(capacity)} above the items, as in BPPLIB"
    has_counts = len(items[0].words) > 1
    remarks.append(head if has_counts else f"{head} ({_AS_LIST})")
    return _grid(items, ["weight", "count"][: 1 + has_counts], remarks), capacity


def read_knapsack(text: str, header: Sequence[str] | None, remarks: list[str]) -> tuple[Grid, mpq]:
    """The items, with the columns of `header` or else a profit and a weight, and the capacity."""
    columns = [heading.strip().lower() for heading in header or ("profit", "weight")]
    if sorted(columns) != ["profit", "weight"]:
        raise InputError("--header", "for a knapsack, expected profit,weight or weight,profit")
    lines = _lines(text)
    if _is_numbered_knapsack(lines):
        capacity, items = _capacity(lines[-1]), [_Line(n, words[1:]) for n, words in lines[1:-1]]
    else:
        head, *items = _without_solution(lines)
        if len(items) + 1 < len(lines):
            remarks.append(f"line {lines[-1].number} ignored (a solution)")
        if len(head.words) != 2 or str(len(items)) not in head.words or not items:
            raise head.unexpected(f"the count, which is {len(items):,}, and the capacity")
        capacity = _capacity(head, head.words[0] == str(len(items)))
    remarks.append(f"a knapsack that holds {show(capacity)}, with {' before '.join(columns)}")
    return _grid(items, columns, remarks), capacity
