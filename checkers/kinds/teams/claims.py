"""The kinds `teams` and `no-teams`."""

from __future__ import annotations

from collections import Counter

from gmpy2 import mpq

from checkers.display import quoted, shown
from checkers.kinds.teams.programs import Teams, heaviest_first
from checkers.kinds.teams.request import Request
from checkers.proofs.witnesses import Parts, owners, read_parts, total
from checkers.reading.instances import ZERO
from checkers.reading.nodes import Document, Node
from checkers.refusals import Invalid

ASKED = "k", "sizes", "shares"


def check_teams(document: Document) -> tuple[Request, bool]:
    """Parts that keep every request, how even they are, and how even any could be.

    Also returns whether it is proved that no parts have a smaller greatest miss.
    """
    measures = "misses", "loads", "spreads", "spread", "lower_bound", "bound"
    claim, request = document.claim.only(*ASKED, "parts", *measures), Request(document)
    proof, roster = document.proof.only("misses", "spread"), request.roster
    parts = read_parts(claim["parts"], roster.index, request.k, reason="teams-not-partitioned")
    owner = owners(parts)
    _require_requests(claim["parts"], request, parts, owner)
    misses = _check_misses(claim["misses"], request, owner)
    if "misses" in proof:
        teams = Teams(request, heaviest_first(request), proof["misses"])
        teams.limit_misses([max(misses, default=0) - 1] * len(misses))
        teams.refute()
    spread = _check_spreads(claim, request, parts)
    if "spread" in proof:
        teams = Teams(request, heaviest_first(request), proof["spread"])
        teams.limit_misses(misses)
        teams.limit_spread(claim["lower_bound"].nonnegative())
        teams.refute()
    else:
        least = (request.least_spread(score) / request.scale(score) for score in roster.scores)
        claim["lower_bound"].must_equal(max(least, default=ZERO), "the bound by whole units")
    if "bound" in claim:
        claim["bound"].must_equal(request.theorem_bound(), "Theorem 10's bound")
        if spread > claim["bound"].rational():
            raise Invalid("teams-bound", claim["bound"], f"the spread {shown(spread)} exceeds it")
    return request, "misses" in proof


def _require_requests(node: Node, request: Request, parts: Parts, owner: list[int]) -> None:
    roster = request.roster
    for part, own, (low, high) in zip(parts, node.items(), request.sizes):
        if not low <= len(part) <= high:
            raise Invalid("teams-size", own, f"has {len(part)} members, not {low} to {high}")
    for column in roster.together:
        for value, group in column.groups.items():
            if len({owner[e] for e in group}) > 1:
                raise Invalid("teams-together", node, f"those with {quoted(value)} are split")
    for column in roster.apart:
        for value, group in column.groups.items():
            if len({owner[e] for e in group}) < len(group):
                raise Invalid("teams-apart", node, f"two with {quoted(value)} share a part")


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
    if document.proof.entries():
        Teams(request, bundles, document.proof).refute()
    elif not _plainly_impossible(request, bundles):
        raise Invalid("teams-possible", claim["people"], "no plain obstacle lies among these")
    return request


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
