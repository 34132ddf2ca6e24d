"""Points inside and outside a polytope, the optimum of a linear program, and infeasibility."""

from __future__ import annotations

from collections.abc import Sequence

from certify.answers.certificate import Json
from certify.exports.coq.choices import ChoiceTerms
from certify.exports.coq.means import mean_hint, mean_steps
from certify.exports.coq.syntax import Number, integer, rational
from certify.exports.coq.theorem import Theorem


def _fractional(choices: ChoiceTerms) -> str:
    return f"mean_of {choices.size} {choices.allowed}"


def state_inside(choices: ChoiceTerms, point: str, x: Sequence[Number], proof: Json) -> None:
    theorem, lemma = choices.theorem, "inside_the_cube"
    if choices.noun != "set":
        steps = mean_hint(theorem, mean_steps(choices.instance, x, proof["membership"]))
        lemma = f"inside_by_mean {choices.allowed} {steps}"
    theorem.needs.append("Polytopes")
    words = f"The point is a fractional {choices.noun}: a weighted mean of whole ones."
    theorem.compute("point_inside", words, f"{_fractional(choices)} {point}", lemma)


def inside(instance: Json, _claim: Json, proof: Json) -> Theorem:
    choices = ChoiceTerms(instance)
    state_inside(choices, choices.point, choices.x or (), proof)
    return choices.theorem


def outside(instance: Json, claim: Json, _proof: Json) -> Theorem:
    choices, over = ChoiceTerms(instance, "Polytopes"), "violated_set" in claim
    theorem, point, limit = choices.theorem, choices.point, integer(claim["limit"])
    members = claim["violated_set" if over else "short_set"]
    theorem.define("The set that shows it.", "obstacle : list Z", choices.elements.members(members))
    theorem.check("obstacle_size", "The set's size.", f"(size obstacle = {len(members)})%Z")
    statement = f"weight {point} obstacle == {rational(claim['value'])}"
    theorem.compute("value_given", "What x puts on it.", statement, "check_weight")
    side, bound = ("most", f"held obstacle X <= {limit}")
    if not over:
        side, bound = "least", f"{limit} <= held obstacle X"
    theorem.compute(
        "each_holds",
        f"Every {choices.noun} holds at {side} so many of it.",
        f"forall X, {choices.allowed[1:-1]} X -> {bound}",
        f"holds_at_{side} {choices.allowed}",
    )
    theorem.compute(
        "point_outside",
        "So x is not a weighted mean of them.",
        f"~ {_fractional(choices)} {point}",
        f"outside_by_count {choices.allowed} obstacle",
    )
    return theorem


def _limits(choices: ChoiceTerms) -> str:
    rows = choices.measured_rows
    if choices.x is None:
        return rows
    words = "With an x in the instance, each row must have the sum that it has for x."
    return choices.theorem.define(
        words, "pinned_rows", f"as_for (lookup 0%Q {choices.point}) {rows}"
    )


def lp_optimum(instance: Json, claim: Json, proof: Json) -> Theorem:
    choices = ChoiceTerms(instance, "Polytopes")
    theorem, rows, costs = choices.theorem, _limits(choices), choices.costs
    point = choices.define("The answer.", "best_point", claim["x"])
    state_inside(choices, point, claim["x"], proof)
    statement = f"keeps {rows} (lookup 0%Q {point})"
    theorem.compute("limits_kept", "It meets every row.", statement, "check_keeps")
    choices.state_cost("cost_given", "Its cost.", f"lookup 0%Q {point}", claim["cost"])
    theorem.compute(
        "lower_bound",
        "No other such point costs less.",
        f"forall x, {_fractional(choices)} x -> keeps {rows} (lookup 0%Q x) ->\n"
        f"     ({rational(claim['cost'])} <= cost_at {costs} (lookup 0 x))%Q",
        f"no_cheaper_point {choices.allowed} {choices.multipliers(proof)}",
    )
    return theorem


def infeasible_limits(instance: Json, claim: Json, proof: Json) -> Theorem:
    choices = ChoiceTerms(instance, "Polytopes")
    choices.theorem.compute(
        "none_keeps",
        f"No {choices.noun}, not even a fractional one, meets the rows.",
        f"forall x, {_fractional(choices)} x -> ~ keeps {_limits(choices)} (lookup 0%Q x)",
        f"no_point {choices.allowed} {choices.multipliers(proof)} {rational(claim['margin'])}",
    )
    return choices.theorem
