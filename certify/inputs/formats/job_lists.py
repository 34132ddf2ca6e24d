"""The two formats of benchmarks for the makespan on identical machines.

One is `p p_cmax JOBS MACHINES`, the sizes, and a closing 0. The other, Frangioni's, is the number
of machines, the number of jobs, and the sizes.
"""

from __future__ import annotations

import re

from certify.inputs.cells.grid import Grid, split_lines
from certify.values.display import counted
from certify.values.errors import InputError
from certify.values.numbers import quoted

_COUNT = re.compile(r"[1-9][0-9]{0,8}")


def looks_like(text: str) -> bool:
    """Whether two counts stand apart from just as many sizes. One number a line is a plain list."""
    lines = [words for words in map(str.split, split_lines(text)) if words]
    widths, words = list(map(len, lines)), text.split()
    apart = widths[:1] == [2] or widths[:2] == [1, 1]
    counts = len(words) > 3 and all(map(_COUNT.fullmatch, words[:2]))
    return apart and counts and max(widths) > 1 and int(words[1]) == len(words) - 2


def read_jobs(text: str, remarks: list[str]) -> tuple[Grid, int]:
    """The jobs, named j1, j2 and so on, and the number of machines."""
    words = re.sub(r"(?m)^c(?:[ \t].*)?$", "", "\n".join(split_lines(text))).split()
    has_title = words[:2] == ["p", "p_cmax"]
    counts, sizes = (words[2:4][::-1], words[4:]) if has_title else (words[:2], words[2:])
    if len(counts) < 2 or not all(map(_COUNT.fullmatch, counts)):
        expected = "p p_cmax JOBS MACHINES" if has_title else "the numbers of machines and of jobs"
        raise InputError("", f"expected {expected} first, found {quoted(' '.join(words[:4]))}")
    machines, jobs = map(int, counts)
    if has_title and sizes[jobs:] == ["0"]:
        sizes.pop()
    elif has_title and sizes[-1:] == ["0"]:
        raise InputError("", f"announces {counted(jobs, 'job')}, but lists {len(sizes) - 1:,}")
    if len(sizes) != jobs:
        raise InputError("", f"announces {counted(jobs, 'job')}, but lists {len(sizes):,}")
    remarks.append(f"{counted(jobs, 'job')} for {counted(machines, 'machine')}")
    rows = [[f"j{job}", size] for job, size in enumerate(sizes, 1)]
    grid = Grid(rows, range(1, jobs + 1), "job", header=["name", "weight"], remarks=remarks)
    return grid, machines
