"""The kinds of array that searches work on, and what whole numbers fit into them."""

from __future__ import annotations

from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]

# The sum of two numbers of so many bits still fits into a signed 64.
SAFE_BITS = 62


def exact_type(largest: int) -> Any:
    """The quickest type of array that holds every integer of at most this size."""
    return np.int64 if largest < 2**SAFE_BITS else object


@lru_cache
def salt(count: int) -> NDArray[np.int64]:
    """Factors that turn so many whole numbers into one, which almost surely tells them apart."""
    return np.random.default_rng(0).integers(2**SAFE_BITS, size=count)
