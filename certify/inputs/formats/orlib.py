"""OR-Library's text format for the generalised assignment problem.

A problem is: the numbers of machines and of jobs, a matrix of costs, a matrix of sizes (both with
a row per machine) and the capacities. A file holds one problem, or a count and that many.
"""

import re
from pathlib import PurePath

from gmpy2 import mpq

from certify.models.instances import AssignmentInstance, Edge
from certify.values.errors import InputError
from certify.values.numbers import nonnegative, quoted, rational
from certify.values.written import Notation

_COUNT = re.compile(r"[1-9][0-9]{0,8}")
_NUMBER = re.compile(r"-?[0-9]+(\.[0-9]*)?")
# The format does not say whether the first matrix holds costs or profits. These files hold profits.
_PROFIT_FILES = re.compile(r"gap([1-9]|1[0-2])", re.IGNORECASE)


def _end(words: list[str], start: int) -> int | None:
    """Where a problem that begins at `start` would end, if it begins with two counts."""
    shape = words[start : start + 2]
    if len(shape) < 2 or not all(map(_COUNT.fullmatch, shape)):
        return None
    machines, jobs = map(int, shape)
    return start + 2 + 2 * machines * jobs + machines


def _starts(words: list[str]) -> list[int] | None:
    """Where each problem begins, if the counts account for every word."""
    if _end(words, 0) == len(words):
        return [0]
    starts, at = [], 1
    while at < len(words) and (end := _end(words, at)):
        starts.append(at)
        at = end
    return starts if starts and at == len(words) and words[0] == str(len(starts)) else None


def looks_like(text: str) -> bool:
    """Whether the text is all numbers, in just the quantity that its leading counts call for."""
    words = text.split()
    return _starts(words) is not None and all(map(_NUMBER.fullmatch, words))


def parse(
    text: str, place: str, problem: int | None = None, *, maximise: bool | None = None
) -> AssignmentInstance:
    """Problem number `problem` of the file, by default the first.

    With `maximise` the first matrix holds profits, which become negative costs. By default that
    is so when `place`, the file's name, is one of OR-Library's gap1 to gap12.
    """
    words = text.split()
    starts = _starts(words)
    if starts is None:
        raise InputError(place, _mismatch(words))
    number = 1 if problem is None else problem
    if not 1 <= number <= len(starts):
        raise InputError(place, f"has problems 1 to {len(starts)}, and no problem {number}")
    profits = bool(_PROFIT_FILES.fullmatch(PurePath(place).stem)) if maximise is None else maximise
    try:
        machines, jobs, edges, capacities = _read(words, starts[number - 1], profits)
    except InputError as error:
        raise error.within(place) from None
    notes = [f"read as OR-Library GAP text: {len(machines)} machines and {len(jobs)} jobs"]
    if len(starts) > 1:
        notes.append(f"this is problem {number} of {len(starts)}; --problem picks another")
    if profits:
        notes.append("the first matrix was read as profits, so costs are their negatives")
    else:
        notes.append("the first matrix was read as costs; --maximise reads it as profits")
    notations = {"cost": Notation(profits=profits)}
    return AssignmentInstance(
        machines, jobs, edges, capacities, notes=tuple(notes), notations=notations
    )


def _read(
    words: list[str], start: int, profits: bool
) -> tuple[list[str], list[str], list[Edge], list[mpq]]:
    machines = [f"m{i + 1}" for i in range(int(words[start]))]
    jobs = [f"j{j + 1}" for j in range(int(words[start + 1]))]
    cells = len(machines) * len(jobs)
    edges = []
    for cell in range(cells):
        machine, job = divmod(cell, len(jobs))
        where = f"of job {job + 1} on machine {machine + 1}"
        value = rational(words[start + 2 + cell], f"the cost {where}")
        size = nonnegative(words[start + 2 + cells + cell], f"the size {where}")
        edges.append(Edge(machine, job, size, cost=-value if profits else value))
    limits = enumerate(words[start + 2 + 2 * cells :][: len(machines)], 1)
    capacities = [nonnegative(word, f"the capacity of machine {i}") for i, word in limits]
    return machines, jobs, edges, capacities


def _mismatch(words: list[str]) -> str:
    if (end := _end(words, 0)) is None:
        found = quoted(" ".join(words[:2]))
        return (
            f"OR-Library GAP text begins with counts of problems, machines and jobs; found {found}"
        )
    return (
        f"has {len(words):,} numbers, but one problem of {words[0]} machines and {words[1]} jobs"
        f" needs {end:,}, and they do not make {words[0]} problems either"
    )
