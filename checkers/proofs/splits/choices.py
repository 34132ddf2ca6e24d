"""The variables of a question's integer program."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from checkers.proofs.splits.questions import Question
from checkers.proofs.trees.program import CELLS_PER_ROW
from checkers.reading.models import Rule
from checkers.reading.nodes import Node


class Part(NamedTuple):
    """Its variables: the choice for each element, its guard if it has one, and a flag per size."""

    choices: dict[int, int]
    guard: list[int]
    sized: dict[int, int]


class Choices:
    """Numbers them in the order of the page. Choice c runs up to `bounds[c]`.

    `on` has each rule's flags by part, and `misses` the same for each rule of each objective.
    """

    def __init__(self, node: Node, question: Question, leaders: int) -> None:
        self._node, self._budget, self._model = node, node.budget, question.model
        self.bounds: list[int] = []
        self.parts: list[Part] = []
        self.of_class: list[range] = []
        model, goals = question.model, question.goals
        self._require_room(question, leaders)
        self._add_parts()
        self.on = [
            self._choices(rule, 1) if isinstance(rule, Rule) and rule.or_zero else {}
            for rule in model.rules
        ]
        for own, sizes in zip(self.of_class, question.sizes if model.has_mean() else ()):
            for p in own:
                for size in range(sizes.least, sizes.most + 1):
                    self.parts[p].sized[size] = self._choice(1)
        self.misses = [
            [self._choices(rule, max(0, goal.cap)) for rule in own.rules if own.type == "misses"]
            for own, goal in zip(model.objectives, goals)
        ]

    def _require_room(self, question: Question, leaders: int) -> None:
        """For all but the rows of rules and objectives, each of which counts its own."""
        model, cells = question.model, 2 * CELLS_PER_ROW * len(question.model.copies)
        for kind, sizes in zip(model.kinds, question.sizes):
            held = len(model.copies if kind.only is None else kind.only)
            own = 4 * held + (2 * held + 2 * CELLS_PER_ROW) * kind.optional + CELLS_PER_ROW
            if model.has_mean():
                own += 2 * held + 6 * max(0, sizes.most - sizes.least + 1) + 4 * CELLS_PER_ROW
            numbering = min(held, leaders) * (min(held, leaders) // 2 + 2 + CELLS_PER_ROW)
            cells += kind.number * own + (kind.number - 1) * numbering + leaders
        self._budget.hold(self._node, cells)

    def _choice(self, bound: int) -> int:
        self.bounds.append(bound)
        return len(self.bounds) - 1

    def _choices(self, rule: Rule, bound: int) -> dict[int, int]:
        """A new one for each part that the rule is for."""
        parts = self.parts_of(rule.kinds)
        self._budget.hold(self._node, 2 * len(parts))
        return {p: self._choice(bound) for p in parts}

    def parts_of(self, classes: Sequence[int]) -> list[int]:
        parts = [p for own in classes for p in self.of_class[own]]
        self._budget.spend(self._node, len(parts))
        return parts

    def _add_parts(self) -> None:
        bounds = [min(copies.each, copies.most) for copies in self._model.copies]
        for kind in self._model.kinds:
            held = range(len(bounds)) if kind.only is None else sorted(kind.only)
            self.of_class.append(range(len(self.parts), len(self.parts) + kind.number))
            for _ in range(kind.number):
                self.parts.append(Part({e: self._choice(bounds[e]) for e in held}, [], {}))
        for kind, own in zip(self._model.kinds, self.of_class):
            for p in own if kind.optional else ():
                self.parts[p].guard.append(self._choice(1))
