"""CP-SAT with two workers on the model that certify uses: FILE SECONDS [--goemans].

A flow is measured on both sides, or with --goemans on one side and at no greater cost. An
assignment is measured on its prefixes, through running loads.
"""

import json
import sys
import time
from collections import defaultdict
from fractions import Fraction
from math import floor, lcm

from ortools.sat.python import cp_model

with open(sys.argv[1]) as file:
    instance = json.load(file)
goemans = "--goemans" in sys.argv
model = cp_model.CpModel()


def flow_loads():
    arcs, demands = instance["arcs"], {t: Fraction(d) for t, d in instance["demands"].items()}
    flows = [Fraction(arc["flow"]) for arc in arcs]
    scale = lcm(*(number.denominator for number in [*flows, *demands.values()]))
    loads, cost = [0] * len(arcs), 0
    for demand in set(demands.values()):
        count, kept = list(demands.values()).count(demand), defaultdict(int)
        for number, arc in enumerate(arcs):
            paths = model.new_int_var(0, count, "")
            kept[arc["from"]] -= paths
            kept[arc["to"]] += paths
            loads[number] += int(demand * scale) * paths
            # Whole in the benchmark's instances.
            cost += int(Fraction(arc.get("cost", 0)) * demand * scale) * paths
        for vertex, balance in kept.items():
            if vertex != instance["source"]:
                model.add(balance == int(demands.get(vertex) == demand))
    if goemans:
        limit = sum(Fraction(arc.get("cost", 0)) * flow for arc, flow in zip(arcs, flows))
        model.add(cost <= floor(limit * scale))
    errors = [load - int(flow * scale) for load, flow in zip(loads, flows)]
    return errors, scale, int(sum(demands.values()) * scale)


def prefix_loads():
    place = {job: at for at, job in enumerate(instance["jobs"])}
    edges = sorted(instance["edges"], key=lambda edge: place[edge["job"]])
    most = sum(int(edge["size"]) for edge in edges)
    options, ahead, errors = defaultdict(list), defaultdict(int), []
    for edge in edges:
        used, error = model.new_bool_var(""), model.new_int_var(-most, most, "")
        size, machine = int(edge["size"]), edge["machine"]
        model.add(error == ahead[machine] + size * used - int(size * Fraction(edge["x"])))
        options[edge["job"]].append(used)
        ahead[machine] = error
        errors.append(error)
    for choices in options.values():
        model.add_exactly_one(choices)
    return errors, 1, most


errors, scale, most = flow_loads() if "arcs" in instance else prefix_loads()
worst = model.new_int_var(0, most, "")
for error in errors:
    model.add(error <= worst)
    if not goemans:
        model.add(-error <= worst)
model.minimize(worst)
solver = cp_model.CpSolver()
solver.parameters.num_workers = 2
solver.parameters.max_time_in_seconds = float(sys.argv[2])
started = time.perf_counter()
status = solver.solve(model)
answer = {
    "seconds": time.perf_counter() - started,
    "optimal": status == cp_model.OPTIMAL,
    "lower": solver.best_objective_bound / scale,
    "upper": solver.objective_value / scale if status != cp_model.UNKNOWN else float("inf"),
}
print(json.dumps(answer))
