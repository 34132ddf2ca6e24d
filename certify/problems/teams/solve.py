"""From a roster to checked teams: deal, improve, and prove what can be proved."""

from __future__ import annotations

from contextlib import suppress
from math import inf
from typing import Any

from certify.engines.exact.memory import DEFAULT_MEMORY_LIMIT
from certify.engines.exact.search import WORK_SPENT
from certify.engines.improving.descent import SECOND, Effort
from certify.ground.budget import Budget
from certify.ground.certificate import Json
from certify.ground.errors import LimitReached
from certify.ground.numbers import text, texts
from certify.inputs import Loaded, Vector
from certify.problems.teams.dealing import first_split
from certify.problems.teams.obstacles import any_split, require_no_plain_obstacle
from certify.problems.teams.programs import TeamProgram, heaviest_first
from certify.problems.teams.request import ZERO, Amounts, Request, Split, roster_of
from certify.problems.teams.results import Teams

# Without `exact`, the work of deciding whether requests can be met that the search did not meet.
DECIDING_WORK = 5 * SECOND
# Without `exact`, the work of each proof, for up to so many choices of a part for a bundle.
PROOF_WORK, MOST_CHOICES_FOR_SPREAD, MOST_CHOICES_FOR_COUNTS = SECOND // 4, 60, 300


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
    """Teams of a table's items. `certify.partition` describes the arguments."""
    budget, request = Budget(time_limit), Request.of(roster_of(loaded, weights), k, sizes, shares)
    require_no_plain_obstacle(request)
    memory = DEFAULT_MEMORY_LIMIT if memory_limit is None else memory_limit
    solving = _Solving(request, budget, exact, memory)
    with suppress(LimitReached, KeyboardInterrupt):
        solving.improve()
    budget.report("checking")
    certificate = request.roster.issue("teams", solving.claim(), solving.proof)
    return Teams.of(request, certificate, exact=exact, hints=getattr(loaded, "hints", ()))


class _Solving:
    """`split` keeps every request, and `proof` says what cannot be better than it."""

    def __init__(self, request: Request, budget: Budget, exact: bool, memory_limit: int) -> None:
        from certify.problems.teams.search import TeamSearch, full_work  # numpy is slow to import

        self.request, self.budget, self.exact, self.memory = request, budget, exact, memory_limit
        self.proof: Json = {}
        self.lower = request.plain_bound
        self.work = full_work(request)
        self.effort, self.search = Effort(self.work, budget), TeamSearch(request)
        budget.report("evening out the counts")
        # The totals keep half of the work, however hard the counts are.
        stage = self.effort.share(self.work // 2 if request.roster.scores else self.work)
        self.split: Split = self.search.with_even_counts(first_split(request), stage)
        if not request.keeps_rules(self.split):
            if stage.interrupted:
                raise KeyboardInterrupt
            found = any_split(request, budget, memory_limit, None if exact else DECIDING_WORK)
            self.split = self.search.with_even_counts(found, Effort(self.work // 2, budget))

    def improve(self) -> None:
        """Counts come first, but an open-ended proof must not leave the totals unlevelled."""
        self._settle_counts(PROOF_WORK, MOST_CHOICES_FOR_COUNTS)
        self._level(self.effort)
        if self.exact and self._settle_counts(None, inf):
            self._level(Effort(self.work, self.budget))
        self._narrow_spread(*((None, inf) if self.exact else (PROOF_WORK, MOST_CHOICES_FOR_SPREAD)))

    def _level(self, effort: Effort) -> None:
        self.budget.report("levelling the totals")
        found, spread = (
            self.search.with_level_totals(self.split, effort),
            self.request.scaled_spread,
        )
        # Least squares may give up a little of the spread, and very long numbers were rounded.
        self.split = min(found, self.split, key=spread)
        if effort.interrupted:
            raise KeyboardInterrupt

    def _program(self, misses: list[int]) -> TeamProgram:
        self.budget.check()
        program = TeamProgram(self.request, heaviest_first(self.request), self.memory)
        program.limit_misses(misses)
        return program

    def _settle_counts(self, work: int | None, most_choices: float) -> bool:
        """Lower the worst miss until that is proved impossible. Says if the split changed."""
        request, before = self.request, self.split
        while len(request.bundles) * request.k <= most_choices and "misses" not in self.proof:
            if not (worst := max(request.misses(self.split), default=0)):
                break
            program = self._program([worst - 1] * len(request.categories))
            outcome = program.search(None, self.budget, work)
            if outcome.found:
                found = program.split_of(outcome.choices)
                self.split = self.search.with_even_counts(found, Effort(PROOF_WORK, self.budget))
            elif outcome.lower > 0:
                self.proof["misses"] = program.proof_of(outcome)
            elif outcome.stopped == WORK_SPENT:
                break
            else:
                raise LimitReached(outcome.stopped)
        return self.split is not before

    def _narrow_spread(self, work: int | None, most_choices: float) -> None:
        request = self.request
        while len(request.bundles) * request.k <= most_choices:
            if (spread := request.scaled_spread(self.split)) == self.lower:
                return
            program = self._program(misses := request.misses(self.split))
            program.measure_spread()
            outcome = program.search(self.split, self.budget, work)
            if outcome.upper * program.model.unit < spread:
                self.split = program.split_of(outcome.choices)
            # A proof must be about the misses of the answer, so if they have fallen, it is redone.
            if request.misses(self.split) == misses:
                if (lower := outcome.lower * program.model.unit) > self.lower:
                    self.proof["spread"], self.lower = program.proof_of(outcome), lower
                return

    def claim(self) -> Json:
        request, roster = self.request, self.request.roster
        parts: list[list[str]] = [[] for _ in request.shares]
        for name, part in zip(roster.elements, self.split):
            parts[part].append(name)
        loads = [request.loads(score, self.split) for score in roster.scores]
        spread, bound = request.scaled_spread(self.split), request.theorem_bound()
        claim = request.asked | {
            "parts": parts,
            "misses": texts(request.misses(self.split)),
            "loads": texts(loads[0] if loads else [ZERO] * request.k),
            "spreads": texts(map(request.spread, loads)),
            "spread": text(spread),
            "lower_bound": text(self.lower),
        }
        return claim | ({"bound": text(bound)} if loads and spread <= bound else {})
