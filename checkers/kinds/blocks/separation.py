"""The LP in the proof of Theorem 2: how far can weights in [0, 1] pull two sets of blocks apart?"""

from __future__ import annotations

from gmpy2 import mpq

from checkers.display import shown
from checkers.kinds.blocks.ground import Ground, side
from checkers.proofs.combinations import in_cube
from checkers.proofs.witnesses import total
from checkers.reading.nodes import Document, Node
from checkers.refusals import Invalid


def check_separation(document: Document) -> tuple[int, int]:
    """A primal and a dual solution of the same value γ, which is at most 1.

    Returns how many blocks are light, and how many heavy.
    """
    ground = Ground(document, "weights")
    claim = document.claim.only("split", "below", "above", "gamma", "u")
    proof = document.proof.only("census", "heavy", "light")
    split, gamma = claim["split"].rational(), claim["gamma"].rational()
    if gamma > 1:
        raise Invalid("separation-above-one", claim["gamma"], f"{shown(gamma)} is more than 1")

    def by_block(values: list[mpq], blocks: list[str]) -> list[mpq]:
        return [total(values, side(marks, "1")) for marks in blocks]

    blocks = ground.census(proof["census"])
    weights = by_block(ground.weights, blocks)
    heavy = [marks for marks, weight in zip(blocks, weights) if weight > split]
    light = [marks for marks, weight in zip(blocks, weights) if weight <= split]
    # Both means exist, so neither list is empty.
    means = _mean(proof["heavy"], heavy, ground.size), _mean(proof["light"], light, ground.size)
    claim["gamma"].must_equal(sum(max(a - b, 0) for a, b in zip(*means)), "the dual's value")

    u = claim["u"].rationals(ground.size)
    if not in_cube(u):
        raise Invalid("separation-box", claim["u"], "an entry is not between 0 and 1")
    claim["gamma"].must_equal(min(by_block(u, heavy)) - max(by_block(u, light)), "the primal value")
    below, above = max(by_block(ground.weights, light)), min(by_block(ground.weights, heavy))
    claim["below"].must_equal(below, "the greatest light weight")
    claim["above"].must_equal(above, "the least heavy weight")
    return len(light), len(heavy)


def _mean(node: Node, blocks: list[str], size: int) -> list[mpq]:
    """The mean of a distribution on some of `blocks`."""
    shares = {marks.text(): share.nonnegative() for marks, share in node.entries()}
    node.common_denominator(shares.values(), max(len(shares), size))
    if sum(shares.values()) != 1 or not shares.keys() <= set(blocks):
        message = "the shares must sum to 1, on blocks of this side of the split"
        raise Invalid("separation-shares", node, message)
    mean = [mpq(0)] * size
    for marks, share in shares.items():
        for e in side(marks, "1"):
            mean[e] += share
    return mean
