"""Claims and proofs of the kinds `partition`, `schedule` and `no-partition`."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from gmpy2 import mpq

from certify.answers import claims
from certify.answers.certificate import Json
from certify.answers.notation import in_notation
from certify.engines.splitting.allocation import Step
from certify.engines.splitting.guaranteed import Guaranteed
from certify.inputs.part_limits import Limited
from certify.models.instances import MatroidInstance
from certify.models.matroids import Graphic, Laminar, Matroid, Quota
from certify.values.display import counted, listing
from certify.values.errors import Impossible
from certify.values.numbers import text, texts


def describe_parts(
    instance: MatroidInstance,
    parts: list[list[int]],
    weights: list[int],
    unit: mpq,
    *,
    minimums: bool = False,
) -> claims.LoadsFields:
    """The fields that every claim about parts has. Element e weighs `weights[e] * unit`."""
    weighed = [[weights[e] for e in part] for part in parts]
    loads = list(map(sum, weighed))
    fields: claims.LoadsFields = {
        "parts": [instance.names(part) for part in parts],
        "loads": texts(load * unit for load in loads),
        "spread": text((max(loads) - min(loads)) * unit),
        "ef1": max(sum(part) - max(part, default=0) for part in weighed) <= min(loads),
    }
    return {**fields, "minimums": True} if minimums else fields


def describe_schedule(
    limited: Limited, parts: list[list[int]], *, minimums: bool = False
) -> claims.MachinesFields:
    fields = describe_parts(limited.instance, parts, *limited.scaled, minimums=minimums)
    return {"m": len(parts), **fields, "makespan": max(fields["loads"], key=mpq)}


def describe_trace(first: Guaranteed, final: list[list[int]], unit: mpq) -> Json:
    """How the guaranteed split came about, and what a search has moved since."""
    size, steps = len(first.start), "repairs" if first.method == "sweep" else "rebalances"
    pairs = (pair for pair in zip(first.parts, final) if pair[0] != pair[1])
    moved = sorted(e for before, after in pairs for e in set(before).difference(after))
    return {
        "start": first.start,
        steps: describe_steps(first.steps, size, unit),
        "swaps": describe_steps(first.swaps, size, unit),
    } | ({"found": moved} if moved else {})


def describe_steps(steps: Sequence[Step], size: int, unit: mpq) -> list[Json]:
    """Steps as the trace stores them. Dummies, the elements from `size` on, are left out."""
    described = []
    for step in steps:
        fields: Json = {"pair": list(step.pair), "X": [e for e in step.moved if e < size]}
        if step.tau is not None:
            t = step.t if step.t is not None and step.t < size else None
            fields = {"tau": text(step.tau * unit), **fields, "t": t}
        described.append(fields)
    return described


def no_partition(
    instance: MatroidInstance,
    matroid: Matroid,
    k: int,
    violated: Sequence[int] | None,
    *,
    bases: bool = False,
) -> Impossible:
    """The proof that k parts cannot cover `violated` or, for None, that k bases are too many."""
    rank = matroid.rank(violated)
    claim: claims.NoPartitionClaim = {"k": k, "bases": bases, "rank": rank}
    if violated is None:
        message = (
            f"{counted(k, 'basis', 'bases')} would hold {counted(k * rank, 'element')}, "
            f"but there are {'only ' * (matroid.size < k * rank)}{matroid.size:,}."
        )
    else:
        names = claim["violated_set"] = instance.names(violated)
        room = f"{counted(k, 'part')} can take {k * rank:,}" if rank else "no part can take any"
        crowd, heading = _crowd(matroid, violated), "Violated set"
        if (group := _group_name(matroid, violated)) is not None:
            crowd, heading = f"{listing([group])} has {counted(len(names), 'member')}", "They are"
        message = f"{crowd}, and {room}.\n{heading}: {listing(names, 300)}"
    if bases and matroid.size > k * matroid.rank():
        spare = counted(matroid.size - k * matroid.rank(), "element")
        message += f"\nThat leaves {spare} to spare: `certify pack -k {k}` picks disjoint bases."
    return Impossible(message, instance.issue(claims.NO_PARTITION, claim, {}))


def _group_name(matroid: Matroid, violated: Sequence[int]) -> str | None:
    if not isinstance(matroid, Laminar | Quota):
        return None
    members, named = set(violated), zip(matroid.groups, matroid.group_names)
    return next((name for g, name in named if name is not None and members == set(g)), None)


def _crowd(matroid: Matroid, violated: Sequence[int]) -> str:
    """A set that is too large, in the user's own words where there are some."""
    count = len(violated)
    if isinstance(matroid, Graphic):
        ends = {end for e in violated for end in (matroid.tails[e], matroid.heads[e])}
        return f"{counted(len(ends), 'vertex', 'vertices')} span {counted(count, 'edge')}"
    if count == matroid.size:
        return f"the input has {counted(count, 'element')}"
    return f"the set below has {counted(count, 'element')}"


def too_long(instance: MatroidInstance, job: int, max_load: mpq, noun: str) -> Impossible:
    """The proof that a job fits on no machine."""
    name, notation = instance.elements[job], instance.notations.get("weight")
    weight, most = (in_notation(v, notation) for v in ((instance.weights or [])[job], max_load))
    claim: claims.NoBinPackingClaim = {"max_load": text(max_load), "job": name}
    message = f"{listing([name])} takes {weight}, and a {noun} can take {most}."
    return Impossible(message, replace(instance.issue(claims.NO_BIN_PACKING, claim, {}), noun=noun))
