"""Case trees as the searches build them: facts, and the steps that close a case."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(eq=False, slots=True)
class Total:
    """A new variable for a sum. As a fact, it is the equation `terms − variable = 0`."""

    terms: list[tuple[Variable, int]]


@dataclass(eq=False, slots=True)
class Rank:
    """The fact that a part holds no more of `elements` than their rank."""

    part: int
    elements: Sequence[int]


@dataclass(eq=False, slots=True)
class Sum:
    """A combination of facts. Only an equation may have a negative factor."""

    parts: list[tuple[Fact, int]]


@dataclass(eq=False, slots=True)
class Fork:
    """`first` closes the case `variable ≤ bound` (or ≥), and `second` closes the other."""

    variable: Variable
    at_most: bool
    bound: int
    first: Step
    second: Step


@dataclass(eq=False, slots=True)
class Lemma:
    """`body` closes every case in which each given total is at most its bound."""

    given: list[tuple[Total, int]]
    body: Step


@dataclass(eq=False, slots=True)
class Packed:
    """`fact` fails wherever these rows of the model hold, each a knapsack counted in steps."""

    fact: Fact
    knapsacks: Sequence[tuple[int, int]]


@dataclass(eq=False, slots=True)
class Greedy:
    """`fact` fails at every basis."""

    fact: Fact


# An int is the number of a variable or of a row of the model. A fact closes a case it fails in.
Variable = int | Total
Fact = int | Rank | Total | Sum
Step = Fact | Fork | Lemma | Packed | Greedy
