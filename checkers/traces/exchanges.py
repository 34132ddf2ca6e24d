"""Replays the exchange sequence that led to a partition."""

from __future__ import annotations

from collections import defaultdict
from typing import NamedTuple

from gmpy2 import mpq

from checkers.display import shown
from checkers.kinds.equitable.splits import Split
from checkers.reading.matroids.history import History
from checkers.reading.nodes import Document, Node
from checkers.refusals import Invalid
from checkers.traces.ledger import Ledger, Truncated

# Fields of the proof that are no part of the trace.
BOUNDS = "bound", "violated_set"


class Exchanges(NamedTuple):
    method: str  # "repairs" or "rebalances"
    steps: int
    swaps: int
    found: int  # how many elements a last search moved


def replay_exchanges(document: Document, split: Split) -> Exchanges | None:
    """The trace, if there is one, must lead to the split through independent sets."""
    proof, instance, k, final = document.proof, split.splits.instance, split.splits.k, split.owner
    if "start" not in proof:
        proof.only(*BOUNDS)
        return None
    start = proof["start"].positions(k, instance.size)
    state = _Replay(start, instance.weights or [], k, proof["start"])
    method = "rebalances" if "rebalances" in proof else "repairs"
    steps = proof.only("start", method, "swaps", "found", *BOUNDS)[method].items()
    swaps = proof["swaps"].items()
    if method == "repairs":
        truncated = Truncated(state.ledger.owner, state.weights, k)
        for step in steps:
            state.repair(step, truncated)
    else:
        for step in steps:
            state.rebalance(step)
    if not (state.ledger.ef1() if method == "repairs" else state.ledger.spread() <= state.largest):
        raise Invalid("unfinished", proof[method], "the steps stop short of the method's guarantee")
    for step in swaps:
        state.swap(step)
    found = state.settle(proof["found"], final) if "found" in proof else 0
    if state.ledger.owner != final:
        raise Invalid("trace-end", proof, "the sequence does not end in the claimed parts")
    for part, history in enumerate(state.histories):
        # A part that never changed is the claimed one, which the kind's rules have tested.
        if history.has_changed() and (origin := history.first_dependent(instance.needed_matroid)):
            raise Invalid("dependent-part", origin, f"part {part} is not independent")
    return Exchanges(method, len(steps), len(swaps), found)


class _Replay:
    def __init__(self, start: list[int], weights: list[mpq], k: int, origin: Node) -> None:
        self.weights, self.largest = weights, max(weights, default=mpq(0))
        self.ledger = Ledger(start, weights, k)
        parts: list[list[int]] = [[] for _ in range(k)]
        for element, part in enumerate(start):
            parts[part].append(element)
        self.histories = [History() for _ in parts]
        for history, members in zip(self.histories, parts):
            history.change(origin, members)

    def _read(self, step: Node) -> tuple[int, int, list[int]]:
        step["pair"].items(2)
        i, j = step["pair"].indices(len(self.histories))
        moved = step["X"].indices(len(self.weights))
        if any(self.ledger.owner[element] not in (i, j) for element in moved):
            raise Invalid("foreign-element", step["X"], f"X is not within parts {i} and {j}")
        return i, j, moved

    def _exchange(self, step: Node, i: int, j: int, moved: list[int]) -> None:
        for element in moved:
            self.ledger.move(element, i + j - self.ledger.owner[element])
        for part in i, j:
            self.histories[part].change(step, moved)

    def repair(self, step: Node, truncated: Truncated) -> None:
        """One step of Algorithm 1."""
        i, j, moved = self._read(step.only("tau", "pair", "X", "t"))
        tau, owner = step["tau"].rational(), self.ledger.owner
        if tau < truncated.tau:
            raise Invalid("tau-falls", step["tau"], f"τ was already {shown(truncated.tau)}")
        truncated.raise_to(tau)
        if (spread := truncated.spread()) > tau:
            message = f"the truncated loads differ by {shown(spread)}, over τ = {shown(tau)}"
            raise Invalid("invariant", step, message)
        if (gap := truncated.load(i) - truncated.load(j)) != tau:
            message = f"the pair's truncated loads differ by {shown(gap)}, not τ = {shown(tau)}"
            raise Invalid("pair-not-tight", step["pair"], message)
        if truncated.active[i] - truncated.active[j] < 2:
            message = "the first part needs two more active elements, or the potential stays"
            raise Invalid("potential", step["pair"], message)
        light = [] if step["t"].value is None else [step["t"].index(len(self.weights))]
        if light != [e for e in moved if self.weights[e] <= tau] or i in (owner[t] for t in light):
            message = "t must be X's one element of weight at most τ, and in the second part"
            raise Invalid("wrong-t", step["t"], message)
        if sum(1 if owner[e] == i else -1 for e in moved if e not in light) != 1:
            message = "the first part must give one more active element than it takes"
            raise Invalid("active-count", step["X"], message)
        weight = sum((self.weights[t] for t in light), mpq(0))
        truncated.shift(i, weight, -1)
        truncated.shift(j, -weight, 1)
        self._exchange(step, i, j, moved)

    def _gap(self, i: int, j: int) -> mpq:
        return self.ledger.loads[i] - self.ledger.loads[j]

    def rebalance(self, step: Node) -> None:
        """One step of the proof of Theorem 1."""
        i, j, moved = self._read(step.only("pair", "X"))
        if not self._gap(i, j) == self.ledger.spread() > self.largest:
            message = "not a heaviest and a lightest part that differ by over the largest weight"
            raise Invalid("pair-not-extreme", step["pair"], message)
        self._exchange(step, i, j, moved)
        if abs(self._gap(i, j)) > self.largest:
            message = f"the pair still differs by {shown(abs(self._gap(i, j)))}"
            raise Invalid("not-rebalanced", step, message)

    def swap(self, step: Node) -> None:
        i, j, moved = self._read(step.only("pair", "X"))
        before, was_ef1 = self._gap(i, j), self.ledger.ef1()
        self._exchange(step, i, j, moved)
        if abs(self._gap(i, j)) >= before:
            message = f"the pair's gap goes from {shown(before)} to {shown(self._gap(i, j))}"
            raise Invalid("swap-no-gain", step, message)
        if was_ef1 and not self.ledger.ef1():
            raise Invalid("swap-breaks-ef1", step, "the parts are no longer EF1")

    def settle(self, step: Node, final: list[int]) -> int:
        """The listed elements go to their claimed parts, all at once."""
        moved, changes = step.indices(len(self.weights)), defaultdict(list)
        for element in moved:
            if (part := self.ledger.owner[element]) == final[element]:
                raise Invalid("idle-move", step, f"element {element} is already in its part")
            changes[part].append(element)
            changes[final[element]].append(element)
            self.ledger.move(element, final[element])
        for part, elements in changes.items():
            self.histories[part].change(step, elements)
        return len(moved)
