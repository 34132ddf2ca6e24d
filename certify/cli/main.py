"""The entry point: every way of failing ends in one line and its own exit code."""

from __future__ import annotations

import gc
import io
import os
import sys

from certify.values.display import printable
from certify.values.errors import InputError, LimitReached
from checkers import Limits

# New objects between garbage collections. Big instances are millions of them, with few cycles.
FIRST_UNCOLLECTED, MOST_UNCOLLECTED = 500_000, 8_000_000


def run(arguments: list[str] | None = None) -> int:
    """Run a command line and return its exit code."""
    try:
        _require_limits()
        return _dispatch(sys.argv[1:] if arguments is None else arguments)
    except SystemExit as stop:
        return int(stop.code or 0)
    except InputError as error:
        return _fail(2, f"error: {error}")
    except OSError as error:
        return _fail(2, f"error: {error.filename or 'standard output'}: {error.strerror or error}")
    except LimitReached as limit:
        return _fail(4, f"undecided: {limit}")
    except KeyboardInterrupt:
        return _fail(4, "undecided: interrupted")
    except MemoryError:
        return _fail(4, "undecided: out of memory")
    except Exception as fault:
        if os.environ.get("CERTIFY_TRACEBACK"):
            raise
        return _fail(70, f"a fault of certify: {fault!r}; CERTIFY_TRACEBACK=1 shows where")


def _dispatch(arguments: list[str]) -> int:
    files = arguments[1:]
    if arguments[:1] == ["check"] and files and not any(f.startswith("-") for f in files):
        # There is no option to parse, and the parser would take longer to load than the check.
        from certify.cli.verdicts import print_verdicts

        return print_verdicts(files)
    from certify.cli.app import with_commands

    with_commands()(arguments, prog_name="certify")
    return 0


def _require_limits() -> None:
    try:
        Limits.from_environment()
    except ValueError as error:
        raise InputError("", str(error)) from None


def _fail(code: int, message: str) -> int:
    try:
        sys.stdout.flush()
    except OSError:  # drop what is unwritten, or Python would try again on its way out
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    print(f"certify: {printable(message)}", file=sys.stderr)
    return code


def _collect_less_often(phase: str, found: dict[str, int]) -> None:
    """A pass that frees under a hundredth has only met the instance, which is still growing."""
    if phase == "stop" and found["collected"] < (threshold := gc.get_threshold()[0]) // 100:
        gc.set_threshold(min(4 * threshold, MOST_UNCOLLECTED))


def main() -> None:
    gc.set_threshold(FIRST_UNCOLLECTED, 10, 10)
    gc.callbacks.append(_collect_less_often)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    code = run()
    gc.freeze()  # or Python would search all that is left for cycles on its way out
    sys.exit(code)
