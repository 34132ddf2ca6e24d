"""Sage's unweighted edge-disjoint spanning trees of an edge list: FILE K [SECONDS]."""

import csv
import json
import sys
import time

from cysignals.alarm import AlarmInterrupt, alarm
from sage.all__sagemath_graphs import Graph
from sage.graphs.spanning_tree import edge_disjoint_spanning_trees

with open(sys.argv[1], newline="") as table:
    graph = Graph([(int(row["source"]), int(row["target"])) for row in csv.DictReader(table)])
started = time.perf_counter()
if sys.argv[3:]:
    alarm(float(sys.argv[3]))
try:
    trees = len(edge_disjoint_spanning_trees(graph, int(sys.argv[2])))
except AlarmInterrupt:
    trees = None
print(json.dumps({"seconds": time.perf_counter() - started, "trees": trees}))
