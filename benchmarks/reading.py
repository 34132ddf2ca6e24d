"""`python -m benchmarks.reading`: time and memory to read large graphs and tables."""

from __future__ import annotations

import random
import sys
import tempfile
from pathlib import Path

from benchmarks.harness import header, measure, row

SIZES = 250_000, 1_000_000
# The first line, and the line of an edge.
FORMS = {
    "CSV of edges": ("source,target,weight\n", "v{u},v{v},{weight}\n"),
    "edge list": ("", "{u} {v} {weight}\n"),
    "DIMACS": ("p sp {vertices} {edges}\n", "a {u} {v} {weight}\n"),
    "CSV of items": ("name,weight,group\n", "item {number},{weight}.5,g{weight}\n"),
}
# As the command line does, this collects garbage rarely.
_READ = "import certify, gc, sys; gc.set_threshold(500_000); certify.read(sys.argv[1])"


def write(path: Path, first: str, line: str, edges: int) -> None:
    chance, vertices = random.Random(edges), edges // 5
    with path.open("w") as file:
        file.write(first.format(vertices=vertices, edges=edges))
        for number in range(edges):
            u, v = chance.randint(1, vertices), chance.randint(1, vertices)
            file.write(line.format(u=u, v=v, number=number, weight=chance.randint(1, 999)))


def main() -> None:
    header("File", *(f"{size:,} rows" for size in SIZES))
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "instance"
        for title, (first, line) in FORMS.items():
            cells = []
            for size in SIZES:
                write(path, first, line, size)
                run = measure(sys.executable, "-c", _READ, path)
                cells.append(f"{run.seconds:.1f} s, {run.megabytes:.0f} MB")
            row(title, *cells)


if __name__ == "__main__":
    main()
