"""Equitable partitions and schedules, and that there is no partition."""

from __future__ import annotations

from checkers.display import quoted, shown
from checkers.kinds.equitable.bounds import require_bound
from checkers.kinds.equitable.splits import Split, Splits
from checkers.proofs.witnesses import require_crowded
from checkers.reading.instances import MatroidInstance
from checkers.reading.nodes import Document, Node
from checkers.refusals import Invalid, Malformed

FIELDS = "parts", "loads", "spread", "ef1", "lower_bound", "minimums"


def check_partition(document: Document) -> Split:
    claim, proof = document.claim.only("k", "bases", "even", "fewest", *FIELDS), document.proof
    instance, k = MatroidInstance(document, "matroid", "weights"), claim["k"].count(1)
    splits = Splits(instance, k, even=claim["even"].flag(), minimums=claim.asks("minimums"))
    split = _equitable(claim, splits)
    if claim["bases"].flag() and not splits.into_bases():
        message = f"{k} bases have {k * instance.rank} elements, but there are {instance.size}"
        raise Invalid("not-bases", claim["bases"], message)
    if claim.asks("fewest") and k > 1:
        require_crowded(proof["violated_set"], instance, k - 1)
    else:
        _require_absent(proof, "violated_set")
    if "lower_bound" in claim:
        require_bound(claim["lower_bound"], _bound(proof), splits, spread=True)
    else:
        _require_absent(proof, "bound")
    return split


def check_schedule(document: Document) -> Split:
    claim = document.claim.only("m", "makespan", *FIELDS)
    instance = MatroidInstance(document, "matroid", "weights")
    splits = Splits(instance, claim["m"].count(1), minimums=claim.asks("minimums"))
    split = _equitable(claim, splits)
    claim["makespan"].must_equal(max(split.loads), "the makespan")
    _require_absent(document.proof, "violated_set")
    require_bound(claim["lower_bound"], _bound(document.proof), splits, spread=False)
    return split


def check_no_partition(document: Document) -> int:
    """A set is too large, or all elements are not as many as k bases have. Returns the size."""
    claim = document.claim.only("k", "bases", "rank", "violated_set")
    document.proof.only()
    instance, k = MatroidInstance(document, "matroid"), claim["k"].count(1)
    if claim["bases"].flag() and "violated_set" not in claim:
        size, rank = instance.size, instance.rank
        if size == k * rank:
            raise Invalid("no-obstacle", claim, f"{size} elements of rank {rank} fit {k} parts")
    else:
        rank = require_crowded(claim["violated_set"], instance, k)
        size = len(claim["violated_set"].value)
    if claim["rank"].count() != rank:
        raise Invalid("wrong-rank", claim["rank"], f"the rank is {rank}, not {claim['rank'].value}")
    return size


def _equitable(claim: Node, splits: Splits) -> Split:
    """A split whose loads are as near each other, and their average, as Theorem 1 promises."""
    split = splits.read(claim.having("ef1"), reason="not-a-partition", part_reason="dependent-part")
    deviation = max(abs(load - splits.average) for load in split.loads)
    if deviation > (allowed := splits.allowed_deviation):
        message = f"a load is {shown(deviation)} from the average; the bound is {shown(allowed)}"
        raise Invalid("average-bound", claim["loads"], message)
    if (spread := claim["spread"].rational()) > splits.largest:
        message = f"the spread {shown(spread)} exceeds the largest weight {shown(splits.largest)}"
        raise Invalid("not-equitable", claim["spread"], message)
    return split


def _bound(proof: Node) -> Node | None:
    return next((value for key, value in proof.entries() if key.value == "bound"), None)


def _require_absent(proof: Node, key: str) -> None:
    if key in proof:
        raise Malformed("unknown-field", proof, f"nothing that is claimed needs {quoted(key)}")
