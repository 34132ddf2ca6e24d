"""What a partition, a schedule or their impossibility claims, verified from the instance alone."""

from __future__ import annotations

from gmpy2 import mpq

from checkers.display import counted, listed, quoted, shown
from checkers.kinds.equitable.bounds import require_bound
from checkers.kinds.equitable.splits import Splits, asked
from checkers.reading.instances import MatroidInstance
from checkers.reading.nodes import Document, Node
from checkers.refusals import Invalid, Malformed
from checkers.traces.exchanges import replay
from checkers.traces.ledger import Ledger

PART_FIELDS = "parts", "loads", "spread", "ef1", "lower_bound", "minimums"


def partition(document: Document) -> list[str]:
    claim, proof = document.claim.only("k", "bases", "even", "fewest", *PART_FIELDS), document.proof
    instance = MatroidInstance(document, "matroid", "weights")
    k = claim["k"].count(1)
    splits = Splits(instance, k, even=claim["even"].flag(), minimums=asked(claim, "minimums"))
    statements = _equitable(document, splits)
    bases = claim["bases"].flag()
    if instance.size == k * splits.rank:
        statements.insert(1, "Every part is a basis.")
    elif bases:
        message = f"{k} bases have {k * splits.rank} elements, but there are {instance.size}"
        raise Invalid("not-bases", claim["bases"], message)
    if asked(claim, "fewest") and k > 1:
        require_crowded(proof["violated_set"], instance, k - 1)
        statements.insert(1, "No fewer independent sets cover them.")
    else:
        _require_absent(proof, "violated_set")
    if "lower_bound" in claim:
        require_bound(claim["lower_bound"], _bound(proof), splits, spread=True)
        statements.insert(-2, _spread_statement(claim, splits))
    else:
        _require_absent(proof, "bound")
    return statements


def schedule(document: Document) -> list[str]:
    claim = document.claim.only("m", "makespan", *PART_FIELDS)
    instance = MatroidInstance(document, "matroid", "weights")
    splits = Splits(instance, claim["m"].count(1), minimums=asked(claim, "minimums"))
    statements = _equitable(document, splits)
    makespan = max(load.rational() for load in claim["loads"].items())
    claim["makespan"].must_equal(makespan, "the makespan")
    _require_absent(document.proof, "violated_set")
    require_bound(claim["lower_bound"], _bound(document.proof), splits, spread=False)
    return [makespan_statement(claim, splits), *statements]


def makespan_statement(claim: Node, splits: Splits) -> str:
    """For a claim whose `makespan` and `lower_bound` are verified."""
    makespan, lower = claim["makespan"].rational(), claim["lower_bound"].rational()
    quality = "it is optimal" if lower == makespan else f"no schedule is below {shown(lower)}"
    machines = counted(splits.k, "machine")
    return f"The makespan on {machines} is {shown(makespan)}; {quality} {splits.among()}."


def _spread_statement(claim: Node, splits: Splits) -> str:
    spread, lower = claim["spread"].rational(), claim["lower_bound"].rational()
    quality = "That spread is optimal" if lower == spread else f"No spread is below {shown(lower)}"
    return f"{quality} {splits.among()}."


def _bound(proof: Node) -> Node | None:
    return next((value for key, value in proof.entries() if key.value == "bound"), None)


def _require_absent(proof: Node, key: str) -> None:
    if key in proof:
        raise Malformed("unknown-field", proof, f"nothing that is claimed needs {quoted(key)}")


def require_crowded(names: Node, instance: MatroidInstance, k: int) -> None:
    """The set must be too large for k independent sets to cover."""
    subset = names.names(instance.index)
    if len(subset) <= k * (rank := instance.needed_matroid.rank(subset)):
        raise Invalid("no-obstacle", names, f"{len(subset)} elements of rank {rank} fit {k} parts")


def require_ef1(claim: Node, ledger: Ledger) -> str:
    """The claim must say truly whether EF1 holds."""
    if claim["ef1"].flag() != ledger.ef1():
        raise Invalid("wrong-ef1", claim["ef1"], f"EF1 {'holds' if ledger.ef1() else 'fails'}")
    return "The parts are EF1." if ledger.ef1() else "The parts are not EF1."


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
    subject = "the ground set" if counting else f"the set {listed(claim['violated_set'].value)}"
    return [f"No partition into {parts} exists: {subject} has size {size} and rank {rank}."]


def _equitable(document: Document, splits: Splits) -> list[str]:
    """The rules that partitions and schedules share."""
    claim, instance, k = document.claim, splits.instance, splits.k
    weights = instance.weights or []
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
    ef1 = require_ef1(claim, final)
    history = replay(document, instance, owner, k)
    return [
        f"The {counted(instance.size, 'element')} are split into {counted(k, 'independent set')}.",
        *splits.require_member(claim, owner),
        f"The spread of the loads is {shown(final.spread())}, within the largest weight "
        f"{shown(largest)}; each is within {shown(allowed)} of the average {shown(average)}.",
        ef1,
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
