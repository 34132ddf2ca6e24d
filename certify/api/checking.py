"""Checking one certificate or many, and that they are about the user's own instance."""

from __future__ import annotations

import json
import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import TYPE_CHECKING, Any, Unpack, cast, overload

import checkers
from certify.answers.certificate import Certificate, IndependenceTest
from certify.answers.results import Result
from certify.parallel.workers import open_pool, require_options
from certify.values.budget import Budget
from certify.values.errors import InputError
from certify.values.files import PathLike, read_bytes
from certify.values.numbers import quoted
from checkers import Limits, Verdict

if TYPE_CHECKING:
    from certify.api.subjects import UsersQuestion
    from certify.inputs import Loaded, Problem
    from certify.problems.splits.posing.asked import RuleKeywords

    class FurtherKeywords(RuleKeywords, total=False):
        bases: bool
        costs: bool
        answer: Any
        total: Any

    class CheckKeywords(FurtherKeywords, total=False):
        instance: Problem | None
        other: Problem | None
        other_group_column: str | None
        size: int | None
        capacity: int | Sequence[int] | None
        max_degree: int | None
        k: int | str | None
        sizes: Iterable[Any] | str | None
        shares: Iterable[Any] | str | None
        max_load: Any
        oracle: IndependenceTest | None
        workers: int | None
        scheduler: str | None


# A result, a certificate, its JSON values, its file's content, or its file; "-" is standard input.
Checkable = Result | Certificate | Mapping[str, Any] | bytes | PathLike

# Below this many bytes beside the largest file, workers take longer to start than they save.
WORTH_A_CLUSTER = 8 * 2**20
_FILES_PER_TASK = 16
# Of the further keywords, these are no part of how the instance is read.
_RULES = "objective free_sizes parts kerf max_moves minimum balance variation places each bases"
RULE_OPTIONS = {*_RULES.split(), "answer", "total"}


class Verdicts(tuple[Verdict, ...]):
    """The verdicts on several certificates, in their order. True only if all are verified."""

    @property
    def ok(self) -> bool:
        return all(self)

    def __bool__(self) -> bool:
        return self.ok

    @property
    def exit_code(self) -> int:
        """The worst among them."""
        return max(verdict.exit_code for verdict in self)


@overload
def check(  # type: ignore[overload-overlap]  # a path is iterable too
    certificate: Checkable, **options: Unpack[CheckKeywords]
) -> Verdict: ...
@overload
def check(certificate: Iterable[Checkable], **options: Unpack[CheckKeywords]) -> Verdicts: ...
def check(
    certificate: Checkable | Iterable[Checkable],
    *,
    instance: Problem | None = None,
    other: Problem | None = None,
    other_group_column: str | None = None,
    size: int | None = None,
    capacity: int | Sequence[int] | None = None,
    max_degree: int | None = None,
    k: int | str | None = None,
    sizes: Iterable[Any] | str | None = None,
    shares: Iterable[Any] | str | None = None,
    max_load: Any = None,
    oracle: IndependenceTest | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    **keywords: Unpack[FurtherKeywords],
) -> Verdict | Verdicts:
    """The checker's verdict on a certificate, or its verdicts on several.

    With `instance`, each must be about that problem, under the rules that are given here, as for
    `partition`. Its own `k`, `sizes`, `shares` or `max_load` stands only if none of those, and no
    `parts`, is given. `other` and `other_group_column` are as for `intersect`.

    `oracle` is the independence test of a matroid that no certificate can hold. A large batch is
    spread over `workers` processes, or over the cluster at `scheduler`.
    """
    single = isinstance(certificate, _CHECKABLE) or not isinstance(certificate, Iterable)
    given: list[Any] = [certificate] if single else list(certificate)  # type: ignore[arg-type]
    problems = [problem for problem in (instance, other) if problem is not None]
    reading = {key: value for key, value in keywords.items() if key not in RULE_OPTIONS}
    rules: dict[str, Any] = {key: value for key, value in keywords.items() if key in RULE_OPTIONS}
    if instance is None and (other is not None or reading):
        raise InputError("instance", "is missing, but other keywords describe it")
    subject = subject_of(
        problems,
        reading,
        other_group_column=other_group_column,
        size=size,
        capacity=capacity,
        max_degree=max_degree,
        k=k,
        sizes=sizes,
        shares=shares,
        max_load=max_load,
        **rules,
    )
    found = Verdicts(verdicts(given, subject, oracle=oracle, workers=workers, scheduler=scheduler))
    return found[0] if single else found


_CHECKABLE = Result, Certificate, Mapping, bytes, str, os.PathLike


def _load(problem: Problem, reading: Mapping[str, Any]) -> Loaded:
    from certify.inputs import load

    return load(problem, **reading)


def subject_of(
    problems: Sequence[Problem],
    reading: Mapping[str, Any],
    read: Callable[[Any, Mapping[str, Any]], Loaded] = _load,
    other_group_column: str | None = None,
    **options: Any,
) -> UsersQuestion | None:
    """Read the instance once, for all certificates. `options` are limits such as `size`."""
    limits = {
        key: value for key, value in options.items() if value is not None and value is not False
    }
    if len(problems) > 2:
        raise InputError("--instance", "is given once, or twice for an intersection")
    if other_group_column is not None and len(problems) < 2:
        raise InputError("other_group_column", "is for the second input of an intersection")
    if not problems:
        for limit in limits:
            raise InputError(limit, "describes the instance, but no instance is given")
        return None
    from certify.api.subjects import UsersQuestion
    from certify.models.instances import ItemList

    if len(problems) == 2:
        from certify.problems.packing.problems import reading_of_each

        each = reading_of_each(problems[0], problems[1], reading, other_group_column)
        first, second = map(read, problems, each)
        return UsersQuestion(first, None, limits, second)
    loaded = read(path := problems[0], reading)
    if isinstance(limits.get("capacity"), list | tuple):
        raise InputError("capacity", "takes one number, or for an intersection one for each input")
    if "capacity" in limits and not (isinstance(loaded, ItemList) or loaded.categories):
        raise InputError("capacity", "applies only when the instance is a list of items")
    content = None
    is_file = isinstance(path, str | os.PathLike) and path != "-" and os.path.isfile(path)
    if is_file and not limits and loaded.table is None:
        content = _content(cast(PathLike, path), Limits.from_environment())
    is_json = isinstance(content, bytes) and content.lstrip().startswith(b"{")
    return UsersQuestion(loaded, cast(bytes, content) if is_json else None, limits)


def verdicts(
    certificates: Sequence[Checkable],
    subject: UsersQuestion | None,
    *,
    oracle: IndependenceTest | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
) -> Iterator[Verdict]:
    """The verdicts in order, each as soon as it is known."""
    require_options(workers, scheduler)
    _require_checkable(certificates)
    limits = Limits.from_environment()
    if oracle is None and subject:
        oracle = getattr(subject.loaded, "oracle", None)
    if oracle is not None and scheduler is not None:
        raise InputError("scheduler", "an oracle stays in this process, so no cluster can check")
    sizes = sorted(map(_size_on_disk, certificates))
    if scheduler is None and (oracle or (workers is None and sum(sizes[:-1]) < WORTH_A_CLUSTER)):
        workers = 1
    with open_pool(workers, scheduler) as pool:
        step = 1 if workers == 1 else len(certificates) // (8 * max(1, pool.size))
        step = max(1, min(step, _FILES_PER_TASK, 2**24 // max(1, sizes[-1])))
        # Contents travel, not paths: a worker may be on another machine.
        contents = (_content(certificate, limits) for certificate in certificates)
        tasks = enumerate(iter(lambda: list(islice(contents, step)), []))
        work = partial(_judge_all, subject=subject, oracle=oracle, limits=limits)
        early: dict[int, list[Verdict]] = {}
        due = 0
        for (number, _), answers in pool.run(work, tasks, Budget()):
            early[number] = answers
            while due in early:
                for verdict in early.pop(due):
                    yield _trusting(verdict, "the cluster that ran it") if scheduler else verdict
                due += 1


def _require_checkable(certificates: Sequence[Checkable]) -> None:
    if not certificates:
        raise InputError("certificate", "none was given")
    for certificate in certificates:
        if not isinstance(certificate, _CHECKABLE):
            cause = f"expected a path, a dict or a Certificate, found {type(certificate).__name__}"
            raise InputError("certificate", cause)
    if sum(certificate == "-" for certificate in certificates) > 1:
        raise InputError("-", "standard input can be read only once")


def _size_on_disk(certificate: Checkable) -> int:
    if isinstance(certificate, str | os.PathLike) and os.path.isfile(certificate):
        return os.path.getsize(certificate)
    return 0


def _content(certificate: Checkable, limits: Limits) -> bytes | Mapping[str, Any] | Verdict:
    """What the checker is to see, or its refusal of a file that cannot be read."""
    if isinstance(certificate, Result):
        return certificate.certificate.data
    if isinstance(certificate, Certificate):
        return certificate.data
    if isinstance(certificate, Mapping | bytes):
        return certificate
    if certificate == "-":
        return read_bytes("-")
    if _size_on_disk(certificate) > limits.bytes:
        return checkers.check_file(certificate, limits=limits)
    try:
        with open(certificate, "rb") as stream:
            return _read(stream.read, limits)
    except OSError:
        return checkers.check_file(certificate, limits=limits)
    except ValueError as error:
        raise InputError(quoted(certificate), f"cannot be read: {error}") from None


def _read(read: Callable[[int], bytes], limits: Limits) -> bytes:
    """All of a stream, or enough for the checker to refuse it as too long."""
    return b"".join(islice(iter(partial(read, 2**20), b""), limits.bytes // 2**20 + 1))


def _judge_all(
    task: tuple[int, list[Any]],
    *,
    subject: UsersQuestion | None,
    oracle: IndependenceTest | None,
    limits: Limits,
) -> list[Verdict]:
    return [_judge(content, subject, oracle, limits) for content in task[1]]


def _judge(
    content: Any, subject: UsersQuestion | None, oracle: IndependenceTest | None, limits: Limits
) -> Verdict:
    if isinstance(content, Verdict):
        return content
    in_file = isinstance(content, bytes)

    def against(instance: Any) -> Verdict:
        if not in_file:
            return checkers.check(content, instance=instance, oracle=oracle, limits=limits)
        if isinstance(instance, dict):
            instance = json.dumps(instance).encode()
        return checkers.check_bytes(content, instance=instance, oracle=oracle, limits=limits)

    if subject is None:
        return against(None)
    from certify.api.subjects import SPLIT_KINDS, Inapplicable

    direct = against(subject.content) if subject.content is not None and in_file else None
    if direct is not None and direct.reason != "other-instance" and direct.kind not in SPLIT_KINDS:
        return direct
    try:
        data = json.loads(content) if in_file else content
        instances = subject.instances(data)
    except InputError as error:
        status = "malformed" if isinstance(error, Inapplicable) else "invalid"
        alone = against(None)
        return alone and Verdict(
            status, reason="other-instance", place="instance", message=str(error)
        )
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        if against(None):  # only what is no certificate may fail in these ways
            raise
        return against(None)
    if direct and data["instance"] in instances:
        return direct
    for instance in instances:
        if (verdict := against(instance)).reason != "other-instance":
            break
    return _trusting(verdict, "certify's reading of the given instance")


def _trusting(verdict: Verdict, more: str) -> Verdict:
    return replace(verdict, trust=f"{verdict.trust}, and {more}") if verdict else verdict
