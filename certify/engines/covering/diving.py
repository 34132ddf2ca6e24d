"""An answer by rounding: take what the mixture favours, solve again, and search at the end."""

from __future__ import annotations

from random import Random

import numpy as np

from certify.engines.covering.cases import CoverCase
from certify.engines.covering.mixtures import MixtureProgram, PartMixture
from certify.engines.covering.parts import TooManyParts
from certify.engines.covering.trees import Tree
from certify.engines.work import SECOND, Effort
from certify.models.splits.model import Part

# At first one in so many of the mixture's parts is taken at a time; after a dead end, fewer.
BOLDNESS = 24
# Amounts are shaken by up to this much, so that a second dive takes another way.
SHAKE = 1 / 4
# The work of a tree for what is left at a dead end; and how often it starts further back.
ENDGAME_WORK, ENDGAMES = SECOND // 8, 4
# With more parts to a round than this, it is enough that the mixture keeps most of its slack.
MANY_PARTS, SLACK_KEPT = 100, 0.8


class Dive:
    """It can be put aside and taken up again, until it `is_over`, with a `solution` or without."""

    def __init__(self, case: CoverCase, program: MixtureProgram, random: Random) -> None:
        self.program, self.random = program, random
        self.solution: tuple[Part, ...] | None = None
        self.is_over = False
        self._case, self._caution = case, BOLDNESS
        # The cases so far whose mixtures hold everything.
        self._path: list[tuple[CoverCase, PartMixture]] = []

    def advance(self, effort: Effort) -> None:
        try:
            while not self.is_over and not effort.exhausted:
                self._step(effort)
        except TooManyParts:
            self.is_over = True

    def _step(self, effort: Effort) -> None:
        case = self._case
        if solution := case.solution():
            self.solution, self.is_over = solution, True
            return
        if 3 * np.count_nonzero(case.most) < 2 * self.program.elements - 30:
            self.program = self.program.again(case)
        last = self._path[-1][1] if self._path else None
        enough = (
            None
            if last is None
            else last.spare * (SLACK_KEPT if len(last.parts) > MANY_PARTS else 1)
        )
        if (mixture := self.program.solve(case, effort, enough=enough)) is None:
            self.is_over = not effort.exhausted
        elif mixture.is_whole and (parts := self._favoured(case, mixture)):
            self._path.append((case, mixture))
            self._case = case.after(parts).sifted()
        elif (
            last
            and len(case.taken) - len(self._path[-1][0].taken) > 1
            and self._caution < 2 * len(last.parts)
        ):
            self._caution *= 3
            self._case = self._path.pop()[0]
            if not self.program.serves(self._case):
                self.program = self.program.again(self._case)
        else:
            self._search_back(effort)
            self.is_over = True

    def _favoured(self, case: CoverCase, mixture: PartMixture) -> list[Part]:
        """Nearly all of each part that repeats; or else whole ones, or the largest fractions."""
        amounts = mixture.amounts + 1e-6
        repeats = np.maximum(0, np.floor(amounts) - (amounts.max(initial=0) >= 3)).astype(int)
        wanted = int(np.count_nonzero(repeats))
        if not wanted:
            shaken = amounts + [SHAKE * self.random.random() for _ in amounts]
            wanted = max(1, len(amounts) // self._caution)
            order, repeats = np.argsort(-shaken, kind="stable")[: 3 * wanted], repeats + 1
        else:
            order = np.flatnonzero(repeats)
        most, counts, parts = case.most.copy(), list(case.counts), list[Part]()
        for p in order.tolist():
            part = mixture.parts.part(p)
            times = min([repeats[p], counts[part.kind], *(most[e] // n for e, n in part.held())])
            if times and len(parts) < wanted:
                parts.append(part._replace(repeats=int(times)))
                counts[part.kind] -= int(times)
                for e, copies in part.held():
                    most[e] -= copies * times
        return parts

    def _search_back(self, effort: Effort) -> None:
        """Give back ever more of the last parts, while a tree shows the rest to be hopeless."""
        taken, first = list(self._case.taken), self._path[0][0] if self._path else self._case
        del taken[: len(first.taken)]
        for endgame in range(ENDGAMES):
            back = 4 << endgame
            while taken and back:
                given = min(back, (part := taken.pop()).repeats)
                taken += [part._replace(repeats=part.repeats - given)] * (given < part.repeats)
                back -= given
            if not taken:
                return
            case = first.after(taken).sifted()
            tree = Tree(case)
            tree.grow(effort.share(ENDGAME_WORK))
            self.solution = tree.solution
            if tree.open or self.solution:
                return
