"""The kind `rounding`. The claim is computed afresh from the answer, whatever its trace says."""

from __future__ import annotations

from itertools import accumulate
from typing import NamedTuple

from gmpy2 import mpq

from checkers.display import shown
from checkers.kinds.rounding.theorems import Theorem, prefix_theorems, row_theorems
from checkers.proofs.bounds.duals import Relaxation, read_step
from checkers.proofs.combinations import plainly_inside, verify_membership
from checkers.proofs.witnesses import dot, read_solution
from checkers.reading.instances import ZERO, AssignmentInstance, read_choices
from checkers.reading.nodes import Document, Node
from checkers.refusals import Invalid

FIELDS = "prefix", "method", "chosen", "cost", "discrepancy", "bound"


class Rounding(NamedTuple):
    problem: Relaxation
    start: list[mpq]  # x or, without one, an optimum of the relaxation
    end: list[int]
    theorem: Theorem
    inside: bool  # whether the start is shown to be in the polytope, as every theorem supposes


def check_rounding(document: Document) -> Rounding:
    """A solution that stays close to x, or to the rows' limits, and what it costs."""
    problem, claim, proof = _read(document), document.claim, document.proof
    y = read_solution(
        claim["chosen"], problem.instance, reason="rounding-not-basis", edge_reason="rounding-edge"
    )
    theorem = _require_close(claim, problem, y, traced="rounds" in proof)
    start = _optimum(proof["relaxation"], problem) if problem.x is None else problem.x
    if problem.matroid and "membership" in proof:
        verify_membership(proof["membership"], problem.matroid, start)
    inside = "membership" in proof or plainly_inside(problem.matroid, start, sum(y))

    cost, reference = problem.cost(y), problem.cost(start)
    claim["cost"].must_equal(cost, "the cost")
    if problem.x is None:
        claim["lower_bound"].must_equal(reference, "the dual's bound")
    else:
        claim["fractional_cost"].must_equal(reference, "the cost of x")
    if theorem.keeps_cost and cost > reference:
        message = f"the cost {shown(cost)} exceeds {shown(reference)}, which this method keeps to"
        raise Invalid("rounding-cost", claim["cost"], message)
    return Rounding(problem, start, y, theorem, inside)


def _read(document: Document) -> Relaxation:
    instance, claim, proof = read_choices(document), document.claim, document.proof
    optional = ["rounds", "membership"] if instance.matroid else ["rounds"]
    optional += ["improvement"] if "rounds" in proof else []
    if instance.x is None:
        claim.only(*FIELDS, "lower_bound")
        proof.only("relaxation", *optional)
        return Relaxation(instance)
    claim.only(*FIELDS, "fractional_cost", "snap")
    proof.only(*optional)
    if "snap" in claim:
        _snap(claim["snap"], instance.x)
    problem = Relaxation(instance)
    if isinstance(instance, AssignmentInstance):
        instance.require_shares(instance.x)
    return problem


def _snap(node: Node, x: list[mpq]) -> None:
    """Replace x, in place, by the point that the claim is about."""
    distance = ZERO
    for e, value in node.only("x", "distance").numbered("x", len(x)).items():
        moved = value.rational()
        distance, x[e] = max(distance, abs(moved - x[e])), moved
    node["distance"].must_equal(distance, "the largest move")


def _require_close(claim: Node, problem: Relaxation, y: list[int], *, traced: bool) -> Theorem:
    """The discrepancy must be the claimed one, and within the bound of a method that applies."""
    x, w = problem.x, problem.instance.weights
    if not claim["prefix"].flag():
        errors = [row.excess(dot(row.entries, y)) for row in problem.rows]
        theorems = row_theorems(problem)
    elif x is None or w is None:
        raise Invalid("rounding-prefix", claim["prefix"], "prefixes need weights and x")
    else:
        lines = problem.instance.lines
        errors = [abs(s) for line in lines for s in accumulate(w[e] * (y[e] - x[e]) for e in line)]
        theorems = prefix_theorems(problem, w)
    claim["discrepancy"].must_equal(discrepancy := max(errors, default=ZERO), "the discrepancy")
    if not traced:
        theorems["measured"] = Theorem("", discrepancy, keeps_cost=False)
    if (theorem := theorems.get(claim["method"].text())) is None:
        raise Invalid("rounding-method", claim["method"], f"only {', '.join(theorems)} can apply")
    claim["bound"].must_equal(theorem.bound, "the method's bound")
    if discrepancy > theorem.bound:
        message = f"the discrepancy {shown(discrepancy)} exceeds the bound {shown(theorem.bound)}"
        raise Invalid("rounding-bound", claim["bound"], message)
    return theorem


def _optimum(node: Node, problem: Relaxation) -> list[mpq]:
    """A point that keeps the rows' limits, at a cost that no solution which does so is below."""
    origin, everything = [ZERO] * problem.size, range(problem.size)
    values = read_step(node.only("ones", "moved", "dual"), origin, set(everything))
    problem.require_optimum(node, values)
    return [values.get(e, ZERO) for e in everything]
