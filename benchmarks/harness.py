"""Timing whole commands and peers in fresh processes, and printing rows of a Markdown table."""

from __future__ import annotations

import compileall
import json
import os
import subprocess
import sys
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
# The peers have environments of their own; fairpyx pins a numpy that the others cannot use.
PEER_PYTHON = os.environ.get("PEER_PYTHON", str(ROOT / ".venv-peers/main/bin/python"))
FAIRPYX_PYTHON = os.environ.get("FAIRPYX_PYTHON", str(ROOT / ".venv-peers/fairpyx/bin/python"))

# A child inherits its parent's peak memory, so a small process in between starts the command.
_STOPWATCH = """
import os, sys, time
started = time.perf_counter()
_, status, usage = os.wait4(os.posix_spawnp(sys.argv[1], sys.argv[1:], os.environ), 0)
seconds = time.perf_counter() - started
print(f"\\n{seconds} {usage.ru_maxrss} {os.waitstatus_to_exitcode(status)}", end="")
"""


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float
    code: int
    output: str

    @property
    def json(self) -> Any:
        """The last line of the output, parsed."""
        return json.loads(self.output.splitlines()[-1])


def measure(*command: object, codes: tuple[int, ...] = (0,)) -> Run:
    """Wall time and peak memory of one process, which must exit with one of `codes`."""
    done = subprocess.run(
        [sys.executable, "-S", "-c", _STOPWATCH, *map(str, command)],
        capture_output=True,
        cwd=ROOT,
        text=True,
        check=True,
    )
    output, _, figures = done.stdout.rpartition("\n")
    seconds, kilobytes, code = map(float, figures.split())
    if code not in codes:
        raise RuntimeError(f"exit code {code:g} from {command}:\n{done.stderr}")
    return Run(seconds, kilobytes / 1024, int(code), output)


@cache
def _compile() -> None:
    """An installed package has its bytecode, and so should a checkout that is timed."""
    for package in "certify", "checkers":
        compileall.compile_dir(ROOT / package, quiet=1)


def certify(*arguments: object, codes: tuple[int, ...] = (0,), repeats: int = 1) -> Run:
    """A whole `certify` command, start-up included: the median of `repeats` runs."""
    _compile()
    runs = [
        measure(sys.executable, "-m", "certify", *arguments, codes=codes) for _ in range(repeats)
    ]
    return sorted(runs, key=lambda run: run.seconds)[repeats // 2]


def peer(script: str, *arguments: object, python: str = PEER_PYTHON) -> Any:
    """Run benchmarks/peers/`script`.py, which times its own call and prints one line of JSON."""
    return measure(python, ROOT / "benchmarks" / "peers" / f"{script}.py", *arguments).json


def public(name: str) -> list[Path]:
    """The published file of this name, if it is below a folder that the command line gives."""
    folders = filter(Path.is_dir, map(Path, sys.argv[1:]))
    return [path.resolve() for folder in folders for path in sorted(folder.rglob(name))][:1]


def header(*titles: str) -> None:
    print()
    row(*titles)
    row(*["---"] * len(titles))


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)
