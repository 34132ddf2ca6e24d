"""Several columns, people together or apart, or unequal parts: the kinds `teams` and `no-teams`."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import fields, replace
from typing import Any

from gmpy2 import mpq

from certify.answers import claims
from certify.answers.certificate import Json
from certify.engines.solver import Manner, solve
from certify.engines.splitting.capped import Capped
from certify.engines.splitting.conflicts import Conflict
from certify.engines.splitting.standing import Standing
from certify.engines.splitting.structure import bundles_of
from certify.inputs import Loaded, Vector
from certify.models.instances import Instance
from certify.models.rosters import Roster
from certify.models.splits.model import ZERO
from certify.models.splits.tally import Tally
from certify.problems.splits.posing.asked import Amounts, Asked
from certify.problems.splits.posing.pose import Posed, pose
from certify.problems.splits.posing.rules import groups_in, scale_of
from certify.problems.splits.released.team_results import Teams
from certify.proofs.refutations import refutation_json
from certify.values.budget import Budget
from certify.values.display import counted, listing
from certify.values.errors import Impossible, InputError
from certify.values.numbers import quoted, text, texts

OTHER_SIZES = "--sizes gives the parts other sizes."


def roster_of(posed: Posed) -> Roster:
    goods = posed.goods
    reading = {aside.name: getattr(goods.instance, aside.name) for aside in fields(Instance)}
    reading |= {"scores": tuple(goods.scores), "categories": tuple(goods.categories)}
    return Roster(goods.names, goods.labels, **reading)


def _asked(posed: Posed) -> claims.TeamSizesFields:
    """The claim's fields that say what is asked."""
    claim: claims.TeamSizesFields = {"k": sum(kind.count for kind in posed.stated.model.kinds)}
    if amounts := posed.asked.amounts():
        claim["shares" if posed.asked.sizes is None else "sizes"] = texts(amounts)
    return claim


def teams(posed: Posed, budget: Budget, manner: Manner) -> Teams:
    roster, obstacles = roster_of(posed), _Obstacles(posed)
    obstacles.require_no_plain_one()
    try:
        standing = solve(posed.stated.model, budget, manner)
    except Conflict as conflict:
        raise obstacles.of(conflict) from None
    budget.report("checking")
    certificate = roster.issue(claims.TEAMS, *_claim_and_proof(posed, standing, obstacles.bundles))
    return Teams.of(
        roster, certificate, exact=manner.exact, hints=(*posed.draft.notes, *roster.hints)
    )


def _claim_and_proof(
    posed: Posed, standing: Standing, bundles: list[list[int]]
) -> tuple[claims.TeamsClaim, Json]:
    model, draft = standing.model, posed.draft
    answer = sorted(standing.answer, key=lambda part: part.kind)
    tally, objectives = (
        Tally(model, answer),
        {own.type: j for j, own in enumerate(model.objectives)},
    )
    proof: Json = {}
    missed = dict.fromkeys((column for own in draft.groups for _, column in own), ZERO)
    if (j := objectives.get("worst-miss")) is not None:
        for rule in model.objectives[j].rules:
            missed[rule.column] = max([missed[rule.column], *tally.misses(rule).values()])
        if (bound := standing.bound(j)).proof and standing.closed(j):
            proof["misses"] = {"refutation": refutation_json(bound.proof)}
    spreads, spread, lower = [], ZERO, ZERO
    scales = [scale_of(column, len(draft.scores)) for column in draft.scores]
    if (j := objectives.get("spread")) is not None:
        spreads = [
            tally.spread(own) * scale for own, scale in zip(model.objectives[j].measures, scales)
        ]
        spread, (lower, why, _) = standing.values[j], standing.bound(j)
        if why and not getattr(why, "plain", False):
            proof["spread"] = {"refutation": refutation_json(why)}
    first, guarantee = draft.scores[:1], claims.GuaranteeFields()
    heaviest = (_heaviest(c.values, bundles) / s for c, s in zip(draft.scores, scales))
    if first and spread <= (allowed := 4 * len(scales) * max(heaviest)):
        guarantee["bound"] = text(allowed)
    claim: claims.TeamsClaim = {
        **_asked(posed),
        "parts": [[model.elements[e] for e in part.members] for part in answer],
        "misses": texts(max((missed[c] for _, c in own), default=ZERO) for own in draft.groups),
        "loads": texts(tally.total(first[0], p) if first else ZERO for p in range(len(answer))),
        "spreads": texts(spreads),
        "spread": text(spread),
        "lower_bound": text(lower),
        **guarantee,
    }
    return claim, proof


def _heaviest(values: Sequence[mpq], bundles: list[list[int]]) -> mpq:
    """Theorem 10's max W. A column with both signs is the difference of two rows."""
    rows, sizes = 1 + (min(values, default=ZERO) < 0 < max(values)), list(map(abs, values))
    joined = (sum(map(sizes.__getitem__, own)) for own in bundles if own[1:])
    return rows * max([ZERO, *sizes, *joined])


class _Obstacles:
    """Requests that cannot be met, with a proof that names the people."""

    def __init__(self, posed: Posed) -> None:
        self.posed, self.model = posed, posed.stated.model
        self.bundles = bundles_of(self.model)
        self.k = sum(kind.count for kind in self.model.kinds)

    def _names(self, people: Sequence[int]) -> str:
        return listing([self.model.elements[e] for e in people], 200)

    def _impossible(self, people: Sequence[int], proof: Json, message: str) -> Impossible:
        """The claim names whole bundles."""
        whole = (
            (own for own in self.bundles if not set(own).isdisjoint(named))
            if (named := set(people))
            else ()
        )
        claim: claims.NoTeamsClaim = {
            **_asked(self.posed),
            "people": [self.model.elements[e] for own in whole for e in own],
        }
        return Impossible(message, roster_of(self.posed).issue(claims.NO_TEAMS, claim, proof))

    def require_no_plain_one(self) -> None:
        """Raise for what the checker sees without a proof."""
        names, columns = self.model.elements, self.posed.goods.marked("apart")
        bundle_of = {e: b for b, own in enumerate(self.bundles if columns else ()) for e in own}
        for group in (group for column in columns for group in groups_in(column)):
            first: dict[int, int] = {}
            for e in group.members:
                if (other := first.setdefault(bundle_of[e], e)) != e:
                    both = f"{quoted(names[other])} and {quoted(names[e])} must stay together"
                    raise self._impossible(
                        [e], {}, f"{both}, but also apart, as both have {group.title}."
                    )
            if len(group.members) > self.k:
                who = f"{len(group.members):,} people have {group.title} and must stay apart"
                parts = "is only 1 part" if self.k == 1 else f"are only {self.k:,} parts"
                message = f"{who}, but there {parts}: {self._names(group.members)}."
                raise self._impossible(group.members[: self.k + 1], {}, message)
        for unit in sorted({len(bundle) for bundle in self.bundles} - {1}, reverse=True):
            sizes = list(zip(self.model.kinds, Capped(self.model).sizes))
            large = sorted((own for own in self.bundles if len(own) >= unit), key=len, reverse=True)
            room = sum(kind.count * (most // unit) for kind, (_, most) in sizes)
            if sum(len(own) // unit for own in large) > room:
                most, people = max(own.most for _, own in sizes), [e for own in large for e in own]
                cause = f"{unit:,} people must stay together, but no part holds more than {most:,}"
                if room:
                    cause = (
                        f"parts of at most {most:,} hold only {counted(room, 'group')} of {unit:,}"
                    )
                    cause += ", but more must stay together"
                raise self._impossible(people, {}, f"{cause}: {self._names(people)}. {OTHER_SIZES}")

    def of(self, conflict: Conflict) -> Impossible:
        model = self.model
        rules = [model.part_rules[at] for at in conflict.rules]
        sized = [rule for rule in rules if rule.column is self.posed.draft.rules.size]
        people = sorted({e for rule in rules if rule not in sized for e in rule.column.elements})
        sizes = " or ".join(
            map(str, sorted({end or ZERO for rule in sized for end in (rule.least, rule.most)}))
        )
        parts = counted(self.k, "part") + f" of {sizes}" * bool(sized)
        message = (
            f"no {parts} keep these people together and apart as asked: {self._names(people)}."
        )
        proof = {"rules": list(conflict.rules), "refutation": refutation_json(conflict.proof)}
        return self._impossible(people, proof, message + f" {OTHER_SIZES}" * bool(sized))


def is_for_teams(loaded: Loaded, weights: Vector | None = None) -> bool:
    """Whether the input has several columns, people together or apart, or negative scores."""
    try:
        return pose(loaded, Asked(k=2, weights=weights), "partition").released == "teams"
    except InputError:  # such as a flow
        return False


def make_teams(
    loaded: Loaded,
    *,
    k: Any = None,
    sizes: Amounts | None = None,
    shares: Amounts | None = None,
    weights: Vector | None = None,
    exact: bool = False,
    time_limit: float | None = None,
    memory_limit: int | None = None,
) -> Teams:
    """Teams of a table's items, however plain. `certify.partition` describes the arguments."""
    budget, posed = (
        Budget(time_limit),
        pose(loaded, Asked(k=k, sizes=sizes, shares=shares, weights=weights), "partition"),
    )
    if posed.goods.matroid or posed.released not in ("teams", "partition"):
        raise InputError("instance", "these teams are for a list or table of people or items")
    return teams(replace(posed, released="teams"), budget, Manner(bool(exact), memory_limit))
