"""Requests that cannot be met, with a proof that names the people."""

from __future__ import annotations

from collections.abc import Sequence

from certify.engines.improving.descent import SECOND
from certify.ground.budget import Budget
from certify.ground.certificate import Json
from certify.ground.display import counted, listing
from certify.ground.errors import Impossible, LimitReached
from certify.ground.numbers import quoted
from certify.problems.teams.programs import TeamProgram
from certify.problems.teams.request import Group, Request, Split

# The work of all attempts to do without some of the people, for up to this many bundles.
NARROWING_WORK, MOST_NARROWED = 2 * SECOND, 60
OTHER_SIZES = "--sizes gives the parts other sizes."
# One attempt gets one in so many units of what is left, lest a hard one starve the rest.
ATTEMPT_DIVISOR = 4


def require_no_plain_obstacle(request: Request) -> None:
    """Raise for what can be seen without a search."""
    bundle_of, names = request.bundle_of, request.roster.elements
    for group in request.apart:
        first: dict[int, int] = {}
        for e in group.people:
            if (other := first.setdefault(bundle_of[e], e)) != e:
                both = f"{quoted(names[other])} and {quoted(names[e])} must stay together"
                message = f"{both}, but also apart, as both have {_value(group)}."
                raise _impossible(request, [bundle_of[e]], {}, message)
        if len(group.people) > request.k:
            who = f"{len(group.people):,} people have {_value(group)} and must stay apart"
            parts = "is only 1 part" if request.k == 1 else f"are only {request.k:,} parts"
            message = f"{who}, but there {parts}: {_names(request, group.people)}."
            raise _impossible(request, list(first)[: request.k + 1], {}, message)
    largest_first = sorted(range(len(request.bundles)), key=lambda b: -len(request.bundles[b]))
    for unit in sorted({len(bundle) for bundle in request.bundles} - {1}, reverse=True):
        bundles = [b for b in largest_first if len(request.bundles[b]) >= unit]
        room = sum(high // unit for _, high in request.sizes)
        if sum(len(request.bundles[b]) // unit for b in bundles) > room:
            most = max(high for _, high in request.sizes)
            people = [e for b in bundles for e in request.bundles[b]]
            cause = f"{unit:,} people must stay together, but no part holds more than {most:,}"
            if room:
                cause = f"parts of at most {most:,} hold only {counted(room, 'group')} of {unit:,}"
                cause += ", but more must stay together"
            message = f"{cause}: {_names(request, people)}. {OTHER_SIZES}"
            raise _impossible(request, bundles, {}, message)


def any_split(request: Request, budget: Budget, memory_limit: int, work: int | None) -> Split:
    """A split that keeps every request. Raises `Impossible` if there is none, or `LimitReached`."""
    demands = [len(bundle) - 1 for bundle in request.bundles]
    for group in request.apart:
        for e in group.people:
            demands[request.bundle_of[e]] += len(group.people) - 1
    bundles = sorted((b for b, own in enumerate(demands) if own), key=lambda b: -demands[b])
    budget.report("deciding whether the requests can be met")
    program = TeamProgram(request, bundles, memory_limit)
    outcome = program.search(None, budget, work)
    if outcome.found:
        return program.split_of(outcome.choices)
    if outcome.lower <= 0:
        advice = "" if work is None else "; --exact searches until it is decided"
        cause = "no split that keeps everyone together and apart was found, and none is ruled out"
        raise LimitReached(f"{cause} ({outcome.stopped}){advice}")
    left = NARROWING_WORK if len(bundles) <= MOST_NARROWED else 0
    for b in reversed(bundles):
        if left > 0 and len(program.bundles) > 1:
            fewer = TeamProgram(request, [own for own in program.bundles if own != b], memory_limit)
            attempt = fewer.search(None, budget, left // ATTEMPT_DIVISOR)
            left -= attempt.work
            if not attempt.found and attempt.lower > 0:
                program, outcome = fewer, attempt
    people = sorted(e for b in program.bundles for e in request.bundles[b])
    sizes = sorted({size for ends in request.sizes for size in ends})
    sized = "" if sizes[0] == 0 else f" of {' or '.join(map(str, sizes))}"
    message = (
        f"no {counted(request.k, 'part')}{sized} keep these people together and apart as asked"
    )
    advice = f" {OTHER_SIZES}" if request.together and sized else ""
    message += f": {_names(request, people)}.{advice}"
    raise _impossible(request, program.bundles, program.proof_of(outcome), message)


def _value(group: Group) -> str:
    return f"{quoted(group.value)} in {quoted(group.column)}"


def _names(request: Request, people: Sequence[int]) -> str:
    return listing([request.roster.elements[e] for e in people], 200)


def _impossible(request: Request, bundles: Sequence[int], proof: Json, message: str) -> Impossible:
    people = [request.roster.elements[e] for b in bundles for e in request.bundles[b]]
    certificate = request.roster.issue("no-teams", request.asked | {"people": people}, proof)
    return Impossible(message, certificate)
