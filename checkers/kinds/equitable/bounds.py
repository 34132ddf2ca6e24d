"""Lower bounds on the makespan or the spread of every split. Loads are counted in units."""

from __future__ import annotations

from itertools import accumulate

from checkers.display import shown
from checkers.kinds.equitable.programs import refute_by_cases
from checkers.kinds.equitable.splits import Splits
from checkers.proofs.bounds.prices import Knapsacks, Range
from checkers.proofs.units import units_below
from checkers.reading.nodes import Node
from checkers.refusals import Invalid


def require_bound(claimed: Node, proof: Node | None, splits: Splits, *, spread: bool) -> None:
    """No split is below `claimed`. Without a proof it must be the bound by the mean load."""
    if proof is not None:
        refute(proof, splits, units_below(claimed.nonnegative(), splits.unit), spread=spread)
    elif spread:
        claimed.must_equal(bool(splits.total % splits.k) * splits.unit, "the plain lower bound")
    else:
        plain = max(-(-splits.total // splits.k) * splits.unit, splits.largest)
        claimed.must_equal(plain, "the bound by the mean load and the longest job")


def refute(proof: Node, splits: Splits, threshold: int, *, spread: bool) -> None:
    """Returns only if no split has a makespan, or a spread, of at most `threshold` units."""
    if "windows" not in proof:
        return refute_by_cases(proof, splits, threshold, spread=spread)
    k, total = splits.k, splits.total
    lightest, heaviest = _by_counting(proof.only("heaviest", "windows")["heaviest"], splits)
    knapsacks = Knapsacks()
    windows = [_by_prices(window, splits, knapsacks) for window in proof["windows"].items()]
    # The least load is from `first` to `lightest`, and the greatest is at most `top`.
    if spread:
        first = max(0, heaviest - threshold, -(((k - 1) * threshold - total) // k))
        top = (total + (k - 1) * threshold) // k
    else:
        first, top = max(0, total - (k - 1) * threshold), threshold
    for least, most in windows:
        if least <= first and most >= top:
            return None
        if least <= first and spread:
            first = max(first, most - threshold + 1)
    if first <= lightest and heaviest <= top:
        message = f"nothing rules out a split whose least load is {shown(first * splits.unit)}"
        raise Invalid("bound-open", proof, message)
    return None


def _by_counting(counts: Node, splits: Splits) -> tuple[int, int]:
    """Some load is at most the first number, and some load at least the second.

    Let t = q·k + j with j from 1 to k. The j parts with most of the t heaviest elements hold
    j·(q + 1) of them or more, and so at least the weight of the lightest that many.
    """
    k, total = splits.k, splits.total
    lightest, heaviest = total // k, -(-total // k)
    listed = counts.items()
    before = [0, *accumulate(sorted(splits.in_units, reverse=True))] if listed else []
    for node in listed:
        t = node.integer(1, splits.instance.size)
        q, j = (t - 1) // k, (t - 1) % k + 1
        held = before[t] - before[t - j * (q + 1)]
        heaviest = max(heaviest, -(-held // j))
        if j < k:
            lightest = min(lightest, (total - held) // (k - j))
    return lightest, heaviest


def _by_prices(window: Node, splits: Splits, knapsacks: Knapsacks) -> Range:
    """A range in which no split has all of its loads."""
    window.only("loads", "counted", "prices")
    loads = Range(*map(Node.whole, window["loads"].items(2)))
    prices = list(map(Node.whole, window["prices"].items(splits.instance.size)))
    counts = splits.sizes() if window["counted"].flag() else None
    worth = knapsacks.most_worth(window, tuple(zip(splits.in_units, prices)), loads, counts)
    if worth is not None and sum(prices) <= splits.k * worth:
        message = f"a part can be worth {shown(worth)}, and all elements only {shown(sum(prices))}"
        raise Invalid("prices-hold", window, message)
    return loads
