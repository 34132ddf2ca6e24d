"""When each method's theorem applies, and what it promises."""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple

from gmpy2 import mpq

from checkers.proofs.bounds.duals import Relaxation
from checkers.reading.instances import ZERO, AssignmentInstance
from checkers.reading.matroids.counting import Laminar


class Theorem(NamedTuple):
    """`few` is the most free entries that a row may have when it is dropped.

    `adapted` marks a bound that the paper does not state for this problem, though its proof
    gives it: the constant in O(log n), say.
    """

    name: str
    bound: mpq
    keeps_cost: bool = True
    few: int = 0
    adapted: bool = False


def row_theorems(problem: Relaxation) -> dict[str, Theorem]:
    """The methods that bound the rows of W for this problem."""
    rows, free = problem.rows, problem.matroid is None
    assignment = isinstance(problem.instance, AssignmentInstance)
    delta = max(Counter(e for row in rows for e in row.entries).values(), default=0)
    largest = max((w for row in rows for w in row.entries.values()), default=ZERO)
    name = "Corollary 11" if assignment else "Theorem 10"
    theorems = {"degree-bounded": Theorem(name, 2 * delta * largest, few=2 * delta, adapted=free)}
    if free:
        theorems["beck-fiala"] = Theorem("Theorem 9", delta * largest, few=delta)
    if assignment:
        theorems["shmoys-tardos"] = Theorem("the Shmoys-Tardos rounding", largest)
    return theorems


def prefix_theorems(problem: Relaxation, weights: list[mpq]) -> dict[str, Theorem]:
    """The methods that bound the prefixes for this problem. The paper's all have a matroid."""
    matroid, largest = problem.matroid, max(weights, default=ZERO)
    free, assignment = matroid is None, isinstance(problem.instance, AssignmentInstance)
    # Proposition 15 and Lemma 13 are stated for costs that are not negative.
    beyond = free or min(problem.costs, default=ZERO) < 0
    unit, via = (2 * largest, "Lemma 12 with ") if assignment else (largest, "")
    log = 3 * problem.size.bit_length()
    theorems = {"prefix-log": Theorem(via + "Theorem 14", log * unit, adapted=True)}
    if all(weight in (ZERO, largest) for weight in weights):
        theorems["prefix-binary"] = Theorem(via + "Proposition 15", unit, adapted=beyond)
    if free or (isinstance(matroid, Laminar) and list(map(len, matroid.groups)) == [problem.size]):
        theorems["prefix-uniform"] = Theorem(via + "Theorem 16", unit, free, adapted=free)
        name = via + "Lemma 13 on Theorem 16"
        theorems["prefix-uniform-cost"] = Theorem(name, 2 * unit, adapted=beyond)
    return theorems
