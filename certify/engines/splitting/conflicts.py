"""Rules that cannot all be kept, narrowed down to the few in conflict."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from certify.engines import tariffs
from certify.engines.exact.memory import Memory
from certify.engines.exact.proof import Fact, Rank, Sum
from certify.engines.splitting.capped import Capped
from certify.engines.splitting.cases import Cases, choice_count
from certify.engines.splitting.levels import homeless, homeless_proof
from certify.engines.splitting.merging import Merged, merged_if_smaller
from certify.engines.splitting.programs import SplitProgram
from certify.engines.splitting.refutations import ByCases, Disproof
from certify.engines.work import SECOND, Effort
from certify.models.splits.model import Answer, Overall, Rule, SplitModel
from certify.values.errors import LimitReached

# The work of all attempts to do without some of the rules.
NARROWING_WORK = 2 * SECOND
# One attempt gets one in so many units of what is left, lest a hard one starve the rest.
ATTEMPT_DIVISOR = 4
# Up to so many choices, a case tree is quicker than loading an LP solver.
FEW_CHOICES = 40


class Conflict(Exception):
    """No answer keeps these rules, and the `elements` are those that are known to be the cause."""

    def __init__(self, rules: Sequence[int], proof: Disproof, elements: Sequence[int] = ()) -> None:
        super().__init__(rules)
        self.rules, self.proof, self.elements = rules, proof, elements


def _with_only(model: SplitModel, rules: Sequence[int]) -> Capped:
    return Capped(replace(model, rules=[model.rules[at] for at in rules], objectives=()))


def overfull(model: SplitModel, elements: Sequence[int]) -> Conflict:
    """The parts together hold fewer of these elements, by their rank, than there are."""
    program = SplitProgram(_with_only(model, []))
    ranks: list[tuple[Fact, int]] = [(Rank(p, elements), 1) for p in range(len(program.kinds))]
    placed = ((program.element_rows[e], -1) for e in elements)
    return Conflict([], ByCases(program, Sum([*ranks, *placed])), elements)


class Deciding:
    def __init__(self, model: SplitModel, memory: Memory, effort: Effort) -> None:
        self.model, self.memory, self.effort = model, memory, effort

    def require_no_plain_conflict(self) -> None:
        """Raise for what one element or one rule shows."""
        model, whole = self.model, Capped(self.model)
        if found := homeless(whole):
            rules, element = found
            raise Conflict(rules, homeless_proof(_with_only(model, rules), element), [element])
        parts = sum(kind.count for kind in model.kinds)
        for at, rule in enumerate(model.rules):
            if isinstance(rule, Rule) and rule.kinds is None and not rule.column.is_signed:
                mean = whole.whole_total(rule.column) * rule.column.unit / parts
                is_short = whole.is_closed_system and not rule.or_zero and mean < (rule.least or 0)
                if is_short or (rule.most is not None and mean > rule.most):
                    self._try([at], SECOND)

    def decide(self, broken: Sequence[int], work: int | None) -> Answer:
        """A valid answer. Raises `Conflict`, or `LimitReached` if neither is found.

        The search begins with the rules that an answer has `broken`, and takes in their neighbours.
        """
        everything = list(range(len(self.model.rules)))
        for rules in self._growing(broken):
            self._try(rules, SECOND // 2)
        found = self._try(everything, work)
        if found is None:
            raise LimitReached("no split that keeps every rule was found, and none is ruled out")
        return found

    def _growing(self, broken: Sequence[int]) -> Iterator[list[int]]:
        model, touching = self.model, defaultdict(list)
        general, members = set(), {}
        for at, rule in enumerate(model.rules):
            if isinstance(rule, Overall) or len(rule.column.elements) == model.size:
                general.add(at)
                continue
            members[at] = rule.column.elements
            for e in members[at]:
                touching[e].append(at)
        near, tried = set(broken) - general, 0
        while len(near | general) < len(model.rules):
            wider = {other for at in near for e in members[at] for other in touching[e]} | near
            if len(near) >= 2 * tried or wider == near:
                yield sorted(near | general)
                tried = len(near)
            if wider == near:
                return
            near = wider

    def _try(self, rules: list[int], work: int | None) -> Answer | None:
        """An answer that keeps these rules, if one is found. Raises if there is none."""
        found = self._decided(rules, work, self.effort)
        if not isinstance(found, Conflict):
            return found
        effort = self.effort.share(NARROWING_WORK)
        # Do without half of the rules at a time, then a quarter, and at last one.
        for size in (2**power for power in reversed(range(len(rules).bit_length()))):
            for end in range(len(found.rules), 0, -size):
                if not effort.exhausted:
                    fewer = [*found.rules[: max(0, end - size)], *found.rules[end:]]
                    attempt = self._decided(fewer, (effort.left or 0) // ATTEMPT_DIVISOR, effort)
                    found = attempt if isinstance(attempt, Conflict) else found
        raise found

    def _decided(
        self, rules: list[int], work: int | None, effort: Effort
    ) -> Conflict | Answer | None:
        whole = _with_only(self.model, rules)
        question = merged_if_smaller(whole)
        entries = sum(len(column.elements) for column in whole.model.columns)
        effort.spend(tariffs.POSING(whole.model.size + entries, choice_count(question)))
        if choice_count(question) > FEW_CHOICES:
            from certify.engines.splitting.shares import Shares

            if (shared := Shares(question).solve(effort)) and shared.lower is None:
                return Conflict(rules, shared.proof._replace(merged=isinstance(question, Merged)))
        try:
            found = Cases(question, Memory(self.memory.limit)).search(effort, work)
        except LimitReached:
            return None
        return (
            Conflict(rules, found.proof)
            if found.answer is None and found.lower > 0
            else found.answer
        )
