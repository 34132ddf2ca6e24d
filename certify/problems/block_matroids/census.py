"""All blocks of a small matroid, with the tree of cases that shows there is no other."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from certify.models.matroids import Matroid
from certify.values.budget import Budget
from certify.values.errors import LimitReached

# Every leaf is held in memory and written into the certificate.
MOST_LEAVES = 1_000_000
# Progress is reported after every so many leaves.
LEAVES_PER_REPORT = 4096


def marks_of(block: Collection[int], size: int) -> str:
    """A block as certificates write it: "1" for each element in it, "0" for each other."""
    return "".join("1" if e in block else "0" for e in range(size))


def members_of(marks: str) -> list[int]:
    return [e for e, mark in enumerate(marks) if mark == "1"]


def weigh(marks: str, weights: Sequence[int]) -> int:
    return sum(weight for weight, mark in zip(weights, marks) if mark == "1")


@dataclass(frozen=True)
class Census:
    """`leaves` are the marks of the blocks and of the dead ends, in lexicographic order."""

    leaves: list[str]
    blocks: list[str]


def take_census(matroid: Matroid, budget: Budget) -> Census:
    """Put each element in turn on either side. The matroid must have twice its rank in size."""
    sides = {"0": matroid.empty_set(), "1": matroid.empty_set()}
    census = Census([], [])
    placed = ""
    mark = "0"
    while True:
        budget.check()
        if len(placed) == matroid.size:
            census.blocks.append(leaf := placed)
        elif sides[mark].can_add(len(placed)):
            sides[mark].add(len(placed))
            placed, mark = placed + mark, "0"
            continue
        else:
            leaf = placed + mark
        census.leaves.append(leaf)
        if len(census.leaves) > MOST_LEAVES:
            raise LimitReached(f"listing all blocks takes more than {MOST_LEAVES:,} cases")
        if len(census.leaves) % LEAVES_PER_REPORT == 0:
            budget.report(f"listing blocks, {len(census.blocks):,} so far")
        last_zero = leaf.rfind("0")
        if last_zero < 0:
            return census
        for e in reversed(range(last_zero, len(placed))):
            sides[placed[e]].remove(e)
        placed, mark = placed[:last_zero], "1"
