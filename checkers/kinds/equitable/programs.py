"""The integer programs that a split of small makespan, or of small spread, would solve."""

from __future__ import annotations

from checkers.kinds.equitable.splits import Splits
from checkers.proofs.trees.cases import FIELDS, refute
from checkers.proofs.trees.program import CELLS_PER_ROW, Program, room_for
from checkers.proofs.trees.rows import LEADERS, add_numbering, add_placements, add_ranks
from checkers.reading.nodes import Node


def _program(splits: Splits, threshold: int, *, spread: bool) -> Program:
    """Choice `part × n + e` puts element e in a part."""
    weights, k, n = splits.in_units, splits.k, splits.instance.size
    program = Program([1] * (k * n), threshold)
    add_placements(program, k, n)
    loads = [dict(enumerate(weights, part * n)) for part in range(k)]
    if spread:
        totals = list(map(program.add_total, loads))
        loads = [{high: 1, low: -1} for high in totals for low in totals if low != high]
    for load in loads:
        program.add_load(load, 0, one_sided=True)
    heaviest_first = sorted(range(n), key=lambda e: -weights[e])
    for part in range(1, k):
        add_numbering(program, part, heaviest_first)
    for group, (least, most) in splits.counts():
        for part in range(k):
            program.add_range({part * n + e: 1 for e in group}, least, most)
    return program


def refute_by_cases(proof: Node, splits: Splits, threshold: int, *, spread: bool) -> None:
    """Returns only if no split has a makespan, or a spread, of at most `threshold` units."""
    k, instance = splits.k, splits.instance
    counting = sum(2 * len(group) + 2 for group, _ in splits.counts())
    # A total has its own, negated copy of each weight, and a pair of parts is two small rows.
    totals = room_for(*splits.in_units) + 2 * k * CELLS_PER_ROW if spread else 0
    proof.budget.hold(proof, k * (3 * instance.size + LEADERS**2 + counting + totals))
    program = _program(splits, threshold, spread=spread)
    add_ranks(program, proof.only(*FIELDS)["ranks"], instance, k)
    refute(program, proof)
