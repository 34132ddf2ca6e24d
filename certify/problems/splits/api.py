"""`partition`, `schedule`, `optimise` and `audit`: one model, with four things to ask of it."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from datetime import timedelta
from typing import Any, Literal, TypedDict, Unpack, cast

from certify.engines.solver import Manner
from certify.engines.splitting.guaranteed import Method
from certify.inputs import Loaded, Problem, Vector, load
from certify.inputs.advice import in_keywords
from certify.parallel.workers import open_pool, require_options
from certify.problems.splits.answering import answer, pose_audit
from certify.problems.splits.audits import Audit, audited
from certify.problems.splits.posing.asked import Amounts, Asked, RuleKeywords
from certify.problems.splits.posing.pose import Command, pose
from certify.problems.splits.released.equitable_results import PartitionResult, ScheduleResult
from certify.problems.splits.released.optimum_result import Optimum
from certify.problems.splits.released.team_results import Teams
from certify.problems.splits.results import Split
from certify.values.budget import Budget
from certify.values.errors import InputError
from certify.values.numbers import Number, quoted, whole

Count = int | Literal["least"]

_FLAG = re.compile(
    r"(?<![\w'-])(?:--(sizes?|shares|max-load|parts|capacity|answer)|-([km]))(?![\w-])(?: FILE)?"
)


class _Unequal(TypedDict, total=False):
    sizes: Amounts | None
    shares: Amounts | None
    bases: bool


class _Costs(TypedDict, total=False):
    max_degree: int | None
    costs: Vector | bool | None
    rows: Any


class _Limits(TypedDict, total=False):
    k: Count | None
    weights: Vector | None
    size: int | None
    capacity: int | None


class PartitionKeywords(RuleKeywords, _Costs, total=False):
    max_load: Any


class ScheduleKeywords(RuleKeywords, _Unequal, _Costs, total=False): ...


class OptimiseKeywords(RuleKeywords, _Unequal, _Limits, total=False):
    max_load: Any


class AuditKeywords(OptimiseKeywords, _Costs, total=False): ...


def manner_of(
    exact: bool, memory_limit: int | None, seed: int | None, method: Method = "sweep"
) -> Manner:
    if method not in ("sweep", "rebalance"):
        raise InputError("method", f'expected "sweep" or "rebalance", found {quoted(method)}')
    return Manner(bool(exact), memory_limit, method, 0 if seed is None else whole(seed, "seed"))


@contextmanager
def _shared(
    manner: Manner, workers: int | None, scheduler: str | None, time_limit: float | None
) -> Iterator[tuple[Manner, Budget]]:
    """With the workers that share its proof. Starting them counts towards the time limit."""
    budget = Budget(time_limit)
    require_options(workers, scheduler)
    if scheduler is None and workers in (None, 1):
        yield manner, budget
        return
    if not manner.exact:
        name = "workers" if scheduler is None else "scheduler"
        raise InputError(name, "only the search of --exact is shared out, so give that too")
    with open_pool(workers, scheduler) as pool:
        yield replace(manner, pool=pool), budget


def _read(problem: Problem, keywords: dict[str, Any]) -> tuple[Loaded, Asked]:
    asked = Asked.taken_from(keywords)
    return load(problem, **keywords), asked


@contextmanager
def _advising(loaded: Loaded) -> Iterator[None]:
    """In Python, an error's advice names keywords."""
    try:
        yield
    except InputError as error:
        if loaded.with_flags:
            raise
        cause = _FLAG.sub(
            lambda flag: (flag[1] or flag[2]).replace("-", "_"), in_keywords(error.cause)
        )
        raise InputError(in_keywords(error.place), cause) from None


def _answered(
    command: Command,
    problem: Problem,
    keywords: dict[str, Any],
    manner: Manner,
    budget: Budget,
    trace: bool = True,
) -> Any:
    loaded, asked = _read(problem, keywords)
    with _advising(loaded):
        return answer(pose(loaded, asked, command), budget, manner, trace)


def partition(
    problem: Problem,
    *,
    k: Count | None = None,
    sizes: Amounts | None = None,
    shares: Amounts | None = None,
    weights: Vector | None = None,
    exact: bool = False,
    bases: bool = False,
    size: int | None = None,
    capacity: int | None = None,
    method: Method = "sweep",
    trace: bool = True,
    seed: int | None = None,
    time_limit: float | None = None,
    memory_limit: int | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    **rules: Unpack[PartitionKeywords],
) -> PartitionResult | Teams | Split:
    """Split into k parts of nearly equal weight, and prove a `lower_bound` on their `spread`.

    `exact` goes on until the two meet, or until the time or `memory_limit` (in MB) runs out.
    Its proof is shared among so many `workers`, or the dask cluster at `scheduler`.
    Raises `Impossible`, with a certificate, if there is no such split. docs/rules.md has the rules.

    The parts of a matroid are independent, their loads differ by at most the largest weight, and
    k="least" takes as few as can be. They are bases whenever the count allows; `bases` insists on
    it. `size` limits a part, and `capacity` each group of a table in it. "sweep" (Algorithm 1) also
    guarantees EF1, which `exact` may give up; "rebalance" is the proof of Theorem 1.

    >>> result = partition([1, 2, 3, 4, 5, 6, 7, 8, 9], k=3)
    >>> print(*result.loads, result.optimal)
    15 15 15 True

    Several columns, negative scores, people together or apart, or unequal parts give `Teams`:
    `sizes` are numbers of members, and `shares` are of the weight. Further rules give a `Split`.

    >>> print(*partition([-3, 4, 2, -1, 5, 1], sizes=[2, 4]).loads)
    3 5
    """
    own = {"k": k, "sizes": sizes, "shares": shares, "weights": weights, "bases": bool(bases)}
    keywords = {**rules, **own, "size": size, "capacity": capacity}
    manner = manner_of(exact, memory_limit, seed, method)
    with _shared(manner, workers, scheduler, time_limit) as (manner, budget):
        return cast(Split, _answered("partition", problem, keywords, manner, budget, trace))


def schedule(
    problem: Problem,
    *,
    m: Count | None = None,
    k: Count | None = None,
    max_load: Number | timedelta | list[Any] | None = None,
    weights: Vector | None = None,
    exact: bool = False,
    size: int | None = None,
    capacity: int | None = None,
    trace: bool = True,
    seed: int | None = None,
    time_limit: float | None = None,
    memory_limit: int | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    **rules: Unpack[ScheduleKeywords],
) -> ScheduleResult | Split:
    """Put the jobs on m machines, each holding an independent set (Theorem 6).

    A counted amount of work lowers the makespan, and proves a `lower_bound` on it. `exact` goes on
    until the two meet, or until the time or `memory_limit` (in MB) runs out. With `max_load` and
    no m, the number of machines is what is lowered and bounded. k stands for m.

    >>> result = schedule([18, 12, 22, 22], m=2)
    >>> print(result.makespan, result.lower_bound)
    40 40
    >>> len(schedule([18, 12, 22, 22], max_load=39).parts)
    3
    """
    if None not in (m, k):
        raise InputError("k", "is another name for m, so give only one of them")
    if m is not None:
        Asked(k=m).part_count("m")
    own = {"k": k if m is None else m, "max_load": max_load, "weights": weights}
    keywords = {**rules, **own, "size": size, "capacity": capacity}
    manner = manner_of(exact, memory_limit, seed)
    with _shared(manner, workers, scheduler, time_limit) as (manner, budget):
        return cast(Split, _answered("schedule", problem, keywords, manner, budget, trace))


def optimise(
    problem: Problem,
    *,
    exact: bool = False,
    max_degree: int | None = None,
    costs: Vector | bool | None = None,
    rows: Any = None,
    seed: int | None = None,
    time_limit: float | None = None,
    memory_limit: int | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    **rules: Unpack[OptimiseKeywords],
) -> Optimum | Split:
    """The cheapest assignment or basis that meets every capacity and rule, with a lower bound.

    An assignment without costs gets its least makespan, and elements without costs are priced by
    their weights. `costs=True` reads a table as costs. `max_degree` gives a graph a row for each
    vertex. The work is counted, or lasts `time_limit` seconds; `exact` goes on until the answer is
    proved optimal.

    Raises `Impossible`, with a certificate, if there is no solution, and `LimitReached` if none
    was found.

    >>> from certify import Uniform
    >>> budget = {"name": "hours", "entries": {"a": 5, "b": 4, "c": 1, "d": 1}, "upper": 6}
    >>> result = optimise(Uniform("abcd", 2), costs=[1, 2, 4, 9], rows=[budget])
    >>> print(result.chosen, result.cost, result.optimal)
    ['a', 'c'] 5 True
    """
    keywords = {**rules, "max_degree": max_degree, "costs": costs, "rows": rows}
    manner = manner_of(exact, memory_limit, seed)
    with _shared(manner, workers, scheduler, time_limit) as (manner, budget):
        return cast(Split, _answered("optimise", problem, keywords, manner, budget))


optimize = optimise


def audit(
    problem: Problem,
    answer: Any = None,
    *,
    exact: bool = False,
    seed: int | None = None,
    time_limit: float | None = None,
    memory_limit: int | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    **rules: Unpack[AuditKeywords],
) -> Audit:
    """Judge your own answer: the rules that it breaks, its `value`, a `lower_bound`, a better one.

    `answer` is a file, a list of parts, a map from items to parts, or a set of chosen elements;
    or `answer_column` names a column of the table. The rules are those of `partition`.

    >>> judged = audit({"a": 9, "b": 8, "c": 2, "d": 1}, [["a", "b"], ["c", "d"]])
    >>> print(judged.valid, judged.value, judged.lower_bound, sorted(judged.parts))
    True 14 0 [['a', 'd'], ['b', 'c']]
    """
    manner = manner_of(exact, memory_limit, seed)
    with _shared(manner, workers, scheduler, time_limit) as (manner, budget):
        loaded, asked = _read(problem, dict(rules))
        with _advising(loaded):
            return audited(*pose_audit(loaded, asked, answer), budget, manner)
