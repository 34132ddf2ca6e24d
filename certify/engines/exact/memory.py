"""The memory limit of a search. It counts what is stored, so it acts alike on every machine."""

from __future__ import annotations

from certify.values.errors import LimitReached
from certify.values.numbers import whole

# Megabytes: what a small laptop can spare.
DEFAULT_MEMORY_LIMIT = 2048
# Peak bytes, through writing and checking the certificate, measured on 64-bit CPython.
BYTES_PER_STEP = 600
BYTES_PER_ENTRY = 3500


class Memory:
    """`limit` is in megabytes, and comes on top of the interpreter and its libraries."""

    def __init__(self, limit: int) -> None:
        self.limit = whole(limit, "memory_limit", least=1)
        self._free = self.limit << 20

    def reached(self) -> LimitReached:
        return LimitReached(f"the memory limit of {self.limit} MB was reached")

    def reserve(self, entries: int) -> None:
        """Make room for a model with this many coefficients, before it is built."""
        self._free -= entries * BYTES_PER_ENTRY
        if self._free < 0:
            raise self.reached()

    def holds(self, steps: int, bits: int) -> bool:
        """Whether this many proof steps fit, each with about four copies of `bits` bits."""
        return steps * (BYTES_PER_STEP + bits // 2) <= self._free
