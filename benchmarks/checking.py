"""`python -m benchmarks.checking`: the checker's start-up, its growth, and hostile files."""

from __future__ import annotations

import json
import random
import sys
import tempfile
from pathlib import Path

from benchmarks.harness import ROOT, Run, certify, header, measure, row
from tools import hostile

SMALL = ROOT / "certificates" / "partition-k4.json"
MEMORY_CAP_MB = 512

# What is checked, and its usual size.
KINDS = {
    "`partition` into 4 trees, edges": 10_000,
    "`rounding` of an assignment to 20 machines, jobs": 160,
    "`rounding` of prefixes by Theorem 16, elements": 10_000,
    "`inside-polytope` of spanning trees, edges": 200,
    "`discrepancy` of Theorem 17's flow, k": 20,
    "`blocks` of two trees, edges": 200,
    "`serial-exchange` of two trees, edges": 200,
}


def write_genuine(path: Path, title: str, size: int) -> None:
    import certify as solver
    from benchmarks.blocks import two_trees
    from benchmarks.equitable import tree_union
    from benchmarks.rounding import assignment, graph, uniform

    rng = random.Random(size)
    solvers = [
        lambda: solver.partition(tree_union(path.with_suffix(".csv"), size, 4), k=4),
        lambda: solver.round(assignment(20, size)),
        lambda: solver.round(uniform(size), prefix=True),
        lambda: solver.membership(graph(size // 5, size)),
        lambda: solver.family("morell-skutella", k=size),
        lambda: solver.blocks(two_trees(size, rng), weights=rng.choices(range(10**6), k=size)),
        lambda: solver.gabow(two_trees(size, rng)),
    ]
    path.write_text(json.dumps(dict(zip(KINDS, solvers))[title]().certificate.data))


def write_refused(path: Path, title: str) -> None:
    path.write_text(hostile.REFUSED[title][1]())


def write_costly(path: Path, title: str) -> None:
    build, size = hostile.COSTLY[title]
    path.write_text(json.dumps(build(size)))


def check(path: Path, *, codes: tuple[int, ...] = (0,), megabytes: int = 8192) -> Run:
    capped = f'ulimit -v {megabytes * 1024}; exec "$@" 2>&1'
    return measure("sh", "-c", capped, "sh", sys.executable, "-m", "checkers", path, codes=codes)


def cells(path: Path, run: Run) -> list[str]:
    return [
        f"{path.stat().st_size / 1000:,.0f} kB",
        f"{run.seconds:.2f} s",
        f"{run.megabytes:.0f} MB",
    ]


def start_up() -> None:
    header("A small certificate, median of 5", "Time", "Memory")
    alone = sorted((check(SMALL) for _ in range(5)), key=lambda run: run.seconds)[2]
    for title, run in (
        ("`certify check`", certify("check", SMALL, repeats=5)),
        ("`python -m checkers`", alone),
    ):
        row(title, f"{run.seconds:.2f} s", f"{run.megabytes:.0f} MB")


def growth(path: Path) -> None:
    header("`python -m checkers`", "Size", "File", "Time", "Memory")
    for title, usual in KINDS.items():
        for size in usual, 10 * usual:
            write_genuine(path, title, size)
            row(title if size == usual else "", f"{size:,}", *cells(path, check(path)))


def refusals(path: Path) -> None:
    header(f"Refused, under a cap of {MEMORY_CAP_MB} MB", "Reason", "File", "Time", "Memory")

    def refuse(title: str, reason: str) -> None:
        run = check(path, codes=(1, 2), megabytes=MEMORY_CAP_MB)
        if f"[{reason}]" not in run.output:
            raise RuntimeError(f"{title}: {run.output}")
        row(title, f"`{reason}`", *cells(path, run))

    with path.open("wb") as sparse:
        sparse.truncate(2**32)
    refuse("a file of 4 GiB", "limit-bytes")
    for title, (reason, _) in hostile.REFUSED.items():
        write_refused(path, title)
        refuse(title, reason)


def costly(path: Path) -> None:
    header("Within the limits, but made to be costly", "File", "Time", "Memory")
    for title in hostile.COSTLY:
        write_costly(path, title)
        row(title, *cells(path, check(path, codes=(0, 1))))


if __name__ == "__main__":
    start_up()
    with tempfile.TemporaryDirectory() as scratch:
        for part in growth, refusals, costly:
            part(Path(scratch, "certificate.json"))
