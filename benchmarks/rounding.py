"""`python -m benchmarks.rounding`: exact roundings beside CP-SAT, and HiGHS in floating point."""

from __future__ import annotations

import json
import random
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import pairwise
from pathlib import Path
from typing import Any, cast

import highspy
import numpy
from gmpy2 import mpq

from benchmarks import harness
from certify.answers.certificate import Json
from certify.inputs import load
from certify.models.matroids import Graphic
from certify.problems import rounding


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


def shared_jobs(machines: int, jobs: int, choices: int, largest: int, costs: bool = True) -> Json:
    """Each job is spread at random over `choices` machines, with unrelated sizes and costs."""
    rng = random.Random(0)
    edges = []
    for j in range(jobs):
        cuts = [0, *sorted(rng.sample(range(1, 100), choices - 1)), 100]
        for i, (a, b) in zip(rng.sample(range(machines), choices), pairwise(cuts)):
            numbers = {"size": rng.randint(1, largest), "cost": rng.randint(1, 100) * costs}
            edges.append({"machine": f"m{i}", "job": f"j{j}", "x": f"{b - a}/100", **numbers})
    names = {"machines": [f"m{i}" for i in range(machines)], "jobs": [f"j{j}" for j in range(jobs)]}
    return names | {"edges": edges}


def vector(size: int, rows: int, per_element: int, largest: int, half: bool = False) -> Json:
    """Each element has an entry in `per_element` rows. With `half`, half of them must be chosen."""
    rng = random.Random(0)
    names = [f"e{e}" for e in range(size)]
    shares = [rng.randint(1, 99) for _ in range(size // 2)]
    entries: list[Json] = [{} for _ in range(rows)]
    for name in names:
        for row in rng.sample(entries, per_element):
            row[name] = rng.randint(1, largest)
    return {
        "elements": names,
        **({"matroid": {"type": "uniform", "rank": size // 2}} if half else {}),
        "x": [f"{x}/100" for x in rng.sample(shares + [100 - share for share in shares], size)],
        "costs": [rng.randint(1, 100) for _ in names],
        "weights": [entries[0].get(name, 0) for name in names],
        "rows": [{"name": f"r{i}", "entries": row} for i, row in enumerate(entries)],
    }


def medium_cases() -> Iterator[tuple[str, Json, bool]]:
    """A title, an instance, and whether its prefixes count."""
    yield "10 machines, 100 jobs, all shared", shared_jobs(10, 100, 10, 10_000), False
    yield "10 machines, 100 jobs, 3 choices each", shared_jobs(10, 100, 3, 10_000), False
    yield "30 machines, 150 jobs, 2 choices each", shared_jobs(30, 150, 2, 100, False), False
    yield "10 machines, 100 jobs, from capacities", assignment(10, 100), False
    yield "Vector of 100, 10 full rows", vector(100, 10, 10, 1000), False
    yield "Vector of 300, 60 rows, 3 entries each", vector(300, 60, 3, 100), False
    yield "Vector of 200, 100 rows of 0 and 1", vector(200, 100, 5, 1), False
    yield "50 of 100, 3 full rows", vector(100, 3, 3, 10**6, half=True), False
    yield "Tree on 30 vertices, 120 edges, degrees", with_degrees(graph(30, 120)), False
    yield "Prefixes, 10 machines, 100 jobs", shared_jobs(10, 100, 10, 10_000), True
    yield "Prefixes, 100 of 200", vector(200, 1, 1, 1000, half=True), True
    yield "Prefixes, tree on 30 vertices, 120 edges", graph(30, 120), True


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
            result = cast(rounding.Rounding, rounding.round(instance, prefix=prefix))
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


def cp_sat(instance: Json, prefix: bool, cost_limit: mpq) -> str:
    with tempfile.NamedTemporaryFile("w", suffix=".json") as file:
        json.dump(instance | {"cost_limit": int(cost_limit // 1)}, file)
        file.flush()
        found = harness.peer("cp_sat_rounding", file.name, 10, *["--prefix"] * prefix)
    if found["value"] is None:
        return "none found"
    return f"{found['value']:g}{', optimal' * found['optimal']}"


def attained() -> None:
    harness.header("Discrepancy at no more cost", "Bound", "`round`", "Time", "CP-SAT in 10 s")
    for title, instance, prefix in medium_cases():
        started = time.perf_counter()
        result = cast(rounding.Rounding, rounding.round(instance, prefix=prefix))
        seconds = f"{time.perf_counter() - started:.1f} s"
        peer = cp_sat(instance, prefix, result.fractional_cost)
        harness.row(title, result.bound, f"{float(result.discrepancy):g}", seconds, peer)


PARTS = {"attained": attained, "assignments": assignments, "graphs": graphs, "one-pass": one_pass}


def main(parts: list[str] | None = None) -> None:
    """Run these parts, by default all."""
    for part in parts or PARTS:
        PARTS[part]()


if __name__ == "__main__":
    main([part for part in sys.argv[1:] if part in PARTS])
