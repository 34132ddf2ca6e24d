"""Claims about a base polytope: a point inside or outside, an LP's optimum, and infeasibility."""

from __future__ import annotations

from gmpy2 import mpq

from checkers.display import counted, shown
from checkers.kinds.rounding.problem import ZERO, Problem
from checkers.proofs.bounds.duals import dual_bound, require_optimal, row_chains
from checkers.proofs.combinations import verify_membership
from checkers.reading.instances import MatroidInstance
from checkers.reading.nodes import Document
from checkers.refusals import Invalid


def _require_inside(document: Document, problem: Problem, x: list[mpq]) -> None:
    if problem.matroid:
        verify_membership(document.proof["membership"], problem.matroid, x)
    elif "membership" in document.proof or not all(0 <= value <= 1 for value in x):
        message = "without a matroid there is no membership proof, and x lies between 0 and 1"
        raise Invalid("member-cube", document.proof, message)


def check_inside(document: Document) -> list[str]:
    """x is a mean of solutions."""
    problem = Problem(document)
    document.proof.only("membership")
    if not document.claim.only("inside")["inside"].flag() or problem.x is None:
        raise Invalid(
            "inside-claim", document.claim, "the claim is that the instance's x is inside"
        )
    _require_inside(document, problem, problem.x)
    return [f"x is a fractional {problem.noun}: a convex combination of integral ones."]


def check_outside(document: Document) -> list[str]:
    """x puts more on a set than any basis does, or less."""
    instance = MatroidInstance(document, "x")
    document.proof.only()
    key = "violated_set" if "violated_set" in document.claim else "short_set"
    claim = document.claim.only(key, "value", "limit")
    members = set(claim[key].names(instance.index))
    value = sum((share for e, share in enumerate(instance.x or ()) if e in members), ZERO)
    matroid = instance.matroid
    if key == "violated_set":
        limit = matroid.rank(members) if matroid else len(members)
        outside, side = value > limit, "at most"
    else:
        everything = set(range(instance.size))
        limit = matroid.rank(everything) - matroid.rank(everything - members) if matroid else 0
        outside, side = value < limit, "at least"
    claim["value"].must_equal(value, "the sum of x on the set")
    claim["limit"].must_equal(limit, "the set's limit")
    if not outside:
        raise Invalid("outside-holds", claim[key], f"{shown(value)} is {side} {limit}")
    return [
        f"x is outside the polytope: it puts {shown(value)} on {counted(len(members), 'element')},"
        f" of which every {'basis' if matroid else '0/1 vector'} holds {side} {limit}."
    ]


def check_optimum(document: Document) -> list[str]:
    """A cheapest point of the polytope that meets the rows."""
    problem, claim = Problem(document), document.claim.only("x", "cost")
    x = [value.rational() for value in claim["x"].items(problem.size)]
    claim["cost"].must_equal(problem.cost(x), "the cost")
    _require_inside(document, problem, x)
    chains = row_chains(dict(enumerate(problem.rows)))
    proof, free = document.proof.only("dual", "membership"), list(range(problem.size))
    require_optimal(proof, problem, chains, free, [ZERO] * problem.size, dict(enumerate(x)))
    # With an x in the instance, `lower`, `upper` and capacities were not looked at.
    meets = "meets every row" if problem.x is None else "equals the instance's x in every row's sum"
    return [
        f"The claimed x is a fractional {problem.noun} that {meets}.",
        f"It costs {shown(problem.cost(x))}, and no other costs less.",
    ]


def check_infeasible(document: Document) -> list[str]:
    """No point of the polytope meets the rows."""
    problem, proof = Problem(document), document.proof.only("dual")
    chains = row_chains(dict(enumerate(problem.rows)))
    no_costs = dict.fromkeys(range(problem.size), ZERO)
    margin = dual_bound(proof, problem, chains, no_costs, [ZERO] * problem.size)
    document.claim.only("margin")["margin"].must_equal(margin, "the dual's margin")
    if margin <= 0:
        raise Invalid("farkas-margin", proof, f"the margin {shown(margin)} is not positive")
    limits = "the rows' limits" if problem.x is None else "the rows' values at x"
    return [f"No {problem.noun}, not even a fractional one, meets {limits}."]
