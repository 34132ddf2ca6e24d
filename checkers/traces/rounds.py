"""Replays a rounding, round by round, from the fractional point to the answer."""

from __future__ import annotations

from typing import NamedTuple

from gmpy2 import mpq

from checkers.display import shown
from checkers.kinds.rounding.roundings import Rounding
from checkers.proofs.bounds.duals import ONE, Chain, Relaxation, read_step, row_chains
from checkers.reading.instances import ZERO, Limit
from checkers.reading.nodes import Document, Node
from checkers.refusals import Invalid

# Of a round, for each free element and each entry of a row.
STEPS_PER_ENTRY = 4
CHANGES = "zeros", "ones", "moved"


class Rounds(NamedTuple):
    rounds: int
    improved: int | None  # how many elements a last step changed, if there was one


def replay_rounds(document: Document, rounding: Rounding) -> Rounds | None:
    """The trace, if there is one, must lead from the start to the answer by the method's steps."""
    proof = document.proof
    if "rounds" not in proof:
        return None
    replay, rounds = _Replay(rounding.problem, rounding.start), proof["rounds"].items()
    replay.run(rounds, document.claim["method"].text(), rounding.theorem.few)
    improved = replay.improve(proof["improvement"]) if "improvement" in proof else None
    if replay.point != rounding.end:
        raise Invalid("round-end", proof["rounds"], "the trace does not end at the chosen answer")
    return Rounds(len(rounds), improved)


class _Replay:
    """The current point. `free` lists the elements that may still move, in prefix order.

    `rows` are those not dropped, on the free elements, with limits on the next step.
    """

    def __init__(self, problem: Relaxation, start: list[mpq]) -> None:
        self._problem = problem
        self._weights = problem.instance.weights or []
        self.point = [ZERO] * problem.size
        self._free = [e for line in problem.instance.lines for e in line]
        self._rows = dict(enumerate(problem.rows))
        self._take({e: value for e, value in enumerate(start) if value})

    def run(self, rounds: list[Node], method: str, few: int) -> None:
        """Replay the rounds of a method."""
        programs = {"prefix-uniform": 0, "prefix-uniform-cost": 1}.get(method, len(rounds))
        for at, node in enumerate(rounds[:programs]):
            free, rows = len(self._free), len(self._rows)
            if method in ("beck-fiala", "degree-bounded"):
                self._drop(node.only(*CHANGES, "dual", "dropped"), few)
            else:
                node.only(*CHANGES, "dual")
            change = self._optimise(node, self._chains(method))
            if self._problem.matroid and change:
                raise Invalid("round-total", node, f"the point's sum changes by {shown(change)}")
            most = {"prefix-log": free // 2, "prefix-binary": 0, "shmoys-tardos": 0}.get(
                method, free
            )
            idle = at > 0 and (free, rows) == (len(self._free), len(self._rows))
            if idle or len(self._free) > most:
                message = f"{len(self._free)} of {free} elements stay free, which is too many"
                raise Invalid("round-progress", node, message)
        self._free.reverse()
        for node in rounds[programs:]:
            self._settle_pair(node.only(*CHANGES))

    def improve(self, node: Node) -> int:
        """The last step, from one solution to another. Returns how many elements it changes."""
        x, size = self._problem.x, self._problem.size
        movable = {e for e in range(size) if x is None or x[e] % 1}
        step = read_step(node.only("zeros", "ones"), self.point, movable)
        if any(value % 1 for value in self.point) or 0 in step.values():
            raise Invalid("round-improvement", node, "must turn zeros into ones, and ones to zeros")
        for e, change in step.items():
            self.point[e] += change
        return len(step)

    def _drop(self, node: Node, few: int) -> None:
        for index, count in node.numbered("dropped", len(self._problem.rows)).items():
            row = self._rows.pop(index, None)
            if row is None or not count.count() == len(row.entries) <= few:
                message = (
                    f"row {index} must be in force, with this many free entries, at most {few}"
                )
                raise Invalid("round-drop", count, message)

    def _chains(self, method: str) -> list[Chain]:
        free, w = self._free, self._weights
        if method == "shmoys-tardos":
            lines = [
                [e for e in line if self.point[e] % 1] for line in self._problem.instance.lines
            ]
            return [self._counts(sorted(line, key=lambda e: -w[e])) for line in lines]
        if method == "prefix-binary":
            return [self._counts([e for e in free if w[e]])]
        if method == "prefix-log":
            fours = zip(free[::4], free[1::4], free[2::4], free[3::4])
            return [{four[-1]: Limit({e: w[e] for e in four}, ZERO, ZERO)} for four in fours]
        if method == "prefix-uniform-cost":
            largest = max(w, default=ZERO)
            return [{e: Limit({e: w[e]}, -largest, largest) for e in free}]
        return row_chains(self._rows)

    def _counts(self, elements: list[int]) -> Chain:
        """Every prefix's sum must stay between the integers on either side of it."""
        chain, total = {}, ZERO
        for e in elements:
            total += self.point[e]
            chain[e] = Limit({e: ONE}, -(total % 1), -total % 1)
        return chain

    def _optimise(self, node: Node, chains: list[Chain]) -> mpq:
        """Replay a linear program's round, and return the change of the point's sum."""
        links = (1 + len(link.entries) for chain in chains for link in chain.values())
        node.budget.spend(node, STEPS_PER_ENTRY * (len(self._free) + sum(links)))
        step = read_step(node, self.point, set(self._free))
        self._problem.require_optimal_step(node, chains, self._free, self.point, step)
        self._take(step)
        return sum(step.values(), ZERO)

    def _take(self, step: dict[int, mpq]) -> None:
        for e, change in step.items():
            self.point[e] += change
        if self._problem.matroid:
            self._problem.matroid.extend(e for e in self._free if self.point[e] == 1)
        self._free = [e for e in self._free if self.point[e] % 1]
        free = set(self._free)
        for index, row in self._rows.items():
            used = sum(w * step[e] for e, w in row.entries.items() if e in step)
            low, high = (None if end is None else end - used for end in (row.lower, row.upper))
            self._rows[index] = Limit(
                {e: w for e, w in row.entries.items() if e in free}, low, high
            )

    def _settle_pair(self, node: Node) -> None:
        """A step of Theorem 16. Here `_free` is reversed, so that its end is the earliest."""
        pair = self._free[-2:]
        step = read_step(node, self.point, set(pair))
        for e, change in step.items():
            self.point[e] += change
        self._free[-2:] = left = [e for e in pair if self.point[e] % 1]
        load = sum(self._weights[e] * change for e, change in step.items())
        if left == pair or (load and len(pair) == 2):
            message = "a step fixes one of the first two free elements and keeps their load"
            raise Invalid("round-pair", node, message)
