"""`python -m benchmarks.folds`: the balance of `certify.Folds` beside StratifiedGroupKFold."""

from __future__ import annotations

import time
from typing import Any

import numpy as np
from sklearn.model_selection import StratifiedGroupKFold

import certify
from benchmarks.harness import header, row

SEEDS = range(3)
# Groups, their mean number of rows, classes and folds.
SHAPES = (12, 20, 2, 3), (30, 10, 3, 5), (100, 15, 5, 5), (300, 8, 10, 10), (2000, 5, 4, 5)


def data(groups: int, rows: int, classes: int, seed: int) -> tuple[Any, Any]:
    """Each row's class and group. Groups differ in size and mix, and some classes are rare."""
    random = np.random.default_rng([groups, seed])
    group = np.repeat(np.arange(groups), random.geometric(1 / rows, groups))
    mixes = random.dirichlet(3 / np.arange(1, classes + 1), groups)
    return np.array([random.choice(classes, p=mixes[own]) for own in group]), group


def balance(splitter: Any, y: Any, group: Any) -> list[float]:
    """The worst spread of a class's shares, scikit-learn's own measure, and the seconds."""
    started = time.perf_counter()
    tests = [test for _, test in splitter.split(y, y, group)]
    seconds = time.perf_counter() - started
    totals = np.bincount(y)
    shares = np.array([np.bincount(y[test], minlength=len(totals)) for test in tests]) / totals
    return [np.ptp(shares, axis=0).max(), shares.std(axis=0).mean(), seconds]


def main() -> None:
    header("Groups, classes, folds", "Worst spread", "Mean deviation", "Time", "Seeds lost")
    for groups, rows, classes, folds in SHAPES:
        cases = [data(groups, rows, classes, seed) for seed in SEEDS]
        ours = np.array([balance(certify.Folds(folds), *case) for case in cases])
        theirs = np.array([balance(StratifiedGroupKFold(folds), *case) for case in cases])
        means = zip(ours.mean(axis=0), theirs.mean(axis=0), (".2%", ".2%", ".1f"))
        spread, deviation, seconds = (f"{a:{form}} ({b:{form}})" for a, b, form in means)
        lost = (ours > theirs + 1e-12).sum(axis=0)
        title = f"{groups:,}, {classes}, {folds}"
        row(title, spread, deviation, f"{seconds} s", f"{lost[0]} and {lost[1]} of {len(SEEDS)}")


if __name__ == "__main__":
    main()
