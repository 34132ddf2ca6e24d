"""Bounds on a makespan or a spread by counting and prices. See docs/format/equitable.md."""

from __future__ import annotations

from collections import Counter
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
    windows = _by_prices(proof["windows"], loads)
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


def _by_prices(listed: Node, loads: Loads) -> list[Range]:
    """Ranges, in none of which a split has all of its loads."""
    windows = [
        (Range(*map(Node.whole, node["loads"].items(2))), node["counted"].flag(), node)
        for node in (window.only("loads", "counted", "prices") for window in listed.each())
    ]
    # With a least load, the tables hold every load up to the greatest, whatever the prices. So
    # those that are still to come cost at least as much, and too many are refused in the first.
    waiting = Counter(counted for ends, counted, _ in windows if ends.least > 0)
    knapsacks = Knapsacks()
    for ends, counted, node in sorted(windows, key=lambda window: window[0].most):
        knapsacks.alike = waiting[counted] if ends.least > 0 else 1
        waiting[counted] -= ends.least > 0
        prices = list(map(Node.whole, node["prices"].items(len(loads.weights))))
        items, counts = tuple(zip(loads.weights, prices)), loads.sizes() if counted else None
        worth = knapsacks.most_worth(node, items, ends, counts)
        if worth is not None and (total := sum(prices)) <= loads.k * worth:
            message = f"a part can be worth {shown(worth)}, and all elements only {shown(total)}"
            raise Invalid("prices-hold", node, message)
    return [ends for ends, *_ in windows]
