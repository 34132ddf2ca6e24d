"""CP-SAT with two workers on the least discrepancy at no more cost: FILE SECONDS [--prefix].

The instance is an assignment, a vector, or a uniform or graphic matroid. Only x has fractions.
Without x, the field `cost_limit` stands for its cost. Entries of x that are 0 or 1 stay so.
"""

import json
import sys
from collections import defaultdict
from fractions import Fraction
from math import floor, lcm

from ortools.sat.python import cp_model

with open(sys.argv[1]) as file:
    instance = json.load(file)
model = cp_model.CpModel()


def require_tree(edges):
    """Every vertex but the root has one parent, and is deeper than it."""
    vertices = sorted({vertex for edge in edges for vertex in edge})
    depth = {vertex: model.new_int_var(0, len(vertices), "") for vertex in vertices}
    parents = defaultdict(list)
    for used, ends in zip(y, edges):
        arcs = [model.new_bool_var("") for _ in ends]
        model.add(sum(arcs) == used)
        for arc, (parent, child) in zip(arcs, (ends, ends[::-1])):
            model.add(depth[child] > depth[parent]).only_enforce_if(arc)
            parents[child].append(arc)
    for vertex in vertices:
        model.add(sum(parents[vertex]) == int(vertex != vertices[0]))


if "jobs" in instance:
    edges = instance["edges"]
    y = [model.new_bool_var("") for _ in edges]
    x, costs = [edge["x"] for edge in edges if "x" in edge], [edge.get("cost", 0) for edge in edges]
    lines, options = defaultdict(dict), defaultdict(list)
    for e, edge in enumerate(edges):
        lines[edge["machine"]][e] = edge["size"]
        options[edge["job"]].append(y[e])
    for own in options.values():
        model.add_exactly_one(own)
    rows = [(line, instance.get("capacities", {}).get(name)) for name, line in lines.items()]
else:
    index = {name: e for e, name in enumerate(instance["elements"])}
    y = [model.new_bool_var("") for _ in index]
    x, costs = instance.get("x", []), instance.get("costs", [])
    rows = [
        ({index[name]: w for name, w in row["entries"].items()}, row.get("upper"))
        for row in instance.get("rows", [])
    ] or [(dict(enumerate(instance["weights"])), None)]
    matroid = instance.get("matroid", {})
    if "rank" in matroid:
        model.add(sum(y) == matroid["rank"])
    elif "edges" in matroid:
        require_tree(matroid["edges"])

x = list(map(Fraction, x))
scale = lcm(*(share.denominator for share in x))
for used, share in zip(y, x):
    if share.denominator == 1:
        model.add(used == int(share))
limit = instance.get("cost_limit", sum(cost * share for cost, share in zip(costs, x)))
model.add(sum(cost * used for cost, used in zip(costs, y)) <= floor(limit))
most = scale * max(sum(entries.values()) for entries, _ in rows)
worst = model.new_int_var(0, most, "")
for entries, upper in rows:
    if not x:
        model.add(sum(w * y[e] for e, w in entries.items()) - upper <= worst)
        continue
    error = 0
    for at, (e, w) in enumerate(entries.items(), 1):
        error += w * scale * y[e] - int(w * scale * x[e])
        if "--prefix" in sys.argv or at == len(entries):
            so_far, error = error, model.new_int_var(-most, most, "")
            model.add(error == so_far)
            model.add(error <= worst)
            model.add(-error <= worst)
model.minimize(worst)
solver = cp_model.CpSolver()
solver.parameters.num_workers = 2
solver.parameters.max_time_in_seconds = float(sys.argv[2])
status = solver.solve(model)
found = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
value = solver.objective_value / scale if found else None
print(json.dumps({"value": value, "optimal": status == cp_model.OPTIMAL}))
