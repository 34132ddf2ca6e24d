"""Pools on dask.distributed. Only `workers.py` imports this, and only when it needs one."""

from __future__ import annotations

import logging
import os
import subprocess
import sys
import tempfile
import threading
import time
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from itertools import islice
from typing import Any, TypeVar

import dask.config
import distributed

from certify.values.budget import Budget
from certify.values.display import listing
from certify.values.errors import InputError, LimitReached, SolverFault
from certify.values.numbers import quoted

Task = TypeVar("Task")
Answer = TypeVar("Answer")

LOOPBACK = "127.0.0.1"
CONNECT_SECONDS = 10
# Tasks watch the clock themselves. This is how long their last answers may take to arrive.
GRACE_SECONDS = 1.5
# Without a time limit, a cluster that stays without workers for this long is given up.
EMPTY_SECONDS = 60.0
_POLL_SECONDS = 0.25
_DEATHS_PER_WORKER = 10
_SCHEDULER = "the scheduler"
_LOST = "the connection to the scheduler was lost"

_dask: Any = distributed  # its annotations are too sparse for strict checking


def _inspector() -> Callable[[str], str]:
    """A function that imports a module, and tells which certify it belongs to or what is missing.

    It is local so that it travels as code, which a machine without certify can run.
    """

    def inspect(module: str) -> str:
        import hashlib
        import importlib
        import pathlib

        digest = hashlib.sha256()
        try:
            for package in "certify", "checkers":
                root = pathlib.Path(importlib.import_module(package).__path__[0])
                for path in sorted(root.rglob("*.py"), key=lambda path: path.parts):
                    digest.update(b"".join(path.read_bytes().splitlines()))
            importlib.import_module(module)
        except ImportError as error:
            if not (error.name or "certify.").startswith(("certify.", "checkers.")):
                return f"lacks the package {error.name}"
        return f"has certify {digest.hexdigest()[:12]}"

    return inspect


class Cluster:
    """A pool behind a dask client. `tend` is called between waits.

    `expected` is the number of workers if they are ours. Other workers are tested before use.
    """

    def __init__(self, client: Any, expected: int, tend: Callable[[], None]) -> None:
        self._client, self._expected, self._tend = client, expected, tend
        self._tested: set[str] = set()
        self._last_staffed = time.monotonic()
        self.size = expected or sum(client.nthreads().values())  # as last seen: asking cannot fail

    def run(
        self, work: Callable[[Task], Answer], tasks: Iterable[Task | None], budget: Budget
    ) -> Iterator[tuple[Task, Answer]]:
        waiting, module = iter(tasks), getattr(work, "func", work).__module__
        running: dict[Any, Task] = {}
        news = threading.Event()
        end = float("inf")
        try:
            while time.monotonic() < end:
                if budget.expired():
                    end = min(end, time.monotonic() + GRACE_SECONDS)
                else:
                    room = self._room(module, budget) - len(running)
                    for task in islice(waiting, max(0, room)):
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
        except (InputError, LimitReached):
            raise
        except Exception:
            if self._client.status == "running":
                raise
            raise LimitReached(_LOST) from None  # a closing client fails in many ways

    def _room(self, module: str, budget: Budget) -> int:
        """Two tasks for each worker, so that none waits for its next one."""
        if self._client.status != "running":
            raise ConnectionError
        if not self._expected:
            threads = self._client.nthreads()
            self._test([_SCHEDULER, *threads], module)
            self.size = sum(threads.values())
        if self.size:
            self._last_staffed = time.monotonic()
        elif budget.time_limit is None and time.monotonic() > self._last_staffed + EMPTY_SECONDS:
            raise LimitReached(f"the scheduler had no worker for {EMPTY_SECONDS:g} s")
        else:
            budget.report("waiting for a worker to join the scheduler")
        return 2 * max(1, self.size)

    def _test(self, members: list[str], module: str) -> None:
        """Refuse a cluster in which a new member could not run the tasks of `module` as we do."""
        if not (new := [member for member in members if member not in self._tested]):
            return
        inspect, answers = _inspector(), {}
        if _SCHEDULER in new:  # it unpacks every task
            answers[_SCHEDULER] = self._client.run_on_scheduler(inspect, module)
        if workers := [member for member in new if member != _SCHEDULER]:
            # One that dies meanwhile is not missed.
            found = self._client.run(inspect, module, workers=workers, on_error="ignore")
            answers |= {f"worker {address}": answer for address, answer in found.items()}
        self._tested.update(new)
        ours, faults = inspect(module), defaultdict(list)
        for member, answer in answers.items():
            if answer != ours:
                fault = answer if answer.startswith("lacks") else "has another version of certify"
                faults[fault].append(member)
        if faults:
            found = "; ".join(f"{listing(members, 200)}: {f}" for f, members in faults.items())
            cause = f"{found}. Install the same matroid-certify as here in each environment"
            raise InputError("scheduler", cause)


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
