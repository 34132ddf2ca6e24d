"""Disjoint bases: that they are equitable and cheapest, and that there are no more."""

from __future__ import annotations

from gmpy2 import mpq

from checkers.display import counted, shown
from checkers.reading.instances import MatroidInstance
from checkers.reading.nodes import Document, Node
from checkers.refusals import Invalid


def packing(document: Document) -> list[str]:
    claim, proof = document.claim, document.proof
    instance = MatroidInstance(document, "matroid", signed=True)
    # Where the instance has only one kind of number, that is both balanced and minimised.
    weights = instance.costs if instance.weights is None else instance.weights
    costs = weights if instance.costs is None else instance.costs
    numbers = () if weights is None else ("loads", "spread", "cost")
    claim.only("k", "parts", "left_over", "most", *numbers)
    k, most = claim["k"].count(1), claim["most"].flag()
    proof.only(*["violated_set"] * most, *["prices"] * ("cost" in claim))
    parts = _disjoint_bases(claim, instance, k)
    statements = [
        f"The parts are {counted(k, 'disjoint basis', 'disjoint bases')} of size {len(parts[0])},"
        f" and leave {instance.size - k * len(parts[0])} of {counted(instance.size, 'element')}."
    ]
    if most:
        statements.append(_too_few(proof["violated_set"], instance, k + 1)[1])
    if costs is not None and "cost" in claim:
        statements.append(_cheapest(document, instance, costs, parts))
    if weights is not None:
        noun = "cost" if instance.weights is None else "weight"
        statements.append(_equitable(claim, weights, parts, noun))
    return statements


def no_packing(document: Document) -> list[str]:
    claim = document.claim.only("k", "violated_set", "needed")
    document.proof.only()
    instance = MatroidInstance(document, "matroid", signed=True)
    needed, statement = _too_few(claim["violated_set"], instance, claim["k"].count(1))
    if claim["needed"].count() != needed:
        message = f"a basis needs {needed} from outside the set, not {claim['needed'].value}"
        raise Invalid("wrong-need", claim["needed"], message)
    return [statement]


def _disjoint_bases(claim: Node, instance: MatroidInstance, k: int) -> list[list[int]]:
    nodes, matroid = claim["parts"].items(k), instance.needed_matroid
    parts = [node.names(instance.index) for node in nodes]
    listed = claim["left_over"].names(instance.index) + [e for part in parts for e in part]
    if not len(listed) == len(set(listed)) == instance.size:
        raise Invalid("packing-overlap", claim, "each element must be in one part, or left over")
    rank = matroid.rank(range(instance.size))
    for node, part in zip(nodes, parts):
        if len(part) != rank or not matroid.independent(part):
            raise Invalid("packing-not-basis", node, f"is no independent set of the rank, {rank}")
    return parts


def _too_few(violated: Node, instance: MatroidInstance, k: int) -> tuple[int, str]:
    """A basis has at most r(A) elements in the set A, and so needs r(E) − r(A) of the others."""
    inside, matroid = violated.names(instance.index), instance.needed_matroid
    needed = matroid.rank(range(instance.size)) - matroid.rank(inside)
    others = instance.size - len(inside)
    if others >= k * needed:
        message = f"the {others} elements outside it can give {k} bases {needed} each"
        raise Invalid("no-bottleneck", violated, message)
    return needed, (
        f"There are no {k} disjoint bases: "
        f"each needs at least {needed} from a set of {counted(others, 'element')}."
    )


def _cheapest(
    document: Document, instance: MatroidInstance, costs: list[mpq], parts: list[list[int]]
) -> str:
    """Any k disjoint bases cost their prices, less markups of which each counts at most once."""
    cost = sum((costs[e] for part in parts for e in part), mpq(0))
    document.claim["cost"].must_equal(cost, "the cost")
    node = document.proof["prices"]
    prices = node.rationals(instance.size)
    cheapest = instance.needed_matroid.greedy(sorted(range(instance.size), key=prices.__getitem__))
    markups = sum((price - own for price, own in zip(prices, costs) if price > own), mpq(0))
    bound = len(parts) * sum((prices[e] for e in cheapest), mpq(0)) - markups
    if bound != cost:
        message = f"they prove a cost of at least {shown(bound)}, not {shown(cost)}"
        raise Invalid("packing-prices", node, message)
    verb = "weigh" if instance.costs is None else "cost"
    return f"They {verb} {shown(cost)} in all; no choice of as many disjoint bases {verb}s less."


def _equitable(claim: Node, weights: list[mpq], parts: list[list[int]], noun: str) -> str:
    loads = [sum((weights[e] for e in part), mpq(0)) for part in parts]
    for node, load in zip(claim["loads"].items(len(parts)), loads):
        node.must_equal(load, "the load")
    spread, least = max(loads) - min(loads), min([mpq(0), *weights])
    claim["spread"].must_equal(spread, "the spread")
    allowed = max(weights, default=least) - least
    bound = f"the {f'range of the {noun}s' if least else f'largest {noun}'}, {shown(allowed)}"
    if spread > allowed:
        raise Invalid("packing-uneven", claim["spread"], f"{shown(spread)} exceeds {bound}")
    return f"Their {noun}s have the spread {shown(spread)}, within {bound}."
