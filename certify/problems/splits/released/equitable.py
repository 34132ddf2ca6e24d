"""One weight and a matroid: the kinds `partition`, `schedule` and `exact-schedule`."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable
from random import Random
from typing import Unpack

from gmpy2 import mpq

from certify.answers import claims
from certify.answers.certificate import Certificate, Json, assemble
from certify.engines.closing import Gap, alike_gap
from certify.engines.exact.memory import DEFAULT_MEMORY_LIMIT, Memory
from certify.engines.solver import Manner
from certify.engines.splitting.edmonds import Overfull
from certify.engines.splitting.fewest import FewestParts, fewest_parts
from certify.engines.splitting.first_partition import cover
from certify.engines.splitting.guaranteed import Guaranteed, guaranteed
from certify.engines.work import Effort
from certify.inputs import Problem, ReadingKeywords, Vector, load
from certify.inputs.part_limits import MOST_PARTS, Limited, apply_limits
from certify.models.instances import MatroidInstance
from certify.models.matroids import Quota
from certify.models.splits.model import Column, Measure, Objective, PartKind, Rule, SplitModel, Term
from certify.problems.splits.posing.pose import Posed
from certify.problems.splits.released.equitable_claims import (
    describe_parts,
    describe_schedule,
    describe_trace,
    no_partition,
)
from certify.problems.splits.released.equitable_results import (
    PartitionResult,
    ScheduleResult,
    result_fields,
)
from certify.proofs.refutations import bound_json
from certify.values.budget import Budget
from certify.values.errors import InputError
from certify.values.numbers import text, whole


def limited_of(posed: Posed) -> Limited:
    """Without a limit, the parts of a `partition` are even. Its fewest parts need no weights."""
    asked, loaded, weights = posed.asked, posed.goods.loaded, posed.asked.weights
    if asked.is_least and not posed.goods.scores:
        weights = [1] * len(posed.goods.names)
    even_parts = asked.part_count() if posed.released == "partition" else None
    return apply_limits(
        loaded, weights=weights, size=asked.size, capacity=asked.capacity, even_parts=even_parts
    )


def equitable_model(
    limited: Limited, k: int, *, by_spread: bool, minimums: bool = False
) -> SplitModel:
    """As docs/format/splits.md reads these kinds."""
    quota, rules = limited.matroid, []
    groups = list(zip(quota.groups, quota.minimums)) if isinstance(quota, Quota) else []

    def limit(group: Iterable[int], least: int, most: int) -> None:
        column = Column.counting("", members := group if isinstance(group, range) else list(group))
        name = f"a part has {least} to {most} of a group of {len(members)}"
        rules.append(Rule(name, column, mpq(least), mpq(most)))

    for group in [range(quota.size), *(group for group, _ in groups)] if limited.even else ():
        limit(group, len(group) // k, -(-len(group) // k))
    for group, least in groups if minimums else ():
        limit(group, least, len(group))
    load = (Measure("load", (Term(limited.column),)),)
    objective = (
        Objective("spread", "spread", load)
        if by_spread
        else Objective("makespan", "greatest", load)
    )
    kind = PartKind("part" if by_spread else "machine", k)
    return SplitModel(quota.elements, [kind], rules, [objective], matroid=quota)


def first_parts(
    limited: Limited, k: int, budget: Budget, *, bases: bool = False, seed: int = 0
) -> list[list[int]]:
    """Any k independent sets that cover. Raises `Impossible` if there are none."""
    instance, matroid, order = limited.instance, limited.matroid, limited.scaled[0]
    try:
        parts = cover(matroid, k, budget, Random(seed).sample(order, len(order)) if seed else order)
    except Overfull as overfull:
        raise no_partition(instance, matroid, k, overfull.elements, bases=bases) from None
    if bases and matroid.size != k * matroid.rank():
        raise no_partition(instance, matroid, k, None, bases=True)
    return parts


def first_fewest(limited: Limited, budget: Budget, weights: list[int] | None = None) -> FewestParts:
    """As few independent sets as cover. Raises `Impossible` for an element that fits none."""
    try:
        return fewest_parts(limited.matroid, budget, weights)
    except Overfull as loop:
        raise no_partition(limited.instance, limited.matroid, MOST_PARTS, loop.elements) from None


def _meets_minimums(limited: Limited, parts: list[list[int]]) -> bool:
    """Whether the matroid has minimums, and every part meets them."""
    quota = limited.matroid
    if limited.even or not isinstance(quota, Quota) or not any(quota.minimums):
        return False
    held = (Counter(quota.group_of[e] for e in part) for part in parts)
    return all(counts[g] >= least for counts in held for g, least in enumerate(quota.minimums))


class _Closing:
    """From the split that the theorems guarantee to a better one, and a bound."""

    def __init__(
        self,
        limited: Limited,
        start: list[list[int]],
        budget: Budget,
        manner: Manner,
        by_spread: bool,
    ) -> None:
        self.limited, matroid, weights = limited, limited.matroid, limited.scaled[0]
        self.first: Guaranteed = guaranteed(
            matroid, weights, start, budget, manner.method, even=limited.even
        )
        self.minimums = _meets_minimums(limited, self.first.parts)
        model = equitable_model(limited, len(start), by_spread=by_spread, minimums=self.minimums)
        keep_ef1 = manner.method == "sweep" and not manner.exact
        self.gap = alike_gap(
            model, self.first.parts, keep_ef1=keep_ef1, memory=manner.memory(), seed=manner.seed
        )
        self.searched = not self.gap.closed()
        self.gap.close(Effort(None, budget), exact=manner.exact, pool=manner.pool)
        self.parts = [list(part.members) for part in self.gap.standing.answer]
        self.undecided = manner.exact and not self.gap.closed()
        budget.report("checking")

    def trace(self, wanted: bool) -> Json:
        return describe_trace(self.first, self.parts, self.limited.scaled[1]) if wanted else {}


def proved(gap: Gap) -> tuple[str, Json | None]:
    """The lower bound, and its proof unless it is the plain one."""
    value, proof, _ = gap.standing.bound(0)
    return text(value), None if proof is None or getattr(proof, "plain", False) else bound_json(
        proof
    )


def equitable_partition(
    posed: Posed, budget: Budget, manner: Manner, trace: bool
) -> PartitionResult:
    limited, bases, count = limited_of(posed), bool(posed.asked.bases), posed.asked.part_count()
    proof: Json = {}
    if count is not None:
        start = first_parts(limited, count, budget, bases=bases, seed=manner.seed)
    elif not posed.asked.is_least:
        raise InputError("k", "missing; give the number of parts, or --sizes or --shares")
    elif limited.free:
        cause = "one part can hold everything; --size, --capacity or `schedule --max-load` limit it"
        raise InputError("k", cause)
    else:
        fewest = first_fewest(limited, budget, limited.scaled[0])
        proof = {"violated_set": limited.instance.names(fewest.violated)} if fewest.k > 1 else {}
        is_fresh = bases or manner.seed
        start = (
            first_parts(limited, fewest.k, budget, bases=bases, seed=manner.seed)
            if is_fresh
            else fewest.parts
        )
    done = _Closing(limited, start, budget, manner, by_spread=True)
    lower, bound = proved(done.gap)
    least = claims.ProvedFields(lower_bound=lower)
    if count is None:
        least["fewest"] = True
    claim: claims.PartitionClaim = {
        "k": len(done.parts),
        "bases": bases,
        "even": limited.even,
        **describe_parts(limited.instance, done.parts, *limited.scaled, minimums=done.minimums),
        **least,
    }
    proof = done.trace(trace) | proof | ({"bound": bound} if bound else {})
    certificate = limited.instance.issue(claims.PARTITION, claim, proof)
    fields = result_fields(limited, certificate)
    fields["notes"] += posed.goods.loaded.hints
    return PartitionResult(**fields, lower_bound=mpq(lower), undecided=done.undecided)


def equitable_schedule(posed: Posed, budget: Budget, manner: Manner, trace: bool) -> ScheduleResult:
    limited, m = limited_of(posed), posed.asked.part_count("m")
    if m is None:
        raise InputError("m", "give the number of machines (-m), or their most load (--max-load)")
    done = _Closing(
        limited, first_parts(limited, m, budget, seed=manner.seed), budget, manner, by_spread=False
    )
    lower, bound = proved(done.gap)
    claim: claims.ScheduleClaim = {
        **describe_schedule(limited, done.parts, minimums=done.minimums),
        "lower_bound": lower,
    }
    if manner.exact and done.searched:
        certificate = limited.instance.issue(claims.EXACT_SCHEDULE, claim, bound or {})
    else:
        proof = done.trace(trace) | ({"bound": bound} if bound else {})
        certificate = limited.instance.issue(claims.SCHEDULE, claim, proof)
    return ScheduleResult(
        **result_fields(limited, certificate),
        makespan=mpq(claim["makespan"]),
        lower_bound=mpq(lower),
        undecided=done.undecided,
    )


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
    limited = Limited(instance, instance.matroid, even=False)
    start = [*parts, *([] for _ in range(m - len(parts)))]
    gap = alike_gap(
        equitable_model(limited, m, by_spread=False), start, memory=Memory(memory_limit)
    )
    gap.close_by_cases(Effort(None, budget))
    lower, bound = proved(gap)
    fields = describe_schedule(limited, [sorted(part.members) for part in gap.standing.answer])
    claim: claims.ScheduleClaim = {**fields, "lower_bound": lower}
    del claim["ef1"]
    return instance.issue(claims.EXACT_SCHEDULE, claim, bound or {})


def wrap_partition(
    problem: Problem,
    parts: Iterable[Iterable[Hashable]],
    *,
    weights: Vector | None = None,
    **reading: Unpack[ReadingKeywords],
) -> Certificate:
    """Claim that your own solver's `parts` are an equitable partition; `verdict` says if they are.

    To learn how good any split is, equitable or not, use `audit`.

    >>> from certify import Uniform
    >>> wrap_partition(Uniform("abcd", 2), ["ab", "cd"], weights=[5, 4, 2, 1]).verdict.reason
    'average-bound'
    """
    limited = apply_limits(load(problem, **reading), weights=weights)
    instance = limited.instance
    indexed = [limited.matroid.indices(part, f"parts[{i}]") for i, part in enumerate(parts)]
    k = whole(len(indexed), "the number of parts", least=1)
    fields = describe_parts(instance, indexed, *limited.scaled)
    claim: claims.PartitionClaim = {
        "k": k,
        "bases": False,
        "even": False,
        **fields,
        **claims.ProvedFields(),
    }
    return assemble(claims.PARTITION, instance.to_json(), claim, {}, oracle=instance.oracle)
