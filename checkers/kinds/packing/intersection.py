"""A best set that is independent in two matroids, proved by a splitting of the weights."""

from __future__ import annotations

from gmpy2 import mpq

from checkers.display import shown
from checkers.proofs.bounds.greedy import most_of_independent_sets
from checkers.proofs.witnesses import total
from checkers.reading.instances import MatroidInstance
from checkers.reading.matroids import Matroid, read_matroid
from checkers.reading.matroids.derived import Sum
from checkers.reading.nodes import Document
from checkers.refusals import Invalid


def check_intersection(document: Document) -> tuple[Matroid, Matroid]:
    """Each matroid bounds its share of the values. Returns the two matroids."""
    instance, other, reordered = _two_matroids(document)
    matroids = {"first": instance.needed_matroid, "second": reordered}
    costs = instance.costs if instance.weights is None else None
    claim = document.claim.only("chosen", "weight", "largest", *["cost"] * (costs is not None))
    chosen, largest = claim["chosen"].names(instance.index), claim["largest"].flag()
    for which, matroid in matroids.items():
        if not matroid.independent(chosen):
            message = f"is not independent in the {which} matroid"
            raise Invalid("common-dependent", claim["chosen"], message)

    values = [mpq(1)] * instance.size if instance.weights is None else instance.weights
    claim["weight"].must_equal(total(values, chosen), "the weight")
    if costs is not None:
        claim["cost"].must_equal(total(costs, chosen), "the cost")
        values = [-cost for cost in costs]
    if largest:  # with this much added to each value, a larger set is always worth more
        bonus = sum(map(abs, values), mpq(1))
        values = [value + bonus for value in values]

    node = document.proof.only("splitting")["splitting"]
    shares = node.rationals(instance.size)
    rest = [value - share for value, share in zip(values, shares)]
    bound = sum(map(most_of_independent_sets, matroids.values(), (shares, rest)))
    if bound != (worth := total(values, chosen)):
        message = f"it allows a set worth {shown(bound)}, and the chosen is worth {shown(worth)}"
        raise Invalid("splitting-gap", node, message)
    return instance.needed_matroid, other


def _two_matroids(document: Document) -> tuple[MatroidInstance, Matroid, Matroid]:
    """The instance, and its second matroid: in its own order, and in the instance's."""
    given = document.oracle
    is_pair = isinstance(given, tuple)
    first_test, second_test = given if isinstance(given, tuple) else (given, given)
    document.oracle = first_test
    instance = MatroidInstance(document, "matroid", signed=True, also=("other",))
    node = document.instance["other"].only("elements", "matroid")
    node["elements"].items(instance.size)
    homes = {e: (0, own) for own, e in enumerate(node["elements"].names(instance.index))}
    if document.oracle_used and not is_pair:  # one function cannot stand for both matroids
        second_test = None
    document.oracle = second_test
    other = read_matroid(node["matroid"], node["elements"].new_names(), document)
    return instance, other, Sum([other], homes)
