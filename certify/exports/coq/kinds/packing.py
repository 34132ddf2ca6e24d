"""Disjoint bases, that there are no more, and a best set that is independent in two matroids."""

from __future__ import annotations

from collections.abc import Sequence

from gmpy2 import mpq

from certify.answers.certificate import Json
from certify.exports.coq.matroids import Elements, define_matroid, rank_function, with_matroid
from certify.exports.coq.syntax import annotated, integer, rational
from certify.exports.coq.theorem import Theorem


def _state_bottleneck(
    theorem: Theorem, elements: Elements, violated: Sequence[str], needed: int, k: int
) -> None:
    inside = {elements.number[member] for member in violated}
    others = [member for e, member in enumerate(elements.names) if e not in inside]
    theorem.define("The elements that are too few.", "scarce : list Z", elements.members(others))
    theorem.check("scarce_size", "There are so many of them,", f"(size scarce = {len(others)})%Z")
    theorem.compute(
        "each_needs",
        "and every basis needs so many.",
        f"forall X, basis instance X -> {integer(needed)} <= held scarce X",
        "holds_at_least (basis instance)",
    )
    theorem.compute(
        "no_packing",
        f"There are no {k} disjoint bases.",
        f"forall parts, ~ packing instance {integer(k)} parts",
        "bottleneck _ _ _ _ each_needs",
    )


def _state_spread(theorem: Theorem, claim: Json, called: str, values: Sequence[str]) -> None:
    loads = annotated((rational(load), f"part {p}") for p, load in enumerate(claim["loads"]))
    theorem.define("The parts' loads.", "given_loads : list Q", f"{loads}%Q")
    statement = f"Forall2 Qeq (map (weight {called}) given_parts) given_loads"
    theorem.compute("loads_given", "The loads are the parts' sums.", statement, "check_loads")
    spread, numbers = rational(claim["spread"]), [mpq(0), *map(mpq, values)]
    # With negative numbers, the greatest may be negative as well.
    least = min(numbers)
    extent = rational(max(numbers[1:], default=least) - least)
    theorem.check(
        "parts_equitable",
        "Their spread, which is within the range from 0, or a negative number, to the largest.",
        f"farthest (smallest given_loads) given_loads == {spread} /\\\n"
        f"     farthest (smallest (0 :: {called})) {called} == {extent} /\\ {spread} <= {extent}",
    )


def packing(instance: Json, claim: Json, proof: Json) -> Theorem:
    theorem, elements = with_matroid(instance, "Packings")
    # Where the instance has only one kind of number, that is both balanced and minimised.
    given = [key for key in ("weights", "costs") if key in instance]
    for key in given:
        theorem.define(f"The {key}.", f"given_{key} : list Q", elements.rationals(instance[key]))
    rank = rank_function(instance)
    k, full = claim["k"], rank(elements.names)
    parts = annotated(map(elements.brief, claim["parts"]))
    theorem.define("The answer.", "given_parts : list (list Z)", parts)
    theorem.define("What it leaves.", "left_over : list Z", elements.members(claim["left_over"]))
    statement = f"packing instance {integer(k)} given_parts"
    theorem.compute("parts_pack", "The parts are disjoint bases.", statement, "check_packing")
    statement = f"has_rank instance (range {len(elements.names)}) {full}"
    theorem.compute("rank_given", "A basis has this size.", statement, "check_rank")
    statement = f"Permutation (concat given_parts ++ left_over) (range {len(elements.names)})"
    theorem.compute("rest_left", "The other elements are left.", statement, "all_elements_sound")
    statement = f"(size left_over = {len(claim['left_over'])})%Z"
    theorem.check("rest_size", "There are so many of those.", statement)
    if claim["most"]:
        violated = proof["violated_set"]
        _state_bottleneck(theorem, elements, violated, full - rank(violated), k + 1)
    if "cost" in claim:
        cost, total = rational(claim["cost"]), f"weight given_{given[-1]}"
        statement = f"{total} (concat given_parts) == {cost}"
        theorem.compute("cost_given", f"The sum of their {given[-1]}.", statement, "check_weight")
        theorem.compute(
            "lower_bound",
            "No choice of as many disjoint bases has less.",
            f"forall parts, packing instance {k} parts -> ({cost} <= {total} (concat parts))%Q",
            f"cheapest_packing instance {theorem.hint_rationals(proof['prices'])}",
        )
    if given:
        _state_spread(theorem, claim, f"given_{given[0]}", instance[given[0]])
    return theorem


def no_packing(instance: Json, claim: Json, _proof: Json) -> Theorem:
    theorem, elements = with_matroid(instance, "Packings")
    _state_bottleneck(theorem, elements, claim["violated_set"], claim["needed"], claim["k"])
    return theorem


def intersection(instance: Json, claim: Json, proof: Json) -> Theorem:
    theorem, elements = with_matroid(instance, "Intersections")
    other = instance["other"]
    reordered = {"type": "sum", "summands": [other]}
    same_order = other["elements"] == elements.names
    define_matroid(theorem, elements, other["matroid"] if same_order else reordered, "other")
    weights = instance.get("weights", [1] * len(elements.names))
    theorem.define("The weights.", "given_weights : list Q", elements.rationals(weights))
    theorem.define("The answer.", "chosen : list Z", elements.members(claim["chosen"]))
    words, statement = "It is independent in both matroids.", "common instance other chosen"
    theorem.compute("chosen_common", words, statement, "check_common instance other")
    theorem.check("size_given", "Its size.", f"(size chosen = {len(claim['chosen'])})%Z")
    statement = f"weight given_weights chosen == {rational(claim['weight'])}"
    theorem.compute("weight_given", "Its weight.", statement, "check_weight")
    best, better, lemma = (
        "weight given_weights X <= weight given_weights chosen",
        "heavier",
        "heaviest",
    )
    if "cost" in claim:
        theorem.define("The costs.", "given_costs : list Q", elements.rationals(instance["costs"]))
        statement = f"weight given_costs chosen == {rational(claim['cost'])}"
        theorem.compute("cost_given", "Its cost.", statement, "check_weight")
        best, better, lemma = (
            "weight given_costs chosen <= weight given_costs X",
            "cheaper",
            "cheapest",
        )
    arguments = f"instance other {theorem.hint_rationals(proof['splitting'])} chosen"
    if claim["largest"]:
        theorem.compute(
            "none_larger_or_better",
            f"No such set is larger, and none of its size is {better}.",
            "forall X, common instance other X -> size X <= size chosen /\\\n"
            f"     (size X = size chosen -> ({best})%Q)",
            f"{lemma}_largest {arguments}",
        )
    else:
        statement = f"forall X, common instance other X ->\n     ({best})%Q"
        words = f"No such set is {better}."
        theorem.compute("none_better", words, statement, f"{lemma}_common {arguments}")
    return theorem
