"""The matroid of an instance, and the tests for a basis, a block and a census of all blocks."""

from __future__ import annotations

from collections.abc import Collection

from checkers.display import quoted
from checkers.proofs.witnesses import require_basis
from checkers.reading.instances import MatroidInstance
from checkers.reading.nodes import Document, Node
from checkers.refusals import Invalid, Malformed


def side(marks: str, mark: str) -> list[int]:
    """The elements that carry this mark: "1" in the block, "0" in its complement."""
    return [e for e, own in enumerate(marks) if own == mark]


class Ground:
    """`weights` and `x` may be used only if `needs` names them."""

    def __init__(self, document: Document, *needs: str) -> None:
        self.instance = instance = MatroidInstance(document, "matroid", *needs)
        self.matroid, self.index, self.size = instance.needed_matroid, instance.index, instance.size
        self.weights, self.x = instance.weights or [], instance.x or []

    def require_basis(self, members: Collection[int], node: Node, what: str) -> None:
        require_basis(node, self.instance, members, what, reason="blocks-not-basis")

    def basis(self, node: Node) -> set[int]:
        """A list of names that must be a basis."""
        members = set(node.names(self.index))
        self.require_basis(members, node, "this set")
        return members

    def require_block(self, members: list[int], node: Node) -> None:
        self.require_basis(members, node, "the block")
        self.require_basis(set(range(self.size)).difference(members), node, "its complement")

    def marks(self, node: Node, least: int) -> str:
        """The sides of the first elements, at least `least` of them."""
        marks = node.text()
        if marks.strip("01") or not least <= len(marks) <= self.size:
            message = f"expected {least} to {self.size} marks 0 or 1, found {quoted(marks)}"
            raise Malformed("blocks-marks", node, message)
        return marks

    def census(self, node: Node) -> list[str]:
        """The marks of every block, from the leaves of a tree that decides element by element."""
        blocks = []
        # The first case that no leaf has covered yet; None once all are.
        pending: str | None = ""
        for leaf in node.items():
            marks = self.marks(leaf, 0)
            if pending is None or marks != pending.ljust(len(marks), "0"):
                raise Invalid("census-order", leaf, "this is not the next case of the tree")
            stem = marks.rstrip("1")
            pending = stem[:-1] + "1" if stem else None
            if all(self.matroid.independent(side(marks, mark)) for mark in "01"):
                if len(marks) < self.size:
                    raise Invalid("census-open", leaf, "both sides are still independent")
                self.require_block(side(marks, "1"), leaf)
                blocks.append(marks)
        if pending is not None:
            raise Invalid("census-short", node, f"the case {quoted(pending)} is missing")
        return blocks
