"""Claims and proofs of the kinds `partition`, `schedule` and `no-partition`."""

from __future__ import annotations

from collections.abc import Sequence

from gmpy2 import mpq

from certify.certificate import Json
from certify.display import counted, listing
from certify.equitable.allocation import Step
from certify.errors import Impossible
from certify.instances import MatroidInstance
from certify.matroids import Matroid
from certify.numbers import text, texts


def describe_parts(
    instance: MatroidInstance, parts: list[list[int]], weights: list[int], unit: mpq
) -> Json:
    """The fields that every claim about parts has. Element e weighs `weights[e] * unit`."""
    weighed = [[weights[e] for e in part] for part in parts]
    loads = list(map(sum, weighed))
    return {
        "parts": [instance.names(part) for part in parts],
        "loads": texts(load * unit for load in loads),
        "spread": text((max(loads) - min(loads)) * unit),
        "ef1": max(sum(part) - max(part, default=0) for part in weighed) <= min(loads),
    }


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
    claim: Json = {"k": k, "bases": bases, "rank": rank}
    if violated is None:
        message = (
            f"{counted(k, 'basis', 'bases')} would hold {counted(k * rank, 'element')}, "
            f"but there are only {matroid.size:,}."
        )
    else:
        names = claim["violated_set"] = instance.names(violated)
        message = (
            f"a part can hold at most {rank:,} of a set of {counted(len(names), 'element')}, "
            f"so {counted(k, 'part')} cannot cover it.\nViolated set: {listing(names, 300)}"
        )
    return Impossible(message, instance.issue("no-partition", claim, {}))
