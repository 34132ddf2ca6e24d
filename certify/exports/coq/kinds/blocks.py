"""The weights of blocks, a point outside their polytope, and the separation of heavy from light.

Coq takes a census of its own, so the certificate's is not used.
"""

from __future__ import annotations

from gmpy2 import mpq

from certify.answers.certificate import Json
from certify.exports.coq.matroids import Elements, rank_function, with_matroid
from certify.exports.coq.means import mean_hint, mean_steps, of_complements
from certify.exports.coq.syntax import integer, listed, rational
from certify.exports.coq.theorem import Theorem

_EVERY = "forall X, block instance X ->"
_WEIGHT = "weight given_weights X"


def _weighted(instance: Json, need: str) -> tuple[Theorem, Elements]:
    theorem, elements = with_matroid(instance, need)
    weights = elements.rationals(instance["weights"])
    theorem.define("The weights.", "given_weights : list Q", weights)
    return theorem, elements


def _side(elements: Elements, marks: str, mark: str = "1") -> list[str]:
    return [member for member, own in zip(elements.names, marks, strict=True) if own == mark]


def _census(theorem: Theorem) -> str:
    return theorem.hint("census instance", "take_census instance")


def _state_attained(theorem: Theorem, found: str, listed_weights: str) -> None:
    theorem.compute(
        "weights_met",
        "Blocks have these weights.",
        f"Forall (block_weighs instance given_weights) {listed_weights}",
        f"weights_attained instance {found}",
    )


def _state_gaps(theorem: Theorem, claim: Json) -> None:
    statement = "Forall (Qlt 0) (gaps listed_weights)"
    theorem.compute("weights_rise", "The list rises.", statement, "check_rising")
    gap, largest = rational(claim["largest_gap"]), rational(claim["largest_weight"])
    relation = f"{gap} <= {largest}" if claim["complete"] else f"{largest} < {gap}"
    theorem.check(
        "gap_given",
        "Its length, its largest gap, and the largest weight of an element.",
        f"(size listed_weights = {len(claim['weights'])})%Z /\\\n"
        f"     greatest (gaps listed_weights) == {gap} /\\\n"
        f"     greatest given_weights == {largest} /\\ {relation}",
    )


def _state_inside_both(theorem: Theorem, instance: Json, claim: Json, proof: Json) -> None:
    theorem.needs.append("Complements")
    elements, x, (own, other) = Elements(instance), instance["x"], proof["membership"]
    theorem.define("The point x.", "given_point : list Q", elements.rationals(x))
    steps = mean_hint(theorem, mean_steps(instance, x, own))
    words, statement = "x is a weighted mean of bases,", "in_base_polytope instance given_point"
    theorem.compute("point_inside", words, statement, f"mean_of_bases {steps}")
    rest = mean_steps(instance, [1 - mpq(value) for value in x], other)
    theorem.compute(
        "point_inside_dual",
        "and of bases of the dual.",
        "in_base_polytope (dual instance) given_point",
        f"inside_the_dual instance {mean_hint(theorem, of_complements(rest, len(x)))}",
    )
    statement = f"cost_at given_weights (lookup 0%Q given_point) == {rational(claim['target'])}"
    theorem.compute("target_given", "Its weight is the target.", statement, "check_cost")


def _state_near(theorem: Theorem, elements: Elements, claim: Json, census: str | None) -> None:
    weight, target, distance = (rational(claim[key]) for key in ("weight", "target", "distance"))
    theorem.define("The chosen block.", "chosen : list Z", elements.members(claim["chosen"]))
    theorem.compute("chosen_block", "It is a block.", "block instance chosen", "check_block")
    statement = f"weight given_weights chosen == {weight}"
    theorem.compute("weight_given", "Its weight.", statement, "check_weight")
    theorem.check(
        "distance_given",
        "Its distance from the target, than which no listed weight is nearer.",
        f"Qabs ({weight} - {target}) == {distance} /\\\n"
        f"     {distance} <= smallest (map (fun v => Qabs (v - {target})) listed_weights)",
    )
    half = "greatest given_weights / 2"
    if 2 * mpq(claim["distance"]) <= mpq(claim["largest_weight"]):
        theorem.check("within_half", "That is at most half the largest.", f"{distance} <= {half}")
    else:
        theorem.check("beyond_half", "That is over half the largest.", f"{half} < {distance}")
    if census or not mpq(claim["weights"][0]) < mpq(claim["target"]) < mpq(claim["weights"][-1]):
        theorem.compute(
            "no_block_nearer",
            "No block is nearer.",
            f"{_EVERY} ({distance} <= Qabs ({_WEIGHT} - {target}))%Q",
            f"none_nearer _ {census}" if census else "none_nearer_outside weight_range",
        )


def blocks(instance: Json, claim: Json, proof: Json) -> Theorem:
    theorem, elements = _weighted(instance, "Blocks")
    weights = list(map(rational, claim["weights"]))
    theorem.define("The weights of blocks.", "listed_weights : list Q", f"{listed(weights)}%Q")
    census = _census(theorem) if claim["all"] else None
    if census:
        _state_attained(theorem, f"(all_blocks _ {census})", "listed_weights")
        statement = f"{_EVERY} Exists (Qeq ({_WEIGHT})) listed_weights"
        theorem.compute("no_others", "There is no other.", statement, f"no_other_weight _ {census}")
        lemma = f"all_between _ {census}"
    else:
        rungs = (elements.hint(theorem, _side(elements, marks)) for marks in proof["ladder"])
        _state_attained(theorem, theorem.hint_list("list Z", rungs), "listed_weights")
        lemma = f"weights_between instance {theorem.hint_rationals(proof['splitting'])}"
    statement = f"{_EVERY} ({weights[0]} <= {_WEIGHT} <= {weights[-1]})%Q"
    theorem.compute("weight_range", "None is below the first or above the last.", statement, lemma)
    _state_gaps(theorem, claim)
    if claim.get("near") == "x":
        _state_inside_both(theorem, instance, claim, proof)
    if "near" in claim:
        _state_near(theorem, elements, claim, census)
    return theorem


def outside_blocks(instance: Json, claim: Json, _proof: Json) -> Theorem:
    theorem, elements = with_matroid(instance, "Complements", "Derived")
    members = claim["violated_set"]
    theorem.define("The point x.", "given_point : list Q", elements.rationals(instance["x"]))
    theorem.define("The set that shows it.", "obstacle : list Z", elements.members(members))
    theorem.check("obstacle_size", "The set's size.", f"(size obstacle = {len(members)})%Z")
    statement = f"weight given_point obstacle == {rational(claim['value'])}"
    theorem.compute("value_given", "What x puts on it.", statement, "check_weight")
    statement = f"{_EVERY} {integer(claim['least'])} <= held obstacle X <= {integer(claim['most'])}"
    theorem.compute("each_holds", "What a block holds of it.", statement, "blocks_hold instance")
    theorem.compute(
        "point_outside",
        "So x is not in both base polytopes, of the matroid and of its dual.",
        "~ (in_base_polytope instance given_point /\\\n"
        "      in_base_polytope (dual instance) given_point)",
        "outside_either obstacle instance (Dual := dual_testable instance)",
    )
    return theorem


def _weights_of_blocks(instance: Json, census: list[str]) -> list[mpq]:
    """For the verdict's counts. The census has leaves of full length that are no blocks."""
    elements = Elements(instance)
    weight = dict(zip(elements.names, map(mpq, instance["weights"])))
    rank = rank_function(instance)
    found = []
    for marks in (marks for marks in census if len(marks) == len(elements.names)):
        sides = [_side(elements, marks, mark) for mark in "10"]
        if all(rank(side) == len(side) for side in sides):
            found.append(sum((weight[member] for member in sides[0]), mpq(0)))
    return found


def separation(instance: Json, claim: Json, proof: Json) -> Theorem:
    theorem, elements = _weighted(instance, "Separations")
    cut, below, above, gamma = (rational(claim[k]) for k in ("split", "below", "above", "gamma"))
    theorem.define("The answer.", "given_u : list Q", elements.rationals(claim["u"]))
    census, weights = _census(theorem), _weights_of_blocks(instance, proof["census"])
    light = sum(weight <= mpq(claim["split"]) for weight in weights)
    for side, count, test in (
        ("light", light, f"{_WEIGHT} <= {cut}"),
        ("heavy", len(weights) - light, f"{cut} < {_WEIGHT}"),
    ):
        statement = f"how_many (fun X => block instance X /\\ ({test})%Q) {count}"
        lemma = f"count_{side} instance {census}"
        theorem.compute(f"{side}_count", f"So many blocks are {side}.", statement, lemma)
    _state_attained(theorem, f"(all_blocks _ {census})", f"[{below}; {above}]%Q")
    statement = f"{_EVERY} ({_WEIGHT} <= {below} \\/ {above} <= {_WEIGHT})%Q"
    theorem.compute("none_within", "None lies between them.", statement, f"none_between _ {census}")
    words = "They are light and heavy, and gamma is at most 1."
    theorem.check("gamma_small", words, f"{below} <= {cut} /\\ {cut} < {above} /\\ {gamma} <= 1")
    separates = f"separates instance given_weights {cut}"
    words, lemma = (
        "The answer sets heavy and light gamma apart.",
        f"check_separates instance {census}",
    )
    theorem.compute("gamma_met", words, f"{separates} given_u {gamma}", lemma)

    def mix(shares: Json) -> str:
        sets = ((elements.hint(theorem, _side(elements, marks)), c) for marks, c in shares.items())
        return theorem.hint_list("Q * list Z", (f"({rational(c)}%Q, {B})" for B, c in sets))

    theorem.compute(
        "gamma_best",
        "No weights from 0 to 1 do more.",
        f"forall u gamma, {separates} u gamma -> (gamma <= {gamma})%Q",
        f"no_wider instance given_weights {cut} {mix(proof['heavy'])} {mix(proof['light'])}",
    )
    return theorem
