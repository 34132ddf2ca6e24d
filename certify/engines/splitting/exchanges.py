"""The exchange of Theorem 3 (Akrami, Liu, Raj and Végh).

Draw an arc u → v when u can replace v in the other set. A shortest cycle through an element t
outside S, with all its other elements in S, has no shortcut, so exchanging it keeps both sets
independent. Sets smaller than a basis count as filled up with dummies, which are never in S.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache
from itertools import zip_longest

from certify.models.matroids import IndependentSet
from certify.values.budget import Budget
from certify.values.errors import not_a_matroid


@dataclass(frozen=True)
class Exchange:
    """The first set gives `given` and takes `taken`, which holds t. A dummy t is None."""

    t: int | None
    given: list[int]
    taken: list[int]


def find_exchange(
    first: IndependentSet,
    second: IndependentSet,
    in_s: Callable[[int], bool],
    budget: Budget,
    likely: Iterable[int] = (),
) -> Exchange:
    """A (t, S)-exchangeable set for disjoint sets, of which the first has more elements in S.

    `likely` has elements to try first: the first set's in S, or the second's outside S.
    """
    for element in likely:
        ours, theirs = (first, second) if in_s(element) else (second, first)
        partner = ours.partner(element, theirs)
        if partner is not None and in_s(partner) != in_s(element):
            u, t = (element, partner) if ours is first else (partner, element)
            return Exchange(t, [u], [t])
    if found := _single_swap(first, second, in_s, budget):
        return found

    @cache
    def replaceable(element: int) -> list[int]:
        other = second if element in first.members else first
        circuit = other.circuit(element)
        return sorted(other.members) if circuit is None else circuit

    for t in sorted(second.members):
        budget.check()
        if not in_s(t) and (cycle := _shortest_cycle(t, replaceable, in_s)):
            return Exchange(t, cycle[1::2], cycle[0::2])
    # Theorem 3 rules this out for a matroid, and only an oracle is taken on trust.
    raise not_a_matroid("an exchange is missing")


def _single_swap(
    first: IndependentSet, second: IndependentSet, in_s: Callable[[int], bool], budget: Budget
) -> Exchange | None:
    """A cycle of two elements, which usually exists. Either side may be rare, so try both."""
    inside = filter(in_s, list(first.members))
    outside = (e for e in list(second.members) if not in_s(e))
    for u, t in zip_longest(inside, outside):
        budget.check()
        if u is not None:
            circuit = second.circuit(u)
            if circuit is None:
                return Exchange(None, [u], [])
            if partners := first.replacements(u, [e for e in circuit if not in_s(e)]):
                return Exchange(partners[0], [u], partners[:1])
        if t is not None:
            circuit = first.circuit(t)
            options = list(filter(in_s, first.members if circuit is None else circuit))
            if partners := second.replacements(t, options):
                return Exchange(t, partners[:1], [t])
    return None


def _shortest_cycle(
    t: int, replaceable: Callable[[int], list[int]], in_s: Callable[[int], bool]
) -> list[int] | None:
    before = {t: t}
    queue = [t]
    for current in queue:
        for reached in replaceable(current):
            if reached == t:
                cycle = [current]
                while cycle[-1] != t:
                    cycle.append(before[cycle[-1]])
                return cycle[::-1]
            if reached not in before and in_s(reached):
                before[reached] = current
                queue.append(reached)
    return None
