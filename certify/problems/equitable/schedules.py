"""`schedule`: the least makespan on m machines, or the fewest machines within a load."""

from __future__ import annotations

from datetime import timedelta
from typing import Unpack

from gmpy2 import mpq

from certify.engines.exact.memory import DEFAULT_MEMORY_LIMIT
from certify.engines.improving.descent import Effort
from certify.engines.splitting.closing import Gap
from certify.engines.splitting.splits import Splits
from certify.ground.budget import Budget
from certify.ground.certificate import Certificate, Json
from certify.ground.errors import InputError
from certify.ground.numbers import Number, common_scale, nonnegative, text, whole
from certify.inputs import Problem, ReadingKeywords, Vector, load, read_amount
from certify.inputs.part_limits import MOST_PARTS, apply_limits
from certify.problems.equitable.bins import pack_bins
from certify.problems.equitable.certificates import describe_schedule
from certify.problems.equitable.guaranteed import first_parts, guaranteed
from certify.problems.equitable.results import BinPackingResult, ScheduleResult, result_fields
from certify.things.instances import ItemList, MatroidInstance


def schedule(
    problem: Problem,
    *,
    m: int | None = None,
    k: int | None = None,
    max_load: Number | timedelta | None = None,
    weights: Vector | None = None,
    exact: bool = False,
    size: int | None = None,
    capacity: int | None = None,
    trace: bool = True,
    time_limit: float | None = None,
    memory_limit: int | None = None,
    **reading: Unpack[ReadingKeywords],
) -> ScheduleResult:
    """Put the jobs on m identical machines, each holding an independent set (Theorem 6).

    A counted amount of work lowers the makespan, and proves a `lower_bound` on it. `exact` goes on
    until the two meet, or until the time or `memory_limit` (in MB) runs out. With `max_load` in
    place of m, the number of machines is what is lowered and bounded. k stands for m.

    >>> result = schedule([18, 12, 22, 22], m=2)
    >>> print(result.makespan, result.lower_bound)
    40 40
    >>> len(schedule([18, 12, 22, 22], max_load=39).parts)
    3
    """
    budget, loaded = Budget(time_limit), load(problem, **reading)
    if None not in (m, k):
        raise InputError("k", "is another name for m, so give only one of them")
    m = k if m is None else m
    if m is not None and max_load is not None:
        raise InputError("max_load", "finds the number of machines, so it cannot be used with m")
    limited = apply_limits(loaded, weights=weights, size=size, capacity=capacity)
    if max_load is not None:
        most = nonnegative(
            read_amount(max_load, loaded.notations.get("weight"), "max_load"), "max_load"
        )
        certificate = pack_bins(limited, most, budget, bool(exact), memory_limit)
        lower = certificate.claim["lower_bound"]
        return BinPackingResult(
            **result_fields(limited, certificate),
            makespan=mpq(certificate.claim["makespan"]),
            max_load=most,
            lower_bound=mpq(lower),
            undecided=bool(exact) and lower < certificate.claim["m"],
        )
    if m is None and isinstance(loaded, ItemList):
        m = loaded.machine_count
    if m is None:
        raise InputError("m", "give the number of machines (-m), or their most load (--max-load)")

    count = whole(m, "m", least=1, most=MOST_PARTS)
    first = guaranteed(limited, first_parts(limited, count, budget), budget)
    gap = Gap(
        first.splits, first.parts, by_spread=False, keep_ef1=not exact, memory_limit=memory_limit
    )
    searches = bool(exact) and not gap.closed()
    gap.close(Effort(None, budget), exact=searches)
    budget.report("checking")
    claim = _claim(limited.instance, gap)
    if searches:
        certificate = limited.instance.issue("exact-schedule", claim, gap.proof or {})
    else:
        proof = (first.trace_to(gap.parts) if trace else {}) | gap.bound
        certificate = limited.instance.issue("schedule", claim, proof)
    return ScheduleResult(
        **result_fields(limited, certificate),
        makespan=mpq(claim["makespan"]),
        lower_bound=mpq(claim["lower_bound"]),
        undecided=bool(exact) and not gap.closed(),
    )


def _claim(instance: MatroidInstance, gap: Gap) -> Json:
    lower_bound = text(gap.lower * gap.splits.unit)
    return describe_schedule(instance, gap.parts, gap.splits) | {"lower_bound": lower_bound}


def prove_makespan(
    instance: MatroidInstance,
    m: int,
    parts: list[list[int]],
    budget: Budget,
    memory_limit: int = DEFAULT_MEMORY_LIMIT,
) -> Certificate:
    """An optimal schedule with a case tree, starting from `parts`, a valid schedule on m machines.

    At a limit, the claim's `lower_bound` is less than its `makespan`.
    """
    if instance.matroid is None or instance.weights is None:
        raise InputError("instance", "an exact schedule needs a matroid and weights")
    splits = Splits(instance.matroid, *common_scale(instance.weights), m)
    start = [*parts, *([] for _ in range(m - len(parts)))]
    gap = Gap(splits, start, by_spread=False, memory_limit=memory_limit)
    gap.close_by_cases(Effort(None, budget))
    claim = {key: value for key, value in _claim(instance, gap).items() if key != "ef1"}
    return instance.issue("exact-schedule", claim, gap.proof or {})
