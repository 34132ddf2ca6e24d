"""Theorem 2 as an algorithm: a ladder of blocks between any two, in strongly polynomial time.

Algorithm 1 raises a cap τ on the weights and keeps two bases within τ of each other. Here the same
sweep keeps a whole path of blocks, each within τ of the next under the capped weights. When two
neighbours drift apart, the upper one holds more of the elements S that reach the cap. So it holds
over half of S, or the lower one under half, and Theorem 3 gives a block to put between them.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import groupby, pairwise

from certify.engines.splitting.exchanges import find_exchange
from certify.models.matroids import Matroid
from certify.values.budget import Budget
from certify.values.errors import LimitReached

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


class _Sides:
    """A block and its complement, ready for circuit queries."""

    def __init__(self, matroid: Matroid, block: Block) -> None:
        self._matroid = matroid
        self._build(block)

    def _build(self, block: Block) -> None:
        self.own = self._matroid.independent_set(sorted(block))
        self.rest = self._matroid.independent_set(
            e for e in range(self._matroid.size) if e not in block
        )

    def move_to(self, block: Block) -> None:
        """Successive blocks mostly differ little, and then a few changes beat building anew."""
        going, coming = sorted(self.own.members - block), sorted(block - self.own.members)
        if 2 * len(going) > len(block):
            self._build(block)
            return
        for side, removed, added in (self.own, going, coming), (self.rest, coming, going):
            for e in removed:
                side.remove(e)
            for e in added:
                side.add(e)


class _Sweep:
    """`path` is within the last cap at every step; `active` elements weigh more than that cap."""

    def __init__(
        self, matroid: Matroid, weights: Sequence[int], start: Block, end: Block, budget: Budget
    ) -> None:
        self._weights, self._budget = weights, budget
        self._sides = _Sides(matroid, start)
        self.path = [_Rung(block, len(block), 0) for block in (start, end)]
        self.active = matroid.size

    def raise_cap(self, cap: int, reached: Block) -> None:
        """Go on to the next weight, which is that of the elements `reached`.

        A rung whose neighbours are within the cap is dropped. What is left is monotone, and any
        two steps exceed the cap, so there are at most 2r + 2 rungs.
        """
        path = self.path[:1]
        for pair in pairwise(self.path):
            for rung in self._close(*pair, cap):
                while len(path) > 1 and abs(path[-2].capped(cap) - rung.capped(cap)) <= cap:
                    path.pop()
                path.append(rung)
        self.path = path
        self.active -= len(reached)
        for rung in path:
            count = len(reached & rung.block)
            rung.active -= count
            rung.settled += count * cap

    def _close(self, last: _Rung, following: _Rung, cap: int) -> Iterator[_Rung]:
        """The rungs after `last` up to `following`, in steps of at most the cap."""
        pending = [following]
        while pending:
            rise = pending[-1].capped(cap) - last.capped(cap)
            if abs(rise) <= cap:
                yield (last := pending.pop())
                continue
            lower, upper = (last, pending[-1]) if rise > 0 else (pending[-1], last)
            crowded = 2 * upper.active > self.active
            pending.append(self._shift(upper if crowded else lower, cap, down=crowded))

    def _shift(self, rung: _Rung, cap: int, *, down: bool) -> _Rung:
        """A block with one active element fewer, or one more."""
        sides, weights = self._sides, self._weights
        sides.move_to(rung.block)
        richer, poorer = (sides.own, sides.rest) if down else (sides.rest, sides.own)
        exchange = find_exchange(richer, poorer, lambda e: weights[e] >= cap, self._budget)
        block = rung.block.symmetric_difference(exchange.given + exchange.taken)
        inactive = [weights[e] for e in block if weights[e] < cap]
        return _Rung(block, len(block) - len(inactive), sum(inactive))


def climb(
    matroid: Matroid, weights: Sequence[int], start: Block, end: Block, budget: Budget
) -> list[Block]:
    """Blocks from `start` to `end`, whose weights step by at most the largest element's.

    At the time limit, or on Ctrl-C, it returns the blocks so far, which may leave wider gaps.
    """
    sweep = _Sweep(matroid, weights, start, end, budget)
    by_weight = sorted(range(matroid.size), key=weights.__getitem__)
    with suppress(LimitReached, KeyboardInterrupt):
        for cap, reached in groupby(by_weight, key=weights.__getitem__):
            budget.check()
            budget.report(f"ladder of {len(sweep.path):,} blocks, {sweep.active:,} elements to go")
            sweep.raise_cap(cap, frozenset(reached))
    return [rung.block for rung in sweep.path]


def polish(
    matroid: Matroid, weights: Sequence[int], block: Block, target: tuple[int, int], budget: Budget
) -> Block:
    """Bring a block nearer to the fraction `target` by the best single swaps, while time lasts."""
    sides = _Sides(matroid, block)
    own, rest = sides.own, sides.rest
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
