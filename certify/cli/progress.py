"""One line of progress on a terminal, once a run has taken a second. Nothing in a pipe."""

from __future__ import annotations

import shutil
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from certify.values.budget import reporting_to
from certify.values.display import printable

_CLEAR_LINE = "\r\x1b[K"


@contextmanager
def progress_line(activity: str = "working") -> Iterator[None]:
    if not sys.stderr.isatty():
        yield
        return
    started, finished = time.monotonic(), threading.Event()

    def note(latest: str) -> None:
        nonlocal activity
        activity = latest

    def draw() -> None:
        if finished.wait(1):
            return
        while not finished.is_set():
            line = f"{time.monotonic() - started:.0f} s  {printable(activity)}"
            width = shutil.get_terminal_size().columns - 1
            print(_CLEAR_LINE + line[:width], end="", file=sys.stderr, flush=True)
            finished.wait(0.2)
        print(_CLEAR_LINE, end="", file=sys.stderr, flush=True)

    painter = threading.Thread(target=draw, daemon=True)
    painter.start()
    try:
        with reporting_to(note):
            yield
    finally:
        finished.set()
        painter.join()
