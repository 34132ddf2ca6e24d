"""A discrepancy question about an instance, ready for the search."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from gmpy2 import mpq

from certify.exact.model import Load
from certify.exact.search import Task


class Question(NamedTuple):
    """What is measured, and which roundings count."""

    prefix: bool = False
    one_sided: bool = False
    keep_cost: bool = False


@dataclass(frozen=True)
class Problem:
    """`chosen` turns choices into the claim's rounding, and `choices` turns it back.

    `conjectures` are those that promise, for this very question, a rounding within `largest`.
    """

    task: Task
    chosen: Callable[[list[int]], Any]
    choices: Callable[[Any], list[int]]
    largest: mpq
    conjectures: list[str] = field(default_factory=list)


def dot(first: Sequence[mpq], second: Sequence[mpq]) -> mpq:
    return sum((a * b for a, b in zip(first, second)), mpq(0))


def line_of(
    name: str, sizes: dict[int, mpq], x: Sequence[mpq], steps: Sequence[str] | None
) -> list[Load]:
    """One load for all the 0/1 choices in `sizes`, or one each when `steps` names prefixes."""
    if steps is None:
        return [Load(name, sizes, dot(list(sizes.values()), [x[choice] for choice in sizes]))]
    return [Load(f"{name} up to {steps[c]}", {c: size}, size * x[c]) for c, size in sizes.items()]
