"""Certified questions about a base polytope: is a point inside, and which point is cheapest."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Unpack

from gmpy2 import mpq

from certify.answers import claims
from certify.answers.certificate import Certificate, Json
from certify.answers.results import Result
from certify.engines.lp.membership import (
    Outside,
    contradiction,
    decide_membership,
    find_violation,
)
from certify.engines.lp.polytope import Face
from certify.engines.lp.program import ZERO, Infeasible, reduced_costs
from certify.inputs import Problem, ReadingKeywords, Vector, load
from certify.models.instances import AssignmentInstance, ItemList, MatroidInstance
from certify.models.matroids import Laminar
from certify.problems.rounding.model import Chosen, RoundingModel, Rows, read_model
from certify.problems.rounding.walk import dual_to_json
from certify.proofs.membership import combination, membership_json
from certify.values.budget import Budget
from certify.values.display import counted, listing, table
from certify.values.errors import Impossible, InputError
from certify.values.numbers import common_scale, quoted, show, text, texts

SNAP_HINT = "`round --snap` (snap=True in Python) moves x to a nearby exact point and records that"

# A rounding proves its start to be in the polytope on up to this many elements.
MOST_FOR_MEMBERSHIP = 200


@dataclass(frozen=True, kw_only=True, repr=False)
class Membership(Result):
    """x is in the polytope. `proof` is in the certificate; `bases` spells it out."""

    _model: RoundingModel

    @property
    def bases(self) -> list[tuple[mpq, Chosen]]:
        """Weights that sum to 1, each with a basis, whose mean is x.

        For a large graph the certificate holds a shorter proof, and these take longer to find.
        """
        model, proof = self._model, self.certificate.proof.get("membership", {})
        x = model.x or []
        if model.matroid is None:
            levels = sorted({ZERO, mpq(1), *x})
            sets = [(b - a, [e for e, v in enumerate(x) if v >= b]) for a, b in pairwise(levels)]
        else:
            sets = list(
                combination(proof if "bases" in proof else _prove(model, x, Budget(), True))
            )
        return [(w, model.chosen(model.indicator(members))[0]) for w, members in sets]

    def _answer(self) -> str:
        steps = self.certificate.proof.get("membership", {}).get("bases")
        how = f", as a mean of {counted(len(steps), 'basis', 'bases')}" if steps else ""
        return f"x is in the polytope{how}."


@dataclass(frozen=True, kw_only=True, repr=False)
class Relaxation(Result):
    """An optimal vertex `x`, in the order of the elements or edges, and a multiplier per row.

    A positive multiplier is the price of its row's lower limit, a negative one of the upper.
    """

    x: list[mpq]
    cost: mpq
    duals: list[mpq]
    row_names: Sequence[str]
    _keeps_sums: bool = False

    def _answer(self) -> str:
        fractional = sum(value.denominator != 1 for value in self.x)
        optimum = self._objective.amount(self.cost)
        among = " with the rows at their sums for the given x" * self._keeps_sums
        lines = [f"LP optimum {optimum}{among}; {fractional:,} of {len(self.x):,} are fractional."]
        if priced := [[name, show(dual)] for name, dual in zip(self.row_names, self.duals) if dual]:
            lines.append(table(["row", "multiplier"], priced))
        return "\n".join(lines)


def membership(
    problem: Problem,
    *,
    x: Vector | None = None,
    time_limit: float | None = None,
    **reading: Unpack[ReadingKeywords],
) -> Membership:
    """Prove that x is a convex combination of bases, or raise `Impossible` with a violated set.

    >>> from certify import Uniform
    >>> [basis for _, basis in membership(Uniform("abc", 2), x=["2/3"] * 3).bases]
    [['a', 'b'], ['a', 'c'], ['b', 'c']]
    """
    budget, model = Budget(time_limit), read_model(load(problem, **reading), x=x)
    if model.x is None:
        raise InputError("x", "missing from the instance, and needed here")
    require_inside(model.instance, budget)
    proof = _membership_field(model, model.x, budget)
    return Membership(
        certificate=model.instance.issue(
            claims.INSIDE_POLYTOPE, claims.InsidePolytopeClaim(inside=True), proof
        ),
        notes=model.instance.notes,
        _model=model,
    )


def relax(
    problem: Problem,
    *,
    costs: Vector | None = None,
    rows: Rows | None = None,
    max_degree: int | None = None,
    time_limit: float | None = None,
    **reading: Unpack[ReadingKeywords],
) -> Relaxation:
    """The cheapest point of the base polytope that meets the rows, as an exact vertex.

    Raises `Impossible`, with Farkas multipliers, if there is none. If the instance has an x,
    each row is held at its value there. `max_degree` gives a graph a row for each vertex.

    >>> from certify import Uniform
    >>> budget = {"name": "budget", "entries": {"a": 3}, "upper": 1}
    >>> print(relax(Uniform("ab", 1), costs=[0, 6], rows=[budget]).cost)
    4
    """
    budget = Budget(time_limit)
    loaded = load(problem, **reading)
    model = read_model(loaded, costs=costs, rows=rows, max_degree=max_degree)
    if isinstance(loaded, ItemList) and not (model.given_rows or any(model.costs) or model.x):
        cause = "has only names: there are no costs, limits or shares for an LP"
        raise InputError("instance", " ".join([f"{cause}.", *model.instance.notes]))
    answer = Face(model.matroid, model.size, budget).minimise(
        model.costs, [[r] for r in model.rows]
    )
    if isinstance(answer, Infeasible):
        raise infeasible(model, answer.duals)
    x = [answer.values[e] for e in range(model.size)]
    proof = {"dual": _row_dual(model, answer.duals), **_membership_field(model, x, budget)}
    cost = model.cost(x)
    certificate = model.instance.issue(
        claims.LP_OPTIMUM, claims.LpOptimumClaim(x=texts(x), cost=text(cost)), proof
    )
    return Relaxation(
        certificate=certificate,
        notes=model.instance.notes,
        x=x,
        cost=cost,
        _keeps_sums=model.x is not None and bool(model.rows),
        duals=answer.duals,
        row_names=model.row_names,
    )


def _row_dual(model: RoundingModel, duals: Sequence[mpq]) -> list[list[int | str]]:
    return dual_to_json([dict(enumerate(model.rows))], duals)


def cheap_membership(model: RoundingModel, x: list[mpq]) -> Json:
    """The proof that x is inside, unless the checker sees that for itself or it takes long."""
    if isinstance(model.matroid, Laminar) or model.size > MOST_FOR_MEMBERSHIP:
        return {}
    return _membership_field(model, x, Budget())


def _membership_field(model: RoundingModel, x: list[mpq], budget: Budget) -> Json:
    return {} if model.matroid is None else {"membership": _prove(model, x, budget, False)}


def _prove(model: RoundingModel, x: list[mpq], budget: Budget, bases: bool) -> Json:
    proof = model.matroid and decide_membership(model.matroid, x, budget, bases=bases)
    if not proof or isinstance(proof, Outside):
        raise contradiction(model.matroid, "two membership tests disagree")
    return membership_json(proof)


def infeasible(model: RoundingModel, duals: Sequence[mpq]) -> Impossible:
    """The proof, from Farkas multipliers, that no point of the polytope meets the rows."""
    duals = list(map(mpq, common_scale(duals)[0]))
    margin, slopes = ZERO, reduced_costs([ZERO] * model.size, model.rows, duals)
    for row, dual in zip(model.rows, duals):
        margin += dual * ((row.lower if dual > 0 else row.upper) or ZERO)
    order = sorted(range(model.size), key=slopes.__getitem__)
    best = model.matroid.greedy(order) if model.matroid else [e for e in order if slopes[e] < 0]
    margin += sum(slopes[e] for e in best)
    proof = {"dual": _row_dual(model, duals)}
    certificate = model.instance.issue(
        claims.INFEASIBLE_LIMITS, claims.InfeasibleLimitsClaim(margin=text(margin)), proof
    )
    names = listing([name for name, dual in zip(model.row_names, duals) if dual])
    message = f"no {model.noun}, not even a fractional one, meets the limits of {names}."
    return Impossible(message, certificate)


def require_inside(instance: MatroidInstance | AssignmentInstance, budget: Budget) -> None:
    """Raise unless the instance's x is in its polytope, and say by how much it misses.

    Bad shares of a job are an `InputError`; any other x outside is `Impossible`, with a proof.
    """
    if isinstance(instance, AssignmentInstance):
        _require_shares(instance)
    elif instance.x is not None and (
        outside := find_violation(instance.matroid, instance.x, budget)
    ):
        raise Impossible(_describe(instance, outside), _prove_outside(instance, outside))


def _require_shares(instance: AssignmentInstance) -> None:
    totals = [ZERO] * len(instance.jobs)
    for e, edge in enumerate(instance.edges):
        if edge.x is None:
            return
        if edge.x < 0:
            raise InputError(f"edges[{e}].x", f"is negative, {show(edge.x)}; {SNAP_HINT}")
        totals[edge.job] += edge.x
    if wrong := [job for job, total in enumerate(totals) if total != 1]:
        worst = max(wrong, key=lambda job: abs(totals[job] - 1))
        miss = show(abs(totals[worst] - 1))
        others = f" ({counted(len(wrong) - 1, 'other job')} by no more)" if wrong[1:] else ""
        cause = f"its shares sum to {show(totals[worst])}, which misses 1 by {miss}{others}"
        raise InputError(f"job {quoted(instance.jobs[worst])}", f"{cause}; {SNAP_HINT}")


def _prove_outside(instance: MatroidInstance, outside: Outside) -> Certificate:
    names, value, limit = instance.names(outside.members), text(outside.value), text(outside.limit)
    claim: claims.OutsidePolytopeClaim = (
        {"violated_set": names, "value": value, "limit": limit}
        if outside.value > outside.limit
        else {"short_set": names, "value": value, "limit": limit}
    )
    return instance.issue(claims.OUTSIDE_POLYTOPE, claim, {})


def _describe(instance: MatroidInstance, outside: Outside) -> str:
    noun = "basis" if instance.matroid else "0/1 vector"
    side = "at most" if outside.value > outside.limit else "at least"
    return (
        f"x is outside the polytope by {show(abs(outside.value - outside.limit))}: it puts"
        f" {show(outside.value)} on {{{listing(instance.names(outside.members))}}}, where every"
        f" {noun} has {side} {outside.limit}.\n{SNAP_HINT}."
    )
