"""Where the hunt for a ratio begins: a first proved record, and the space that trials vary."""

from __future__ import annotations

from dataclasses import dataclass, replace
from random import Random
from typing import NamedTuple

from certify import inputs
from certify.answers.certificate import Certificate
from certify.hunting import multi_row
from certify.hunting.conjectures import Conjecture, Interrupted, Record, size_of
from certify.hunting.constructions import ladders
from certify.hunting.constructions.gadget_copies import (
    Amplified,
    Copyable,
    hubs_of,
    recognised,
    require_gadget,
)
from certify.hunting.floats.load_model import TooLarge
from certify.hunting.shapes.gadgets import Amplifier
from certify.hunting.trials.simplify import simplest
from certify.hunting.trials.space import MOST_HUBS, Space
from certify.models.instances import AssignmentInstance, MatroidInstance
from certify.problems.discrepancies.assignments import require_shares
from certify.values.budget import Budget
from certify.values.display import counted
from certify.values.errors import InputError, SolverFault
from certify.values.numbers import whole

# Parts of a shape: more allow higher ratios, and make every trial slower.
DEFAULT_SIZE, DEFAULT_GADGET_SIZE = 16, 24
DEFAULT_COPIES = 100  # they come within 0.005 of the limit, and take about a second to prove
_LEAST_SIZE, _MOST_SIZE = 4, 200
_MOST_AMPLIFIED = 20_000  # terminals or jobs; a certificate then has several megabytes
_ROOM_FOR_COPIES = 40  # a smaller instance holds too few copies of a gadget to gain by them
_START_SECONDS = 10.0  # for the proof of the given instance, however short the time limit
_MOST_K, _MOST_SPARSITY = 5, 8  # partitions are all listed, and each entry is a number to improve


@dataclass(frozen=True)
class WhatToVary:
    """The options of `hunt` on what to vary. At most one of the first three is given."""

    start: inputs.Loaded | None
    gadget: inputs.Loaded | None
    ladder: int | None
    size: int | None
    gadget_size: int | None
    copies: int | None
    hubs: int | None
    uniform: bool
    k: int | None
    sparsity: int | None

    @property
    def on_gadgets(self) -> dict[str, int]:
        given = {"gadget_size": self.gadget_size, "copies": self.copies, "hubs": self.hubs}
        return {option: value for option, value in given.items() if value is not None}


class Beginning(NamedTuple):
    """`origin` says in words where the record is from, and is empty for a random one."""

    space: Space
    record: Record
    origin: str


def begin(conjecture: Conjecture, choices: WhatToVary, seed: int, budget: Budget) -> Beginning:
    """Check the options against each other, and prove the first record."""
    conjecture, known = _configured(conjecture, choices)
    option, origin, amplified = "from", "the given instance", None
    if choices.gadget is not None:
        option, origin = "gadget", "the given gadget"
        amplified = _amplified(conjecture, choices.gadget, choices)
        known = amplified.whole()
    elif choices.ladder is not None:
        option, origin = "ladder", "the ladder"
        size = whole(choices.ladder, option, least=ladders.LEAST_SIZE, most=ladders.MOST_SIZE)
        budget.report("building the ladder")
        known = inputs.from_json(ladders.LADDERS[conjecture.name](size))
    elif known is not None and conjecture.has_gadgets:
        amplified = recognised(known)
    space = _space(conjecture, choices, amplified)
    if known is None:
        return Beginning(space, _random_record(space, seed), "")
    record = _known(conjecture, known, option, budget)
    if choices.size is not None and record.size > choices.size:
        subject = "the amplified gadget" if option == "gadget" else origin
        raise InputError("size", f"is {choices.size}, but {subject} has {record.parts}")
    if choices.size is None and space.amplifier is None:
        space = replace(space, largest=max(DEFAULT_SIZE, _room_to_grow(record.size)))
    return Beginning(space, record, origin)


def _room_to_grow(size: int) -> int:
    """A given start may gain half as many parts again."""
    return size * 3 // 2


def _configured(
    conjecture: Conjecture, given: WhatToVary
) -> tuple[Conjecture, inputs.Loaded | None]:
    """The conjecture with its options. For multi-row, a known instance sets those left out."""
    known, k, sparsity = given.start, given.k, given.sparsity
    rules = replace(conjecture.rules, uniform=given.uniform)
    if conjecture.name == "multi-row" and known is not None:
        known = plain[0] if (plain := multi_row.unguarded(known)) else known
        if isinstance(known, MatroidInstance) and known.matroid and known.matroid.rank():
            columns = range(known.matroid.size)
            used = [sum(bool(row.entries.get(e)) for row in known.rows or ()) for e in columns]
            k = max(2, known.matroid.size // known.matroid.rank()) if k is None else k
            sparsity = max(1, *used) if sparsity is None else sparsity
    if k is not None:
        rules = replace(rules, k=whole(k, "k", least=2, most=_MOST_K))
    if sparsity is not None:
        rules = replace(rules, sparsity=whole(sparsity, "sparsity", least=1, most=_MOST_SPARSITY))
    return replace(conjecture, rules=rules), known


def _space(conjecture: Conjecture, choices: WhatToVary, amplified: Amplified | None) -> Space:
    """Gadgets wherever there is room for copies, unless the start is an instance of no gadget."""
    of_gadgets = conjecture.has_gadgets and (choices.start is None or amplified is not None)
    if choices.on_gadgets and not of_gadgets:
        cause = "does not apply: the given instance is not made of copies of a gadget"
        raise InputError(next(iter(choices.on_gadgets)), cause)
    size, least = choices.size, max(_LEAST_SIZE, conjecture.rules.k)
    if size is not None:
        size = whole(size, "size", least=least, most=_MOST_AMPLIFIED if of_gadgets else _MOST_SIZE)
    room = size or _MOST_AMPLIFIED
    if not of_gadgets or (room < _ROOM_FOR_COPIES and not amplified and not choices.on_gadgets):
        return Space(conjecture, size or DEFAULT_SIZE)
    largest, hubs, most = DEFAULT_GADGET_SIZE, 1, DEFAULT_COPIES
    if amplified:
        largest = max(largest, _room_to_grow(size_of(amplified.gadget)))
        hubs, most = len(hubs_of(amplified.gadget)), max(most, amplified.copies)
    if choices.gadget_size is not None:
        largest = whole(choices.gadget_size, "gadget_size", least=_LEAST_SIZE, most=_MOST_SIZE)
        if amplified and (used := size_of(amplified.gadget)) > largest:
            raise InputError("gadget_size", f"is {largest}, but the given gadget has {used} parts")
    if choices.hubs is not None:
        if amplified and choices.hubs != hubs:
            raise InputError("hubs", f"the given gadget has {counted(hubs, 'hub')}")
        hubs = whole(choices.hubs, "hubs", least=1, most=MOST_HUBS)
    if choices.copies is not None:
        most = whole(choices.copies, "copies", least=1, most=_MOST_AMPLIFIED)
    return Space(conjecture, min(largest, room), Amplifier(hubs, most, room))


def _amplified(conjecture: Conjecture, given: inputs.Loaded, choices: WhatToVary) -> Amplified:
    """The given copies, or the fewest that are enough. A hunt's result stands for its gadget."""
    try:
        conjecture.shape.require_fit(conjecture.rules, given)
        assert isinstance(given, Copyable)
        if isinstance(given, AssignmentInstance):
            require_shares(given)
        gadget = found.gadget if (found := recognised(given)) else given
        require_gadget(gadget)
    except InputError as error:
        raise error.within("gadget") from None
    size = size_of(gadget)
    if choices.copies is not None:
        most = max(1, _MOST_AMPLIFIED // size)
        return Amplified(gadget, whole(choices.copies, "copies", least=1, most=most))
    room = _MOST_AMPLIFIED if choices.size is None else whole(choices.size, "size")
    most = max(1, room // size)
    space = Space(conjecture, size, Amplifier(len(hubs_of(gadget)), most, most * size))
    try:
        return Amplified(gadget, space.fewest_copies(gadget))
    except TooLarge:
        return Amplified(gadget, min(most, DEFAULT_COPIES))


def _checked(conjecture: Conjecture, certificate: Certificate) -> Record:
    if (record := conjecture.admit(certificate.data)) is None:
        raise SolverFault(f"the first instance does not count for {conjecture.name}")
    return record


def _random_record(space: Space, seed: int) -> Record:
    """A tiny instance, so that there is a certificate however soon the hunt ends."""
    shape = replace(space, amplifier=None).drawn(Random(seed), 1)
    instance = inputs.from_json(simplest(shape, 0.0, Budget()))
    return _checked(space.conjecture, space.conjecture.prove(instance, Budget()))


def _known(conjecture: Conjecture, instance: inputs.Loaded, option: str, budget: Budget) -> Record:
    left = budget.remaining()
    try:
        if getattr(instance, "oracle", None):
            raise InputError("matroid", "an oracle cannot be varied; list its bases")
        inputs.require_plain(instance)
        conjecture.shape.require_fit(conjecture.rules, instance)
        budget.report("proving the ratio of the first instance")
        limit = Budget(None if left is None else max(left, _START_SECONDS))
        return _checked(conjecture, conjecture.prove(instance, limit))
    except InputError as error:
        raise error.within(option) from None
    except KeyboardInterrupt:
        raise Interrupted from None
