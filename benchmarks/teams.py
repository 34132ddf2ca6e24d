"""`python -m benchmarks.teams [FOLDER]`: teams on several columns, beside CP-SAT in the same time.

FOLDER holds schaper2019.csv, from the anticlust package (Schaper and others, 2019).
"""

from __future__ import annotations

import csv
import json
import random
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import cast

from gmpy2 import mpq

import certify
from benchmarks import harness
from certify.ground.numbers import common_scale
from certify.things.instances import ItemList

SCORES = "skill", "age", "salary", "rating"
CATEGORIES = "gender", "office", "role"
WORDS = "rating_consistent", "rating_inconsistent", "syllables", "frequency"
# CP-SAT gets certify's time, but never less than this.
LEAST_SECONDS = 3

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


def cases(folder: Path) -> Iterator[Case]:
    for path in harness.public("schaper2019.csv"):
        yield from ((path.name, path, k, WORDS, ["room"]) for k in (2, 3, 8))
    shapes = (24, 4, 2, 1), (60, 12, 3, 1), (120, 6, 4, 2), (300, 30, 2, 3), (10_000, 100, 4, 2)
    for size, k, scores, categories in shapes:
        people, path = roster(size), folder / f"{size}.csv"
        with path.open("w", newline="") as file:
            writer = csv.DictWriter(file, list(people[0]))
            writer.writeheader()
            writer.writerows(people)
        yield f"{size:,} people", path, k, SCORES[:scores], CATEGORIES[:categories]


def cp_sat(items: ItemList, k: int, seconds: float) -> str:
    scores = [common_scale(score.values)[0] for score in items.scores]
    with tempfile.NamedTemporaryFile("w", suffix=".json") as file:
        json.dump(
            {"k": k, "scores": scores, "categories": [c.values for c in items.categories]}, file
        )
        file.flush()
        spread = harness.peer("cp_sat_teams", file.name, seconds)["spread"]
    return "none found" if spread is None else f"{spread:.2%}"


def main() -> None:
    columns = "Teams", "Scores", "Categories", "Time", "Spread", "Lower bound", "CP-SAT's spread"
    harness.header("Roster", *columns)
    with tempfile.TemporaryDirectory() as folder:
        for title, path, k, scores, categories in cases(Path(folder)):
            flags = [f"--weight-column={name}" for name in scores]
            flags += [f"--group-column={name}" for name in categories]
            run = harness.certify("partition", path, "-k", k, *flags, "--json")
            ours = (f"{float(mpq(run.json[key])):.2%}" for key in ("spread", "lower_bound"))
            items = certify.read(path, weight_column=list(scores), group_column=list(categories))
            peer = cp_sat(cast(ItemList, items), k, max(LEAST_SECONDS, run.seconds))
            harness.row(title, k, len(scores), len(categories), f"{run.seconds:.1f} s", *ours, peer)


if __name__ == "__main__":
    main()
