"""Answers, bounds and times beside CP-SAT and HiGHS's MIP: `python -m benchmarks.optima [FOLDER]`.

Below FOLDER are the public makespans beside `optima.csv` and the assignments beside `best.csv`.
BPPLIB's files are in a folder `bins`, and makespans without a known optimum in `makespan-open`.
"""

from __future__ import annotations

import csv
import json
import math
import sys
from itertools import combinations
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

from gmpy2 import mpq

from benchmarks.harness import certify, header, peer, public, row

SECONDS = 10
# No peer can be ahead of a proved optimum, so they get only one such file in so many.
PEERS_EVERY = 12
# The time limit for the hard files; and the most choices of a program that the peers are given.
MINUTE, MOST_CHOICES = 60, 200_000
# The peers may use so many bins more than our answer, so that they find one of their own.
SPARE_BINS = 3


class Answer(NamedTuple):
    value: Any
    bound: Any
    seconds: float

    def __str__(self) -> str:
        if self.value is None:
            return f"none, {self.seconds:.1f} s"
        bound = "optimal" if self.value == self.bound else f"≥ {self.bound}"
        return f"{self.value}, {bound}, {self.seconds:.1f} s"


def ours(field: str, *arguments: object) -> Answer:
    run = certify(*arguments, "--json", codes=(0, 4))
    return Answer(mpq(run.json[field]), mpq(run.json["lower_bound"]), run.seconds)


def theirs(solver: str, problem: dict[str, Any], folder: Path) -> Answer:
    path = written(folder, problem)
    python = {"python": sys.executable} if solver == "highs" else {}
    return Answer(**peer("optima", solver, SECONDS, path, **python))


def peers(problem: dict[str, Any], folder: Path) -> list[Answer]:
    return [theirs(solver, problem, folder) for solver in ("cp-sat", "highs")]


def written(folder: Path, content: object) -> Path:
    (path := folder / "instance.json").write_text(json.dumps(content))
    return path


def planted(random: Random, parts: int, size: int, most: int) -> list[int]:
    weights: list[int] = []
    while len(weights) < parts * size:
        part = [random.randint(1, most) for _ in range(size - 1)]
        if 1 <= (last := size * most // 2 - sum(part)) <= most:
            weights += [*part, last]
    return random.sample(weights, len(weights))


def seeded(folder: Path) -> None:
    random = Random(1)
    header("Seeded: answer, bound, time", "certify", "CP-SAT", "HiGHS")
    for name, weights, k in (
        ("1 to 21 on 7 machines", list(range(1, 22)), 7),
        ("20 planted triples to 1,000", planted(random, 20, 3, 1000), 20),
        ("20 planted fours to 10,000", planted(random, 20, 4, 10**4), 20),
        ("36 ten-digit numbers on 2", [random.randrange(10**9, 10**10) for _ in range(36)], 2),
    ):
        answer = ours("makespan", "schedule", written(folder, weights), "-m", k)
        row(name, answer, *peers({"sizes": [weights] * k}, folder))
    sizes = [[random.randint(1, 100) for _ in range(100)] for _ in range(10)]
    edges = [
        {"machine": f"m{i}", "job": f"j{j}", "size": size}
        for i, own in enumerate(sizes)
        for j, size in enumerate(own)
    ]
    names = {"machines": [f"m{i}" for i in range(10)], "jobs": [f"j{j}" for j in range(100)]}
    answer = ours(
        "cost", "optimise", written(folder, names | {"edges": edges}), "--time-limit", SECONDS
    )
    row("100 jobs on 10 unrelated machines", answer, *peers({"sizes": sizes}, folder))

    header("Spanning trees in the plane", "`--max-degree 3`", "`--max-degree 2`")
    for count in 50, 75, 100:
        points = [(random.randint(0, 1000), random.randint(0, 1000)) for _ in range(count)]
        pairs = list(combinations(range(count), 2))
        graph = {
            "elements": [f"{a}-{b}" for a, b in pairs],
            "matroid": {"type": "graphic", "edges": pairs},
            "costs": [round(math.dist(points[a], points[b])) for a, b in pairs],
        }
        path = written(folder, graph)
        row(f"{count} points", *(ours("cost", "optimise", path, "--max-degree", d) for d in (3, 2)))


def listed(path: Path) -> list[dict[str, str]]:
    with path.open() as table:
        return list(csv.DictReader(table))


def makespans(files: Path, folder: Path) -> None:
    header("Public makespans", "Optimum", "`schedule --exact`", "CP-SAT", "HiGHS")
    default, exact = [], []
    for at, known in enumerate(listed(files / "optima.csv")):
        path, optimum = files / known["file"], int(known["optimum"])
        default.append((ours("makespan", "schedule", path), optimum))
        exact.append(
            answer := ours("makespan", "schedule", path, "--exact", "--time-limit", SECONDS)
        )
        if answer.bound < answer.value or at % PEERS_EVERY == 0:
            weights = list(map(int, path.read_text().split()[4:][: int(known["jobs"])]))
            others = peers({"sizes": [weights] * int(known["machines"])}, folder)
            name = f"{known['set'].title()}, {known['jobs']} jobs on {known['machines']}"
            row(name, optimum, answer, *others)
    found = sum(answer.value == optimum for answer, optimum in default)
    slowest = max(answer.seconds for answer, _ in default)
    print(f"\nOf {len(default)} files, the default solves {found}, within {slowest:.1f} s.")
    proved = [answer.seconds for answer in exact if answer.bound == answer.value]
    print(f"`--exact` proves it for {len(proved)}, within {max(proved):.1f} s.")


def open_makespans(files: Path, folder: Path) -> None:
    header("Makespans without a published optimum", "`schedule --exact`", "CP-SAT", "HiGHS")
    for path in sorted(files.glob("*.txt")):
        jobs, machines, *weights = map(int, path.read_text().split()[2:])
        answer = ours("makespan", "schedule", path, "--exact", "--time-limit", MINUTE)
        is_small = jobs * machines <= MOST_CHOICES
        others = peers({"sizes": [weights[:jobs]] * machines}, folder) if is_small else ["", ""]
        row(f"{jobs:,} jobs on {machines:,}", answer, *others)


def bins(files: Path, folder: Path) -> None:
    header("Public bin packings", "`schedule --exact`", "CP-SAT", "HiGHS")
    for family in "Hard28", "Waescher", "201_2500_NR":
        answers = []
        for at, path in enumerate(sorted(files.glob(f"{family}*.txt"))):
            answers.append(answer := ours("m", "schedule", path, "--exact", "--time-limit", MINUTE))
            if answer.bound < answer.value or at % PEERS_EVERY == 0:
                _, capacity, *weights = map(int, path.read_text().split())
                most = int(answer.value) + SPARE_BINS
                problem = {"sizes": [weights] * most, "capacities": [capacity] * most}
                row(path.stem, answer, *peers(problem, folder))
        proved = [answer.seconds for answer in answers if answer.bound == answer.value]
        row(
            family,
            f"{len(proved)} of {len(answers)}, within {max(proved, default=0):.1f} s",
            "",
            "",
        )


def cut_lists(folder: Path) -> None:
    header("50,000 pieces of 20 lengths", "`schedule`")
    lengths = Random(1).sample(range(200, 2800), 20)
    pieces, stock = folder / "pieces.csv", folder / "stock.csv"
    pieces.write_text("length,quantity\n" + "".join(f"{length},2500\n" for length in lengths))
    stock.write_text("length,count\n6000,\n4500,5000\n3000,3000\n")
    for name, *flags in (
        ("Bars of 6,000 and a kerf of 3", "--max-load", 6000, "--kerf", 3),
        ("Three kinds of stock", "--parts", stock),
        ("30 machines", "-m", 30),
        ("5,000 machines", "-m", 5000),
    ):
        row(name, ours("value", "schedule", pieces, "--count-column", "quantity", *flags))


def assignments(files: Path, folder: Path) -> None:
    header("Public assignments", "Best known", "`optimise`", "HiGHS", "CP-SAT")
    small = []
    for at, known in enumerate(listed(files / "best.csv")):
        path, m, n = files / known["file"], int(known["machines"]), int(known["jobs"])
        answer = ours("cost", "optimise", path, "--minimise", "--time-limit", SECONDS)
        if known["file"].startswith("gap"):
            small.append((answer.value == answer.bound == int(known["best_cost"]), answer.seconds))
            continue
        numbers = list(map(int, path.read_text().split()[2:]))
        lines = [numbers[start : start + n] for start in range(0, 2 * m * n, n)]
        problem = {"costs": lines[:m], "sizes": lines[m:], "capacities": numbers[2 * m * n :]}
        cp_sat = theirs("cp-sat", problem, folder) if at % 4 == 0 else ""
        row(known["file"], known["best_cost"], answer, theirs("highs", problem, folder), cp_sat)
    proved, slowest = sum(done for done, _ in small), max(seconds for _, seconds in small)
    print(f"\nOf {len(small)} `gap` files, {proved} are proved optimal, within {slowest:.1f} s.")


if __name__ == "__main__":
    with TemporaryDirectory() as scratch:
        seeded(Path(scratch))
        for optima in public("optima.csv"):
            makespans(optima.parent, Path(scratch))
        cut_lists(Path(scratch))
        for files in public("makespan-open"):
            open_makespans(files, Path(scratch))
        for files in public("bins"):
            bins(files, Path(scratch))
        for best in public("best.csv"):
            assignments(best.parent, Path(scratch))
