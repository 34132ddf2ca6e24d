"""`partition` and `schedule`: from a problem to a checked result."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from typing import Any, Literal

from gmpy2 import mpq

from certify.budget import Budget
from certify.certificate import Certificate, Json, assemble
from certify.display import counted
from certify.equitable.allocation import Allocation
from certify.equitable.certificates import describe_parts, describe_steps, no_partition
from certify.equitable.dummies import short_groups, with_dummies
from certify.equitable.edmonds import Overfull
from certify.equitable.first_partition import cover
from certify.equitable.items import MOST_PARTS, Limited, apply_limits
from certify.equitable.polish import polish
from certify.equitable.rebalance import rebalance
from certify.equitable.results import PartitionResult, ScheduleResult
from certify.equitable.sweep import sweep
from certify.errors import InputError
from certify.inputs import Problem, Vector
from certify.numbers import common_scale, quoted, text, whole

Method = Literal["sweep", "rebalance"]


def partition(
    problem: Problem,
    *,
    k: int,
    weights: Vector | None = None,
    bases: bool = False,
    size: int | None = None,
    capacity: int | None = None,
    method: Method = "sweep",
    trace: bool = True,
    time_limit: float | None = None,
) -> PartitionResult:
    """Split the elements into k independent sets whose loads differ by at most the largest weight.

    The parts are bases whenever the count allows; `bases` insists on it. `size` limits a part, and
    `capacity` each group of a table in it. "sweep" (Algorithm 1) also guarantees EF1; "rebalance"
    is the proof of Theorem 1. Raises `Impossible`, with a certificate, if there is no partition.

    >>> from certify import Uniform
    >>> partition(Uniform("abcd", 2), weights=[4, 3, 2, 1], k=2).parts
    [['b', 'c'], ['a', 'd']]
    """
    budget = Budget(time_limit)
    k = whole(k, "k", least=1, most=MOST_PARTS)
    if method not in ("sweep", "rebalance"):
        raise InputError("method", f'expected "sweep" or "rebalance", found {quoted(method)}')
    limited = apply_limits(problem, weights=weights, size=size, capacity=capacity, even_parts=k)
    found = _solve(limited, k, budget, method=method, bases=bool(bases), trace=trace)
    claim = {"k": k, "bases": bool(bases), "even": limited.even, **found.fields}
    certificate = limited.instance.issue("partition", claim, found.proof)
    return PartitionResult(**_result_fields(limited, certificate))


def schedule(
    problem: Problem,
    *,
    m: int,
    weights: Vector | None = None,
    exact: bool = False,
    size: int | None = None,
    capacity: int | None = None,
    trace: bool = True,
    time_limit: float | None = None,
    memory_limit: int | None = None,
) -> ScheduleResult:
    """Put the jobs on m identical machines, each holding an independent set (Theorem 6).

    The makespan is within (1 − 1/m) times the largest job of the proved `lower_bound`. `exact`
    searches until the two meet, or until the time or `memory_limit` (in MB) runs out.

    >>> from certify import Uniform
    >>> result = schedule(Uniform("abcd", 4), weights=[18, 12, 22, 22], m=2)
    >>> print(result.makespan, result.lower_bound)
    40 38
    """
    budget = Budget(time_limit)
    m = whole(m, "m", least=1, most=MOST_PARTS)
    limited = apply_limits(problem, weights=weights, size=size, capacity=capacity)
    found = _solve(limited, m, budget, trace=trace)
    makespan = max(map(mpq, found.fields["loads"]))
    if exact and makespan > found.lower_bound:
        from certify.equitable.makespan import prove_makespan

        memory = {} if memory_limit is None else {"memory_limit": memory_limit}
        certificate = prove_makespan(limited.instance, m, found.parts, budget, **memory)
    else:
        claim = {"m": m, **found.fields}
        claim |= {"makespan": text(makespan), "lower_bound": text(found.lower_bound)}
        certificate = limited.instance.issue("schedule", claim, found.proof)
    makespan, lower_bound = (mpq(certificate.claim[key]) for key in ("makespan", "lower_bound"))
    return ScheduleResult(
        **_result_fields(limited, certificate),
        makespan=makespan,
        lower_bound=lower_bound,
        undecided=exact and lower_bound < makespan,
    )


def wrap_partition(
    problem: Problem, parts: Iterable[Iterable[Hashable]], *, weights: Vector | None = None
) -> Certificate:
    """Claim that your own solver's `parts` are an equitable partition; `verdict` says if they are.

    >>> from certify import Uniform
    >>> wrap_partition(Uniform("abcd", 2), ["ab", "cd"], weights=[5, 4, 2, 1]).verdict.reason
    'average-bound'
    """
    limited = apply_limits(problem, weights=weights)
    instance = limited.instance
    indexed = [limited.matroid.indices(part, f"parts[{i}]") for i, part in enumerate(parts)]
    k = whole(len(indexed), "the number of parts", least=1)
    fields = describe_parts(instance, indexed, *common_scale(instance.weights or []))
    claim = {"k": k, "bases": False, "even": False, **fields}
    return assemble("partition", instance.to_json(), claim, {}, oracle=instance.oracle)


@dataclass(frozen=True)
class _Found:
    parts: list[list[int]]
    fields: Json
    proof: Json
    lower_bound: mpq


def _solve(
    limited: Limited,
    k: int,
    budget: Budget,
    *,
    trace: bool,
    method: Method = "sweep",
    bases: bool = False,
) -> _Found:
    instance, matroid, n = limited.instance, limited.matroid, limited.matroid.size
    weights, unit = common_scale(instance.weights or [])
    try:
        start = cover(matroid, k, budget, weights)
    except Overfull as overfull:
        raise no_partition(instance, matroid, k, overfull.elements, bases=bases) from None
    if bases and n != k * matroid.rank():
        raise no_partition(instance, matroid, k, None, bases=True)

    working, start = with_dummies(matroid, start, even=limited.even)
    allocation = Allocation(working, weights + [0] * (working.size - n), start)
    proof: Json = {"start": allocation.owner[:n]}
    if method == "sweep":
        proof["repairs"] = describe_steps(sweep(allocation, range(k), budget), n, unit)
    else:
        proof["rebalances"] = describe_steps(rebalance(allocation, budget), n, unit)
    proof["swaps"] = describe_steps(polish(allocation, budget), n, unit)

    parts = [sorted(e for e in members if e < n) for members in allocation.members]
    # Loads are whole numbers of units, so the average can be rounded up.
    lower_bound = max(-(-sum(weights) // k), *weights, 0) * unit
    fields = describe_parts(instance, parts, weights, unit)
    budget.report("checking")
    return _Found(parts, fields, proof if trace else {}, lower_bound)


def _result_fields(limited: Limited, certificate: Certificate) -> dict[str, Any]:
    """A result is read off the checked claim, so the two cannot differ."""
    claim, matroid = certificate.claim, limited.matroid
    k = len(claim["parts"])
    notes = list(limited.instance.notes)
    if limited.even:
        notes.append("No limit given: sizes, and counts from each group, differ by at most one.")
    if short := short_groups(matroid, k):
        notes.append(f"groups[{short[0]}] is too small to give {counted(k, 'part')} its minimum.")
    return {
        "certificate": certificate,
        "parts": [[matroid.labels[matroid.index[name]] for name in p] for p in claim["parts"]],
        "loads": [mpq(load) for load in claim["loads"]],
        "spread": mpq(claim["spread"]),
        "largest_weight": max(limited.instance.weights or [mpq(0)]),
        "ef1": claim.get("ef1", False),
        "notes": tuple(notes),
    }
