"""`python -m benchmarks.rounding`: exact roundings beside HiGHS in floating point."""

from __future__ import annotations

import json
import random
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import highspy
import numpy
from gmpy2 import mpq

from benchmarks import harness
from certify import rounding
from certify.certificate import Json
from certify.inputs import load
from certify.matroids import Graphic


def assignment(machines: int, jobs: int) -> Json:
    """Sizes 1 to 100, cost 111 - size +- 10, and capacities of 0.8 of the mean load."""
    rng = random.Random(0)
    edges, capacities = [], {}
    for i in range(machines):
        sizes = [rng.randint(1, 100) for _ in range(jobs)]
        capacities[f"m{i}"] = 4 * sum(sizes) // (5 * machines)
        edges += [
            {"machine": f"m{i}", "job": f"j{j}", "size": d, "cost": 111 - d + rng.randint(-10, 10)}
            for j, d in enumerate(sizes)
        ]
    names = [f"j{j}" for j in range(jobs)]
    return {"machines": list(capacities), "jobs": names, "edges": edges, "capacities": capacities}


def graph(vertices: int, edges: int, seed: int = 0) -> Json:
    """A random connected graph with weights, costs, and x the mean of 20 random spanning trees."""
    rng = random.Random(seed)
    pairs = {(rng.randrange(v), v) for v in range(1, vertices)}
    while len(pairs) < edges:
        u, v = sorted(rng.sample(range(vertices), 2))
        pairs.add((u, v))
    matroid = Graphic(rng.sample(sorted(pairs), edges))
    counts = [0] * edges
    for _ in range(20):
        for e in matroid.greedy(rng.sample(range(edges), edges)):
            counts[e] += 1
    return {
        "elements": list(matroid.elements),
        "matroid": matroid.to_json(),
        "weights": [rng.randint(1, 100) for _ in counts],
        "costs": [rng.randint(1, 100) for _ in counts],
        "x": [f"{count}/20" for count in counts],
    }


def with_degrees(instance: Json, upper: int | None = None) -> Json:
    """A row of weighted degree for each vertex. With `upper`, that limit takes the place of x."""
    stars: dict[str, dict[str, int]] = {}
    edges = zip(instance["elements"], instance["matroid"]["edges"], instance["weights"])
    for name, ends, weight in edges:
        for vertex in ends:
            stars.setdefault(vertex, {})[name] = weight
    limit = {} if upper is None else {"upper": upper}
    rows = [{"name": vertex, "entries": star, **limit} for vertex, star in stars.items()]
    return {key: value for key, value in instance.items() if key != "x" or not limit} | {
        "rows": rows
    }


def uniform(size: int) -> Json:
    """Half of the elements, with unrelated weights up to a million."""
    rng = random.Random(0)
    shares = [mpq(rng.randint(1, 999), 1000) for _ in range(size // 2)]
    return {
        "elements": [f"e{e}" for e in range(size)],
        "matroid": {"type": "uniform", "rank": size // 2},
        "weights": [rng.randint(1, 10**6) for _ in range(size)],
        "x": [str(x) for x in rng.sample(shares + [1 - share for share in shares], size)],
    }


def float_relaxation(instance: Json) -> tuple[float, float]:
    """The seconds of one HiGHS solve with its default options, and the optimum."""
    highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
    highs.setOptionValue("output_flag", False)
    row = {name: i for i, name in enumerate(instance["jobs"] + instance["machines"])}
    for name in row:
        capacity = instance["capacities"].get(name)
        highs.addRow(*((1, 1) if capacity is None else (-numpy.inf, capacity)), 0, [], [])
    for edge in instance["edges"]:
        rows = [row[edge["job"]], row[edge["machine"]]]
        highs.addCol(edge["cost"], 0, 1, 2, rows, [1, edge["size"]])
    started = time.perf_counter()
    highs.run()
    return time.perf_counter() - started, highs.getObjectiveValue()


@contextmanager
def timing_highs() -> Iterator[list[float]]:
    """Collects the seconds of every HiGHS solve in this block."""
    solver: Any = highspy.Highs
    original, seconds = solver.run, []

    def run(self: Any) -> Any:
        started = time.perf_counter()
        status = original(self)
        seconds.append(time.perf_counter() - started)
        return status

    solver.run = run
    try:
        yield seconds
    finally:
        solver.run = original


def whole_command(instance: Json, *flags: str, repeats: int = 1) -> harness.Run:
    """`certify round`, from the instance's file to the checked certificate's."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "instance.json")
        path.write_text(json.dumps(instance))
        output = Path(folder, "certificate.json")
        return harness.certify("round", path, *flags, "--json", "-o", output, repeats=repeats)


def assignments() -> None:
    harness.header("Assignment from capacities, 20 x 1,600", "Time", "Ratio", "LP optimum")
    instance = assignment(20, 1600)
    floats, optimum = sorted(float_relaxation(instance) for _ in range(3))[1]
    harness.row("HiGHS in floats, the relaxation alone", f"{floats:.2f} s", "1.0", f"{optimum:.4f}")
    loaded, seconds = load(instance), []
    for _ in range(3):
        started = time.perf_counter()
        rounding.round(loaded)
        seconds.append(time.perf_counter() - started)
    run = whole_command(instance, repeats=3)
    exact = f"{float(mpq(run.json['lower_bound'])):.4f}"
    for title, taken in (
        ("`round`: exact LP, rounding and check", sorted(seconds)[1]),
        ("`certify round`: also start-up, reading and writing", run.seconds),
    ):
        harness.row(title, f"{taken:.2f} s", f"{taken / floats:.1f}", exact)


def graphs() -> None:
    harness.header("Spanning trees", "Time", "Outside HiGHS", "Rounds", "Discrepancy", "Bound")
    network = graph(200, 2000)
    for title, instance, prefix in (
        ("Degrees as at x, 200 vertices, 2,000 edges", with_degrees(network), False),
        ("Degrees at most 70, the same graph", with_degrees(network, 70), False),
        ("Prefixes, 200 vertices, 1,000 edges", graph(200, 1000), True),
        ("Prefixes, 500 vertices, 1,000 edges", graph(500, 1000), True),
    ):
        with timing_highs() as inside:
            started = time.perf_counter()
            result = rounding.round(instance, prefix=prefix)
            seconds = time.perf_counter() - started
        rounds, share = len(result.certificate.proof["rounds"]), 1 - sum(inside) / seconds
        attained = f"{float(result.discrepancy):.1f}"
        harness.row(title, f"{seconds:.1f} s", f"{share:.0%}", rounds, attained, result.bound)


def one_pass() -> None:
    harness.header("Theorem 16, elements", "certify round", "round_stream alone")
    for size in 25_000, 50_000, 100_000:
        instance = uniform(size)
        pairs = list(zip(instance["weights"], map(mpq, instance["x"])))
        started = time.perf_counter()
        list(rounding.round_stream(pairs))
        alone = time.perf_counter() - started
        run = whole_command(instance, "--prefix")
        harness.row(f"{size:,}", f"{run.seconds:.2f} s", f"{alone:.2f} s")


PARTS = {"assignments": assignments, "graphs": graphs, "one-pass": one_pass}


def main(parts: list[str] | None = None) -> None:
    """Run these parts, by default all."""
    for part in parts or PARTS:
        PARTS[part]()


if __name__ == "__main__":
    main(sys.argv[1:])
