"""Claims about a base polytope: a point inside or outside, an LP's optimum, and infeasibility."""

from __future__ import annotations

from gmpy2 import mpq

from checkers.display import shown
from checkers.proofs.bounds.duals import Relaxation, row_chains
from checkers.proofs.combinations import in_cube, verify_membership
from checkers.proofs.witnesses import read_set, total
from checkers.reading.instances import ZERO, Choices, MatroidInstance, read_choices
from checkers.reading.nodes import Document, Node
from checkers.refusals import Invalid


def check_inside(document: Document) -> Choices:
    """x is a mean of solutions."""
    problem, claim = Relaxation(read_choices(document)), document.claim
    proof = document.proof.only("membership")
    if not claim.only("inside")["inside"].flag() or problem.x is None:
        raise Invalid("inside-claim", claim, "the claim is that the instance's x is inside")
    _require_inside(proof, problem, problem.x)
    return problem.instance


def check_outside(document: Document) -> Choices:
    """x puts more on a set than any basis does, or less."""
    instance = MatroidInstance(document, "x")
    document.proof.only()
    over = "violated_set" in document.claim
    key = "violated_set" if over else "short_set"
    claim, matroid = document.claim.only(key, "value", "limit"), instance.matroid
    if over:
        members, limit = read_set(claim[key], instance)
    else:
        members = claim[key].names(instance.index)
        others = set(range(instance.size)).difference(members)
        limit = instance.rank - matroid.rank(others) if matroid else 0
    claim["value"].must_equal(value := total(instance.x or [], members), "the sum of x on the set")
    claim["limit"].must_equal(limit, "the set's limit")
    if value <= limit if over else value >= limit:
        message = f"{shown(value)} is at {'most' if over else 'least'} {limit}"
        raise Invalid("outside-holds", claim[key], message)
    return instance


def check_lp_optimum(document: Document) -> Choices:
    """A cheapest point of the polytope that meets the rows."""
    problem, claim = Relaxation(read_choices(document)), document.claim.only("x", "cost")
    x = [value.rational() for value in claim["x"].each(problem.size)]
    claim["cost"].must_equal(problem.cost(x), "the cost")
    _require_inside(document.proof, problem, x)
    problem.require_optimum(document.proof.only("dual", "membership"), dict(enumerate(x)))
    return problem.instance


def check_infeasible(document: Document) -> Choices:
    """No point of the polytope meets the rows: with no costs, it would cost more than nothing."""
    problem, proof = Relaxation(read_choices(document)), document.proof.only("dual")
    chains, zeros = row_chains(dict(enumerate(problem.rows))), [ZERO] * problem.size
    margin = problem.dual_bound(proof, chains, dict(enumerate(zeros)), zeros)
    document.claim.only("margin")["margin"].must_equal(margin, "the dual's margin")
    if margin <= 0:
        raise Invalid("farkas-margin", proof, f"the margin {shown(margin)} is not positive")
    return problem.instance


def _require_inside(proof: Node, problem: Relaxation, x: list[mpq]) -> None:
    if problem.matroid:
        verify_membership(proof["membership"], problem.matroid, x)
    elif "membership" in proof or not in_cube(x):
        message = "without a matroid there is no membership proof, and x lies between 0 and 1"
        raise Invalid("member-cube", proof, message)
