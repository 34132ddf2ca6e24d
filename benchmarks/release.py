"""`python -m benchmarks.release [FOLDER]`: today's splits beside those of the last release."""

from __future__ import annotations

import compileall
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from gmpy2 import mpq

from benchmarks.equitable import item_list, tree_union
from benchmarks.harness import ROOT, Run, header, measure, public, row
from benchmarks.teams import CATEGORIES, SCORES, flags, roster, written

RELEASE, COMMIT = "0.2.0", "83486a2"
_START = """
import runpy, sys
sys.path[0] = sys.argv.pop(1)
runpy.run_module("certify", run_name="__main__")
"""
# People, teams, scores and categories.
ROSTERS = (
    (24, 4, 2, 1),
    (60, 12, 3, 1),
    (120, 6, 4, 2),
    (300, 30, 2, 3),
    (10_000, 100, 4, 2),
    (100_000, 100, 4, 2),
)


def cases(folder: Path) -> Iterator[tuple[str, str, list[object]]]:
    """A title, the claim's field to compare, and the command."""
    for size, k, scores, categories in ROSTERS:
        path = written(folder / "people.csv", roster(size))
        asked = flags(path, k, SCORES[:scores], CATEGORIES[:categories])
        yield f"{size:,} people in {k} teams", "spread", ["partition", *asked]
    items = item_list(folder / "items.csv", 100_000, 1)
    yield "100,000 items in 8 parts", "spread", ["partition", items, "-k", 8]
    for edges in 100_000, 1_000_000:
        graph = tree_union(folder / "graph.csv", edges, 4)
        yield f"{edges:,} edges in 4 trees", "spread", ["partition", graph, "-k", 4]
    for name in "c10200", "d20200":
        for path in public(name):
            yield f"The assignment {name}", "cost", ["optimise", path]


def cell(run: Run, field: str) -> str:
    value, bound = mpq(run.json[field]), mpq(run.json["lower_bound"])
    shown = [f"{float(own):.2%}" if value.denominator > 1 else str(own) for own in (value, bound)]
    proved = "optimal" if value == bound else f"≥ {shown[1]}"
    return f"{shown[0]}, {proved}, {run.seconds:.1f} s, {run.megabytes:.0f} MB"


def main() -> None:
    header("Answer, bound, time, memory", "Today", RELEASE)
    with tempfile.TemporaryDirectory() as name:
        earlier = Path(name)
        packages = "certify", "checkers"
        archive = subprocess.check_output(["git", "archive", COMMIT, *packages], cwd=ROOT)
        subprocess.run(["tar", "-x"], input=archive, cwd=earlier, check=True)
        for package in packages:
            for root in ROOT, earlier:
                compileall.compile_dir(root / package, quiet=1)
        for title, field, command in cases(earlier):
            runs = (
                measure(sys.executable, "-c", _START, root, *command, "--json")
                for root in (ROOT, earlier)
            )
            row(title, *(cell(run, field) for run in runs))


if __name__ == "__main__":
    main()
