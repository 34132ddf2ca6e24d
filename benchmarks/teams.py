"""`python -m benchmarks.teams [FOLDER]`: teams on several columns, beside CP-SAT and HiGHS.

FOLDER holds schaper2019.csv, from the anticlust package (Schaper and others, 2019).
"""

from __future__ import annotations

import csv
import json
import random
import sys
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import cast

from gmpy2 import mpq

import certify
from benchmarks import harness
from certify.models.instances import ItemList
from certify.values.numbers import common_scale

SCORES = "skill", "age", "salary", "rating"
CATEGORIES = "gender", "office", "role"
WORDS = "rating_consistent", "rating_inconsistent", "syllables", "frequency"
# The time limit of `--exact`, and of the peers.
SECONDS = 10
# People, teams, scores of three digits, and categories.
CLASSES = (
    *((30, 6, 2, 1), (36, 6, 3, 2), (48, 8, 3, 1), (64, 16, 2, 1)),
    *((50, 5, 2, 1), (60, 20, 3, 1), (120, 30, 3, 1)),
)
# A class whose proof is long enough to share out.
LONG_PROOF = 60, 12, 3, 1
# HiGHS takes longer to read a larger program than it is given to solve it.
MOST_CHOICES = 20_000

Case = tuple[str, Path, int, Sequence[str], Sequence[str]]


def roster(size: int, seed: int = 0) -> list[dict[str, object]]:
    """People with four scores on different scales, and three categories."""
    rng = random.Random(seed)
    return [
        {
            "name": f"person {number}",
            "skill": rng.randint(1, 100),
            "age": rng.randint(20, 65),
            "salary": round(rng.lognormvariate(10.8, 0.4)),
            "rating": f"{rng.uniform(1, 5):.1f}",
            "gender": rng.choice("FM"),
            "office": rng.choice(["Oslo", "Lima", "Pune", "Kobe", "Graz"]),
            "role": rng.choice(["design", "build", "sell"]),
        }
        for number in range(size)
    ]


def written(path: Path, people: list[dict[str, object]]) -> Path:
    with path.open("w", newline="") as file:
        writer = csv.DictWriter(file, list(people[0]))
        writer.writeheader()
        writer.writerows(people)
    return path


def pupils(folder: Path, size: int, k: int, scores: int, categories: int) -> Case:
    rng = random.Random(size * k)
    people = [own | {name: rng.randint(100, 999) for name in SCORES} for own in roster(size)]
    path = written(folder / "class.csv", people)
    return f"{size} pupils", path, k, SCORES[:scores], ("gender", "role")[:categories]


def cases(folder: Path) -> Iterator[Case]:
    yield from ((path.name, path, 8, WORDS, ["room"]) for path in harness.public("schaper2019.csv"))
    for shape in CLASSES:
        yield pupils(folder, *shape)
    path = written(folder / "people.csv", roster(10_000))
    yield "10,000 people", path, 100, SCORES, CATEGORIES[:2]


def flags(path: Path, k: int, scores: Sequence[str], categories: Sequence[str]) -> list[object]:
    columns = [f"--weight-column={name}" for name in scores]
    return [path, "-k", k, *columns, *(f"--group-column={name}" for name in categories)]


def cell(spread: float | None, bound: float, seconds: float) -> str:
    if spread is None:
        return f"none, {seconds:.1f} s"
    proved = "optimal" if bound >= spread - 1e-9 else f"≥ {bound:.2%}"
    return f"{spread:.2%}, {proved}, {seconds:.1f} s"


def ours(*arguments: object) -> str:
    run = harness.certify("partition", *arguments, "--json", codes=(0, 4))
    return cell(float(mpq(run.json["spread"])), float(mpq(run.json["lower_bound"])), run.seconds)


def peers(items: ItemList, k: int, folder: Path) -> Iterator[str]:
    scores = [common_scale(score.values)[0] for score in items.scores]
    problem = {"k": k, "scores": scores, "categories": [own.values for own in items.categories]}
    (path := folder / "roster.json").write_text(json.dumps(problem))
    yield cell(**harness.peer("teams", "cp-sat", SECONDS, path))
    if k * len(scores[0]) > MOST_CHOICES:
        yield ""
    else:
        yield cell(**harness.peer("teams", "highs", SECONDS, path, python=sys.executable))


def beside_peers(folder: Path) -> None:
    columns = "Teams", "Scores", "Categories", "By default", "`--exact`", "CP-SAT", "HiGHS"
    harness.header("Spread, bound, time", *columns)
    for title, path, k, scores, categories in cases(folder):
        asked = flags(path, k, scores, categories)
        answers = ours(*asked), ours(*asked, "--exact", "--time-limit", SECONDS)
        items = certify.read(path, weight_column=list(scores), group_column=list(categories))
        others = peers(cast(ItemList, items), k, folder)
        harness.row(title, k, len(scores), len(categories), *answers, *others)


def workers(folder: Path) -> None:
    harness.header("`--exact`", "1 worker", "`--workers 2`")
    title, path, k, scores, categories = pupils(folder, *LONG_PROOF)
    asked = *flags(path, k, scores, categories), "--exact", "--time-limit", 8 * SECONDS
    harness.row(f"{title} in {k} teams", ours(*asked), ours(*asked, "--workers", 2))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        beside_peers(Path(scratch))
        workers(Path(scratch))
