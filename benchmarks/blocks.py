"""`python -m benchmarks.blocks`: CPU time of ladders and serial exchanges, check included."""

from __future__ import annotations

import random
import time
from collections.abc import Callable
from functools import partial

from benchmarks.harness import header, row
from certify.models.matroids import Dual, Graphic, Linear, Matroid
from certify.problems.block_matroids import blocks, gabow


def two_trees(edges: int, rng: random.Random) -> Graphic:
    vertices, pairs = edges // 2 + 1, []
    for _ in range(2):
        order = rng.sample(range(vertices), vertices)
        pairs += [(order[i], order[rng.randrange(i)]) for i in range(1, vertices)]
    return Graphic(pairs, range(edges))


def seconds(call: Callable[[], object]) -> str:
    started = time.process_time()
    call()
    return f"{time.process_time() - started:.2f} s"


def main() -> None:
    rng = random.Random(0)
    vectors = [[rng.randrange(101) for _ in range(50)] for _ in range(100)]
    matroids: dict[str, Matroid] = {
        "two random spanning trees, 200 edges": (graph := two_trees(200, rng)),
        "its dual": Dual(graph),
        "two random spanning trees, 2,000 edges": two_trees(2000, rng),
        "100 random vectors of rank 50 over GF(101)": Linear(range(100), vectors, field=101),
    }
    header("Matroid", "`blocks --near`", "`gabow`")
    for name, matroid in matroids.items():
        weights = [rng.randrange(10**6) for _ in range(matroid.size)]
        near = partial(blocks, matroid, weights=weights, near=sum(weights) * 3 // 5)
        row(name, seconds(near), seconds(partial(gabow, matroid)))


if __name__ == "__main__":
    main()
