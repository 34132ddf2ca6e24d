"""`partition`: from a problem to a checked result."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import Literal, Unpack

from gmpy2 import mpq

from certify.engines.improving.descent import Effort
from certify.engines.splitting.closing import Gap
from certify.engines.splitting.fewest import FewestParts
from certify.ground.budget import Budget
from certify.ground.certificate import Certificate, Json, assemble
from certify.ground.errors import InputError
from certify.ground.numbers import quoted, text, whole
from certify.inputs import Problem, ReadingKeywords, Vector, load
from certify.inputs.part_limits import MOST_PARTS, Limited, apply_limits
from certify.problems.equitable.certificates import describe_parts
from certify.problems.equitable.guaranteed import Method, first_fewest, first_parts, guaranteed
from certify.problems.equitable.results import PartitionResult, result_fields


def partition(
    problem: Problem,
    *,
    k: int | Literal["least"],
    weights: Vector | None = None,
    exact: bool = False,
    bases: bool = False,
    size: int | None = None,
    capacity: int | None = None,
    method: Method = "sweep",
    trace: bool = True,
    time_limit: float | None = None,
    memory_limit: int | None = None,
    **reading: Unpack[ReadingKeywords],
) -> PartitionResult:
    """Split the elements into k independent sets whose loads differ by at most the largest weight.

    A counted amount of work then narrows the spread, and proves a `lower_bound` on it. `exact`
    goes on until the two meet, or until the time or `memory_limit` (in MB) runs out; it may give
    up EF1 for that. k="least" takes as few parts as can be.

    The parts are bases whenever the count allows; `bases` insists on it. `size` limits a part, and
    `capacity` each group of a table in it. "sweep" (Algorithm 1) also guarantees EF1; "rebalance"
    is the proof of Theorem 1. Raises `Impossible`, with a certificate, if there is no partition.

    >>> result = partition([1, 2, 3, 4, 5, 6, 7, 8, 9], k=3)
    >>> print(*result.loads, result.optimal)
    15 15 15 True
    """
    budget, loaded = Budget(time_limit), load(problem, **reading)
    if method not in ("sweep", "rebalance"):
        raise InputError("method", f'expected "sweep" or "rebalance", found {quoted(method)}')
    count = None if k == "least" else _count(k)
    limited = apply_limits(loaded, weights=weights, size=size, capacity=capacity, even_parts=count)
    claim: Json = {"k": count, "bases": bool(bases), "even": limited.even}
    proof: Json = {}
    if count is None:
        fewest = _fewest(limited, budget)
        claim |= {"k": fewest.k, "fewest": True}
        proof = {"violated_set": limited.instance.names(fewest.violated)} if fewest.k > 1 else {}
        start = first_parts(limited, fewest.k, budget, bases=True) if bases else fewest.parts
    else:
        start = first_parts(limited, count, budget, bases=bool(bases))

    first = guaranteed(limited, start, budget, method)
    keep_ef1 = method == "sweep" and not exact
    gap = Gap(
        first.splits, first.parts, by_spread=True, keep_ef1=keep_ef1, memory_limit=memory_limit
    )
    gap.close(Effort(None, budget), exact=bool(exact))
    parts = gap.parts
    claim |= describe_parts(
        limited.instance, parts, *limited.scaled, minimums=first.splits.minimums
    )
    claim["lower_bound"] = text(gap.lower * first.splits.unit)
    proof = (first.trace_to(parts) if trace else {}) | proof | gap.bound
    budget.report("checking")
    certificate = limited.instance.issue("partition", claim, proof)
    return PartitionResult(
        **result_fields(limited, certificate),
        lower_bound=mpq(claim["lower_bound"]),
        undecided=bool(exact) and not gap.closed(),
    )


def _count(k: object) -> int:
    if isinstance(k, str) and k.strip().isalpha():
        raise InputError("k", f'expected a number of parts or "least", found {quoted(k)}')
    return whole(k, "k", least=1, most=MOST_PARTS)


def _fewest(limited: Limited, budget: Budget) -> FewestParts:
    if limited.free:
        cause = "one part can hold everything; --size, --capacity or `schedule --max-load` limit it"
        raise InputError("k", cause)
    return first_fewest(limited, budget, limited.scaled[0])


def wrap_partition(
    problem: Problem,
    parts: Iterable[Iterable[Hashable]],
    *,
    weights: Vector | None = None,
    **reading: Unpack[ReadingKeywords],
) -> Certificate:
    """Claim that your own solver's `parts` are an equitable partition; `verdict` says if they are.

    >>> from certify import Uniform
    >>> wrap_partition(Uniform("abcd", 2), ["ab", "cd"], weights=[5, 4, 2, 1]).verdict.reason
    'average-bound'
    """
    limited = apply_limits(load(problem, **reading), weights=weights)
    instance = limited.instance
    indexed = [limited.matroid.indices(part, f"parts[{i}]") for i, part in enumerate(parts)]
    k = whole(len(indexed), "the number of parts", least=1)
    fields = describe_parts(instance, indexed, *limited.scaled)
    claim = {"k": k, "bases": False, "even": False, **fields}
    return assemble("partition", instance.to_json(), claim, {}, oracle=instance.oracle)
