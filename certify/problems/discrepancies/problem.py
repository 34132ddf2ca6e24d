"""A discrepancy question about an instance, ready for the search."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import accumulate
from typing import Any, NamedTuple

from gmpy2 import mpq

from certify.engines.exact.memory import Memory
from certify.engines.exact.model import Load
from certify.engines.exact.search import Task
from certify.values.budget import Budget


class Question(NamedTuple):
    """What is measured, and which roundings count."""

    prefix: bool = False
    one_sided: bool = False
    keep_cost: bool = False


@dataclass(frozen=True)
class Opening:
    """What is known without a model, and so survives any limit: a first rounding, above all.

    `chosen` is written as in the claim, and has this `discrepancy`. `conjectures` are those that
    promise, for this very question, a rounding within `largest`.
    """

    chosen: Any
    discrepancy: mpq
    largest: mpq
    conjectures: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Problem:
    """`chosen` turns choices into the claim's rounding, and `choices` turns it back."""

    task: Task
    chosen: Callable[[list[int]], Any]
    choices: Callable[[Any], list[int]]


class Subject(ABC):
    """A kind of instance and a question about it. The constructor refuses what cannot be asked."""

    opening: Opening

    @abstractmethod
    def problem(self, memory: Memory, budget: Budget) -> Problem:
        """The integer model, which starts from the opening's rounding."""


def entries_per_size(question: Question) -> int:
    """For the memory limit: a size stands in two rows, and a prefix adds a load with its own."""
    return 7 if question.prefix else 2


def worst_error(errors: Iterable[mpq], question: Question) -> mpq:
    return max([mpq(0), *(errors if question.one_sided else map(abs, errors))])


def errors_of(
    sizes: dict[int, mpq], x: Sequence[mpq], choices: Sequence[int], question: Question
) -> Iterable[mpq]:
    """How far 0/1 choices are from `x` in one load, or in each of its prefixes."""
    steps = (size * (choices[c] - x[c]) for c, size in sizes.items())
    return accumulate(steps) if question.prefix else [sum(steps, mpq(0))]


def dot(first: Sequence[mpq], second: Sequence[mpq]) -> mpq:
    return sum((a * b for a, b in zip(first, second)), mpq(0))


def line_of(
    name: str, sizes: dict[int, mpq], x: Sequence[mpq], steps: Sequence[str] | None
) -> list[Load]:
    """One load for all the 0/1 choices in `sizes`, or one each when `steps` names prefixes."""
    if steps is None:
        return [Load(name, sizes, dot(list(sizes.values()), [x[choice] for choice in sizes]))]
    return [Load(f"{name} up to {steps[c]}", {c: size}, size * x[c]) for c, size in sizes.items()]
