"""`python -m tools.mutation [PATTERN...]`: mutation testing of the checker, or of those mutants.

mutmut makes the mutants, in mutants/. Starting pytest for each would take most of the time, so a
mutant first meets the recorded verdicts here, and only one that changes none goes to `mutmut run`.
"""

from __future__ import annotations

import gc
import json
import os
import resource
import signal
import subprocess
import sys
import time
from collections import Counter, defaultdict
from fnmatch import fnmatchcase
from importlib import import_module
from pathlib import Path
from types import FrameType

MUTANTS = Path("mutants")
MEMORY_CAP = 2**31  # for a mutant that has lost a limit


def run_mutmut(*names: str) -> None:
    command = [sys.executable, "-m", "mutmut", "run", "--max-children", "1", *names]
    environment = os.environ | {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1", "MUTANT_UNDER_TEST": ""}
    with open(MUTANTS / "mutmut.log", "w") as log:
        if subprocess.run(command, env=environment, stdout=log, stderr=log).returncode:
            raise SystemExit(f"mutmut failed: see {log.name}")


def exit_codes() -> dict[str, int | None]:
    """For each mutant, what pytest made of it under mutmut."""
    notes = (json.loads(path.read_text()) for path in sorted(MUTANTS.rglob("*.py.meta")))
    return {name: code for note in notes for name, code in note["exit_code_by_key"].items()}


class Verdicts:
    """The recorded verdicts, by the functions that take part in them, the quickest first."""

    def __init__(self) -> None:
        sys.path.insert(0, str(MUTANTS.resolve()))
        pinned = import_module("tests.checker.pinned")
        self._check = import_module("checkers").check_bytes
        self._activate = import_module("mutmut.mutation.trampoline").set_mutant_under_test
        self._reaching: dict[str, list[tuple[float, bytes, str]]] = defaultdict(list)
        for group in pinned.groups().values():
            for name, content in group.items():
                self._add(name, content, pinned.recorded()[name])
        for files in self._reaching.values():
            files.sort()
        gc.freeze()

    def _add(self, name: str, content: bytes, verdict: str) -> None:
        started, called = time.process_time(), set()

        def note(frame: FrameType, *_: object) -> None:
            called.add((frame.f_globals["__name__"], frame.f_code.co_name))

        sys.settrace(note)
        found = str(self._check(content))
        sys.settrace(None)
        if found != verdict:
            raise SystemExit(f"without any mutant, the verdict on {name} is not the recorded one")
        file = time.process_time() - started, content, verdict
        for module, function in called:
            self._reaching[f"{module}.{function.removesuffix('__mutmut_orig')}"].append(file)

    def outcome(self, mutant: str) -> str:
        files = self._reaching[mutant.rpartition("__mutmut_")[0]]
        if not (child := os.fork()):
            same = False
            try:
                self._activate(mutant)
                signal.setitimer(signal.ITIMER_PROF, 1 + 3 * sum(file[0] for file in files))
                same = all(str(self._check(content)) == verdict for _, content, verdict in files)
            finally:
                os._exit(not same)
        code = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        return {0: "survived", -signal.SIGPROF: "timed out"}.get(code, "killed")


def main(patterns: list[str]) -> None:
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY_CAP, MEMORY_CAP))
    MUTANTS.mkdir(exist_ok=True)
    run_mutmut("checkers.refusals.*")  # mutmut makes all mutants on its way to running a few
    names = [name for name in exit_codes() if any(fnmatchcase(name, p) for p in patterns or "*")]
    verdicts, outcomes = Verdicts(), {}
    for name in names:
        outcomes[name] = verdicts.outcome(name)
        print(f"{len(outcomes)} of {len(names)}", end="\r", file=sys.stderr)
    if left := [name for name in names if outcomes[name] == "survived"]:
        run_mutmut(*left)
        codes = exit_codes()
        # 33: no test reaches it. Any code that is not listed counts against the score.
        meanings = {0: "survived", 33: "survived", 1: "killed", -signal.SIGXCPU: "timed out"}
        outcomes |= {name: meanings.get(codes[name], f"exit code {codes[name]}") for name in left}
    for name, outcome in outcomes.items():
        if outcome != "killed":
            print(f"{outcome}: {name}")
    tally = Counter(outcomes.values())
    print(f"{len(names)} mutants:", ", ".join(f"{n} {what}" for what, n in tally.most_common()))


if __name__ == "__main__":
    main(sys.argv[1:])
