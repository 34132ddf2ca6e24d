"""CP-SAT with two workers on the least relative spread of even teams: FILE SECONDS.

The file has `k`, `scores` (lists of whole numbers) and `categories` (lists of names).
"""

import json
import sys
from collections import defaultdict

from ortools.sat.python import cp_model

# The objective counts in this many parts of a column's largest entry.
PRECISION = 10**6

with open(sys.argv[1]) as file:
    roster = json.load(file)
k, scores = roster["k"], roster["scores"]
model = cp_model.CpModel()
joins = [[model.new_bool_var("") for _ in range(k)] for _ in scores[0]]
groups = defaultdict(list)
for own, *values in zip(joins, *roster["categories"]):
    model.add_exactly_one(own)
    for key in "everyone", *enumerate(values):
        groups[key].append(own)
for members in groups.values():
    for team in zip(*members):
        model.add_linear_constraint(sum(team), len(members) // k, -(-len(members) // k))
worst = model.new_int_var(0, PRECISION * len(joins), "")
for column in scores:
    total = sum(column)
    low, high = model.new_int_var(0, total // k, ""), model.new_int_var(-(-total // k), total, "")
    for team in zip(*joins):
        load = cp_model.LinearExpr.weighted_sum(team, column)
        model.add(low <= load)
        model.add(load <= high)
    model.add(PRECISION * (high - low) <= max(column) * worst)
model.minimize(worst)
solver = cp_model.CpSolver()
solver.parameters.num_workers = 2
solver.parameters.max_time_in_seconds = float(sys.argv[2])
found = solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE)
print(json.dumps({"spread": solver.objective_value / PRECISION if found else None}))
