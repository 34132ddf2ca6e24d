"""What the tests of hunts and of workers share."""

import json
import os
import signal
import sys
import time
from contextlib import suppress

QUICK_EFFORT = 8_000_000


def quick_certify(prelude="pass"):
    """The command line of `certify` with short trials, after some Python of the test's own."""
    script = (
        f"import sys; {prelude}; import certify.hunting.hunts.ratio_hunt as hunt;"
        f"hunt.EFFORT = {QUICK_EFFORT}; from certify.cli.main import main; main()"
    )
    return sys.executable, "-c", script


def saved_trials(path):
    """The whole lines of a progress file."""
    lines = []
    for line in path.read_text().splitlines()[1:] if path.exists() else ():
        with suppress(ValueError):
            lines.append(json.loads(line))
    return lines


def wait_for(condition):
    """The deadline only keeps a broken test from hanging."""
    deadline = time.monotonic() + 180
    while not (value := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.02)
    return value


def die_once(marker):
    """A task that kills the first worker to try it. Each worker leaves its process number."""
    if not marker.exists():
        marker.write_text(str(os.getpid()))
        os.kill(os.getpid(), signal.SIGKILL)
    return os.getpid()
