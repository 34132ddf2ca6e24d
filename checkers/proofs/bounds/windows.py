"""Bounds on a makespan or a spread by counting and prices. See docs/format/equitable.md."""

from __future__ import annotations

from collections.abc import Callable
from itertools import accumulate
from typing import NamedTuple

from gmpy2 import mpq

from checkers.display import shown
from checkers.proofs.bounds.prices import Knapsacks, Range
from checkers.reading.nodes import Node
from checkers.refusals import Invalid


class Loads(NamedTuple):
    """Each element goes to one of k parts. Its weight is so many units, and not negative."""

    weights: list[int]
    unit: mpq
    k: int
    sizes: Callable[[], Range]  # how many elements a part can have


def refute_by_windows(proof: Node, loads: Loads, threshold: int, *, spread: bool) -> None:
    """Returns only if no split has a makespan, or a spread, of at most `threshold` units."""
    k, total = loads.k, sum(loads.weights)
    lightest, heaviest = _by_counting(proof["heaviest"], loads)
    knapsacks = Knapsacks()
    windows = [_by_prices(window, loads, knapsacks) for window in proof["windows"].items()]
    # The least load is from `first` to `lightest`, and the greatest is at most `top`.
    if spread:
        first = max(0, heaviest - threshold, -(((k - 1) * threshold - total) // k))
        top = (total + (k - 1) * threshold) // k
    else:
        first, top = max(0, total - (k - 1) * threshold), threshold
    for least, most in windows:
        if least <= first and most >= top:
            return
        if least <= first and spread:
            first = max(first, most - threshold + 1)
    if first <= lightest and heaviest <= top:
        message = f"nothing rules out a split whose least load is {shown(first * loads.unit)}"
        raise Invalid("bound-open", proof, message)


def _by_counting(counts: Node, loads: Loads) -> tuple[int, int]:
    """Some load is at most the first number, and some load at least the second.

    Let t = q·k + j with j from 1 to k. The j parts with most of the t heaviest elements hold
    j·(q + 1) of them or more, and so at least the weight of the lightest that many.
    """
    k, total = loads.k, sum(loads.weights)
    lightest, heaviest = total // k, -(-total // k)
    listed = counts.items()
    before = [0, *accumulate(sorted(loads.weights, reverse=True))] if listed else []
    for node in listed:
        t = node.integer(1, len(loads.weights))
        q, j = (t - 1) // k, (t - 1) % k + 1
        held = before[t] - before[t - j * (q + 1)]
        heaviest = max(heaviest, -(-held // j))
        if j < k:
            lightest = min(lightest, (total - held) // (k - j))
    return lightest, heaviest


def _by_prices(window: Node, loads: Loads, knapsacks: Knapsacks) -> Range:
    """A range in which no split has all of its loads."""
    window.only("loads", "counted", "prices")
    ends = Range(*map(Node.whole, window["loads"].items(2)))
    prices = list(map(Node.whole, window["prices"].items(len(loads.weights))))
    counts = loads.sizes() if window["counted"].flag() else None
    worth = knapsacks.most_worth(window, tuple(zip(loads.weights, prices)), ends, counts)
    if worth is not None and sum(prices) <= loads.k * worth:
        message = f"a part can be worth {shown(worth)}, and all elements only {shown(sum(prices))}"
        raise Invalid("prices-hold", window, message)
    return ends
