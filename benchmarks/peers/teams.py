"""The least relative spread of even teams as an integer program: `teams.py SOLVER SECONDS FILE`.

FILE has `k`, `scores` (lists of whole numbers) and `categories` (lists of names). SOLVER is cp-sat,
with two workers, or highs. Each is imported when it is asked for, as they cannot share a process.
"""

import json
import sys
import time
from collections import defaultdict

# The objective counts in this many parts of a column's largest entry.
PRECISION = 10**6


def state(roster, variable, add):
    """Returns the objective, and for each person a choice of each team."""
    k, scores = roster["k"], roster["scores"]
    joins = [[variable(0, 1) for _ in range(k)] for _ in scores[0]]
    groups = defaultdict(list)
    for own, *values in zip(joins, *roster["categories"]):
        add(sum(own) == 1)
        for key in "everyone", *enumerate(values):
            groups[key].append(own)
    for members in groups.values():
        for count in map(sum, zip(*members)):
            add(count >= len(members) // k)
            add(count <= -(-len(members) // k))
    worst = variable(0, PRECISION * len(joins))
    for column in scores:
        total = sum(column)
        low, high = variable(0, total // k), variable(-(-total // k), total)
        for team in zip(*joins):
            load = sum(entry * choice for entry, choice in zip(column, team))
            add(load >= low)
            add(load <= high)
        add(PRECISION * (high - low) <= max(column) * worst)
    return worst, joins


def cp_sat(roster, seconds):
    from ortools.sat.python import cp_model

    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    worst, joins = state(roster, lambda low, high: model.new_int_var(low, high, ""), model.add)
    model.minimize(worst)
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = seconds, 2
    started = time.perf_counter()
    found = solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    taken = [list(map(solver.value, own)) for own in joins] if found else None
    return started, taken, solver.best_objective_bound


def highs(roster, seconds):
    import highspy

    model = highspy.Highs()
    for name, value in ("output_flag", False), ("time_limit", seconds), ("mip_rel_gap", 0.0):
        model.setOptionValue(name, value)
    worst, joins = state(roster, model.addIntegral, model.addConstr)
    started = time.perf_counter()
    model.minimize(worst)
    info, values = model.getInfo(), model.getSolution().col_value
    found = info.primal_solution_status == highspy.kSolutionStatusFeasible
    taken = [[round(values[own.index]) for own in row] for row in joins] if found else None
    return started, taken, info.mip_dual_bound


def spread_of(column, taken):
    loads = [sum(entry * choice for entry, choice in zip(column, team)) for team in zip(*taken)]
    return (max(loads) - min(loads)) / max(column)


if __name__ == "__main__":
    solver, seconds, path = sys.argv[1:]
    with open(path) as file:
        roster = json.load(file)
    started, taken, bound = {"cp-sat": cp_sat, "highs": highs}[solver](roster, float(seconds))
    seconds = time.perf_counter() - started
    spread = taken and max(spread_of(column, taken) for column in roster["scores"])
    print(json.dumps({"spread": spread, "bound": max(0, bound) / PRECISION, "seconds": seconds}))
