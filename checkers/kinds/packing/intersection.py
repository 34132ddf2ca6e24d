"""A best set that is independent in two matroids, proved by a splitting of the weights."""

from __future__ import annotations

from gmpy2 import mpq

from checkers.display import counted, shown
from checkers.reading.instances import MatroidInstance
from checkers.reading.matroids import Matroid, read_matroid
from checkers.reading.matroids.counting import Quota
from checkers.reading.matroids.derived import Sum
from checkers.reading.nodes import Document
from checkers.refusals import Invalid


def intersection(document: Document) -> list[str]:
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
    weight = _total(values, chosen)
    claim["weight"].must_equal(weight, "the weight")
    best = f"It weighs {shown(weight)}, and none {'of its size ' * largest}is heavier."
    if costs is not None:
        cost, values = _total(costs, chosen), [-cost for cost in costs]
        claim["cost"].must_equal(cost, "the cost")
        best = f"It costs {shown(cost)}, and none {'of its size ' * largest}is cheaper."
    if largest:  # with this much added to each value, a larger set is always worth more
        bonus = sum(map(abs, values), mpq(1))
        values = [value + bonus for value in values]

    node = document.proof.only("splitting")["splitting"]
    shares = node.rationals(instance.size)
    rest = [value - share for value, share in zip(values, shares)]
    bound = _heaviest(matroids["first"], shares) + _heaviest(matroids["second"], rest)
    if bound != (worth := _total(values, chosen)):
        message = f"it allows a set worth {shown(bound)}, and the chosen is worth {shown(worth)}"
        raise Invalid("splitting-gap", node, message)
    has_minimums = any(isinstance(m, Quota) and any(m.minimums) for m in (instance.matroid, other))
    return [
        f"The chosen set of {counted(len(chosen), 'element')} is independent in both matroids.",
        *["No such set is larger."] * largest,
        best,
        *["An independent set need not meet a quota's minimums."] * has_minimums,
    ]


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


def _total(values: list[mpq], members: list[int]) -> mpq:
    return sum((values[e] for e in members), mpq(0))


def _heaviest(matroid: Matroid, values: list[mpq]) -> mpq:
    """The greatest value of an independent set."""
    useful = [e for e, value in enumerate(values) if value > 0]
    return _total(values, matroid.greedy(sorted(useful, key=values.__getitem__, reverse=True)))
