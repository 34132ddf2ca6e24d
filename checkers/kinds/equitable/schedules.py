"""Schedules that need not be equitable: the least makespan, and the fewest machines."""

from __future__ import annotations

from checkers.display import counted, quoted, shown
from checkers.kinds.equitable.bounds import refute, require_bound
from checkers.kinds.equitable.claims import makespan_statement, require_crowded, require_ef1
from checkers.kinds.equitable.splits import Splits, asked
from checkers.reading.instances import MatroidInstance
from checkers.reading.nodes import Document, Node
from checkers.refusals import Invalid
from checkers.traces.ledger import Ledger

FIELDS = "m", "parts", "loads", "spread", "makespan", "lower_bound", "ef1"


def _schedule(claim: Node, instance: MatroidInstance, m: int) -> tuple[Ledger, list[str]]:
    parts = [part.names(instance.index) for part in claim["parts"].items(m)]
    placed = sorted((job, machine) for machine, part in enumerate(parts) for job in part)
    if [job for job, _ in placed] != list(range(instance.size)):
        message = "each job must be in exactly one part"
        raise Invalid("jobs-not-partitioned", claim["parts"], message)
    ledger = Ledger([machine for _, machine in placed], instance.weights or [], m)
    for part, node in zip(parts, claim["parts"].items()):
        if not instance.needed_matroid.independent(part):
            raise Invalid("machine-dependent", node, "this part is not independent")
    for load, claimed in zip(ledger.loads, claim["loads"].items(m)):
        claimed.must_equal(load, "this part's load")
    claim["makespan"].must_equal(max(ledger.loads), "the makespan")
    claim["spread"].must_equal(ledger.spread(), "the spread")
    statements = [f"The jobs are split into {counted(m, 'independent set')}."]
    return ledger, statements + ([require_ef1(claim, ledger)] if "ef1" in claim else [])


def exact_schedule(document: Document) -> list[str]:
    claim, proof = document.claim.only(*FIELDS, "minimums"), document.proof
    instance = MatroidInstance(document, "matroid", "weights")
    splits = Splits(instance, claim["m"].count(1), minimums=asked(claim, "minimums"))
    ledger, statements = _schedule(claim, instance, splits.k)
    statements += splits.require_member(claim, ledger.owner)
    require_bound(claim["lower_bound"], proof if proof.entries() else None, splits, spread=False)
    return [makespan_statement(claim, splits), *statements]


def bin_packing(document: Document) -> list[str]:
    claim, proof = document.claim.only(*FIELDS, "max_load"), document.proof
    instance = MatroidInstance(document, "matroid", "weights")
    m, most = claim["m"].count(1), claim["max_load"].nonnegative()
    ledger, statements = _schedule(claim, instance, m)
    if (load := max(ledger.loads)) > most:
        raise Invalid("over-max-load", claim["loads"], f"{shown(load)} exceeds {shown(most)}")
    splits = Splits(instance, m)
    statements += splits.require_member(claim, ledger.owner)
    lower = claim["lower_bound"].count(1)
    if lower == 1:
        proof.only()
    elif "violated_set" in proof:
        require_crowded(proof.only("violated_set")["violated_set"], instance, lower - 1)
    else:
        refute(proof, Splits(instance, lower - 1), int(most // splits.unit), spread=False)
    fewer = " No fewer do." if lower == m else f" At least {lower} are needed."
    fewer *= bool(instance.size)
    return [f"The jobs fit on {counted(m, 'machine')} of load {shown(most)}.{fewer}", *statements]


def no_bin_packing(document: Document) -> list[str]:
    claim = document.claim.only("max_load", "job")
    document.proof.only()
    instance = MatroidInstance(document, "matroid", "weights")
    most, job = claim["max_load"].nonnegative(), claim["job"].name(instance.index)
    if (weight := (instance.weights or [])[job]) <= most:
        raise Invalid("job-fits", claim["job"], f"it weighs only {shown(weight)}")
    name = quoted(claim["job"].value)
    return [f"No machine of load {shown(most)} can take the job {name}: it weighs {shown(weight)}."]
