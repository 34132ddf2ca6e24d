"""Theorem 2 as an algorithm: a ladder of blocks between any two, in strongly polynomial time.

Algorithm 1 raises a cap τ on the weights and keeps two bases within τ of each other. Here the same
sweep keeps a whole path of blocks, each within τ of the next under the capped weights. When two
neighbours drift apart, the upper one holds more of the elements S that reach the cap. So it holds
over half of S, or the lower one under half, and Theorem 3 gives a block to put between them.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import groupby

from certify.budget import Budget
from certify.equitable import find_exchange
from certify.errors import LimitReached
from certify.matroids import IndependentSet, Matroid

Block = frozenset[int]

# Each round of polishing costs a circuit per element, and the first few bring nearly all the gain.
POLISHING_ROUNDS = 12


@dataclass
class _Rung:
    """`active` members reach the cap, and the others weigh `settled` in all."""

    block: Block
    active: int
    settled: int

    def capped(self, cap: int) -> int:
        return self.settled + self.active * cap


def _both_sides(matroid: Matroid, block: Collection[int]) -> list[IndependentSet]:
    rest = (e for e in range(matroid.size) if e not in block)
    return [matroid.independent_set(sorted(block)), matroid.independent_set(rest)]


def climb(
    matroid: Matroid, weights: Sequence[int], start: Block, end: Block, budget: Budget
) -> list[Block]:
    """Blocks from `start` to `end`, whose weights step by at most the largest element's.

    At the time limit, or on Ctrl-C, it returns the blocks so far, which may leave wider gaps.
    """
    path = [_Rung(block, len(block), 0) for block in (start, end)]
    active = matroid.size
    by_weight = sorted(range(matroid.size), key=weights.__getitem__)
    try:
        for cap, group in groupby(by_weight, key=weights.__getitem__):
            budget.check()
            budget.report(f"ladder of {len(path):,} blocks, {active:,} elements to go")
            path = _mend(matroid, weights, path, cap, active, budget)
            leaving = frozenset(group)
            active -= len(leaving)
            for rung in path:
                count = len(leaving & rung.block)
                rung.active -= count
                rung.settled += count * cap
    except (LimitReached, KeyboardInterrupt):
        pass
    return [rung.block for rung in path]


def _mend(
    matroid: Matroid,
    weights: Sequence[int],
    path: list[_Rung],
    cap: int,
    active: int,
    budget: Budget,
) -> list[_Rung]:
    """Bring neighbours within the new cap, and drop each rung whose neighbours already are.

    What is left is monotone with two steps above the cap, so it has at most 2r + 2 rungs.
    """
    mended = [path[0]]
    for following in path[1:]:
        # Dropping waits until the gap is closed: only true neighbours were within the last cap.
        closed, pending = [mended[-1]], [following]
        while pending:
            lower, upper = sorted((closed[-1], pending[-1]), key=lambda rung: rung.capped(cap))
            if upper.capped(cap) - lower.capped(cap) <= cap:
                closed.append(pending.pop())
            else:
                crowded = 2 * upper.active > active
                pending.append(
                    _shift(matroid, weights, upper if crowded else lower, crowded, cap, budget)
                )
        for rung in closed[1:]:
            while len(mended) > 1 and abs(mended[-2].capped(cap) - rung.capped(cap)) <= cap:
                mended.pop()
            mended.append(rung)
    return mended


def _shift(
    matroid: Matroid, weights: Sequence[int], rung: _Rung, down: bool, cap: int, budget: Budget
) -> _Rung:
    """A block that has traded one active element for an inactive one, or the other way."""
    sides = _both_sides(matroid, rung.block)
    richer, poorer = sides if down else sides[::-1]
    exchange = find_exchange(richer, poorer, lambda e: weights[e] >= cap, budget)
    block = rung.block.symmetric_difference(exchange.given + exchange.taken)
    inactive = [weights[e] for e in block if weights[e] < cap]
    return _Rung(block, len(block) - len(inactive), sum(inactive))


def polish(
    matroid: Matroid, weights: Sequence[int], block: Block, target: tuple[int, int], budget: Budget
) -> Block:
    """Bring a block nearer to the fraction `target` by the best single swaps, while time lasts."""
    own, rest = _both_sides(matroid, block)
    numerator, denominator = target
    excess = sum(weights[e] for e in block) * denominator - numerator
    for _ in range(POLISHING_ROUNDS):
        best = abs(excess), 0, 0
        replaceable = {}
        for e in range(matroid.size):
            if budget.expired():
                return frozenset(own.members)
            replaceable[e] = set((rest if e in own.members else own).circuit(e) or ())
        for out in sorted(own.members):
            for into in sorted(replaceable[out]):
                miss = abs(excess + (weights[into] - weights[out]) * denominator)
                if miss < best[0] and out in replaceable[into]:
                    best = miss, out, into
        miss, out, into = best
        if miss == abs(excess):
            break
        own.swap(into, out)
        rest.swap(out, into)
        excess += (weights[into] - weights[out]) * denominator
    return frozenset(own.members)
