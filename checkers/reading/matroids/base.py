"""A matroid as the checker sees it: a stack of independent elements."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from functools import partial

from checkers.reading.nodes import Node


class Matroid(ABC):
    """Elements are indices. Questions are relative to the stack: pushing a set contracts it."""

    _charge: Callable[[int], None] | None = None

    def charge_to(self, node: Node) -> None:
        """From now on, its tests come out of this certificate's budget."""
        self._charge = partial(node.budget.spend, node)

    def spend(self, steps: int) -> None:
        if self._charge:
            self._charge(steps)

    @abstractmethod
    def extend(self, elements: Iterable[int]) -> list[int]:
        """Push, in turn, each element that keeps the stack independent, and return those.

        The elements must be distinct and not on the stack.
        """

    @abstractmethod
    def retract(self, pushed: list[int]) -> None:
        """Take off these elements, which are the top of the stack."""

    def greedy(self, order: Iterable[int]) -> list[int]:
        """The greedy algorithm's choice from distinct elements."""
        taken = self.extend(order)
        self.retract(taken)
        return taken

    def rank(self, subset: Iterable[int]) -> int:
        return len(self.greedy(subset))

    def independent(self, subset: Iterable[int]) -> bool:
        members = list(subset)
        return self.rank(members) == len(members)


class Stepwise(Matroid):
    """A matroid that works one element at a time."""

    @abstractmethod
    def push(self, element: int) -> bool:
        """Put an element on the stack if the stack stays independent, and say whether it did."""

    @abstractmethod
    def pop(self, element: int) -> None:
        """Take off the top of the stack, which is `element`."""

    def steps(self, offered: list[int]) -> int:
        """Of pushing these, apart from what `push` spends itself."""
        return 4 * len(offered)

    def extend(self, elements: Iterable[int]) -> list[int]:
        offered = list(elements)
        self.spend(self.steps(offered))
        return list(filter(self.push, offered))

    def retract(self, pushed: list[int]) -> None:
        for element in reversed(pushed):
            self.pop(element)
