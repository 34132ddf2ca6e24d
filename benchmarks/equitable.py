"""`certify partition` as a whole command, beside Sage, fairpyx and prtpy."""

from __future__ import annotations

import json
import random
import tempfile
from collections.abc import Container
from pathlib import Path

from benchmarks.harness import FAIRPYX_PYTHON, Run, certify, header, peer, row

LARGEST = 10**6


def tree_union(path: Path, edges: int, k: int, *, correlated: bool = False) -> Path:
    """k random edge-disjoint spanning trees, shuffled. If `correlated`, each has its own range."""
    generator = random.Random(edges + k)
    order = edges // k + 1
    weights: dict[tuple[int, int], int] = {}
    for tree in range(k):
        band = (tree * LARGEST // k + 1, (tree + 1) * LARGEST // k) if correlated else (1, LARGEST)
        found = None
        while found is None:
            found = random_tree(generator, order, weights)
        weights.update({edge: generator.randint(*band) for edge in found})
    lines = [f"{u},{v},{weight}\n" for (u, v), weight in weights.items()]
    generator.shuffle(lines)
    path.write_text("source,target,weight\n" + "".join(lines))
    return path


def random_tree(
    generator: random.Random, order: int, used: Container[tuple[int, int]]
) -> list[tuple[int, int]] | None:
    """Each vertex, in random order, joins an earlier one. None if the used edges prevent it."""
    vertices = generator.sample(range(order), order)
    tree = []
    for at, v in enumerate(vertices[1:], 1):
        tries = (vertices[generator.randrange(at)] for _ in range(50))
        edge = next((e for u in tries if (e := (min(u, v), max(u, v))) not in used), None)
        if edge is None:
            return None
        tree.append(edge)
    return tree


def item_list(path: Path, count: int, groups: int) -> Path:
    generator = random.Random(count)
    lines = ["name,weight,group" if groups else "name,weight"]
    for item in range(count):
        group = f",g{generator.randrange(groups)}" if groups else ""
        lines.append(f"item{item},{generator.randint(1, LARGEST)}{group}")
    path.write_text("\n".join(lines) + "\n")
    return path


def random_vectors(path: Path, rank: int, k: int, field: str | int) -> Path:
    generator = random.Random(rank)
    count = rank * k
    columns = [[generator.randint(-9, 9) for _ in range(rank)] for _ in range(count)]
    instance = {
        "elements": [f"v{e}" for e in range(count)],
        "matroid": {"type": "linear", "field": field, "columns": columns},
        "weights": [generator.randint(1, LARGEST) for _ in range(count)],
    }
    path.write_text(json.dumps(instance))
    return path


def solve(path: Path, k: int) -> tuple[Run, int]:
    """The median run, and the spread that it reached."""
    certificate = path.with_name("certificate.json")
    run = certify("partition", path, "-k", k, "-o", certificate, repeats=3)
    return run, int(json.loads(certificate.read_text())["claim"]["spread"])


def beside_peers(folder: Path) -> None:
    header("Instance", "certify", "Spread", "Peer", "Peer's time", "Peer's spread", "Speed-up")

    def compare(title: str, ours: tuple[Run, int], name: str, theirs: dict[str, float]) -> None:
        (run, spread), seconds = ours, theirs["seconds"]
        times = f"{run.seconds:.2f} s", spread, name, f"{seconds:.2f} s"
        row(title, *times, theirs.get("spread", "unweighted"), f"{seconds / run.seconds:.1f}×")

    for edges in 10_000, 20_000:
        path = tree_union(folder / "graph.csv", edges, 2)
        compare(f"2 trees, {edges:,} edges", solve(path, 2), "Sage", peer("sage_trees", path, 2))
    path = item_list(folder / "items.csv", 10_000, 5)
    theirs = peer("fairpyx_groups", path, 8, python=FAIRPYX_PYTHON)
    compare("10,000 items, 5 groups, k = 8", solve(path, 8), "fairpyx", theirs)
    path = item_list(folder / "items.csv", 100_000, 0)
    ours = solve(path, 8)
    for name, figures in peer("prtpy_numbers", path, 8).items():
        compare("100,000 items, k = 8", ours, f"prtpy `{name}`", figures)


def scaling(folder: Path) -> None:
    header("Instance", "Solve", "Memory", "Check", "Repairs", "Swaps", "Spread")

    def report(title: str, path: Path, k: int) -> None:
        run, spread = solve(path, k)
        certificate = folder / "certificate.json"
        proof = json.loads(certificate.read_text())["proof"]
        checking = certify("check", certificate, repeats=3)
        times = f"{run.seconds:.2f} s", f"{run.megabytes:.0f} MB", f"{checking.seconds:.2f} s"
        row(title, *times, len(proof["repairs"]), len(proof["swaps"]), spread)

    graph = folder / "graph.csv"
    for edges in 10_000, 100_000:
        report(f"4 trees, {edges:,} edges", tree_union(graph, edges, 4), 4)
    banded = tree_union(graph, 100_000, 4, correlated=True)
    report("the same, each tree with its own band of weights", banded, 4)
    report("100 trees, 100,000 edges", tree_union(graph, 100_000, 100), 100)
    for field, title in ("Q", "Q"), (10007, "GF(10007)"):
        vectors = random_vectors(folder / "vectors.json", 100, 4, field)
        report(f"400 vectors of rank 100 over {title}", vectors, 4)


def a_million_edges(folder: Path) -> None:
    """One run of the large graph, between runs of the small one, since a machine's speed drifts."""
    header("4 trees", "Solve", "Memory", "Ratio")
    small, large = (tree_union(folder / f"{edges}.csv", edges, 4) for edges in (10**5, 10**6))
    certificate = folder / "certificate.json"
    runs = [
        certify("partition", path, "-k", 4, "-o", certificate)
        for path in (small, small, large, small)
    ]
    million = runs.pop(2)
    base = sorted(runs, key=lambda run: run.seconds)[1]
    for title, run in ("100,000 edges", base), ("1,000,000 edges", million):
        row(
            title,
            f"{run.seconds:.1f} s",
            f"{run.megabytes:.0f} MB",
            f"{run.seconds / base.seconds:.1f}",
        )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        beside_peers(Path(scratch))
        scaling(Path(scratch))
        a_million_edges(Path(scratch))
