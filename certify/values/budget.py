"""The time limit of a run, and its progress."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

from certify.values.errors import InputError, LimitReached

Item = TypeVar("Item")

INTERRUPTED = "the search was interrupted"

_listener: ContextVar[Callable[[str], None] | None] = ContextVar("listener", default=None)


@contextmanager
def reporting_to(listener: Callable[[str], None]) -> Iterator[None]:
    """Send the progress of every solver called in this block to `listener`."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def reason_for(stop: LimitReached | KeyboardInterrupt) -> str:
    """Why a search ended early, in words."""
    return str(stop) or INTERRUPTED


class Budget:
    """Solvers ask it often whether to stop, and tell it what they are doing."""

    def __init__(self, time_limit: float | None = None) -> None:
        if time_limit is not None and not time_limit >= 0:
            raise InputError("time_limit", f"must be at least 0 seconds, found {time_limit}")
        self.time_limit = time_limit
        self._end = None if time_limit is None else time.monotonic() + time_limit

    def remaining(self) -> float | None:
        """Seconds left, or None without a limit."""
        return None if self._end is None else max(0.0, self._end - time.monotonic())

    def expired(self) -> bool:
        return self._end is not None and time.monotonic() >= self._end

    def check(self) -> None:
        """Raise `LimitReached` once the time is up."""
        if self.expired():
            raise LimitReached(f"the time limit of {self.time_limit:g} s was reached")

    def timed(self, items: Iterable[Item]) -> Iterator[Item]:
        """The items, with a `check` before each."""
        return iter(items) if self._end is None else (self._checked(item) for item in items)

    def _checked(self, item: Item) -> Item:
        self.check()
        return item

    def report(self, activity: str) -> None:
        """Say in a few words what is going on. Cheap: a terminal shows only the latest."""
        if listener := _listener.get():
            listener(activity)
