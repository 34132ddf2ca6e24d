"""Exchanges between two bases: the one of Theorem 3, and the serial ones of Gabow's conjecture."""

from __future__ import annotations

from itertools import product

from checkers.kinds.blocks.ground import Ground, side
from checkers.reading.matroids.history import History
from checkers.reading.nodes import Document, Node
from checkers.refusals import Invalid


def check_exchange(document: Document) -> None:
    """A set that holds t, lies in S + t, and can change sides between disjoint bases."""
    ground = Ground(document)
    document.proof.only()
    claim = document.claim.only("basis", "other", "subset", "element", "exchanged")
    basis, other = ground.basis(claim["basis"]), ground.basis(claim["other"])
    if basis & other:
        raise Invalid("exchange-overlap", claim["other"], "the two bases share an element")
    subset = set(claim["subset"].names(ground.index))
    element = claim["element"].name(ground.index)
    exchanged = set(claim["exchanged"].names(ground.index))
    if exchanged - subset != {element} or element not in other or exchanged - basis - other:
        message = "it must lie in the two bases, and leave `subset` only in `element`, of `other`"
        raise Invalid("exchange-shape", claim["exchanged"], message)
    ground.require_basis(basis ^ exchanged, claim["exchanged"], "`basis` after the exchange")
    ground.require_basis(other ^ exchanged, claim["exchanged"], "`other` after the exchange")


class _Question:
    """Two bases, and how the orders of their differences must begin."""

    def __init__(self, document: Document, answer: str) -> None:
        self.ground = ground = Ground(document)
        claim = document.claim.only("basis", "other", "leaving", "entering", answer)
        self.basis, self.other = ground.basis(claim["basis"]), ground.basis(claim["other"])
        self.sides = self.basis - self.other, self.other - self.basis
        self.starts = [claim[key].names(ground.index) for key in ("leaving", "entering")]
        if not all(map(set.issuperset, self.sides, self.starts)):
            message = "`leaving` must lie in `basis` alone, and `entering` in `other` alone"
            raise Invalid("serial-prescribed", claim, message)
        self.length = len(self.sides[0])

    def permitted(self, moved: set[int]) -> list[list[int]]:
        """What may leave `basis` next, and what may enter it, each in the order of the elements."""
        step = len(moved) // 2
        pairs = zip(self.sides, self.starts)
        return [start[step : step + 1] or sorted(own - moved) for own, start in pairs]


def check_serial(document: Document) -> None:
    """Single swaps, after each of which both sets are bases, until they have changed places."""
    question = _Question(document, "exchanges")
    document.proof.only()
    ground, swaps, moved = question.ground, document.claim["exchanges"], set()
    histories = {"basis": History(), "other": History()}
    histories["basis"].change(swaps, question.basis)
    histories["other"].change(swaps, question.other)
    for step, node in enumerate(swaps.items()):
        swap = [name.name(ground.index) for name in node.items(2)]
        for e, own, start in zip(swap, question.sides, question.starts):
            if e in moved or e not in own or (step < len(start) and e != start[step]):
                raise Invalid("serial-step", node, "these elements may not be swapped at this step")
        moved.update(swap)
        for history in histories.values():
            history.change(node, swap)
    # A swap keeps both sizes, so an independent set is a basis.
    for name, history in histories.items():
        if origin := history.first_dependent(ground.matroid):
            raise Invalid("blocks-not-basis", origin, f"`{name}` is dependent after this swap")
    if len(moved) != 2 * question.length:
        raise Invalid("serial-unfinished", swaps, f"{question.length} swaps are needed")


def check_no_serial(document: Document) -> int:
    """Every permitted swap of every case breaks a basis, or leads to a later case. Counts them."""
    question = _Question(document, "exists")
    if document.claim["exists"].flag():
        raise Invalid("serial-exists", document.claim["exists"], "this kind proves there is none")
    tree = document.proof.only("cases")["cases"]
    cases = tree.items()
    reached = {0: 0}  # each case's state, in bits: as sets they would fill the memory
    for at, case in enumerate(cases):
        if at not in reached:
            raise Invalid("serial-unreached", case, "no earlier case leads here")
        size = question.ground.size
        case.budget.spend(case, 2 * size)
        case.budget.hold(case, len(case.items()) * (size // 1024))  # the states that it leads to
        moved = set(side(f"{reached[at]:b}"[::-1], "1"))
        if len(moved) == 2 * question.length:
            raise Invalid("serial-finished", case, "here the bases have changed places")
        leaving, entering = question.permitted(moved)
        branches = case.items(len(leaving) * len(entering))
        for branch, (out, into) in zip(branches, product(leaving, entering)):
            state = reached[at] | 1 << out | 1 << into
            if isinstance(branch.value, str):
                _require_broken(question, branch, moved | {out, into})
            elif reached.setdefault(branch.count(), state) != state:
                raise Invalid("serial-merge", branch, "that case has other elements swapped")
    if len(reached) != len(cases):
        raise Invalid("serial-open", tree, "a case that is reached is missing")
    return len(cases)


def _require_broken(question: _Question, branch: Node, moved: set[int]) -> None:
    start = question.basis if branch.choice("basis", "other") == "basis" else question.other
    if question.ground.matroid.independent(start ^ moved):
        raise Invalid("serial-unbroken", branch, f"`{branch.value}` is a basis after this swap")
