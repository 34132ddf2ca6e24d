"""The kinds `teams` and `no-teams`."""

from __future__ import annotations

from collections import Counter

from gmpy2 import mpq

from checkers.display import listed, quoted, shown
from checkers.kinds.teams.programs import Teams, heaviest_first
from checkers.kinds.teams.request import ZERO, Request
from checkers.reading.nodes import Document, Node
from checkers.refusals import Invalid

ASKED = "k", "sizes", "shares"


def check_teams(document: Document) -> list[str]:
    """Parts that keep every request, how even they are, and how even any could be."""
    measures = "misses", "loads", "spreads", "spread", "lower_bound", "bound"
    claim, request = document.claim.only(*ASKED, "parts", *measures), Request(document)
    proof, roster = document.proof.only("misses", "spread"), request.roster
    part_of = _read_parts(claim["parts"], request)
    statements = [f"Everyone is in one of {request.parts}."]
    if not request.by_weight and "sizes" not in claim:
        statements.append("Each part's size is its share, rounded up or down.")
    for columns, verb in (roster.together, "share"), (roster.apart, "never share"):
        statements += [f"People with the same {quoted(c.name)} {verb} a part." for c in columns]
    misses = _check_misses(claim["misses"], request, part_of)
    for column, miss in zip(roster.categories, misses):
        how = f"is within {miss} of" if miss else "is"
        statements.append(
            f"A part's count of each {quoted(column.name)} {how} its share, rounded up or down."
        )
    if "misses" in proof:
        teams = Teams(request, heaviest_first(request), proof["misses"])
        teams.limit_misses([max(misses, default=0) - 1] * len(misses))
        teams.refute()
        statements.append("No such parts have all of their counts nearer than the furthest here.")
    spread = _check_spreads(claim, request, part_of)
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
    return statements + (_spread_in_words(claim, request) if roster.scores else [])


def _read_parts(node: Node, request: Request) -> dict[int, int]:
    roster = request.roster
    parts = [part.names(roster.index) for part in node.items(request.k)]
    part_of = {e: p for p, part in enumerate(parts) for e in part}
    if not len(part_of) == sum(map(len, parts)) == roster.size:
        raise Invalid("teams-not-partitioned", node, "everyone must be in exactly one part")
    for part, own, (low, high) in zip(parts, node.items(), request.sizes):
        if not low <= len(part) <= high:
            raise Invalid("teams-size", own, f"has {len(part)} members, not {low} to {high}")
    for column in roster.together:
        for value, group in column.groups.items():
            if len({part_of[e] for e in group}) > 1:
                raise Invalid("teams-together", node, f"those with {quoted(value)} are split")
    for column in roster.apart:
        for value, group in column.groups.items():
            if len({part_of[e] for e in group}) < len(group):
                raise Invalid("teams-apart", node, f"two with {quoted(value)} share a part")
    return part_of


def _check_misses(node: Node, request: Request, part_of: dict[int, int]) -> list[int]:
    misses = []
    for column, claimed in zip(
        request.roster.categories, node.items(len(request.roster.categories))
    ):
        own = (request.miss([part_of[e] for e in group]) for group in column.groups.values())
        misses.append(max(own, default=0))
        claimed.must_equal(misses[-1], f"the miss of {quoted(column.name)}")
    return misses


def _check_spreads(claim: Node, request: Request, part_of: dict[int, int]) -> mpq:
    scores, spread = request.roster.scores, ZERO
    loads = [[ZERO] * request.k for _ in range(max(1, len(scores)))]
    for score, own, claimed in zip(scores, loads, claim["spreads"].items(len(scores))):
        for e, value in enumerate(score.values):
            own[part_of[e]] += value
        claimed.must_equal(request.spread(own), f"the spread of {quoted(score.name)}")
        spread = max(spread, claimed.rational() / request.scale(score))
    for load, claimed in zip(loads[0], claim["loads"].items(request.k)):
        claimed.must_equal(load, "this part's load")
    claim["spread"].must_equal(spread, "the spread")
    return spread


def _spread_in_words(claim: Node, request: Request) -> list[str]:
    scores, spread, lower = request.roster.scores, claim["spread"], claim["lower_bound"]
    spreads = zip(scores, claim["spreads"].items())
    each = ", ".join(f"{shown(own.rational())} in {quoted(score.name)}" for score, own in spreads)
    statements = [f"Around the parts' shares, the totals have a spread of {each}."]
    if len(scores) > 1:
        worst = shown(spread.rational())
        statements.append(f"Relative to each column's largest entry, the spread is {worst}.")
    if "bound" in claim:
        bound = shown(claim["bound"].rational())
        statements.append(f"That is within {bound}, which Theorem 10 gives for the totals alone.")
    rivals = "No parts that keep all of the above have a spread below"
    optimal = ": it is optimal" if lower.value == spread.value else ""
    return [*statements, f"{rivals} {shown(lower.rational())}{optimal}."]


def check_no_teams(document: Document) -> list[str]:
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
    sized = request.by_weight or "sizes" in claim
    parts = request.parts + ("" if sized else ", each of its share of the people,")
    names = listed([request.roster.elements[e] for e in people])
    return [f"No {parts} keep these people together and apart as asked: {names}."]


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
