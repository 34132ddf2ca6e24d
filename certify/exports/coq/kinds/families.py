"""Theorems 17 and 18. Coq has proofs of its own for them, so the certificate's tree is not used."""

from __future__ import annotations

from collections.abc import Sequence

from gmpy2 import mpz

from certify.answers.certificate import Json
from certify.exports.coq.kinds.discrepancy import CONJECTURES
from certify.exports.coq.syntax import annotated, integer
from certify.exports.coq.theorem import Theorem

# In the order of their numbers in FlowFamily.v and CarpoolFamily.v.
_VERTICES = "s", "u", "v", "eu", "ev", "q", "p", "ta", "tb", "tc", "hub"
_MACHINES = "m1", "m2", "m3", "hub"
_JOBS = "j1", "j2", "j3", "j4", "j5", "j6"

_FLOW_EDGES = "s>u s>v u>eu v>ev u>ta v>tb eu>q ev>p eu>hub ev>hub q>tb p>ta q>tc p>tc".split()
_CARPOOL_EDGES = "j1>m1 j1>m2 j2>m1 j2>m3 j3>hub j3>m1 j4>m1 j4>m3 j5>hub j5>m3 j6>m2 j6>m3".split()


def _linear(polynomial: Sequence[str]) -> str:
    constant, slope = map(mpz, polynomial)
    rest = f" {'-' if constant < 0 else '+'} {abs(constant)}" if constant else ""
    return f"{integer(slope)} * k{rest}"


def _flow(instance: Json) -> Theorem:
    theorem = Theorem(["Theorem17"])
    amounts, sizes, at = instance["amounts"], instance["sizes"], _VERTICES.index
    arcs = annotated(
        (f"({at(u)}, {at(v)}, {_linear(amounts[f'{u}>{v}'])})", f"{u} -> {v}")
        for u, v in (edge.split(">") for edge in _FLOW_EDGES)
    )
    terminals = annotated((f"({at(t)}, {_linear(sizes[t])})", t) for t in ("ta", "tb", "tc"))
    theorem.define(
        "The gadget's arcs and flows, its terminals and demands, and the central demand.",
        "instance (k : Z) : network",
        f"flow_family k\n  {arcs}\n  {terminals}\n  ({_linear(sizes['hub'])})",
    )
    return theorem


def _carpool(instance: Json) -> Theorem:
    theorem = Theorem(["Theorem18"])
    amounts, sizes = instance["amounts"], instance["sizes"]
    edges = annotated(
        (
            f"({_JOBS.index(job)}, {_MACHINES.index(machine)}, "
            f"{_linear(amounts[f'{job}>{machine}'])}, {_linear(sizes[job])})",
            f"{job}, {machine}",
        )
        for job, machine in (edge.split(">") for edge in _CARPOOL_EDGES)
    )
    theorem.define(
        "The gadget's edges: job, machine, amount and size.",
        "instance (k : Z) : offers",
        f"carpool_family k\n  {edges}",
    )
    return theorem


def family(instance: Json, claim: Json, _proof: Json) -> Theorem:
    large = f"{integer(claim['from_k'])} <= k"
    bound, largest = _linear(claim["lower_bound"]), _linear(claim["largest"])

    def for_all_k(name: str, words: str, statement: str, tactic: str) -> None:
        theorem.state(name, words, f"forall k, {large} -> {statement}", tactic)

    if instance["family"] == "carpool":
        theorem, number, stem, size = _carpool(instance), 18, "offers_18", "size"
        valid, rounding, noun = "valid_offers", "assignment", "assignment has a prefix"
        measure = "assignment_discrepancy (instance k) true false"
        words, statement = "Each job has one size.", "one_size_per_job (instance k)"
        for_all_k("one_size", words, statement, "exact offers_18_one_size")
    else:
        theorem, number, stem, size = _flow(instance), 17, "network_17", "demand"
        valid, rounding, noun = "valid_network", "routing", "unsplittable flow has a"
        measure = "flow_discrepancy (instance k) false"
    for_all_k("valid_instance", "It is valid.", f"{valid} (instance k)", f"exact {stem}_valid")
    for_all_k(
        "largest_given",
        f"The largest {size}.",
        f"largest_{size} (instance k) == inject_Z ({largest})",
        f"exact {stem}_largest",
    )
    theorem.state(
        "lower_bound",
        f"Every {noun} discrepancy of at least this bound,",
        f"forall k y, {large} -> {rounding} (instance k) y ->\n"
        f"     (inject_Z ({bound}) <= {measure} y)%Q",
        f"apply (theorem_{number}_at_least (fun k => {bound})); lia",
    )
    for_all_k("exceeds", f"which exceeds every {size}.", f"{largest} < {bound}", "lia")
    for title, conjecture in (CONJECTURES[refuted] for refuted in claim["refutes"]):
        statement, tactic = f"~ {conjecture}_conjecture", f"exact theorem_{number}_refutes"
        theorem.state(f"not_{conjecture}", f"{title} is false.", statement, tactic)
    return theorem
