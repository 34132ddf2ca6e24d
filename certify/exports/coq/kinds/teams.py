"""Teams, how even any could be, and that there are none.

Coq checks bounds on the model of a split. A case tree of the teams' own program is not used: the
exporter searches for a refutation of the model in its place.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from gmpy2 import mpq

from certify.answers.certificate import Json
from certify.engines.exact.memory import DEFAULT_MEMORY_LIMIT, Memory
from certify.engines.splitting.capped import Capped, ceiling
from certify.engines.splitting.cases import Cases
from certify.engines.splitting.levels import level_bounds
from certify.engines.work import SECOND, Effort
from certify.exports.coq.models.disproofs import disproof
from certify.exports.coq.models.rosters import RosterTerms
from certify.exports.coq.syntax import annotated, integer, integers, listed, rational
from certify.exports.coq.theorem import Theorem
from certify.models.splits.model import SplitModel
from certify.proofs.refutations import refutation_json
from certify.values.budget import Budget
from certify.values.errors import InputError

# The work of finding a refutation in place of a case tree of the teams' own program.
WORK = 60 * SECOND


def _searched(model: SplitModel, below: mpq | None = None) -> Json:
    question = Capped(model)
    top = mpq(0) if below is None else ceiling(below / question.unit) * question.unit
    cases = Cases(question, Memory(DEFAULT_MEMORY_LIMIT), top)
    found = cases.search(Effort(None, Budget()), WORK, None, top, None if below is None else top)
    if found.answer is not None or (found.lower <= 0 if below is None else found.lower < below):
        cause = "Coq takes teams' bounds as refutations of their model, and none was found in place"
        raise InputError("--coq", f"{cause} of this case tree; solve the problem again")
    return refutation_json(found.proof)


def _limited(roster: RosterTerms, misses: Sequence[int]) -> SplitModel:
    return replace(roster.model, rules=[*roster.model.rules, *roster.within(misses)])


def _state_least_miss(
    theorem: Theorem, roster: RosterTerms, misses: Sequence[int], proof: Json
) -> None:
    worst = max(misses, default=0)
    if not worst:
        lemma = "no_miss_below"
    elif "refutation" in proof:
        question = Capped(roster.with_misses(), (mpq(worst - 1),))
        lemma = f"least_miss {disproof(theorem, question, proof['refutation'])}"
    else:
        model = _limited(roster, [worst - 1] * len(misses))
        lemma = f"least_miss {disproof(theorem, Capped(model), _searched(model))}"
    theorem.compute(
        "least_worst_miss",
        "No teams have all of their counts nearer.",
        "forall teams, are_teams instance teams ->\n"
        f"     {integer(worst)} <= fold_right Z.max 0 (category_misses instance teams)",
        lemma,
    )


def _spread_refuted(
    roster: RosterTerms, misses: Sequence[int], bound: mpq, proof: Json | None
) -> tuple[Capped, Json]:
    if proof is None:
        question = Capped(replace(roster.model, rules=(), objectives=[roster.spread()]))
        return question, refutation_json(max(level_bounds(question), key=lambda own: own[0])[1])
    if "refutation" in proof:
        worst = mpq(max(misses, default=0))
        return Capped(roster.with_misses(roster.spread()), (worst,)), proof["refutation"]
    model = replace(_limited(roster, misses), objectives=[roster.spread()])
    return Capped(model), _searched(model, bound)


def _state_least_spread(
    theorem: Theorem, roster: RosterTerms, misses: Sequence[int], bound: mpq, proof: Json | None
) -> None:
    if proof is None or "refutation" in proof:
        misses = [max(misses, default=0)] * len(misses)
    lemma = "no_spread_below"
    if bound > 0:
        question, refutation = _spread_refuted(roster, misses, bound, proof)
        lemma = f"least_spread {disproof(theorem, question, refutation, bound, roster.shifts())}"
    theorem.compute(
        "lower_bound",
        "No teams whose categories miss by at most so much have a smaller spread than this.",
        "forall teams, are_teams instance teams ->\n"
        f"     Forall2 Z.le (category_misses instance teams) {integers(misses)} ->\n"
        f"     ({rational(bound)} <= team_spread instance teams)%Q",
        lemma,
    )


def _asked(instance: Json, claim: Json) -> tuple[Theorem, RosterTerms]:
    theorem, roster = Theorem(["Teams"]), RosterTerms(instance, claim)
    roster.define(theorem)
    k = integer(claim["k"])
    theorem.check("team_count", "The number of teams.", f"(size (proportions instance) = {k})%Z")
    if "sizes" in claim:
        fair = "fun t => share_of instance t * inject_Z (people instance)"
        sizes = f"(map inject_Z {integers(claim['sizes'])})"
        statement = f"Forall2 Qeq (map ({fair})%Q (range {k}))\n     {sizes}"
        theorem.compute("sizes_asked", "The sizes that are asked for.", statement, "same_rationals")
    return theorem, roster


def teams(instance: Json, claim: Json, proof: Json) -> Theorem:
    theorem, roster = _asked(instance, claim)
    theorem.needs.append("TeamModels")
    parts = annotated(map(roster.elements.brief, claim["parts"]))
    theorem.define("The answer.", "given_teams : list (list Z)", parts)
    words = "Everyone is in one team, the sizes are as asked, and every request is kept."
    theorem.compute("teams_given", words, "are_teams instance given_teams", "check_teams_sound")
    misses = [int(miss) for miss in claim["misses"]]
    statement = f"category_misses instance given_teams = {integers(misses)}"
    theorem.compute("misses_given", "How far each category misses.", statement, "same_integers")
    if "misses" in proof:
        _state_least_miss(theorem, roster, misses, proof["misses"])
    for key, words, figures in (
        ("loads", "Their totals of the first score.", "score_total (hd [] (scores instance))"),
        ("spreads", "Each score's spread.", "score_spread instance given_teams"),
    ):
        among = "given_teams" if key == "loads" else "(scores instance)"
        statement = (
            f"Forall2 Qeq (map ({figures}) {among})\n     {listed(map(rational, claim[key]))}%Q"
        )
        theorem.compute(f"{key}_given", words, statement, "same_rationals")
    statement = f"team_spread instance given_teams == {rational(claim['spread'])}"
    theorem.check("spread_given", "The largest of those, each in its scale.", statement)
    if "bound" in claim:
        bound = rational(claim["bound"])
        statement = (
            f"{rational(claim['spread'])} <= {bound} /\\ promised_spread instance == {bound}"
        )
        theorem.check("within_bound", "That is within the bound from Theorem 10.", statement)
    _state_least_spread(theorem, roster, misses, mpq(claim["lower_bound"]), proof.get("spread"))
    return theorem


def _requests_of(named: set[str], instance: Json) -> Json:
    def kept(column: Json) -> Json:
        cells = zip(instance["elements"], column["values"], strict=True)
        return column | {"values": [value if e in named else "" for e, value in cells]}

    return instance | {key: list(map(kept, instance.get(key, ()))) for key in ("together", "apart")}


def no_teams(instance: Json, claim: Json, proof: Json) -> Theorem:
    theorem, roster = _asked(instance, claim)
    people = roster.elements.members(claim["people"])
    theorem.define("The people whose requests conflict.", "named_people : list Z", people)
    lemma, rules = "by_obstacle", roster.model.rules
    if "refutation" in proof:
        model = replace(roster.model, rules=[rules[at] for at in proof["rules"]])
        lemma = f"no_teams {disproof(theorem, Capped(model), proof['refutation'])}"
    elif proof:
        model = RosterTerms(_requests_of(set(claim["people"]), instance), claim).model
        lemma = f"no_teams {disproof(theorem, Capped(model), _searched(model))}"
    theorem.needs += ["TeamModels"] * bool(proof)
    theorem.compute(
        "no_teams_exist",
        "No teams of the sizes that are asked for keep their requests.",
        "forall teams, ~ are_teams (requests_of named_people instance) teams",
        lemma,
    )
    return theorem
