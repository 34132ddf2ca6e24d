"""`python -m benchmarks.hunting`: how soon hunts pass their marks, and what workers gain."""

from __future__ import annotations

import json
import tempfile
from pathlib import Path

from gmpy2 import mpq

from benchmarks.harness import certify, header, row

MARKS = {"prefix-gap": "1.30", "morell-skutella": "1.11", "carpool": "1.08", "goemans": "1"}
SEEDS = 1, 2, 3
PATIENCE = 15  # seconds for one mark
# Long enough that starting the workers, about three seconds, is a small part of it.
SPREAD, SPREAD_SECONDS = "carpool", 90


def time_to_pass(conjecture: str, mark: str, seed: int) -> str:
    options = "--seed", seed, "--until", mark, "--time-limit", PATIENCE, "--workers", 2
    run = certify("hunt", conjecture, *options, "--json")
    ratio = mpq(run.json["lower_bound"]) / mpq(run.json["largest"])
    passed = f"{run.seconds:.1f} s" if ratio > mpq(mark) else f"not within {PATIENCE} s"
    return f"{passed} ({float(ratio):.3f})"


def main() -> None:
    header("From random starts, on 2 workers", *(f"`--seed {seed}`" for seed in SEEDS))
    for conjecture, mark in MARKS.items():
        times = (time_to_pass(conjecture, mark, seed) for seed in SEEDS)
        row(f"`hunt {conjecture} --until {mark}`", *times)

    header("Command", "1 worker", "2 workers", "Speed-up")
    hunt = "hunt", SPREAD, "--seed", 1
    with tempfile.TemporaryDirectory() as folder:
        # So many trials as one worker finishes in the time, whatever the machine.
        state = Path(folder, "state")
        one = certify(*hunt, "--workers", 1, "--time-limit", SPREAD_SECONDS, "--state", state)
        saved = map(json.loads, state.read_text().splitlines()[1:])
        trials = sum(line["outcome"]["finished"] for line in saved)
    two = certify(*hunt, "--workers", 2, "--trials", trials)
    times = f"{one.seconds:.1f} s", f"{two.seconds:.1f} s", f"{one.seconds / two.seconds:.2f}"
    row(f"`hunt {SPREAD} --seed 1 --trials {trials}`", *times)


if __name__ == "__main__":
    main()
