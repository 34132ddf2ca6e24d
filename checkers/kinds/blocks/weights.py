"""The weights of blocks (Theorem 2), and a block near a target (Corollary 4)."""

from __future__ import annotations

from itertools import groupby, pairwise

from gmpy2 import mpq

from checkers.display import counted, shown
from checkers.kinds.blocks.ground import Ground, side, total
from checkers.proofs.combinations import verify_membership
from checkers.reading.nodes import Document, Node
from checkers.refusals import Invalid

_LADDER = ("all", "weights", "largest_gap", "largest_weight", "complete")
_NEAR = ("near", "target", "chosen", "weight", "distance")


def check_blocks(document: Document) -> list[str]:
    """Block weights from the least to the greatest, and perhaps the one nearest a target."""
    claim, proof = document.claim, document.proof
    near = claim["near"].choice("value", "x") if "near" in claim else None
    every = claim.only(*_LADDER, *(_NEAR if near else ()))["all"].flag()
    fields = ["census"] if every else ["ladder", "splitting"]
    proof.only(*fields, *(["membership"] if near == "x" else []))
    ground = Ground(document, "weights", *(["x"] if near == "x" else []))

    weights = _from_census(ground, proof) if every else _from_ladder(ground, proof)
    listed = claim["weights"].items()
    if len(listed) != len(weights):
        message = f"the proof shows {len(weights)} weights, but {len(listed)} are claimed"
        raise Invalid("blocks-count", claim["weights"], message)
    for node, weight in zip(listed, weights):
        node.must_equal(weight, "the block's weight")
    gap = max((upper - lower for lower, upper in pairwise(weights)), default=0)
    largest = max(ground.weights, default=0)
    claim["largest_gap"].must_equal(gap, "the largest gap")
    claim["largest_weight"].must_equal(largest, "the largest weight")
    complete = gap <= largest
    relation = f"{'at most' if complete else 'more than'} the largest weight, {shown(largest)}"
    if claim["complete"].flag() != complete:
        raise Invalid("ladder-gap", claim["complete"], f"the gap {shown(gap)} is {relation}")
    statements = [
        f"The lightest block weighs {shown(weights[0])} and the heaviest {shown(weights[-1])}.",
        f"The claim lists {counted(len(weights), 'weight')} of blocks"
        + (", and there is no other." if every else "."),
        f"The largest gap between them is {shown(gap)}, which is {relation}.",
    ]
    if not complete:
        statements.append("This is less than Theorem 2, by which no gap needs to be that large.")
    if near:
        statements += _near(ground, document, weights, largest)
    return statements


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
    first = [share.rational() for share in proof["splitting"].items(ground.size)]
    second = [weight - share for weight, share in zip(ground.weights, first)]
    elements = range(ground.size)
    heaviest = ground.matroid.greedy(sorted(elements, key=first.__getitem__, reverse=True))
    lightest = ground.matroid.greedy(sorted(elements, key=second.__getitem__))
    most = total(first, heaviest) + total(second, elements) - total(second, lightest)
    least = total(ground.weights, elements) - most
    if (weights[0], weights[-1]) != (least, most):
        message = (
            f"it bounds blocks by {shown(least)} and {shown(most)},"
            f" but the ladder runs from {shown(weights[0])} to {shown(weights[-1])}"
        )
        raise Invalid("ladder-ends", proof["splitting"], message)
    return weights


def _near(ground: Ground, document: Document, weights: list[mpq], largest: mpq) -> list[str]:
    claim, statements = document.claim, []
    target = claim["target"].rational()
    if claim["near"].value == "x":
        claim["target"].must_equal(sum(w * v for w, v in zip(ground.weights, ground.x)), "w·x")
        own, dual = document.proof["membership"].items(2)
        verify_membership(own, ground.matroid, ground.x)
        verify_membership(dual, ground.matroid, [1 - value for value in ground.x])
        statements.append(
            "x is in the base polytopes of the matroid and its dual; w·x is the target."
        )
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
    statements.append(
        f"The chosen block weighs {shown(weight)}, at distance {shown(distance)}"
        f" from the target {shown(target)}."
    )
    if 2 * distance <= largest:
        statements.append("That is at most half the largest weight.")
    elif claim["near"].value == "x":
        statements.append("This is less than Corollary 4, which gives half the largest weight.")
    if claim["all"].value or not weights[0] < target < weights[-1]:
        statements.append("No block is nearer.")
    return statements


def check_outside(document: Document) -> list[str]:
    """x breaks a rank inequality of the matroid or of its dual."""
    ground = Ground(document, "x")
    document.proof.only()
    claim = document.claim.only("violated_set", "value", "least", "most")
    members = claim["violated_set"].names(ground.index)
    value, most = total(ground.x, members), ground.matroid.rank(members)
    least = len(members) - most
    claim["value"].must_equal(value, "the sum of x on the set")
    claim["most"].must_equal(most, "the set's rank")
    claim["least"].must_equal(least, "the set's size less its rank")
    if least <= value <= most:
        message = f"{shown(value)} lies between {least} and {most}"
        raise Invalid("blocks-x-holds", claim["violated_set"], message)
    return [
        f"x puts {shown(value)} on {counted(len(members), 'element')}, of which every block holds"
        f" at least {least} and at most {most}.",
        "So x is not in both base polytopes, of the matroid and of its dual.",
    ]
