"""The one path for parallel work: this process, local dask workers, or an existing cluster."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from importlib.util import find_spec
from typing import Protocol, TypeVar

from certify.values.budget import Budget
from certify.values.errors import InputError
from certify.values.numbers import quoted, whole

Task = TypeVar("Task")
Answer = TypeVar("Answer")

MOST_WORKERS = 1024


class Pool(Protocol):
    """Somewhere to run tasks."""

    @property
    def size(self) -> int:
        """How many tasks can run at once."""

    def run(
        self, work: Callable[[Task], Answer], tasks: Iterable[Task | None], budget: Budget
    ) -> Iterator[tuple[Task, Answer]]:
        """Each task with its answer, as they finish, until all are done or the time is up.

        Tasks are drawn only as workers need them, so there may be endlessly many, and None among
        them says that the next one depends on an answer still to come. `work` must be importable
        and repeatable: the task of a worker that dies is run again on another.
        """


class OneProcess:
    """The pool that is this process."""

    size = 1

    def run(
        self, work: Callable[[Task], Answer], tasks: Iterable[Task | None], budget: Budget
    ) -> Iterator[tuple[Task, Answer]]:
        for task in tasks:
            if budget.expired():
                return
            if task is not None:
                yield task, work(task)


def require_options(workers: int | None, scheduler: str | None) -> None:
    """Refuse a choice of workers that `open_pool` could not honour."""
    if workers is not None:
        whole(workers, "workers", least=1, most=MOST_WORKERS)
    if scheduler is None:
        return
    if not isinstance(scheduler, str) or not scheduler.strip():
        cause = f"expected an address such as tcp://127.0.0.1:8786, found {quoted(scheduler)}"
        raise InputError("scheduler", cause)
    if workers is not None:
        raise InputError("workers", "cannot be chosen for a scheduler, which has its own")
    if not _has_dask():
        raise InputError("scheduler", "needs dask: pip install 'matroid-certify[cluster]'")


@contextmanager
def open_pool(workers: int | None = None, scheduler: str | None = None) -> Iterator[Pool]:
    """The cluster at `scheduler`, or else `workers` local processes, one per core by default.

    One worker means this process, and so does any number when dask is not installed.
    """
    require_options(workers, scheduler)
    count = _cores() if workers is None else whole(workers, "workers")
    if scheduler is None and (count == 1 or not _has_dask()):
        yield OneProcess()
        return
    from certify.parallel import cluster

    with cluster.local(count) if scheduler is None else cluster.remote(scheduler) as pool:
        yield pool


def _has_dask() -> bool:
    return find_spec("distributed") is not None


def _cores() -> int:
    if _has_dask():
        from dask.system import CPU_COUNT  # knows of affinity and of a container's quota

        return int(CPU_COUNT)
    return os.cpu_count() or 1
