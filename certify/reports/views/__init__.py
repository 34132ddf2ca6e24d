"""The sections that show each kind of verified certificate, best picture first."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from certify.answers.certificate import Certificate
from certify.reports.content import Section
from certify.reports.views import (
    blocks,
    discrepancies,
    limits,
    optima,
    packings,
    partitions,
    polytopes,
    roundings,
    splits,
    teams,
)

VIEWS: dict[str, Callable[[Certificate], Iterator[Section]]] = {
    "partition": partitions.partition,
    "schedule": partitions.partition,
    "exact-schedule": partitions.partition,
    "bin-packing": partitions.partition,
    "no-bin-packing": partitions.no_bin_packing,
    "no-partition": partitions.no_partition,
    "rounding": roundings.rounding,
    "lp-optimum": polytopes.optimum,
    "infeasible-limits": polytopes.infeasible,
    "inside-polytope": polytopes.inside,
    "outside-polytope": polytopes.outside,
    "outside-blocks": polytopes.outside,
    "discrepancy": discrepancies.discrepancy,
    "family": discrepancies.family,
    "family-limit": limits.family_limit,
    "blocks": blocks.ladder,
    "separation": blocks.separation,
    "exchange": blocks.exchange,
    "serial-exchange": blocks.serial,
    "no-serial-exchange": blocks.no_serial,
    **splits.VIEWS,
    **teams.VIEWS,
    **packings.VIEWS,
    **optima.VIEWS,
}
