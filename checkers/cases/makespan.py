"""A schedule into m independent sets, and a lower bound on the makespan of any other."""

from __future__ import annotations

from gmpy2 import mpq

from checkers.cases.program import Program, Row, require_room, unit_of, units_below
from checkers.cases.trees import FIELDS, add_ranks, refute
from checkers.instances import MatroidInstance
from checkers.matroids import Matroid
from checkers.reading import Document, Node
from checkers.refusals import Invalid
from checkers.wording import counted, shown

# Machines are alike, so they may be numbered by their first job among this many heaviest ones.
LEADERS = 40


def _program(weights: list[int], m: int, threshold: int) -> Program:
    """Choice `part × n + e` puts job e on a machine."""
    n = len(weights)
    program = Program([1] * (m * n), threshold)
    for job in range(n):
        program.add_equation({part * n + job: 1 for part in range(m)}, 1)
    for part in range(m):
        program.add_load(dict(enumerate(weights, part * n)), 0, one_sided=True)
    leaders = sorted(range(n), key=lambda job: -weights[job])[:LEADERS]
    for part in range(1, m):
        for at, job in enumerate(leaders):
            earlier = {(part - 1) * n + other: -1 for other in leaders[:at]}
            program.rows.append(Row({part * n + job: 1, **earlier}, 0))
    return program


def _loads(claim: Node, instance: MatroidInstance, matroid: Matroid, m: int) -> list[mpq]:
    parts = [part.names(instance.index) for part in claim["parts"].items(m)]
    if sorted(job for part in parts for job in part) != list(range(instance.size)):
        raise Invalid(
            "jobs-not-partitioned", claim["parts"], "each job must be in exactly one part"
        )
    loads = []
    weights = instance.weights or []
    for part, node, claimed in zip(parts, claim["parts"].items(), claim["loads"].items(m)):
        if not matroid.independent(part):
            raise Invalid("machine-dependent", node, "this part is not independent")
        loads.append(sum((weights[job] for job in part), mpq(0)))
        claimed.must_equal(loads[-1], "this part's load")
    return loads


def check_makespan(document: Document) -> list[str]:
    claim = document.claim.only("m", "parts", "loads", "spread", "makespan", "lower_bound")
    instance = MatroidInstance(document, "matroid", "weights")
    matroid = instance.needed_matroid
    m, proof = claim["m"].count(1), document.proof
    loads = _loads(claim, instance, matroid, m)
    claim["makespan"].must_equal(makespan := max(loads), "the makespan")
    claim["spread"].must_equal(makespan - min(loads), "the spread")
    unit = unit_of(instance.weights or [])
    weights = [int(weight / unit) for weight in instance.weights or []]
    if proof.entries():
        require_room(claim["m"], m * (3 * instance.size + LEADERS**2))
        program = _program(weights, m, units_below(claim["lower_bound"].nonnegative(), unit))
        add_ranks(program, proof.only(*FIELDS)["ranks"], matroid, instance.index, m)
        refute(program, proof)
    else:
        plain = max([-(-sum(weights) // m), *weights]) * unit
        claim["lower_bound"].must_equal(plain, "the bound by the mean load and the longest job")
    lower = claim["lower_bound"].rational()
    return [
        f"The {counted(m, 'part')} are independent, hold every job once, and have makespan "
        f"{shown(makespan)}.",
        "That is optimal." if lower == makespan else f"No makespan is below {shown(lower)}.",
    ]
