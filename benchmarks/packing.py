"""`certify pack` and `certify intersect` as whole commands, beside Sage."""

from __future__ import annotations

import json
import random
import tempfile
from collections.abc import Callable
from pathlib import Path

from benchmarks.equitable import random_tree
from benchmarks.harness import certify, header, peer, row
from certify.answers.certificate import Json

ELEMENTS = 1000
# Sage is stopped after so many seconds, to keep the whole run within three minutes.
FOR_TREES, FOR_INTERSECTION = 40, 12


def spare_graph(path: Path, order: int, edges: int, k: int, column: str = "") -> Path:
    """k random spanning trees among further random edges, with a column of numbers if named."""
    generator = random.Random(order)
    pairs: set[tuple[int, ...]] = set()
    for _ in range(k):
        while (tree := random_tree(generator, order, pairs)) is None:
            pass
        pairs.update(tree)
    while len(pairs) < edges:
        pairs.add(tuple(sorted(generator.sample(range(order), 2))))
    lines = [
        f"{u},{v}" + f",{generator.randint(1, 10**6)}" * bool(column) for u, v in sorted(pairs)
    ]
    generator.shuffle(lines)
    path.write_text("\n".join(["source,target" + f",{column}" * bool(column), *lines, ""]))
    return path


def beside(ours: float, theirs: float, *, stopped: bool) -> tuple[str, str, str]:
    over = "over " * stopped
    return f"{ours:.2f} s", f"{over}{theirs:.1f} s", f"{over}{theirs / ours:.1f}×"


def packing(folder: Path) -> None:
    header("20,000 edges", "`pack`", "Sage", "Speed-up", "With weights", "With costs", "`-k most`")
    graph, proof = folder / "graph.csv", folder / "certificate.json"
    for order, k in (6_000, 2), (2_000, 4):
        times = []
        for column, count in ("weight", k), ("cost", k), ("", "most"), ("", k):
            spare_graph(graph, order, 20_000, k, column)
            times.append(certify("pack", graph, "-k", count, "-o", proof, repeats=3).seconds)
        *others, ours = times
        theirs = peer("sage_trees", graph, k, FOR_TREES)
        figures = beside(ours, theirs["seconds"], stopped=theirs["trees"] is None)
        row(f"{k} trees on {order:,} vertices", *figures, *(f"{time:.2f} s" for time in others))


def intersections(folder: Path) -> None:
    generator, names = random.Random(0), [f"e{e}" for e in range(ELEMENTS)]

    def graphic(rank: int) -> Json:
        edges = [list(map(str, generator.sample(range(rank + 1), 2))) for _ in names]
        return {"type": "graphic", "edges": edges}

    def partition(rank: int) -> Json:
        mixed = generator.sample(names, ELEMENTS)
        groups = [{"elements": mixed[g::rank], "capacity": 1} for g in range(rank)]
        return {"type": "partition", "groups": groups}

    def binary(rank: int) -> Json:
        supports = (generator.sample(range(rank), 3) for _ in names)
        columns = [[int(i in support) for i in range(rank)] for support in supports]
        return {"type": "linear", "field": 2, "columns": columns}

    header("1,000 elements", "Rank", "`intersect`", "Sage", "Speed-up")
    pairs: list[tuple[Callable[[int], Json], Callable[[int], Json], int]] = [
        (graphic, graphic, 300),
        (graphic, partition, 300),
        (partition, partition, 300),
        (binary, binary, 100),
    ]
    files = folder / "first.json", folder / "second.json"
    for first, second, rank in pairs:
        weights = [generator.randint(1, 1000) for _ in names]
        for path, build in zip(files, (first, second)):
            instance = {"elements": names, "matroid": build(rank), "weights": weights}
            path.write_text(json.dumps(instance))
        run = certify("intersect", *files, "--json", repeats=3)
        theirs = peer("sage_intersection", *files, FOR_INTERSECTION)
        if theirs["weight"] not in (None, int(run.json["weight"])):
            raise RuntimeError(f"Sage finds {theirs['weight']}, and certify {run.json['weight']}")
        figures = beside(run.seconds, theirs["seconds"], stopped=theirs["weight"] is None)
        row(f"{first.__name__} and {second.__name__}", rank, *figures)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        packing(Path(scratch))
        intersections(Path(scratch))
