"""When each method's theorem applies, and what it promises."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass

from gmpy2 import mpq

from checkers.matroids.counting import Laminar
from checkers.rounding.problem import ZERO, Problem


@dataclass(frozen=True)
class Theorem:
    """`few` is the most free entries that a row may have when it is dropped."""

    name: str
    bound: mpq
    keeps_cost: bool = True
    few: int = 0


def row_theorems(problem: Problem) -> dict[str, Theorem]:
    """The methods that bound the rows of W for this problem."""
    rows = problem.rows
    delta = max(Counter(e for row in rows for e in row.entries).values(), default=0)
    largest = max((w for row in rows for w in row.entries.values()), default=ZERO)
    name = "Corollary 11" if problem.assignment else "Theorem 10"
    theorems = {"degree-bounded": Theorem(name, 2 * delta * largest, few=2 * delta)}
    if problem.matroid is None:
        theorems["beck-fiala"] = Theorem("Theorem 9", delta * largest, few=delta)
    if problem.assignment:
        theorems["shmoys-tardos"] = Theorem("the Shmoys-Tardos rounding", largest)
    return theorems


def prefix_theorems(problem: Problem, weights: list[mpq]) -> dict[str, Theorem]:
    """The methods that bound the prefixes for this problem."""
    largest = max(weights, default=ZERO)
    unit, via = (2 * largest, "Lemma 12 with ") if problem.assignment else (largest, "")
    theorems = {"prefix-log": Theorem(via + "Theorem 14", 3 * problem.size.bit_length() * unit)}
    if all(weight in (ZERO, largest) for weight in weights):
        theorems["prefix-binary"] = Theorem(via + "Proposition 15", unit)
    matroid = problem.matroid
    if matroid is None or (
        isinstance(matroid, Laminar) and list(map(len, matroid.groups)) == [problem.size]
    ):
        theorems["prefix-uniform"] = Theorem(via + "Theorem 16", unit, keeps_cost=matroid is None)
        theorems["prefix-uniform-cost"] = Theorem(via + "Lemma 13 on Theorem 16", 2 * unit)
    return theorems
