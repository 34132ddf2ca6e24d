"""The families whose bounds tend to a limit. Coq has its own proofs, so `room` is not used."""

from __future__ import annotations

from collections.abc import Sequence

from gmpy2 import mpq, mpz

from certify.answers.certificate import Json
from certify.exports.coq.syntax import flag, integer, rational
from certify.exports.coq.theorem import Theorem

_BELOW_LN_2 = mpq(693, 1000)


def _linear(form: Sequence[str]) -> str:
    constant, of_j, of_k = map(mpz, form)
    factors = (of_j, "j"), (of_k, "k")
    terms = [name if a == 1 else f"{integer(a)} * {name}" for a, name in factors if a]
    if not terms:
        return integer(constant)
    rest = f" {'-' if constant < 0 else '+'} {abs(constant)}" if constant else ""
    written = " + ".join(terms) + rest
    return written if written.isalpha() else f"({written})"


def _member(construction: str, instance: Json, fields: Sequence[str]) -> str:
    formulas = (
        f"\n    (fun j => fraction {' '.join(map(_linear, instance[field]))}) (* {field} *)"
        for field in fields
    )
    return f"{construction} k{''.join(formulas)}"


def _state_members(theorem: Theorem, claim: Json, stem: str, of_assignments: bool) -> None:
    valid, largest = ("offers", "size") if of_assignments else ("line", "weight")
    for name, words, statement in [
        ("valid", "Each member is valid.", f"valid_{valid} (instance k)"),
        ("largest", f"Its largest {largest}.", f"largest_{largest} (instance k) == 1"),
    ]:
        for_all_k = f"forall k, {integer(claim['from_k'])} <= k -> {statement}"
        theorem.state(f"{name}_member", words, for_all_k, f"exact {stem}_{name}")


def _state_bound(
    theorem: Theorem, claim: Json, stem: str, noun: str, allowed: str, measure: str
) -> None:
    base, shortfall = rational(claim["base"]), rational(claim["shortfall"])
    bound = f"{base} - {shortfall} / inject_Z k" + " + harmonic_sum k" * claim["harmonic"]
    theorem.compute(
        "lower_bound",
        f"Every {noun} has a prefix discrepancy of at least this bound.",
        f"forall k y, {integer(claim['from_k'])} <= k -> {allowed} y ->\n"
        f"     ({bound} <= {measure} y)%Q",
        f"{stem}_at_least {base} {shortfall}",
    )


def _traps(instance: Json, claim: Json) -> Theorem:
    theorem, base = Theorem(["Traps"]), mpq(claim["base"])
    member = _member("trap_family", instance, ["rung_size", "rung_share", "last_share"])
    theorem.define("Member k of the family.", "instance (k : Z) : offers", member)
    _state_members(theorem, claim, "traps", of_assignments=True)
    measure = "assignment_discrepancy (instance k) true false"
    _state_bound(theorem, claim, "traps", "assignment", "assignment (instance k)", measure)
    theorem.state(
        "constant",
        f"The constant of Conjecture 1 is at least {base} + ln 2: it is above each of these sums,",
        "forall C, prefix_assignments_within C ->\n"
        f"     forall n, 0 <= n -> ({rational(base)} + harmonic_sum n <= C)%Q",
        "intros C Within n Hn; pose proof (traps_limit C Within n Hn); lra",
    )
    theorem.state(
        "digits",
        "and so above this number.",
        f"forall C, prefix_assignments_within C -> ({rational(base + _BELOW_LN_2)} < C)%Q",
        "intros C Bound%traps_digits; lra",
    )
    return theorem


def _ladders(instance: Json, claim: Json, keep_cost: bool) -> Theorem:
    theorem, stem = Theorem(["Ladders"]), "costly" if keep_cost else "free"
    construction = "costly_ladder_family" if keep_cost else "ladder_family"
    member = _member(construction, instance, ["rung_weight", "rung_share"])
    theorem.define("Member k of the family.", "instance (k : Z) : list element", member)
    _state_members(theorem, claim, stem, of_assignments=False)
    noun = "basis of no greater cost" if keep_cost else "basis"
    allowed = f"allowed_basis (instance k) {flag(keep_cost)}"
    _state_bound(theorem, claim, stem, noun, allowed, "prefix_discrepancy (instance k)")
    theorem.state(
        "constant",
        f"The constant of Conjecture {6 if keep_cost else 5} is at least this number.",
        f"forall C, prefix_bases_within {flag(keep_cost)} C -> ({rational(claim['base'])} <= C)%Q",
        f"intros C Bound%{stem}_limit; lra",
    )
    return theorem


def family_limit(instance: Json, claim: Json, _proof: Json) -> Theorem:
    if instance["family"] == "prefix-gap":
        return _traps(instance, claim)
    return _ladders(instance, claim, keep_cost=instance["family"] == "prefix-bases-cost")
