"""Which certificates have a theorem."""

from __future__ import annotations

from collections.abc import Callable

from certify.exports.coq.kinds import bases, discrepancy, families, limits, splits
from certify.exports.coq.theorem import Theorem
from certify.ground.certificate import Json
from certify.ground.errors import InputError


def _discrepancy(instance: Json, claim: Json, proof: Json) -> Theorem:
    if "elements" in instance:
        return bases.basis(instance, claim, proof)
    write = discrepancy.flow if "arcs" in instance else discrepancy.assignment
    return write(instance, claim, proof)


KINDS: dict[str, Callable[[Json, Json, Json], Theorem]] = {
    "discrepancy": _discrepancy,
    "family": families.family,
    "family-limit": limits.family_limit,
    "partition": splits.partition,
    "no-partition": splits.no_partition,
    "schedule": splits.schedule,
    "exact-schedule": splits.exact_schedule,
    "bin-packing": splits.bin_packing,
    "no-bin-packing": splits.no_bin_packing,
}


def theorem_of(data: Json) -> Theorem:
    """The theorem that a certificate claims, whether or not it is true."""
    if (kind := data["kind"]) not in KINDS:
        cause = f"the certificate's kind is {kind!r}; Coq covers the kinds {', '.join(KINDS)}"
        raise InputError("--coq", cause)
    return KINDS[kind](data["instance"], data["claim"], data["proof"])
