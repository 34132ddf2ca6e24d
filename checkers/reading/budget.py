"""One budget of steps and memory for all of a certificate's work that its length does not bound."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from gmpy2 import mpq

from checkers.limits import Limits
from checkers.refusals import Malformed

# A certificate gets `Limits.steps` once more for every so many values in its lists and objects.
VALUES_PER_SHARE = 200_000
# A cell is a stored coefficient, or the like. `Limits.bytes` allows one for every so many bytes.
BYTES_PER_CELL = 16


class Budget:
    """A step is one operation on short numbers in a tight loop. Steps never come back; cells do."""

    def __init__(self, limits: Limits, values: int = 0) -> None:
        self.most_steps = limits.steps * (1 + values // VALUES_PER_SHARE)
        self.most_cells = limits.bytes // BYTES_PER_CELL
        self.steps = self.cells = 0

    def affords(self, steps: int) -> bool:
        return self.steps + steps <= self.most_steps

    def spend(self, place: object, steps: int) -> None:
        """Call it before the work, so that a refusal is quick."""
        self.steps += steps
        if self.steps > self.most_steps:
            message = f"takes over {self.most_steps} steps; CERTIFY_MAX_STEPS raises that limit"
            raise Malformed("limit-steps", place, message)

    def require_room(self, place: object, cells: int) -> None:
        """So many more cells must be free."""
        if self.cells + cells > self.most_cells:
            message = (
                f"needs over {self.most_cells} coefficients; CERTIFY_MAX_BYTES raises that limit"
            )
            raise Malformed("limit-program", place, message)

    def hold(self, place: object, cells: int) -> None:
        """Call it before so many more cells are filled, which takes a step each."""
        self.require_room(place, cells)
        self.cells += cells
        self.spend(place, cells)

    def release(self, cells: int) -> None:
        self.cells -= cells

    @contextmanager
    def borrowing(self) -> Iterator[None]:
        """The cells that are filled inside are free again afterwards."""
        before = self.cells
        yield
        self.cells = before


def cells_of(bits: int) -> int:
    """As how many short numbers one of this length counts."""
    return 1 + bits // 128


def bits_of(*numbers: mpq | None) -> int:
    """The length of these rationals together."""
    return sum(n.numerator.bit_length() + n.denominator.bit_length() for n in numbers if n)
