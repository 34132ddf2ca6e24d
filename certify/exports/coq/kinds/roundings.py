"""A rounding: how far it strays, the bound of its method, and what it costs. No trace is used."""

from __future__ import annotations

from certify.answers.certificate import Json
from certify.exports.coq.choices import ChoiceTerms
from certify.exports.coq.kinds.polytopes import state_inside
from certify.exports.coq.syntax import rational
from certify.exports.coq.theorem import Theorem

_CHOSEN = "ones_on chosen"
# What each method's bound is, as a multiple of the largest size.
_ROW_FACTORS = {
    "beck-fiala": "degree measured_rows * ",
    "degree-bounded": "2 * degree measured_rows * ",
    "shmoys-tardos": "",
}
_PREFIX_FACTORS = {
    "prefix-log": "3 * inject_Z (Z.log2_up ({n} + 1)) * ",
    "prefix-binary": "",
    "prefix-uniform": "",
    "prefix-uniform-cost": "2 * ",
}


def _start(choices: ChoiceTerms, claim: Json, proof: Json) -> str | None:
    """The point that was rounded, if the instance has one."""
    if choices.x is None:
        return None
    x, point = list(choices.x), choices.point
    if "snap" in claim:
        for e, value in claim["snap"].get("x", ()):
            x[e] = value
        moved = choices.define("The point to which x was first moved.", "moved_point", x)
        statement = f"largest_move {point} {moved} == {rational(claim['snap']['distance'])}"
        choices.theorem.check("snap_given", "The largest of those moves.", statement)
        point = moved
    if "membership" in proof:
        state_inside(choices, point, x, proof)
    return f"lookup 0%Q {point}"


def _state_discrepancy(choices: ChoiceTerms, claim: Json, start: str | None) -> None:
    theorem, header = choices.theorem, "measured_rows : list (list (Z * Q))"
    if not claim["prefix"]:
        theorem.define("What is measured.", header, f"map sizes {choices.measured_rows}")
        words, lemma = "The most by which it differs from x in a row.", "check_row_errors"
        error = f"largest_error measured_rows ({start})"
    else:
        lines = (
            "machine_lines instance" if choices.is_assignment else f"[numbered {choices.weights}]"
        )
        theorem.define("The lines whose prefixes are measured.", header, lines)
        words, lemma = "The most by which it differs from x in a prefix.", "check_prefix_errors"
        error = f"largest_error (flat_map prefixes measured_rows) ({start})"
    if start is None and not claim["prefix"]:
        words, lemma = "The most by which it misses a row's limits.", "check_largest_miss"
        error = "largest_miss given_rows"
    statement = f"{error} ({_CHOSEN})\n     == {rational(claim['discrepancy'])}"
    theorem.compute("discrepancy_given", words, statement, lemma)


def _state_bound(choices: ChoiceTerms, claim: Json) -> None:
    bound, formula = rational(claim["bound"]), rational(claim["discrepancy"])
    if claim["method"] != "measured":
        factor = (_PREFIX_FACTORS if claim["prefix"] else _ROW_FACTORS)[claim["method"]]
        doubled = "2 * " * (claim["prefix"] and choices.is_assignment)
        formula = f"{factor.format(n=choices.size)}{doubled}largest_entry measured_rows"
    statement = f"{rational(claim['discrepancy'])} <= {bound} /\\\n     {formula} == {bound}"
    choices.theorem.check("within_bound", "That is within the method's bound.", statement)


def rounding(instance: Json, claim: Json, proof: Json) -> Theorem:
    choices = ChoiceTerms(instance, "Roundings")
    theorem, start = choices.theorem, _start(choices, claim, proof)
    choices.state_chosen(claim["chosen"])
    _state_discrepancy(choices, claim, start)
    _state_bound(choices, claim)
    choices.state_cost("cost_given", "Its cost.", _CHOSEN, claim["cost"])
    reference = claim["fractional_cost" if start else "lower_bound"]
    if start:
        choices.state_cost("fractional_cost", "The cost of x.", start, reference)
    else:
        theorem.compute(
            "lower_bound",
            f"Every {choices.noun} that meets the limits exactly costs at least this.",
            f"forall X, {choices.allowed[1:-1]} X -> keeps {choices.measured_rows} (ones_on X) ->\n"
            f"     ({rational(reference)} <= cost_at given_costs (ones_on X))%Q",
            f"no_cheaper_set {choices.allowed} {choices.multipliers(proof['relaxation'])}",
        )
    if claim["method"] != "measured" and (
        claim["method"] != "prefix-uniform" or choices.noun == "set"
    ):
        statement = f"{rational(claim['cost'])} <= {rational(reference)}"
        theorem.check("cost_kept", "The rounding costs no more.", statement)
    return theorem
