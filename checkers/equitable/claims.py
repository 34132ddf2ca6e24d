"""What a partition, a schedule or their impossibility claims, verified from the instance alone."""

from __future__ import annotations

from collections import Counter

from gmpy2 import gcd, lcm, mpq

from checkers.equitable.ledger import Ledger
from checkers.equitable.replay import replay
from checkers.instances import MatroidInstance
from checkers.matroids.counting import Quota
from checkers.reading import Document, Node
from checkers.refusals import Invalid
from checkers.wording import counted, quoted, shown

PART_FIELDS = ("parts", "loads", "spread", "ef1")


def partition(document: Document) -> list[str]:
    claim = document.claim.only("k", "bases", "even", *PART_FIELDS)
    instance = MatroidInstance(document, "matroid", "weights")
    k = claim["k"].count(1)
    owner, statements = _equitable(document, instance, k)
    rank = instance.needed_matroid.rank(range(instance.size))
    if instance.size == k * rank:
        statements.insert(1, "Every part is a basis.")
    if claim["bases"].flag() and instance.size != k * rank:
        message = f"{k} bases have {k * rank} elements, but there are {instance.size}"
        raise Invalid("not-bases", claim["bases"], message)
    if claim["even"].flag():
        groups = instance.matroid.groups[:-1] if isinstance(instance.matroid, Quota) else []
        for group in [range(instance.size), *groups]:
            least, most = _count_range(owner, list(group), k)
            if most - least > 1:
                message = f"one part has {least} elements of a group, or in all, and one has {most}"
                raise Invalid("not-even", claim["even"], message)
        counts = ", and their counts from each quota group," if groups else ""
        statements.insert(1, f"The parts' sizes{counts} differ by at most one.")
    return statements


def schedule(document: Document) -> list[str]:
    claim = document.claim.only("m", "makespan", "lower_bound", *PART_FIELDS)
    instance = MatroidInstance(document, "matroid", "weights")
    m = claim["m"].count(1)
    _, statements = _equitable(document, instance, m)
    makespan = max(load.rational() for load in claim["loads"].items())
    claim["makespan"].must_equal(makespan, "the makespan")
    weights = instance.weights or [mpq(0)]
    # Every load is a multiple of the weights' greatest common divisor.
    unit = mpq(gcd(*(w.numerator for w in weights)) or 1, lcm(*(w.denominator for w in weights)))
    bound = max(-(-sum(weights) // (m * unit)) * unit, *weights)
    claim["lower_bound"].must_equal(bound, "the lower bound")
    quality = "it is optimal" if makespan == bound else f"no schedule is below {shown(bound)}"
    return [
        f"The makespan on {counted(m, 'machine')} is {shown(makespan)}; {quality}.",
        *statements,
    ]


def no_partition(document: Document) -> list[str]:
    claim = document.claim.only("k", "bases", "rank", "violated_set")
    document.proof.only()
    instance = MatroidInstance(document, "matroid")
    k, bases = claim["k"].count(1), claim["bases"].flag()
    counting = bases and "violated_set" not in claim
    subset = range(instance.size) if counting else claim["violated_set"].names(instance.index)
    size, rank = len(subset), instance.needed_matroid.rank(subset)
    if claim["rank"].count() != rank:
        raise Invalid("wrong-rank", claim["rank"], f"the rank is {rank}, not {claim['rank'].value}")
    if size == k * rank or (size < k * rank and not counting):
        raise Invalid("no-obstacle", claim, f"{size} elements of rank {rank} fit {k} parts")
    parts = counted(k, "basis", "bases") if counting else counted(k, "independent set")
    subject = "the ground set" if counting else "a set"
    return [f"No partition into {parts} exists: {subject} of size {size} has rank {rank}."]


def _equitable(
    document: Document, instance: MatroidInstance, k: int
) -> tuple[list[int], list[str]]:
    """The rules that partitions and schedules share. Returns each element's part."""
    claim, weights = document.claim, instance.weights or []
    owner = _owners(claim["parts"], instance, k)
    final = Ledger(owner, weights, k)
    for node, load in zip(claim["loads"].items(k), final.loads):
        node.must_equal(load, "the load")
    claim["spread"].must_equal(final.spread(), "the spread")

    largest, average = max(weights, default=mpq(0)), sum(final.loads) / k
    deviation, allowed = max(abs(load - average) for load in final.loads), largest * (k - 1) / k
    if deviation > allowed:
        message = f"a load is {shown(deviation)} from the average; the bound is {shown(allowed)}"
        raise Invalid("average-bound", claim["loads"], message)
    if final.spread() > largest:
        message = f"the spread {shown(final.spread())} exceeds the largest weight {shown(largest)}"
        raise Invalid("not-equitable", claim["spread"], message)
    if claim["ef1"].flag() != final.ef1():
        raise Invalid("wrong-ef1", claim["ef1"], f"EF1 {'holds' if final.ef1() else 'fails'}")

    history = replay(document, instance, owner, k)
    return owner, [
        f"The {counted(instance.size, 'element')} are split into {counted(k, 'independent set')}.",
        *_minimums(instance, owner, k),
        f"The spread of the loads is {shown(final.spread())}, within the largest weight "
        f"{shown(largest)}; each is within {shown(allowed)} of the average {shown(average)}.",
        "The parts are EF1." if final.ef1() else "The parts are not EF1.",
        history,
    ]


def _owners(parts: Node, instance: MatroidInstance, k: int) -> list[int]:
    owners: list[list[int]] = [[] for _ in instance.elements]
    for part, members in enumerate(parts.items(k)):
        for element in members.names(instance.index):
            owners[element].append(part)
    for name, found in zip(instance.elements, owners):
        if len(found) != 1:
            raise Invalid("not-a-partition", parts, f"{quoted(name)} is in {len(found)} parts")
    return [part for (part,) in owners]


def _count_range(owner: list[int], group: list[int], k: int) -> tuple[int, int]:
    """The least and the greatest number of the group's elements in one part."""
    counts = Counter(owner[element] for element in group).values()
    return min(counts) if len(counts) == k else 0, max(counts, default=0)


def _minimums(instance: MatroidInstance, owner: list[int], k: int) -> list[str]:
    """Independence does not imply a quota's minimums, so the verdict says whether they are met."""
    quota = instance.matroid
    if not isinstance(quota, Quota):
        return []
    met = all(_count_range(owner, g, k)[0] >= low for g, low in zip(quota.groups, quota.minimums))
    return [f"{'Every' if met else 'Not every'} part meets the groups' minimums."]
