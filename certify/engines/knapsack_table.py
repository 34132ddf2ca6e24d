"""The table of a knapsack: the most that its items are worth within each load."""

from __future__ import annotations

from math import inf
from typing import NamedTuple

import numpy
from numpy.lib.stride_tricks import sliding_window_view

from certify.engines.arrays import SAFE_BITS, Array


class Worths(NamedTuple):
    """`within[i, s, load]` is the best worth of knapsack s from its first i layers.

    `shifted[i, s, pad − size]` is that row for the loads less `size`, which may be up to `pad`.
    """

    within: Array
    shifted: Array


def worths(sizes: Array, prices: Array, rooms: Array, room: int, pad: int) -> Worths:
    """Several knapsacks advance together: layer i offers each the item of `sizes[i]`, `prices[i]`.

    One code runs on floats to guide, and on integers to prove. A knapsack with less than `room`
    starts as if it held the difference.
    """
    never = -(2**SAFE_BITS) if prices.dtype == numpy.int64 else -inf
    if prices.dtype == object:
        never = -2 * int(prices.sum()) - 1
    tables = numpy.empty((len(sizes) + 1, len(rooms), pad + room + 1), prices.dtype)
    tables[:, :, :pad] = never
    inner, shifted = tables[:, :, pad:], sliding_window_view(tables, room + 1, 2)
    inner[0] = 0
    inner[0][numpy.arange(room + 1) < (room - rooms)[:, None]] = never
    starts, gains, lines = pad - sizes, prices[:, :, None], numpy.arange(len(rooms))
    for layer in range(len(sizes)):
        offer = shifted[layer, lines, starts[layer]]
        offer += gains[layer]
        numpy.maximum(inner[layer], offer, out=inner[layer + 1])
    return Worths(inner, shifted)
