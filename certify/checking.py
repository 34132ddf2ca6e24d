"""Checking one certificate or many, and that they are about the user's own instance."""

from __future__ import annotations

import json
import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice
from typing import TYPE_CHECKING, Any, overload

import checkers
from certify.budget import Budget
from certify.certificate import Certificate, IndependenceTest
from certify.errors import InputError
from certify.files import PathLike, read_bytes
from certify.numbers import quoted
from certify.results import Result
from certify.workers import open_pool, require_options
from checkers import Limits, Verdict

if TYPE_CHECKING:
    from certify.inputs import Loaded, Problem

# A result, a certificate, its JSON values, its file's content, or its file; "-" is standard input.
Checkable = Result | Certificate | Mapping[str, Any] | bytes | PathLike

# Below this many bytes beside the largest file, workers take longer to start than they save.
WORTH_A_CLUSTER = 8 * 2**20
_FILES_PER_TASK = 16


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


@dataclass(frozen=True)
class Subject:
    """The instance that certificates must be about.

    `content` is a JSON file's, which the checker compares itself. `loaded` is certify's reading
    of the instance: a verdict that leans on it says so.
    """

    loaded: Loaded
    content: bytes | None = None
    size: int | None = None
    capacity: int | None = None


@overload
def check(  # type: ignore[overload-overlap]  # a path is iterable too
    certificate: Checkable,
    *,
    instance: Problem | None = None,
    size: int | None = None,
    capacity: int | None = None,
    oracle: IndependenceTest | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
) -> Verdict: ...
@overload
def check(
    certificate: Iterable[Checkable],
    *,
    instance: Problem | None = None,
    size: int | None = None,
    capacity: int | None = None,
    oracle: IndependenceTest | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
) -> Verdicts: ...
def check(
    certificate: Checkable | Iterable[Checkable],
    *,
    instance: Problem | None = None,
    size: int | None = None,
    capacity: int | None = None,
    oracle: IndependenceTest | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
) -> Verdict | Verdicts:
    """The checker's verdict on a certificate, or its verdicts on several.

    With `instance`, each must be about that problem; for a list of items, `size` and `capacity`
    are the limits that it was solved with. `oracle` is the independence test of a matroid that
    no certificate can hold. A large batch is spread over `workers` processes, or over the
    cluster at `scheduler`.
    """
    single = isinstance(certificate, _CHECKABLE) or not isinstance(certificate, Iterable)
    given: list[Any] = [certificate] if single else list(certificate)  # type: ignore[arg-type]
    subject = subject_of(instance, size=size, capacity=capacity)
    found = Verdicts(verdicts(given, subject, oracle=oracle, workers=workers, scheduler=scheduler))
    return found[0] if single else found


_CHECKABLE = Result, Certificate, Mapping, bytes, str, os.PathLike


def subject_of(
    instance: Problem | None,
    *,
    size: int | None = None,
    capacity: int | None = None,
    read: Callable[[str], Loaded] | None = None,
) -> Subject | None:
    """Read the instance once, for all certificates. `read` replaces the default reading."""
    limit = "size" if size is not None else "capacity" if capacity is not None else None
    if instance is None:
        if limit:
            raise InputError(limit, "describes a list of items, but no instance is given")
        return None
    from certify.inputs import load
    from certify.instances import ItemList

    path = os.fspath(instance) if isinstance(instance, str | os.PathLike) else None
    loaded = read(path) if read and path is not None else load(instance)
    if isinstance(loaded, ItemList):
        return Subject(loaded, None, size, capacity)
    if limit:
        raise InputError(limit, "applies only when the instance is a list of items")
    content = None
    if path is not None and path != "-" and os.path.isfile(path):
        content = _content(path, Limits.from_environment())
    is_json = isinstance(content, bytes) and content.lstrip().startswith(b"{")
    return Subject(loaded, content if is_json and isinstance(content, bytes) else None)


def verdicts(
    certificates: Sequence[Checkable],
    subject: Subject | None,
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
    subject: Subject | None,
    oracle: IndependenceTest | None,
    limits: Limits,
) -> list[Verdict]:
    return [_judge(content, subject, oracle, limits) for content in task[1]]


def _judge(
    content: Any, subject: Subject | None, oracle: IndependenceTest | None, limits: Limits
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
    from certify.instances import ItemList

    loaded: Any = subject.loaded
    if isinstance(loaded, ItemList):
        from certify.equitable.items import instance_of_claim

        if not (alone := against(None)):  # only a verified claim is safe to build on
            return alone
        claim = (json.loads(content) if in_file else content)["claim"]
        loaded = instance_of_claim(loaded, alone.kind, claim, subject.size, subject.capacity)
    elif subject.content is not None and in_file:
        direct = against(subject.content)
        if direct or direct.reason != "other-instance":
            return direct
    return _trusting(against(loaded.to_json()), "certify's reading of the given instance")


def _trusting(verdict: Verdict, more: str) -> Verdict:
    return replace(verdict, trust=f"{verdict.trust}, and {more}") if verdict else verdict
