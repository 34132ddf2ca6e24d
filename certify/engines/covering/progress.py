"""A standing as list and cover sees it: equal elements are one, and values are whole units."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from random import Random

from certify.engines.covering import checking
from certify.engines.covering.cases import CoverCase
from certify.engines.covering.mixtures import MixtureProgram
from certify.engines.covering.parts import Parts
from certify.engines.covering.prices import Filter
from certify.engines.covering.puzzle import Puzzle
from certify.engines.covering.starts import answer_of, part_of, simplest
from certify.engines.exact.memory import Memory
from certify.engines.improving.splitting import Range
from certify.engines.splitting.alike import AlikeParts
from certify.engines.splitting.capped import Capped, ceiling
from certify.engines.splitting.merging import Merged
from certify.engines.splitting.refutations import ByParts, ByWindows, PartStep, Window
from certify.engines.splitting.standing import Standing
from certify.engines.work import Effort
from certify.models.splits.model import Part

# A window, which prices each element apart, is worth so many of the checker's steps.
WINDOW_STEPS = 6_000_000


class Progress:
    """With a `goal`, the only question is whether some answer is within it."""

    def __init__(
        self, standing: Standing, question: Capped, memory: Memory, seed: int, goal: int | None
    ) -> None:
        self.standing, self.question, self.goal = standing, question, goal
        self.merged, self.random = simplest(question), Random(seed)
        self.puzzle = Puzzle(self.merged, memory)
        self._program: MixtureProgram | None = None

    @property
    def upper(self) -> int:
        return int(self.standing.values[len(self.question.caps)] / self.question.unit)

    @property
    def lower(self) -> int:
        lower = ceiling(self.standing.bound(len(self.question.caps)).value / self.question.unit)
        return lower if self.goal is None else max(lower, self.goal)

    @property
    def is_open(self) -> bool:
        j = len(self.question.caps)
        if self.question.caps != self.standing.values[:j]:
            return False
        return self.lower < self.upper and (self.goal is None or self.lower == self.goal)

    def goes_on(self, effort: Effort) -> bool:
        return self.is_open and not effort.exhausted

    def offer(self, parts: Sequence[Part]) -> None:
        self.standing.offer(answer_of(self.merged, parts))

    def refuted(self, cap: int, steps: Sequence[PartStep]) -> None:
        proof = ByParts(steps, merged=isinstance(self.merged, Merged))
        self.standing.raise_to(self.question, (cap + 1) * self.question.unit, proof)

    def refuted_by_prices(self, case: CoverCase, cap: int, sieve: Filter) -> None:
        """As a window if that is as good and as quick to check, since windows can be exported."""
        alike, row = AlikeParts.of(self.question), self.question.first_row(len(self.question.caps))
        if alike is None or sieve.knapsacks != (row,) or any(sieve.factors):
            return self.refuted(cap, [sieve.step(case.puzzle)])
        value, prices = (cap + 1) * self.question.unit, sieve.prices.tolist()
        most, size = alike.load(value) - 1, len(alike.weights)
        layers = 1 + sieve.counted * alike.sizes.most
        if size * min(most, -sieve.least.get(0, 0)) * layers > max(
            WINDOW_STEPS, 2 * checking.of_knapsacks(case, sieve)
        ):
            return self.refuted(cap, [sieve.step(case.puzzle)])
        window = Window(Range(0, most), sieve.counted, [prices[at] for at in self._lot_of])
        return self.standing.raise_to(self.question, value, ByWindows([], [window]))

    @cached_property
    def _lot_of(self) -> list[int]:
        lot_of = list(range(self.question.model.size))
        for at, lot in enumerate(self.merged.lots if isinstance(self.merged, Merged) else ()):
            for e in lot:
                lot_of[e] = at
        return lot_of

    def parts(self) -> list[Part]:
        """The best answer, in the puzzle's classes and elements."""
        classes = {kind: c for c, own in enumerate(self.merged.classes) for kind in own.kinds}
        parts = []
        for part in self.standing.answer:
            held = Counter[int]()
            for e, copies in part.held():
                held[self._lot_of[e]] += copies
            if held or not self.question.model.kinds[part.kind].optional:
                parts.append(part_of(classes[part.kind], held, part.repeats))
        return parts

    def program_for(self, case: CoverCase, *, strict: bool = False) -> MixtureProgram:
        """It knows the parts of the last one, and those of the best answer."""
        known = self._program
        if known and known.puzzle.cap == case.puzzle.cap and not strict:
            return known
        program = known.again(case, strict=strict) if known else MixtureProgram(case, strict=strict)
        program.learn_allowed(case, Parts.of(self.parts()))
        self._program = known if strict else program
        return program
