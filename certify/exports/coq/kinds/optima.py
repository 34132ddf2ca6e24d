"""A cheapest assignment, basis or set within limits, or that there is none."""

from __future__ import annotations

from gmpy2 import mpq

from certify.answers.certificate import Json
from certify.exports.coq.choices import ChoiceTerms
from certify.exports.coq.syntax import rational
from certify.exports.coq.theorem import Theorem
from certify.exports.coq.trees import refutation


def _problem(instance: Json, claim: Json, proof: Json) -> tuple[ChoiceTerms, bool, str]:
    """The choices, whether the objective is the cost, and the arguments of every lemma."""
    choices = ChoiceTerms(instance, "Optima")
    theorem, by_cost = choices.theorem, {"cost": True, "makespan": False}[claim["objective"]]
    ranked = theorem.hint_list(
        "list Z", (choices.elements.hint(theorem, A) for _, A in proof["ranks"])
    )
    return (
        choices,
        by_cost,
        f"{choices.allowed} {ranked} {refutation(theorem, proof)} {choices.rows}",
    )


def optimum(instance: Json, claim: Json, proof: Json) -> Theorem:
    choices, by_cost, arguments = _problem(instance, claim, proof)
    theorem, objective = choices.theorem, claim["objective"]
    value = f"cost_at {choices.costs}" if by_cost else "greatest_load given_rows"
    choices.state_chosen(claim["chosen"])
    statement = "keeps given_rows (ones_on chosen)"
    theorem.compute("limits_kept", "It keeps every limit.", statement, "check_keeps")
    statement = f"{value} (ones_on chosen) == {rational(claim['cost'])}"
    lemma = "check_cost" if by_cost else "check_greatest_load"
    theorem.compute("value_given", f"Its {objective}.", statement, lemma)
    theorem.compute(
        "lower_bound",
        f"No {choices.noun} that keeps the limits has a smaller {objective} than this.",
        f"forall X, {choices.allowed[1:-1]} X -> keeps given_rows (ones_on X) ->\n"
        f"     ({rational(claim['lower_bound'])} <= {value} (ones_on X))%Q",
        f"least_{objective} {arguments}",
    )
    costs = instance.get("costs") or (edge.get("cost", 0) for edge in instance.get("edges", ()))
    if by_cost and not any(map(mpq, costs)):
        theorem.check("all_free", "Every cost is 0.", "greatest (map Qabs given_costs) == 0")
    return theorem


def no_solution(instance: Json, claim: Json, proof: Json) -> Theorem:
    choices, by_cost, arguments = _problem(instance, claim, proof)
    theorem = choices.theorem
    # The tree's program has rows for the objective, though the claim does not speak of it.
    if not by_cost:
        measures = "map sizes given_rows"
    elif choices.is_assignment:
        measures = "[numbered (map edge_cost given_edges)]"
    else:
        measures = f"[numbered {theorem.hint_rationals(instance.get('costs', ()))}]"
    theorem.compute(
        "none_keeps",
        f"No {choices.noun} keeps every limit.",
        f"forall X, {choices.allowed[1:-1]} X -> ~ keeps given_rows (ones_on X)",
        f"no_solution {arguments} ({measures})",
    )
    return theorem
