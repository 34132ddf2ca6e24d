"""What the trials of one hunt vary: whole instances, or gadgets that are copied afterwards."""

from __future__ import annotations

from bisect import bisect_left
from contextlib import suppress
from dataclasses import dataclass
from itertools import product
from random import Random

from certify.answers.certificate import Json
from certify.hunting.conjectures import Conjecture, Record
from certify.hunting.constructions.gadget_copies import Amplified, Copyable, hubs_of
from certify.hunting.floats.ascent import IN_FULL
from certify.hunting.floats.load_model import TooLarge
from certify.hunting.floats.screening import screen
from certify.hunting.shapes.base import Shape
from certify.hunting.shapes.gadgets import Amplifier, GadgetShape, pulls_for
from certify.inputs import Loaded, from_json
from certify.values.errors import InputError

MOST_HUBS = 3  # their weights are found by trying all
_ROUNDING_ERROR = 1e-9  # scores in floats that differ by less are equal
_ABOVE_RECORD = 0.01  # a trial screening goes this far above the ratio, so as to do all the work


def score(shape: Shape, ceiling: float = float("inf")) -> float:
    """The ratio in floats, or a lower bound on it if it is above `ceiling`."""
    model, point = shape.modelled()
    return screen(model, model.normalised(point), IN_FULL, ceiling).value


@dataclass(frozen=True)
class Space:
    """Shapes of at most `largest` parts. They are gadgets if there is an `amplifier`."""

    conjecture: Conjecture
    largest: int
    amplifier: Amplifier | None = None

    def drawn(self, rng: Random, size: int) -> Shape:
        shape = self.conjecture.shape.drawn(self.conjecture.rules, rng, size, self.largest)
        if self.amplifier is None:
            return shape
        hubs = self.amplifier.hubs
        return GadgetShape(shape, tuple(rng.choices(pulls_for(hubs), k=hubs)), self.amplifier)

    def shape_of(self, instance: Loaded) -> Shape:
        """Raises `InputError` or `TooLarge` for an instance that is of no use here."""
        kind, rules = self.conjecture.shape, self.conjecture.rules
        kind.require_fit(rules, instance)
        shape = kind.of(rules, instance)
        if self.amplifier is None:
            return shape
        if (hubs := self.amplifier.hubs) > MOST_HUBS:
            raise TooLarge
        weightings = product(pulls_for(hubs), repeat=hubs)
        return max((GadgetShape(shape, pulls, self.amplifier) for pulls in weightings), key=score)

    def part_of(self, record: Record) -> Loaded | None:
        """What trials could vary of a record."""
        if self.amplifier is None:
            return record.instance
        return record.amplified.gadget if record.amplified else None

    def can_vary(self, record: Record) -> bool:
        with suppress(TooLarge, InputError):
            if part := self.part_of(record):
                score(self.shape_of(part), float(record.ratio) + _ABOVE_RECORD)
                return True
        return False

    def whole(self, data: Json) -> Loaded:
        """The instance to prove, for the instance of a shape."""
        instance = from_json(data)
        if self.amplifier is None:
            return instance
        assert isinstance(instance, Copyable)
        return Amplified(instance, self.fewest_copies(instance)).whole()

    def fewest_copies(self, gadget: Copyable) -> int:
        """So many score as high as all that the amplifier allows."""
        if not hubs_of(gadget):
            return 1
        shape = self.shape_of(gadget)
        assert isinstance(shape, GadgetShape)
        goal = score(shape) - _ROUNDING_ERROR
        counts = range(1, shape.copies)
        return 1 + bisect_left(counts, True, key=lambda n: score(shape.in_copies(n), goal) >= goal)
