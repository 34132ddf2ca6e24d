"""Pools on dask.distributed. Only `certify.workers` imports this, and only when it needs one."""

from __future__ import annotations

import logging
import os
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from itertools import islice
from typing import Any

import dask.config
import distributed

from certify.budget import Budget
from certify.errors import InputError, LimitReached, SolverFault
from certify.numbers import quoted
from certify.workers import Answer, Task

LOOPBACK = "127.0.0.1"
CONNECT_SECONDS = 10
# Tasks watch the clock themselves. This is how long their last answers may take to arrive.
GRACE_SECONDS = 1.5
_POLL_SECONDS = 0.25
_DEATHS_PER_WORKER = 10
_LOST = "the connection to the scheduler was lost"

_dask: Any = distributed  # its annotations are too sparse for strict checking


class Cluster:
    """A pool behind a dask client. `tend` is called between waits."""

    def __init__(self, client: Any, expected: int, tend: Callable[[], None]) -> None:
        self._client, self._expected, self._tend = client, expected, tend
        self.size = self._count()  # as last seen, so that asking cannot fail

    def _count(self) -> int:
        return self._expected or sum(self._client.nthreads().values())

    def run(
        self, work: Callable[[Task], Answer], tasks: Iterable[Task | None], budget: Budget
    ) -> Iterator[tuple[Task, Answer]]:
        waiting = iter(tasks)
        running: dict[Any, Task] = {}
        news = threading.Event()
        end = float("inf")
        try:
            while time.monotonic() < end:
                if budget.expired():
                    end = min(end, time.monotonic() + GRACE_SECONDS)
                else:
                    for task in islice(waiting, max(0, self._room(budget) - len(running))):
                        if task is None:
                            break
                        future = self._client.submit(work, task, pure=False)
                        future.add_done_callback(lambda _: news.set())
                        running[future] = task
                if not running:
                    return
                self._tend()
                news.wait(_POLL_SECONDS)
                news.clear()
                for future in [future for future in running if future.done()]:
                    # The only copy of an answer can die with its worker; it is then made again.
                    with suppress(TimeoutError):
                        answer = future.result(CONNECT_SECONDS)
                        yield running.pop(future), answer
        except _dask.KilledWorker:
            raise LimitReached("one task ended every worker that tried it") from None
        except (OSError, CancelledError, _dask.client.ClosedClientError):
            raise LimitReached(_LOST) from None
        except ImportError as error:
            raise InputError("scheduler", f"its workers need this certify: {error}") from None
        except Exception:
            if self._client.status == "running":
                raise
            raise LimitReached(_LOST) from None  # a closing client fails in many ways

    def _room(self, budget: Budget) -> int:
        """Two tasks for each worker, so that none waits for its next one."""
        if self._client.status != "running":
            raise ConnectionError
        self.size = self._count()
        if not self.size:
            budget.report("waiting for a worker to join the scheduler")
        return 2 * max(1, self.size)


@contextmanager
def remote(address: str) -> Iterator[Cluster]:
    """The cluster at `address`, which is left running."""
    with _quiet():
        try:
            client = _dask.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError, TypeError, RuntimeError) as error:
            raise InputError("scheduler", f"cannot reach {quoted(address)}: {error}") from None
        with client:
            yield Cluster(client, 0, lambda: None)


@contextmanager
def local(count: int) -> Iterator[Cluster]:
    """A scheduler in this process and `count` worker processes, all listening on loopback."""
    with (
        _quiet(),
        tempfile.TemporaryDirectory(prefix="certify-", ignore_cleanup_errors=True) as folder,
        dask.config.set({"distributed.scheduler.http.routes": [], "temporary-directory": folder}),
        _dask.LocalCluster(
            n_workers=0,
            host=LOOPBACK,
            dashboard_address=None,
            scheduler_kwargs={"dashboard": False, "dashboard_address": f"{LOOPBACK}:0"},
            silence_logs=logging.CRITICAL,
        ) as cluster,
        _dask.Client(cluster, set_as_default=False) as client,
    ):
        crew = _Crew(cluster.scheduler_address, folder)
        try:
            crew.hire(count)
            yield Cluster(client, count, crew.replace_dead)
        finally:
            crew.dismiss()


class _Crew:
    """Worker processes, started as commands.

    Dask's own would import the caller's main script again, and run it if it has no main guard.
    A worker leaves by itself when its scheduler is gone.
    """

    def __init__(self, address: str, folder: str) -> None:
        self._command = [sys.executable, "-P", "-m", "distributed.cli.dask_worker", address]
        self._command += ["--no-nanny", "--nthreads", "1", "--memory-limit", "0"]
        self._command += ["--host", LOOPBACK, "--death-timeout", "60", "--local-directory", folder]
        self._command += ["--no-dashboard", "--dashboard-address", f"{LOOPBACK}:0"]
        self._processes: list[subprocess.Popen[bytes]] = []
        self._deaths = 0

    def hire(self, count: int) -> None:
        environment = os.environ | {
            "PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path)),
            "OMP_NUM_THREADS": "1",
            "OPENBLAS_NUM_THREADS": "1",
            "DASK_DISTRIBUTED__WORKER__HTTP__ROUTES": "[]",
            "DASK_DISTRIBUTED__WORKER__PROFILE__ENABLED": "False",
        }
        silent = subprocess.DEVNULL
        for _ in range(count):
            self._processes.append(
                subprocess.Popen(
                    self._command, env=environment, stdin=silent, stdout=silent, stderr=silent
                )
            )

    def replace_dead(self) -> None:
        for dead in [process for process in self._processes if process.poll() is not None]:
            self._deaths += 1
            if self._deaths > _DEATHS_PER_WORKER * len(self._processes):
                raise SolverFault(f"workers keep ending, the last with code {dead.returncode}")
            self._processes.remove(dead)
            self.hire(1)

    def dismiss(self) -> None:
        for process in self._processes:
            process.kill()
        for process in self._processes:
            process.wait()


@contextmanager
def _quiet() -> Iterator[None]:
    """Dask logs a traceback for every lost worker, which here is routine."""
    loggers = [logging.getLogger(name) for name in ("distributed", "tornado.application")]
    levels = [logger.level for logger in loggers]
    for logger in loggers:
        logger.setLevel(logging.CRITICAL + 1)
    try:
        yield
    finally:
        for logger, level in zip(loggers, levels):
            logger.setLevel(level)
