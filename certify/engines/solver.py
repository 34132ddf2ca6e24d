"""Any model of a split: start, improve and prove, one objective after another.

Each method is chosen by what the model has. All work on one `Standing`.
"""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from certify.engines.closing import Gap
from certify.engines.exact.memory import DEFAULT_MEMORY_LIMIT, Memory
from certify.engines.splitting.alike import AlikeParts
from certify.engines.splitting.capped import Capped
from certify.engines.splitting.cases import Cases, choice_count
from certify.engines.splitting.conflicts import Deciding, overfull
from certify.engines.splitting.edmonds import Overfull
from certify.engines.splitting.guaranteed import Method
from certify.engines.splitting.levels import level_bounds
from certify.engines.splitting.merging import merged_if_smaller
from certify.engines.splitting.numbers_of_parts import by_rank, counts_parts, with_at_most
from certify.engines.splitting.standing import Standing
from certify.engines.splitting.starts import first_splits
from certify.engines.splitting.structure import open_choices, overlap_matching
from certify.engines.work import SECOND, Effort
from certify.models.splits.model import ZERO, Answer, SplitModel
from certify.models.splits.tally import Tally
from certify.parallel.workers import Pool
from certify.values.budget import Budget
from certify.values.errors import LimitReached

if TYPE_CHECKING:
    from certify.engines.covering.search import Covering

# The work of a search, which grows with the elements: a compromise between waiting and gaining.
WORK, WORK_PER_ELEMENT, MOST_WORK = 9 * SECOND // 4, 200, 20 * SECOND
# Without `exact`, the work of deciding whether rules can be kept that the search did not keep.
DECIDING_WORK = 5 * SECOND
# The work of a search by prices that has no time limit and need not be exact.
PRICING_WORK = 5 * SECOND
# Without `exact`, the work of a case tree, for up to so many choices of a part for an element.
PROOF_WORK, MOST_CHOICES = SECOND // 4, 300
# Up to so many choices, a case tree is quicker than any search; and up to so many, likely to end.
TINY, WITHIN_REACH = 24, 400
# Where the rules leave few of them open, a case tree is quick for up to so many choices.
MOST_SETTLED = 3000
# For up to so many elements, a case tree may find the fewest parts.
FEW_ELEMENTS = 60
# A search by prices is for programs of up to so many choices.
MOST_PRICED = 200_000
# Without `exact`, list and cover is for so many distinct elements, and has this much work to bound.
MOST_COVERED, COVERING_WORK = 1000, 3 * SECOND // 2
# A spread over more elements is seldom proved in that work, and gets only some of it.
LIKELY_COVERED = 50
# So few are nearly always proved, and worth a longer wait.
MOSTLY_COVERED = 40
# From so many copies of an element on average, answers start as patterns and stay so.
MANY_COPIES = 20


@dataclass(frozen=True)
class Manner:
    """How to search. `method` makes the first split, wherever the paper's theorems apply."""

    exact: bool = False
    memory_limit: int | None = None
    method: Method = "sweep"
    seed: int = 0
    pool: Pool | None = None

    def memory(self) -> Memory:
        return Memory(DEFAULT_MEMORY_LIMIT if self.memory_limit is None else self.memory_limit)


def solve(
    model: SplitModel, budget: Budget, manner: Manner, hint: Answer = (), known: Answer = ()
) -> Standing:
    """It has an answer. Raises `Conflict` if there is none, or `LimitReached` if none was found.

    It starts from `hint`, which may place only some elements, and ends no worse than `known`.
    The standing's model may leave out parts that no best answer uses.
    """
    solver = Solver(Standing(model), budget, manner)
    if known:
        solver.standing.offer(known)
    solver.find_any(hint)
    if counts_parts(model) and not model.copies and (model.matroid or model.size <= FEW_ELEMENTS):
        # A case tree has choices for every part on offer, so offer no more than can be best.
        fewer = with_at_most(
            model, sum(part.repeats for part in max(solver.standing.answer, known, key=len))
        )
        answer, solver = solver.standing.answer, Solver(Standing(fewer), budget, manner)
        solver.standing.offer(answer, is_valid=True)
    solver.improve()
    return solver.standing


def _suits_prices(question: Capped) -> bool:
    """Among alike parts, a search by prices would repeat itself."""
    from certify.engines.costing.choosing import is_priced

    is_symmetric = 2 * len(question.classes) <= sum(own.parts for own in question.classes)
    return not is_symmetric and is_priced(question) and choice_count(question) <= MOST_PRICED


class Solver:
    def __init__(self, standing: Standing, budget: Budget, manner: Manner) -> None:
        self.standing, self.model, self.manner = standing, standing.model, manner
        self.budget, self.effort = budget, Effort(None, budget)
        self.work = min(MOST_WORK, WORK + WORK_PER_ELEMENT * self.model.size)
        # For each objective, the earlier values at which it had its counted work.
        self._settled: dict[int, Capped] = {}
        self._coverings: dict[Capped, Covering | None] = {}
        self._searches = 0
        self._hint: Answer = ()

    def find_any(self, hint: Answer) -> None:
        standing, model = self.standing, self.model
        self._hint = hint
        deciding = Deciding(model, self.manner.memory(), self.effort)
        broken: list[int] = []
        if self._has_many_copies and model.objectives and not hint and self._by_patterns():
            return
        try:
            for start in first_splits(
                model, hint, self._unhurried, self.manner.method, self.manner.seed
            ):
                if standing.offer(start) or standing.best:
                    return
                deciding.require_no_plain_conflict()
                self.budget.report("meeting the rules")
                start = self._arranged(Capped(replace(model, objectives=())), start, self.work // 2)
                if standing.offer(start):
                    return
                broken = [at for what, at in Tally(model, start).faults() if what == "rule"]
        except Overfull as crowd:
            raise overfull(model, crowd.elements) from None
        if standing.best:
            return
        if self.effort.interrupted:
            raise LimitReached("interrupted")
        deciding.require_no_plain_conflict()
        self.budget.report("deciding whether the rules can be kept")
        standing.offer(deciding.decide(broken, None if self.manner.exact else DECIDING_WORK))

    @property
    def _has_many_copies(self) -> bool:
        return (
            sum(own.least for own in self.model.copies or ()) >= MANY_COPIES * self.model.size > 0
        )

    def _by_patterns(self) -> bool:
        from certify.engines.covering.starts import by_patterns

        effort = Effort(self.work, self._unhurried)
        start = by_patterns(self.model, self.manner.memory(), self.manner.seed, effort)
        return start is not None and self.standing.offer(start)

    @property
    def _unhurried(self) -> Budget:
        """A first split without a matroid is quick, and is better than none at a time limit."""
        return self.budget if self.model.matroid else Budget()

    def improve(self) -> None:
        """Limits and Ctrl-C keep what is found. Every objective has its turn before any proof."""
        standing, objectives = self.standing, range(len(self.model.objectives))
        with suppress(LimitReached, KeyboardInterrupt):
            work = SECOND
            while not self.effort.exhausted:
                fresh = (j for j in objectives if self._settled.get(j) is not standing.question(j))
                unproved = (j for j in objectives if self.manner.exact and not standing.closed(j))
                if (j := next(fresh, None)) is not None:
                    self._settled[j] = standing.question(j)
                    self._settle(j)
                elif (j := next(unproved, None)) is not None:
                    self._prove(j, work)
                    work *= 2
                else:
                    break
        for j in objectives:
            self._bound(j)

    def _bound(self, j: int) -> None:
        question = self.standing.question(j)
        if not self.standing.closed(j) or question.last.type == "spread":
            for value, proof in level_bounds(question):
                self.standing.raise_to(question, value, proof)

    def _is_open(self, question: Capped) -> bool:
        j = len(question.caps)
        is_current = question is self.standing.question(j)
        return is_current and not self.standing.closed(j) and not self.effort.exhausted

    def _settle(self, j: int) -> None:
        """A counted amount of work on one objective."""
        question = self.standing.question(j)
        self._bound(j)
        alike = AlikeParts.of(question) if self._is_open(question) else None
        if alike:
            self._gap(alike).count()
        is_settled = choice_count(question) <= MOST_SETTLED and open_choices(self.model) <= TINY
        if self._is_open(question) and is_settled:
            self._by_cases(question, PROOF_WORK)
        if self._is_open(question) and question.last.type == "total":
            self._relabel()
            if not j and counts_parts(self.model) and (bound := by_rank(question, self.budget)):
                self.standing.raise_to(question, *bound)
        if self._is_open(question) and question.last.type == "total":
            self._by_shares(question)
        if self._is_open(question) and alike and alike.only_sizes:
            self._gap(alike).close(self.effort)
        work = self.work
        if self._is_open(question) and question.last.measures and not (alike and alike.only_sizes):
            work = self._by_covering(question)
        # Even at its bound, the worst of several spreads leaves the others to be levelled.
        if self._is_open(question) or (
            question.last.measures[1:] and j == len(self.model.objectives) - 1
        ):
            self._by_arranging(question, work // (1 if question.last.measures else 2))
        if self._is_open(question) and alike and not alike.only_sizes:
            self._gap(alike).close(self.effort.share(self.work // 2))
        if self._is_open(question) and not alike:
            is_timed = self.budget.time_limit is not None and not self.manner.exact
            self._by_prices(question, self.effort if is_timed else self.effort.share(PRICING_WORK))
        if self._is_open(question) and choice_count(merged_if_smaller(question)) <= MOST_CHOICES:
            self._by_cases(question, PROOF_WORK)

    def _prove(self, j: int, work: int) -> None:
        """One round of the search for the optimum, with about this much work for each method."""
        question = self.standing.question(j)
        if alike := AlikeParts.of(question):
            self._gap(alike).close(self.effort, exact=True, pool=self.manner.pool)
        elif not self._by_prices(question, self.effort, exact=True):
            if covering := self._covering(question):
                covering.prove(self.effort, work, self.manner.pool)
            can_cover = bool(covering and covering.climbing.can_prove)
            is_large = choice_count(merged_if_smaller(question)) > WITHIN_REACH
            if is_large and self._is_open(question) and not (covering and covering.mends_well):
                self._by_arranging(question, work // 8 if can_cover else work)
            if self._is_open(question) and not (can_cover and is_large):
                self._by_cases(question, work // 8 if can_cover else work if is_large else None)
            if is_large or can_cover:
                return
        if self._is_open(question):
            raise LimitReached("no method can close the gap")

    def _relabel(self) -> None:
        """Parts that were alike until now take the names of the hint's that they are most like."""
        answer, hint = self.standing.answer, self._hint
        if hint and all(kind.count == 1 for kind in self.model.kinds):
            kinds = {
                p: hint[q].kind for p, q in overlap_matching(answer, hint, lambda *_: True).items()
            }
            spare = iter(sorted(set(range(len(self.model.kinds))) - set(kinds.values())))
            renamed = (
                part._replace(kind=kinds[p] if p in kinds else next(spare))
                for p, part in enumerate(answer)
            )
            self.standing.offer(sorted(renamed, key=lambda part: part.kind))

    def _gap(self, alike: AlikeParts) -> Gap:
        return Gap(self.standing, alike, memory=self.manner.memory(), seed=self.manner.seed)

    def _covering(self, question: Capped) -> Covering | None:
        from certify.engines.covering.search import Covering

        if question not in self._coverings:
            memory, seed = self.manner.memory(), self.manner.seed
            self._coverings[question] = Covering.of(self.standing, question, memory, seed)
        return self._coverings[question]

    def _by_covering(self, question: Capped) -> int:
        """Returns the work that is left for arranging."""
        size, work = merged_if_smaller(question).model.size, self.work
        is_apt = size <= MOST_COVERED and not _suits_prices(question)
        if not (covering := self._covering(question) if is_apt else None):
            return work
        if covering.mends_well or not covering.is_priced:  # a fair answer first, if time is short
            self._by_arranging(question, work // (8 if covering.mends_well else 24))
        is_likely = covering.is_priced or size <= LIKELY_COVERED
        covering.settle(stage := self.effort.share(COVERING_WORK // (1 if is_likely else 4)))
        if covering.mends_well:
            covering.mend(self.effort.share(work * 3 // 4 - stage.spent // 2))
        if size <= MOSTLY_COVERED and (covering.mends_well or self._has_many_copies):
            covering.climbing.climb(
                self.effort.share(COVERING_WORK * (3 if covering.mends_well else 1))
            )
        if not self._is_open(question):
            # A bound that takes no search is one coarse measure's, and leaves the others free.
            proof = self.standing.bound(len(question.caps)).proof
            return work if proof is None or getattr(proof, "plain", False) else work // 8
        if covering.mends_well:
            return work // 16
        return work // 16 if self._has_many_copies else max(work // 2, work - stage.spent)

    def _arranged(self, question: Capped, start: Answer, work: int) -> Answer:
        from certify.engines.arranging.arrangement import LayoutTooLarge  # numpy is slow to import
        from certify.engines.arranging.search import Arranging

        j, seed = len(question.caps), self.manner.seed * 1000 + self._searches
        self._searches += 1
        lower = self.standing.bound(j).value if question.model.objectives else ZERO
        try:
            return Arranging(question, start, seed).improved(self.effort.share(work), lower)
        except LayoutTooLarge:
            return start

    def _by_arranging(self, question: Capped, work: int) -> None:
        self.budget.report(f"lowering the {question.last.name}")
        self.standing.offer(self._arranged(question, self.standing.answer, work))

    def _by_shares(self, question: Capped) -> None:
        from certify.engines.splitting.shares import Shares

        self.budget.report("bounding")
        if (shared := Shares(question).solve(self.effort)) and shared.lower is not None:
            self.standing.raise_to(question, shared.lower, shared.proof)
            if shared.answer is not None:
                self.standing.offer(shared.answer)

    def _by_prices(self, question: Capped, effort: Effort, *, exact: bool = False) -> bool:
        """Whether the question suits this method."""
        if not _suits_prices(question):
            return False
        from certify.engines.costing.choosing import Choosing
        from certify.engines.costing.incumbent import Incumbent
        from certify.engines.costing.search import Search
        from certify.engines.splitting.programs import SplitProgram

        incumbent = Incumbent(self.standing, Choosing(SplitProgram(question)))
        Search(incumbent, self.manner.memory(), exact=exact, seed=self.manner.seed).run(effort)
        return True

    def _by_cases(self, question: Capped, work: int | None) -> None:
        standing, top = self.standing, self.standing.values[len(question.caps)]
        cases = Cases(merged_if_smaller(question), self.manner.memory(), top)
        found = cases.search(self.effort, work, standing.answer, top)
        if found.answer is not None:
            standing.offer(found.answer)
        standing.raise_to(question, found.lower, found.proof)
        if found.stopped:
            raise LimitReached(found.stopped)
