"""The kinds `teams` and `no-teams`."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace
from typing import NamedTuple

from gmpy2 import mpq

from checkers.display import quoted, shown
from checkers.kinds.teams.models import TeamModel
from checkers.kinds.teams.programs import Teams, heaviest_first
from checkers.kinds.teams.request import Request
from checkers.proofs.splits.refutations import refute
from checkers.proofs.witnesses import Parts, owners, read_parts, total
from checkers.reading.instances import ZERO
from checkers.reading.nodes import Document, Node
from checkers.refusals import Invalid

ASKED = "k", "sizes", "shares"


class Proved(NamedTuple):
    request: Request
    least_miss: bool  # no split has a smaller worst miss
    any_columns: bool  # the bound holds whichever columns have that miss


def check_teams(document: Document) -> Proved:
    """Parts that keep every request, how even they are, and how even any could be."""
    measures = "misses", "loads", "spreads", "spread", "lower_bound", "bound"
    claim, request = document.claim.only(*ASKED, "parts", *measures), Request(document)
    proof, roster = document.proof.only("misses", "spread"), request.roster
    parts = read_parts(claim["parts"], roster.index, request.k, reason="teams-not-partitioned")
    asked = TeamModel(request)
    _require_requests(claim["parts"], asked, parts)
    misses = _check_misses(claim["misses"], request, owners(parts))
    worst = max(misses, default=0)
    if "misses" in proof:
        _refute(proof["misses"], request, asked, worst - 1, [worst - 1] * len(misses))
    spread = _check_spreads(claim, request, parts)
    if "spread" in proof:
        _refute(proof["spread"], request, asked, worst, misses, claim["lower_bound"].nonnegative())
    else:
        least = (request.least_spread(score) / request.scale(score) for score in roster.scores)
        claim["lower_bound"].must_equal(max(least, default=ZERO), "the bound by whole units")
    if "bound" in claim:
        claim["bound"].must_equal(request.theorem_bound(), "Theorem 10's bound")
        if spread > claim["bound"].rational():
            raise Invalid("teams-bound", claim["bound"], f"the spread {shown(spread)} exceeds it")
    by_column = "spread" in proof and "refutation" not in proof["spread"]
    return Proved(request, "misses" in proof, not by_column or set(misses) <= {worst})


def _require_requests(node: Node, asked: TeamModel, parts: Parts) -> None:
    """The parts are k, and hold everyone once, so only a rule can be broken."""
    for fault in asked.answer(node, parts).faults():
        value = quoted(asked.rules[fault.at].name)
        if fault.at < len(asked.sizes):
            raise Invalid("teams-size", node, f"a size is wrong: {fault.how}")
        if fault.at < len(asked.sizes) + len(asked.together):
            raise Invalid("teams-together", node, f"those with {value} are split")
        raise Invalid("teams-apart", node, f"two with {value} share a part")


def _refute(
    proof: Node,
    request: Request,
    asked: TeamModel,
    worst: int,
    misses: list[int],
    below: mpq | None = None,
) -> None:
    """No split is within the misses and, with `below`, has a spread that is less than that.

    A refutation allows every column the worst miss, and a case tree each its own.
    """
    with proof.budget.borrowing():
        if "refutation" in proof:
            model = asked.with_misses(proof, *([] if below is None else [asked.spread()]))
            return refute(proof.only("refutation")["refutation"], model, [mpq(worst)], below)
        teams = Teams(request, heaviest_first(request), proof)
        teams.limit_misses(misses)
        if below is not None:
            teams.limit_spread(below)
        return teams.refute()


def _check_misses(node: Node, request: Request, owner: list[int]) -> list[int]:
    columns, misses = request.roster.categories, []
    for column, claimed in zip(columns, node.each(len(columns))):
        own = (request.miss([owner[e] for e in group]) for group in column.groups.values())
        misses.append(max(own, default=0))
        claimed.must_equal(misses[-1], f"the miss of {quoted(column.name)}")
    return misses


def _check_spreads(claim: Node, request: Request, parts: Parts) -> mpq:
    scores, spread = request.roster.scores, ZERO
    loads = [[total(score.values, part) for part in parts] for score in scores]
    for score, own, claimed in zip(scores, loads, claim["spreads"].each(len(scores))):
        claimed.must_equal(request.spread(own), f"the spread of {quoted(score.name)}")
        spread = max(spread, claimed.rational() / request.scale(score))
    claim["loads"].must_list(loads[0] if scores else [ZERO] * request.k, "the load")
    claim["spread"].must_equal(spread, "the spread")
    return spread


def check_no_teams(document: Document) -> Request:
    """The requests of the named people cannot all be met in parts of the asked sizes."""
    claim, request = document.claim.only(*ASKED, "people"), Request(document)
    people = claim["people"].names(request.roster.index)
    bundles = list(dict.fromkeys(request.bundle_of[e] for e in people))
    if sum(len(request.bundles[b]) for b in bundles) != len(people):
        raise Invalid("teams-half-named", claim["people"], "names only some who stay together")
    if "refutation" in document.proof:
        _refute_rules(document.proof.only("rules", "refutation"), TeamModel(request), set(people))
    elif document.proof.entries():
        Teams(request, bundles, document.proof).refute()
    elif not _plainly_impossible(request, bundles):
        raise Invalid("teams-possible", claim["people"], "no plain obstacle lies among these")
    return request


def _refute_rules(proof: Node, asked: TeamModel, people: set[int]) -> None:
    listed = proof["rules"].indices(len(asked.rules))
    for at in listed:
        if at >= len(asked.sizes) and not people.issuperset(asked.rules[at].column.entries):
            message = f"rule {at} is about someone who is not named"
            raise Invalid("teams-half-named", proof["rules"], message)
    refute(proof["refutation"], replace(asked.model, rules=[asked.rules[at] for at in listed]))


def _plainly_impossible(request: Request, bundles: list[int]) -> bool:
    """Two who stay apart are in one bundle, or too many do, or the bundles overfill the parts."""
    named, sizes = set(bundles), [len(request.bundles[b]) for b in bundles]
    for group in (group for column in request.roster.apart for group in column.groups.values()):
        counts = Counter(request.bundle_of[e] for e in group if request.bundle_of[e] in named)
        if len(counts) > request.k or max(counts.values(), default=0) > 1:
            return True
    room = Counter(high for _, high in request.sizes)
    return any(
        sum(size // unit for size in sizes) > sum(high // unit * n for high, n in room.items())
        for unit in set(sizes)
    )
