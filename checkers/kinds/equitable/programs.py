"""The integer programs that a split of small makespan, or of small spread, would solve."""

from __future__ import annotations

from checkers.kinds.equitable.splits import Splits
from checkers.proofs.trees.cases import FIELDS, add_ranks, refute
from checkers.proofs.trees.program import Program, Row, require_room
from checkers.reading.nodes import Node

# Parts are alike, so they may be numbered by their first element among this many heaviest ones.
LEADERS = 40


def _program(splits: Splits, threshold: int, *, spread: bool) -> Program:
    """Choice `part × n + e` puts element e in a part."""
    weights, k, n = splits.weights, splits.k, splits.instance.size
    program = Program([1] * (k * n), threshold)
    for element in range(n):
        program.add_equation({part * n + element: 1 for part in range(k)}, 1)
    loads = [dict(enumerate(weights, part * n)) for part in range(k)]
    if spread:
        totals = list(map(program.add_total, loads))
        loads = [{high: 1, low: -1} for high in totals for low in totals if low != high]
    for load in loads:
        program.add_load(load, 0, one_sided=True)
    leaders = sorted(range(n), key=lambda element: -weights[element])[:LEADERS]
    for part in range(1, k):
        for at, element in enumerate(leaders):
            earlier = {(part - 1) * n + other: -1 for other in leaders[:at]}
            program.rows.append(Row({part * n + element: 1, **earlier}, 0))
    for group, (least, most) in splits.counts():
        for part in range(k):
            program.rows.append(Row({part * n + element: 1 for element in group}, most))
            program.rows.append(Row({part * n + element: -1 for element in group}, -least))
    return program


def refute_by_cases(proof: Node, splits: Splits, threshold: int, *, spread: bool) -> None:
    """Returns only if no split has a makespan, or a spread, of at most `threshold` units."""
    k, instance = splits.k, splits.instance
    counting = sum(2 * len(group) + 2 for group, _ in splits.counts())
    require_room(proof, k * (3 * instance.size + LEADERS**2 + counting + 3 * k * spread))
    program = _program(splits, threshold, spread=spread)
    add_ranks(program, proof.only(*FIELDS)["ranks"], instance.needed_matroid, instance.index, k)
    refute(program, proof)
