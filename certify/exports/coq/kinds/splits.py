"""Partitions, schedules and bin packings, their lower bounds, and that there is none.

A trace is not used: the theorem is about the parts, however they were found.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product

from gmpy2 import mpq

from certify.answers.certificate import Json
from certify.exports.coq.matroids import Elements, rank_function, with_matroid
from certify.exports.coq.models.disproofs import windows
from certify.exports.coq.models.released import by_model
from certify.exports.coq.syntax import (
    annotated,
    flag,
    integer,
    name,
    rational,
)
from certify.exports.coq.theorem import Theorem
from certify.exports.coq.trees import refutation

_EVERY_LOAD = "(map (weight given_weights) parts)"


def _define_request(theorem: Theorem, matroid: Json, count: int, claim: Json) -> None:
    rules = "".join(f"; {key} := {flag(claim.get(key, False))}" for key in ("even", "minimums"))
    groups, limits = ("[]", "[]")
    if matroid["type"] == "quota":
        groups, limits = "instance_groups", "instance_limits"
    quotas = f"group_of := {groups}; quota_limits := {limits}"
    fields = f"part_count := {integer(count)}{rules};\n     {quotas}"
    theorem.define("The split that is asked for.", "asked : request", f"{{| {fields} |}}")


def _weighted(instance: Json) -> tuple[Theorem, Elements]:
    theorem, elements = with_matroid(instance, "Splits", "Loads")
    theorem.define(
        "The weights.", "given_weights : list Q", elements.rationals(instance["weights"])
    )
    statement = "valid_weights instance given_weights"
    theorem.compute("valid_instance", "No weight is negative.", statement, "check_weights")
    return theorem, elements


def _with_parts(instance: Json, claim: Json, count: int) -> tuple[Theorem, Elements]:
    """What all kinds with parts claim of them."""
    theorem, elements = _weighted(instance)
    parts = annotated(map(elements.brief, claim["parts"]))
    loads = annotated((rational(load), f"part {p}") for p, load in enumerate(claim["loads"]))
    _define_request(theorem, instance["matroid"], count, claim)
    theorem.define("The answer.", "given_parts : list (list Z)", parts)
    theorem.define("Its loads.", "given_loads : list Q", f"{loads}%Q")
    theorem.compute(
        "parts_split",
        "The parts are independent, hold each element once, and obey the request.",
        "is_split instance asked given_parts",
        "check_split_sound",
    )
    statement = "Forall2 Qeq (map (weight given_weights) given_parts) given_loads"
    theorem.compute("loads_given", "The loads are the parts' weights.", statement, "check_loads")
    for measure in "spread", "makespan":
        if measure in claim:
            statement = f"{measure} given_loads == {rational(claim[measure])}"
            theorem.compute(f"{measure}_given", f"Their {measure}.", statement, "Qeq_bool_eq")
    if instance["matroid"]["type"] == "quota":
        _state_minimums(theorem, instance["matroid"]["groups"], claim["parts"])
    fair = "ef1 given_weights given_parts"
    if claim.get("ef1"):
        theorem.compute("parts_ef1", "The parts are EF1.", fair, "check_ef1_sound")
    elif "ef1" in claim:
        lightest = claim["loads"].index(min(claim["loads"], key=mpq))
        lemma = f"check_envy_sound {lightest}"
        theorem.compute("parts_not_ef1", "The parts are not EF1.", f"~ {fair}", lemma)
    return theorem, elements


def _state_minimums(theorem: Theorem, groups: Sequence[Json], parts: Sequence[Json]) -> None:
    pairs = product(groups, map(set, parts))
    met = "meet_minimums asked given_parts"
    if all(len(part.intersection(group["elements"])) >= group["minimum"] for group, part in pairs):
        words, lemma = "Every part meets the groups' minimums.", "have_minimums_iff"
    else:
        words, met, lemma = "Not every part meets the minimums.", f"~ {met}", "minimum_missed"
    theorem.compute("parts_minimums", words, met, lemma)


def _state_equitable(theorem: Theorem, instance: Json, count: int) -> None:
    weights = list(map(mpq, instance["weights"]))
    largest, average = max(weights, default=mpq(0)), sum(weights, mpq(0)) / count
    theorem.check(
        "parts_equitable",
        "The spread is at most the largest weight.",
        f"spread given_loads <= greatest given_weights /\\\n"
        f"     greatest given_weights == {rational(largest)}",
    )
    theorem.check(
        "near_average",
        "Each load is within so much of the average.",
        f"farthest (average given_loads) given_loads <= {rational(largest * (count - 1) / count)}"
        f" /\\\n     average given_loads == {rational(average)}",
    )


def _refuter(theorem: Theorem, instance: Json, claim: Json, measure: str, bound: Json) -> str:
    """A proof of `sound`, for the test that this bound asks for."""
    elements = Elements(instance)
    if "refutation" in bound:
        return by_model(theorem, instance, claim, measure, bound["refutation"])
    if "windows" not in bound:
        theorem.needs += ["SplitBounds", "SplitTrees"]
        ranks = (f"({integer(p)}, {elements.hint(theorem, names)})" for p, names in bound["ranks"])
        ranked = theorem.hint("list (Z * list Z)", theorem.hint_list("Z * list Z", ranks))
        return f"(by_tree {ranked} {refutation(theorem, bound)})"
    theorem.needs += ["SplitBounds", "Windows"]
    return f"(by_windows {windows(theorem, bound)})"


def _state_lower(
    theorem: Theorem, instance: Json, claim: Json, measure: str, bound: Json | None
) -> None:
    # The plain bounds are those of counting: from the average, and from the one heaviest element.
    if not bound or ("refutation" in bound and not mpq(claim["lower_bound"])):
        bound = {"heaviest": [1], "windows": []}
    refuter = _refuter(theorem, instance, claim, measure, bound)
    theorem.compute(
        "lower_bound",
        f"No such split has a smaller {measure} than this.",
        "forall parts, is_split instance asked parts ->\n"
        f"     ({rational(claim['lower_bound'])} <= {measure} {_EVERY_LOAD})%Q",
        f"check_lower_sound {refuter} {measure.title()}",
    )


def _state_fewest(theorem: Theorem, elements: Elements, count: int, proof: Json) -> None:
    theorem.compute(
        "fewest_parts",
        "Fewer independent sets cannot hold all elements.",
        f"forall r parts, is_split instance r parts -> {integer(count)} <= part_count r",
        f"more_parts_needed {elements.hint(theorem, proof['violated_set'])}",
    )


def partition(instance: Json, claim: Json, proof: Json) -> Theorem:
    theorem, elements = _with_parts(instance, claim, claim["k"])
    _state_equitable(theorem, instance, claim["k"])
    rank = rank_function(instance)(elements.names)
    if claim["bases"] or len(elements.names) == claim["k"] * rank:
        statement = "Forall (basis instance) given_parts"
        theorem.compute("parts_bases", "Each part is a basis.", statement, "check_bases")
    if claim.get("fewest") and claim["k"] > 1:
        _state_fewest(theorem, elements, claim["k"], proof)
    if "lower_bound" in claim:
        _state_lower(theorem, instance, claim, "spread", proof.get("bound"))
    return theorem


def schedule(instance: Json, claim: Json, proof: Json) -> Theorem:
    theorem, _ = _with_parts(instance, claim, claim["m"])
    _state_equitable(theorem, instance, claim["m"])
    _state_lower(theorem, instance, claim, "makespan", proof.get("bound"))
    return theorem


def exact_schedule(instance: Json, claim: Json, proof: Json) -> Theorem:
    theorem, _ = _with_parts(instance, claim, claim["m"])
    _state_lower(theorem, instance, claim, "makespan", proof)
    return theorem


def bin_packing(instance: Json, claim: Json, proof: Json) -> Theorem:
    theorem, elements = _with_parts(instance, claim, claim["m"])
    limit, fewest = rational(claim["max_load"]), claim["lower_bound"]
    statement = f"(makespan given_loads <= {limit})%Q"
    theorem.compute("loads_fit", "No load exceeds the limit.", statement, "Qle_bool_imp_le")
    if "violated_set" in proof:
        _state_fewest(theorem, elements, fewest, proof)
    elif fewest == 1 and elements.names:
        _state_fewest(theorem, elements, 1, {"violated_set": elements.names[:1]})
    elif fewest > 1:
        theorem.compute(
            "lower_bound",
            "Every schedule within the limit has at least this many machines.",
            "forall r parts, is_split instance r parts ->\n"
            f"     (makespan {_EVERY_LOAD} <= {limit})%Q -> {integer(fewest)} <= part_count r",
            f"check_machines_sound {_refuter(theorem, instance, claim, 'makespan', proof)}",
        )
    return theorem


def no_bin_packing(instance: Json, claim: Json, _proof: Json) -> Theorem:
    theorem, elements = _weighted(instance)
    theorem.needs.append("SplitBounds")
    job = elements.number[claim["job"]]
    statement = f"lookup 0 given_weights {job} == {rational(instance['weights'][job])}"
    theorem.check("job_weight", f"The weight of {name(claim['job'])}.", statement)
    theorem.compute(
        "no_packing",
        "Every schedule, on any number of machines, exceeds the limit.",
        "forall r parts, is_split instance r parts ->\n"
        f"     ({rational(claim['max_load'])} < makespan {_EVERY_LOAD})%Q",
        f"job_too_heavy {job} _ _ _ valid_instance",
    )
    return theorem


def no_partition(instance: Json, claim: Json, _proof: Json) -> Theorem:
    theorem, elements = with_matroid(instance, "Splits")
    _define_request(theorem, instance["matroid"], claim["k"], {})
    members = claim.get("violated_set", elements.names)
    obstacle = elements.members(members)
    theorem.define("The set whose rank is the obstacle.", "obstacle : list Z", obstacle)
    theorem.check("obstacle_size", "It has this size,", f"(size obstacle = {len(members)})%Z")
    statement = f"has_rank instance obstacle {integer(claim['rank'])}"
    theorem.compute("obstacle_rank", "and this rank.", statement, "check_rank")
    if "violated_set" in claim:
        words, statement = "There is no such split.", "~ is_split instance asked parts"
        lemma = "no_split obstacle"
    else:
        words = "There is no such split into bases."
        statement = "is_split instance asked parts -> ~ Forall (basis instance) parts"
        lemma = "no_split_into_bases"
    theorem.compute("no_partition", words, f"forall parts, {statement}", lemma)
    return theorem
