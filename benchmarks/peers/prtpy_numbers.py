"""prtpy's Karmarkar–Karp and greedy number partitioning: FILE K."""

import csv
import json
import sys
import time

import prtpy

with open(sys.argv[1], newline="") as table:
    weights = [int(row["weight"]) for row in csv.DictReader(table)]
figures = {}
for name in "karmarkar_karp", "greedy":
    started = time.perf_counter()
    algorithm = getattr(prtpy.partitioning, name)
    parts = prtpy.partition(algorithm=algorithm, numbins=int(sys.argv[2]), items=weights)
    loads = list(map(sum, parts))
    figures[name] = {"seconds": time.perf_counter() - started, "spread": max(loads) - min(loads)}
print(json.dumps(figures))
