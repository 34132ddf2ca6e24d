"""Every kind: the rules that its claim rests on, its wording, and the replay of its trace."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

from checkers.kinds.blocks import exchanges, separation, weights
from checkers.kinds.cases import discrepancy, families, limits
from checkers.kinds.equitable import partitions, schedules
from checkers.kinds.equitable.splits import Split
from checkers.kinds.optima import check_no_solution, check_optimum
from checkers.kinds.packing import bases, intersection
from checkers.kinds.rounding import numbers, polytope, roundings
from checkers.kinds.splits import check_no_split, check_split
from checkers.kinds.teams.claims import check_no_teams, check_teams
from checkers.reading.nodes import Document, Node
from checkers.traces.exchanges import replay_exchanges
from checkers.traces.rounds import replay_rounds
from checkers.wording import blocks, cases, equitable, optima, packing, rounding, splits, teams

Found = TypeVar("Found")


def _kind(
    rules: Callable[[Document], Found],
    say: Callable[[Node, Found], list[str]],
    replay: Callable[[Document, Found], str] | None = None,
) -> Callable[[Document], list[str]]:
    """The function that refuses a certificate, or returns the sentences that it proves."""

    def statements(document: Document) -> list[str]:
        found = rules(document)
        said = say(document.claim, found)
        return [*said, replay(document, found)] if replay else said

    return statements


def _exchanges(document: Document, split: Split) -> str:
    return equitable.say_exchanges(replay_exchanges(document, split))


def _rounds(document: Document, found: roundings.Rounding) -> str:
    return rounding.say_rounds(replay_rounds(document, found))


KINDS = {
    "split": _kind(check_split, splits.say_split),
    "no-split": _kind(check_no_split, splits.say_no_split),
    "partition": _kind(partitions.check_partition, equitable.say_partition, _exchanges),
    "schedule": _kind(partitions.check_schedule, equitable.say_schedule, _exchanges),
    "no-partition": _kind(partitions.check_no_partition, equitable.say_no_partition),
    "exact-schedule": _kind(schedules.check_exact_schedule, equitable.say_exact_schedule),
    "bin-packing": _kind(schedules.check_bin_packing, equitable.say_bin_packing),
    "no-bin-packing": _kind(schedules.check_no_bin_packing, equitable.say_no_bin_packing),
    "teams": _kind(check_teams, teams.say_teams),
    "no-teams": _kind(check_no_teams, teams.say_no_teams),
    "packing": _kind(bases.check_packing, packing.say_packing),
    "no-packing": _kind(bases.check_no_packing, packing.say_no_packing),
    "intersection": _kind(intersection.check_intersection, packing.say_intersection),
    "optimum": _kind(check_optimum, optima.say_optimum),
    "no-solution": _kind(check_no_solution, optima.say_no_solution),
    "rounding": _kind(roundings.check_rounding, rounding.say_rounding, _rounds),
    "rounded-numbers": _kind(numbers.check_numbers, rounding.say_numbers),
    "infeasible-limits": _kind(polytope.check_infeasible, rounding.say_infeasible),
    "lp-optimum": _kind(polytope.check_lp_optimum, rounding.say_lp_optimum),
    "inside-polytope": _kind(polytope.check_inside, rounding.say_inside),
    "outside-polytope": _kind(polytope.check_outside, rounding.say_outside),
    "discrepancy": _kind(discrepancy.check_discrepancy, cases.say_discrepancy),
    "family": _kind(families.check_family, cases.say_family),
    "family-limit": _kind(limits.check_family_limit, cases.say_family_limit),
    "blocks": _kind(weights.check_blocks, blocks.say_blocks),
    "outside-blocks": _kind(weights.check_outside_blocks, blocks.say_outside_blocks),
    "separation": _kind(separation.check_separation, blocks.say_separation),
    "exchange": _kind(exchanges.check_exchange, blocks.say_exchange),
    "serial-exchange": _kind(exchanges.check_serial, blocks.say_serial),
    "no-serial-exchange": _kind(exchanges.check_no_serial, blocks.say_no_serial),
}
