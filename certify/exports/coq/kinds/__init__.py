"""Which certificates have a theorem."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from certify.exports.coq import matroids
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


def _joined(words: Sequence[str]) -> str:
    return f"{', '.join(words[:-1])} and {words[-1]}"


def _not_covered(cause: str) -> InputError:
    kinds, types = _joined(list(KINDS)), _joined(matroids.TYPES)
    return InputError("--coq", f"{cause}; Coq covers the kinds {kinds}, with {types} matroids")


def theorem_of(data: Json) -> Theorem:
    """The theorem that a certificate claims, whether or not it is true."""
    kind, instance = data["kind"], data["instance"]
    if kind not in KINDS:
        raise _not_covered(f"the certificate's kind is {kind!r}")
    if "matroid" in instance and instance["matroid"]["type"] not in matroids.TYPES:
        raise _not_covered(f"the matroid's type is {instance['matroid']['type']!r}")
    return KINDS[kind](instance, data["claim"], data["proof"])
