"""Theorem 16: prefixes in a uniform matroid within one weight, in a single pass."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from gmpy2 import mpq

from certify.engines.lp.program import ONE, ZERO
from certify.problems.rounding.walk import Walk
from certify.values.errors import InputError
from certify.values.numbers import nonnegative, rational, show


class _Item(NamedTuple):
    element: int
    weight: mpq
    value: mpq
    cost: mpq = ZERO


def _ends(old: _Item, new: _Item) -> list[tuple[mpq, mpq]]:
    """The changes to both values that keep their load and push one of them to 0 or 1."""
    # With two zero weights every change keeps the load, so keep the sum instead.
    up, down = (new.weight, old.weight) if old.weight or new.weight else (ONE, ONE)
    ends = []
    for sign, old_room, new_room in (1, 1 - old.value, new.value), (-1, old.value, 1 - new.value):
        step = old_room / up if old_room * down <= new_room * up else new_room / down
        ends.append((sign * step * up, -sign * step * down))
    return ends


def _steps(items: Iterable[_Item], keep_count: bool) -> Iterator[list[tuple[int, mpq]]]:
    """The new values after each item. At most one item is ever left fractional.

    Its value is a prefix's load over its weight, so denominators do not pile up.
    """
    old: _Item | None = None
    surplus = ZERO
    for new in items:
        if new.value.denominator == 1:
            yield [(new.element, new.value)]
        elif old is None:
            old = new
        else:
            first, second = _ends(old, new)
            if keep_count:
                du, dv = first if 0 <= surplus + first[0] + first[1] < 1 else second
                surplus += du + dv
            else:
                ranked = (
                    (old.cost * u + new.cost * v, abs(u) + abs(v), u, v) for u, v in (first, second)
                )
                _, _, du, dv = min(ranked)
            u, v = old.value + du, new.value + dv
            yield [(old.element, u), (new.element, v)]
            left = [item._replace(value=z) for item, z in ((old, u), (new, v)) if 0 < z < 1]
            old = left[0] if left else None
    if old is not None:
        # With the count kept, the last fraction is exactly the surplus.
        up = not keep_count and (old.cost < 0 if old.cost else 2 * old.value > 1)
        yield [(old.element, ONE if up else ZERO)]


def round_in_one_pass(walk: Walk, weights: Sequence[mpq]) -> None:
    """Without a matroid there is no count to keep, so each step takes its cheaper end."""
    costs = walk.model.costs
    items = [_Item(e, weights[e], walk.point[e], costs[e]) for e in walk.fractional()]
    for values in _steps(items, keep_count=walk.model.matroid is not None):
        walk.budget.check()
        walk.rounds.append(walk.move(values))


def round_stream(pairs: Iterable[tuple[Any, Any]]) -> Iterator[tuple[int, bool]]:
    """Theorem 16 on a stream of pairs (weight, x), whose x sum to a whole number r.

    Yields (position, chosen) as soon as each is decided: after any pair, at most one position is
    still open. Exactly r are chosen, and the load of every prefix is within the largest weight of
    x's. No certificate is made; `wrap_rounding` gives one.

    >>> sorted(round_stream([(3, "1/2"), (1, "1/2"), (2, 1)]))
    [(0, False), (1, True), (2, True)]
    """

    def items() -> Iterator[_Item]:
        total = ZERO
        for position, (weight, share) in enumerate(pairs):
            value = rational(share, f"x[{position}]")
            if not 0 <= value <= 1:
                raise InputError(f"x[{position}]", f"must be from 0 to 1, found {show(value)}")
            total += value
            yield _Item(position, nonnegative(weight, f"weights[{position}]"), value)
        if total.denominator != 1:
            raise InputError("x", f"must sum to a whole number, found {show(total)}")

    for values in _steps(items(), keep_count=True):
        yield from ((position, bool(z)) for position, z in values if z.denominator == 1)
