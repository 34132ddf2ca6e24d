"""The kind `rounding`. The claim is computed afresh from the answer; the trace is then replayed."""

from __future__ import annotations

from itertools import accumulate

from gmpy2 import mpq

from checkers.display import counted, shown
from checkers.kinds.rounding.problem import ZERO, Problem, dot, numbered
from checkers.kinds.rounding.theorems import Theorem, plainly_inside, prefix_theorems, row_theorems
from checkers.proofs.combinations import verify_membership
from checkers.reading.instances import MatroidInstance
from checkers.reading.nodes import Document, Node
from checkers.refusals import Invalid
from checkers.traces.rounds import Replay

FIELDS = "prefix", "method", "chosen", "cost", "discrepancy", "bound"


def check_rounding(document: Document) -> list[str]:
    """A solution that stays close to x, or to the rows' limits, and what it costs."""
    problem, claim, proof = Problem(document), document.claim, document.proof
    statements = []
    optional = ["rounds", "membership"] if "matroid" in document.instance else ["rounds"]
    optional += ["improvement"] if "rounds" in proof else []
    if problem.x is None:
        claim.only(*FIELDS, "lower_bound")
        proof.only("relaxation", *optional)
    else:
        claim.only(*FIELDS, "fractional_cost", "snap")
        proof.only(*optional)
        if "snap" in claim:
            statements.append(_snap(claim["snap"], problem.x))
        if problem.assignment:
            problem.assignment.require_shares(problem.x)

    y = problem.solution(claim["chosen"])
    discrepancy, what, theorems = _measure(document, problem, y)
    claim["discrepancy"].must_equal(discrepancy, "the discrepancy")
    if "rounds" not in proof:
        theorems["measured"] = Theorem("", discrepancy, keeps_cost=False)
    method = claim["method"].text()
    if method not in theorems:
        raise Invalid("rounding-method", claim["method"], f"only {', '.join(theorems)} can apply")
    theorem = theorems[method]
    claim["bound"].must_equal(theorem.bound, "the method's bound")
    if discrepancy > theorem.bound:
        message = f"the discrepancy {shown(discrepancy)} exceeds the bound {shown(theorem.bound)}"
        raise Invalid("rounding-bound", claim["bound"], message)

    replay = Replay(problem)
    if problem.x is None:
        replay.relax(proof["relaxation"])
    if "membership" in proof:  # on a fresh matroid, since the replay has pushed onto the problem's
        matroid = MatroidInstance(document).needed_matroid
        verify_membership(proof["membership"], matroid, replay.point)
    inside = "membership" in proof or plainly_inside(problem, replay.point, sum(y, ZERO))
    promise = theorem.promise(inside)
    statements.append(
        f"The chosen {problem.noun} {what} by at most {shown(discrepancy)} ({promise})."
    )
    statements.append(_compare_costs(claim, problem, problem.cost(y), replay, theorem))
    if "rounds" not in proof:
        return [*statements, "There is no trace: this says nothing of how the answer was found."]
    rounds = proof["rounds"].items()
    replay.run(rounds, method, theorem.few)
    trace = f"A trace of {counted(len(rounds), 'round')}"
    if "improvement" in proof:
        trace += f", then a change of {counted(replay.improve(proof['improvement']), 'element')},"
    if replay.point != y:
        raise Invalid("round-end", proof["rounds"], "the trace does not end at the chosen answer")
    return [*statements, f"{trace} leads to it."]


def _snap(node: Node, x: list[mpq]) -> str:
    """Replace x, in place, by the point that the claim is about."""
    distance = ZERO
    for e, value in numbered(node.only("x", "distance"), "x", len(x)).items():
        moved = value.rational()
        distance, x[e] = max(distance, abs(moved - x[e])), moved
    node["distance"].must_equal(distance, "the largest move")
    return f"x was first moved, by at most {shown(distance)} in each entry; below, x is that point."


def _measure(
    document: Document, problem: Problem, y: list[mpq]
) -> tuple[mpq, str, dict[str, Theorem]]:
    """The discrepancy, what it is of, and the theorems about that."""
    if not document.claim["prefix"].flag():
        errors = [row.excess(dot(row.entries, y)) for row in problem.rows]
        rows = "each machine's load" if problem.assignment else "each row"
        what = f"misses the limits of {rows}" if problem.x is None else f"differs from x in {rows}"
        what += " (whatever its limits)" if problem.ignores_limits else ""
        return max(errors, default=ZERO), what, row_theorems(problem)
    x, w = problem.x, problem.weights
    if x is None or w is None:
        raise Invalid("rounding-prefix", document.claim["prefix"], "prefixes need weights and x")
    sums = (s for line in problem.lines for s in accumulate(w[e] * (y[e] - x[e]) for e in line))
    what = "differs from x in each prefix's load"
    return max(map(abs, sums), default=ZERO), what, prefix_theorems(problem, w)


def _compare_costs(
    claim: Node, problem: Problem, cost: mpq, start: Replay, theorem: Theorem
) -> str:
    claim["cost"].must_equal(cost, "the cost")
    reference = problem.cost(start.point)
    if problem.x is None:
        claim["lower_bound"].must_equal(reference, "the dual's bound")
        other = f"every {problem.noun} that meets the limits exactly costs at least"
    else:
        claim["fractional_cost"].must_equal(reference, "the cost of x")
        other = "x costs"
    if theorem.keeps_cost and cost > reference:
        message = f"the cost {shown(cost)} exceeds {shown(reference)}, which this method keeps to"
        raise Invalid("rounding-cost", claim["cost"], message)
    return f"It costs {shown(cost)}, and {other} {shown(reference)}."
