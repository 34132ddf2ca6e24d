"""Which certificates have a theorem."""

from __future__ import annotations

from collections.abc import Callable

from certify.answers.certificate import Json
from certify.exports.coq.kinds import (
    bases,
    blocks,
    discrepancy,
    exchanges,
    families,
    limits,
    models,
    numbers,
    optima,
    packing,
    polytopes,
    roundings,
    splits,
    teams,
)
from certify.exports.coq.theorem import Theorem
from certify.values.errors import InputError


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
    "split": models.split,
    "no-split": models.no_split,
    "teams": teams.teams,
    "no-teams": teams.no_teams,
    "optimum": optima.optimum,
    "no-solution": optima.no_solution,
    "packing": packing.packing,
    "no-packing": packing.no_packing,
    "intersection": packing.intersection,
    "lp-optimum": polytopes.lp_optimum,
    "infeasible-limits": polytopes.infeasible_limits,
    "inside-polytope": polytopes.inside,
    "outside-polytope": polytopes.outside,
    "rounding": roundings.rounding,
    "rounded-numbers": numbers.rounded_numbers,
    "blocks": blocks.blocks,
    "outside-blocks": blocks.outside_blocks,
    "separation": blocks.separation,
    "exchange": exchanges.exchange,
    "serial-exchange": exchanges.serial_exchange,
    "no-serial-exchange": exchanges.no_serial_exchange,
}


def theorem_of(data: Json) -> Theorem:
    """The theorem that a certificate claims, whether or not it is true."""
    if (kind := data["kind"]) not in KINDS:
        cause = f"the certificate's kind is {kind!r}; Coq covers the kinds {', '.join(KINDS)}"
        raise InputError("--coq", cause)
    return KINDS[kind](data["instance"], data["claim"], data["proof"])
