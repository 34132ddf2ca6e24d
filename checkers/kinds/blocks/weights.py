"""The weights of blocks (Theorem 2), and a block near a target (Corollary 4)."""

from __future__ import annotations

from itertools import groupby, pairwise

from gmpy2 import mpq

from checkers.display import shown
from checkers.kinds.blocks.ground import Ground, side
from checkers.proofs.bounds.greedy import least_of_bases, most_of_bases
from checkers.proofs.combinations import verify_membership
from checkers.proofs.witnesses import read_set, total
from checkers.reading.nodes import Document, Node
from checkers.refusals import Invalid

_LADDER = ("all", "weights", "largest_gap", "largest_weight", "complete")
_NEAR = ("near", "target", "chosen", "weight", "distance")


def check_blocks(document: Document) -> bool:
    """Block weights from the least to the greatest, and perhaps the listed one nearest a target.

    Returns whether it follows that no block at all is nearer.
    """
    claim, proof = document.claim, document.proof
    near = claim["near"].choice("value", "x") if "near" in claim else None
    every = claim.only(*_LADDER, *(_NEAR if near else ()))["all"].flag()
    fields = ["census"] if every else ["ladder", "splitting"]
    proof.only(*fields, *(["membership"] if near == "x" else []))
    ground = Ground(document, "weights", *(["x"] if near == "x" else []))

    weights = _from_census(ground, proof) if every else _from_ladder(ground, proof)
    if (count := len(claim["weights"].items())) != len(weights):
        message = f"the proof shows {len(weights)} weights, but {count} are claimed"
        raise Invalid("blocks-count", claim["weights"], message)
    claim["weights"].must_list(weights, "the block's weight")
    gap = max((upper - lower for lower, upper in pairwise(weights)), default=0)
    largest = max(ground.weights, default=0)
    claim["largest_gap"].must_equal(gap, "the largest gap")
    claim["largest_weight"].must_equal(largest, "the largest weight")
    if claim["complete"].flag() != (gap <= largest):
        relation = "at most" if gap <= largest else "more than"
        message = f"the gap {shown(gap)} is {relation} the largest weight, {shown(largest)}"
        raise Invalid("ladder-gap", claim["complete"], message)
    if not near:
        return False
    _require_nearest(ground, document, weights)
    return every or not weights[0] < claim["target"].rational() < weights[-1]


def _nonempty(weights: list[mpq], node: Node) -> list[mpq]:
    if not weights:
        raise Invalid("blocks-none", node, "no block is shown")
    return weights


def _from_census(ground: Ground, proof: Node) -> list[mpq]:
    weights = sorted(total(ground.weights, side(b, "1")) for b in ground.census(proof["census"]))
    return _nonempty([weight for weight, _ in groupby(weights)], proof["census"])


def _from_ladder(ground: Ground, proof: Node) -> list[mpq]:
    weights: list[mpq] = []
    for rung in proof["ladder"].items():
        block = side(ground.marks(rung, ground.size), "1")
        ground.require_block(block, rung)
        weights.append(total(ground.weights, block))
    if any(lower >= upper for lower, upper in pairwise(_nonempty(weights, proof["ladder"]))):
        raise Invalid("ladder-order", proof["ladder"], "the weights do not increase")

    # A block is a basis, and so is what it leaves out: bound the two shares one by one.
    first = proof["splitting"].rationals(ground.size)
    second = [weight - share for weight, share in zip(ground.weights, first)]
    most = (
        most_of_bases(ground.matroid, first) + sum(second) - least_of_bases(ground.matroid, second)
    )
    least = sum(ground.weights) - most
    if (weights[0], weights[-1]) != (least, most):
        message = (
            f"it bounds blocks by {shown(least)} and {shown(most)},"
            f" but the ladder runs from {shown(weights[0])} to {shown(weights[-1])}"
        )
        raise Invalid("ladder-ends", proof["splitting"], message)
    return weights


def _require_nearest(ground: Ground, document: Document, weights: list[mpq]) -> None:
    claim = document.claim
    target = claim["target"].rational()
    if claim["near"].value == "x":
        claim["target"].must_equal(sum(w * v for w, v in zip(ground.weights, ground.x)), "w·x")
        own, dual = document.proof["membership"].items(2)
        verify_membership(own, ground.matroid, ground.x)
        verify_membership(dual, ground.matroid, [1 - value for value in ground.x])
    chosen = claim["chosen"].names(ground.index)
    ground.require_block(chosen, claim["chosen"])
    weight = total(ground.weights, chosen)
    distance = abs(weight - target)
    claim["weight"].must_equal(weight, "the chosen block's weight")
    claim["distance"].must_equal(distance, "its distance from the target")
    nearest = min(abs(listed - target) for listed in weights)
    if nearest < distance:
        message = f"it is {shown(distance)} from the target, and a listed weight {shown(nearest)}"
        raise Invalid("near-not-nearest", claim["chosen"], message)


def check_outside_blocks(document: Document) -> None:
    """x breaks a rank inequality of the matroid or of its dual."""
    ground = Ground(document, "x")
    document.proof.only()
    claim = document.claim.only("violated_set", "value", "least", "most")
    members, most = read_set(claim["violated_set"], ground.instance)
    value, least = total(ground.x, members), len(members) - most
    claim["value"].must_equal(value, "the sum of x on the set")
    claim["most"].must_equal(most, "the set's rank")
    claim["least"].must_equal(least, "the set's size less its rank")
    if least <= value <= most:
        message = f"{shown(value)} lies between {least} and {most}"
        raise Invalid("blocks-x-holds", claim["violated_set"], message)
