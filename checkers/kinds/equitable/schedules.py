"""Schedules that need not be equitable: the least makespan, and the fewest machines."""

from __future__ import annotations

from gmpy2 import mpq

from checkers.display import shown
from checkers.kinds.equitable.bounds import refute, require_bound
from checkers.kinds.equitable.splits import Split, Splits
from checkers.proofs.witnesses import require_crowded
from checkers.reading.instances import MatroidInstance
from checkers.reading.nodes import Document
from checkers.refusals import Invalid

FIELDS = "m", "parts", "loads", "spread", "makespan", "lower_bound", "ef1"


def _schedule(document: Document, own_field: str) -> Split:
    claim = document.claim.only(*FIELDS, own_field)
    instance = MatroidInstance(document, "matroid", "weights")
    splits = Splits(instance, claim["m"].count(1), minimums=claim.asks("minimums"))
    split = splits.read(claim, reason="jobs-not-partitioned", part_reason="machine-dependent")
    claim["makespan"].must_equal(max(split.loads), "the makespan")
    return split


def check_exact_schedule(document: Document) -> Split:
    split, proof = _schedule(document, "minimums"), document.proof
    bound = proof if proof.entries() else None
    require_bound(document.claim["lower_bound"], bound, split.splits, spread=False)
    return split


def check_bin_packing(document: Document) -> Split:
    split, claim, proof = _schedule(document, "max_load"), document.claim, document.proof
    if (load := max(split.loads)) > (most := claim["max_load"].nonnegative()):
        raise Invalid("over-max-load", claim["loads"], f"{shown(load)} exceeds {shown(most)}")
    instance, too_few = split.splits.instance, claim["lower_bound"].count(1) - 1
    if not too_few:
        proof.only()
    elif "violated_set" in proof:
        require_crowded(proof.only("violated_set")["violated_set"], instance, too_few)
    else:
        refute(proof, Splits(instance, too_few), int(most // split.splits.unit), spread=False)
    return split


def check_no_bin_packing(document: Document) -> mpq:
    """One job is too long for any machine. Returns its weight."""
    claim = document.claim.only("max_load", "job")
    document.proof.only()
    instance = MatroidInstance(document, "matroid", "weights")
    most, job = claim["max_load"].nonnegative(), claim["job"].name(instance.index)
    if (weight := (instance.weights or [])[job]) <= most:
        raise Invalid("job-fits", claim["job"], f"it weighs only {shown(weight)}")
    return weight
