"""Sage's heaviest common independent set of two JSON instances: FILE FILE SECONDS."""

import json
import sys
import time

from cysignals.alarm import AlarmInterrupt, alarm
from sage.all__sagemath_graphs import Graph
from sage.all__sagemath_modules import GF, Matroid, matrix


def matroid(instance):
    """A graph as a graph; a partition, with capacities of 1, as unit vectors over GF(2)."""
    names, described = instance["elements"], instance["matroid"]
    if described["type"] == "graphic":
        edges = [(u, v, name) for (u, v), name in zip(described["edges"], names)]
        return Matroid(Graph(edges, multiedges=True))
    if described["type"] == "linear":
        rows = matrix(GF(described["field"]), described["columns"]).transpose()
    else:
        groups = [set(group["elements"]) for group in described["groups"]]
        rows = matrix(GF(2), [[int(name in group) for name in names] for group in groups])
    return Matroid(groundset=names, matrix=rows)


def read(path):
    with open(path) as file:
        return json.load(file)


first, second = map(read, sys.argv[1:3])
weights = dict(zip(first["elements"], first["weights"]))
matroids = matroid(first), matroid(second)
started = time.perf_counter()
alarm(float(sys.argv[3]))
try:
    weight = sum(map(weights.get, matroids[0].intersection(matroids[1], weights)))
except AlarmInterrupt:
    weight = None
print(json.dumps({"seconds": time.perf_counter() - started, "weight": weight}))
