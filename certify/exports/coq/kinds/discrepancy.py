"""The least discrepancy of a flow or an assignment, and what it refutes."""

from __future__ import annotations

from contextlib import suppress
from graphlib import CycleError, TopologicalSorter

from certify.answers.certificate import Json
from certify.exports.coq.choices import define_offers
from certify.exports.coq.syntax import annotated, flag, integer, integers, name, rational
from certify.exports.coq.theorem import Theorem
from certify.exports.coq.trees import refutation

# Each conjecture's title, and the stem of its names in Coq.
CONJECTURES = {
    "morell-skutella": ("Morell and Skutella's conjecture", "morell_skutella"),
    "goemans": ("Goemans' cost conjecture", "goemans"),
    "weighted-carpool": ("The weighted carpool conjecture", "weighted_carpool"),
    "complete-prefix-assignment": (
        "The conjecture for prefixes of complete assignments",
        "complete_prefix_assignment",
    ),
}


def state_least(theorem: Theorem, claim: Json, least: str, noun: str, lemma: str) -> None:
    """The two bounds on the discrepancy of a `noun`."""
    asked = "; ".join(
        f"{key} := {flag(claim[key])}" for key in ("prefix", "one_sided", "keep_cost")
    )
    theorem.compute(
        "least_discrepancy",
        f"No {noun}{' that costs no more' * bool(claim['keep_cost'])} has a discrepancy below the"
        " first number, and one attains the second.",
        f"{least} {{| {asked} |}}\n     "
        f"{rational(claim['lower_bound'])} {rational(claim['upper_bound'])}",
        lemma,
    )


def state_largest(theorem: Theorem, claim: Json, largest: str, noun: str) -> None:
    statement = f"{largest} == {rational(claim['largest'])}"
    theorem.compute("largest_given", f"The largest {noun}.", statement, "Qeq_bool_eq")
    if "value" in claim:
        statement = f"{rational(claim['value'])} / {largest} == {rational(claim['ratio'])}"
        theorem.compute("ratio_given", "The least discrepancy over that.", statement, "Qeq_bool_eq")


def _state_refutations(theorem: Theorem, claim: Json, proofs: str) -> None:
    for conjecture in claim["refutes"]:
        title, stem = CONJECTURES[conjecture]
        lemma = f"refutes_{stem} valid_instance least_discrepancy"
        theorem.compute(f"not_{stem}", f"{title} is false.", f"~ {stem}_conjecture", lemma)
        theorem.needs.append(proofs)


def _vertex_numbers(instance: Json) -> dict[str, int]:
    """Every arc leads upwards, by which Coq sees that there is no cycle."""
    before: dict[str, list[str]] = {v: [] for v in [instance["source"], *instance["demands"]]}
    for arc in instance["arcs"]:
        before.setdefault(arc["from"], [])
        before.setdefault(arc["to"], []).append(arc["from"])
    order = list(before)
    with suppress(CycleError):
        order = list(TopologicalSorter(before).static_order())
    return {vertex: number for number, vertex in enumerate(order)}


def flow(instance: Json, claim: Json, proof: Json) -> Theorem:
    theorem, at = Theorem(["Flows"]), _vertex_numbers(instance)
    arcs = annotated(
        (
            f"Arc {at[a['from']]} {at[a['to']]} {rational(a['flow'])} {rational(a.get('cost', 0))}",
            f"{name(a['from'])} -> {name(a['to'])}",
        )
        for a in instance["arcs"]
    )
    demands = annotated(
        (f"({at[terminal]}, {rational(demand)}%Q)", name(terminal))
        for terminal, demand in instance["demands"].items()
    )
    source = instance["source"]
    theorem.define("Tail, head, flow and cost.", "given_arcs : list arc", arcs)
    theorem.define("Terminal and demand.", "given_demands : list (Z * Q)", demands)
    theorem.define(
        f"The source is {name(source)}.",
        "instance : network",
        f"Network {at[source]} given_arcs given_demands",
    )
    theorem.compute(
        "valid_instance",
        "The flow meets the demands, and there is no cycle.",
        "valid_network instance",
        "check_network_sound",
    )
    paths = (f"({at[terminal]}, {integers(path)})" for terminal, path in claim["chosen"].items())
    best = theorem.hint("list (Z * list Z)", theorem.hint_list("Z * list Z", paths))
    lemma = f"check_flow_sound {best} {refutation(theorem, proof)} _ _ _ _ valid_instance"
    state_least(theorem, claim, "least_flow_discrepancy instance", "unsplittable flow", lemma)
    state_largest(theorem, claim, "largest_demand instance", "demand")
    _state_refutations(theorem, claim, "FlowConjectures")
    return theorem


def assignment(instance: Json, claim: Json, proof: Json) -> Theorem:
    theorem = Theorem(["Assignments"])
    define_offers(theorem, instance)
    machines = {machine: number for number, machine in enumerate(instance["machines"])}
    theorem.compute(
        "valid_instance",
        "The shares of each job sum to 1.",
        "valid_offers instance",
        "check_offers_sound",
    )
    chosen = (integer(machines[claim["chosen"][job]]) for job in instance["jobs"])
    best = theorem.hint("list Z", theorem.hint_list("Z", chosen))
    lemma = f"check_assignment_sound {best} {refutation(theorem, proof)} _ _ _ _ valid_instance"
    state_least(theorem, claim, "least_assignment_discrepancy instance", "assignment", lemma)
    state_largest(theorem, claim, "largest_size instance", "size")
    _state_refutations(theorem, claim, "AssignmentConjectures")
    return theorem
