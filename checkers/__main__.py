"""`python -m checkers CERT...`: exit 0 if all are verified, 1 if invalid, 2 if malformed."""

from __future__ import annotations

import argparse
import contextlib
import gc
import io
import sys

from checkers import Limits, check_file
from checkers.reading.files import STANDARD_INPUT


def run(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="python -m checkers", description="Verify certificates.")
    parser.add_argument("certificates", nargs="+", metavar="CERT", help="- is standard input")
    parser.add_argument("--instance", metavar="FILE", help="the JSON instance they must be about")
    options = parser.parse_args(arguments)
    try:
        limits = Limits.from_environment()
    except ValueError as error:
        parser.error(str(error))
    worst = 0
    for path in options.certificates:
        source = STANDARD_INPUT if path == "-" else path
        verdict = check_file(source, instance=options.instance, limits=limits)
        name = path if path.isprintable() else ascii(path)
        print(f"{name}: {verdict}", file=sys.stdout if verdict else sys.stderr, flush=True)
        worst = max(worst, verdict.exit_code)
    return worst


def main(arguments: list[str]) -> int:
    """Python's own exit code for a crash is 1, which here would mean "invalid"."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        return run(arguments)
    except KeyboardInterrupt:
        code, message = 4, "interrupted"
    except MemoryError:
        code, message = 4, "out of memory"
    except OSError as error:
        code, message = 2, f"cannot write the verdict: {error.strerror}"
    except Exception as error:
        code, message = 70, f"a fault of the checker: {error!r}"
    with contextlib.suppress(OSError):
        print(f"error: {message}", file=sys.stderr, flush=True)
    # Python would try a failed stream again on its way out, and exit with a code of its own.
    sys.stdout = sys.stderr = io.StringIO()
    return code


if __name__ == "__main__":
    gc.disable()  # it would only scan the certificate's millions of objects again and again
    sys.exit(main(sys.argv[1:]))
