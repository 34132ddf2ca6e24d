"""A makespan, a packing or an assignment as an integer program: `optima.py SOLVER SECONDS FILE`.

FILE is JSON with `sizes` by machine and job, and perhaps `costs` and `capacities`. With
capacities alone, the machines in use are counted. SOLVER is cp-sat or highs. Their libraries cannot
share a process, so each is imported when it is asked for.
"""

import json
import math
import sys
import time


def is_packing(problem):
    return "capacities" in problem and "costs" not in problem


def cp_sat(problem, seconds):
    from ortools.sat.python import cp_model

    model, sizes = cp_model.CpModel(), problem["sizes"]
    x = [[model.new_bool_var("") for _ in row] for row in sizes]
    for options in zip(*x):
        model.add_exactly_one(options)
    makespan = model.new_int_var(0, sum(map(sum, sizes)), "")
    used = [model.new_bool_var("") if is_packing(problem) else 1 for _ in x]
    limits = problem.get("capacities") or [makespan] * len(x)
    for own, row, limit, is_used in zip(x, sizes, limits, used):
        model.add(cp_model.LinearExpr.weighted_sum(own, row) <= limit * is_used)
    costs = [cp_model.LinearExpr.weighted_sum(*pair) for pair in zip(x, problem.get("costs", []))]
    model.minimize(sum(used) if is_packing(problem) else sum(costs) if costs else makespan)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = seconds, 2
    started = time.perf_counter()
    found = solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    taken = [[solver.value(choice) for choice in row] for row in x] if found else None
    return started, taken, solver.best_objective_bound


def highs(problem, seconds):
    import highspy

    model, sizes = highspy.Highs(), problem["sizes"]
    for name, value in ("output_flag", False), ("time_limit", seconds), ("mip_rel_gap", 0.0):
        model.setOptionValue(name, value)
    m, n = len(sizes), len(sizes[0])
    costs = [cost for row in problem.get("costs", []) for cost in row]
    model.addVars(m * n + 1, [0] * (m * n + 1), [1] * (m * n) + [highspy.kHighsInf])
    columns = list(range(m * n + 1))
    model.changeColsCost(m * n + 1, columns, [*costs, 0] if costs else [0] * (m * n) + [1])
    model.changeColsIntegrality(m * n + 1, columns, [highspy.HighsVarType.kInteger] * (m * n + 1))
    for job in range(n):
        model.addRow(1, 1, m, columns[job : m * n : n], [1] * m)
    for i, (row, limit) in enumerate(zip(sizes, problem.get("capacities") or [0] * m)):
        own = columns[i * n : i * n + n]
        if is_packing(problem):
            used = model.addBinary(obj=1).index
            model.addRow(-highspy.kHighsInf, 0, n + 1, [*own, used], [*row, -limit])
        else:
            model.addRow(
                -highspy.kHighsInf, limit, n + 1, [*own, m * n], [*row, 0 if costs else -1]
            )
    started = time.perf_counter()
    model.run()
    info = model.getInfo()
    found = info.primal_solution_status == highspy.kSolutionStatusFeasible
    values = list(map(round, model.getSolution().col_value))
    taken = [values[i * n : i * n + n] for i in range(m)] if found else None
    return started, taken, info.mip_dual_bound


def value_of(problem, taken):
    """In integers: within its tolerances, a solver may report a value that its answer lacks."""
    if is_packing(problem):
        return sum(map(any, taken))
    lines = zip(problem.get("costs", problem["sizes"]), taken)
    totals = [sum(number * choice for number, choice in zip(*line)) for line in lines]
    return sum(totals) if "costs" in problem else max(totals)


if __name__ == "__main__":
    solver, seconds, path = sys.argv[1:]
    with open(path) as file:
        problem = json.load(file)
    started, taken, bound = {"cp-sat": cp_sat, "highs": highs}[solver](problem, float(seconds))
    seconds = time.perf_counter() - started
    bound = math.ceil(bound - 1e-6) if math.isfinite(bound) else 0
    print(
        json.dumps(
            {"value": taken and value_of(problem, taken), "bound": bound, "seconds": seconds}
        )
    )
