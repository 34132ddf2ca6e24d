"""Which certificates have a theorem."""

from __future__ import annotations

from certify.certificate import Json
from certify.coq import discrepancy, families
from certify.coq.theorem import Theorem
from certify.errors import InputError

COVERED = "discrepancy (of flows and assignments) and family"


def theorem_of(data: Json) -> Theorem:
    """The theorem that a certificate claims, whether or not it is true."""
    kind, instance = data["kind"], data["instance"]
    if kind == "family":
        return families.family(instance, data["claim"], data["proof"])
    if kind == "discrepancy" and "elements" not in instance:
        write = discrepancy.flow if "arcs" in instance else discrepancy.assignment
        return write(instance, data["claim"], data["proof"])
    raise InputError("--coq", f"its kind is {kind!r}; Coq covers the kinds {COVERED}")
