"""The least discrepancy of a basis or, without a matroid, of any set of the elements."""

from __future__ import annotations

from certify.answers.certificate import Json
from certify.exports.coq.kinds.discrepancy import state_largest, state_least
from certify.exports.coq.matroids import Elements, define_matroid
from certify.exports.coq.means import mean_hint, mean_steps
from certify.exports.coq.syntax import annotated, name, rational
from certify.exports.coq.theorem import Theorem
from certify.exports.coq.trees import refutation


def _measured(instance: Json, claim: Json, elements: Elements) -> str:
    if "weights" in instance and (claim["prefix"] or "rows" not in instance):
        return f"[ numbered\n  {elements.rationals(instance['weights'])} ]"
    return annotated(
        (
            annotated(
                (f"({elements.number[element]}, {rational(size)}%Q)", name(element))
                for element, size in row["entries"].items()
            ),
            f"row {name(row['name'])}",
        )
        for row in instance["rows"]
    )


def basis(instance: Json, claim: Json, proof: Json) -> Theorem:
    theorem, elements = Theorem(["Bases" if "matroid" in instance else "Sets"]), Elements(instance)
    costs = elements.rationals(instance["costs"]) if claim["keep_cost"] else "[]"
    theorem.define("The point x.", "given_point : list Q", elements.rationals(instance["x"]))
    theorem.define("The costs, if they are to be kept.", "given_costs : list Q", costs)
    rows = _measured(instance, claim, elements)
    theorem.define("What is measured.", "given_rows : list (list (Z * Q))", rows)
    best, tree = elements.hint(theorem, claim["chosen"]), refutation(theorem, proof)
    if "matroid" in instance:
        define_matroid(theorem, elements, instance["matroid"])
        steps = mean_hint(theorem, mean_steps(instance, instance["x"], proof["membership"]))
        words, statement = "The point is a weighted mean of bases.", "in_base_polytope instance"
        theorem.compute(
            "valid_instance", words, f"{statement} given_point", f"mean_of_bases {steps}"
        )
        ranked = theorem.hint_list("list Z", (elements.hint(theorem, A) for _, A in proof["ranks"]))
        allowed, noun, lemma = (
            "basis instance",
            "basis",
            f"check_basis_sound {best} {ranked} {tree}",
        )
    else:
        words, statement = "The point is in the unit cube.", "Forall (fun v => 0 <= v <= 1)%Q"
        theorem.compute("valid_instance", words, f"{statement} given_point", "check_shares")
        allowed, noun, lemma = (
            f"subset {len(elements.names)}",
            "set",
            f"check_any_set {best} {tree}",
        )
    least = f"least_set_discrepancy ({allowed}) (Fractional given_point given_costs given_rows)"
    state_least(theorem, claim, least, noun, lemma)
    state_largest(theorem, claim, "greatest (map snd (concat given_rows))", "size")
    return theorem
