"""Disjoint bases: that they are equitable and cheapest, and that there are no more."""

from __future__ import annotations

from itertools import chain
from typing import NamedTuple

from gmpy2 import mpq

from checkers.display import shown
from checkers.proofs.bounds.greedy import least_of_bases
from checkers.proofs.witnesses import (
    Parts,
    read_parts,
    require_basis,
    require_bottleneck,
    require_loads,
    total,
)
from checkers.reading.instances import ZERO, MatroidInstance
from checkers.reading.nodes import Document, Node
from checkers.refusals import Invalid


class Packing(NamedTuple):
    instance: MatroidInstance
    bottleneck: tuple[int, int] | None  # that leaves no room for a further basis
    weight_range: tuple[mpq, mpq] | None  # from 0, or from a negative weight; it bounds the spread


def check_packing(document: Document) -> Packing:
    claim, proof = document.claim, document.proof
    instance = MatroidInstance(document, "matroid", signed=True)
    # Where the instance has only one kind of number, that is both balanced and minimised.
    weights = instance.costs if instance.weights is None else instance.weights
    costs = weights if instance.costs is None else instance.costs
    numbers = () if weights is None else ("loads", "spread", "cost")
    claim.only("k", "parts", "left_over", "most", *numbers)
    k, most = claim["k"].count(1), claim["most"].flag()
    proof.only(*["violated_set"] * most, *["prices"] * ("cost" in claim))

    left = claim["left_over"].names(instance.index)
    parts = read_parts(claim["parts"], instance.index, k, left_over=left, reason="packing-overlap")
    for part, node in zip(parts, claim["parts"].each()):
        require_basis(node, instance, part, "this part", reason="packing-not-basis")
    bottleneck = require_bottleneck(proof["violated_set"], instance, k + 1) if most else None
    if costs is not None and "cost" in claim:
        _require_cheapest(document, instance, costs, parts)
    weight_range = None if weights is None else _require_equitable(claim, weights, parts)
    return Packing(instance, bottleneck, weight_range)


def check_no_packing(document: Document) -> tuple[int, int]:
    claim = document.claim.only("k", "violated_set", "needed")
    document.proof.only()
    instance = MatroidInstance(document, "matroid", signed=True)
    needed, others = require_bottleneck(claim["violated_set"], instance, claim["k"].count(1))
    if claim["needed"].count() != needed:
        message = f"a basis needs {needed} from outside the set, not {claim['needed'].value}"
        raise Invalid("wrong-need", claim["needed"], message)
    return needed, others


def _require_cheapest(
    document: Document, instance: MatroidInstance, costs: list[mpq], parts: Parts
) -> None:
    """Any k disjoint bases cost their prices, less markups of which each counts at most once."""
    cost, node = total(costs, chain(*parts)), document.proof["prices"]
    document.claim["cost"].must_equal(cost, "the cost")
    prices = node.rationals(instance.size)
    markups = sum((price - own for price, own in zip(prices, costs) if price > own), ZERO)
    bound = len(parts) * least_of_bases(instance.needed_matroid, prices) - markups
    if bound != cost:
        message = f"they prove a cost of at least {shown(bound)}, not {shown(cost)}"
        raise Invalid("packing-prices", node, message)


def _require_equitable(claim: Node, weights: list[mpq], parts: Parts) -> tuple[mpq, mpq]:
    loads, least = require_loads(claim, weights, parts), min([ZERO, *weights])
    greatest = max(weights, default=least)
    if (spread := max(loads) - min(loads)) > greatest - least:
        message = f"{shown(spread)} exceeds the bound {shown(greatest - least)}"
        raise Invalid("packing-uneven", claim["spread"], message)
    return least, greatest
