"""Partitions, schedules and bin packings, their lower bounds, and that there is none.

A trace is not used: the theorem is about the parts, however they were found.
"""

from __future__ import annotations

from gmpy2 import mpq

from certify.exports.coq.matroids import Elements, define_matroid
from certify.exports.coq.syntax import (
    annotated,
    flag,
    integer,
    integers,
    name,
    quick_integer,
    rational,
)
from certify.exports.coq.theorem import Theorem
from certify.exports.coq.trees import refutation
from certify.ground.certificate import Json

_EVERY_LOAD = "(map (weight given_weights) parts)"


def _request(count: int, claim: Json) -> str:
    rules = "".join(f"; {key} := {flag(claim.get(key, False))}" for key in ("even", "minimums"))
    return f"{{| part_count := {integer(count)}{rules} |}}"


def _weighted(instance: Json) -> tuple[Theorem, Elements]:
    theorem, elements = Theorem(["Splits", "Loads"]), Elements(instance)
    define_matroid(theorem, elements, instance["matroid"])
    theorem.define(
        "The weights.", "given_weights : list Q", elements.rationals(instance["weights"])
    )
    statement = "valid_weights instance given_weights"
    theorem.compute("valid_instance", "No weight is negative.", statement, "check_weights")
    return theorem, elements


def _with_parts(instance: Json, claim: Json, count: int) -> tuple[Theorem, Elements]:
    """What all kinds with parts claim of them."""
    theorem, elements = _weighted(instance)
    parts = annotated(
        (integers(elements.number[member] for member in part), ", ".join(map(name, part)))
        for part in claim["parts"]
    )
    loads = annotated((rational(load), f"part {p}") for p, load in enumerate(claim["loads"]))
    theorem.define("The split that is asked for.", "asked : request", _request(count, claim))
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
    fair = "ef1 given_weights given_parts"
    if claim.get("ef1"):
        theorem.compute("parts_ef1", "The parts are EF1.", fair, "check_ef1_sound")
    elif "ef1" in claim:
        lightest = claim["loads"].index(min(claim["loads"], key=mpq))
        lemma = f"check_envy_sound {lightest}"
        theorem.compute("parts_not_ef1", "The parts are not EF1.", f"~ {fair}", lemma)
    return theorem, elements


def _state_equitable(theorem: Theorem) -> None:
    words = "The spread is at most the largest weight."
    statement = "(spread given_loads <= greatest given_weights)%Q"
    theorem.compute("parts_equitable", words, statement, "Qle_bool_imp_le")


def _refuter(theorem: Theorem, elements: Elements, bound: Json) -> str:
    """A proof of `sound`, for the test that this bound asks for."""
    if "windows" not in bound:
        theorem.needs += ["SplitBounds", "SplitTrees"]
        ranks = (f"({integer(p)}, {elements.hint(theorem, names)})" for p, names in bound["ranks"])
        ranked = theorem.hint("list (Z * list Z)", theorem.hint_list("Z * list Z", ranks))
        return f"(by_tree {ranked} {refutation(theorem, bound)})"

    def window(given: Json) -> str:
        lightest, heaviest = map(quick_integer, given["loads"])
        prices = theorem.hint_list("Z", map(quick_integer, given["prices"]))
        counted = flag(given["counted"])
        return theorem.hint("window", f"Window {lightest} {heaviest} {counted} {prices}")

    theorem.needs += ["SplitBounds", "Windows"]
    windows = theorem.hint_list("window", map(window, bound["windows"]))
    return f"(by_windows {integers(bound['heaviest'])} {windows})"


def _state_lower(
    theorem: Theorem, elements: Elements, claim: Json, measure: str, bound: Json | None
) -> None:
    # The plain bounds are those of counting: from the average, and from the one heaviest element.
    refuter = _refuter(theorem, elements, bound or {"heaviest": [1], "windows": []})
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
    _state_equitable(theorem)
    if claim["bases"]:
        statement = "Forall (basis instance) given_parts"
        theorem.compute("parts_bases", "Each part is a basis.", statement, "check_bases")
    if claim.get("fewest") and claim["k"] > 1:
        _state_fewest(theorem, elements, claim["k"], proof)
    if "lower_bound" in claim:
        _state_lower(theorem, elements, claim, "spread", proof.get("bound"))
    return theorem


def schedule(instance: Json, claim: Json, proof: Json) -> Theorem:
    theorem, elements = _with_parts(instance, claim, claim["m"])
    _state_equitable(theorem)
    _state_lower(theorem, elements, claim, "makespan", proof.get("bound"))
    return theorem


def exact_schedule(instance: Json, claim: Json, proof: Json) -> Theorem:
    theorem, elements = _with_parts(instance, claim, claim["m"])
    _state_lower(theorem, elements, claim, "makespan", proof)
    return theorem


def bin_packing(instance: Json, claim: Json, proof: Json) -> Theorem:
    theorem, elements = _with_parts(instance, claim, claim["m"])
    limit, fewest = rational(claim["max_load"]), claim["lower_bound"]
    statement = f"(makespan given_loads <= {limit})%Q"
    theorem.compute("loads_fit", "No load exceeds the limit.", statement, "Qle_bool_imp_le")
    if "violated_set" in proof:
        _state_fewest(theorem, elements, fewest, proof)
    elif fewest > 1:
        theorem.compute(
            "lower_bound",
            "Every schedule within the limit has at least this many machines.",
            "forall r parts, 1 <= part_count r -> is_split instance r parts ->\n"
            f"     (makespan {_EVERY_LOAD} <= {limit})%Q -> {integer(fewest)} <= part_count r",
            f"check_machines_sound {_refuter(theorem, elements, proof)}",
        )
    return theorem


def no_bin_packing(instance: Json, claim: Json, _proof: Json) -> Theorem:
    theorem, elements = _weighted(instance)
    theorem.needs.append("SplitBounds")
    theorem.compute(
        "no_packing",
        "Every schedule, on any number of machines, exceeds the limit.",
        "forall r parts, is_split instance r parts ->\n"
        f"     ({rational(claim['max_load'])} < makespan {_EVERY_LOAD})%Q",
        f"job_too_heavy {elements.number[claim['job']]} _ _ _ valid_instance",
    )
    return theorem


def _some_basis(instance: Json) -> list[str]:
    from certify.inputs import matroid_problem

    matroid = matroid_problem({key: instance[key] for key in ("elements", "matroid")}).matroid
    assert matroid is not None
    return matroid.names(matroid.greedy(range(len(instance["elements"]))))


def no_partition(instance: Json, claim: Json, _proof: Json) -> Theorem:
    theorem, elements = Theorem(["Splits"]), Elements(instance)
    define_matroid(theorem, elements, instance["matroid"])
    theorem.define("The split that is asked for.", "asked : request", _request(claim["k"], {}))
    members = claim.get("violated_set", elements.names)
    obstacle = annotated((str(elements.number[member]), name(member)) for member in members)
    theorem.define("The set whose rank is the obstacle.", "obstacle : list Z", obstacle)
    theorem.compute(
        "obstacle_rank",
        "No independent set holds more of it than this.",
        "forall X, NoDup X -> incl X obstacle -> independent instance X ->"
        f" size X <= {integer(claim['rank'])}",
        "check_rank",
    )
    if "violated_set" in claim:
        words, statement = "There is no such split.", "~ is_split instance asked parts"
        lemma = "no_split obstacle"
    else:
        words = "There is no such split into bases."
        statement = "is_split instance asked parts -> ~ Forall (basis instance) parts"
        lemma = f"no_split_into_bases {elements.hint(theorem, _some_basis(instance))}"
    theorem.compute("no_partition", words, f"forall parts, {statement}", lemma)
    return theorem
